"""Where two readings are plausible the command refuses, and each option that it names gives one of them."""

import re
import shlex

import pytest

FLAT = {"Stool": {"Leg": 1, "Seat": 1}}
COUNTED = {"Stool": {"Leg": 3, "Seat": 1}}
CASES = {
    "a count": ("Product,Part,Ilość\nStool,Leg,3\nStool,Seat,1", [COUNTED, FLAT]),
    "a count in a lone list": ("Part,Cost,Ilość\nLeg,2,3\nSeat,8,1", [COUNTED, {}]),
    "two counts": ("Part,Qty,Quantity\nLeg,3,1\nSeat,1,1", [COUNTED, FLAT]),
    "a count beside ticks": ("Part,Qty,Stool\nLeg,3,x\nSeat,1,x", [COUNTED, FLAT]),
    "a level": (
        "Tiefe,Part,Qty\n1,Base,3\n2,Leg,1\n1,Seat,1",
        [COUNTED, {"Stool": {"Base": 3, "Leg": 1, "Seat": 1}}],
    ),
    "a date": (
        "Product,Part,Cut-over\nStool,Leg,\nStool,Seat,2020-01-01",
        [{"Stool": {"Leg": 1}}, FLAT, FLAT],
    ),
    "a later line": (
        "Product,Part,Qty,Valid from\nStool,Leg,1,2019-01-01\nStool,Leg,3,2020-01-01\nStool,Seat,1,2019-01-01",
        [COUNTED, {"Stool": {"Leg": 4, "Seat": 1}}],
    ),
    "a packed date": (
        "Product,Part,Hasta el\nStool,Leg,99991231\nStool,Seat,20200101",
        [{"Stool": {"Leg": 1}}, {"Stool": {"Seat": 1}}, FLAT],
    ),
    "a substitute": ("Product,Part,Substitute\nStool,Leg,N\nStool,Seat,Y", [{"Stool": {"Leg": 1}}, FLAT]),
    "counts or totals": (
        "Level,Part,Qty required\n0,Stool,1\n1,Base,3\n2,Leg,3\n1,Seat,1",
        [{"Stool": {"Leg": 9, "Seat": 1}}, COUNTED],
    ),
    "a batch": (
        "Product,Lot size,Part,Qty\nStool,5,Leg,15\nStool,5,Seat,5",
        [COUNTED, {"Stool": {"Leg": 15, "Seat": 5}}],
    ),
    "products under any heading": (
        "Satz,Part,Qty\nLow,Leg,3\nLow,Seat,1\nHigh,Leg,4",
        [{"Low": {"Leg": 3, "Seat": 1}, "High": {"Leg": 4}}, {"Stool": {"Leg": 7, "Seat": 1}}],
    ),
    "lines that differ": (
        "Name,Qty,Härte\nSpring,2,soft\nSpring,3,stiff",
        [{"Stool": {"Spring (soft)": 2, "Spring (stiff)": 3}}, {"Stool": {"Spring": 5}}],
    ),
    "codes beside ticks": (
        "Model,Volume,Motor,Roof,Radio\nA,5,V6,soft,x\nB,7,V6,soft,",
        [{"A": {"Motor V6": 1, "Roof soft": 1, "Radio": 1}, "B": {"Motor V6": 1, "Roof soft": 1}}, {"A": {"Radio": 1}}],
    ),
    "an item master with ticks": (
        "Artikel;Einkauf;Verkauf;Preis\nLeg;x;;2\nSeat;;x;8",
        [{"Einkauf": {"Leg": 1}, "Verkauf": {"Seat": 1}}, {}],
    ),
    "a status": ("Product,Part,Status\nStool,Leg,Released\nStool,Seat,Obsolete", [{"Stool": {"Leg": 1}}, FLAT]),
    "top lines": (
        "Level,Part,Qty\n1,Low,1\n2,Leg,3\n1,High,1\n2,Leg,4",
        [{"Low": {"Leg": 3}, "High": {"Leg": 4}}, {"Stool": {"Leg": 7}}],
    ),
    "lines without a count above groups": (
        "Part,Qty\nLow,\nLeg,3\nSeat,1\nHigh,\nLeg,4",
        [{"Low": {"Leg": 3, "Seat": 1}, "High": {"Leg": 4}}, {"Stool": {"Leg": 7, "Seat": 1}}],
    ),
    "lines of the type product": (
        "Type,Name,Qty\nProduct,Low,1\nPart,Leg,3\nProduct,High,1\nPart,Seat,1",
        [{"Low": {"Leg": 3}, "High": {"Seat": 1}}, {"Stool": {"Low": 1, "Leg": 3, "High": 1, "Seat": 1}}],
    ),
    "two versions": (
        "Product,Alternative BOM,Part,Qty\nStool,1,Leg,3\nStool,1,Seat,1\nStool,2,Leg,1\nStool,2,Seat,1",
        [COUNTED, FLAT],
    ),
    "two plants": (
        "Product,Plant,Part,Qty\nStool,A,Leg,3\nStool,A,Seat,1\nStool,B,Leg,1\nStool,B,Seat,1",
        [COUNTED, FLAT],
    ),
    "two bills in Odoo": (
        "Product,BoM Lines/Component,BoM Lines/Quantity\nStool,Leg,3\n,Seat,1\nStool,Leg,1\n,Seat,1",
        [COUNTED, FLAT],
    ),
    "numbers that meet": (
        "Product,Part\n1,2\n1,3\n2,4\n2,5",
        [{"1": {"3": 1, "4": 1, "5": 1}}, {"1": {"2": 1, "3": 1}, "2": {"4": 1, "5": 1}}],
    ),
    "a model that is no product": (
        "Part,Model,Qty\nLeg,L-7,3\nSeat,S-2,1\nCap,C-1,1",
        [{"L-7": {"Leg": 3}, "S-2": {"Seat": 1}, "C-1": {"Cap": 1}}, *[{"Stool": {"Leg": 3, "Seat": 1, "Cap": 1}}] * 2],
    ),
    "which way round": (
        ",U,V\nS,x,\nT,x,x",
        [{"U": {"S": 1, "T": 1}, "V": {"T": 1}}, {"S": {"U": 1}, "T": {"U": 1, "V": 1}}],
    ),
    "yes and no": (
        "Part,Cost,Imported,Fragile\nLeg,2,yes,no\nSeat,8,no,yes",
        [{"Imported": {"Leg": 1}, "Fragile": {"Seat": 1}}, {}],
    ),
    "counts or codes": (
        "Model,Motor,Trim\nA,0,2\nB,1,0\nC,2,1",
        [
            {"A": {"Trim": 2}, "B": {"Motor": 1}, "C": {"Motor": 2, "Trim": 1}},
            {"A": {"Motor 0": 1, "Trim 2": 1}, "B": {"Motor 1": 1, "Trim 0": 1}, "C": {"Motor 2": 1, "Trim 1": 1}},
        ],
    ),
    "codes in words": (
        "Model,Volume,Motor,Roof\nA,5,V6,soft\nB,7,V6,none",
        [{"A": {"Motor V6": 1, "Roof soft": 1}, "B": {"Motor V6": 1}}, {"A": {}, "B": {}}],
    ),
}


