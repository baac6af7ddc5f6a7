"""What a method hands back, and the result that may honestly be made of it."""

from dataclasses import dataclass, replace

import numpy as np

from modulardesigner.model.evaluation import evaluate
from modulardesigner.model.result import Design, Reach, Result
from modulardesigner.search.instance import Instance


@dataclass(frozen=True)
class Outcome:
    """`bound` holds for designs that miss at most `missed` products; `is_settled` says that none misses fewer."""

    design: Design
    bound: float
    missed: int
    is_settled: bool
    reach: dict[str, Reach]


def cost_tolerance(instance: Instance) -> float:
    """Costs closer than this are equal, but for rounding."""
    tables = instance.tables
    fee = max(tables.catalogue["fee"].max(), tables.settings["fee"][0])
    swing = np.abs(tables.products["weight"]).sum() * tables.settings["extra_step"][0]
    return float(1e-10 * (fee * len(instance.names) + swing) + 1e-14 * abs(instance.base_cost))


def to_result(instance: Instance, outcome: Outcome) -> Result:
    """Every figure and verdict comes from the model's exact arithmetic, not from the search's."""
    result = evaluate(instance.family, outcome.design)
    products = tuple(
        replace(product, reach=outcome.reach.get(product.name)) if product.missed_limits else product
        for product in result.products
    )
    result = replace(result, products=products)
    if len(result.missed) > outcome.missed:
        return result
    if outcome.is_settled and outcome.bound >= result.total_cost - 2 * cost_tolerance(instance):
        return replace(result, status="optimal", lower_bound=result.total_cost)
    return replace(result, lower_bound=min(outcome.bound, result.total_cost))
