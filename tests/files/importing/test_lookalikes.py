"""Tables, rows and columns that look like one thing and are another."""

import pytest

from modulardesigner.files.errors import FileError
from modulardesigner.files.opening import open_any
from modulardesigner.locations import HEADLAMP_EXAMPLE

PARTS = [["Part", "Cost"], ["Lamp", 23], ["Strap", 4], ["Case", 7]]
RANGE = [["Product", "Volume", "Lamp", "Strap", "Case"], ["Basic", 1500, "x", None, "x"], ["Sport", 70, "x", "x", "x"]]
HELD = {"Basic": {"Lamp", "Case"}, "Sport": {"Lamp", "Strap", "Case"}}
FLAGGED_PRICES = "Part,Cost,Imported,Fragile\nF1,24,yes,no\nF2,31,no,yes\nF3,60,yes,yes"


def held(found):
    return {name: entry[3] for name, entry in found.products.items()}


@pytest.mark.parametrize(
    "other",
    [
        [["Name", "City", "Approved", "Audited"], ["Acme", "Lyon", "yes", "no"], ["Bolt", "Ulm", "yes", "yes"]],
        [["Customer", "Product", "Quantity"], ["Ann", "Basic", 5], ["Bob", "Basic", 7], ["Cy", "Sport", 2]],
    ],
    ids=["suppliers", "orders"],
)
def test_a_sheet_about_something_else_is_left_out(workbook, read, other):
    found = read(workbook(Parts=PARTS, Range=RANGE, Other=other))
    assert (held(found), list(found.components)) == (HELD, ["Lamp", "Strap", "Case"])
    assert "sheet “Other”: left out" in found.notes


def test_sheets_that_disagree_say_how_to_settle_it(workbook, read):
    with pytest.raises(FileError, match=r"two prices.*leave its sheet out"):
        read(workbook(Parts=PARTS, Range=RANGE, Quotes=[["Part", "Price"], ["Lamp", 22]]))


@pytest.mark.parametrize(
    ("product", "parts", "separator"),
    [("Name", "Components", "; "), ("SKU", "Options", ", "), ("Model", "Contains", ", "), ("Product", "Parts", " ")],
)
def test_a_product_may_list_its_components_in_one_cell(workbook, read, product, parts, separator):
    rows = [[product, "Quantity", parts], *([name, 70, separator.join(sorted(own))] for name, own in HELD.items())]
    found = read(workbook(Parts=PARTS, Range=rows))
    assert found.products == {name: (70, None, None, own) for name, own in HELD.items()}
    assert found.components == {name: (cost, 0) for name, cost in PARTS[1:]}


def test_a_total_named_after_its_product_is_no_part(text_file, read):
    bill = "Product,Part,Qty,Cost\nBasic,Lamp,1,23\n,Total Care,1,7\n,Total Basic,2,30\nSport,Lamp,1,23"
    assert held(read(text_file(bill))) == {"Basic": {"Lamp", "Total Care"}, "Sport": {"Lamp"}}


def test_a_column_that_counts_the_ticks_is_no_product(text_file, read):
    assert held(read(text_file("Part,Cost,Basic,Sport,Used in\nLamp,23,1,1,2\nStrap,4,0,1,1\nCase,7,1,1,2"))) == HELD


def test_counts_among_the_ticks_are_read_and_counts_beyond_them_are_pointed_out(text_file, read):
    found = read(text_file("Product,Volume,Lamp,Screw,Case,Warranty\nBasic,1500,x,2,,2\nSport,70,x,4,x,3"))
    assert found.contents == {"Basic": {"Lamp": 1, "Screw": 2}, "Sport": {"Lamp": 1, "Screw": 4, "Case": 1}}
    assert "column F (“Warranty”) has no ticks" in found.notes


def test_a_component_may_be_named_level(text_file, read):
    found = read(text_file("Product,Volume,Tripod,Level\nBasic,1500,x,\nSport,70,x,x"))
    assert held(found) == {"Basic": {"Tripod"}, "Sport": {"Tripod", "Level"}}


def test_prices_with_columns_of_yes_and_no_add_no_products_to_a_family(text_file, headlamp):
    family = open_any(HEADLAMP_EXAMPLE, more_paths=[text_file(FLAGGED_PRICES)])[0].family
    assert family.products == headlamp.products
    assert [part.cost for part in family.components[:3]] == [24, 31, 60]


def test_on_their_own_they_are_a_question(text_file, read):
    with pytest.raises(FileError, match="Are “Imported”, “Fragile” products"):
        read(text_file(FLAGGED_PRICES))


def test_a_comma_in_the_name_of_a_part_makes_no_list(workbook, read):
    header = ["Ref", "Part", "Qty"]
    found = read(workbook(Basic=[header, ["S4", "Screw, M4", 1]], Sport=[header, ["N4", "Nut, M4", 1]]))
    assert held(found) == {"Basic": {"Screw, M4"}, "Sport": {"Nut, M4"}}


def test_a_numbered_product_is_never_taken_for_a_tally(text_file, read):
    found = read(text_file("Part,Cost,P1,P2,P3\nLamp,23,1,0,1\nStrap,4,1,1,2\nCase,7,0,1,1"))
    assert found.contents["P3"] == {"Lamp": 1, "Strap": 2, "Case": 1}
