"""A long bill says the same of a part on thousands of lines, so each different line is worked out once."""

from operator import itemgetter

from modulardesigner.files.importing.plan import PRODUCT_FIELDS, Plan, Role
from modulardesigner.files.importing.tables.bill_lines import Line

_OF_PARENTS: tuple[Role, ...] = ("product", "version", *PRODUCT_FIELDS)


class Repeats:
    """A line repeats if it has the parent of the line above, and says of its part what some earlier line said."""

    def __init__(self, plan: Plan, has_context: bool) -> None:
        self._rows, self._has_formats = plan.sheet.rows, not plan.sheet.delimiter
        parents = plan.columns(*_OF_PARENTS)
        parts = [at for at, role in enumerate(plan.roles) if role not in (*_OF_PARENTS, "level", "ignore")]
        # With these, what a line means depends on the lines around it.
        self._is_possible = bool(parts) and not (has_context or plan.columns("batch", "assembly"))
        self._width = max(parents + parts, default=0) + 1
        self._parent_cells = itemgetter(*parents) if parents else lambda _: ()
        # With one index alone, itemgetter would give no tuple.
        self._part_cells = itemgetter(*parts, *parts[:1]) if parts else lambda _: ()
        self._parent: object = None
        self._lines: dict[object, Line] = {}

    def recall(self, row: int) -> Line | None:
        if self._parent is None:
            return None
        parent, part = self._cells(row)
        return self._lines.get(part) if parent == self._parent else None

    def keep(self, row: int, line: Line) -> None:
        if self._is_possible:
            self._parent, part = self._cells(row)
            self._lines[part] = line

    def interrupt(self) -> None:
        """The next line may have another parent, whatever its cells say."""
        self._parent = None

    def _cells(self, row: int) -> tuple[object, object]:
        cells = self._rows[row]
        if len(cells) < self._width:
            cells = [*cells, *[""] * (self._width - len(cells))]
        part = self._part_cells(cells)
        # 5% equals 0.05, but only by its type is it known for a percentage.
        return self._parent_cells(cells), (part, *map(type, part)) if self._has_formats else part
