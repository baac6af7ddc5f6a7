"""A table's columns under one header row: their headings, what those mean, and what the first rows hold."""

from bisect import bisect
from collections.abc import Mapping
from functools import cached_property, lru_cache

from modulardesigner.files.importing.headings import (
    FIGURES,
    Meaning,
    currency_in,
    headings_of,
    is_subtotal,
    is_total,
    meaning_of,
    names_parents,
    senses_of,
)
from modulardesigner.files.importing.levels import indent_of
from modulardesigner.files.importing.line_headings import line_kind
from modulardesigner.files.importing.marks import MISSING
from modulardesigner.files.importing.plan import KnownNames, Role
from modulardesigner.files.importing.recognition.profile import Profile, rough_number, sample_rows, width_of
from modulardesigner.files.importing.sheet import Cell, Sheet, filled_down, first_text, keys_in, text_of
from modulardesigner.files.numbers import quoted

_CHOSEN_RANK, _MOST_FOOTER_ROWS = 100, 10


class Survey:
    """`chosen` has the roles that the user gave. They stand in for the headings of their columns."""

    def __init__(self, sheet: Sheet, header_row: int, known: KnownNames, chosen: Mapping[int, Role]) -> None:
        self.sheet, self.header_row, self.known = sheet, header_row, known
        self.columns = range(width_of(sheet))
        self.chosen = {column: role for column, role in chosen.items() if column in self.columns}
        self.headings = headings_of(sheet, header_row, len(self.columns))
        self.meanings = [self._meaning(heading) for heading in self.headings]
        for column, role in self.chosen.items():
            self.meanings[column] = Meaning(role, _CHOSEN_RANK, True)
        self.kinds = [kind if sure and kind != "limit" else "" for kind, _, sure in self.meanings]
        self.body = sheet.filled_rows[bisect(sheet.filled_rows, header_row) :]
        self.rows = sample_rows(sheet, header_row)
        self._texts: dict[int, list[str]] = {}
        self._keys: dict[int, frozenset[str]] = {}

    def _meaning(self, heading: str) -> Meaning:
        meaning = meaning_of(heading)
        return meaning._replace(sure=False) if meaning.kind == "unit" else meaning

    @cached_property
    def profiles(self) -> list[Profile]:
        return self.profiles_of(self.rows)

    @cached_property
    def furniture(self) -> frozenset[int]:
        """What a printed report has among its lines: the header again, totals and a footer. They are no evidence."""
        sheet, body = self.sheet, self.body
        header = sheet.rows[self.header_row] if self.header_row >= 0 else None
        found = {row for row in body if sheet.rows[row] == header}
        last = body[-_MOST_FOOTER_ROWS:]
        found |= {row for row in self.rows + last if is_total(text := first_text(sheet, row)) or is_subtotal(text)}
        for row in reversed(last):
            filled = [text for text in map(text_of, sheet.rows[row]) if text]
            is_alone = len(filled) == 1 and sheet.text(row, 0) and not indent_of(sheet.cell(row, 0))
            is_remark = is_alone or (len(filled) == 2 and filled[0].endswith(":"))
            if row not in found and not is_remark:
                break
            found.add(row)
        return frozenset(found if len(found) < len(body) and len(self.columns) > 1 else ())

    def profiles_of(self, rows: list[int]) -> list[Profile]:
        return [Profile.of(self.sheet.cells(rows, column)) for column in self.columns]

    def texts(self, column: int) -> list[str]:
        """Of the first rows."""
        if column not in self._texts:
            self._texts[column] = [self.sheet.text(row, column) for row in self.rows]
        return self._texts[column]

    def numbers(self, column: int) -> list[float]:
        """Of the first rows, with 0 for what is none. Good enough to compare columns by, and not to import."""
        return [rough_number(text) or 0.0 for text in self.texts(column)]

    def cells(self, column: int) -> list[Cell]:
        """Of all rows."""
        return self.sheet.cells(self.body, column)

    def keys(self, column: int) -> frozenset[str]:
        """The distinct values of all rows, as names are compared."""
        if column not in self._keys:
            self._keys[column] = frozenset(keys_in(self.cells(column)) - MISSING)
        return self._keys[column]

    def is_filled(self, column: int) -> bool:
        return not MISSING.issuperset(text.casefold() for text in self.texts(column)) or bool(self.keys(column))

    def of_kind(self, *kinds: str) -> list[int]:
        """Best heading first."""
        columns = [column for column in self.columns if self.kinds[column] in kinds]
        return sorted(columns, key=lambda column: -self.meanings[column].rank)

    def count_known(self, column: int, names: frozenset[str]) -> int:
        """How many of these names it has; 0 unless that is half of them, or half of its own."""
        keys = without_zeros(self.keys(column)) if names else frozenset()
        count = len(keys & without_zeros(names))
        return count if 2 * count >= min(len(keys), len(names)) else 0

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

    def holds_counts(self, column: int) -> bool:
        """Large amounts in a list of parts are stock, or the sizes of orders."""
        profile = self.profiles[column]
        return profile.is_numbers and profile.figures <= profile.ones + profile.counts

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
                and role not in roles
                and (meaning.sure or (role in FIGURES and self.profiles[column].is_numbers))
            ]
            best = max((self.meanings[column].rank for column in columns), default=0)
            columns = [column for column in columns if self.meanings[column].rank == best]
            for column in columns if role in FIGURES else columns[:1]:
                roles[column] = role
                if not self.meanings[column].sure:
                    guesses.append(f"{self.describe(column)} was taken for the {role.replace('_', ' ')}")
        return guesses