def offered(message):
    return [shlex.split(words) for words in re.findall(r'give (--[a-z-]+ (?:"[^"]*"|\S+?))\.(?: |$)', message.strip())]


@pytest.mark.parametrize("case", CASES)
def test_each_answer_settles_the_question_alone(case, text_file, convert):
    text, readings = CASES[case]
    message = convert(path := text_file(text, "Stool.csv"))
    assert isinstance(message, str) and "?" in message
    assert [convert(path, *words).contents for words in offered(message)] == readings


def test_among_several_files_the_options_name_their_file(text_file, convert):
    files = [
        text_file("Product,Part\nStool,Leg\nStool,Seat", "bill.csv"),
        "--with",
        text_file("Ref,Cena\nLeg,2.5\nSeat,8", "p.csv"),
    ]
    as_cost, _ = offered(convert(*files))
    assert as_cost == ["--column", "p.csv:Cena=cost"]
    assert convert(*files, *as_cost).components == {"Leg": (2.5, 0), "Seat": (8, 0)}


def test_costs_that_add_up_to_the_total_may_be_those_of_whole_lines(text_file, convert):
    path = text_file("Part,Qty,Cost\nLeg,3,6\nSeat,1,8\nTotal,,14")
    assert [convert(path, *words).components["Leg"] for words in offered(convert(path))] == [(2, 0), (6, 0)]


