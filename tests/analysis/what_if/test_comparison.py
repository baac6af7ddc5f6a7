from dataclasses import replace

from modulardesigner.analysis.what_if.changed_inputs import changed_inputs
from modulardesigner.analysis.what_if.comparison import compare_scenarios
from modulardesigner.model.edits import with_settings
from modulardesigner.model.evaluation import baseline, evaluate
from modulardesigner.model.family import Component, ListedModule, Offer, Product, Rule, Source, Supplier
from modulardesigner.model.module import Module, Use
from modulardesigner.model.result import Scenario
from tests.analysis.what_if.pumps import pump_family
from tests.kits import kit_family, with_kit, without_kit


def test_higher_volume_brings_the_kit_in():
    low = Scenario("Low", replace(without_kit(kit_family(50)), status="optimal"))
    comparison = compare_scenarios(low, Scenario("High", with_kit(kit_family(150))))
    totals, inputs, modules, products = (table.rows for table in comparison.section().tables)
    assert totals[2] == ("Change", 1900, 1700, 200, 1, 0, None)
    assert inputs == (("Product Both", "Quantity", "50", "150"),)
    assert modules[:2] == [("a + b", "Added", None, "M3", None, 150), ("a", "Kept", "M1", "M1", 55, 5)]
    assert products[0][:2] == ("A", "Same")
    assert products[2] == ("Both", "Changed", 20, 18, -2, 7, 7, 0, "✓ Met", "✓ Met")
    assert comparison.conclusion() == (
        "“High” (B) costs $1,900.00 (126.7%) more than “Low” (A). It adds 1 module.",
        "The design of B is not proven optimal, so part of any difference may come from the search.",
    )
    assert [module.components for module in compare_scenarios(comparison.second, low).dropped] == [("a", "b")]


def test_products_match_by_name_and_modules_by_content():
    family = kit_family(150)
    other = replace(family, products=(family.products[2], Product("New", ("b",), 1, max_cost=1)))
    comparison = compare_scenarios(Scenario("1", with_kit(family)), Scenario("2", evaluate(other, [["ab"], ["b"]])))
    rows = {row[0]: row for row in comparison.section().tables[3].rows}
    assert {name: row[1] for name, row in rows.items()} == {
        "Both": "Same",
        "New": "Only in B",
        "A": "Only in A",
        "B": "Only in A",
    }
    assert "less than “1” (A), with 1 fewer product." in comparison.conclusion()[0]
    assert rows["New"][-2:] == (None, "✗ Missed")
    assert (comparison.added, [module.components for module in comparison.dropped]) == ((), [("a",)])


def test_costs_in_two_currencies_are_not_called_a_saving():
    dollars = kit_family(150)
    euros = replace(dollars, settings=replace(dollars.settings, currency="€", management_cost=1))
    comparison = compare_scenarios(Scenario("1", with_kit(dollars)), Scenario("2", with_kit(euros)))
    assert "another currency" in comparison.conclusion()[0]


def test_every_kind_of_input_is_compared():
    before = replace(kit_family(1), rules=[Rule("excludes", ("a", "b"))])
    after = replace(
        before,
        settings=replace(before.settings, discount=0.07, max_module_size=3, only_listed_modules=True),
        components=(Component("a", 10.001, 3), before.components[1], Component("c", 1200)),
        products=(Product("A", ("c",), 5, max_failure_rate=9), *before.products[1:]),
        rules=[Rule("excludes", ("b", "a"))],
        modules=[ListedModule(("b", "a"), "Kit", "required")],
    )
    assert changed_inputs(before, after) == [
        ("Settings", "Discount", "10%", "7%"),
        ("Settings", "Largest module", "No limit", "3"),
        ("Settings", "Use only listed modules", "No", "Yes"),
        ("Component a", "Cost", "$10.00", "$10.001"),
        ("Product A", "Components that differ", "a", "c"),
        ("Product A", "Failure limit", "No limit", "9 ppm"),
        ("Component c", "Added", "", "Cost: $1,200.00; Failure rate: 0 ppm"),
        ("Listed module a + b", "Added", "", "Name: Kit; Status: required"),
        ("Rule", "Removed", "A product with a has no b", ""),
        ("Rule", "Added", "", "A product with b has no a"),
    ]


def test_order_is_no_change(headlamp):
    products = [replace(product, components=product.components[::-1]) for product in headlamp.products[::-1]]
    assert changed_inputs(headlamp, replace(headlamp, products=products, rules=headlamp.rules[::-1])) == []


def test_a_scenario_with_no_currency_sign_yet_is_compared_in_the_others():
    unsigned = Scenario("Draft", without_kit(with_settings(kit_family(150), currency="")))
    comparison = compare_scenarios(unsigned, Scenario("Kit", with_kit(kit_family(150))))
    assert "costs $100.00 (2.9%) less" in comparison.conclusion()[0]


def test_counts_sources_and_todays_design_are_compared_as_inputs():
    before = replace(pump_family(), modules=[ListedModule(("Motor", "Seal"), "Drive")])
    motor, seal, cable = before.components
    after = replace(
        with_settings(before, fitting_cost=1.5),
        components=(replace(motor, offers=[Offer("Elm", 51, fixed_cost=40)]), seal, replace(cable, effort=2)),
        products=(replace(before.products[0], counts={"Seal": 2}, today={"Drive": 1}), before.products[1]),
        modules=[*before.modules, ListedModule(("Motor", "Seal"), cost=50, supplier="Oak")],
        suppliers=(*before.suppliers, Supplier("Cedar", excluded=True), Supplier("Oak")),
    )
    assert changed_inputs(before, after) == [
        ("Settings", "Fitting cost", "$0.00", "$1.50"),
        ("Component Cable", "Effort", "1", "2"),
        ("Offer of Motor from Elm", "Cost", "$52.00", "$51.00"),
        ("Supplier Cedar", "Excluded", "No", "Yes"),
        ("Product Garden", "Components that differ", "Seal", "2 × Seal"),
        ("Product Garden", "Today's modules that differ", "—", "Drive"),
        ("Listed module Motor + Seal, bought from Oak", "Added", "", "Cost: $50.00"),
    ]


def test_another_source_is_another_module_and_its_costs_add_up():
    family, elm = pump_family(failure_cost=1e5), Use(Module.loose("Seal", Source("Elm")))
    other = evaluate(family, [[["Motor"], elm], [["Motor"], ["Seal"], ["Cable"]]])
    comparison = compare_scenarios(Scenario("1", baseline(family)), Scenario("2", other))
    totals, _, modules, products = comparison.section().tables
    assert dict(zip((column.heading for column in totals.columns), totals.rows[2], strict=True)) == {
        "Scenario": "Change",
        "Total cost (a year)": 175,
        "Production cost (a year)": 100,
        "Management cost (a year)": 0,
        "Sourcing cost (a year)": 35,
        "Cost of failures (a year)": 40,
        "Modules and loose parts": 1,
        "Products missing a limit": 0,
        "How sure": None,
    }
    assert modules.rows[0][:2] == ("Seal from Elm", "Added")
    assert [row[1] for row in products.rows] == ["Changed", "Same"]
    assert comparison.conclusion()[0] == "“2” (B) costs $175.00 a year (2.9%) more than “1” (A). It adds 1 loose part."
