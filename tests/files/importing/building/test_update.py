from dataclasses import replace

import pytest

from modulardesigner.files.errors import FileError
from modulardesigner.files.exporting.family_export import export_family
from modulardesigner.files.project import Project
from modulardesigner.files.saving.family_file import write_project
from modulardesigner.locations import HEADLAMP_EXAMPLE
from modulardesigner.model.family import Component, Family, Product


def changed(rows, **changes):
    return tuple(replace(row, **changes.get(row.name, {})) for row in rows)


@pytest.mark.parametrize(
    "text",
    [
        "Part,Price\nf1 ,24.5\nF3,61\nZ9,5",
        "Product,Price\nF1,24.5\nF3,61\nZ9,5",
        "Réf.;Ancien prix;Nouveau prix\nF1;23;24,5\nF3;60;61\nF4;27;\nZ9;4;5",
        "Item,Qty,Price\nF1,1000,24.5\nF3,500,61\nZ9,10,5",
        "F1\t24.5\nF3\t61\nZ9\t5",
        "Line,Their code,Our code,Net price\n1,A-1,F1,24.5\n2,A-2,F3,61\n3,A-3,Z9,5",
    ],
)
@pytest.mark.parametrize("name", ["prices.csv", "Acme March.csv"])
def test_a_price_list_changes_prices_and_nothing_else(text, name, headlamp, text_file, read):
    found = read(HEADLAMP_EXAMPLE, text_file(text, name))
    assert found.family == replace(
        headlamp, components=changed(headlamp.components, F1={"cost": 24.5}, F3={"cost": 61})
    )
    assert "left out as not in the open family" in found.notes
    assert "F1: cost 23 → 24.5" in found.notes


@pytest.mark.parametrize(
    "text",
    ["Product,Volume\nP1,80\nP7,0", "Name,Qty\nP1,80\nP7,0\nTotal,80", "P1\t80\nP7\t0", "Model,P1,P7\nVolume,80,0"],
)
def test_a_volume_list_keeps_components_and_limits(text, headlamp, text_file, read):
    family = read(HEADLAMP_EXAMPLE, text_file(text, "next year.csv")).family
    assert family == replace(headlamp, products=changed(headlamp.products, P1={"quantity": 80}, P7={"quantity": 0}))


def test_an_empty_limit_in_a_column_of_limits_is_no_limit(headlamp, text_file, read):
    family = read(HEADLAMP_EXAMPLE, text_file("Product,Max cost\nP2,\nP1,130")).family
    assert family.products == changed(headlamp.products, P2={"max_cost": None}, P1={"max_cost": 130})


def test_a_bill_replaces_and_adds_products(headlamp, text_file, read):
    found = read(HEADLAMP_EXAMPLE, text_file("Product,Part,Qty per,Cost\nP1,F1,1,\nP1,Clip,1,4\nP12,F1,1,\nP12,F5,2,"))
    assert found.products["P1"] == (50, None, 16, {"F1", "Clip"})
    assert found.contents["P12"] == {"F1": 1, "F5": 2}
    assert (found.components["Clip"], found.components["F5"], found.components["F1"]) == ((4, 0), (3, 1), (23, 1))
    assert (found.family.rules, found.family.products[1:11]) == (headlamp.rules, headlamp.products[1:])


def test_a_new_price_reaches_multiples_and_names_without_their_zeros(tmp_path, text_file, read):
    family = Family(components=(Component("Screw ×3", 0.6, 6), Component("007", 1)), products=(Product("P", ("007",)),))
    write_project(Project(family), path := tmp_path / "open.family")
    assert read(path, text_file("Part,Cost\nScrew,0.1\n7,2")).components == {"Screw ×3": (0.3, 6), "007": (2, 0)}


def test_an_exported_family_updates_settings_and_rules_too(headlamp, tmp_path, read):
    edited = replace(headlamp, rules=headlamp.rules[:2], settings=replace(headlamp.settings, discount=0.1))
    edited = replace(edited, components=(*edited.components, Component("Spare", 1, 2)))
    export_family(edited, path := tmp_path / "edited.xlsx")
    assert read(HEADLAMP_EXAMPLE, path).family == edited


def test_a_list_of_other_names_is_refused(text_file, read):
    with pytest.raises(FileError, match="none of its names is in the open family"):
        read(HEADLAMP_EXAMPLE, text_file("Part,Cost\nZ1,2"))


MARCH = "Level,Part,Qty\n0,Cart,\n1,Tray,1\n1,Castor,4\n2,Roller,1\n2,Pin,2"


def test_next_months_bill_updates_counts_and_todays_design(tmp_path, text_file, read):
    family = read(text_file(MARCH)).family
    family = replace(family, products=changed(family.products, Cart={"quantity": 50}))
    write_project(Project(family), path := tmp_path / "open.family")
    assert read(path, text_file(MARCH)).family == family
    found = read(path, text_file(MARCH.replace("Castor,4", "Castor,3").replace("Pin,2", "Pin,5")))
    assert (found.contents, found.products["Cart"][0]) == ({"Cart": {"Tray": 1, "Roller": 3, "Pin": 15}}, 50)
    assert (found.today, found.modules) == ({"Cart": {"Castor": 3}}, {"Castor": {"Roller": 1, "Pin": 5}})
    assert "Cart: has 3 of Roller, not 4" in found.notes


def test_a_flat_bill_keeps_todays_design_and_says_if_it_no_longer_fits(tmp_path, text_file, read):
    write_project(Project(read(text_file(MARCH)).family), path := tmp_path / "open.family")
    for pins, fits in ((9, True), (7, False)):
        found = read(path, text_file(f"Product,Part,Qty\nCart,Roller,4\nCart,Pin,{pins}"))
        assert (found.today, "no longer fits" not in found.notes) == ({"Cart": {"Castor": 4}}, fits)
