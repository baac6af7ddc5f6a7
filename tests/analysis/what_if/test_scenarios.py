from modulardesigner.analysis.what_if.scenarios import ScenarioOverview
from modulardesigner.model.result import Scenario
from tests.kits import kit_family, with_kit, without_kit


def test_each_scenario_is_set_against_the_reported_design():
    kept = [Scenario("Loose", without_kit(kit_family(150))), Scenario("Low", with_kit(kit_family(50)))]
    section = ScenarioOverview(with_kit(kit_family(150)), kept).section()
    totals, inputs = section.tables
    assert [row[:2] for row in totals.rows] == [("This report's design", 3400), ("Loose", 3500), ("Low", 1600)]
    assert inputs.rows == [
        ("Loose", "The same inputs", None, None, None),
        ("Low", "Product Both", "Quantity", "150", "50"),
    ]
    assert section.conclusion[1] == "“Loose” costs $100.00 (2.9%) more than this report's design."
