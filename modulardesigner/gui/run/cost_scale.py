"""Which costs the live chart covers. Its scale is even, so equal heights are equal amounts."""

from collections.abc import Sequence

from modulardesigner.model.result import Progress

# Shares of the search's time. The first designs are far dearer than the rest, and would flatten everything after.
_EARLY_RUSH, _BEFORE_CLOSE_UP = 0.02, 0.2
_MARGIN = 0.08


def cost_range(history: Sequence[Progress], baseline_cost: float, *, close_up: bool = False) -> tuple[float, float]:
    """From the bound to the baseline. A close-up leaves both out, and has only the later gains."""
    last = history[-1]
    since = last.seconds * (_BEFORE_CLOSE_UP if close_up else _EARLY_RUSH)
    costs = [moment.best_cost for moment in history if moment.seconds >= since]
    if not close_up:
        costs += [baseline_cost, *([] if last.lower_bound is None else [last.lower_bound])]
    low, high = min(costs), max(costs)
    margin = (high - low) * _MARGIN if high - low > high * 1e-9 else max(high * 0.001, 1.0)
    return max(low - margin, 0), high + margin
