from modulardesigner.cli.result_text import result_text
from tests.kits import cart_family, redesigned_carts


def lines(result, **options):
    return [" ".join(line.split()) for line in result_text(result, **options).splitlines()]


def test_counts_sources_and_the_changes_against_today_are_printed():
    printed = lines(redesigned_carts(cart_family()))
    assert "Assembly €940.00 €1,150.00 -€210.00" in printed
    assert "M1 New module €21.75 130 ppm 100 Tray, 3 × Pin; Pin from Birch (zinc)" in printed
    assert "Cedar castor New module €4.00 60 ppm 20 Roller, 2 × Pin; bought from Cedar" in printed
    assert "Dropped from today's design: Top." in printed
    assert any(line.startswith("Purchases come to €1,805.00") for line in printed)


def test_the_headlamps_have_their_unit_and_nothing_of_suppliers(published):
    printed = lines(published)
    assert "Total cost $109,497.75 thousand (with $5,400.00 thousand of management)" in printed
    assert "Module Kind Cost Failure rate To make (thousand) Components" in printed
    assert not [line for line in printed if line.startswith(("Purchases", "Dropped", "Parts"))]
