"""A cart has a tray, 3 pins, and 4 castors of a roller and 2 pins. Systems export that in many ways."""

import datetime
import random
from collections import Counter
from fractions import Fraction

import pytest

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.choices import Choices
from modulardesigner.files.importing.plan import Correction
from modulardesigner.model.checks import check_family

CART = {"Tray": 1, "Roller": 4, "Pin": 11}
TREE = "0,Cart,1\n1,Tray,1\n1,Castor,4\n2,Roller,1\n2,Pin,2\n1,Pin,3"
PAIRS = "Cart,Tray,1\nCart,Castor,4\nCart,Pin,3\nCastor,Roller,1\nCastor,Pin,2"
PATHS = ("C", "C/T", "C/K", "C/K/R", "C/K/P", "C/P")


def with_column(rows, *cells):
    """The cells go to the first rows, and the last of them to all the rest."""
    return "\n".join(f"{row},{cells[min(at, len(cells) - 1)]}" for at, row in enumerate(rows.split("\n")))


CARTS = {
    "levels": f"Level,Part number,Qty\n{TREE}",
    "levels in German": "Stufe;Materialnummer;Menge;ME\n" + with_column(TREE, "ST").replace(",", ";"),
    "levels in French": "Niveau;Article;Qté\n" + TREE.replace(",", ";"),
    "levels from 1": "Lvl,Item,Qty\n1,Cart,1\n2,Tray,1\n2,Castor,4\n3,Roller,1\n3,Pin,2\n2,Pin,3",
    "levels with decimals": "BOM Level,Item ID,Quantity\n0.0,Cart,\n1.0,Tray,1.0\n1.0,Castor,4.0\n"
    "2.0,Roller,1.0\n2.0,Pin,2.0\n1.0,Pin,3.0",
    "dots under an unknown heading": "Expl.,Component,Qty\n.1,Tray,1\n.1,Castor,4\n..2,Roller,1\n..2,Pin,2\n.1,Pin,3",
    "an outline with one top": "Item,Part Number,QTY\n1,Cart,1\n1.1,Tray,1\n1.2,Castor,4\n1.2.1,Roller,1\n"
    "1.2.2,Pin,2\n1.3,Pin,3",
    "an outline of positions": "Pos.,Name,Qty\n1,Tray,1\n2,Castor,4\n2.1,Roller,1\n2.2,Pin,2\n3,Pin,3",
    "an outline under #": "#,Description,Qty\n1,Tray,1\n2,Castor,4\n2.1,Roller,1\n2.2,Pin,2\n3,Pin,3",
    "indents": "ITEM NO.,PART NUMBER,QTY.\n1,Tray,1\n2,Castor,4\n,  Roller,1\n,  Pin,2\n3,Pin,3",
    "a column for each level": "Level 1,Level 2,Level 3,Qty\nCart,,,1\n,Tray,,1\n,Castor,,4\n,,Roller,1\n"
    ",,Pin,2\n,Pin,,3",
    "an outline without its top": "Item,Part,Qty\n1.1,Tray,1\n1.2,Castor,4\n1.2.1,Roller,1\n1.2.2,Pin,2\n1.3,Pin,3",
    "an outline with slashes": "Tree,Part,Qty\n1,Tray,1\n2,Castor,4\n2/1,Roller,1\n2/2,Pin,2\n3,Pin,3",
    "an outline with letters": "Item,Part,Qty\nA,Tray,1\nB,Castor,4\nB.1,Roller,1\nB.2,Pin,2\nC,Pin,3",
    "paths": "Part,Qty,Path\n" + with_column(TREE.replace("\n1,", "\n").replace("\n2,", "\n")[2:], *PATHS),
    "stars": "Level,Part,Qty\n*,Tray,1\n*,Castor,4\n**,Roller,1\n**,Pin,2\n*,Pin,3",
    "indents of dots": "Part,Qty\nCart,1\n.Tray,1\n.Castor,4\n..Roller,1\n..Pin,2\n.Pin,3",
    "indents of dashes": "Part,Qty\nCart,1\n- Tray,1\n- Castor,4\n-- Roller,1\n-- Pin,2\n- Pin,3",
    "a mark for each level": "0,1,2,Part,Qty\nx,,,Cart,1\n,x,,Tray,1\n,x,,Castor,4\n,,x,Roller,1\n,,x,Pin,2\n,x,,Pin,3",
    "parents under any heading": f"Oben,Item,Qty\n{PAIRS}",
    "parents on the right": "Part,Qty,Goes into\nCart,1,\nTray,1,Cart\nCastor,4,Cart\nPin,3,Cart\nRoller,1,Castor\n"
    "Pin,2,Castor",
    "parents that are part numbers": f"PartNum,MtlPartNum,QtyPer\n{PAIRS}",
    "parents that number bills": f"Production BOM No.,No.,Quantity per\n{PAIRS}",
    "parents under one root": f"Parent,Component,Qty\nROOT,Cart,1\n{PAIRS}",
    "Odoo's IDs beside names": "product_tmpl_id/id,product_tmpl_id/name,bom_line_ids/product_id/id,"
    "bom_line_ids/product_id/name,bom_line_ids/product_qty\nmy.t_1,Cart,my.p_1,Tray,1\n,,my.p_2,Castor,4\n"
    ",,my.p_3,Pin,3\nmy.t_2,Castor,my.p_4,Roller,1\n,,my.p_3,Pin,2",
    "Odoo in Spanish": "Producto,Cantidad,Líneas de LdM/Componente,Líneas de LdM/Cantidad\n"
    "Cart,1,Tray,1\n,,Castor,4\n,,Pin,3\nCastor,10,Roller,10\n,,Pin,20",
    "ERPNext in German": "ID,Artikel,Menge,ID (Artikel),Artikel-Code (Artikel),Menge (Artikel)\n"
    "B-1,Cart,1,a1,Tray,1\n,,,a2,Castor,4\n,,,a3,Pin,3\nB-2,Castor,10,a4,Roller,10\n,,,a5,Pin,20",
    "dates with a time": f"Parent,Component,Qty,Stop\n{with_column(PAIRS, '')}\nCart,Lid,1,2020-06-30T00:00:00Z",
    "years of two digits": f"Parent,Component,Qty,From,To\n{with_column(PAIRS, '01-JUL-98,31-DEC-99')}\n"
    "Cart,Lid,1,01-JUL-95,30-JUN-98",
    "a longer remark": f"Level,Part,Qty,Notes\n{with_column(TREE, 'Do not fit dry', '')}\n1,Lid,1,Do not fit - spare",
    "total counts": "Level,Part,Total qty\n0,Cart,1\n1,Tray,1\n1,Castor,4\n2,Roller,4\n2,Pin,8\n1,Pin,3",
    "total counts for ten": "Level,Part,Extended Quantity\n0,Cart,10\n1,Tray,10\n1,Castor,40\n2,Roller,40\n"
    "2,Pin,80\n1,Pin,30",
    "both counts": "Level,Part,Qty,Total Qty\n" + with_column(TREE, 1, 1, 4, 4, 8, 3),
    "total counts under parents": "Parent,Child,Total quantity\nCart,Tray,1\nCart,Castor,4\nCastor,Roller,4\n"
    "Castor,Pin,8\nCart,Pin,3",
    "parents": f"Parent item,Child item,Quantity\n{PAIRS}",
    "parents, children first": "Assembly,Part,Qty\nCastor,Pin,2\nCart,Pin,3\nCastor,Roller,1\nCart,Castor,4\n"
    "Cart,Tray,1",
    "parents of a database": f"parent_product_id,product_id,quantity\n{PAIRS}",
    "parents that are materials": f"Material,Component,Quantity\n{PAIRS}",
    "parents that are items": f"Item No.,Component Item No.,Quantity per\n{PAIRS}",
    "parents written once": "Parent,Component,Qty\nCart,Tray,1\n,Castor,4\n,Pin,3\nCastor,Roller,1\n,Pin,2",
    "parents with a top line first": f"Parent,Component,Qty\n,Cart,1\n{PAIRS}",
    "parents with NULL for none": f"Parent,Component,Qty\n{PAIRS}\nNULL,Cart,1",
    "parents and levels, level by level": f"Parent,Component,Qty,Level\n{with_column(PAIRS, 1, 1, 1, 2)}",
    "parents and levels from the top": "Level,Parent,Part,Qty\n0,,Cart,1\n1,Cart,Tray,1\n1,Cart,Castor,4\n"
    "2,Castor,Roller,1\n2,Castor,Pin,2\n1,Cart,Pin,3",
    "the top product on every line": f"Level,Part,Qty,Finished product\n{with_column(TREE, 'Cart')}",
    "rows that point at rows": "ID,Parent ID,Name,Qty\n1,,Cart,1\n2,1,Tray,1\n3,1,Castor,4\n4,3,Roller,1\n"
    "5,3,Pin,2\n6,1,Pin,3",
    "a column of sub-assemblies": "Product,Sub-assembly,Part,Qty\nCart,,Tray,1\nCart,Castor,,4\n"
    "Cart,Castor,Roller,1\nCart,Castor,Pin,2\nCart,,Pin,3",
    "product, parent and child": "Product,Parent,Component,Qty\nCart," + PAIRS.replace("\n", "\nCart,"),
    "raw materials": f"product_id,raw_material_id,qty_per_unit\n{PAIRS}",
    "children in two columns": "Parent ID,Child material ID,Child component ID,Qty\n"
    "Cart,Tray,,1\nCart,,Castor,4\nCart,Pin,,3\nCastor,Roller,,1\nCastor,Pin,,2",
    "base quantities": "Parent,Component,Qty,Base quantity\nCart,Tray,1,1\nCart,Castor,4,1\nCart,Pin,3,1\n"
    "Castor,Roller,100,100\nCastor,Pin,200,100",
    "Odoo's batches": "id,product_tmpl_id/name,product_qty,type,bom_line_ids/product_id/name,bom_line_ids/product_qty\n"
    "bom_1,Cart,2,normal,Tray,2\n,,,,Castor,8\n,,,,Pin,6\nbom_2,Castor,3,normal,Roller,3\n,,,,Pin,6",
    "ERPNext, in batches": "ID,Item,Item Name,Quantity,ID (Items),Item Code (Items),Qty (Items),Amount (Items)\n"
    "BOM-1,Cart,A cart,1,a1,Tray,1,10\n,,,,a2,Castor,4,28\n,,,,a3,Pin,3,3\n"
    "BOM-2,Castor,A castor,10,a4,Roller,10,50\n,,,,a5,Pin,20,20",
    "an ended sub-assembly": f"Parent,Component,Qty,Valid to\n{with_column(PAIRS, '31.12.9999')}\n"
    "Cart,Skid,2,30.06.2020\nSkid,Rail,1,\nSkid,Pin,1,",
    "an ended branch": f"Level,Part,Qty,Effective to\n{with_column(TREE, '')}\n1,Skid,2,6/30/2020\n2,Rail,1,",
    "a line yet to come": f"Parent,Component,Qty,EffectiveDate\n{with_column(PAIRS, '20200101')}\nCart,Lid,1,29990101",
    "a column of DNP": f"Level,Part,Qty,DNP\n{with_column(TREE, '')}\n1,Lid,1,x\n1,Bell,1,DNP",
    "a column of fitted": f"Level,Part,Qty,Fitted\n{with_column(TREE, 'yes')}\n1,Lid,1,no",
    "a remark that says so": f"Level,Part,Qty,Notes\n{with_column(TREE, '')}\n1,Lid,1,Do not fit",
    "for reference": f"Level,Part,Qty,BOM Structure\n{with_column(TREE, 'Normal')}\n1,Pallet,1,Reference",
    "a phantom above the module": "Level,Part,Qty,Type\n0,Cart,1,\n1,Tray,1,Buy\n1,Gear,2,Phantom\n"
    "2,Castor,2,Make\n3,Roller,1,Buy\n3,Pin,2,Buy\n1,Pin,3,Buy",
    "a bag of one kind": "Level,Part,Qty\n0,Cart,1\n1,Tray,1\n1,Castor,4\n2,Roller,1\n2,Pin,2\n1,Bag,1\n2,Pin,3",
    "shown only once": "Level,Part,Qty\n0,Cart,1\n1,Tray,1\n1,Castor,1\n2,Roller,1\n2,Pin,2\n1,Castor,3\n1,Pin,3",
    "rolled-up costs that differ": "Level,Part,Qty,Cost\n0,Cart,1,\n1,Tray,1,9\n1,Castor,2,14\n2,Roller,1,5\n"
    "2,Pin,2,1\n1,Castor,2,n.c.\n1,Pin,3,1",
}


