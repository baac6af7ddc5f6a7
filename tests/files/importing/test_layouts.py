"""One small family, kept in the many ways that people keep one. Every file must give the same values."""

import re

import pytest

from modulardesigner.locations import MANUAL

COMPONENTS = {"Lamp": (23, 10), "Case": (2.5, 30), "Strap": (1200.75, 5)}
PRODUCTS = {
    "Basic": (1500, 20.5, None, {"Lamp", "Case"}),
    "Sport": (70, None, 40, {"Lamp", "Strap"}),
    "Cave": (100, None, None, {"Lamp", "Case", "Strap"}),
}
PARTS = [["Part", "Unit cost", "PPM"], ["Lamp", 23, 10], ["Case", 2.5, 30], ["Strap", 1200.75, 5]]
VOLUMES = [["Product", "Volume", "Max cost", "Max PPM"], ["Basic", 1500, 20.5], ["Sport", 70, None, 40], ["Cave", 100]]
LINKS = [["Product", "Part"], *([name, part] for name, entry in PRODUCTS.items() for part in sorted(entry[3]))]
MATRIX = [
    ["Component", "Cost", "Failure rate", "Basic", "Sport", "Cave"],
    ["Lamp", 23, 10, 1, 1, 1],
    ["Case", 2.5, 30, 1, None, 1],
    ["Strap", 1200.75, 5, None, 1, 1],
    ["Quantity", None, None, 1500, 70, 100],
    ["Max cost", None, None, 20.5],
    ["Max failure rate", None, None, None, 40],
]

ERP_HEADER = "Parent item\tPlant\tAnnual demand\tCost limit\tPPM limit\t"
ERP_HEADER += "Pos\tComponent item\tUoM\tQty per\tStd cost\tExt cost\tPPM\tPhantom"

