"""Stops an import at a question, and words its answers as the command's options."""

import re
from collections.abc import Iterator

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.plan import Correction, Plan, Question
from modulardesigner.files.importing.sheet import name_key, text_of


class QuestionError(FileError):
    """`among_several` says that the options must name their table."""

    def __init__(self, plan: Plan, question: Question, among_several: bool) -> None:
        self.plan, self.question = plan, question
        table = f"{plan.sheet.name or plan.sheet.file}:" if among_several else ""
        answers = (f"{label}: give {' '.join(_options(plan, said, table))}" for label, said in question.answers)
        super().__init__(f"{plan.sheet.title}: {question.text} {'. '.join(answers)}.")


def _options(plan: Plan, correction: Correction, table: str) -> Iterator[str]:
    if correction.layout:
        yield f"--layout {_shell_word(table + correction.layout)}"
    keys = [name_key(text_of(cell)) for cell in plan.sheet.rows[plan.header_row]] if plan.header_row >= 0 else []
    for column, role in correction.columns.items():
        letter, heading = plan.sheet.letter(column), plan.sheet.text(max(plan.header_row, 0), column)
        is_plain = keys.count(name_key(heading)) == 1 and re.fullmatch(r"\w[\w ./()#-]*", heading)
        yield f"--column {_shell_word(f'{table}{heading if is_plain else letter}={role}')}"
    if correction.version:
        yield f"--bill-version {correction.version}"


def _shell_word(text: str) -> str:
    """Double quotes serve in every shell, those of Windows included."""
    return text if re.fullmatch(r"[\w.:=/-]+", text) else f'"{text}"'
