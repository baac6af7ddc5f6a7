"""The list of what an import assumed and left out. Notes with one cause are gathered into one sentence."""

from collections.abc import Collection, Iterable
from itertools import groupby

from modulardesigner.files.importing.sheet import Sheet, first_text
from modulardesigner.files.numbers import quoted


class Notes:
    def __init__(self) -> None:
        self._sentences: dict[str, bool] = {}
        self._rows: dict[tuple[Sheet, str], list[int]] = {}
        self._names: dict[tuple[Sheet, int], str] = {}

    def add(self, sentence: str, *, is_routine: bool = False) -> None:
        """Routine ones come last."""
        self._sentences[sentence] = is_routine

    def about_row(self, sheet: Sheet, row: int, remark: str, name: str = "") -> None:
        """The row is known by `name`, or else by its first text."""
        self._rows.setdefault((sheet, remark), []).append(row)
        if name:
            self._names[sheet, row] = name

    def leave_out(self, sheet: Sheet, row: int, cause: str, name: str = "") -> None:
        self.about_row(sheet, row, f"left out {cause}", name)

    def sentences(self) -> list[str]:
        about_rows = []
        for (sheet, remark), rows in self._rows.items():
            rows = sorted(set(rows))
            starts = [self._names.get((sheet, row)) or first_text(sheet, row) for row in rows[:50]]
            where = f"row{'s' * (len(rows) > 1)} {spans(map(sheet.row_number, rows))}"
            about_rows.append(f"{sheet.title}, {where} ({some(dict.fromkeys(starts), 4)}): {remark}.")
        return sorted([*self._sentences, *about_rows], key=lambda sentence: self._sentences.get(sentence, False))


def spans(numbers: Iterable[int], most: int = 20) -> str:
    """3, 5–9, 12."""
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    shown = ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:most])
    return f"{shown} and {sum(map(len, runs[most:])):,} more" if len(runs) > most else shown


def some(names: Collection[str], most: int = 12) -> str:
    shown = ", ".join(quoted(name) for name, _ in zip(names, range(most), strict=False))
    return f"{shown}, …" if len(names) > most else shown