@pytest.mark.parametrize("case", CARTS)
def test_every_form_gives_the_cart(case, text_file, read):
    found = read(text_file(CARTS[case], "Cart.csv"))
    assert (found.contents, set(found.components)) == ({"Cart": CART}, set(CART))
    assert (found.today, found.modules) == ({"Cart": {"Castor": 4}}, {"Castor": {"Roller": 1, "Pin": 2}})


@pytest.mark.parametrize("title", ["Castor", "castor BOM", "BOM_Castor", "Swivel_wheel"])
def test_a_sheet_for_each_assembly(title, workbook, read):
    header = ["Item", "Part", "Qty", "Description"]
    sheets = {
        title: [header, [1, "Roller", 1], [2, "Pin", 2]],
        "Cart": [header, [1, "Tray", 1], [2, "Castor", 4, "Swivel wheel"], [3, "Pin", 3]],
    }
    found = read(workbook(Prices=[["Part", "Cost"], ["Castor", 7], ["Pin", 1]], **sheets))
    assert (found.contents, found.today, set(found.components)) == ({"Cart": CART}, {"Cart": {"Castor": 4}}, set(CART))


def test_a_list_may_give_its_own_part_number_above_the_header(text_file, read):
    cart = text_file("Part Number:,Cart\nPart,Qty\nTray,1\nCastor,4\nPin,3", "a.csv")
    castor = text_file("Part Number:,Castor\nPart,Qty\nRoller,1\nPin,2", "b.csv")
    assert read(cart, castor).contents == {"Cart": CART}


