"""The baseline: HiGHS, as it comes, on the textbook model with a column for each subset of each product."""

import math
import time
from itertools import combinations

import highspy
import numpy as np

from modulardesigner.model.control import never_stop
from modulardesigner.model.evaluation import evaluate
from modulardesigner.model.family import Family
from modulardesigner.model.module import Module
from modulardesigner.model.pricing import Pricing
from modulardesigner.model.result import Result
from modulardesigner.search.bounds.integer import pass_binary_programme
from modulardesigner.search.run.child import Child, Send

MOST_COLUMNS = 1_000_000
# HiGHS can overrun its own time limit for minutes.
GRACE_SECONDS = 2


def can_be_built(family: Family) -> bool:
    largest = family.settings.max_module_size or len(family.components)
    sizes = [len(product.components) for product in family.products]
    return sum(math.comb(size, held) for size in sizes for held in range(1, min(size, largest) + 1)) <= MOST_COLUMNS


def textbook_design(family: Family, seconds: float) -> Result | None:
    """The last design that HiGHS finds in that time, not counting the time to build the model."""
    with Child(_solve, family, seconds) as child:
        next(child.messages(never_stop))
        deadline = time.perf_counter() + seconds + GRACE_SECONDS
        designs = list(child.messages(lambda: time.perf_counter() > deadline))
    return evaluate(family, designs[-1]) if designs else None


def _solve(send: Send, family: Family, seconds: float) -> None:
    highs = highspy.Highs()
    for option, value in {"output_flag": False, "mip_rel_gap": 0.0, "time_limit": float(seconds)}.items():
        highs.setOptionValue(option, value)
    uses = _build(highs, family)

    def send_design(values: np.ndarray) -> None:
        design: list[list[Module]] = [[] for _ in family.products]
        for column in np.flatnonzero(np.array(values)[: len(uses)] > 0.5):
            design[uses[column][0]].append(uses[column][1])
        send(design)

    highs.cbMipImprovingSolution += lambda event: send_design(event.data_out.mip_solution)
    send("built")
    highs.run()


def _build(highs: highspy.Highs, family: Family) -> list[tuple[int, Module]]:
    pricing, settings = Pricing(family), family.settings
    uses: list[tuple[int, Module]] = []
    rows: list[tuple[float, float, dict[int, float]]] = []
    for row, product in enumerate(family.products):
        sizes = range(1, min(len(product.components), settings.max_module_size or len(product.components)) + 1)
        subsets = (frozenset(subset) for size in sizes for subset in combinations(product.components, size))
        own = dict(enumerate(filter(pricing.allows, subsets), len(uses)))
        uses += [(row, module) for module in own.values()]
        rows += [(1, 1, {column: 1 for column in own if name in own[column]}) for name in product.components]
        if product.max_cost:
            rows.append((0, product.max_cost, {column: float(pricing.terms(own[column]).cost) for column in own}))
        if product.max_failure_rate:
            rates = {column: float(pricing.terms(own[column]).failure_rate) for column in own}
            rows.append((0, product.max_failure_rate + settings.final_failure_reduction, rates))
        if settings.max_modules_per_product:
            rows.append((0, settings.max_modules_per_product, dict.fromkeys(own, 1)))

    modules = {module: column for column, module in enumerate(dict.fromkeys(use[1] for use in uses), len(uses))}
    rows += [(-math.inf, 0, {column: 1, modules[module]: -1}) for column, (_, module) in enumerate(uses)]
    costs = [family.products[row].quantity * float(pricing.terms(module).cost) for row, module in uses]
    costs += [0 if module in pricing.required else float(pricing.terms(module).management_cost) for module in modules]
    pass_binary_programme(highs, np.array(costs), rows)
    return uses
