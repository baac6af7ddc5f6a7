"""A part is its part number, and tables are joined by the values that they share."""

import pytest

LISTS = {
    "Item,Part Number,Description,Qty\n10,A-1,Leg,3\n20,A-2,Leg,1": {"A-1": 3, "A-2": 1},
    "No.,Description,Qty\n1,Leg,3\n2,Seat,1\n4,Cap,2": {"Leg": 3, "Seat": 1, "Cap": 2},
    "Item,Description,Qty\n2,Leg,3\n5,Seat,1": {"Leg": 3, "Seat": 1},
    "Part No.,Part name,Qty\n1,Leg,3\n2,Seat,1": {"Leg": 3, "Seat": 1},
    "Item No.,Description,Qty\n4711,Leg,3\n4712,Leg,1": {"4711": 3, "4712": 1},
    "Find No,Drawing Part Number,Title,Qty\n1,D-7,Leg,3\n2,D-8,Seat,1": {"D-7": 3, "D-8": 1},
    "Name,Material,Qty\nLeg,Steel,3\nSeat,Steel,1": {"Leg": 3, "Seat": 1},
    "Part Number,Configuration,Qty\nBolt,M4,3\nBolt,M6,1\nNut,Default,2": {"Bolt (M4)": 3, "Bolt (M6)": 1, "Nut": 2},
    "Part,Size,Qty\nBolt,M4,3\nBolt,M6,1\nNut,M4,2": {"Bolt (M4)": 3, "Bolt (M6)": 1, "Nut": 2},
    "Name,Description,Qty\nBolt,short,3\nBolt,long,1": {"Bolt (short)": 3, "Bolt (long)": 1},
    "Part Number,Description,Qty\nN/A,Glue,1\nN/A,Tape,2\nA-1,Leg,3\nA-2,Seat,1\n,Cap,4": {
        "Glue": 1,
        "Tape": 2,
        "A-1": 3,
        "A-2": 1,
        "Cap": 4,
    },
    "Qty,Description,MPN\n2,Spring,Z-1\n3,Spring,Z-2\n1,Knob,\n1,Cap,": {
        "Spring (Z-1)": 2,
        "Spring (Z-2)": 3,
        "Knob": 1,
        "Cap": 1,
    },
    "Reference,Value,Footprint,Qty\nR1,10k,0805,1\nR2,10k,0402,1\nR3,DNP,0402,1": {"10k (0805)": 1, "10k (0402)": 1},
    "Ref,Val,Package\nR1,10k,0805\nR2,10k,0805\nC1,1u,0402": {"10k": 2, "1u": 1},
    'Comment,Designator,Footprint\n10k,"R1,R2,R5-R7",0805\n1u,C1,0402': {"10k": 5, "1u": 1},
    'Qty;Value;Device;Package;Parts\n2;10k;R-EU;0805;"R1, R2"\n1;NE555;NE555;SO8;IC1': {"10k": 2, "NE555": 1},
    'Id;Designator;Footprint;Quantity;Designation\n1;"R1,R2";0805;2;10k\n2;U1;SO8;1;NE555': {"10k": 2, "NE555": 1},
    "Reference,Value,Qty,Manufacturer Part Number,DNP\nR1 R2,10k,2,RC-1,\nR3,10k,1,RC-2,\nR4,1k,1,RC-3,DNP": {
        "RC-1": 2,
        "RC-2": 1,
    },
    "Référence;Désignation;Qté\nA-1;Pied;3\nA-2;Pied;1": {"A-1": 3, "A-2": 1},
    "Part,Qty,Pack qty,Order qty,Qty in stock\nLeg,3,10,20,7\nSeat,1,5,5,2": {"Leg": 3, "Seat": 1},
    "Line,Stock code,Description,Qty\n1,A-1,Leg,3\n2,A-2,Leg,1": {"A-1": 3, "A-2": 1},
    "Qty,Description,Acme\n2,Screw,912A15\n3,Screw,912A17": {"Screw (912A15)": 2, "Screw (912A17)": 3},
    "Qty,Name,Type\n2,Spring,soft\n3,Spring,stiff": {"Spring (soft)": 2, "Spring (stiff)": 3},
    "Name,Qty,Remark\nScrew,2,for the seat\nScrew,4,for the legs": {"Screw": 6},
    "Reference,Description,Qty\nR1,Resistor,1\nR2,Resistor,1\nC1,Capacitor,1": {"Resistor": 2, "Capacitor": 1},
    "Refs,Qty,Val\nR1 R2,2,470\nR3,1,100": {"470": 2, "100": 1},
    "Ref,Value,Qty\nR1,10k (DNP),1\nR2,10k,1\nU1,DNP-200,1": {"10k": 1, "DNP-200": 1},
    "Part,Value,Package,PACKAGE\nU1,AMP,SO8,Tube\nR1,10k,0805,": {"AMP": 1, "10k": 1},
    "Part,Qty\nLeg,3\nGlue,A/R": {"Leg": 3, "Glue": 1},
    "Part,Qty\nCord,0.5 m\nLeg,3 pcs\nPlan,REF": {"Cord": 0.5, "Leg": 3},
}


