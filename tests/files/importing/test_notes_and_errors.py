import datetime
import re
import zipfile

import pytest

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.choices import Choices
from modulardesigner.files.importing.importer import pace_of, read_files
from modulardesigner.model.control import StoppedError
from modulardesigner.model.evaluation import raw_assembly
from tests.wine import needs_calamine

HEADER = "Part,Cost,P1,P2\n"


def matrix(cost):
    return [["Part", "Cost", "P1", "P2"], ["F1", cost, 1, 1], ["F2", 4, 0, 1]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "Product,Part,Cost\nP1,F1,2\nP1,F2,1\nP2,F1,3",
            "cell C4 (line 4): “F1” has two prices: 3 here, and 2 in cell C2",
        ),
        ("Product,Volume,Part\nP1,5,F1\nP1,6,F2", "cell B3 (line 3): “P1” has two quantities"),
        ("Part,Cost 2024,Cost 2025\nF1,2,3", "cell C2 (line 2): “F1” has two prices"),
        (HEADER + 'F1,"1,234",x,x\nF2,5,,x', "cell B2 (line 2): “1,234” could mean 1234 or 1.234"),
        ("Part;Cost\nF1;1.234\nF2;5", "“1.234” could mean 1234 or 1.234"),
        ("Part;Cost\nF1;1,234\nF2;5,5\nF3;2.5", "“1,234” could mean"),
        (HEADER + "F1,2,5,x,\nF2,5,,x", "cell E2 (line 2): this line has 5 cells and the header 4"),
        (HEADER + "F1,about 3,x,x\nF2,5,,x", "cell B2 (line 2): “about 3” is not a number"),
        (HEADER + "F1,02-May,x,x\nF2,5,,x", "“02-May” is not a number"),
        (HEADER + "F1,02.05.2024,x,x\nF2,5,,x", "“02.05.2024” is not a number"),
        (HEADER + "F1,-3,x,x\nF2,5,,x", "the cost cannot be negative"),
        (HEADER + "F1,5%,x,x\nF2,5,,x", "a cost cannot be in %"),
        (HEADER + "F1,$3,x,x\nF2,5 €,,x", "cell B3 (line 3): this cost is in €, but that in"),
        (HEADER + "F1,3,x,maybe\nF2,5,x,x", "cell D2 (line 2): “maybe” is neither a tick nor a count"),
        (HEADER + "F1,3,?,?\nF2,5,?,\nF3,5,?,?\nQuantity,,5,6", "“?” is neither a tick nor a count"),
        (HEADER + "F1,3,x,-1\nF2,5,x,x", "“-1” cannot be a count"),
        (HEADER + ",3,x,x\nF2,5,,x", "cell A2 (line 2): this row has ticks, but no name"),
        (HEADER + "F1,3,x,x\nF1,3,,x", "“F1” is also in cell A2, with other ticks"),
        (HEADER + "1.23457E+12,3,x,x\nF2,3,,x", "a long number that Excel has shortened"),
        ("Part,Cost,P1,P1\nF1,3,x,x\nF2,5,,x", "cell D1 (line 1): “P1” also heads column C"),
        ("Part,Cost,P1,,P3\nF1,3,x,x,x\nF2,5,,x,x", "this column has ticks, but no name"),
        ("Product,Part,Qty\n,F1,1\nP1,F2,1\nP1,F3,1", "cell A2 (line 2): this line names no product"),
        (HEADER + '"F1,3,x,x\nF2,5,,x', "line 2: a quotation mark is opened and never closed"),
        ("Dear all,\nplease find the figures attached.", "no table of components or products was recognised"),
        ("Part,Qty\nF1,2\nF2,TBD", "“TBD” is neither a tick nor a count"),
        ("Part,Qty,Price,Price unit\nF1,2,3,USD\nF2,1,4,GBP", "this cost is in £, but that in"),
        (HEADER, "and rows below it"),
        ("", "is empty"),
    ],
)
def test_a_doubtful_text_file_is_refused_with_place_and_cause(text, message, text_file, read):
    with pytest.raises(FileError, match=f"^family.csv.*{re.escape(message)}"):
        read(text_file(text))


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("=1+1", "its formula has no saved value"),
        ("#N/A", "it shows the error #N/A"),
        (datetime.date(2024, 5, 2), r"it holds a date \(2024-05-02\)"),
        ((45414, "dd/\\ mmm"), r"it holds a date \(2024-05-02\)"),
    ],
)
def test_a_cell_without_a_number_is_never_taken_as_empty(cell, cause, workbook, read):
    with pytest.raises(FileError, match=f"family.xlsx, sheet “Range”, cell B2: a number is needed, but {cause}"):
        read(workbook(Range=matrix(cell)))


