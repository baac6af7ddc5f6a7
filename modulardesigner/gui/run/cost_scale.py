"""A scale for costs on which the last small gains stay visible beside raw assembly and the bound."""

import math
from collections.abc import Sequence

# Costs within this share of the whole range from the best are drawn evenly. Further off, the scale is logarithmic.
_EVEN_SHARE = 0.02


class CostScale:
    def __init__(self, best: float, costs: Sequence[float]) -> None:
        low, high = min(best, *costs), max(best, *costs)
        span = high - low if high - low > abs(best) * 1e-9 else max(abs(best) * 0.01, 1.0)
        self._best, self._unit = best, span * _EVEN_SHARE
        bottom, top = self.height(low), self.height(high)
        margin = max((top - bottom) * 0.1, 0.4)
        self.range = (bottom - margin, top + margin)

    def height(self, cost: float) -> float:
        return math.asinh((cost - self._best) / self._unit)

    def ticks(self, count: int) -> list[tuple[float, str]]:
        """About `count` round costs, evenly spread, each with its height."""
        bottom, top = self.range
        apart = (top - bottom) / count
        marks: dict[float, int] = {}
        for index in range(count):
            height = bottom + (index + 0.5) * apart
            # Rounding moves a mark by at most a fifth of the way to the next.
            digits = -math.floor(math.log10(self._unit * math.cosh(height) * apart * 0.4))
            marks[round(self._best + self._unit * math.sinh(height), digits)] = digits
        decimals = max(0, *marks.values())
        decimals = 2 if decimals == 1 else decimals
        return [(self.height(cost), f"{cost + 0.0:,.{decimals}f}") for cost in marks if cost >= 0]
