"""Lays a design out as a product × component map, in an order that makes sharing visible."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple

import numpy as np

from modulardesigner.analysis.table import Cell, Column, Section, Table
from modulardesigner.model.control import ShouldStop, StoppedError, never_stop
from modulardesigner.model.exact import exact
from modulardesigner.model.family import Product
from modulardesigner.model.result import Result
from modulardesigner.model.wording import counted, number

COLORS = 7
# Only components this near to a joint decide which way round two chains are joined.
_JOINT_DEPTH = 8
# Nobody reads a longer map in a workbook, and writing it would double the time of the report.
_MOST_ROWS = 1_000

# The modules that bring one component into one product, each with the pieces that it brings.
Shares = tuple[tuple[str, float], ...]


class Block(NamedTuple):
    """One module in neighbouring products. `spans` are its runs of neighbouring columns."""

    module: str
    rows: range
    spans: tuple[range, ...]


@dataclass(frozen=True)
class Architecture:
    """`products` go down and `components` across.

    `colors` gives each pre-assembled module a number below `COLORS`, which differs from its neighbours' where it can.
    `counts` has, by row and column, the cells that hold other than one piece from one module. Where a cell has
    several modules, their blocks overlap.
    """

    products: tuple[str, ...]
    components: tuple[str, ...]
    blocks: tuple[Block, ...]
    colors: dict[str, int]
    counts: dict[tuple[int, int], Shares] = field(default_factory=dict)

    def label(self, module: str, column: int) -> str:
        """Nothing for a loose part whose name heads its column already."""
        return "" if module == self.components[column] and module not in self.colors else module

    def cells(self) -> dict[tuple[int, int], Shares]:
        """By row and column, the filled cells of the rows that `section` shows."""
        return {
            (row, column): self.counts.get((row, column), ((block.module, 1),))
            for block in self.blocks
            for row in range(block.rows.start, min(block.rows.stop, _MOST_ROWS))
            for span in block.spans
            for column in span
        }

    def section(self) -> Section:
        rows: list[list[Cell]] = [[name, *[None] * len(self.components)] for name in self.products[:_MOST_ROWS]]
        for (row, column), shares in self.cells().items():
            labels = ((self.label(name, column) or "•", n) for name, n in shares)
            rows[row][column + 1] = ", ".join(name if n == 1 else f"{name} × {number(n, 6)}" for name, n in labels)
        uses: Counter[str] = Counter()
        for block in self.blocks:
            uses[block.module] += len(block.rows)
        shared = sum(uses[module] > 1 for module in self.colors)
        conclusion = (
            f"The design has {counted(len(self.colors), 'pre-assembled module')}, "
            f"{shared:,} of them shared by two or more products.",
            "Each cell names the module that brings the component into the product. Loose parts are grey."
            + " The figure after × is how many pieces of the component it brings." * bool(self.counts),
        )
        cut = [f"Only the first {_MOST_ROWS:,} products are shown."] if len(self.products) > _MOST_ROWS else []
        columns = (Column("Product"), *map(Column, self.components))
        return Section("Architecture", (*conclusion, *cut), (Table("Products by components", columns, rows),))


def map_architecture(result: Result, *, should_stop: ShouldStop = never_stop) -> Architecture:
    """Put the components of a module side by side, and the products that share modules one under the other."""
    rows = _ordered_rows(result, should_stop)
    components = _along_the_diagonal(_chains(result), [result.family.products[row] for row in rows])
    column_of = {name: column for column, name in enumerate(components)}
    rows_of: dict[str, list[int]] = defaultdict(list)
    for position, row in enumerate(rows):
        for name in result.products[row].modules:
            rows_of[name].append(position)
    blocks: list[Block] = []
    for module in result.modules:
        if module.name in rows_of:
            spans = tuple(_runs(sorted(column_of[name] for name in module.components)))
            blocks += [Block(module.name, run, spans) for run in _runs(rows_of[module.name])]
    products = tuple(result.products[row].name for row in rows)
    counts = _counts(result, rows, column_of) if result.family.has_counts else {}
    return Architecture(products, tuple(components), tuple(blocks), _colors(result, rows_of), counts)


def _counts(result: Result, rows: list[int], column_of: dict[str, int]) -> dict[tuple[int, int], Shares]:
    contents = {module.name: module.contents for module in result.modules}
    # In a shared cell, each module is on the side of its other components.
    middles = {name: sum(column_of.get(each, 0) for each in parts) / len(parts) for name, parts in contents.items()}
    counts: dict[tuple[int, int], Shares] = {}
    for position, row in enumerate(rows):
        built, counted_here = result.products[row], result.family.products[row].counts
        for name in sorted(built.modules, key=middles.__getitem__):
            times = built.counts.get(name, 1)
            for component, count in contents[name].items():
                if component in counted_here or count * times != 1:
                    cell = position, column_of[component]
                    counts[cell] = (*counts.get(cell, ()), (name, float(exact(count) * exact(times))))
    return counts


def _chains(result: Result) -> list[list[str]]:
    """Joins chains of components, those that most often share a module first."""
    uses = Counter(name for product in result.products for name in product.modules)
    ties: Counter[tuple[str, str]] = Counter()
    for module in result.modules:
        for pair in combinations(module.components, 2):
            ties[pair] += uses[module.name]
    used = {name for module in result.modules if uses[module.name] for name in module.components}
    chain_of = {component.name: [component.name] for component in result.family.components if component.name in used}

    def closeness(halves: tuple[list[str], list[str]]) -> float:
        left, right = halves[0][::-1][:_JOINT_DEPTH], halves[1][:_JOINT_DEPTH]
        return sum(
            (ties[a, b] + ties[b, a]) / (1 + i + j) ** 2 for i, a in enumerate(left) for j, b in enumerate(right)
        )

    for (first, second), weight in ties.most_common():
        if weight and (one := chain_of[first]) is not (other := chain_of[second]):
            left, right = max(((a, b) for a in (one, one[::-1]) for b in (other, other[::-1])), key=closeness)
            chain = left + right
            chain_of.update(dict.fromkeys(chain, chain))
    return list({chain[0]: chain for chain in chain_of.values()}.values())


def _along_the_diagonal(chains: list[list[str]], products: list[Product]) -> list[str]:
    """What the top products use goes on the left, so that a map larger than the window opens on a full corner."""
    rows_of: dict[str, list[int]] = defaultdict(list)
    for row, product in enumerate(products):
        for name in product.components:
            rows_of[name].append(row)

    def height(names: list[str]) -> float:
        return sum(sum(rows_of[name]) for name in names) / sum(len(rows_of[name]) for name in names)

    turned = [min(chain, chain[::-1], key=lambda each: height(each[: (len(each) + 1) // 2])) for chain in chains]
    return [name for chain in sorted(turned, key=height) for name in chain]


def _ordered_rows(result: Result, should_stop: ShouldStop) -> list[int]:
    """Goes from each product to the one left that shares most with it, and with those just before it."""
    sizes = {module.name: len(module.components) for module in result.modules}
    rows_of: dict[str, list[int]] = defaultdict(list)
    for row, product in enumerate(result.products):
        for name in product.modules:
            rows_of[name].append(row)
    users = {name: np.array(rows) for name, rows in rows_of.items()}
    likeness = np.zeros(len(result.products))
    placed = np.zeros(len(result.products), bool)
    order: list[int] = []
    for _ in result.products:
        if should_stop():
            raise StoppedError
        row = int(np.where(placed, -1, likeness).argmax())
        order.append(row)
        placed[row] = True
        likeness *= 0.3
        for name in result.products[row].modules:
            likeness[users[name]] += sizes[name] ** 1.5
    return order


def _colors(result: Result, rows_of: dict[str, list[int]]) -> dict[str, int]:
    """The most used modules choose first, and take the colour that least often meets them in a row or the next."""
    assembled = {module.name for module in result.modules if len(module.components) > 1}
    # Counted from 1, so that the first and last rows have neighbours too.
    users = {name: np.array(rows) + 1 for name, rows in rows_of.items() if name in assembled}
    painted = np.zeros((len(result.products) + 2, COLORS), int)
    colors: dict[str, int] = {}
    taken = [0] * COLORS
    for name in sorted(users, key=lambda name: -len(users[name]) - np.count_nonzero(np.diff(users[name]) == 1)):
        rows = users[name]
        clashes = (2 * painted[rows] + painted[rows - 1] + painted[rows + 1]).sum(axis=0).tolist()
        colors[name] = min(range(COLORS), key=lambda color: (clashes[color], taken[color]))
        taken[colors[name]] += 1
        painted[rows, colors[name]] += 1
    return colors


def _runs(numbers: list[int]) -> Iterator[range]:
    """The runs of consecutive values in a rising list."""
    start = numbers[0]
    for value, following in zip(numbers, [*numbers[1:], None], strict=True):
        if following != value + 1:
            yield range(start, value + 1)
            start = following or 0
