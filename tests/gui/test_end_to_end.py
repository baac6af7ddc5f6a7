import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QToolBar

from modulardesigner.gui.window.pages import Page
from modulardesigner.model.problem import Problem
from modulardesigner.search.options import SearchOptions


def test_edit_a_limit_run_watch_export_and_read_the_workbook(qtbot, window, user, tmp_path):
    def click(action):
        qtbot.mouseClick(window.findChild(QToolBar).widgetForAction(action), Qt.MouseButton.LeftButton)

    def time_plotted():
        times = window.pages.run.cost_plot.best.getData()[0]
        return times[-1] if len(times) else 0

    document = window.document
    document.edit("Search for long", options=SearchOptions("paper", iterations=10**9))
    with qtbot.waitActive(window):
        window.activateWindow()
    window.pages.family.show_problem(Problem("products", 6, "max_cost", ""))
    qtbot.keyClicks(QApplication.focusWidget(), "8")
    qtbot.keyClicks(QApplication.focusWidget(), "1,5")

    click(window.commands.run)
    assert document.family.products[6].max_cost == 81.5
    assert window.pages.current == Page.RUN
    qtbot.waitUntil(lambda: time_plotted() > 0)
    earlier = time_plotted()
    qtbot.waitUntil(lambda: time_plotted() > earlier)
    assert window.pages.run.design_plot.missed.getData()[1][0] == 7

    with qtbot.waitSignal(window.control.finished):
        click(window.commands.stop)
    assert window.pages.current == Page.RESULTS
    assert window.commands.run.isEnabled()

    user.file = tmp_path / "meeting"
    with qtbot.waitSignal(window.report.written, timeout=30_000):
        click(window.commands.export_report)
    assert "meeting.xlsx" in window.pages.banner.text()
    workbook = openpyxl.load_workbook(tmp_path / "meeting.xlsx")
    assert workbook.sheetnames[:5] == ["Summary", "Architecture", "Modules", "Assembly", "Results"]
    assert pytest.approx(document.result.total_cost) in [cell for row in workbook["Summary"].values for cell in row]
    assert 81.5 in next(row for row in workbook["Results"].values if row[0] == "P7")
