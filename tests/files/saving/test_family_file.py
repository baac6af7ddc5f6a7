import json
import math
import random
from dataclasses import replace

import pytest

from modulardesigner.files.errors import FileError
from modulardesigner.files.project import Project
from modulardesigner.files.saving.family_file import read_project, write_project
from modulardesigner.locations import HEADLAMP_EXAMPLE
from modulardesigner.model.family import RULE_KINDS, Component, Family, ListedModule, Product, Rule
from modulardesigner.model.settings import Settings
from modulardesigner.search.options import PaperOptions, SearchOptions

HEADLAMP = HEADLAMP_EXAMPLE.read_text(encoding="utf-8")
TEXTS = ["", " ", "A", "007", "=1+1", "NaN", 'say "hi"\n\t\\', "Écrin ✓ 😀", "[{", "\x00\u2028"]
NUMBERS = [0.0, 1.0, -3.5, 59.375, 0.1 + 0.2, 1e-320, 1e15, 1.7e308, math.inf, -math.inf, math.nan]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "lamps.family"


def unfinished_family(draw):
    def text():
        return draw.choice(TEXTS)

    def number():
        return draw.choice(NUMBERS)

    def optional():
        return draw.choice([None, number()])

    def some(make):
        return tuple(make() for _ in range(draw.randrange(4)))

    sizes = [draw.choice([None, 0, 3, -1, 2.5]) for _ in range(2)]
    statuses = [None, "required", "forbidden"]
    return Family(
        text(),
        text(),
        Settings(number(), number(), number(), number(), *sizes, draw.random() < 0.5, text()),
        some(lambda: Component(text(), number(), number(), text())),
        some(lambda: Product(text(), some(text), number(), optional(), optional(), text())),
        some(lambda: Rule(draw.choice(RULE_KINDS), some(text))),
        some(lambda: ListedModule(some(text), text(), draw.choice(statuses), optional(), optional(), optional())),
    )


def test_unfinished_families_come_back_as_they_were_and_stay_valid_json(path):
    for seed in range(100):
        family = unfinished_family(random.Random(seed))
        write_project(Project(family), path)
        json.loads(path.read_bytes(), parse_constant=pytest.fail)
        assert repr(read_project(path).family) == repr(family)


def test_search_options_are_saved(path, headlamp):
    project = Project(headlamp, SearchOptions("paper", 2.5, 40, 2**70, PaperOptions((0.5, 0), 7, 0)))
    write_project(project, path)
    assert read_project(path) == project


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32"])
def test_every_unicode_encoding_reads_the_same(path, headlamp, encoding):
    path.write_bytes(HEADLAMP.replace("\n", "\r\n").encode(encoding))
    assert read_project(path).family == headlamp


