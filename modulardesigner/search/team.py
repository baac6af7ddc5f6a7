"""The methods `anneal`, `exact` and `auto`: workers in threads around one board, watched by the calling thread."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from functools import partial

from modulardesigner.model.module import Design
from modulardesigner.model.result import Progress, Result
from modulardesigner.search.anneal.chain import Chain
from modulardesigner.search.anneal.pace import Pace
from modulardesigner.search.anneal.slot_start import find_options
from modulardesigner.search.anneal.walker import Walker
from modulardesigner.search.bounds.floors import Floors
from modulardesigner.search.bounds.prover import Prover
from modulardesigner.search.claims import Claims, cost_tolerance
from modulardesigner.search.groundwork import Groundwork
from modulardesigner.search.kernels import chance
from modulardesigner.search.options import SearchOptions
from modulardesigner.search.problem.arrays import without_limits
from modulardesigner.search.problem.instance import Instance
from modulardesigner.search.reach import find_reach
from modulardesigner.search.run.incumbent import Board
from modulardesigner.search.run.monitor import Monitor

_REPORT_SECONDS = 0.01
_MOST_THREADS = 8
# The same on every machine, so that a run with `iterations` repeats anywhere.
_REPEATABLE_CHAINS = 2
_SECONDS_BEFORE_PROOF = 0.1


class Team:
    def __init__(
        self, instance: Instance, floors: Floors, options: SearchOptions, start: Result | None, monitor: Monitor
    ) -> None:
        self._instance, self._options, self._monitor = instance, options, monitor
        self._halted = threading.Event()
        self._chains: list[Chain] = []
        self._ground = ground = Groundwork(instance, floors, start, options.planned_seconds, monitor.was_stopped)
        # While a product is undecided, a design as good might meet its limits and miss another's.
        self._is_settled = all(ground.missing.values())
        sure = ground.tables if self._is_settled else without_limits(instance.tables, slice(None))
        self._prover = Prover(instance, floors, ground.tables, sure)
        self._board = self._first_board()

    def run(self) -> tuple[Design, Claims]:
        instance, missing = self._instance, self._ground.missing
        self._report()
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
            self._board.post(chain.board.best)
        self._report()
        design = instance.design(instance.partitions(self._board.best.labels))
        return design, Claims(instance.base_cost + self._board.bound, len(missing), self._is_settled, reach)

    def _first_board(self) -> Board:
        """Of first designs that cost the same, the given one stays, and else the simplest."""
        instance, ground = self._instance, self._ground
        walker = Walker(ground.tables, chance.new_state(0), finder=-1)
        designs = [walker.priced(ground.extreme_design(whole=False)), walker.priced(ground.labels)]
        if len(set(instance.masks)) * instance.family.settings.management_cost <= min(each.cost for each in designs):
            designs.insert(1, walker.priced(ground.extreme_design(whole=True)))
        board = Board(designs[-1 if ground.is_given else 0], self._prover.counting.bound, cost_tolerance(instance))
        for design in designs:
            board.post(design)
        return board

    def _jobs(self) -> list[Callable[[], None]]:
        options = self._options
        count = _REPEATABLE_CHAINS if options.iterations else min(max(_cores(), 2), _MOST_THREADS)
        count = 1 if options.method == "exact" else count
        variants = find_options(self._prover.counting.overlap)
        for number in range(count):
            # Chains that must repeat cannot share: who posts first depends on the scheduler.
            board = self._board.copy() if options.iterations and options.method == "anneal" else self._board
            pace = Pace(self._monitor, options.iterations, partial(self._is_done, board))
            continues = self._ground.is_given and number == 0
            self._chains.append(Chain(self._ground.tables, variants, board, pace, (options.seed, number), continues))
        jobs: list[Callable[[], None]] = [chain.run for chain in self._chains]
        if options.method != "anneal":
            jobs[-1] = partial(
                self._prove_between if options.method == "auto" else self._programme_after, self._chains[-1]
            )
        return jobs

    def _programme_after(self, chain: Chain) -> None:
        self._warm_up(chain)
        self._prover.run_programme(self._board, partial(self._is_done, self._board))

    def _warm_up(self, chain: Chain) -> None:
        """The integer programme gains much from a good design to start from."""
        until = self._monitor.seconds + _SECONDS_BEFORE_PROOF
        chain.run(pause=lambda: self._monitor.seconds > until)

    def _prove_between(self, chain: Chain) -> None:
        seconds, monitor = self._options.planned_seconds, self._monitor
        if self._prover.pays(seconds):
            self._warm_up(chain)
            deadline = min(monitor.limit, monitor.seconds + seconds)
            self._prover.run(
                self._board,
                deadline - monitor.seconds,
                lambda: self._is_done(self._board) or monitor.seconds > deadline,
            )
        chain.run()

    def _is_done(self, board: Board) -> bool:
        return self._halted.is_set() or board.is_proven

    def _report_and_check(self) -> bool:
        self._report()
        return self._monitor.was_stopped()

    def _report(self) -> None:
        best = min([self._board.best, *(chain.board.best for chain in self._chains)], key=lambda found: found.cost)
        is_annealing = self._chains and self._options.method != "exact"
        cost, count, newly_missed = self._chains[0].now if is_annealing else (best.cost, best.module_count, 0)
        base, missed = self._instance.base_cost, len(self._ground.missing)
        now = (base + cost, count, missed + newly_missed)
        so_far = (base + best.cost, best.module_count, missed)
        moves = max((chain.pace.moves for chain in self._chains), default=0)
        self._monitor.report(
            Progress(self._monitor.seconds, moves, *now, *so_far, base + min(self._board.bound, best.cost))
        )


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
