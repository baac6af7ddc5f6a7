from contextlib import closing

import openpyxl
import pytest
from openpyxl.worksheet.cell_range import CellRange

from modulardesigner.analysis.table import Column, Table
from modulardesigner.files.errors import FileError
from modulardesigner.files.exporting.page import LANDSCAPE_WIDTH, LINE_HEIGHT
from modulardesigner.files.exporting.workbook_cells import Figure
from modulardesigner.files.exporting.workbook_file import writing_workbook
from modulardesigner.files.exporting.workbook_style import MAX_COLUMNS, write_sheet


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
    assert (written.header_rows, sheet.max_row, sheet.freeze_panes, sheet.print_title_rows) == (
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
    sheet = written_sheet(tmp_path, table, "Why " + "x" * 40, title="Why M1", lines=["A line."] * 20)
    assert [sheet["A23"].value, sheet["A24"].value, sheet.print_title_rows] == ["M1: a, b", "Product", "$24:$24"]
    assert sheet.freeze_panes is None
    assert sheet.title == "Why " + "x" * 26 + "…"


def test_a_wide_matrix_prints_its_names_on_every_page_but_its_prose_on_the_first_alone(tmp_path):
    columns = (Column("Product"), *(Column(f"Component {number}", "count") for number in range(60)))
    table = Table("Wide", columns, [("Bicycle", *[2, None] * 30)] * 3, note="A note.")
    sheet = written_sheet(tmp_path, table, title="Wide")
    first, rest = (CellRange(area) for area in sheet.print_area.split(","))
    assert (first.min_row, first.max_row, rest.min_row, rest.max_row) == (1, 8, 3, 6)
    assert (first.min_col, rest.min_col, rest.max_col) == (1, first.max_col + 1, 61)
    assert sheet.print_title_cols == "$A:$A"
    assert all(merged.max_col <= first.max_col for merged in sheet.merged_cells)


def test_long_texts_wrap_so_that_a_list_prints_one_page_wide(tmp_path):
    columns = (Column("Name"), Column("Parts"), Column("Cost", "money"), Column("Sources"))
    sheet = written_sheet(tmp_path, Table("", columns, [("M1", "Frame, " * 60, 5, "Alder; " * 30)]))
    assert sum(sheet.column_dimensions[letter].width for letter in "ABCD") <= LANDSCAPE_WIDTH
    assert sheet["B2"].alignment.wrap_text and sheet.row_dimensions[2].height > 3 * LINE_HEIGHT


def test_a_long_last_column_does_not_widen_the_table_above_it(tmp_path):
    figures = Table("Figures", tuple(Column(name, "money") for name in "ABCD"), [(1, 2, 3, 4)])
    reasons = Table("Reasons", (Column("A"), Column("Why")), [("a", "Because. " * 20)])
    with writing_workbook(tmp_path / "out.xlsx") as workbook:
        row = write_sheet(workbook, "Both", [figures, reasons]).header_rows[1] + 1
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx")["Both"]
    assert sheet.column_dimensions["B"].width == sheet.column_dimensions["C"].width
    assert f"B{row}:D{row}" in sheet.merged_cells and sheet.row_dimensions[row].height > 2 * LINE_HEIGHT


def test_any_text_reads_back_as_it_was(tmp_path):
    texts = [" padded ", "a\nb", "<r>&amp;</r>", "</sheetData>", "#N/A", "007", "電池"]
    sheet = written_sheet(tmp_path, Table("", (Column("Text"),), [(text,) for text in texts]))
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [(text, "s") for text in texts]


def test_a_sheet_declares_its_true_size(tmp_path):
    written_sheet(tmp_path, Table("", (Column("A"), Column("B")), [(1, 2)] * 3))
    with closing(openpyxl.load_workbook(tmp_path / "out.xlsx", read_only=True)) as book:
        assert book.worksheets[0].calculate_dimension() == "A1:B4"


def test_wide_letters_get_wider_columns(tmp_path):
    table = Table("", (Column("A"), Column("B"), Column("C")), [("abcdefghij", "ABCDEFGHMW", "電池" * 5)])
    widths = written_sheet(tmp_path, table).column_dimensions
    assert widths["A"].width < widths["B"].width < widths["C"].width
