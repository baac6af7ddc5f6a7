"""A table's columns under one header row: their headings, what those mean, and what the first rows hold."""

from functools import cached_property

from modulardesigner.files.importing.headings import Meaning, headings_of, meaning_of
from modulardesigner.files.importing.plan import KnownNames, Role
from modulardesigner.files.importing.recognition.profile import Profile, sample_rows, width_of
from modulardesigner.files.importing.sheet import Sheet, name_key
from modulardesigner.files.numbers import quoted


class Survey:
    def __init__(self, sheet: Sheet, header_row: int, known: KnownNames) -> None:
        self.sheet, self.header_row, self.known = sheet, header_row, known
        self.columns = range(width_of(sheet))
        self.headings = headings_of(sheet, header_row, len(self.columns))
        self.meanings: list[Meaning] = [meaning_of(heading) for heading in self.headings]
        self.kinds = [kind if sure and kind not in ("unit", "limit") else "" for kind, _, sure in self.meanings]
        self.rows = sample_rows(sheet, header_row)

    @cached_property
    def profiles(self) -> list[Profile]:
        return self.profiles_of(self.rows)

    def profiles_of(self, rows: list[int]) -> list[Profile]:
        return [Profile.of(self.sheet.cell(row, column) for row in rows) for column in self.columns]

    def texts(self, column: int) -> list[str]:
        return [self.sheet.text(row, column) for row in self.rows]

    def of_kind(self, *kinds: str) -> list[int]:
        """Best heading first."""
        columns = [column for column in self.columns if self.kinds[column] in kinds]
        return sorted(columns, key=lambda column: -self.meanings[column].rank)

    def share_known(self, column: int, names: frozenset[str]) -> float:
        """Of the column's names or of the known ones, whichever are fewer."""
        keys = {name_key(text) for text in self.texts(column)} - {""} if names else set()
        return len(keys & names) / min(len(keys), len(names)) if keys else 0

    def is_line_number(self, column: int) -> bool:
        texts = [text for text in self.texts(column) if text][:3]
        return len(texts) > 1 and any(
            [text.lstrip("0") for text in texts] == [str(step * count) for count in (1, 2, 3)][: len(texts)]
            for step in (1, 10)
        )

    def is_grouped(self, column: int) -> bool:
        """Whether names repeat or leave gaps, as the products of a bill of materials do."""
        texts = self.texts(column)
        return any(texts) and len(set(texts) - {""}) <= 0.75 * len(texts)

    def holds_marks(self, column: int) -> bool:
        """Whether it has ticks and at most a few figures. "Top" or "Active" above it may then be a product's name."""
        profile = self.profiles[column]
        is_sparse = profile.words or profile.noes or profile.ones >= profile.counts
        return bool(profile.ticks and is_sparse) and not profile.texts and profile.counts + profile.figures <= 3

    def describe(self, column: int) -> str:
        heading = self.headings[column]
        return f"column {self.sheet.letter(column)}{f' ({quoted(heading)})' if heading else ''}"

    def assign_figures(self, roles: list[Role], wanted: dict[str, Role]) -> list[str]:
        """Gives each role to the free column with the best heading, and returns the guesses that this took.

        Equally good columns all get the role, so that reading them finds where they disagree.
        """
        guesses = []
        for role in dict.fromkeys(wanted.values()):
            columns = [
                column
                for column, meaning in enumerate(self.meanings)
                if roles[column] == "ignore"
                and wanted.get(meaning.kind) == role
                and (meaning.sure or (not role.endswith("description") and self.profiles[column].is_numbers))
            ]
            best = max((self.meanings[column].rank for column in columns), default=0)
            columns = [column for column in columns if self.meanings[column].rank == best]
            for column in columns[:1] if role.endswith(("description", "currency", "level")) else columns:
                roles[column] = role
                if not self.meanings[column].sure:
                    guesses.append(f"{self.describe(column)} was taken for the {role.replace('_', ' ')}")
        return guesses
