import csv
import random
from dataclasses import replace

import openpyxl
import pytest

from modulardesigner.files.errors import FileError
from modulardesigner.files.exporting.family_export import export_family, write_template
from modulardesigner.files.exporting.report import write_report
from modulardesigner.files.opening import open_any
from modulardesigner.model.control import StoppedError
from modulardesigner.model.family import (
    RULE_KINDS,
    Component,
    Family,
    ListedModule,
    Offer,
    Product,
    Rule,
    Source,
    Supplier,
)
from modulardesigner.model.settings import Settings

AWKWARD = [
    "=1+1", "007", "7", "Total", "x", "X", "-", "+A1", "@SUM(1)", "'", "'007", "Quantity", "Cost",
    "Description", "Product", "Component", "Cost limit", "[Products]", "a,b", "a;=b", 'say "hi"', "two\nlines",
    "cr\r\nlf", "\ttab", " padded ", "1,234", "Screw", "Screw ×4",
    "1e5", "TRUE", "#N/A", "3-4", "MAR1", "_x0041_", "bell\x07", "Écrin", "E\u0301crin", "螺丝", "🔩",
    "<b>R&D</b>", "0", "1", "sep=;", "1.23457E+11", '="x"', "Modular Designer family 9", "Sum", "Rule", "no",
]  # fmt: skip


def random_family(seed):
    chance = random.Random(seed)

    def number():
        return chance.choice([0, 1, 1.234, 1234, 0.1 + 0.2, 1e-9, chance.random() * 10 ** chance.randint(-4, 12)])

    def maybe(value):
        return chance.choice([None, value])

    def text():
        return chance.choice(["", *AWKWARD])

    def some():
        return chance.sample(names, chance.randint(1, len(names)))

    names = chance.sample(AWKWARD, chance.randint(1, 12))
    settings = Settings(
        chance.choice([0, 0.05, 0.07, -1.5, chance.random()]), -number(), number(), number(),
        maybe(3), maybe(7), chance.random() < 0.5, chance.choice(["", "$", "€", "CHF", "k€", '"', "=A1"]),
    )  # fmt: skip
    products = [
        Product(
            name,
            sorted(some()[chance.random() < 0.2 :], key=names.index),
            number(),
            maybe(number()),
            maybe(number()),
            text(),
        )
        for name in chance.sample(AWKWARD, chance.randint(0, 8))
    ]
    modules = [
        ListedModule(
            some(), text(), chance.choice([None, "required", "forbidden"]), *(maybe(number()) for _ in range(3))
        )
        for _ in range(chance.randint(0, 3))
    ]
    rules = [Rule(chance.choice(RULE_KINDS), some()) for _ in range(chance.randint(0, 3))]
    components = [Component(name, number(), number(), text()) for name in names]
    family = Family(text(), text() * chance.choice([1, 1, 3000]), settings, components, products, rules, modules)
    if seed % 2:
        return family

    def counts(holder):
        return {name: chance.choice([1, 2, 0.5, 1.234, 1234, 0.1 + 0.2]) for name in holder.components}

    def sources():
        return dict.fromkeys(Source(chance.choice(AWKWARD), text()) for _ in range(chance.randint(0, 2)))

    def offers():
        return [Offer(supplier, number(), number(), grade, number()) for supplier, grade in sources()]

    def some_names():
        return chance.sample(AWKWARD, chance.randint(0, 2))

    return replace(
        family,
        settings=replace(settings, fitting_cost=number(), failure_cost=number(), quantity_unit=text()),
        components=[replace(each, effort=number(), supplier=text(), offers=offers()) for each in components],
        products=[replace(each, counts=counts(each), today=dict.fromkeys(some_names(), number())) for each in products],
        modules=[
            replace(
                each, counts=counts(each), supplier=text(), sources=dict(zip(each.components, sources(), strict=False))
            )
            for each in modules
        ],
        suppliers=[Supplier(name, number(), chance.random() < 0.5) for name in some_names()],
    )


@pytest.mark.parametrize(
    ("suffix", "mark", "count"), [(".xlsx", ".", 40), (".csv", ".", 100), (".csv", ",", 100), (".tsv", ",", 30)]
)
def test_any_family_comes_back_whole(suffix, mark, count, tmp_path):
    for seed in range(count):
        family = random_family(seed)
        export_family(family, path := tmp_path / f"{seed}{suffix}", decimal_mark=mark)
        project, notes = open_any(path)
        assert (project.family, notes) == (family, []), seed


