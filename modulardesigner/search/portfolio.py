"""The methods `anneal`, `exact` and `auto`: workers in threads around one incumbent, watched by the calling thread."""

import math
import os
import threading
from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from functools import partial

from modulardesigner.model.control import never_stop
from modulardesigner.model.module import Design
from modulardesigner.model.result import Progress, Result
from modulardesigner.search import tuning
from modulardesigner.search.anneal.budget import Budget
from modulardesigner.search.anneal.chain import Chain
from modulardesigner.search.anneal.pool_annealer import PoolAnnealer
from modulardesigner.search.anneal.structure import Structure
from modulardesigner.search.bounds.claims import Claims, cost_tolerance
from modulardesigner.search.bounds.floors import Floors
from modulardesigner.search.bounds.prover import Prover
from modulardesigner.search.limits.first_design import FirstDesign
from modulardesigner.search.limits.reach import find_reach
from modulardesigner.search.options import SearchOptions
from modulardesigner.search.problem.instance import Instance
from modulardesigner.search.run.incumbent import Incumbent
from modulardesigner.search.run.monitor import Monitor

_REPORT_SECONDS = 0.01


class Portfolio:
    def __init__(
        self, instance: Instance, floors: Floors, options: SearchOptions, start: Result | None, monitor: Monitor
    ) -> None:
        self._instance, self._options, self._monitor = instance, options, monitor
        self._halted = threading.Event()
        self._chains: list[Chain] = []
        self._first = first = FirstDesign(instance, floors, start, options.planned_seconds, monitor.was_stopped)
        self._post_first_designs()
        # While a product is undecided, a design as good might meet its limits and miss another's.
        self._is_settled = all(first.missing.values())
        self._prover = Prover(instance, floors, first.data, self._is_settled, self._incumbent)

    def run(self) -> tuple[Design, Claims]:
        instance, missing = self._instance, self._first.missing
        jobs = self._jobs()
        with ThreadPoolExecutor(len(jobs), "search") as threads:
            running = [threads.submit(job) for job in jobs]
            try:
                reach = find_reach(instance, missing, self._options.planned_seconds, self._report_and_check)
                while (state := wait(running, _REPORT_SECONDS, FIRST_EXCEPTION)).not_done:
                    if self._monitor.is_over() or any(job.exception() for job in state.done):
                        break
                    self._report()
            finally:
                self._halted.set()
        for job in running:
            job.result()
        for chain in self._chains:
            self._incumbent.post(chain.incumbent.best)
        self._report()
        design = instance.design(instance.groups(self._incumbent.best.solution))
        return design, Claims(instance.base_cost + self._incumbent.bound, len(missing), self._is_settled, reach)

    def _post_first_designs(self) -> None:
        instance, annealer = self._instance, PoolAnnealer(self._first.data, finder=-1)
        first, *others = self._first.candidates()
        self._incumbent = Incumbent(annealer.priced(first), -math.inf, cost_tolerance(instance))
        # Pricing the others takes a second on the largest families.
        self._report()
        designs = list(map(annealer.priced, others))
        cheapest = min(each.cost for each in [self._incumbent.best, *designs])
        if len(set(instance.masks)) * instance.data.settings[0].loose_fee <= cheapest:
            designs.insert(len(designs) if self._first.is_given else 0, annealer.priced(self._first.whole_products()))
        for design in designs:
            self._incumbent.post(design)
        self._report()

    def _jobs(self) -> list[Callable[[], None]]:
        options, data, structure = self._options, self._first.data, Structure(self._first.data)

        def add_chain(incumbent: Incumbent, clock: Monitor, iterations: int | None) -> None:
            budget, number = Budget(clock, iterations, partial(self._is_done, incumbent)), len(self._chains)
            continues = self._first.is_given and number == 0
            self._chains.append(Chain(data, structure, incumbent, budget, (options.seed, number), continues))

        if options.method == "exact":
            add_chain(self._incumbent, Monitor(tuning.SECONDS_BEFORE_PROOF, never_stop, None), None)
            return [self._anneal_then_prove]
        count = tuning.REPEATABLE_CHAINS if options.iterations else min(max(_cores(), 2), tuning.MOST_THREADS)
        for _ in range(count):
            # Chains that must repeat cannot share: who posts first depends on the scheduler.
            repeats = options.iterations and options.method == "anneal"
            add_chain(self._incumbent.copy() if repeats else self._incumbent, self._monitor, options.iterations)
        *others, last = (chain.run for chain in self._chains)
        return [*others, self._prove_and_anneal if options.method == "auto" else last]

    def _anneal_then_prove(self) -> None:
        self._chains[-1].run()
        self._prover.run_exact(partial(self._is_done, self._incumbent))

    def _prove_and_anneal(self) -> None:
        chain, seconds = self._chains[-1], self._options.planned_seconds
        until = min(tuning.SHARE_BEFORE_RELAXATION * seconds, tuning.MOST_SECONDS_BEFORE_RELAXATION)
        self._prover.run(self._monitor, seconds, partial(chain.run, until), partial(self._is_done, self._incumbent))
        chain.run()

    def _is_done(self, incumbent: Incumbent) -> bool:
        return self._halted.is_set() or incumbent.is_proven

    def _report_and_check(self) -> bool:
        self._report()
        return self._monitor.was_stopped()

    def _report(self) -> None:
        best = min(
            [self._incumbent.best, *(chain.incumbent.best for chain in self._chains)], key=lambda each: each.cost
        )
        is_annealing = self._chains and self._options.method != "exact"
        cost, count, newly_missed = self._chains[0].now if is_annealing else (best.cost, best.module_count, 0)
        base, missed = self._instance.base_cost, len(self._first.missing)
        now = (base + cost, count, missed + newly_missed)
        so_far = (base + best.cost, best.module_count, missed)
        moves = max((chain.budget.moves for chain in self._chains), default=0)
        bound = base + min(self._incumbent.bound, best.cost) if self._incumbent.bound > -math.inf else None
        self._monitor.report(Progress(self._monitor.seconds, moves, *now, *so_far, bound))


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
