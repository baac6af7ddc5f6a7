import pytest

from modulardesigner.analysis.design.architecture import map_architecture
from modulardesigner.model.control import StoppedError
from modulardesigner.model.edits import with_listed_module
from modulardesigner.model.evaluation import evaluate
from modulardesigner.model.family import Component, Family, Product
from modulardesigner.model.module import Module
from tests.kits import KIT, cart_family, kit_family, redesigned_carts, without_kit


def test_the_blocks_cover_each_component_of_each_product_once(published):
    picture = map_architecture(published)
    drawn = [
        (picture.products[row], picture.components[column], block.module)
        for block in picture.blocks
        for row in block.rows
        for span in block.spans
        for column in span
    ]
    contents = {module.name: module.components for module in published.modules}
    built = [
        (p.name, component, name) for p in published.products for name in p.modules for component in contents[name]
    ]
    assert sorted(drawn) == sorted(built)
    table = picture.section().tables[0]
    cells = [
        (row[0], column.heading, cell) for row in table.rows for column, cell in zip(table.columns, row, strict=True)
    ]
    assert sorted(cell for cell in cells if cell[2] and cell[1] != "Product") == sorted(built)


def test_shuffled_sharing_is_drawn_as_whole_blocks():
    design = [["ad", "g"], ["be", "cf"], ["ad", "cf"], ["be"], ["ad", "g"], ["be", "cf"]]
    products = [Product(f"P{row}", "".join(modules)) for row, modules in enumerate(design)]
    picture = map_architecture(evaluate(Family(components=map(Component, "abcdefg"), products=products), design))
    assert [len(block.spans) for block in picture.blocks] == [1, 1, 1, 1]
    assert len(set(picture.colors.values())) == len(picture.colors) == 3


def test_modules_of_one_product_differ_in_color(published):
    colors = map_architecture(published).colors
    for product in published.products:
        used = [colors[name] for name in product.modules if name in colors]
        assert len(set(used)) == len(used)


def test_an_unused_module_has_no_block():
    picture = map_architecture(without_kit(with_listed_module(kit_family(1), Module.of(KIT), status="required")))
    assert {block.module for block in picture.blocks} == {"M1", "M2"}


def test_it_can_be_stopped(published):
    with pytest.raises(StoppedError):
        map_architecture(published, should_stop=lambda: True)


def test_cells_give_the_pieces_that_each_module_brings():
    table = map_architecture(redesigned_carts(cart_family())).section().tables[0]
    cart = dict(zip((column.heading for column in table.columns), table.rows[0], strict=True))
    assert (cart["Tray"], cart["Roller"], cart["Handle"]) == ("M1", "Castor × 4", None)
    assert sorted(cart["Pin"].split(", ")) == ["Castor × 8", "M1 × 3"]
    assert table.rows[1].count("•") == 2
