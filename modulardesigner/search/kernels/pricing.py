"""What a module costs, for the kernels. It is the twin of `model.pricing`."""

from modulardesigner.search.kernels import bits
from modulardesigner.search.kernels.jit import inline, kernel
from modulardesigner.search.problem import arrays
from modulardesigner.search.problem.arrays import (
    NONE,
    BitSet,
    BitSets,
    ProblemData,
    ProductData,
    SettingsData,
    SourceChoices,
    SourceData,
)

product_cost = inline(arrays.product_cost)


@inline
def overshoot(settings: SettingsData, product: ProductData, extra: float, risk: float, count: float) -> float:
    """About how many changes of one module a product is from meeting its limits; 0 when it meets them."""
    steps = max(count - product.max_count, 0.0)
    if extra > product.max_extra:
        steps += 0.5 + 0.5 * (extra - product.max_extra) / settings.extra_step
    if risk > product.max_risk:
        steps += 0.25 + 0.75 * (risk - product.max_risk) / settings.risk_step
    return steps


@inline
def source_place(data: ProblemData, line: int, sources: SourceChoices) -> int:
    return int(sources[line]) if data.lines[line].source_count > 1 else 0


@inline
def source_of(data: ProblemData, line: int, sources: SourceChoices) -> SourceData:
    return data.sources[data.lines[line].sources_from + source_place(data, line, sources)]


@kernel
def price_group(
    data: ProblemData, group: BitSet, sources: SourceChoices, listed: int, scratch: BitSets
) -> tuple[bool, float, float, float, int]:
    """Whether the group is an allowed module, then its extra, risk, fee and key. Equal modules have equal keys.

    `listed` is as in `arrays.Placement`, and the group must be a multiple of it. `scratch` needs two rows.
    """
    settings = data.settings[0]
    size, is_apart, contents_key, sources_key, component, place = 0, False, 0, 0, NONE, 0
    extra = risk = rate = loose_extra = loose_risk = loose_fee = 0.0
    line = bits.first(group)
    while line >= 0:
        held = data.lines[line]
        if held.siblings_from != component:
            component, place, size = held.siblings_from, source_place(data, line, sources), size + 1
            sources_key += data.sources[held.sources_from + place].key
            is_apart = is_apart or not bits.disjoint(data.apart[line], group)
        source = data.sources[held.sources_from + place]
        contents_key += held.component_key * held.pieces
        extra, risk, rate = extra + source.joined_extra, risk + source.joined_risk, rate + source.rate
        loose_extra, loose_risk, loose_fee = (
            loose_extra + source.loose_extra,
            loose_risk + source.loose_risk,
            source.loose_fee,
        )
        line = bits.after(group, line)
    if size == 1:
        return True, loose_extra, loose_risk, loose_fee, data.lines[component].component_key + sources_key

    times = 1
    if listed != NONE:
        quote, times = data.listed[listed], times_as_listed(data, group, listed)
        contents_key = quote.contents_key
        if quote.is_bought:
            return quote.allowed != 0, times * quote.extra, times * quote.risk, quote.fee, quote.key
    elif settings.has_counts:
        times, contents_key = _smallest_repeating(data, group)
    key = contents_key + sources_key

    is_listed = allowed = False
    for row in range(_first_listed(data, contents_key), len(data.listed)):
        quote = data.listed[row]
        if quote.contents_key != contents_key:
            break
        if quote.key == key:
            return quote.allowed != 0, times * quote.extra, times * quote.risk, quote.fee, key
        if not quote.is_bought:
            is_listed, allowed = True, quote.allowed != 0
    if not is_listed:
        allowed = size <= settings.max_size and not is_apart and not settings.only_listed
        if allowed and settings.has_joins:
            joined_piece(data, group, scratch)
            allowed = bits.equal(scratch[0], group)
    extra, risk = extra + times * settings.fitting_extra, risk - min(times * settings.reduction, rate)
    return allowed, extra, risk, settings.fee, key


@kernel
def price_or_loose(
    data: ProblemData, group: BitSet, sources: SourceChoices, listed: int, scratch: BitSets
) -> tuple[float, float, float, float, int]:
    """Extra, risk, module count, fee and key of these lines: as one module if allowed, else loose and with no key."""
    line = bits.first(group)
    if line < 0:
        return 0.0, 0.0, 0.0, 0.0, 0
    allowed, extra, risk, fee, key = price_group(data, group, sources, listed, scratch)
    if allowed:
        return extra, risk, 1.0, fee, key
    extra = risk = count = fee = 0.0
    while line >= 0:
        source = source_of(data, line, sources)
        extra, risk, count, fee = (
            extra + source.loose_extra,
            risk + source.loose_risk,
            count + 1,
            fee + source.loose_fee,
        )
        line = bits.after(group, line)
    return extra, risk, count, fee, 0


@kernel
def times_as_listed(data: ProblemData, group: BitSet, listed: int) -> int:
    """How many of this listed module the group makes; 0 if it is no whole multiple of it."""
    line = bits.first(group)
    leader, leading_pieces, contents_key = data.lines[line].siblings_from, 0, 0
    while line >= 0:
        held = data.lines[line]
        leading_pieces += held.pieces if held.siblings_from == leader else 0
        contents_key += held.component_key * held.pieces
        line = bits.after(group, line)
    times = leading_pieces // data.listed[listed].leading_pieces
    return times if contents_key == times * data.listed[listed].contents_key else 0


@kernel
def joined_piece(data: ProblemData, group: BitSet, scratch: BitSets) -> None:
    """Leave in the first row of `scratch` the lines of the group that hang together with its first one."""
    reached, waiting = scratch[0], scratch[1]
    line = bits.first(group)
    bits.only(reached, line)
    bits.clear(waiting)
    while line >= 0:
        for word in range(len(group)):
            found = data.joins[line, word] & group[word] & ~reached[word]
            reached[word] |= found
            waiting[word] |= found
        line = bits.first(waiting)
        if line >= 0:
            bits.flip(waiting, line)


@kernel
def _smallest_repeating(data: ProblemData, group: BitSet) -> tuple[int, int]:
    """How many equal modules the group makes, and the key of their contents."""
    one_piece = data.settings[0].one_piece
    times, line = 0, bits.first(group)
    while line >= 0 and times != 1:
        pieces, line = _component_pieces(data, group, line)
        other = pieces // one_piece if pieces % one_piece == 0 else 1
        while other:
            times, other = other, times % other
    key, line = 0, bits.first(group)
    while line >= 0:
        component_key = data.lines[line].component_key
        pieces, line = _component_pieces(data, group, line)
        key += component_key * (pieces // times)
    return times, key


@kernel
def _component_pieces(data: ProblemData, group: BitSet, line: int) -> tuple[int, int]:
    """The group's pieces of the component that starts at this line, and the line of the next component."""
    pieces, end = 0, data.lines[line].siblings_to
    while 0 <= line < end:
        pieces += data.lines[line].pieces
        line = bits.after(group, line)
    return pieces, line


@inline
def _first_listed(data: ProblemData, contents_key: int) -> int:
    low, high = 0, len(data.listed)
    while low < high:
        middle = (low + high) >> 1
        if data.listed[middle].contents_key < contents_key:
            low = middle + 1
        else:
            high = middle
    return low
