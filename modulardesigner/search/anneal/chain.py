"""One thread's annealing: rounds of growing length, from fresh starts and from the best design."""

from modulardesigner.search.anneal.pace import Pace
from modulardesigner.search.anneal.slot_start import SlotStart
from modulardesigner.search.anneal.walker import Walker
from modulardesigner.search.board import Board
from modulardesigner.search.compiled import chance
from modulardesigner.search.fitter import Fitter
from modulardesigner.search.tables import Array, Tables


class Chain:
    def __init__(
        self, tables: Tables, board: Board, pace: Pace, seed: int, number: int, is_given: bool, overlap: Array
    ) -> None:
        self._tables, self.board, self.pace = tables, board, pace
        rng = chance.new_state(seed, number)
        self._scale = _cost_scale(tables)
        self._walker = Walker(tables, rng, number)
        self._slot_start = SlotStart(tables, rng, self._scale, overlap)
        self._fitter = Fitter(tables, pace.should_stop, int(rng[0]))
        self._rounds = int(is_given)
        self._length = 10.0 * len(tables.entries) + 2000
        # The cost, module count and newly missed limits of the design on trial.
        self.now = (board.best.cost, board.best.module_count, 0)

    def run(self, until: float = 1.0) -> None:
        while not self.pace.is_over() and self.pace.spent < until:
            share = 1.0 if until == 1 else until
            labels = self.board.best.labels
            if self._rounds % 2 == 0:
                for self.now in self._slot_start.anneal(self.pace.stage(self._length / 10, 0.25 * share)):
                    pass
                labels = self._slot_start.design(self._fitter, labels)
            self._cool(labels, share)
            self._rounds += 1
            self._length *= 1.3

    def _cool(self, labels: Array, share: float) -> None:
        walker = self._walker
        walker.load(labels)
        for moves, progress in self.pace.stage(self._length, share):
            walker.walk(moves, self._scale * (0.5 * 0.1**progress if progress < 0.93 else 0.003), 0.0)
            self.now = (*walker.now, 0)
            if self.board.is_gain(walker.best_cost, self.board.best.cost):
                self.board.post(walker.best())


def _cost_scale(tables: Tables) -> float:
    """What a typical move risks: one module's fee or, without fees, one product's change of one module."""
    settings = tables.settings[0]
    return float(
        settings["fee"]
        or tables.catalogue["fee"].mean()
        or settings["extra_step"] * tables.products["weight"].mean()
        or 1
    )
