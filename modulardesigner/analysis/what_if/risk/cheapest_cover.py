"""The least fixed costs that leave every need an option: a small integer programme, solved exactly."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from statistics import median
from typing import TypeVar

from modulardesigner.model.control import ShouldStop, StoppedError
from modulardesigner.search.run.child import Child, Send

Item = TypeVar("Item", bound=Hashable)
# HiGHS's tolerances are absolute, and suit costs of a few hundred.
_TYPICAL_COST = 100


def cheapest_cover(
    needs: Collection[Sequence[Collection[Item]]], costs: Mapping[Item, float], should_stop: ShouldStop
) -> set[Item]:
    """The items to pay for. Each need is a list of options, and an option is open once all its items are paid."""
    unmet = [options for options in needs if all(options)]
    if not unmet:
        return set()
    items = list(costs)
    column = {item: index for index, item in enumerate(items)}
    numbered = [[sorted(column[item] for item in option) for option in options] for options in unmet]
    scale = _TYPICAL_COST / median(costs.values())
    with Child(_solve, numbered, [costs[item] * scale for item in items]) as child:
        for paid in child.messages(should_stop):
            return {items[index] for index in paid}
    raise StoppedError


def _solve(send: Send, needs: list[list[list[int]]], costs: list[float]) -> None:
    """It runs in a child process, since HiGHS cannot be stopped otherwise."""
    import highspy

    highs = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0}.items():
        highs.setOptionValue(option, value)
    paid = highs.addBinaries(len(costs), obj=costs)
    for options in needs:
        taken = highs.addVariables(len(options), lb=0, ub=1)
        highs.addConstr(highs.qsum(taken) >= 1)
        for item in sorted(set().union(*options)):
            highs.addConstr(highs.qsum(taken[at] for at, each in enumerate(options) if item in each) <= paid[item])
    highs.run()
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise RuntimeError(f"the second sources could not be chosen ({highs.getModelStatus().name})")
    send([item for item, value in enumerate(highs.vals(paid)) if value > 0.5])
