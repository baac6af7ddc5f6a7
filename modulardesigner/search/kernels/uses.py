"""Prices many groups at once, for the columns of a programme."""

from modulardesigner.search.kernels import bits
from modulardesigner.search.kernels.jit import by_reference, entry
from modulardesigner.search.kernels.pricing import price_group
from modulardesigner.search.problem.arrays import BitSets, ProblemData, Records, SourceChoices


class UseData:
    """One product's use of one group of its lines as a module."""

    product: int
    listed: int
    # How many rows of the parts are its own. They follow those of the use before it.
    size: int
    # How often the product can make this use: 0 if it is not allowed.
    most: int
    extra: float
    risk: float
    fee: float
    key: int
    # What it adds to the product's count of modules, and at most to its fittings of modules of two or more.
    modules: float
    fittings: float


class PartData:
    """One line of one use."""

    use: int
    line: int
    entry: int
    source: int


@entry
def price_uses(
    data: ProblemData, uses: Records[UseData], parts: Records[PartData], sources: SourceChoices, scratch: BitSets
) -> None:
    """`scratch` needs three rows."""
    data, group, start = by_reference(data), scratch[2], 0
    for row in range(len(uses)):
        use = uses[row]
        bits.clear(group)
        for part in range(start, start + use.size):
            bits.flip(group, parts[part].line)
            if len(sources):
                sources[parts[part].line] = parts[part].source
        start += use.size
        allowed, use.extra, use.risk, use.fee, use.key = price_group(data, group, sources, use.listed, scratch)
        use.most = 1 if allowed else 0