TEXTS = {
    "transposed": """Product,Quantity,Max cost,Max failure rate,Lamp,Case,Strap
Basic,1500,20.5,,x,x,
Sport,70,,40,x,,x
Cave,100,-,0,x,x,x
Cost,,,,23,2.5,1200.75
Failure rate,,,,10,30,5""",
    "figures above the header": """,,,Cost,23,2.5,1200.75
,,,Failure rate,10,30,5
Model,Volume,Target cost,Target ppm,Lamp,Case,Strap
Basic,1500,20.5,X,yes,yes,no
Sport,70,X,40,Yes,No,YES
Cave,100,X,X,TRUE,✓,1""",
    "German": """Stückliste Stirnlampen;;;;;

Bauteil;Stückkosten (EUR);Ausfallrate in ppm;Basic;Sport;Cave
Lamp;23,- €;10;ja;ja;ja
Case;2,50 €;30;ja;nein;ja
Strap;1.200,75 €;5;nein;ja;ja
Summe;1.226,25 €;45;2;2;3
Jahresstückzahl;;;1.500;70;100
Zielkosten;;;20,5;;
Max. Ausfallrate;;;;40;""",
    "French bill": """Produit;Quantité annuelle;Coût maxi;Taux de panne max;Pièce;Qté;Prix unitaire HT;Taux de panne (%)
Basic;1\u00a0500;20,5;;Lamp;1;23;0,001
;;;;Case;1;2,5;0,003
Sport;70;;0,004;Lamp;1;23;0,001
;;;;Strap;1;1\u202f200,75;0,0005
Cave;100;;;Lamp;1;;
;;;;Case;1;;
;;;;Strap;1;;""",
    "ERP export": f"""Report ZBOM01\tRun on 03/04/2025

{ERP_HEADER}
Basic\t1000\t1,500\t20.50\t\t0010\tLamp\tEA\t1.000\t$23.00\t$23.00\t10\tN
Basic\t1000\t1,500\t20.50\t\t0020\tCase\tEA\t1.000\t$2.50\t$2.50\t30\tY
Basic Total\t\t\t\t\t\t\t\t2.000\t\t$25.50
Sport\t1000\t70\t\t40\t0010\tLamp\tEA\t1.000\t$23.00\t$23.00\t10\tN

{ERP_HEADER}
Sport\t1000\t70\t\t40\t0020\tStrap\tEA\t1.000\t$1,200.75\t$1,200.75\t5\tN
Cave\t1000\t100\t\t\t0010\t lamp \tEA\t1.000\t$23.00\t$23.00\t10\tN
CAVE\t1000\t100\t\t\t0020\tCase\tEA\t1.000\t$2.50\t$2.50\t30\tY
Cave\t1000\t100\t\t\t0030\tStrap\tEA\t1.000\t$1,200.75\t$1,200.75\t5\tN
Grand Total\t\t\t\t\t\t\t\t7.000
End of report""",
    "product on a line of its own": """Product,Volume,Max cost,Max ppm,Part,Cost,ppm
Basic,1500,20.5,,,25.5,
,,,,Lamp,23,10
,,,,Case,2.5,30
,,,,Subtotal,25.5,40

Sport,70,,40,,,
,,,,Lamp,23,10
,,,,Strap,1200.75,5
Cave,100,,,,,
,,,,Lamp,23,10
,,,,Case,2.5,30
,,,,Strap,1200.75,5""",
    "bill whose only quantity is the volume": """Part,Cost,ppm,Product,Quantity,Max cost,Max ppm
Lamp,23,10,Basic,1500,20.5,
Lamp,23,10,Sport,70,,40
Lamp,23,10,Cave,100,,
Case,2.5,30,Basic,1500,20.5,
Case,2.5,30,Cave,100,,
Strap,1200.75,5,Sport,70,,40
Strap,1200.75,5,Cave,100,,""",
    "SAP price units": """Material|Bedarf|Kostengrenze|Max. ppm|Komponente|Menge|Preis|Preiseinheit|Währung|ppm
Basic|1500|20,5||Lamp|1|2300|100|EUR|10
Basic|1500|20,5||Case|1|2500|1000|EUR|30
Sport|70||40|Lamp|1|2300|100|EUR|10
Sport|70||40|Strap|1|1200,75|1|EUR|5
Cave|100|||Lamp|1|2300|100|EUR|10
Cave|100|||Case|1|2500|1000|EUR|30
Cave|100|||Strap|1|1200,75|1|EUR|5""",
    "indented": """Level,Part number,Qty,Cost,ppm,Annual volume,Max cost,Max ppm
0,Basic,,,,1500,20.5,
1,Lamp,1,23,10,,,
1,Case,1,2.5,30,,,
0,Sport,,,,70,,40
1,Kit,1,1223.75,,,,
2,Lamp,1,23,10,,,
2,Strap,1,1200.75,5,,,
0,Cave,,,,100,,
1,Kit,1,1223.75,,,,
2,Lamp,1,23,10,,,
2,Strap,1,1200.75,5,,,
1,Case,1,2.5,30,,,""",
    "unknown columns and rows": """,No.,Part,Supplier,Bin qty hold,Cost,ppm,Basic,Sport,Cave,Used in,Dual source,Total
,,Electrical,,,,,,,,,,
,1,Lamp,Acme,120,23,10,x,x,x,3,yes,3
,,Mechanical,,,,,,,,,,
,2,Case,Brix,1,2.5,30,x,,x,2,no,2
,3,Strap,Acme,45,1200.75,5,,x,x,2,yes,2
,,,,,1226.25,45,2,2,3,,,
,,Shelf price,,,,,199,249,299,,,
,,Weight,,,,,12,14,20,,,
,,Warranty months,,,,,12,24,24,,,
,,Launch,,,,,Spring,Summer,Autumn,,,
,,Quantity,,,,,1500,70,100,,,1670
,,Cost limit,,,,,20.5,,,,,
,,Failure limit,,,,,,40,,,,
,,* Prices as quoted in March,,,,,,,,,,""",
    "header on two rows": """Component,Cost,Failure rate,Products,,
,,,Basic,Sport,Cave
Lamp,23,10,1,1,1
Case,2.5,30,1,0,1
Strap,1200.75,5,0,1,1
Quantity,,,1500,70,100
Max cost,,,20.5,0,0
Max failure rate,,,0,40,0""",
    "units under the header": """Component,Cost,Failure rate,Basic,Sport,Cave
,€,%,,,
Lamp,23,0.001,1,1,1
Case,2.5,0.003,1,0,1
Strap,1200.75,0.0005,0,1,1
Quantity,,,1500,70,100
Max cost,,,20.5,0,0
Max failure rate (ppm),,,0,40,0""",
    "tables one under another": """Components
Name,Cost,Failure rate
Lamp,23,10
Case,2.5,30
Strap,1200.75,5

Products
Name,Quantity,Max cost,Max failure rate,Lamp,Case,Strap
Basic,1500,20.5,,x,x,
Sport,70,,40,x,,x
Cave,100,,,x,x,x""",
    "tables side by side": """Part,Cost,ppm,,Product,Volume,Max cost,Max ppm,Lamp,Case,Strap
Lamp,23,10,,Basic,1500,20.5,,x,x,
Case,2.5,30,,Sport,70,,40,x,,x
Strap,1200.75,5,,Cave,100,,,x,x,x""",
    "parts lists one under another": """Product: Basic
Volume: 1500
Max cost,20.5
Part,Qty,Cost,ppm
Lamp,1,23,10
Case,1,2.5,30

Product: Sport
Volume: 70
Max ppm,40
Part,Qty,Cost,ppm
Lamp,1,23,10
Strap,1,1200.75,5

Product,Cave
Volume,100
Part,Qty,Cost,ppm
Lamp,1,23,10
Case,1,2.5,30
Strap,1,1200.75,5""",
    "check marks and crosses, with subtotals": """Part,Cost,Failure rate,Basic,Sport,Cave
Lamp,23,10,✓,✓,✓
Total electrical,23,10,1,1,1
Case,2.5,30,✓,✗,✓
Strap,1200.75,5,✗,✓,✓
Number of parts,,,2,2,3
Number of products,,,1500,70,100
Cost constraint,,,≤ 20.5,,
Quality constraint,,,,<=40,""",
    "a page break inside a product": """Produit,Quantité produit,Coût max,ppm max,Composant,Qté/produit,Coût,ppm
Basic,1500,20.5,,Lamp,1,23,10
Page 1 sur 2
,,,,Case,1,2.5,30
,,,,Total mécanique,,2.5,
Sport,70,,40,Lamp,1,23,10
,,,,Strap,1,1200.75,5
Cave,100,,,Lamp,1,23,10
,,,,Case,1,2.5,30
,,,,Strap,1,1200.75,5""",
    "no heading over the names": """sep=;
;Price per 100;Defects per 1000;Basic;Sport;Cave
Lamp;2300;0.01;x;x;x
Case;250;0.03;x;;x
Strap;120075;0.005;;x;x
Demand 2026;;;1500 pcs;70 pcs;100 pcs
Target price;;;20.5;;
Max defects (ppm);;;;40;""",
    "old and new prices": """ITEM,OLD_PRICE,NEW_PRICE,failureRate,Basic,Sport,Cave
Lamp,21,23,10,x,x,x
Case,2,2.5,30,x,,x
Strap,1100,1200.75,5,,x,x
QTY,,,,1500,70,100
MAX_COST,,,,20.5,,
MAX_FAILURE_RATE,,,,,40,""",
}

