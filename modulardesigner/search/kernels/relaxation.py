"""The inner loops of the price bound (`proof.prices`), over all subsets of small products.

A subset of a product is numbered by the bits of its components' places in that product. A partition is a "joined"
subset, cut into modules of two or more, and a loose rest. Its "level" is the number of those modules; the top level
stands for that many or more.
"""

import math
from typing import NamedTuple

import numpy as np

from modulardesigner.search.kernels import bits
from modulardesigner.search.kernels.jit import by_reference, entry, kernel
from modulardesigner.search.kernels.pricing import price_group
from modulardesigner.search.problem.arrays import (
    NONE,
    BitSet,
    BitSets,
    Floats,
    Integers,
    ProblemData,
    Records,
    SourceChoices,
    new_records,
    new_sources,
)

# A float holds e to the power of -700 at least.
_WIDEST_EXPONENT = 550.0
_TINY = 1e-300


class Buyer:
    value: float
    softness: float
    product: int
    start: int
    size: int
    levels: int


class Market(NamedTuple):
    """A buyer is a product. Its column `start + subset` is its use of that subset as a module."""

    buyers: Records[Buyer]
    # For each column: its production cost (infinite if not allowed), its module's key and fee, and its share of that.
    costs: Floats
    keys: Integers
    fees: Floats
    prices: Floats
    drifts: Floats
    # The log-odds that the buyer takes the column, and the softness at which they were found.
    odds: Floats
    softness: Floats
    # For each column, a bit for each level at which joining that subset may meet the product's limits.
    viable: Integers
    work: Floats
    sums: Floats
    mask: BitSet
    sources: SourceChoices
    pricing_scratch: BitSets


