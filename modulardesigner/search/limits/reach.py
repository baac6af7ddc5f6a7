"""How near to its limits a product that misses them can come."""

import numpy as np

from modulardesigner.model.control import ShouldStop
from modulardesigner.model.result import Reach
from modulardesigner.search import tuning
from modulardesigner.search.anneal.repair import Repair
from modulardesigner.search.problem.arrays import LIMITS, Floats, Integers, without_limits
from modulardesigner.search.problem.instance import Instance


def find_reach(
    instance: Instance, missing: dict[int, bool], seconds: float, should_stop: ShouldStop
) -> dict[str, Reach]:
    """By product name."""
    products = np.array(list(missing), np.int64)
    seconds = min(seconds, tuning.MOST_SECONDS_FOR_REACH) * tuning.REACH_SHARE
    lowest = np.full((len(instance.products), len(LIMITS)), np.inf)
    for goal, limit in enumerate(LIMITS):
        limited = products[np.isfinite(instance.data.products[limit][products])]
        # First with the other limits in force, then, where they cannot hold, with none.
        for lifted in ((limit,), LIMITS):
            if len(limited) == 0:
                break
            repair = Repair(without_limits(instance.data, limited, lifted), should_stop)
            _lower(repair, limited, goal, repair.effort_for(limited, seconds), lowest[:, goal])
            limited = limited[np.isinf(lowest[limited, goal])]

    reach = {}
    for number, proven in missing.items():
        product, (extra, risk, count) = instance.products[number], lowest[number].tolist()
        cost, rate = instance.units.cost_and_rate(product, instance.scales[number], extra, risk)
        reach[product.name] = Reach(
            cost=cost if cost < np.inf else None,
            failure_rate=rate if rate < np.inf else None,
            module_count=int(count) if count < np.inf else None,
            proven=proven,
        )
    return reach


def _lower(repair: Repair, products: Integers, goal: int, effort: int, lowest: Floats) -> None:
    for solution in (repair.pairs(), repair.loose()):
        meeting = np.setdiff1d(products, repair.run(solution, products, effort, goal))
        lowest[meeting] = np.minimum(lowest[meeting], repair.reached[meeting, goal])
