import pytest
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QGuiApplication, QImage, QPainter

from modulardesigner.gui.results.map_painter import MapPainter
from modulardesigner.gui.results.selection import Pick
from modulardesigner.model.evaluation import raw_assembly
from modulardesigner.model.family import Component, Family, Product


@pytest.fixture
def view(page):
    page.tabs.setCurrentWidget(page.tabs.map_pane)
    return page.tabs.map_pane.view


def cell(view, product, component):
    return view.center_of(view.architecture.products.index(product), view.architecture.components.index(component))


def test_a_click_picks_a_block_or_a_name_and_the_tables_follow(page, view, qtbot):
    qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=cell(view, "P7", "F8"))
    assert page.tabs.modules.current_key() == "M14"
    assert page.tabs.map_pane.context_menu().actions()[0].text() == "&Name M14…"
    qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(5, cell(view, "P7", "F8").y()))
    assert page.tabs.products.current_key() == "P7"
    qtbot.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=cell(view, "P7", "F2"))
    assert page.selection.pick is None


def test_a_selection_made_elsewhere_fades_the_other_modules(page, view):
    def color(product, component):
        return view.viewport().grab().toImage().pixelColor(cell(view, product, component) + QPoint(20, 7))

    before = color("P7", "F8"), color("P1", "F3")
    page.selection.choose_module("M14")
    assert color("P7", "F8") == before[0] and color("P1", "F3") != before[1]


def test_the_keys_reach_every_module_of_a_product(page, view, qtbot, published):
    qtbot.keyClick(view, Qt.Key.Key_Down)
    qtbot.keyClick(view, Qt.Key.Key_Down)
    product = next(product for product in published.products if product.name == view.architecture.products[1])
    assert page.selection.product == product.name
    reached = set()
    for _ in product.modules:
        qtbot.keyClick(view, Qt.Key.Key_Right)
        reached.add(page.selection.module)
    assert reached == set(product.modules)


def test_zooming_keeps_the_block_under_the_pointer(view):
    point = QPointF(cell(view, "P7", "F8"))
    width = view.scale.cell_width
    view.zoom_by(2, point)
    assert view.scale.cell_width == pytest.approx(2 * width)
    assert view.pick_at(point) == Pick("module", "M14")


def test_a_long_map_scrolls_to_the_selection_and_can_be_seen_whole(page, view, show):
    products = [Product(f"P{row}", "ab"[: row % 2 + 1]) for row in range(1000)]
    show(raw_assembly(Family(components=map(Component, "ab"), products=products)))
    last = view.architecture.products[-1]
    assert not view.viewport().rect().contains(cell(view, last, "a"))
    page.selection.choose_product(last)
    assert view.viewport().rect().contains(cell(view, last, "a"))
    view.show_all()
    assert view.verticalScrollBar().maximum() == 0


def test_the_picture_is_the_whole_map_at_any_zoom(page, view, tmp_path):
    page.tabs.map_pane.copy_button.click()
    copied = QGuiApplication.clipboard().image()
    view.zoom_by(3)
    view.image_menu.save(tmp_path / "map.png")
    assert QImage(str(tmp_path / "map.png")).convertedTo(copied.format()).constBits() == copied.constBits()
    assert copied.width() > 1000


def texts_drawn(view):
    class Recorder(QPainter):
        def drawText(self, box, alignment, text):
            written.add(text)

    image, written = QImage(1, 1, QImage.Format.Format_RGB32), set()
    with Recorder(image) as painter:
        MapPainter(view.architecture, view.font()).paint(painter, QRectF(0, 0, 9000, 9000), view.scale, QPointF(), None)
    return written


def test_in_a_wide_map_a_block_of_one_cell_still_shows_its_number(page, view, show):
    names = [f"c{number}" for number in range(120)]
    show(raw_assembly(Family(components=map(Component, names), products=[Product(name, [name]) for name in names])))
    written = texts_drawn(view)
    assert all({f"M{number}", str(number)} & written for number in range(1, 121))


def test_two_modules_that_bring_the_same_component_share_its_cell(view, carts):
    shared, aside = cell(view, "Cart", "Pin"), QPoint(round(view.scale.cell_width / 4), 0)
    assert {view.pick_at(QPointF(point)).name for point in (shared - aside, shared + aside)} == {"Castor", "M1"}
    assert view._describe(QPointF(cell(view, "Cart", "Roller"))) == "4 × Castor in Cart\nRoller, 2 × Pin"
    assert {"8×", "3×", "4×", "Castor", "M1"} <= texts_drawn(view)


def test_the_selected_product_draws_no_line_over_the_blocks(page, view):
    def ink():
        image, point = view.viewport().grab().toImage(), cell(view, "P7", "F8") + QPoint(22, 0)
        reach = round(view.scale.cell_height)
        return min(image.pixelColor(point + QPoint(0, step)).lightness() for step in range(-reach, reach))

    before = ink()
    page.selection.choose_product("P7")
    assert ink() >= before
