from modulardesigner.analysis.design.purchasing import purchasing_section, purchasing_table, suppliers_table
from modulardesigner.model.edits import with_settings
from tests.kits import cart_family, redesigned_carts


def test_each_supplier_gets_its_parts_multiplied_out():
    assert purchasing_table(redesigned_carts(cart_family())).rows == [
        ("Alder", "Roller", None, 400, 3, 1200, None, None),
        ("Alder", "Pin", None, 800, 0.5, 400, None, None),
        ("Alder", "Handle", None, 10, 5, 50, None, None),
        ("Cedar", "Cedar castor (whole module)", None, 20, 4, 80, None, None),
        ("Birch", "Pin", "zinc", 300, 0.25, 75, 30, "Alder"),
        ("No supplier named", "Tray", None, 110, 20, 2200, None, None),
    ]


def test_the_suppliers_add_up_to_the_costs_of_parts_and_sourcing():
    result = redesigned_carts(cart_family())
    *_, shares, amounts, fixed = (
        sum(filter(None, cells)) for cells in list(zip(*suppliers_table(result).rows, strict=True))[1:]
    )
    assert (round(shares, 9), amounts, fixed) == (
        1,
        result.production_cost - result.assembly_cost,
        result.sourcing_cost,
    )
    assert purchasing_section(result).conclusion == (
        "Purchases come to €1,805.00 from 3 suppliers, with €300.00 of fixed costs on top. "
        "Alder has the largest share, 91%.",
    )


def test_a_discount_is_said_to_be_left_out():
    assert not purchasing_table(redesigned_carts(cart_family())).note
    assert "discount" in purchasing_table(redesigned_carts(with_settings(cart_family(), discount=0.1))).note