def new_market(data: ProblemData, products: Integers, levels: Integers) -> Market:
    buyers = new_records(Buyer, len(products))
    buyers["product"], buyers["levels"] = products, levels
    buyers["size"] = (data.products["end"] - data.products["start"])[products]
    subsets = 1 << buyers["size"]
    buyers["start"] = subsets.cumsum() - subsets
    costs, fees, prices, drifts, odds, softness = np.zeros((6, subsets.sum()))
    keys, viable = np.zeros((2, subsets.sum()), np.int64)
    sums = np.zeros((2, subsets.max(), buyers["size"].max() // 2 + 1))
    work, mask = np.zeros((4, subsets.max())), np.zeros(data.apart.shape[1], np.int64)
    return Market(
        buyers,
        costs,
        keys,
        fees,
        prices,
        drifts,
        odds,
        softness,
        viable,
        work,
        sums,
        mask,
        new_sources(data),
        np.stack([mask, mask]),
    )


@entry
def describe(data: ProblemData, market: Market, least_extras: Floats, keys: Integers, index: int) -> None:
    """Fill in one buyer's columns. Costs are counted above `least_extras`, so that none is negative."""
    data = by_reference(data)
    buyer = market.buyers[index]
    limits = data.products[buyer.product]
    extras, risks = market.work[0], market.work[1]
    for subset in range(1, 1 << buyer.size):
        column, least = buyer.start + subset, 0.0
        bits.clear(market.mask)
        for place in range(buyer.size):
            if subset >> place & 1:
                component = data.entries[limits.start + place]
                bits.flip(market.mask, component)
                market.keys[column] ^= keys[component]
                least += least_extras[component]
        allowed, extra, risk, market.fees[column], _ = price_group(
            data, market.mask, market.sources, NONE, market.pricing_scratch
        )
        extras[subset], risks[subset] = (extra, risk) if allowed else (math.inf, math.inf)
        market.costs[column] = limits.extra_weight * (extra - least) if allowed else math.inf

    levels = buyer.size // 2 + 1
    for figure in range(2):
        _least_by_level(market.work[figure], market.sums[figure], buyer.size, levels)
    for joined in range(1 << buyer.size):
        extra = risk = 0.0
        for place in range(buyer.size):
            if not joined >> place & 1:
                extra, risk = extra + extras[1 << place], risk + risks[1 << place]
        for level in range(levels):
            if (
                market.sums[0, joined, level] < math.inf
                and market.sums[0, joined, level] + extra <= limits.max_extra
                and market.sums[1, joined, level] + risk <= limits.max_risk
                and level + buyer.size - bits.bit_count(joined) <= limits.max_count
            ):
                market.viable[buyer.start + joined] |= 1 << min(level, buyer.levels - 1)


@entry
def cheapest(market: Market, index: int) -> float:
    """What the buyer's cheapest viable partition costs at today's prices."""
    buyer, paid, least = market.buyers[index], market.work[0], market.sums[0]
    for subset in range(1 << buyer.size):
        paid[subset] = market.costs[buyer.start + subset] + market.prices[buyer.start + subset]
    _least_by_level(paid, least, buyer.size, buyer.levels)
    buyer.value = math.inf
    for joined in range(1 << buyer.size):
        loose = 0.0
        for place in range(buyer.size):
            loose += 0.0 if joined >> place & 1 else paid[1 << place]
        for level in range(buyer.levels):
            if market.viable[buyer.start + joined] >> level & 1:
                buyer.value = min(buyer.value, loose + least[joined, level])
    return buyer.value


@entry
def demand(market: Market, index: int, softness: float) -> None:
    """Find the odds of each column when the buyer picks a viable partition with a weight of exp(-cost / softness)."""
    buyer = market.buyers[index]
    weights, slopes, loose_weights = market.work[0], market.work[1], market.work[2]
    sums, back, whole = market.sums[0], market.sums[1], (1 << buyer.size) - 1
    softness = max(softness, buyer.value / _WIDEST_EXPONENT)
    loose_weights[0] = 1.0
    for subset in range(1, whole + 1):
        exponent = (market.costs[buyer.start + subset] + market.prices[buyer.start + subset]) / softness
        weights[subset], slopes[subset] = math.exp(-exponent) if exponent < 690 else 0.0, 0.0
        loose_weights[subset] = loose_weights[subset & (subset - 1)] * weights[subset & -subset]
    _sum_by_level(weights, sums, buyer.size, buyer.levels)

    total = _TINY
    for joined in range(whole + 1):
        loose, viable_sum = whole ^ joined, 0.0
        for level in range(buyer.levels):
            viable = market.viable[buyer.start + joined] >> level & 1
            back[joined, level] = viable * loose_weights[loose]
            viable_sum += viable * sums[joined, level]
        total += viable_sum * loose_weights[loose]
        for place in range(buyer.size):
            if loose >> place & 1:
                slopes[1 << place] += viable_sum * loose_weights[loose ^ (1 << place)]
    _slopes_by_level(weights, sums, back, slopes, buyer.size, buyer.levels)

    buyer.value = -softness * math.log(total)
    for subset in range(1, whole + 1):
        column = buyer.start + subset
        taken = math.log(max(slopes[subset] / total, _TINY)) - (market.costs[column] + market.prices[column]) / softness
        market.odds[column] = taken - math.log(max(1 - weights[subset] * slopes[subset] / total, 1e-9))
        market.softness[column] = softness


@entry
def reprice(market: Market, columns: Integers, starts: Integers, step: float, momentum: float) -> None:
    """Share each module's fee anew among its buyers, toward equal odds. `starts` cuts `columns` into modules."""
    prices, drifts, odds, softness = market.prices, market.drifts, market.odds, market.softness
    for module in range(len(starts) - 1):
        own = columns[starts[module] : starts[module + 1]]
        for column in own:
            odds[column] += (prices[column] + momentum * drifts[column]) / (step * softness[column])
        # Water-filling: raise the level until the shares above it add up to the fee.
        level, sharing, before = -math.inf, 0, -1
        while sharing != before:
            weighted, width, before, sharing = -market.fees[own[0]] / step, 0.0, sharing, 0
            for column in own:
                if odds[column] >= level:
                    weighted, width = weighted + odds[column] * softness[column], width + softness[column]
                    sharing += 1
            level = max(level, weighted / width) if sharing else level
        total = _TINY
        for column in own:
            odds[column] = max(odds[column] - level, 0.0) * softness[column]
            total += odds[column]
        for column in own:
            # Scaling keeps the sum within the fee whatever the rounding, and the bound rests on that.
            price = market.fees[own[0]] * (odds[column] / total)
            drifts[column], prices[column] = price - prices[column], price


@kernel
def _least_by_level(values: Floats, least: Floats, size: int, levels: int) -> None:
    for joined in range(1 << size):
        for level in range(levels):
            least[joined, level] = 0.0 if joined == 0 and level == 0 else math.inf
        others = partners = joined & (joined - 1)
        while partners:
            rest = others ^ partners
            value = values[joined ^ rest]
            for level in range(min(levels, bits.bit_count(rest) // 2 + 1)):
                above = min(level + 1, levels - 1)
                least[joined, above] = min(least[joined, above], value + least[rest, level])
            partners = (partners - 1) & others


@kernel
def _sum_by_level(weights: Floats, sums: Floats, size: int, levels: int) -> None:
    for joined in range(1 << size):
        others = joined & (joined - 1)
        for level in range(levels):
            sums[joined, level] = 1.0 if joined == 0 and level == 0 else 0.0
        for level in range(min(levels, bits.bit_count(joined) // 2)):
            total, partners = 0.0, others
            if level == 0 and levels > 1:
                total, partners = weights[joined], 0
            while partners:
                rest = others ^ partners
                total += weights[joined ^ rest] * sums[rest, level]
                partners = (partners - 1) & others
            sums[joined, min(level + 1, levels - 1)] += total


@kernel
def _slopes_by_level(weights: Floats, sums: Floats, back: Floats, slopes: Floats, size: int, levels: int) -> None:
    """`_sum_by_level` run backwards, for the derivative of the total in each module's weight."""
    for joined in range((1 << size) - 1, 0, -1):
        others = joined & (joined - 1)
        for level in range(min(levels, bits.bit_count(joined) // 2)):
            slope = back[joined, min(level + 1, levels - 1)]
            partners = others if slope > _TINY else 0
            if level == 0 and levels > 1:
                slopes[joined], partners = slopes[joined] + slope, 0
            while partners:
                rest = others ^ partners
                slopes[joined ^ rest] += slope * sums[rest, level]
                back[rest, level] += slope * weights[joined ^ rest]
                partners = (partners - 1) & others
