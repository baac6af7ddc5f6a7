"""Runs a folder of families through the search, the paper's annealer and HiGHS on the textbook model.

python benchmarks/search.py FOLDER [--plan 1x3,10x3,60x1] [--highs 60] [--only NAME,NAME]

Every design is verified. Ratios are excess over that in the folder's best-known.json or, for a family that is not in
it, over the best of this run. The output is a Markdown table.
"""

import argparse
import json
import sys
from dataclasses import dataclass, field
from pathlib import Path
from statistics import mean

from textbook import can_be_built, textbook_design
from verify import verify

from modulardesigner import Family, Result, SearchOptions, load_family, solve
from modulardesigner.model.pricing import cost_floor
from modulardesigner.search.run.compilation import prepare


@dataclass
class Trial:
    """One family's results. `runs` are keyed by time limit."""

    name: str
    family: Family
    known: float | None
    paper: Result
    highs: Result | str
    runs: dict[float, list[Result]] = field(default_factory=dict)

    def excess(self, total: float) -> float:
        return total - cost_floor(self.family)

    def ratio(self, *results: Result) -> float:
        best = self.known or min(self.excess(run.total_cost) for runs in self.runs.values() for run in runs)
        return mean(self.excess(result.total_cost) for result in results) / best if best > 0 else 1.0

    def cell(self, *results: Result) -> str:
        missed = max(len(result.missed) for result in results)
        return f"{self.ratio(*results):.3f}" + (f", {missed:,} missed" if missed else "")

    def row(self) -> list[str]:
        longest = self.runs[max(self.runs)][0]
        gap = (longest.total_cost - longest.lower_bound) / (self.excess(longest.total_cost) or 1)
        first = max(run.history[0].seconds for runs in self.runs.values() for run in runs)
        return [
            self.name,
            *(self.cell(*runs) for runs in self.runs.values()),
            f"proven in {longest.seconds:.1f} s" if longest.status == "optimal" else f"{gap:.1%}",
            f"{first:.2f} s",
            self.cell(self.paper),
            self.highs if isinstance(self.highs, str) else self.cell(self.highs),
        ]


def run_trial(path: Path, known: float | None, plan: dict[float, int], highs_seconds: float) -> Trial:
    family = load_family(path)
    highs: Result | str = "cannot be built" if highs_seconds else "not run"
    if highs_seconds and can_be_built(family):
        highs = textbook_design(family, highs_seconds) or "no design"
    trial = Trial(path.stem, family, known, solve(family, SearchOptions("paper")), highs)
    for seconds, seeds in plan.items():
        trial.runs[seconds] = [solve(family, SearchOptions(time_limit=seconds, seed=seed)) for seed in range(seeds)]
    results = [trial.paper, *(run for runs in trial.runs.values() for run in runs)]
    results += [] if isinstance(highs, str) else [highs]
    for result in results:
        verify(result)
        if any(
            len(other.missed) <= len(result.missed) and other.total_cost < (result.lower_bound or 0) - 1e-6
            for other in results
        ):
            raise ValueError(f"{path.stem}: a bound is above a design")
    return trial


def print_row(cells: list[str]) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--plan", default="1x3,10x3,60x1", help="time limits in seconds, each with its number of seeds")
    parser.add_argument("--highs", type=float, default=60, help="seconds for HiGHS; 0 leaves it out")
    parser.add_argument("--only", help="names of the families to run")
    arguments = parser.parse_args()
    plan = {float(seconds): int(seeds) for seconds, seeds in (step.split("x") for step in arguments.plan.split(","))}
    record = arguments.folder / "best-known.json"
    known = json.loads(record.read_text(encoding="utf-8")) if record.exists() else {}
    paths = sorted(arguments.folder.glob("*.family"), key=lambda path: path.stat().st_size)
    paths = [path for path in paths if not arguments.only or path.stem in arguments.only.split(",")]
    if not paths:
        sys.exit(f"No such .family file in {arguments.folder}")

    prepare()
    headings = ["family", *(f"{seconds:g} s" for seconds in plan), "gap to bound", "first design", "paper", "HiGHS"]
    print_row(headings)
    print_row(["---"] * len(headings))
    trials = []
    for path in paths:
        trials.append(run_trial(path, known.get(path.stem, {}).get("excess"), plan, arguments.highs))
        print_row(trials[-1].row())
    for name, summary in (("mean", mean), ("worst", max)):
        ratios = [summary(trial.ratio(*trial.runs[seconds]) for trial in trials) for seconds in plan]
        print_row([f"**{name}**", *(f"**{ratio:.3f}**" for ratio in ratios), *[""] * 4])


if __name__ == "__main__":
    main()