def test_parents_may_be_given_by_their_descriptions(text_file, read):
    lines = "CART,Cart,1,-\nK1,Castor,4,Cart\nR1,Roller,1,Castor\nP1,Pin,2,Castor"
    assert read(text_file(f"Part No,Description,Qty,Parent\n{lines}")).contents == {"CART": {"R1": 4, "P1": 8}}


def test_a_column_that_names_a_few_other_parts_holds_no_parents(text_file, read):
    found = read(text_file("Part,Qty,Replaces\nA-2,1,A-1\nA-1,1,A-0\nB-1,2,A-1\nC-1,1,", "Cart.csv"))
    assert found.contents == {"Cart": {"A-2": 1, "A-1": 1, "B-1": 2, "C-1": 1}}


def test_the_parts_of_a_matrix_may_have_bills_of_their_own(workbook, read):
    matrix = [["Product", "Volume", "Tray", "Castor", "Pin"], ["Cart", 9, "x", 4, 3], ["Dolly", 5, None, "x", "x"]]
    found = read(workbook(Range=matrix, Castor=[["Part", "Qty"], ["Roller", 1], ["Pin", 2]]))
    assert found.contents == {"Cart": CART, "Dolly": {"Roller": 1, "Pin": 3}}


def test_an_exploded_bill_repeats_a_sub_assembly_without_doubling_it(text_file, read):
    castor = "Castor,Roller,1\nCastor,Pin,2"
    found = read(text_file(f"Parent,Component,Qty\nCart,Castor,4\n{castor}\nDolly,Castor,3\n{castor}"))
    assert found.contents == {"Cart": {"Roller": 4, "Pin": 8}, "Dolly": {"Roller": 3, "Pin": 6}}


