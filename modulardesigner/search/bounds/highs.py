"""Solves an integer programme with HiGHS. It runs in a child process, as only that can be stopped at once."""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from modulardesigner.search import tuning
from modulardesigner.search.bounds.programme import Programme, ProgrammeBuilder
from modulardesigner.search.problem.arrays import NONE, Flags, Floats
from modulardesigner.search.run.child import Send

# The default gap would hide a whole module. Presolve's probing and enumeration, bits 15 and 16, take far longer than
# they save.
_OPTIONS = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": 1e-9, "presolve_rule_off": 3 << 15}
# For when the annealer supplies the designs. Trying branches out before choosing one costs more than it saves.
PROOF_ONLY = {"mip_heuristic_effort": 0.0, "mip_pscost_minreliable": 0} | {
    f"mip_heuristic_run_{name}": False for name in ("rins", "rens", "root_reduced_cost", "feasibility_jump")
}


class Bound(NamedTuple):
    value: float
    # The last choice is the cheapest. The value may lie a hair below its cost, by HiGHS's tolerances.
    is_optimum: bool = False


def solve_in_parts(send: Send, programme: Programme, start: Flags, options: dict[str, Any]) -> None:
    """Sends each better Bound, and each better choice of uses. The uses come first, and `start` is a valid choice."""
    chosen, settled = start.copy(), 0.0
    *small, largest = _batches(programme)

    def solve(columns: Flags, on_bound: Callable[[float], None]) -> float:
        uses = np.flatnonzero(columns[: len(chosen)])

        def on_values(values: Floats) -> None:
            found = values[: len(uses)] > 0.5
            if (found != chosen[uses]).any():
                chosen[uses] = found
                send(chosen)

        return _solve(programme.part(columns), chosen[uses], options, on_values, on_bound)

    for columns in small:
        settled += solve(columns, lambda bound: None)
    least = settled + solve(largest, lambda bound: send(Bound(settled + bound)))
    send(Bound(least, is_optimum=least > -math.inf))


def _batches(programme: Programme) -> Iterator[Flags]:
    """The columns of independent parts, the smallest first. Tiny ones are taken together."""
    _, parts, sizes = np.unique(programme.independent_parts(), return_inverse=True, return_counts=True)
    order, batches = np.argsort(sizes), np.zeros(len(sizes), np.int64)
    batches[order] = sizes[order].cumsum() // tuning.COLUMNS_PER_BATCH
    return (batches[parts] == batch for batch in np.unique(batches))


def _solve(
    programme: Programme,
    start: Flags,
    options: dict[str, Any],
    on_values: Callable[[Floats], None],
    on_bound: Callable[[float], None],
) -> float:
    """The least cost, or minus infinity if HiGHS fails."""
    import highspy

    highs = highspy.Highs()
    for option, value in (_OPTIONS | options).items():
        highs.setOptionValue(option, value)
    # HiGHS's tolerances are absolute, and suit costs of a few hundred.
    unit = programme.typical_cost() / 100
    _pass_programme(highs, programme.in_units_of(unit))
    highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start.astype(float))
    bound = -math.inf

    def note_bound(event: Any) -> None:
        nonlocal bound
        if bound < event.data_out.mip_dual_bound < math.inf:
            bound = event.data_out.mip_dual_bound
            on_bound(bound * unit)

    highs.cbMipInterrupt += note_bound
    highs.cbMipImprovingSolution += lambda event: on_values(np.array(event.data_out.mip_solution))
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return -math.inf
    on_values(np.array(highs.getSolution().col_value))
    return float(highs.getInfo().objective_function_value * unit)


def _pass_programme(highs: Any, programme: Programme) -> None:
    builder, capped = ProgrammeBuilder(programme), np.flatnonzero(programme.columns["cap"] != NONE)
    links = builder.rows(-np.inf, np.zeros(len(capped)))
    builder.terms(links, capped)
    builder.terms(links, programme.columns["cap"][capped], -1)
    columns, rows, terms = builder.build()
    count, terms = len(columns), terms[np.argsort(terms["row"], kind="stable")]
    highs.addVars(count, np.zeros(count), columns["upper"])
    highs.changeColsCost(count, np.arange(count), columns["cost"])
    highs.changeColsIntegrality(count, np.arange(count), columns["is_integer"])
    starts = np.searchsorted(terms["row"], np.arange(len(rows)))
    highs.addRows(len(rows), rows["lower"], rows["upper"], len(terms), starts, terms["column"], terms["factor"])
