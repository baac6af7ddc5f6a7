"""Gathers the lines of each assembly in a bill, which may list one assembly several times."""

from dataclasses import dataclass
from fractions import Fraction

from modulardesigner.files.importing.plan import Answer, Correction, Question
from modulardesigner.files.importing.tables.findings import Count, Part, Recipe
from modulardesigner.files.importing.tables.values import Values
from modulardesigner.files.numbers import quoted


@dataclass(eq=False)
class Listing:
    """One run of an assembly's lines, whose counts are for a `batch` of it.

    It `stands_alone` if the table says that it is a whole bill, as a version or a line at level 0 does.
    """

    recipe: Recipe
    batch: Count = 1
    version: str = ""
    stands_alone: bool = False

    def add(self, part: Part, count: Count, values: Values, row: int) -> None:
        lines, notes = self.recipe.lines, values.findings.notes
        if part in lines:
            remark = "the product has this component already, so the counts were added"
            notes.about_row(values.sheet, row, remark, part.entry.name)
        elif part.source and not values.sheet.exported and len(part.entry.quotes) > 1:
            others = (part._replace(source=source) for source in part.entry.quotes)
            if any(lines.get(other) == count for other in others):
                notes.about_row(
                    values.sheet, row, "taken for a second supplier of the same part, and not counted again"
                )
                return
        lines[part] = lines.get(part, 0) + count

    def closed(self) -> Recipe:
        """With the counts for one piece."""
        if self.batch != 1:
            self.recipe.lines = {part: Fraction(count) / self.batch for part, count in self.recipe.lines.items()}
            self.batch = 1
        return self.recipe


def one_recipe(name: str, listings: list[Listing], values: Values) -> Recipe:
    """An exploded bill repeats a sub-assembly wherever it is used, and an unsorted one scatters its lines."""
    distinct: list[Listing] = []
    for listing in listings:
        if listing.closed().lines and all(listing.recipe.lines != other.recipe.lines for other in distinct):
            distinct.append(listing)
    if len(distinct) < 2:
        return (distinct or listings)[0].recipe
    if all(listing.stands_alone for listing in distinct):
        return _chosen_version(name, distinct, values)
    first, *others = distinct
    for other in others:
        first.recipe.is_priced |= other.recipe.is_priced
        for part, count in other.recipe.lines.items():
            first.add(part, count, values, other.recipe.origin.row)
    return first.recipe


def _chosen_version(name: str, listings: list[Listing], values: Values) -> Recipe:
    rows = [values.sheet.row_number(listing.recipe.origin.row) for listing in listings]
    if (choice := values.plan.correction.version) is None:
        where = f"the first from row {rows[0]} and the last from row {rows[-1]}"
        text = f"{quoted(name)} has {len(listings)} different bills, {where}."
        answers = (
            Answer("Each product's first", Correction(version="first")),
            Answer("Each product's last", Correction(version="last")),
        )
        raise values.asked(Question(f"{text} Which one holds?", answers))
    chosen = listings[0 if choice == "first" else -1]
    for listing in listings:
        if listing is not chosen:
            values.findings.unused.update(part.entry.name.casefold() for part in listing.recipe.lines)
            values.findings.notes.leave_out(
                values.sheet, listing.recipe.origin.row, "with its lines, as another version", name
            )
    return chosen.recipe
