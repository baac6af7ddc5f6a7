"""The least fixed costs that leave every need an option: a facility location problem, solved by HiGHS."""

import time
from collections.abc import Collection, Hashable, Mapping, Sequence
from statistics import median
from typing import TypeVar

from modulardesigner.model.control import ShouldStop, StoppedError
from modulardesigner.search.run.child import Child, Send

Item = TypeVar("Item", bound=Hashable)
# A proof takes seconds, unless hundreds of suppliers overlap at random.
MOST_SECONDS = 120
# HiGHS's tolerances are absolute, and suit costs of a few hundred.
_TYPICAL_COST = 100
# The default gaps would pass a dearer choice. Strong branching, restarts and sub-searches double the time here.
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.0,
    "mip_pscost_minreliable": 0,
    "mip_allow_restart": False,
    **{f"mip_heuristic_run_{name}": False for name in ("rins", "rens", "root_reduced_cost")},
}


def cheapest_cover(
    needs: Collection[Sequence[Collection[Item]]], costs: Mapping[Item, float], should_stop: ShouldStop
) -> tuple[set[Item], bool]:
    """The items to pay for, and whether no others cost less.

    Each need is a list of options, and an option is open once all its items are paid.
    """
    unmet = [options for options in needs if all(options)]
    if not unmet:
        return set(), True
    items = list(costs)
    column = {item: index for index, item in enumerate(items)}
    numbered = [[sorted(column[item] for item in option) for option in options] for options in unmet]
    scale, deadline = _TYPICAL_COST / median(costs.values()), time.monotonic() + MOST_SECONDS
    best = set(items), False
    with Child(_solve, numbered, [costs[item] * scale for item in items]) as child:
        for paid, proven in child.messages(lambda: should_stop() or time.monotonic() > deadline):
            best = {items[index] for index in paid}, proven
    if should_stop():
        raise StoppedError
    return best


def _solve(send: Send, needs: list[list[list[int]]], costs: list[float]) -> None:
    """Sends each better choice. It runs in a child process, since HiGHS cannot be stopped otherwise."""
    import highspy

    highs = highspy.Highs()
    for option, value in _OPTIONS.items():
        highs.setOptionValue(option, value)
    paid = highs.addBinaries(len(costs), obj=costs)
    for options in needs:
        taken = highs.addVariables(len(options), lb=0, ub=1)
        highs.addConstr(highs.qsum(taken) >= 1)
        for item in sorted(set().union(*options)):
            highs.addConstr(highs.qsum(taken[at] for at, each in enumerate(options) if item in each) <= paid[item])

    def send_choice(values: Sequence[float], proven: bool) -> None:
        send(([item for item in range(len(costs)) if values[item] > 0.5], proven))

    highs.cbMipImprovingSolution += lambda event: send_choice(event.data_out.mip_solution, False)
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        send_choice(highs.getSolution().col_value, True)
