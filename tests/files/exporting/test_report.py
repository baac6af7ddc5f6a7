from dataclasses import dataclass, replace

import numpy as np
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
from tests.kits import cart_family, redesigned_carts

# A search may hand over numpy's own floats.
LOW = np.float64(1e5)
HISTORY = (
    Progress(0, 0, 113_205, 14, 7, 113_205, 14, 7, None),
    Progress(1.5, 9, 11e4, 19, 0, 109_497.75, 18, 0, LOW),
)


@pytest.fixture(scope="module")
def path(published, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.xlsx"
    write_report(replace(published, method="anneal", seed=7, lower_bound=109_000, history=HISTORY), path)
    return path


@pytest.fixture(scope="module")
def workbook(path):
    """As a viewer that does not calculate sees it."""
    return load_workbook(path, data_only=True)


@pytest.fixture(scope="module")
def carts(tmp_path_factory):
    return written(redesigned_carts(cart_family()), tmp_path_factory.mktemp("carts"))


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
    assert [sheet.title for sheet in workbook if sheet.sheet_state == "visible"] == [
        *("Summary", "Architecture", "Modules", "Assembly", "Results", "Why these modules", "Build sheets"),
        *("Convergence", "Settings", "Components", "Products", "Rules"),
    ]
    summary = rows(workbook["Summary"])
    assert summary["Total cost (thousand)"] == (109_497.75, 113_205, -3_707.25)
    assert summary["Products missing a limit"] == (0, 7, -7)
    assert "No design can be more than $497.75 thousand cheaper" in summary
    assert summary["Loose parts"] == (4, 14, -10)
    assert list(summary)[-1].startswith("Method anneal, random start 7.") and __version__ in list(summary)[-1]


def test_the_tables_hold_numbers_at_full_precision(workbook):
    assert rows(workbook["Modules"])["M5"][:5] == ("Module", "F2, F7", 61.75, 1, 200)
    assert rows(workbook["Results"])["P1"][:4] == ("✓ Met", 50, 131.5, 126.425)
    assembly = rows(workbook["Assembly"])
    used = [name for name, mark in zip(assembly["Product"], assembly["P7"], strict=True) if mark == 1]
    assert [rows(workbook["Modules"])[name][1] for name in used] == ["F4, F5, F8", "F1"]
    assert "Failure limit (ppm)" in rows(workbook["Results"])["Product"]
    assert workbook["Results"]["E4"].number_format == '"$"#,##0.00_)_)'


@pytest.mark.parametrize("name", ["Architecture", "Modules", "Assembly", "Results", "Build sheets"])
def test_headers_stay_in_view_on_screen_and_on_paper(workbook, name):
    sheet = workbook[name]
    row = next(cell.row for cell in sheet["A"] if cell.value in ("Product", "Module"))
    assert (int(sheet.freeze_panes[1:]), sheet.print_title_rows) == (row + 1, f"${row}:${row}")


def test_every_sheet_prints_in_one_type_size_under_a_title(workbook):
    assert len({sheet.page_setup.scale for sheet in workbook}) == 1
    for sheet in workbook:
        assert not sheet.sheet_properties.pageSetUpPr.fitToPage
        assert sheet.oddHeader.left.text == "&A"
        assert (sheet.oddHeader.left.size > 12) != (sheet["A1"].font.size > 12)


def test_every_module_and_product_is_explained(workbook, published):
    assert {m.name for m in published.modules if len(m.components) > 1} <= rows(workbook["Why these modules"]).keys()
    for name in ("Architecture", "Build sheets"):
        assert {product.name for product in published.products} <= rows(workbook[name]).keys()


def test_modules_has_a_column_for_each_component(carts):
    table = rows(carts["Modules"])
    counts = dict(zip(table["Module"], table["M1"], strict=True))
    assert [counts[name] for name in ("Tray", "Handle", "Roller", "Pin", "Kind")] == [1, None, None, 3, "New module"]


def test_the_number_of_products_is_not_drawn_as_a_component(workbook):
    header = next(row for row in workbook["Modules"].iter_rows() if row[0].value == "Module")
    placing = {cell.value: cell.alignment.horizontal for cell in header}
    assert (placing["Products"], placing["F1"]) == ("right", "center")


def test_a_family_with_a_today_and_suppliers_is_reported_against_them(carts):
    summary = rows(carts["Summary"])
    assert summary["Figure"] == ("This design", "Today's design", "Change")
    assert summary["Sourcing"] == (300, 200, 100)
    assert "Top" in rows(carts["Dropped modules"])
    assert rows(carts["Purchasing"])["Birch"][:5] == ("Pin", "zinc", 300, 0.25, 75)


def test_the_chart_of_the_first_page_leads_from_today_to_the_design(carts):
    (chart,) = carts["Summary"]._charts
    below, total, saves, adds = ({pt.idx: float(pt.v) for pt in each.val.numRef.numCache.pt} for each in chart.series)
    assert total == {0: 5_867.8, 6: 5_884.3}
    assert (saves, adds) == ({1: 75, 2: 210}, {3: 200, 4: 100, 5: pytest.approx(1.5)})
    assert (below[1] + saves[1], below[5] + adds[5]) == pytest.approx((total[0], total[6]))
    assert chart.y_axis.scaling.min < min(below[step] for step in range(1, 6))


def test_long_names_are_letters_on_the_map_and_each_module_has_its_colour(carts):
    sheet = carts["Architecture"]
    assert "A: Cedar castor" in rows(sheet)
    fills = {cell.value: cell.fill.fgColor.rgb for row in sheet.iter_rows() for cell in row}
    assert fills["A × 2"] == fills["A × 4"] != fills["•"] != fills["M1"]


def test_the_first_page_quotes_no_analysis(published, tmp_path):
    other = Given(Section("Demand", ("Its 28 modules stay.",), (Table("Forecasts", (Column("A"),), [(1,)]),)))
    assert rows(written(published, tmp_path, [other])["Summary"])["Demand"][0] == "Forecasts"


def test_a_map_that_is_passed_in_is_not_written_twice(published, tmp_path):
    assert "Architecture 2" not in written(published, tmp_path, [map_architecture(published)])


def test_the_convergence_chart_is_native_and_carries_its_figures(workbook):
    sheet = workbook["Convergence"]
    best = sheet._charts[0].series[1].yVal.numRef
    assert [cell.value for (cell,) in sheet[best.f.partition("!")[2]]] == [113_205, 109_497.75]
    assert [float(point.v) for point in best.numCache.pt] == [113_205, 109_497.75]


def test_the_family_comes_back_whole(path, headlamp):
    assert open_any(path)[0].family == headlamp


def test_counts_today_and_sources_come_back_whole(tmp_path):
    write_report(redesigned_carts(cart_family()), tmp_path / "report.xlsx")
    assert open_any(tmp_path / "report.xlsx")[0].family == cart_family()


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
        "Points", (Column("Label"), Column("X", "percent"), Column("Y", "money")), [("a\x07", 0.1, 5), ("b", 1, 6)]
    )
    charts = (Chart("By number", 1, (2,)), Chart("By name", 0, (2,)), Chart("Ranked", 0, (2,), "bars"))
    curve = Given(Section("Results", ("It rises.",), (table,), charts))
    dossier = Dossier("The buyer's why: a title that is too long", "Why.", (explain_module(published, "M5"),))
    workbook = written(published, tmp_path, [curve, dossier])
    curve_sheet, why_sheet = [sheet for sheet in workbook if sheet.sheet_state == "visible"][7:9]
    assert curve_sheet.title == "Results 2"
    assert [type(chart).__name__ for chart in curve_sheet._charts] == ["ScatterChart", "LineChart", "BarChart"]
    assert any(text and "for 2 products" in text for text in rows(why_sheet))
    links = {cell.value: cell.hyperlink.location for cell in workbook["Summary"]["A"] if cell.hyperlink}
    assert links["Results 2"] == "'Results 2'!A1"
    assert links[why_sheet.title].startswith("'The buyer''s why")