def test_a_sub_assembly_with_a_volume_is_sold_too(workbook, read):
    bill = [row.split(",") for row in f"Parent,Component,Qty\n{PAIRS}".split("\n")]
    found = read(workbook(Bill=bill, Plan=[["Product", "Volume"], ["Cart", 50], ["Castor", 20]]))
    assert found.contents == {"Cart": CART, "Castor": {"Roller": 1, "Pin": 2}}


def test_equal_sub_assemblies_are_one_module_and_are_named(text_file, read):
    found = read(text_file("Level,Part,Qty\n0,Bike,\n1,Front,1\n2,Rim,1\n2,Spoke,32\n1,Rear,1\n2,Spoke,32\n2,Rim,1"))
    assert found.today == {"Bike": {"Front": 2}} and "one module, “Front”: “Front”, “Rear”" in found.notes


def test_one_name_with_two_contents_is_two_modules(text_file, read):
    found = read(text_file("Level,Part,Qty\n0,A,\n1,Kit,1\n2,Nut,1\n2,Bolt,1\n0,B,\n1,Kit,1\n2,Nut,2\n2,Bolt,1"))
    assert found.modules == {"Kit": {"Nut": 1, "Bolt": 1}, "Kit 2": {"Nut": 2, "Bolt": 1}}


