"""The methods `anneal`, `exact` and `auto`: workers in threads around one incumbent, watched by the calling thread."""

import math
import os
import threading
from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from functools import partial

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
        self._incumbent = self._first_incumbent()
        self._report()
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

    def _first_incumbent(self) -> Incumbent:
        instance, annealer = self._instance, PoolAnnealer(self._first.data, finder=-1)
        designs = list(map(annealer.priced, self._first.candidates()))
        if len(set(instance.masks)) * instance.data.settings[0].loose_fee <= min(each.cost for each in designs):
            designs.insert(len(designs) if self._first.is_given else 1, annealer.priced(self._first.whole_products()))
        incumbent = Incumbent(designs[0], -math.inf, cost_tolerance(instance))
        for design in designs:
            incumbent.post(design)
        return incumbent

    def _jobs(self) -> list[Callable[[], None]]:
        options, data = self._options, self._first.data
        count = tuning.REPEATABLE_CHAINS if options.iterations else min(max(_cores(), 2), tuning.MOST_THREADS)
        count = 1 if options.method == "exact" else count
        structure = Structure(data)
        for number in range(count):
            # Chains that must repeat cannot share: who posts first depends on the scheduler.
            incumbent = self._incumbent.copy() if options.iterations and options.method == "anneal" else self._incumbent
            budget = Budget(self._monitor, options.iterations, partial(self._is_done, incumbent))
            continues = self._first.is_given and number == 0
            self._chains.append(Chain(data, structure, incumbent, budget, (options.seed, number), continues))
        jobs: list[Callable[[], None]] = [chain.run for chain in self._chains]
        if options.method != "anneal":
            prove = self._prove_between if options.method == "auto" else self._programme_after
            jobs[-1] = partial(prove, self._chains[-1])
        return jobs

    def _programme_after(self, chain: Chain) -> None:
        self._warm_up(chain)
        self._prover.run_exact(partial(self._is_done, self._incumbent))

    def _warm_up(self, chain: Chain) -> None:
        until = self._monitor.seconds + tuning.SECONDS_BEFORE_PROOF
        chain.run(pause=lambda: self._monitor.seconds > until)

    def _prove_between(self, chain: Chain) -> None:
        self._warm_up(chain)
        self._prover.run(self._monitor, self._options.planned_seconds, partial(self._is_done, self._incumbent))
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
