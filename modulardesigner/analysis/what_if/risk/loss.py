"""What losing one supplier does."""

from dataclasses import dataclass

from modulardesigner.analysis.design.summary import cost_difference
from modulardesigner.model.family import ListedModule
from modulardesigner.model.result import ProductResult, Result


@dataclass(frozen=True)
class SupplierLoss:
    """`stopped` are the products that can no longer be built, for lack of the components in `lacking`.

    For the other products, `result` is the best design without the supplier, and `before` the design as it is.
    Both are None if every product stops. `waived` are the required modules that `result` has to do without.
    """

    supplier: str
    stopped: tuple[str, ...]
    stopped_volume: float
    result: Result | None
    before: Result | None
    lacking: tuple[str, ...]
    waived: tuple[ListedModule, ...]

    @property
    def extra_cost(self) -> float | None:
        """Of the products that go on. It is negative where a missed limit or the smaller range saves money."""
        return cost_difference(self.result.total_cost, self.before.total_cost) if self.result and self.before else None

    @property
    def newly_missed(self) -> tuple[ProductResult, ...]:
        """The products that miss a limit which they met with the supplier."""
        if self.result is None or self.before is None:
            return ()
        pairs = zip(self.result.products, self.before.products, strict=True)
        return tuple(after for after, before in pairs if not set(after.missed_limits) <= set(before.missed_limits))

    @property
    def severity(self) -> tuple[float, ...]:
        """Higher is worse: a stopped product outweighs a missed limit, which outweighs money."""
        return self.stopped_volume, len(self.stopped), len(self.newly_missed), self.extra_cost or 0
