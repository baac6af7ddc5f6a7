"""Lists a design's modules entry by entry, and finds what hangs together: the inner loops of recombination."""

from modulardesigner.search.kernels import bits
from modulardesigner.search.kernels.jit import by_reference, entry, inline
from modulardesigner.search.kernels.pricing import price_group
from modulardesigner.search.problem.arrays import BitSets, Integers, ProblemData, Records, Solution, SourceChoices


class Item:
    """`leader` is the first entry of the entry's group. Only that one has the group's figures."""

    extra: float
    risk: float
    fee: float
    key: int
    leader: int


@entry
def itemise(
    data: ProblemData, solution: Solution, items: Records[Item], sources: SourceChoices, scratch: BitSets
) -> None:
    """`scratch` needs two rows more than the largest product has lines."""
    data = by_reference(data)
    for product in range(len(data.products)):
        start, end = data.products[product].start, data.products[product].end
        for label in range(end - start):
            bits.clear(scratch[2 + label])
        for index in range(start, end):
            bits.flip(scratch[2 + solution[index].group], data.entries[index])
            if data.settings[0].has_offers:
                sources[data.entries[index]] = solution[index].source
        for index in range(start, end):
            group, item, leader = scratch[2 + solution[index].group], items[index], index
            first_line = bits.first(group)
            while data.entries[leader] != first_line:
                leader -= 1
            item.leader = leader
            if leader == index:
                _, item.extra, item.risk, item.fee, item.key = price_group(
                    data, group, sources, solution[index].listed, scratch
                )


@entry
def connect(roots: Integers, ones: Integers, others: Integers) -> None:
    """Union-find. `roots` comes in as 0, 1, 2…, and leaves with the lowest member of each one's connected part."""
    for edge in range(len(ones)):
        one, other = _root(roots, ones[edge]), _root(roots, others[edge])
        roots[max(one, other)] = min(one, other)
    for member in range(len(roots)):
        roots[member] = roots[roots[member]]


@inline
def _root(roots: Integers, member: int) -> int:
    while roots[member] != member:
        roots[member] = roots[roots[member]]
        member = roots[member]
    return member
