import random
from dataclasses import replace
from statistics import fmean

import pytest

from modulardesigner.analysis.what_if import search_series
from modulardesigner.analysis.what_if.demand import demand_stability
from modulardesigner.analysis.what_if.needless_changes import without_needless_changes
from modulardesigner.model.evaluation import baseline, evaluate
from modulardesigner.model.family import Component, Family, ListedModule, Offer, Product, Source, Supplier
from modulardesigner.model.lines import lines_of, totals
from modulardesigner.model.module import Module, smallest_repeating
from modulardesigner.model.settings import Settings
from modulardesigner.search.options import SearchError
from tests.analysis.what_if.pumps import pump_family
from tests.kits import KIT, QUICK, kit_family, with_kit, without_kit


def with_second_product(family, **settings):
    """One more product, of parts of its own. With pairs at most, wx + yz and wy + xz cost the same."""
    return replace(
        family,
        settings=replace(family.settings, max_module_size=2, **settings),
        components=(*family.components, *(Component(name, 1) for name in "wxyz")),
        products=(*family.products, Product("Other", tuple("wxyz"), 1)),
    )


def fake_search(monkeypatch, other):
    """Always right about the kit, and always builds the second product from `other`."""

    def search(family, *_, **__):
        both = ["ab"] if family.products[2].quantity > 100 else ["a", "b"]
        return evaluate(family, [["a"], ["b"], both, other])

    monkeypatch.setattr(search_series, "solve", search)


def test_kit_stays_exactly_where_the_volume_is_above_100():
    study = demand_stability(with_kit(kit_family(110)), 0.3, 12, options=QUICK)
    volumes = [sample.quantities[2] for sample in study.samples]
    losses = [max(200 - 2 * volume, 0) for volume in volumes]
    assert all(77 <= volume <= 143 for volume in volumes)
    assert 0 < study.stays[KIT] == fmean(volume > 100 for volume in volumes) < 1
    assert study.stays[frozenset("a")] == 1
    assert study.average_extra_cost == pytest.approx(fmean(losses))
    assert study.worst_extra_cost == pytest.approx(max(losses))
    assert study.conclusion()[0].startswith("The design is sensitive to demand")
    assert {KIT in sample.modules for sample in study.samples} == {True, False}
    assert f"${max(losses):.2f} at most" in study.conclusion()[0]
    assert study.section().tables[0].rows[0][:2] == ("M3", study.stays[KIT])


@pytest.mark.parametrize(("given", "shown"), [("", "New 1"), ("Kit", "Kit")])
def test_kit_that_would_pay_at_higher_volume_is_shown_coming_in(given, shown):
    family = replace(kit_family(95), modules=[ListedModule(("a", "b"), given)])
    study = demand_stability(without_kit(family), 0.3, 10, options=QUICK)
    share = fmean(sample.quantities[2] > 100 for sample in study.samples)
    assert study.section().tables[0].rows[-1] == (shown, share, "Comes in for some demands", "a + b")


def test_design_far_from_the_threshold_is_stable():
    study = demand_stability(with_kit(kit_family(1000)), 0.5, 3, options=QUICK)
    assert set(study.stays.values()) == {1}
    assert study.conclusion()[0].startswith("The design is stable")


def test_seed_decides_the_samples():
    def draws(seed):
        study = demand_stability(with_kit(kit_family(110)), 0.2, 2, seed, QUICK)
        return [sample.quantities for sample in study.samples]

    assert draws(1) == draws(1) != draws(2)


@pytest.mark.parametrize("volume", [1000, 110], ids=["alone", "beside a change that pays"])
def test_swap_of_equal_cost_is_not_instability(monkeypatch, volume):
    fake_search(monkeypatch, ["wy", "xz"])
    current = evaluate(with_second_product(kit_family(volume)), [["a"], ["b"], ["ab"], ["wx", "yz"]])
    study = demand_stability(current, 0.3, 12)
    assert {module for module, share in study.stays.items() if share < 1} == ({KIT} if volume == 110 else set())
    assert not study.found_better


@pytest.mark.parametrize("volume", [1000, 110])
def test_gain_from_a_longer_search_is_not_instability(monkeypatch, volume):
    fake_search(monkeypatch, ["wx", "yz"])
    current = evaluate(with_second_product(kit_family(volume)), [["a"], ["b"], ["ab"], ["wx", "y", "z"]])
    study = demand_stability(replace(current, lower_bound=1234), 0.3, 12)
    assert current.total_cost - study.baseline.total_cost == pytest.approx(200.2)
    assert (study.baseline.family, study.baseline.lower_bound) == (current.family, 1234)
    assert study.worst_extra_cost == pytest.approx(max(max(200 - 2 * each.quantities[2], 0) for each in study.samples))
    assert "by $200.20, which is no effect of demand" in study.conclusion()[1]
    assert "design" not in study.conclusion()[0]
    assert not study.with_baseline_adopted().found_better


