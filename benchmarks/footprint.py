"""Peak memory of one search, its child processes included, and the time of a first compilation.

python benchmarks/footprint.py FILE [--method exact] [--time-limit 60]
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress

import psutil


def peak_megabytes(command: list[str], environment: dict[str, str]) -> tuple[float, float]:
    """The peak, and the seconds that the command took."""
    started, peak = time.perf_counter(), 0
    with psutil.Popen(command, env=environment, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, sum(each.memory_info().rss for each in [process, *process.children(recursive=True)]))
            time.sleep(0.05)
    return peak / 1e6, time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    _, solve_arguments = parser.parse_known_args()
    prepare = [sys.executable, "-c", "from modulardesigner.search.run.compilation import prepare; prepare()"]
    solve = [sys.executable, "-m", "modulardesigner", "solve", *solve_arguments]
    with tempfile.TemporaryDirectory() as cache:
        for name, command in (("compile", prepare), ("load", prepare), ("solve", solve)):
            megabytes, seconds = peak_megabytes(command, os.environ | {"MODULARDESIGNER_CACHE": cache})
            print(f"{name:8} {seconds:5.1f} s {megabytes:6.0f} MB")


if __name__ == "__main__":
    main()
