"""The bills in tests/data/boms, each in the layout of a real export, against their right readings in expected.json."""

import json
from itertools import permutations
from pathlib import Path

import pytest

from tests.wine import needs_calamine

FOLDER = Path(__file__).parents[2] / "data" / "boms"
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


def columns(products, costs):
    """The components by their counts and costs, since most cases leave their names open."""
    names = {name for counts in products for name in counts}
    return sorted((tuple(counts.get(name, 0) for counts in products), costs.get(name, 0)) for name in names)


@pytest.mark.parametrize(
    "case", [pytest.param(case, marks=[needs_calamine] * case.endswith((".xls", ".ods"))) for case in CASES]
)
def test_each_is_read_rightly(case, convert):
    right, path = CASES[case], FOLDER / case
    first, *others = sorted(path.iterdir()) if path.is_dir() else [path]
    found = convert(first, *(word for other in others for word in ("--with", other)), *right.get("options", []))
    if right.get("may_refuse"):
        assert isinstance(found, str) or not found.products
        return
    assert set(right.get("names", [])) <= {*found.components, *found.products}
    costs = {name: cost for name, (cost, _) in found.components.items() if "costs" in right}

    def reading(products):
        today = [
            sorted([times, sorted(found.modules[name].values())] for name, times in each.today.items())
            for each in products
        ]
        return columns([each.contents for each in products], costs), today, [each.quantity for each in products]

    assert (
        columns(right["products"].values(), right.get("costs", {})),
        [sorted(right.get("today", {}).get(name, [])) for name in right["products"]],
        [right.get("quantities", {}).get(name, 1) for name in right["products"]],
    ) in map(reading, permutations(found.family.products))
