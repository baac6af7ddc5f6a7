"""One thread's annealing: a fresh start, reheated while it improves, and then another."""

import math
from random import Random

from modulardesigner.search import tuning
from modulardesigner.search.anneal.budget import Budget, between
from modulardesigner.search.anneal.pool_annealer import PoolAnnealer
from modulardesigner.search.anneal.recombination import recombined
from modulardesigner.search.anneal.repair import Repair
from modulardesigner.search.anneal.slot_start import SlotStart
from modulardesigner.search.anneal.structure import Structure
from modulardesigner.search.kernels import rng
from modulardesigner.search.problem.arrays import ProblemData
from modulardesigner.search.run.incumbent import Incumbent, PricedSolution


class Chain:
    def __init__(
        self,
        data: ProblemData,
        structure: Structure,
        incumbent: Incumbent,
        budget: Budget,
        seeds: tuple[int, int],
        continues: bool,
    ) -> None:
        """`seeds` are the search's and the chain's own. A chain that `continues` begins with the incumbent's design."""
        self._data, self.incumbent, self.budget = data, incumbent, budget
        state = rng.new_state(*seeds)
        self._random = Random(int(state[0]))
        self._annealer = PoolAnnealer(data, seeds[1], state)
        self._slot_start = SlotStart(data, state, structure)
        self._repair = Repair(data, budget.should_stop, int(state[0]))
        self._fee, self._swing = _cost_scales(data)
        self._slot_moves = tuning.SLOT_MOVES_PER_LINE * len(data.lines)
        self._moves = tuning.MOVES_PER_ENTRY * len(data.entries) + tuning.LEAST_MOVES
        self._growth, self._first_start_share = 1.0, 0.0
        # Writing out a large design takes as long as thousands of moves.
        self._next_post, self._moves_between_posts = 0, len(data.entries) // 20
        self._first = incumbent.best
        self._held: PricedSolution | None = incumbent.best if continues else None
        self._failures = 0
        # The cost, module count and newly missed limits of the design on trial.
        self.now = (incumbent.best.cost, incumbent.best.module_count, 0)

    def run(self, until_seconds: float = math.inf) -> None:
        """A round that has begun by then is finished."""
        budget, incumbent = self.budget, self.incumbent
        while not budget.is_over() and budget.seconds < until_seconds:
            before = budget.spent
            found = self._reheat(self._held) if self._held else self._start_afresh()
            found = self._recombined(found, self._held) if self._held else found
            incumbent.post(found)
            if self._known_best is not self._first:
                incumbent.post(self._recombined(found, incumbent.best))
            gained = self._held is None or incumbent.is_gain(found.cost, self._held.cost)
            self._held, self._failures = found, 0 if gained else self._failures + 1
            if budget.spent - before < tuning.LONGEST_ROUND:
                self._growth *= tuning.FAST_GROWTH if gained and budget.spent < tuning.OPENING else tuning.SLOW_GROWTH
            # A fresh start with less time than the first had would only fall behind.
            if budget.spent > min(tuning.LAST_FRESH_START, 1 - self._first_start_share / tuning.SLOT_SHARE):
                self._held = incumbent.best
            elif self._failures >= tuning.PATIENCE:
                best = self._known_best
                returns = self._random.random() < tuning.RETURN_CHANCE and incumbent.is_gain(best.cost, found.cost)
                self._held, self._failures = best if returns else None, 0

    @property
    def _known_best(self) -> PricedSolution:
        """A chain keeps to itself at first, so that a small family gives the same of its equal designs at each run."""
        return self._first if self.budget.spent < tuning.OPENING else self.incumbent.best

    def _recombined(self, one: PricedSolution, other: PricedSolution) -> PricedSolution:
        base, donor = sorted([one, other], key=lambda each: each.cost)
        if base is donor or self.budget.should_stop():
            return base
        child = recombined(self._data, base.solution, donor.solution)
        return base if child is None else min(base, self._annealer.priced(child), key=lambda each: each.cost)

    def _start_afresh(self) -> PricedSolution:
        batches = self.budget.stage(self._slot_moves * self._growth, tuning.SLOT_SHARE)
        shown, before = self.budget.seconds, self.budget.spent
        for now in self._slot_start.anneal(batches, self._fee, int(tuning.SLOT_SAMPLE * self._growth**0.5)):
            self.now = now
            # On a large family this stage takes seconds, and the watcher should see the best design fall meanwhile.
            if self.budget.seconds > shown + tuning.SECONDS_BETWEEN_SLOT_POSTS and now[0] < self.incumbent.best.cost:
                self.incumbent.post(self._priced_slots())
                shown = self.budget.seconds
        self._first_start_share = self._first_start_share or self.budget.spent - before
        self.incumbent.post(self._priced_slots())
        self._pull()
        return self._cool()

    def _priced_slots(self) -> PricedSolution:
        return self._annealer.priced(self._slot_start.solution(self._repair, self._known_best.solution))

    def _reheat(self, held: PricedSolution) -> PricedSolution:
        self._annealer.load(held.solution)
        if self._random.random() < tuning.PULL_CHANCE:
            self._pull()
        return self._cool()

    def _pull(self) -> None:
        for moves, _ in self.budget.stage(tuning.PULL_LENGTH * self._moves * self._growth, tuning.PULL_SHARE):
            self._anneal(moves, self._fee * tuning.PULL_HEAT, self._fee * tuning.PULL)

    def _cool(self) -> PricedSolution:
        scale = max(self._fee, self._swing) if self._random.random() < tuning.HOT_ROUND_CHANCE else self._fee
        heats = (scale * between(tuning.HEATS, self._random.random()), self._fee * tuning.COOLED)
        for moves, progress in self.budget.stage(self._moves * self._growth, 1.0):
            cooled = progress / tuning.COOLING_SHARE
            self._anneal(moves, between(heats, cooled) if cooled < 1 else self._fee * tuning.FROZEN, 0.0)
        return self._annealer.best()

    def _anneal(self, moves: int, temperature: float, pull: float) -> None:
        self._annealer.anneal(moves, temperature, pull)
        self.now = (*self._annealer.now, 0)
        is_better = self.incumbent.is_gain(self._annealer.best_cost, self.incumbent.best.cost)
        if is_better and self.budget.moves >= self._next_post:
            self.incumbent.post(self._annealer.best())
            self._next_post = self.budget.moves + self._moves_between_posts


def _cost_scales(data: ProblemData) -> tuple[float, float]:
    """The price of one module, and what one product gains or loses by changing one."""
    settings, products = data.settings[0], data.products
    swing = float(
        (settings.extra_step * products["extra_weight"] + settings.risk_step * products["risk_weight"]).mean()
    )
    fixed_costs = [*data.sources["loose_fee"], *data.listed["fee"], *data.charges]
    return float(settings.fee or tuning.FEE_WITHOUT_FEES * swing or sum(fixed_costs) / len(fixed_costs) or 1), swing
