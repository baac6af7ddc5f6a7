"""The results of a sweep so far. Every design is tried at every value, so that search noise shows as no trend."""

from modulardesigner.analysis.what_if.cross_trial import preference, tried, with_design_of
from modulardesigner.model.control import ShouldStop, StoppedError
from modulardesigner.model.family import Family
from modulardesigner.model.module import Design
from modulardesigner.model.result import Result


class Curve:
    """A method that is stopped raises StoppedError, and leaves `results` as they were."""

    def __init__(self, family: Family, start: Result | None, should_stop: ShouldStop) -> None:
        self.results: dict[float, Result] = {}
        self._start, self._should_stop = start, should_stop
        self._designs = [start.uses] if start is not None and start.family.products == family.products else []

    def best_known(self, family: Family) -> Result | None:
        """The oldest of the best designs so far, priced for this family."""
        trials = (self._tried(family, design) for design in self._designs)
        best = min(filter(None, trials), key=preference, default=None)
        if best is not None and self._start is not None and self._start.family == family:
            return with_design_of(self._start, best)  # What was proven for its own value still holds.
        return best

    def add(self, value: float, found: Result, known: Result | None) -> None:
        """The known design wins a tie, so that the design changes only where a change pays."""
        if known is not None and preference(known) <= preference(found):
            found = with_design_of(found, known)
        else:
            self._spread(found.uses)
        self.results[value] = found

    def improve(self, value: float, found: Result) -> None:
        if preference(found) < preference(self.results[value]):
            self._spread(found.uses)

    def neighbour_to_repair(self, value: float) -> Result | None:
        """A neighbour whose design might win here too, but for a limit that it misses or a module not allowed."""
        values, own = list(self.results), self.results[value]
        if own.status == "optimal":
            return None
        place = values.index(value)
        for other in (*values[place + 1 : place + 2], *values[max(place - 1, 0) : place]):
            trial = self._tried(own.family, self.results[other].uses)
            if trial is None or trial.total_cost < own.total_cost:
                return self.results[other]
        return None

    def _spread(self, design: Design) -> None:
        trials = {value: self._tried(result.family, design) for value, result in self.results.items()}
        self._designs.append(design)
        for value, trial in trials.items():
            if trial is not None and preference(trial) < preference(self.results[value]):
                self.results[value] = with_design_of(self.results[value], trial)

    def _tried(self, family: Family, design: Design) -> Result | None:
        if self._should_stop():
            raise StoppedError
        return tried(family, design)
