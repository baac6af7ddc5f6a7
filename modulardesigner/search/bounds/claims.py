"""What may honestly be said of a design: its bound, whether it is optimal, and why it misses a limit."""

from dataclasses import dataclass, replace

from modulardesigner.model.result import Reach, Result
from modulardesigner.search.problem.instance import Instance


@dataclass(frozen=True)
class Claims:
    """`bound` holds for designs that miss at most `missed` products; `is_settled` says that none misses fewer."""

    bound: float
    missed: int
    is_settled: bool
    reach: dict[str, Reach]


def cost_tolerance(instance: Instance) -> float:
    """Costs closer than this are equal, but for rounding."""
    data, settings = instance.data, instance.data.settings[0]
    fee = max([settings.fee, *data.sources["loose_fee"], *data.listed["fee"], *data.charges])
    swing = (
        data.products["extra_weight"].sum() * settings.extra_step
        + data.products["risk_weight"].sum() * settings.risk_step
    )
    return float(1e-10 * (fee * len(data.lines) + swing) + 1e-14 * abs(instance.base_cost))


def with_claims(instance: Instance, result: Result, claims: Claims) -> Result:
    """The claims are weighed against the model's exact figures, not the search's own."""
    products = tuple(
        replace(product, reach=claims.reach.get(product.name)) if product.missed_limits else product
        for product in result.products
    )
    result = replace(result, products=products)
    if len(result.missed) > claims.missed:
        return result
    if claims.is_settled and claims.bound >= result.total_cost - 2 * cost_tolerance(instance):
        return replace(result, status="optimal", lower_bound=result.total_cost)
    return replace(result, lower_bound=min(claims.bound, result.total_cost))