@pytest.mark.parametrize("text", LISTS)
def test_the_best_name_is_taken_and_different_parts_stay_apart(text, text_file, read):
    assert read(text_file(text, "Stool.csv")).contents == {"Stool": LISTS[text]}


def test_parts_are_told_apart_across_files(text_file, read):
    paths = [
        text_file(f"Reference,Qty,Value,Footprint\nR1,1,47k,{size}\nU1,1,AMP,SO8", f"{name}.csv")
        for name, size in (("Chime", "0805"), ("Horn", "0402"))
    ]
    assert read(*paths).contents == {"Chime": {"47k (0805)": 1, "AMP": 1}, "Horn": {"47k (0402)": 1, "AMP": 1}}


@pytest.mark.parametrize(("heading", "first", "second"), [("Item", "A", "B"), ("Part No.", 101, 102)])
def test_a_short_name_that_is_another_thing_in_each_list_is_a_position(heading, first, second, text_file, read):
    lists = {"Kettle": {"Heater": 1, "Lid": 1}, "Toaster": {"Lever": 1, "Heater": 1}}
    paths = [
        text_file(f"{heading},Description,Qty\n{first},{one},1\n{second},{other},1", f"{name}.csv")
        for name, (one, other) in lists.items()
    ]
    assert read(*paths).contents == lists


def test_lists_with_the_same_headings_name_their_parts_by_the_same_column(text_file, read):
    chime = text_file("Designator,Qty,Value,MPN\nR1,1,47k,RC47\nU1,1,TIMER,", "Chime.csv")
    horn = text_file("Designator,Qty,Value,MPN\nR1,1,47k,RC47\nU1,1,AMP,AMP9", "Horn.csv")
    assert read(chime, horn).contents == {"Chime": {"47k": 1, "TIMER": 1}, "Horn": {"47k": 1, "AMP": 1}}


@pytest.mark.parametrize(
    "text",
    [
        "Part,Qty,Unit price,Price\nLeg,3,2,6\nSeat,1,8,8",
        "Part,Qty,Cost,Price each\nLeg,3,6,2\nSeat,1,8,8",
        "Part,Pack qty,Qty,Pack price\nLeg,10,3,20\nSeat,2,1,16",
        "Material,Qty,Std price,Per\nLeg,3,200,100\nSeat,1,8,1",
        "Part,Qty,Average cost\nLeg,3,2\nSeat,1,8",
    ],
)
def test_the_cost_is_that_of_one_piece(text, text_file, read):
    assert read(text_file(text, "Stool.csv")).components == {"Leg": (2, 0), "Seat": (8, 0)}


