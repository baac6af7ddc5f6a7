import pytest

from modulardesigner.analysis.why import sheets
from modulardesigner.analysis.why.sheets import BuildSheets, WhyModules
from modulardesigner.model.control import StoppedError
from modulardesigner.model.evaluation import raw_assembly
from tests.kits import cart_family, kit_family, redesigned_carts, with_kit


def test_a_module_has_one_row_with_only_the_columns_that_say_something():
    [table] = WhyModules(with_kit(kit_family(150))).section().tables
    assert table.rows == [["M3", "a, b", 1, 150, 2, 300, -200, 100]]
    assert "no modules" in WhyModules(raw_assembly(kit_family(1))).section().conclusion[0]


def test_the_rows_of_a_build_sheet_add_up_to_the_product():
    result = redesigned_carts(cart_family())
    rows = BuildSheets(result).section().tables[0].rows
    assert [row[0] for row in rows] == ["Cart", None, None, "Trolley", None, None, None]
    assert {row[1]: row[2] for row in rows[1:3]} == {"Castor": 4, "M1": 1}
    for own, parts in ((rows[0], rows[1:3]), (rows[3], rows[4:])):
        assert own[4:6] == pytest.approx([sum(row[column] for row in parts) for column in (4, 5)])


def test_a_large_family_is_told_what_was_left_out(published, monkeypatch):
    assert len(WhyModules(published).section().tables[0].rows) == 14
    monkeypatch.setattr(sheets, "MOST_ROWS", 10)
    why, built = WhyModules(published).section(), BuildSheets(published).section()
    assert len(why.tables[0].rows) == 10 and why.conclusion[1] == "The 4 modules of least volume are left out."
    assert built.tables[0].rows[6] == ("P7", "M1, M14") and "left out" in built.conclusion[1]


@pytest.mark.parametrize("sheet", [WhyModules, BuildSheets])
def test_it_can_be_stopped(published, sheet):
    with pytest.raises(StoppedError):
        sheet(published, lambda: True).section()