def test_an_export_shows_only_what_the_family_uses(headlamp, tmp_path):
    export_family(headlamp, path := tmp_path / "plain.csv")
    text = path.read_text(encoding="utf-8-sig")
    assert "Modular Designer family 1" in text
    assert not [word for word in ("Effort", "Supplier", "Offers", "Today", "Count", "Fitting") if word in text]


@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
def test_an_export_of_the_first_release_still_reads(suffix, data):
    assert open_any(data / f"format-1-export{suffix}")[0].family == open_any(data / "format-1.family")[0].family


def test_the_report_comes_back_whole(published, tmp_path):
    write_report(published, path := tmp_path / "report.xlsx")
    assert open_any(path)[0].family == published.family


def test_text_never_becomes_a_formula(tmp_path):
    family = Family(components=[Component(name, description=name) for name in AWKWARD])
    export_family(family, tmp_path / "out.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx")["Components"]
    assert {cell.data_type for cell in sheet["A"]} == {"s"}
    assert [sheet["A2"].value, sheet["A3"].value, sheet.freeze_panes[-1]] == ["=1+1", "007", "2"]
    export_family(family, path := tmp_path / "out.csv")
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    for delimiter in ",;":
        with path.open(encoding="utf-8-sig", newline="") as file:
            cells = [cell for row in csv.reader(file, delimiter=delimiter) for cell in row]
        assert not [cell for cell in cells if cell.lstrip().startswith(("=", "+", "-", "@")) or cell == "007"]


def test_edits_made_in_the_exported_workbook_are_imported(headlamp, tmp_path):
    export_family(headlamp, path := tmp_path / "edited.xlsx")
    book = openpyxl.load_workbook(path)
    parts, products = book["Components"], book["Products"]
    parts["C2"] = "24,5"
    parts.append(["F16", "Clip", 0.5, 2])
    parts.append(["Total", None, "=SUM(C2:C17)"])
    parts.insert_cols(2)
    parts["B1"], parts["B2"] = "Supplier", "Acme"
    parts.insert_rows(1, 2)
    parts["A1"] = "Prices for next year"
    products["U1"], products["U2"], products["V1"], products["V2"] = "f16 ", "X", "Owner", "Ann"
    products.append(["P12", None, 5, None, None, 1, None, None, None, 2])
    products.append(["Total", None, "=SUM(C2:C13)"])
    book["Rules"].append(["keep apart", "F1", "F16"])
    book["Listed modules"].append(["Head", "Required", 20, None, None, "F2", "F3", "F5"])
    book["Settings"]["B4"] = 0.08
    book.create_sheet("My sums").append(["Part", "Cost"])
    book.save(path)

    project, notes = open_any(path)
    family = project.family
    parts = {part.name: part for part in family.components}
    assert set(parts) - {part.name for part in headlamp.components} == {"F16"}
    assert (parts["F1"].cost, parts["F16"]) == (24.5, Component("F16", 0.5, 2, "Clip"))
    assert parts["F1"].supplier == "Acme"
    assert family.products[0].components == (*headlamp.products[0].components, "F16")
    assert family.products[1:] == (*headlamp.products[1:], Product("P12", ("F1", "F5"), 5, counts={"F5": 2}))
    assert family.rules == (*headlamp.rules, Rule("keep_apart", ("F1", "F16")))
    assert family.modules == (ListedModule(("F2", "F3", "F5"), "Head", "required", 20),)
    assert family.settings == replace(headlamp.settings, discount=0.08)
    assert all(word in "".join(notes) for word in ("Owner", "My sums", "as a total"))


def test_a_filled_template_is_imported_and_an_empty_one_says_so(tmp_path):
    write_template(path := tmp_path / "template.xlsx")
    with pytest.raises(FileError, match="no components or products"):
        open_any(path)
    book = openpyxl.load_workbook(path)
    assert book["Components"]["A2"].number_format == book["Products"]["F1"].number_format == "@"
    for sheet, cells in {
        "Components": {"A2": "007", "C2": 3},
        "Products": {"F1": "007", "A2": "P", "C2": 9, "F2": "x"},
    }.items():
        for address, value in cells.items():
            book[sheet][address] = value
    book.save(path)
    project, notes = open_any(path)
    assert (project.family.components, project.family.products) == (
        (Component("007", 3),),
        (Product("P", ("007",), 9),),
    )
    assert "management cost" in notes[-1]


@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
def test_an_export_that_fails_leaves_the_old_file(suffix, headlamp, tmp_path):
    (path := tmp_path / f"old{suffix}").write_text("old")
    with pytest.raises(StoppedError):
        export_family(headlamp, path, should_stop=lambda: True)
    with pytest.raises(FileError, match="two components are named “F1”"):
        export_family(replace(headlamp, components=headlamp.components * 2), path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])