WORKBOOKS = {
    "three lists": {"Notes": [["Contact", "Phone"], ["Ann", 5551234]], "BOM": LINKS, "Parts": PARTS, "Plan": VOLUMES},
    "a sheet for each product": {
        "Prices": PARTS,
        "Forecast": VOLUMES,
        **{name: [["Part", "Qty"], *([part, 1] for part in entry[3])] for name, entry in PRODUCTS.items()},
    },
    "bare sheets for each product": {
        "Prices": PARTS,
        "Forecast": VOLUMES,
        **{name: [[part] for part in entry[3]] for name, entry in PRODUCTS.items()},
    },
    "components in one cell": {
        "Parts": PARTS,
        "Range": [
            [*VOLUMES[0], "Components"],
            ["Basic", 1500, 20.5, None, "Lamp, Case"],
            ["Sport", 70, None, 40, "Lamp + Strap"],
            ["Cave", 100, None, None, "Lamp\nCase\nStrap"],
        ],
    },
    "components in numbered columns": {
        "Parts": PARTS,
        "Range": [
            [*VOLUMES[0], "Part 1", "Part 2", "Part 3"],
            ["Basic", 1500, 20.5, None, "Lamp", "Case"],
            ["Sport", 70, None, 40, "Lamp", "Strap"],
            ["Cave", 100, None, None, "Lamp", "Case", "Strap"],
        ],
    },
    "components on their side": {"Table_1": list(zip(*PARTS, strict=True)), "BOM": LINKS, "Plan": VOLUMES},
    "a bare matrix between lists": {
        "Sheet1": [
            [None, "Lamp", "Case", "Strap"],
            ["Basic", True, True, False],
            ["Sport", 1, 0, 1],
            ["Cave", 1, 1, 1],
        ],
        "Sheet2": PARTS,
        "Sheet3": VOLUMES,
    },
    "a title that names the range": {"Parts": [["Product:", "Headlamps"], [], *PARTS], "BOM": LINKS, "Plan": VOLUMES},
    "other tables that look like matrices": {
        "History": [["Product", "Jan", "Feb"], ["Basic", 1, 0], ["Sport", 2, 1]],
        "Stock": [["Part", "Lyon", "Bonn"], ["Lamp", 1, 0], ["Case", 12, 1]],
        "Range": MATRIX,
    },
    "a matrix in two halves": {"Electrical": MATRIX[:2] + MATRIX[4:], "Mechanical": [MATRIX[0], *MATRIX[2:4]]},
    "an unrelated list": {"Range": MATRIX, "Travel": [["Item", "Cost"], ["Hotel", 120], ["Train", 80]]},
    "a stock column in the list of parts": {
        "Parts": [[*row, stock] for row, stock in zip(PARTS, ["Qty", 400, 2, 9], strict=True)],
        "BOM": LINKS,
        "Plan": VOLUMES,
    },
    "yes and no columns in the list of parts": {
        "Parts": [[*PARTS[0], "Lead free", "Dual source"], *([*row, "yes", "yes"] for row in PARTS[1:])],
        "BOM": LINKS,
        "Plan": VOLUMES,
    },
    "percent formats": {
        "Range": [
            ["Component", "Cost", "Failure rate (%)", "Basic", "Sport", "Cave"],
            ["Lamp", (23, '#,##0.00\\ "€"'), (0.00001, "0.000%"), 1, 1, 1],
            ["Case", "2,5", (0.003, '0.000"%"'), "1", None, 1],
            ["Strap", (1200.75, "[$€-407]#,##0"), 0.0005, None, 1, 1],
            *MATRIX[4:6],
            ["Max failure rate", None, None, None, (0.00004, "0.00%")],
        ]
    },
    "offset, with errors where they do not matter": {
        "Range": [
            [],
            [None, None, "Headlamps"],
            [],
            *([None, None, *row] for row in MATRIX),
            [None, None, "Total", "=SUM(D5:D7)", "#REF!", "=SUM(F5:F7)", "=SUM(G5:G7)", "#DIV/0!"],
        ]
    },
}