def test_null_is_absent(path):
    product = {"name": "P", "components": ["A"], "quantity": 2, "max_cost": None, "max_failure_rate": 0}
    nulls = dict.fromkeys(["name", "notes", "settings", "rules", "modules", "search", "result", "scenarios"])
    saved = {"format": "modulardesigner-family", "version": 1, "components": [], "products": [product]}
    path.write_text(json.dumps(saved | nulls))
    assert read_project(path) == Project(Family(products=(Product("P", ("A",), 2),)))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1', '"version": 3', "newer version of Modular Designer"),
        ('"version": 1', '"version": true', "“version” must be a number"),
        ('"version": 1,', "", "“version” is missing"),
        ("modulardesigner-family", "modulardesigner-result", "holds a result, not a family"),
        ("modulardesigner-family", "other", "is not a family file"),
        ('"cost": 23', '"cost": "23"', r"component 1 \(F1\): “cost” must be a number .* the text “23”"),
        ('"cost": 23', '"cost": true', "“cost” must be a number .* but is true"),
        ('"cost": 23', '"cost": null', r"component 1 \(F1\): “cost” is missing"),
        ('"cost": 23', '"cost": 23, "cost": 24', r"component 1 \(F1\): “cost” is given more than once"),
        ('"cost": 2.5', '"cost": 2,5', "line 19, .* written with a comma"),
        ('"cost": 23', '"cost": ' + "9" * 5000, "too many digits"),
        ('"name": "F1"', '"name": 1', "component 1: “name” must be text"),
        ('"name": "F1"', '"name": "\\ud800"', "broken character"),
        ('["F1", "F4", "F5", "F8"]', '"F1"', r"product 7 \(P7\): “components” must be a list"),
        ('["F1", "F4", "F5", "F8"]', '[["F1"]]', "must list names in quotes, but holds a list"),
        ('["F1", "F4", "F5", "F8"]', '["F1",]', "a comma follows the last entry"),
        ('"max_cost": 80', '"maxCost": 80', r"product 7 \(P7\): “maxCost” .* Did you mean “max_cost”"),
        ('"max_cost": 80', '"Cost limit": 80', "Did you mean “max_cost”"),
        ('"max_failure_rate": 9', '"max_failure": 9', "Did you mean “max_failure_rate”"),
        ('"rules"', '"rule"', "Did you mean “rules”"),
        ('"management_cost"', '"managment_cost"', "settings: .* Did you mean “management_cost”"),
        ('"version": 1', '"version": 1, "max_module_size": 2', "belongs in “settings”"),
        ('"currency": "$"', '"only_listed_modules": "no"', "must be true or false"),
    ],
    ids=lambda text: text[:30],
)
def test_a_fault_is_refused_with_its_place(path, old, new, message):
    path.write_text(HEADLAMP.replace(old, new), encoding="utf-8")
    with pytest.raises(FileError, match=rf"^lamps\.family.*{message}"):
        read_project(path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"[]", "expected an object"),
        (HEADLAMP[:900].encode(), "cut off"),
        (HEADLAMP.encode("cp1252"), "line 17: the text is not in UTF-8"),
        (b"[" * 5_000, "limit is 100 levels"),
        (b'{"a":' * 1_100_000, "limit is 100 levels"),
        (b"[" + b"{}," * 1_100_000 + b"{}]", "too many entries"),
    ],
    ids=range(7),
)
def test_what_is_no_family_file_is_refused(path, content, message):
    path.write_bytes(content)
    with pytest.raises(FileError, match=message):
        read_project(path)


def test_an_added_key_is_noted_once(path, headlamp):
    path.write_text(HEADLAMP.replace('"quantity"', '"sku": 1, "quantity"'), encoding="utf-8")
    notes = []
    assert read_project(path, notes.append).family == headlamp
    assert len(notes) == 1
    assert "product 1 (P1): “sku” is not a known key" in notes[0]


def test_added_keys_stay_with_their_entries_when_rows_move(path, headlamp):
    saved = json.loads(HEADLAMP) | {"plant": {"code": [1, None]}, "unwritable": [math.nan]}
    saved["settings"]["review"] = "June"
    for section in ("components", "products", "rules"):
        saved[section][0]["erp"], saved[section][1]["erp"] = "deleted", section
    path.write_text(json.dumps(saved), encoding="utf-8")
    project = read_project(path, [].append)
    moved = {section: getattr(headlamp, section)[:0:-1] for section in ("components", "products", "rules")}
    write_project(replace(project, family=replace(project.family, **moved)), path)
    again = json.loads(path.read_text(encoding="utf-8"))
    assert (again["plant"], again["settings"]["review"], "unwritable" in again) == ({"code": [1, None]}, "June", False)
    for section, rows in moved.items():
        assert [row.get("erp") for row in again[section]] == [None] * (len(rows) - 1) + [section]


@pytest.mark.parametrize(("section", "count"), [("products", 20_000), ("components", 2_000)])
def test_a_family_past_a_limit_is_neither_read_nor_written(path, headlamp, section, count):
    too_large = replace(headlamp, **{section: getattr(headlamp, section)[:1] * (count + 1)})
    with pytest.raises(FileError, match=f"limit is {count:,} {section}"):
        write_project(Project(too_large), path)
    path.write_text(json.dumps(json.loads(HEADLAMP) | {section: [{}] * (count + 1)}))
    with pytest.raises(FileError, match=f"limit is {count:,} {section}"):
        read_project(path)
