import openpyxl
import pytest

from modulardesigner.analysis.table import Column, Table
from modulardesigner.files.errors import FileError
from modulardesigner.files.exporting.workbook_cells import Figure
from modulardesigner.files.exporting.workbook_style import MAX_COLUMNS, write_sheet, writing_workbook


def test_a_sheet_keeps_every_digit_behind_its_formats(tmp_path):
    columns = (Column("Name"), Column("Cost", "money"), Column("Other"))
    table = Table(
        "Costs", columns, [("=1+1", 0.1 + 0.2, Figure(0.05, "percent")), ("A long name of a part", 1200, 7)], "$"
    )
    with writing_workbook(path := tmp_path / "out.xlsx") as workbook:
        written = write_sheet(workbook, "Costs: a/b", [table], title="Costs", lines=["One line."])
        write_sheet(workbook, "costs  a b", [table, table])
    book = openpyxl.load_workbook(path)
    sheet = book.worksheets[0]
    assert book.sheetnames == ["Costs  a b", "costs  a b 2"]
    assert (written.header_rows, written.last_row, sheet.freeze_panes, sheet.print_title_rows) == (
        (4,),
        6,
        "A5",
        "$4:$4",
    )
    assert [(cell.value, cell.data_type) for cell in sheet[5][:3]] == [("=1+1", "s"), (0.1 + 0.2, "n"), (0.05, "n")]
    assert (sheet["B5"].number_format, sheet["C5"].number_format) == ('"$"#,##0.00_)_)', "#,##0.0%")
    assert sheet.column_dimensions["A"].width > len("A long name of a part")


def test_a_table_too_wide_for_excel_is_refused_and_nothing_is_written(tmp_path):
    with pytest.raises(FileError, match="Excel allows 16,384"), writing_workbook(tmp_path / "out.xlsx") as workbook:
        write_sheet(workbook, "Wide", [Table("", (Column("a"),) * (MAX_COLUMNS + 1), [])])
    assert not list(tmp_path.iterdir())


def written_sheet(tmp_path, table, name="Sheet", **options):
    with writing_workbook(path := tmp_path / "out.xlsx") as workbook:
        write_sheet(workbook, name, [table], **options)
    return openpyxl.load_workbook(path).worksheets[0]


def test_a_table_keeps_its_own_title_and_long_prose_is_not_frozen(tmp_path):
    table = Table("M1: a, b", (Column("Product"),), [("P1",)])
    sheet = written_sheet(tmp_path, table, "Why " + "x" * 40, title="Why M1", lines=["A line."] * 4)
    assert [sheet["A7"].value, sheet["A8"].value, sheet.print_title_rows] == ["M1: a, b", "Product", "$8:$8"]
    assert sheet.freeze_panes is None
    assert sheet.title == "Why " + "x" * 26 + "…"


@pytest.mark.parametrize(("products", "pages_high"), [(40, 1), (200, 0)])
def test_a_map_of_twenty_components_prints_one_page_wide(tmp_path, products, pages_high):
    columns = (Column("Product"), *(Column(f"Component number {number}") for number in range(20)))
    table = Table("", columns, [("Bicycle", *["Touring drive kit"] * 20)] * products)
    setup = written_sheet(tmp_path, table, is_map=True).page_setup
    assert (setup.fitToWidth, setup.fitToHeight) == (1, pages_high)


def test_wide_letters_get_wider_columns(tmp_path):
    table = Table("", (Column("A"), Column("B"), Column("C")), [("abcdefghij", "ABCDEFGHMW", "電池" * 5)])
    widths = written_sheet(tmp_path, table).column_dimensions
    assert widths["A"].width < widths["B"].width < widths["C"].width