@pytest.mark.parametrize("case", TEXTS)
def test_text_files(case, text_file, read):
    found = read(text_file(TEXTS[case]))
    assert (found.components, found.products) == (COMPONENTS, PRODUCTS)


@pytest.mark.parametrize("case", WORKBOOKS)
def test_workbooks(case, workbook, read):
    found = read(workbook(**WORKBOOKS[case]))
    assert (found.components, found.products) == (COMPONENTS, PRODUCTS)


@pytest.mark.parametrize("sample", ["bom.csv", "matrice-fr.csv", "matrix.xlsx", "two-sheets.xlsx"])
def test_the_samples_give_the_headlamps(sample, data, headlamp, read):
    found = read(data / "imports" / sample)
    parts = [part for part in headlamp.components if (sample, part.name) != ("bom.csv", "F11")]
    assert found.components == {part.name: (part.cost, part.failure_rate) for part in parts}
    assert found.products == {
        product.name: (product.quantity, product.max_cost, product.max_failure_rate, set(product.components))
        for product in headlamp.products
    }


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(encoding, line_end, text_file, read):
    found = read(text_file(TEXTS["German"].replace("Case", "Gehäuse").replace("\n", line_end), encoding=encoding))
    assert found.components["Gehäuse"] == (2.5, 30)
    assert found.products["Basic"] == (1500, 20.5, None, {"Lamp", "Gehäuse"})
    assert found.family.settings.currency == "€"