def test_a_formula_is_read_by_its_saved_value_unless_that_is_a_placeholder(workbook, read):
    def saved(value):
        return workbook(
            Range=matrix("=1+1"), patch=lambda xml: re.sub(r"</f><v\s*(/>|></v>)", f"</f><v>{value}</v>", xml)
        )

    assert read(saved(2)).components["F1"] == (2, 0)
    with pytest.raises(FileError, match="no saved value"):
        read(saved(0))


def test_several_faults_are_reported_at_once(text_file, read):
    with pytest.raises(FileError, match=r"(?s)cell B2.*cell B3"):
        read(text_file(HEADER + "F1,a,x,x\nF2,b,,x"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        pytest.param(b"\xd0\xcf\x11\xe0" + bytes(600), "is damaged", marks=needs_calamine),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "is protected by a password"),
        (b"PK\x03\x04 cut short", "is damaged"),
        (b"<html><table>", "is a web page or XML"),
        (b"\x89PNG\r\n\x1a\n\0\0\0,", "is not a spreadsheet"),
    ],
)
def test_other_kinds_of_file(content, message, tmp_path, read):
    (path := tmp_path / "parts.xlsx").write_bytes(content)
    with pytest.raises(FileError, match=f"parts.xlsx .*{message}"):
        read(path)


def test_a_strict_workbook_with_prefixed_tags_is_read(workbook, read):
    def strict(xml):
        xml = xml.replace("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument")
        return re.sub(r"<(/?)(row|c|v|t|is)\b", r"<\1x:\2", xml.replace("<worksheet ", '<worksheet xmlns:x="x" '))

    assert read(workbook(Range=matrix(3), patch=strict)).components == {"F1": (3, 0), "F2": (4, 0)}


@pytest.mark.parametrize(
    ("text", "cost"),
    [
        ("Part;Cost\nF1;1,234\nF2;2,5", 1.234),
        ("Part;Cost\nF1;1.234\nF2;2,5", 1234),
        ("Part;Cost;ppm\nF1;1,234;0.5", 1234),
        ("Part,Cost\nF1,1.234", 1.234),
        ("Pièce;Prix\nF1;1,234", 1.234),
    ],
)
def test_other_numbers_settle_an_ambiguous_one(text, cost, text_file, read):
    assert read(text_file(text)).components["F1"][0] == cost


def test_choices_correct_what_is_not_understood(text_file, read):
    path = text_file("Alpha;Beta;Gamma\nP1;F1;1,234\nP1;F2;5\nP2;F1;1,234")
    choices = Choices(
        layout="bom", header_row=1, columns={"A": "product", "beta": "component", "C": "cost"}, decimal_mark="."
    )
    found = read(path, choices=choices)
    assert found.components == {"F1": (1234, 0), "F2": (5, 0)}
    assert found.products["P1"][3] == {"F1", "F2"}


def test_a_matrix_may_hold_counts(text_file, read):
    found = read(text_file("Part,Cost,ppm,P1,P2,P3\nScrew,0.1,2,3,1,4\nNut,0.2,1,2,,2\nLid,5,1,1,1,1"))
    assert found.components == {"Screw": (0.1, 2), "Nut": (0.2, 1), "Lid": (5, 1)}
    assert found.contents["P1"] == {"Screw": 3, "Nut": 2, "Lid": 1}


def test_repeated_lines_of_a_bill_add_up(text_file, read):
    found = read(text_file("Product,Part,Qty,Cost\nP1,Screw,2,1\nP1,Lid,1,5\nP1,Screw,2,1\nP1,Foam,0,3"))
    assert found.contents["P1"] == {"Screw": 4, "Lid": 1}
    assert "row 4 (“Screw”): the product has this component already" in found.notes
    assert "row 5 (“Foam”): left out because the count is 0" in found.notes


def test_counts_multiply_through_sub_assemblies(text_file, read):
    found = read(text_file("Level,Part,Qty,Cost\n0,Bike,1,\n.1,Wheel,2,9\n..2,Spoke,32,0.1\n.1,Frame,1,80"))
    assert (found.components, found.contents) == (
        {"Spoke": (0.1, 0), "Frame": (80, 0)},
        {"Bike": {"Spoke": 64, "Frame": 1}},
    )


