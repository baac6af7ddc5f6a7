"""Words a doubt as a question, whose answers are corrections."""

from modulardesigner.files.importing.plan import Answer, Correction, Layout, Question, Role
from modulardesigner.files.importing.recognition.survey import Survey


def layout_answer(label: str, layout: Layout) -> Answer:
    return Answer(label, Correction(layout))


def column_question(survey: Survey, column: int, text: str, *answers: tuple[str, Role]) -> Question:
    """`text` has {} for the column. Leaving the column out is always an answer."""
    return role_question(survey, column, text, *answers, ("Do not read the column", "ignore"))


def role_question(survey: Survey, column: int, text: str, *answers: tuple[str, Role]) -> Question:
    choices = tuple(Answer(label, Correction(columns={column: role})) for label, role in answers)
    return Question(text.format(survey.describe(column)), choices)
