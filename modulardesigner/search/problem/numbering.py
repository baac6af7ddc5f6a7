"""Numbers the lines of a family. In Python, a set of lines is an integer mask of their numbers."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain, combinations, product

from modulardesigner.model.catalogue import Catalogue
from modulardesigner.model.exact import exact
from modulardesigner.model.family import Product
from modulardesigner.model.lines import Line, lines_of, totals
from modulardesigner.model.module import Module, repeats

# A line, and how many equal ones stand before it in its product.
_LineKey = tuple[Line, int]
_DIGITS_OF_AN_INTEGER = 18


def members(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def is_multiple(module: Module) -> bool:
    """Whether a whole multiple of this module can differ from the smallest module that repeats in it."""
    counts = [count for _, count in module.contents]
    return repeats(counts) > 1 or any(count % 1 for count in counts)


@lru_cache(maxsize=4096)
def _pieces(count: float, decimals: int) -> int:
    return max(round(exact(count).scaleb(decimals)), 1)


class Numbering:
    """The rarest components come first, so that a doomed move fails early.

    A product that holds everything twice is numbered as if it held it once, with a scale of 2. It then has the same
    lines as its like, and the search sees that the two can share modules.
    """

    def __init__(self, catalogue: Catalogue) -> None:
        family = catalogue.family
        self._catalogue = catalogue
        self._multiples = [set(each.components) for each in catalogue.listed if is_multiple(each)]
        self._single = {name: (Line(name, 1), 0) for name in catalogue.components}
        # By the family's rows.
        self.scales, keys = zip(*map(self._keys, family.products), strict=True)
        uses = Counter(chain.from_iterable(each.components for each in family.products))
        rank = {name: (uses[name], row) for row, name in enumerate(catalogue.components)}
        ordered = sorted(set().union(*keys), key=lambda key: (rank[key[0].component], key))
        number = {key: place for place, key in enumerate(ordered)}
        self.lines = [line for line, _ in ordered]
        self.product_lines = [list(map(number.__getitem__, own)) for own in keys]
        self.siblings: dict[str, range] = {}
        for place, (name, _) in enumerate(self.lines):
            self.siblings[name] = range(self.siblings[name].start if name in self.siblings else place, place + 1)
        counts = {line.pieces for line in self.lines}.union(
            *(dict(each.contents).values() for each in catalogue.listed)
        )
        decimals = max(-int(exact(count).normalize().as_tuple().exponent) for count in [1, *counts])
        largest = max([*counts, *chain.from_iterable(each.counts.values() for each in family.products)])
        self._decimals = min(decimals, _DIGITS_OF_AN_INTEGER - len(str(int(largest))))

    def pieces(self, count: float) -> int:
        """A count as a whole number of small units."""
        return _pieces(count, self._decimals)

    def mask(self, components: Iterable[str]) -> int:
        """All lines of these components."""
        spans = (self.siblings[name] for name in components if name in self.siblings)
        return sum((1 << span.stop) - (1 << span.start) for span in spans)

    def counts(self, mask: int) -> dict[str, float]:
        return totals(self.lines[line] for line in members(mask))

    def groups_making(self, module: Module, within: int) -> Iterator[int]:
        """Every set of these lines that is a whole multiple of the module, those with the fewest lines first."""
        (leader, count), *others = module.contents
        for first, pieces in self._subsets(leader, within):
            times, rest = divmod(pieces, self.pieces(count))
            if rest == 0:
                choices = (
                    [mask for mask, held in self._subsets(name, within) if held == times * self.pieces(wanted)]
                    for name, wanted in others
                )
                yield from (first + sum(chosen) for chosen in product(*choices))

    def _subsets(self, component: str, within: int) -> Iterator[tuple[int, int]]:
        """Each with its pieces."""
        own = {1 << line: self.pieces(self.lines[line].pieces) for line in members(self.mask([component]) & within)}
        for size in range(1, len(own) + 1):
            yield from ((sum(chosen), sum(map(own.__getitem__, chosen))) for chosen in combinations(own, size))

    def _keys(self, held: Product) -> tuple[int, list[_LineKey]]:
        if not (held.counts or held.today):
            return 1, list(map(self._single.__getitem__, held.components))
        lines = lines_of(held, self._catalogue.named)
        scale = repeats(line.pieces for line in lines)
        if scale > 1 and any(multiple.issubset(held.components) for multiple in self._multiples):
            scale = 1
        seen: Counter[Line] = Counter()
        keys = []
        for line in (Line(name, count / scale) for name, count in lines):
            keys.append((line, seen[line]))
            seen[line] += 1
        return scale, keys
