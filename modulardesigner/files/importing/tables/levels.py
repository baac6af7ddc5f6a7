"""Flattens an indented bill of materials: the parts at the ends of its branches are the components."""

import re

from modulardesigner.files.importing.sheet import CellError
from modulardesigner.files.importing.tables.values import Values
from modulardesigner.files.numbers import quoted


class Levels:
    def __init__(self, values: Values) -> None:
        self._values, self._column = values, values.plan.roles.index("level")
        texts = {row: text for row in values.plan.body if (text := values.sheet.text(row, self._column))}
        is_outline = any(re.fullmatch(r"\d+(\.\d+)+", text) for text in texts.values())
        self._depths = {row: depth for row, text in texts.items() if (depth := _depth(text, is_outline)) is not None}
        self._top = min(self._depths.values(), default=0)
        rows, depths = list(self._depths), list(self._depths.values())
        self._parents = {row for row, depth, below in zip(rows, depths, depths[1:], strict=False) if below > depth}
        self._multipliers: dict[int, float] = {}

    def is_product(self, row: int) -> bool:
        return self._values.plan.layout == "bom" and self._depths.get(row) == self._top

    def count(self, row: int, own_count: float) -> float | None:
        """How many one product has, through all its sub-assemblies; None for a sub-assembly itself."""
        if row not in self._depths:
            text = self._values.sheet.text(row, self._column)
            raise CellError(
                self._values.place(row, self._column),
                f"{quoted(text)} is not a level" if text else "the level is missing",
            )
        depth = self._depths[row]
        self._multipliers = {above: count for above, count in self._multipliers.items() if above < depth}
        count = own_count * self._multipliers[max(self._multipliers)] if self._multipliers else own_count
        if row not in self._parents:
            return count
        self._multipliers[depth] = count
        return None


def _depth(text: str, is_outline: bool) -> int | None:
    """Levels are written `2`, `..2`, or as an outline number such as `1.3`."""
    if is_outline:
        return text.count(".") + (text != "0") if re.fullmatch(r"\d+(\.\d+)*", text) else None
    match = re.fullmatch(r"[.*\s]*L?(\d{1,3})", text)
    return int(match[1]) if match else None