class LineSurvey(Survey):
    """For a table with one entry a line, whose headings can mean more than a matrix's. It gathers the `roles`."""

    def __init__(self, survey: Survey) -> None:
        super().__init__(survey.sheet, survey.header_row, survey.known, survey.chosen)
        if strays := survey.furniture:
            self.body, self.rows = ([row for row in rows if row not in strays] for rows in (self.body, self.rows))
        else:
            self.profiles, self._texts, self._keys = survey.profiles, survey._texts, survey._keys
        self.roles: list[Role] = [self.chosen.get(column, "ignore") for column in self.columns]
        self.guesses: list[str] = []
        for column in self.of_kind("price_unit"):
            if column not in self.chosen and not self.profiles[column].is_numbers:
                kind = "currency" if all(map(currency_in, self.keys(column))) else "unit"
                self.meanings[column], self.kinds[column] = Meaning(kind, 0, True), kind
        # Programs for circuit boards head the value "Comment".
        for column in self.of_kind("flag") if "designator" in self.kinds and "value" not in self.kinds else ():
            if self.headings[column].casefold() == "comment":
                self.kinds[column] = "value"

    def _meaning(self, heading: str) -> Meaning:
        meaning, senses = super()._meaning(heading), senses_of(heading)
        if kind := line_kind(heading):
            return Meaning(kind, ("name" in senses) - ("code" in senses), True)
        # "Drawing part number" is a part number still, though a lesser one.
        is_number = "code" in senses and (senses & {"component", "item"} or names_parents(heading))
        return (
            meaning._replace(sure=True) if is_number and meaning.kind in ("component", "item", "product") else meaning
        )

    def free(self, *kinds: str) -> list[int]:
        """Those with no role yet, best heading first. With no kind, all."""
        columns = self.of_kind(*kinds) if kinds else self.columns
        return [column for column in columns if self.roles[column] == "ignore" and column not in self.chosen]

    def column(self, role: Role) -> int | None:
        return self.roles.index(role) if role in self.roles else None

    def take(self, role: Role, columns: list[int]) -> None:
        """Gives the role to the first of them, unless a column has it."""
        if columns and role not in self.roles:
            self.roles[columns[0]] = role

    def owners(self, column: int | None) -> list[str]:
        return [""] * len(self.rows) if column is None else filled_down(self.texts(column))

    def lines(self) -> list[tuple[str, str]]:
        """The parent and the part of each."""
        parts = self.column("component")
        return [] if parts is None else list(zip(self.owners(self.column("product")), self.texts(parts), strict=True))

    def tells_lines_apart(self, column: int) -> bool:
        """Whether two lines with one parent and one part differ in it."""
        pairs = zip(self.lines(), map(str.casefold, self.texts(column)), strict=False)
        filled = {(line, text) for line, text in pairs if line[1] and text not in MISSING}
        return len(filled) > len({line for line, _ in filled})


@lru_cache(maxsize=16)
def without_zeros(keys: frozenset[str]) -> frozenset[str]:
    """One table may have lost the zeros of 007."""
    return frozenset(key.lstrip("0") or key for key in keys)
