import zipfile
from dataclasses import dataclass, replace

import pytest
from openpyxl import load_workbook

from modulardesigner.analysis.design.architecture import map_architecture
from modulardesigner.analysis.table import Chart, Column, Section, Table
from modulardesigner.analysis.why.dossier import Dossier
from modulardesigner.analysis.why.explain import explain_module
from modulardesigner.files.errors import FileError
from modulardesigner.files.exporting import report
from modulardesigner.files.exporting.report import write_report
from modulardesigner.files.opening import open_any
from modulardesigner.model.control import StoppedError
from modulardesigner.model.evaluation import evaluate, raw_assembly
from modulardesigner.model.family import Component, Family, ListedModule, Product
from modulardesigner.model.result import Progress
from modulardesigner.model.settings import Settings
from modulardesigner.version import __version__

HISTORY = (Progress(0, 0, 113_205, 14, 7, 113_205, 14, 7, None), Progress(1.5, 9, 11e4, 19, 0, 109_497.75, 18, 0, 1e5))


@pytest.fixture(scope="module")
def path(published, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.xlsx"
    write_report(replace(published, method="anneal", seed=7, lower_bound=109_000, history=HISTORY), path)
    return path


@pytest.fixture(scope="module")
def workbook(path):
    """As a viewer that does not calculate sees it."""
    return load_workbook(path, data_only=True)


@dataclass
class Given:
    given: Section

    def section(self):
        return self.given


def rows(sheet):
    return {row[0]: row[1:] for row in sheet.iter_rows(values_only=True)}


def written(result, folder, analyses=()):
    write_report(result, folder / "report.xlsx", analyses)
    return load_workbook(folder / "report.xlsx")


def test_the_answer_comes_first_and_then_the_inputs(workbook):
    assert workbook.sheetnames[:6] == ["Summary", "Modules", "Assembly", "Results", "Convergence", "Settings"]
    summary = rows(workbook["Summary"])
    assert summary["Total cost"] == (109_497.75, 113_205, -3_707.25)
    assert summary["Products missing a limit"] == (0, 7, -7)
    assert "No design can be more than $497.75 cheaper" in summary
    assert [summary[key][0] for key in ("Method", "Seed", "Modular Designer version")] == ["anneal", 7, __version__]


def test_the_tables_hold_numbers_at_full_precision(workbook):
    assert rows(workbook["Modules"])["M5"][:4] == ("F2, F7", 61.75, 1, 200)
    assert rows(workbook["Results"])["P1"][:4] == ("✓ Met", 50, 131.5, 126.425)
    assembly = rows(workbook["Assembly"])
    used = [name for name, mark in zip(assembly["Product"], assembly["P7"], strict=True) if mark == 1]
    assert [rows(workbook["Modules"])[name][0] for name in used] == ["F1", "F4, F5, F8"]
    assert "Failure limit (ppm)" in rows(workbook["Results"])["Product"]
    assert workbook["Results"]["E4"].number_format == '"$"#,##0.00_)_)'


@pytest.mark.parametrize("name", ["Modules", "Assembly", "Results", "Convergence"])
def test_headers_stay_in_view_on_screen_and_on_paper(workbook, name):
    assert (workbook[name].freeze_panes[1:], workbook[name].print_title_rows) == ("4", "$3:$3")


def test_the_convergence_chart_is_native_and_carries_its_figures(path):
    with zipfile.ZipFile(path) as archive:
        chart = archive.read("xl/charts/chart1.xml").decode()
    assert "'Convergence'!$D$4:$D$5" in chart
    assert "<v>109497.75</v>" in chart


def test_the_family_comes_back_whole(path, headlamp):
    assert open_any(path)[0].family == headlamp


def test_misses_are_spelled_out(headlamp, tmp_path):
    assert "P2 misses its cost limit of $120.00 by $4.50." in rows(written(raw_assembly(headlamp), tmp_path)["Summary"])


def test_the_users_text_never_becomes_a_formula(tmp_path):
    family = Family(
        "=A1",
        "=B1",
        Settings(currency='="x"'),
        [Component("=1+1", 1, description="=C1"), Component("@b\x07", 2)],
        [Product("=SUM(1)", ["=1+1", "@b\x07"], max_cost=1)],
        modules=[ListedModule(["=1+1", "@b\x07"], '=D1"')],
    )
    result = evaluate(family, [[["=1+1", "@b\x07"]]])
    workbook = written(result, tmp_path, [map_architecture(result), explain_module(result, '=D1"')])
    assert not [cell for sheet in workbook for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
    assert '=D1"' in rows(workbook["Modules"]) and "=SUM(1)" in rows(workbook["Results"])


def test_each_analysis_gets_a_sheet_with_a_link_and_its_charts(published, tmp_path):
    table = Table(
        "Points", (Column("Label"), Column("X", "percent"), Column("Y", "money")), [("a", 0.1, 5), ("b", 1, 6)]
    )
    curve = Given(
        Section("Results", ("It rises.",), (table,), (Chart("By number", 1, (2,)), Chart("By name", 0, (2,))))
    )
    dossier = Dossier("The buyer's why: a title that is too long", "Why.", (explain_module(published, "M5"),))
    workbook = written(published, tmp_path, [curve, dossier])
    curve_sheet, why_sheet = workbook.worksheets[-2:]
    assert curve_sheet.title == "Results 2"
    assert [type(chart).__name__ for chart in curve_sheet._charts] == ["ScatterChart", "LineChart"]
    assert any(text and text.startswith("Make 200, for 2 products") for text in rows(why_sheet))
    links = {cell.value: cell.hyperlink.location for cell in workbook["Summary"]["A"] if cell.hyperlink}
    assert links["Results 2"] == "'Results 2'!A1"
    assert links[why_sheet.title].startswith("'The buyer''s why")


def test_more_modules_than_columns_give_a_list(published, tmp_path, monkeypatch):
    monkeypatch.setattr(report, "MAX_COLUMNS", len(published.modules))
    listed = rows(written(published, tmp_path)["Assembly"])
    assert all(tuple(filter(None, listed[product.name])) == product.modules for product in published.products)


def test_a_stop_leaves_the_old_file_whole(published, tmp_path):
    target = tmp_path / "report.xlsx"
    target.write_text("old")
    with pytest.raises(StoppedError):
        write_report(published, target, should_stop=lambda: True)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("report.xlsx", "old")]


def test_an_unwritable_target_is_named(published, tmp_path):
    with pytest.raises(FileError, match=r"report\.xlsx could not be written"):
        write_report(published, tmp_path / "missing" / "report.xlsx")
