"""Runs folders of families through the search, the paper's annealer and HiGHS on the textbook model.

python benchmarks/search.py FOLDER... [--plan 1x3,10x3,60x1] [--highs 60] [--no-paper] [--only NAME,NAME] [--out FILE]

Every design is verified, and every bound is held to every design. Ratios are excess over that in the folder's
best-known.json or, for a family that is not in it (marked *), over the best of this run. The gap is that of the longest
runs, as a share of excess. The output is a Markdown table for each folder, written row by row.
"""

import argparse
import json
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

from textbook import Outcome, can_be_built, run_textbook
from verify import verify

from modulardesigner import Family, Result, SearchOptions, load_family, solve
from modulardesigner.model.pricing import cost_floor
from modulardesigner.search.run.compilation import prepare

NOT_RUN = "not run"


@dataclass
class Trial:
    """One family's results. `known` is its entry in best-known.json, and `runs` are keyed by time limit."""

    name: str
    family: Family
    known: dict[str, float]
    runs: dict[float, list[Result]]
    paper: Result | str
    highs: Outcome | str

    @property
    def results(self) -> list[Result]:
        return [run for runs in self.runs.values() for run in runs]

    def check(self) -> None:
        results = self.results + ([] if isinstance(self.paper, str) else [self.paper])
        designs = results + ([] if isinstance(self.highs, str) else [self.highs])
        for result in results:
            verify(result)
            totals = [design.total_cost for design in designs if len(design.missed) <= len(result.missed)]
            totals += [self.known["total"]] if "total" in self.known else []
            if (result.lower_bound or 0) > min(totals) * (1 + 1e-12):
                raise ValueError(f"{self.name}: a bound is above a design")

    def excess(self, design: Result | Outcome) -> float:
        return design.total_cost - cost_floor(self.family)

    def ratio(self, *designs: Result | Outcome) -> float:
        best = self.known.get("excess") or min(map(self.excess, self.results or designs))
        return mean(map(self.excess, designs)) / best if best > 0 else 1.0

    def gap(self) -> float:
        return mean((run.total_cost - (run.lower_bound or 0)) / (self.excess(run) or 1) for run in self._longest())

    def row(self) -> list[str]:
        ours = [self._cell(*runs) for runs in self.runs.values()]
        if self.runs:
            is_proven = all(run.status == "optimal" for run in self._longest())
            proof = f"{max(run.seconds for run in self._longest()):.1f} s" if is_proven else ""
            ours += [f"{self.gap():.1%}", f"{max(run.history[0].seconds for run in self.results):.2f} s", proof]
        highs_proof = (
            "" if isinstance(self.highs, str) or not self.highs.proven_after else f"{self.highs.proven_after:.1f} s"
        )
        others = (each if isinstance(each, str) else self._cell(each) for each in (self.highs, self.paper))
        return [self.name + ("" if self.known else "*"), *ours, highs_proof, *others]

    def _longest(self) -> list[Result]:
        return self.runs[max(self.runs)]

    def _cell(self, *designs: Result | Outcome) -> str:
        missed = max(len(design.missed) for design in designs)
        return f"{self.ratio(*designs):.3f}" + (f", {missed:,} missed" if missed else "")


def run_trial(path: Path, known: dict[str, float], arguments: argparse.Namespace) -> Trial:
    family = load_family(path)
    highs: Outcome | str = "too large" if arguments.highs else NOT_RUN
    if arguments.highs and can_be_built(family):
        highs = run_textbook(family, arguments.highs) or "no design"
    runs = {
        seconds: [solve(family, SearchOptions(time_limit=seconds, seed=seed)) for seed in range(seeds)]
        for seconds, seeds in arguments.plan.items()
    }
    paper = NOT_RUN if arguments.no_paper else solve(family, SearchOptions("paper"))
    trial = Trial(path.stem, family, known, runs, paper, highs)
    trial.check()
    return trial


def table(folder: Path, paths: list[Path], arguments: argparse.Namespace) -> Iterator[list[str]]:
    record, plan = folder / "best-known.json", arguments.plan
    known = json.loads(record.read_text(encoding="utf-8")) if record.exists() else {}
    ours = [*(f"{seconds:g} s" for seconds in plan), "gap to bound", "first design", "proven in"] if plan else []
    headings = [folder.name, *ours, "HiGHS proves in", "HiGHS", "paper"]
    yield headings
    yield ["---"] * len(headings)
    trials = []
    for path in paths:
        trials.append(run_trial(path, known.get(path.stem, {}), arguments))
        yield trials[-1].row()
    if plan:
        means = [mean(trial.ratio(*trial.runs[seconds]) for trial in trials) for seconds in plan]
        worst = [max(trial.ratio(run) for trial in trials for run in trial.runs[seconds]) for seconds in plan]
        for name, ratios, summary in (("mean", means, mean), ("worst run", worst, max)):
            cells = [name, *(f"{ratio:.3f}" for ratio in ratios), f"{summary(map(Trial.gap, trials)):.1%}"]
            yield [f"**{cell}**" for cell in cells] + [""] * (len(headings) - len(cells))


def read_plan(text: str) -> dict[float, int]:
    steps = (step.split("x") for step in text.split(",") if text != "none")
    return {float(seconds): int(seeds) for seconds, seeds in steps}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", metavar="FOLDER", type=Path, nargs="+")
    parser.add_argument(
        "--plan",
        type=read_plan,
        default="1x3,10x3,60x1",
        help="time limits in seconds, each with its number of seeds, or none",
    )
    parser.add_argument("--highs", type=float, default=60, help="seconds for HiGHS; 0 leaves it out")
    parser.add_argument("--no-paper", action="store_true", help="leave out the paper's annealer")
    parser.add_argument("--only", help="names of the families to run")
    parser.add_argument("--out", type=Path, help="a file to add each row to, as well")
    arguments = parser.parse_args()
    chosen = {
        folder: [
            path for path in folder.glob("*.family") if not arguments.only or path.stem in arguments.only.split(",")
        ]
        for folder in arguments.folders
    }
    if not any(chosen.values()):
        sys.exit("No such .family file in those folders")

    def write(line: str) -> None:
        print(line, flush=True)
        if arguments.out:
            with arguments.out.open("a", encoding="utf-8") as file:
                print(line, file=file)

    prepare()
    for folder, paths in chosen.items():
        if paths:
            for cells in table(folder, sorted(paths, key=lambda path: path.stat().st_size), arguments):
                write(f"| {' | '.join(cells)} |")
            write("")


if __name__ == "__main__":
    main()
