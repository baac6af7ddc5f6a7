import openpyxl
import pytest

from modulardesigner.analysis.table import Column, Table
from modulardesigner.files.errors import FileError
from modulardesigner.files.exporting.workbook_style import MAX_COLUMNS, Figure, write_sheet, writing_workbook


def test_a_sheet_keeps_every_digit_behind_its_formats(tmp_path):
    columns = (Column("Name"), Column("Cost", "money"), Column("Other"))
    table = Table(
        "Costs", columns, [("=1+1", 0.1 + 0.2, Figure(0.05, "percent")), ("A long name of a part", 1200, 7)], "$"
    )
    with writing_workbook(path := tmp_path / "out.xlsx") as workbook:
        written = write_sheet(workbook, "Costs: a/b", [table], title="Title", lines=["One line."])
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
    assert (sheet["B5"].number_format, sheet["C5"].number_format) == ('"$"#,##0.00', "#,##0.0%")
    assert sheet.column_dimensions["A"].width > len("A long name of a part")


def test_a_table_too_wide_for_excel_is_refused_and_nothing_is_written(tmp_path):
    with pytest.raises(FileError, match="Excel allows 16,384"), writing_workbook(tmp_path / "out.xlsx") as workbook:
        write_sheet(workbook, "Wide", [Table("", (Column("a"),) * (MAX_COLUMNS + 1), [])])
    assert not list(tmp_path.iterdir())
