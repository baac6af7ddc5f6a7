"""One thread's annealing: a fresh start, reheated while it improves, and then another."""

from random import Random

from modulardesigner.model.control import ShouldStop, never_stop
from modulardesigner.search.anneal.pace import Pace, between
from modulardesigner.search.anneal.slot_start import SlotStart
from modulardesigner.search.anneal.walker import Walker
from modulardesigner.search.fitter import Fitter
from modulardesigner.search.kernels import chance
from modulardesigner.search.problem.arrays import Array, Tables
from modulardesigner.search.run.incumbent import Board, Found

# Temperatures and the pull are in fees. Each round draws its own heat, since families differ in what suits them.
_HEATS, _COOLED, _FROZEN = (0.25, 1.2), 0.06, 0.004
_PULL, _PULL_HEAT = 0.3, 0.2
_SLOT_SAMPLE = 1024
# Rounds without a gain before a design is given up.
_PATIENCE = 2
# Shares of the budget. Rounds grow fast in the opening, and stop growing at the longest. After the last fresh start,
# only the best design is worked on.
_OPENING, _LONGEST_ROUND, _LAST_FRESH_START = 0.1, 0.07, 0.75


class Chain:
    def __init__(
        self, tables: Tables, options: Array, board: Board, pace: Pace, seeds: tuple[int, int], continues: bool
    ) -> None:
        """`seeds` are the search's and the chain's own. A chain that `continues` begins with the board's design."""
        self.board, self.pace = board, pace
        rng = chance.new_state(*seeds)
        self._chance = Random(int(rng[0]))
        self._walker = Walker(tables, rng, finder=seeds[1])
        self._slot_start = SlotStart(tables, rng, options)
        self._fitter = Fitter(tables, pace.should_stop, int(rng[0]))
        self._fee, self._swing = _cost_scales(tables)
        self._slot_moves, self._moves = 40 * len(tables.components), 2 * len(tables.entries) + 3000
        self._growth = 1.0
        # Writing out a large design takes as long as thousands of moves.
        self._next_post, self._moves_between_posts = 0, len(tables.entries) // 20
        self._first = board.best
        self._held: Found | None = board.best if continues else None
        self._failures = 0
        # The cost, module count and newly missed limits of the design on trial.
        self.now = (board.best.cost, board.best.module_count, 0)

    def run(self, pause: ShouldStop = never_stop) -> None:
        while not (self.pace.is_over() or pause()):
            before = self.pace.spent
            found = self._reheat(self._held) if self._held else self._start_afresh()
            self.board.post(found)
            gained = self._held is None or self.board.is_gain(found.cost, self._held.cost)
            self._held, self._failures = found, 0 if gained else self._failures + 1
            if self.pace.spent - before < _LONGEST_ROUND:
                self._growth *= 1.5 if gained and self.pace.spent < _OPENING else 1.1
            if self.pace.spent > _LAST_FRESH_START:
                self._held = self.board.best
            elif self._failures >= _PATIENCE:
                best = self._known_best
                returns = self._chance.random() < 0.5 and self.board.is_gain(best.cost, found.cost)
                self._held, self._failures = best if returns else None, 0

    @property
    def _known_best(self) -> Found:
        """A chain keeps to itself at first, so that a small family gives the same of its equal designs at each run."""
        return self._first if self.pace.spent < _OPENING else self.board.best

    def _start_afresh(self) -> Found:
        batches = self.pace.stage(self._slot_moves * self._growth, 0.3)
        for now in self._slot_start.anneal(batches, self._fee, int(_SLOT_SAMPLE * self._growth**0.5)):
            self.now = now
        self._walker.load(self._slot_start.design(self._fitter, self._known_best.labels))
        self._gather()
        return self._cool()

    def _reheat(self, held: Found) -> Found:
        self._walker.load(held.labels)
        if self._chance.random() < 0.3:
            self._gather()
        return self._cool()

    def _gather(self) -> None:
        for moves, _ in self.pace.stage(0.4 * self._moves * self._growth, 0.35):
            self._walk(moves, self._fee * _PULL_HEAT, self._fee * _PULL)

    def _cool(self) -> Found:
        scale = max(self._fee, self._swing) if self._chance.random() < 0.25 else self._fee
        temperatures = (scale * between(_HEATS, self._chance.random()), self._fee * _COOLED)
        for moves, progress in self.pace.stage(self._moves * self._growth, 1.0):
            self._walk(moves, between(temperatures, progress / 0.85) if progress < 0.85 else self._fee * _FROZEN, 0.0)
        return self._walker.best()

    def _walk(self, moves: int, temperature: float, pull: float) -> None:
        self._walker.walk(moves, temperature, pull)
        self.now = (*self._walker.now, 0)
        if self.pace.moves >= self._next_post and self.board.is_gain(self._walker.best_cost, self.board.best.cost):
            self.board.post(self._walker.best())
            self._next_post = self.pace.moves + self._moves_between_posts


def _cost_scales(tables: Tables) -> tuple[float, float]:
    """The price of one module, and what one product gains or loses by changing one. Without fees, the latter serves."""
    settings = tables.settings[0]
    swing = float(settings["extra_step"] * tables.products["weight"].mean())
    return float(settings["fee"] or 0.1 * swing or tables.catalogue["fee"].mean() or 1), swing