@pytest.mark.parametrize(("level", "today"), [(0, {}), (1, {"Axle": 2}), (2, {"Castor": 4}), (3, {})])
def test_the_level_of_todays_modules_can_be_chosen(level, today, text_file, read):
    bill = "Level,Part,Qty\n0,Cart,1\n1,Axle,2\n2,Rod,1\n2,Castor,2\n3,Roller,1\n3,Pin,2"
    found = read(text_file(bill), choices=Choices(for_all=Correction(level=level)))
    assert (found.contents["Cart"], found.today.get("Cart", {})) == ({"Rod": 2, "Roller": 4, "Pin": 8}, today)


@pytest.mark.parametrize(
    ("bill", "loop"),
    [
        ("Parent,Component\nCart,Axle\nAxle,Hub\nHub,Axle", "Axle → Hub → Axle"),
        ("Product,Part\nCart,Tray\nCart,Cart", "Cart → Cart"),
        ("Parent,Component\nCart,Tray\nYoke,Hub\nHub,Yoke", "Yoke → Hub → Yoke"),
        ("Level,Part\n0,Cart\n1,Axle\n2,Hub\n3,Axle", "Axle → Hub → Axle"),
    ],
)
def test_a_loop_is_refused_and_named(bill, loop, text_file, read):
    with pytest.raises(FileError, match=f"contains itself: {loop}"):
        read(text_file(bill))


def test_a_part_may_be_named_like_its_file_or_be_sold_alone(text_file, read):
    assert read(text_file("Part,Qty\nKettle,1\nLid,2", "Kettle.csv")).contents == {"Kettle": {"Kettle": 1, "Lid": 2}}
    found = read(text_file("Product,Part\nBike,Chain\nBike,Frame\nChain,Chain"))
    assert found.contents["Bike"] == {"Chain": 1, "Frame": 1}