def test_more_modules_than_columns_give_a_list(published, tmp_path, monkeypatch):
    monkeypatch.setattr(report, "MAX_COLUMNS", len(published.modules))
    listed = rows(written(published, tmp_path)["Assembly"])
    assert all(tuple(filter(None, listed[product.name])) == product.modules for product in published.products)


def test_a_table_4_that_is_too_large_is_said_to_be_left_out(published, tmp_path, monkeypatch):
    monkeypatch.setattr(report, "MOST_MATRIX_CELLS", 100)
    table = rows(written(published, tmp_path)["Modules"])
    assert "A column for each of the 14 components is left out." in table and "F1" not in table["Module"]


def test_a_stop_leaves_the_old_file_whole(published, tmp_path):
    target = tmp_path / "report.xlsx"
    target.write_text("old")
    with pytest.raises(StoppedError):
        write_report(published, target, should_stop=lambda: True)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("report.xlsx", "old")]


def test_an_unwritable_target_is_named(published, tmp_path):
    with pytest.raises(FileError, match=r"report\.xlsx cannot be written"):
        write_report(published, tmp_path / "missing" / "report.xlsx")


def test_bars_show_the_highest_figures_wherever_they_stand_in_the_table(published, tmp_path):
    figures = [(f"S{place}", None) for place in range(20)] + [("Less", -0.1), ("Some", 0.4), ("All", 1.0)]
    table = Table("Losses", (Column("Supplier"), Column("Share", "percent")), figures)
    workbook = written(published, tmp_path, [Given(Section("Risk", (), (table,), (Chart("Top", 0, (1,), "bars"),)))])
    (chart,) = workbook["Risk"]._charts
    assert [point.v for point in chart.series[0].cat.strRef.strCache.pt] == ["All", "Some"]
    assert chart.y_axis.scaling.max == 1
    assert open_any(tmp_path / "report.xlsx")[0].family == published.family