def test_merged_cells(workbook, read):
    def merge(book):
        for cells in ("A1:A2", "B1:B2", "C1:D1", "E1:G1", "A3:A4", "B3:B4", "A5:A6", "D5:D6", "A7:A9"):
            book.active.merge_cells(cells)

    rows = [
        ["Product", "Volume", "Limits", None, "Component"],
        [None, None, "Cost", "Failure rate", "Name", "Cost", "Failure rate"],
        ["Basic", 1500, 20.5, None, *PARTS[1]],
        [None] * 4 + PARTS[2],
        ["Sport", 70, None, 40, *PARTS[1]],
        [None] * 4 + PARTS[3],
        ["Cave", 100, None, None, *PARTS[1]],
        *([None] * 4 + part for part in PARTS[2:]),
    ]
    found = read(workbook(edit=merge, BOM=rows))
    assert (found.components, found.products) == (COMPONENTS, PRODUCTS)


def test_a_tick_merged_across_products_holds_for_all(workbook, read):
    found = read(workbook(edit=lambda book: book.active.merge_cells("D2:F2"), Range=MATRIX))
    assert found.products == PRODUCTS


def test_a_hidden_sheet_is_read_only_for_figures_that_no_other_has(workbook, read):
    def hide(book):
        book["Old"].sheet_state = "hidden"

    found = read(workbook(edit=hide, Old=[["Part", "Cost"], ["Lamp", 99]], Range=MATRIX))
    assert found.components == COMPONENTS
    assert "“Old”: left out, because it is hidden" in found.notes
    assert read(workbook(edit=hide, Old=PARTS, BOM=LINKS)).components == COMPONENTS


def test_a_file_for_each_product(text_file, read):
    lists = [
        text_file(
            "Part,Cost,ppm\n" + "\n".join(f"{part},{COMPONENTS[part][0]},{COMPONENTS[part][1]}" for part in entry[3]),
            f"{name}.csv",
        )
        for name, entry in PRODUCTS.items()
    ]
    found = read(*lists)
    assert found.components == COMPONENTS
    assert found.products == {name: (1, None, None, entry[3]) for name, entry in PRODUCTS.items()}
    assert "No quantity was found for any product, so it is 1" in found.notes


def test_names_that_are_also_headings(text_file, read):
    found = read(text_file("Part,Cost,Max,Pro,Model A\nVolume,2,x,x,\nTotal,3,x,,x\nLabel,1,,x,x\nQuantity,,5,6,7"))
    assert found.products == {
        "Max": (5, None, None, {"Volume", "Total"}),
        "Pro": (6, None, None, {"Volume", "Label"}),
        "Model A": (7, None, None, {"Total", "Label"}),
    }
    found = read(text_file("Product,Quantity,Colour,Weight,A,Cost Saver\nP1,5,1,0,1,1\nP2,6,0,1,1,0"))
    assert found.products["P1"][3] == {"Colour", "A", "Cost Saver"}
    assert found.products["P2"][3] == {"Weight", "A"}