def test_dates_are_judged_on_the_chosen_day(workbook, read):
    day = datetime.date
    rows = [
        ["Stool", "Cork", 1, day(2019, 1, 1), day(2020, 6, 30)],
        ["Stool", "Felt", 1, day(2020, 7, 1), day(9999, 12, 31)],
    ]
    path = workbook(Bill=[["Product", "Part", "Qty", "Valid from", "Valid to"], *rows])
    for chosen, seat in ((day(2020, 6, 30), "Cork"), (day(2020, 7, 1), "Felt"), (None, "Felt")):
        assert read(path, choices=Choices(for_all=Correction(date=chosen))).contents == {"Stool": {seat: 1}}


def test_a_date_that_reads_either_way_is_settled_by_the_others_or_refused(text_file, read):
    bill, in_june = (
        "Product,Part,End date\nStool,Leg,\nStool,Cork,03/09/2020",
        Choices(for_all=Correction(date=datetime.date(2020, 6, 1))),
    )
    assert set(read(text_file(f"{bill}\nStool,Cap,31/12/2020"), choices=in_june).components) == {"Leg", "Cork", "Cap"}
    assert set(read(text_file(f"{bill}\nStool,Cap,12/31/2020"), choices=in_june).components) == {"Leg", "Cap"}
    with pytest.raises(FileError, match="could mean 2020-09-03 or 2020-03-09"):
        read(text_file(bill), choices=in_june)


@pytest.mark.parametrize(
    ("bill", "cause"),
    [
        ("Product,Part,Qty,UoM\nA,Cord,2,m\nB,Cord,500,mm", "counted in mm here, and in m"),
        ("Product,Part,Qty\nA,Cord,2 m\nB,Cord,500 mm", "counted in mm here, and in m"),
        ("Level,Part,Qty\n1,Tray,1\n2,Castor,4\n3,Pin,3\n2.1,Roller,1", "“2.1” does not stand under the line"),
        ("Product,Part,Qty,Valid to\nA,Cord,2,soon\nA,Leg,1,", "“soon” is not a date"),
    ],
)
def test_what_cannot_be_added_up_is_refused(bill, cause, text_file, read):
    with pytest.raises(FileError, match=cause):
        read(text_file(bill))


def test_random_bills_multiply_out_exactly_and_todays_design_fits(text_file, read):
    for seed in range(60):
        chance = random.Random(seed)
        recipes = {}
        for name in ("S1", "S2", "S3", "S4"):
            parts = chance.sample(["Nut", "Cord", "Glue", "Foil", *recipes], 3)
            recipes[name] = (
                chance.choice([1, 1, 3, 7]),
                {part: chance.choice(["1", "3", "0.1", "0.7", "21"]) for part in parts},
            )
        recipes["Top"] = (1, dict.fromkeys(recipes, "3") | {"Cord": "0.2"})

        def pieces(name, recipes=recipes):
            total = Counter()
            batch, lines = recipes[name]
            for part, count in lines.items():
                for piece, each in (pieces(part) if part in recipes else {part: 1}).items():
                    total[piece] += each * Fraction(count) / batch
            return total

        rows = [
            f"{name},{part},{count},{batch}"
            for name, (batch, lines) in recipes.items()
            for part, count in lines.items()
        ]
        chance.shuffle(rows)
        found = read(text_file("\n".join(["Parent,Component,Qty,Batch size", *rows])))
        assert found.contents == {
            "Top": pytest.approx({name: float(count) for name, count in pieces("Top").items()}, abs=1e-10)
        }, seed
        assert [problem.message for problem in check_family(found.family)] == [], seed


@pytest.mark.parametrize("case", CARTS)
def test_what_a_printed_report_adds_changes_nothing(case, text_file, read):
    header, first, *others = CARTS[case].split("\n")
    lines = ["Bill of materials", "", header, first, header, *others, "Total", "", "Printed on Monday"]
    found = read(text_file("\n".join(lines), "Cart.csv"))
    assert (found.contents, found.today) == ({"Cart": CART}, {"Cart": {"Castor": 4}})