def test_every_default_and_everything_left_out_is_listed(text_file, read):
    notes = read(text_file("Our range\nPart,Supplier,Cost,P1,P2,P3\nF1,Acme,3,x,x,\nF2,Brix,,,x,\nTotal,,3,1,2,")).notes
    for expected in (
        "row 1 (“Our range”): left out as a title",
        "column B (“Supplier”): left out",
        "row 5 (“Total”): left out as a total",
        "“P3” has no components, and was left out",
        "No cost was found for 1 component (“F2”), so it is 0",
        "No failure rate was found for any component",
        "No quantity was found for any product, so it is 1",
        "--discount, --failure-reduction, --management-cost",
    ):
        assert expected in notes


@pytest.mark.parametrize("sample", ["formula-17-digits.xlsx", "sheet-without-part.xlsx"])
def test_workbooks_as_excel_writes_them(sample, data, read):
    found = read(data / "imports" / sample)
    assert 30.3 in [product.max_cost for product in found.family.products]
    assert raw_assembly(found.family).missed == ()


def test_pasted_and_exported_values_have_the_digits_that_excel_shows(workbook, text_file, read):
    pasted = workbook(Range=matrix(7), patch=lambda xml: xml.replace("<v>7</v>", "<v>30.299999999999997</v>"))
    for path in (pasted, text_file("Part,Cost\nF1,30.299999999999997")):
        assert read(path).components["F1"] == (30.3, 0)


def test_the_size_limits_are_named(text_file, workbook, tmp_path, read):
    def bill(products):
        return text_file("Product,Part\n" + "".join(f"P{index},F\nP{index},G\n" for index in range(products)))

    assert len(read(bill(20_000)).products) == 20_000
    with pytest.raises(FileError, match="the limit is 20,000 products"):
        read(bill(20_001))
    with pytest.raises(FileError, match="the limit is 2,000 components"):
        read(text_file("Part,Cost\n" + "".join(f"F{index},1\n" for index in range(2001))))
    with pytest.raises(FileError, match="the limit is 100 levels"):
        read(workbook(Range=matrix(1), patch=lambda xml: xml.replace("<sheetData>", "<a>" * 500)))
    with pytest.raises(FileError, match="XML entities"):
        read(
            workbook(
                Range=matrix(1), patch=lambda xml: xml.replace("<worksheet", '<!DOCTYPE a [<!ENTITY b "c">]><worksheet')
            )
        )
    with zipfile.ZipFile(path := tmp_path / "large.xlsx", "w") as archive:
        archive.writestr("part.xml", "")
        archive.filelist[0].file_size = 500_000_001
    with pytest.raises(FileError, match="the limit is 500 MB"):
        read(path)


def test_a_sheet_with_too_many_products_is_refused_before_it_is_read_to_the_end(workbook):
    cells = '<c r="A{0}" t="inlineStr"><is><t>P{0}</t></is></c><c r="B{0}"><v>5</v></c><c r="C{0}"><v>1</v></c>'
    rows = "".join(f'<row r="{row}">{cells.format(row)}<c r="D{row}"><v>1</v></c></row>' for row in range(2, 20_003))
    path = workbook(
        Range=[["Product", "Volume", "F1", "F2"]], patch=lambda xml: xml.replace("</sheetData>", rows + "</sheetData>")
    )
    shares = []
    with pytest.raises(FileError, match="the limit is 20,000 products"):
        read_files([path], lambda share, step: shares.append(share))
    assert shares[-1] < 0.5


def test_reading_can_be_stopped(data):
    with pytest.raises(StoppedError):
        read_files([data / "imports" / "matrix.xlsx"], pace_of(lambda: True))


def test_a_small_constant_quantity_in_a_bill_is_a_count(text_file, read):
    found = read(text_file("Product,Part,Quantity,Cost\nA,Bolt,2,1\nA,Lid,2,2\nB,Bolt,1,1"))
    assert found.contents == {"A": {"Bolt": 2, "Lid": 2}, "B": {"Bolt": 1}}
    assert "was taken for the count of each part" in found.notes


def test_a_comma_in_the_name_of_a_part_does_not_make_a_list(text_file, read):
    assert read(text_file('Product,Part,Cost\nA,"Bolt, long",1\nB,"Nut, small",2')).products["A"][3] == {"Bolt, long"}


def test_ticks_that_are_formulas_without_values_are_not_taken_for_other_columns(workbook, read):
    with pytest.raises(FileError, match=r"cell C2: .* no saved value"):
        read(workbook(Range=[["Part", "Cost", "Small", "Large"], ["F1", 1, "=1", "=1"], ["F2", 3, "=0", "=1"]]))
