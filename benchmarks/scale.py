"""How one search of each family unfolds, and what it needs outside the search. Each runs in a process of its own.

python benchmarks/scale.py FILE... [--time-limit 30]
"""

import argparse
import multiprocessing
import resource
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import groupby, pairwise
from pathlib import Path

from modulardesigner import SearchOptions, load_family, raw_assembly, solve
from modulardesigner.search.run.compilation import prepare


def measure(path: Path, seconds: float) -> str:
    prepare()
    started = time.perf_counter()
    family, reports = load_family(path), []
    result = solve(family, SearchOptions(time_limit=seconds), on_progress=reports.append)
    outside = time.perf_counter() - started - result.seconds
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    raw = raw_assembly(family).total_cost
    below_raw = next((f"{each.seconds:.1f} s" for each in reports if each.best_cost < raw), "never")
    changes = [next(run).seconds for _, run in groupby(reports, lambda each: (each.cost, each.best_cost))]
    still = max(later - earlier for earlier, later in pairwise([*changes, result.seconds]))
    return (
        f"{path.stem}: first design {reports[0].seconds:.1f} s, below raw assembly {below_raw} "
        f"({result.total_cost / raw - 1:+.1%} at the end), {len(result.missed)} missed, plot still for {still:.1f} s, "
        f"{outside:.2f} s outside the search, {megabytes:.0f} MB"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", metavar="FILE", type=Path, nargs="+")
    parser.add_argument("--time-limit", type=float, default=30)
    arguments = parser.parse_args()
    for path in arguments.files:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            print(process.submit(measure, path, arguments.time_limit).result(), flush=True)


if __name__ == "__main__":
    main()
