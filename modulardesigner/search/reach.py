"""How near to its limits a product that misses them can come."""

import numpy as np

from modulardesigner.model.control import ShouldStop
from modulardesigner.model.result import Reach
from modulardesigner.search.fitter import Fitter
from modulardesigner.search.groundwork import effort_for
from modulardesigner.search.problem.arrays import LIMITS, Array, without_limits
from modulardesigner.search.problem.instance import Instance

_MOST_SECONDS = 10


def find_reach(
    instance: Instance, missing: dict[int, bool], seconds: float, should_stop: ShouldStop
) -> dict[str, Reach]:
    """By product name."""
    products = np.array(list(missing), np.int64)
    lowest = np.full((len(instance.products), len(LIMITS)), np.inf)
    for goal, limit in enumerate(LIMITS):
        limited = products[np.isfinite(instance.tables.products[limit][products])]
        # First with the other limits in force, then, where they cannot hold, with none.
        for lifted in ((limit,), LIMITS):
            if len(limited) == 0:
                break
            fitter = Fitter(without_limits(instance.tables, limited, lifted), should_stop)
            _lower(fitter, limited, goal, effort_for(fitter, limited, min(seconds, _MOST_SECONDS) / 8), lowest[:, goal])
            limited = limited[np.isinf(lowest[limited, goal])]

    reach = {}
    for product, proven in missing.items():
        extra, risk, count = lowest[product].tolist()
        cost, rate = instance.figures(product, extra, risk)
        reach[instance.products[product].name] = Reach(
            cost=cost if cost < np.inf else None,
            failure_rate=rate if rate < np.inf else None,
            module_count=int(count) if count < np.inf else None,
            proven=proven,
        )
    return reach


def _lower(fitter: Fitter, products: Array, goal: int, effort: int, lowest: Array) -> None:
    for labels in (fitter.pairs(), fitter.loose()):
        meeting = np.setdiff1d(products, fitter.fit(labels, products, effort, goal))
        lowest[meeting] = np.minimum(lowest[meeting], fitter.reached[meeting, goal])
