"""Works out, from all its lines, how a bill shows what belongs to what."""

from modulardesigner.files.importing.headings import names_parents
from modulardesigner.files.importing.levels import depths_of, outline_of
from modulardesigner.files.importing.marks import is_null
from modulardesigner.files.importing.plan import Plan
from modulardesigner.files.importing.sheet import CellError, Place, text_of
from modulardesigner.files.numbers import quoted


class BillShape:
    """`depths` are there if each line belongs to the last line above it that is less deep.

    `product_rows` are the lines that name a product and not a part. `blank_is_top` says that a line with no parent is
    one of those, and not one more line of the parent above.
    """

    def __init__(self, plan: Plan) -> None:
        self._plan, self._rows = plan, plan.entries
        self.depths: dict[int, int | None] = {}
        self.product_rows: set[int] = set()
        has_levels = plan.has_levels and not plan.sheet.exported
        depths = depths_of(plan, self._rows) if has_levels else []
        if "product" in plan.roles and has_levels:
            self._settle_levels_beside_parents(depths)
        elif has_levels:
            self.depths = dict(zip(self._rows, depths, strict=True))
            top = min((depth for depth in depths if depth is not None), default=0)
            self.product_rows = {row for row, depth in self.depths.items() if depth == top and plan.layout == "bom"}
        if self.depths and len(plan.columns("level")) == 1:
            self._check_outline()
        self.blank_is_top = "product" in plan.roles and not self.depths and self._has_tops_without_parent()

    def _keys(self, column: int | None) -> list[str]:
        cells = [""] * len(self._rows) if column is None else self._plan.cells(column)
        has_nulls = column is not None and names_parents(self._plan.headings[column])
        keys = {cell: "" if has_nulls and is_null(cell) else text_of(cell).casefold() for cell in set(cells)}
        return [keys[cell] for cell in cells]

    def _settle_levels_beside_parents(self, depths: list[int | None]) -> None:
        """The levels count if the lines stand in the order of the tree. If not, the parents alone do."""
        plan = self._plan
        lines = list(
            zip(
                self._rows,
                depths,
                self._keys(plan.column("product")),
                self._keys(plan.column("component")),
                strict=True,
            )
        )
        top = min((depth for depth in depths if depth is not None), default=0)
        pairs = (
            [(line, below) for line, below in zip(lines, [*lines[1:], lines[-1]], strict=True) if line[1] == 0]
            if lines
            else []
        )
        zero_is_product = all(below[1] and (not line[2] or below[2] in ("", line[2])) for line, below in pairs)
        path: list[tuple[int, str]] = []
        product, is_tree = "", True
        for row, depth, parent, name in lines:
            if (depth == top and name == parent) or (depth == 0 and (zero_is_product or not product + parent)):
                self.product_rows.add(row)
            if row in self.product_rows or (parent and not name):
                path, product = [], parent or name
            elif name and depth is not None:
                while path and path[-1][0] >= depth:
                    path.pop()
                is_tree = is_tree and (not path or parent in ("", product, path[-1][1]))
                product = product if path else parent or product
                path.append((depth, name))
        if is_tree:
            self.depths = dict(zip(self._rows, depths, strict=True))
        else:
            self.product_rows = {
                row for row, _, parent, name in lines if row in self.product_rows and parent in ("", name)
            }

    def _check_outline(self) -> None:
        """A sheet that was sorted by another column has 2.1 under 5."""
        column = self._plan.roles.index("level")
        numbers = {cell: outline_of(text_of(cell)) for cell in set(self._plan.cells(column))}
        known = set(numbers.values())
        if max(map(len, known), default=0) < 2:
            return
        last: dict[int, tuple[int, ...]] = {}
        for row, cell in zip(self._rows, self._plan.cells(column), strict=True):
            number = numbers[cell]
            # Excel keeps 1.10 as the number 1.1.
            above = tuple(str(part).rstrip("0") for part in last.get(len(number) - 1, ()))
            if (
                len(number) > 1
                and number[:-1] in known
                and above != tuple(str(part).rstrip("0") for part in number[:-1])
            ):
                cause = f"{quoted(text_of(cell))} does not stand under the line that it belongs to"
                raise CellError(Place(self._plan.sheet, row, column), f"{cause}. Sort the table by this column")
            last = (
                {size: each for size, each in last.items() if size < len(number)} | {len(number): number}
                if number
                else last
            )

    def _has_tops_without_parent(self) -> bool:
        plan = self._plan
        if "component" not in plan.roles or not any(map(is_null, set(plan.cells(plan.roles.index("product"))))):
            return False
        parents, names = self._keys(plan.column("product")), self._keys(plan.column("component"))
        written = [parent for parent, name in zip(parents, names, strict=True) if parent and name]
        orphans = [name for parent, name in zip(parents, names, strict=True) if name and not parent]
        known = set(written)
        keys = dict(zip(names, self._keys(plan.column("key")), strict=True))
        are_parents = [name in known or keys[name] in known for name in orphans]
        repeats = len(known) < len(written)
        return bool(orphans) and (2 * sum(are_parents) > len(orphans)) and (repeats or not parents[0])