def test_gain_is_told_from_demand_even_when_they_arrive_together(monkeypatch):
    family = with_second_product(kit_family(190))
    family = replace(family, modules=[ListedModule((name,), management_cost=101) for name in "yz"])

    def search(family, *_, **__):
        return evaluate(family, [["a"], ["b"], ["a", "b"], ["wx", "yz"]])

    monkeypatch.setattr(search_series, "solve", search)
    study = demand_stability(evaluate(family, [["a"], ["b"], ["ab"], ["wx", "y", "z"]]), 0.9, 10)
    assert study.stays[frozenset("yz")] == 1
    assert KIT in study.stays


def test_search_that_is_still_improving_gives_no_verdict(monkeypatch):
    designs = iter([without_kit, without_kit, without_kit, with_kit])
    monkeypatch.setattr(search_series, "solve", lambda family, *_, **__: next(designs)(family))
    study = demand_stability(without_kit(kit_family(1000)), samples=4)
    assert study.conclusion()[0].startswith("It is too early to tell")


def test_required_module_stays_though_unused():
    family = with_second_product(kit_family(110))
    family = replace(family, modules=[ListedModule(("a", "w"), status="required")])
    study = demand_stability(evaluate(family, [["a"], ["b"], ["ab"], ["wx", "yz"]]), 0.3, 4, options=QUICK)
    assert study.stays[frozenset("aw")] == 1


def test_stop_keeps_the_finished_samples(monkeypatch):
    calls = []
    monkeypatch.setattr(search_series, "solve", lambda family, *_, **__: calls.append(1) or with_kit(family))
    study = demand_stability(with_kit(kit_family(110)), samples=9, should_stop=lambda: len(calls) == 3)
    assert "stopped after 2 of 9" in " ".join(study.conclusion())
    assert "A longer search" in study.conclusion()[-1]


@pytest.mark.parametrize("arguments", [{"spread": 20}, {"spread": -0.1}, {"samples": 0}])
def test_senseless_arguments_are_refused(arguments):
    with pytest.raises(SearchError):
        demand_stability(with_kit(kit_family(110)), **arguments)


def test_source_stays_exactly_where_its_volume_pays_its_fixed_cost():
    """Each of the better seals, 2 to a pump, saves 0.5 in failures. They pay for their 100 above 100 pumps."""
    motor, seal, cable = pump_family().components
    family = replace(
        pump_family(failure_cost=1e5),
        components=(motor, replace(seal, offers=[Offer("Birch", 2, 5, "A", 100)]), cable),
        products=[Product("Garden", ("Motor", "Seal"), 95, counts={"Seal": 2})],
    )
    study = demand_stability(baseline(family), 0.3, 8, options=QUICK)
    volumes = [sample.quantities[0] for sample in study.samples]
    assert [sample.current_cost for sample in study.samples] == pytest.approx([56 * each + 120 for each in volumes])
    assert [sample.extra_cost for sample in study.samples] == pytest.approx([max(each - 100, 0) for each in volumes])
    assert 0 < study.stays[frozenset(["Seal"])] == fmean(each < 100 for each in volumes) < 1


def random_family(chance):
    """With counts, a component on two lines, offers, and every kind of cost."""
    costs = {key: chance.choice([0, 1]) for key in ("fitting_cost", "joining_cost", "new_module_cost")}
    settings = Settings(chance.choice([0, 0.1, -0.1]), 1, chance.choice([0, 5]), chance.choice([0, 2, 9]), **costs)
    components = [
        Component(
            name, chance.randint(0, 9), 2, offers=[Offer("S", chance.randint(0, 9), 1, "", chance.choice([0, 9]))]
        )
        for name in "abcdef"
    ]
    products = [
        Product(f"P{row}", chance.sample("abcdef", 4), chance.randint(0, 9), None, chance.choice([None, 6, 7]))
        for row in range(4)
    ]
    products.append(Product("Lines", tuple("abc"), 3, counts={"a": 5, "b": 2}, today={"Old": 2}))
    return Family(
        settings=replace(settings, failure_cost=chance.choice([0, 1e6])),
        components=components,
        products=products,
        modules=[ListedModule(("a", "b"), "Old")],
        suppliers=[Supplier("S", chance.choice([0, 20]))],
    )


def random_result(chance, family):
    design = []
    for product in family.products:
        slots = {}
        for line in lines_of(product, {"Old": Module.of("ab")}):
            slots.setdefault(chance.randrange(3), []).append(line)
        groups = map(totals, slots.values())
        design.append(
            [smallest_repeating(each, {name: Source("S") for name in each if chance.random() < 0.2}) for each in groups]
        )
    return evaluate(family, design)


@pytest.mark.parametrize("seed", range(60))
def test_taking_changes_back_never_makes_a_design_worse(seed):
    chance = random.Random(seed)
    family = random_family(chance)
    before, after = random_result(chance, family), random_result(chance, family)
    between = evaluate(family, without_needless_changes(family, before.uses, after.uses))
    assert set(between.missed) <= set(after.missed)
    assert between.total_cost <= after.total_cost
    for mixed, old, new in zip(between.uses, before.uses, after.uses, strict=True):
        assert set(mixed) <= {*old, *new}
    for row, old in enumerate(before.uses):
        if len(set(old) - set(between.uses[row])) == 1:
            undone = evaluate(family, [*between.uses[:row], old, *between.uses[row + 1 :]])
            assert undone.total_cost > between.total_cost or len(undone.missed) > len(between.missed)