BY_ID = "AssemblyID,ComponentID,Qty\n3,1,3\n3,2,1"
BY_NAME = "Product,Component,Qty per\nStool,Leg,3\nStool,Seat,1"
JOINED = {
    "IDs from 1": [BY_ID, "ID,Name,Cost\n1,Leg,2\n2,Seat,8\n3,Stool,14\n4,Bench,20"],
    "a part number where names repeat": [
        BY_ID,
        "ItemID,Name,Item number,Cost\n1,Oak,Leg,2\n2,Oak,Seat,8\n3,Oak,Stool,14",
    ],
    "products and parts numbered apart": [
        "product_id,part_id,quantity\n1,1,3\n1,2,1",
        "part_id,name,cost\n1,Leg,2\n2,Seat,8",
        "product_id,name\n1,Stool",
    ],
    "a price list by another number": [
        BY_ID,
        "ProductID,Name,ProductNumber\n1,Leg,L-1\n2,Seat,S-1\n3,Stool,T-1",
        "Part number,Price\nL-1,2\nS-1,8",
    ],
    "a table of bills and one of their lines": [
        "id,product_id\n1,90",
        "id,bom_id,component_id,quantity\n1,1,11,3\n2,1,12,1",
        "id,name,cost\n11,Leg,2\n12,Seat,8\n90,Stool,14",
    ],
    "external IDs": [
        "product_tmpl_id/id,bom_line_ids/product_id/id,bom_line_ids/product_qty\nmy.p_3,my.p_1,3\n,my.p_2,1",
        "id,name,list_price,standard_price\nmy.p_1,Leg,5,2\nmy.p_2,Seat,20,8\nmy.p_3,Stool,50,14",
    ],
    "a heading that is not known": [BY_NAME, "Zeile,Kürzel,Cost\n1,Leg,2\n2,Seat,8"],
    "a master of products": [BY_NAME, "Product,Category,Cost\nLeg,Wood,2\nSeat,Wood,8\nStool,Sold,14\nLamp,Sold,oops"],
    "flags of 0 and 1": [
        BY_NAME,
        "Item,Stocked,Imported,Kitted,Sold,Cost\nLeg,1,0,1,0,2\nSeat,1,1,0,0,8\nStool,0,0,1,1,14",
    ],
    "a master by product line": [BY_NAME, "Name,Model,Cost\nLeg,Oak line,2\nSeat,Oak line,8\nStool,Oak line,14"],
    "codes in brackets": [
        "Product,Component,Qty\nStool,[Leg] Oak leg,3\nStool,[Seat] Pad,1",
        "Code,Cost\nLeg,2\nSeat,8",
    ],
    "the latest prices": [
        BY_NAME,
        "Part,Price,Valid from\nLeg,2,2024-01-01\nLeg,1,2020-01-01\nLeg,4,2999-01-01\nSeat,8,",
    ],
    "prices that have ended": [BY_NAME, "Part,Price,Valid to\nLeg,1,2020-01-01\nLeg,2,\nSeat,8,"],
}


@pytest.mark.parametrize("case", JOINED)
@pytest.mark.parametrize("order", [1, -1])
def test_tables_are_joined_by_their_values(case, order, text_file, read):
    found = read(*[text_file(text, f"export{index}.csv") for index, text in enumerate(JOINED[case])][::order])
    assert (found.contents, found.components) == ({"Stool": {"Leg": 3, "Seat": 1}}, {"Leg": (2, 0), "Seat": (8, 0)})


def test_a_master_gives_phantoms_and_the_products_their_volumes(text_file, read):
    bill = text_file("Parent,Component,Qty\nStool,Kit,2\nKit,Nut,1\nKit,Bolt,1", "bill.csv")
    master = "Item,Description,Cost,Annual demand,Phantom\nStool,Oak stool,9,500,no\nKit,,2,1000,yes\n"
    "Nut,,1,1000,no\nBolt,,1,1000,no"
    found = read(bill, text_file(master, "master.csv"))
    assert (found.products, found.today) == ({"Stool": (500, None, None, {"Nut", "Bolt"})}, {})
    assert found.family.products[0].description == "Oak stool"


@pytest.mark.parametrize(
    "text",
    [
        "assembly_id,component_id_1,quantity_1,component_id_2,quantity_2\nStool,Leg,3,Seat,1\nBench,Leg,4,NA,1\n"
        "Idea,NA,NA,NA,NA",
        "Model,Qty 1,Part 1,Qty 2,Part 2\nStool,3,Leg,1,Seat\nBench,4,Leg,,",
        "Name,Part,Qty,Part,Qty\nStool,Leg,3,Seat,1\nBench,Leg,1,Leg,3",
        "Product,Part A,Qty A,Part B,Qty B\nStool,Leg,3,Seat,1\nBench,Leg,4,,",
        "sku,comp1_id,comp1_qty,comp2_id,comp2_qty\nStool,Leg,3,Seat,1\nBench,Leg,4,,",
        "Product,Part 1,Part 1 qty,Part 2,Part 2 qty\nStool,Leg,3,Seat,1\nBench,Leg,4,,",
        "Product,Part1,Q1,Part2,Q2\nStool,Leg,3,Seat,1\nBench,Leg,4,,",
        "Rezept;Zutat1;Menge1;Zutat2;Menge2\nStool;Leg;3;Seat;1\nBench;Leg;4;;",
        'Product,Components\nStool,"3 x Leg, Seat"\nBench,4 × Leg',
        "Product,Item1,Item2,Qty1,Qty2\nStool,Leg,Seat,3,1\nBench,Leg,-,4,-",
    ],
)
def test_pairs_of_part_and_count(text, text_file, read):
    assert read(text_file(text)).contents == {"Stool": {"Leg": 3, "Seat": 1}, "Bench": {"Leg": 4}}