def test_numbers_as_names(workbook, read):
    rows = [
        ["Part no.", "Name", "Cost", 1001, 1002],
        [(7, "00000"), "Lamp", 2, 1, 1],
        [(1234, "000\\-00"), "Case", 3, 0, 1],
    ]
    found = read(workbook(Range=[*rows, ["0090", "Strap", 4, 1, 0], ["Quantity", None, None, 50, 60]]))
    assert found.products == {
        "1001": (50, None, None, {"00007", "0090"}),
        "1002": (60, None, None, {"00007", "012-34"}),
    }
    assert found.family.components[0].description == "Lamp"


def test_a_number_that_lost_its_zeros_in_one_sheet(workbook, read):
    found = read(
        workbook(Parts=[["Part", "Cost"], ["007", 2], ["008", 3]], BOM=[["Product", "Part"], ["P", 7], ["P", 8]])
    )
    assert found.products["P"][3] == {"007", "008"}
    assert "“7” was taken for “007”" in found.notes


def test_descriptions_go_to_their_owners(text_file, read):
    found = read(text_file("Product,Description,Part,Description\nP1,Small,F1,LED\nP1,Small,F2,Case\nP2,Big,F1,LED"))
    assert [product.description for product in found.family.products] == ["Small", "Big"]
    assert [part.description for part in found.family.components] == ["LED", "Case"]


def test_a_sheet_of_settings(workbook, read):
    settings = [["Parameter", "Value"], ["Discount", (0.05, "0%")], ["Management cost", "$300"], ["Largest module", 4]]
    found = read(workbook(Range=MATRIX, Parameters=settings)).family.settings
    assert (found.discount, found.management_cost, found.max_module_size) == (0.05, 300, 4)


def test_a_long_sheet_reads_the_same_in_its_plain_and_its_unusual_rows(workbook, read):
    """Runs of plain rows take a faster way through the reader."""
    names = [f"R&D {index}" if index % 700 == 0 else f"Pièce {index}" for index in range(1500)]
    rows = [
        [name, None if index % 7 else "note", index + 0.5, (index / 1e6, "0.00%")] for index, name in enumerate(names)
    ]

    def hide(book):
        book.active.row_dimensions[1000].hidden = True

    found = read(workbook(edit=hide, Parts=[["Part", "Remark", "Cost", "Failure rate"], *rows]))
    assert found.components == {name: (index + 0.5, index) for index, name in enumerate(names)}
    assert "hidden rows were read too (1000)" in found.notes


def test_a_stray_cell_far_away_is_left_out(workbook, read):
    found = read(workbook(edit=lambda book: book.active.cell(200_000, 16_384, "end"), Range=MATRIX))
    assert (found.components, found.products) == (COMPONENTS, PRODUCTS)
    assert "row 200000 (“end”): left out" in found.notes


def test_the_examples_in_the_manual_agree(text_file, read):
    examples = re.findall(
        r"```\n((?:Component|Product),.*?)```", (MANUAL / "importing.md").read_text("utf-8"), re.DOTALL
    )
    products = {"Basic": (1500, 25, None, {"Lamp"}), "Sport": (70, None, None, {"Lamp", "Strap"})}
    assert [read(text_file(example)).products for example in examples] == [products, products]


def test_a_list_of_orders_does_not_displace_a_matrix_without_quantities(workbook, read):
    found = read(workbook(Range=MATRIX[:4], Orders=[["Part", "Qty"], ["Lamp", 2], ["Case", 3]]))
    assert found.products == {name: (1, None, None, entry[3]) for name, entry in PRODUCTS.items()}