def test_headings_above_groups_that_share_no_part_raise_no_question(text_file, convert):
    assert convert(text_file("Part,Qty\nBase,\nLeg,3\nTop,\nSeat,1", "Stool.csv")).contents == COUNTED


@pytest.mark.parametrize(
    "text",
    [
        "Part,Qty,Part,Qty\nLeg,3,Seat,1",
        ",Part,Qty,,Part,Qty\n,Leg,3,,Seat,1",
        "Product,Part,Qty,Product,Part,Qty\nStool,Leg,3,Stool,Seat,1",
    ],
)
def test_a_list_printed_in_two_halves_is_one_list(text, text_file, convert):
    found = convert(text_file(text, "Stool.csv"))
    assert found.contents == COUNTED and "further rows below" in found.notes


def test_columns_alone_make_a_table_of_unknown_headings_a_bill(text_file, convert):
    path = text_file("Alfa,Beta,Gama\nStool,Leg,3\nStool,Seat,1")
    assert (
        convert(path, "--column", "A=product", "--column", "Beta=component", "--column", "C=count").contents == COUNTED
    )
    assert "no column “Delta”" in convert(path, "--column", "Delta=count")


def test_equal_configurations_can_be_merged(text_file, convert):
    path = text_file("Serial,Colour,Horn\nS1,red,yes\nS2,red,no\nS3,red,yes\nS4,0,yes")
    found = convert(path, "--layout", "options", "--none", "0")
    assert len(found.products) == 4 and "give --merge-equal" in found.notes
    found = convert(path, "--layout", "options", "--none", "0", "--merge-equal")
    assert {name: (entry[0], entry[3]) for name, entry in found.products.items()} == {
        "S1": (2, {"Colour red", "Horn"}),
        "S2": (1, {"Colour red"}),
        "S4": (1, {"Horn"}),
    }


def test_options_take_their_prices_from_a_list(text_file, convert):
    prices = text_file("Component,Cost\nMotor 1,90\nMotor 2,120", "prices.csv")
    found = convert(text_file("Model,Motor\nAlto,1\nBrio,2"), "--layout", "options", "--with", prices)
    assert found.components == {"Motor 1": (90, 0), "Motor 2": (120, 0)}


def test_corrections_are_remembered_on_request_for_the_same_headings(text_file, convert):
    march = text_file("Product,Part,Ilość\nStool,Leg,3\nStool,Seat,1", "march.csv")
    april = text_file("Printed in April\n\nProduct,Part,Ilość\nBench,Leg,4\nBench,Plank,2", "april.csv")
    convert(march, "--column", "C=count")
    assert "?" in convert(april)
    convert(march, "--column", "C=count", "--remember")
    found = convert(april)
    assert found.contents == {"Bench": {"Leg": 4, "Plank": 2}} and "as you corrected" in found.notes
    assert convert(march, "--column", "C=ignore").contents == FLAT
    assert "?" in convert(april, "--forget") and "?" in convert(april)


@pytest.mark.parametrize("kept", ["{", "[]", '{"product|part": 5}', '{"product|part": {"columns": {"x": "y"}}}'])
def test_a_damaged_memory_is_passed_over(kept, tmp_path, text_file, convert):
    (tmp_path / "state").mkdir()
    (tmp_path / "state" / "import-corrections.json").write_text(kept)
    assert convert(text_file("Product,Part\nStool,Leg\nStool,Seat")).contents == FLAT
