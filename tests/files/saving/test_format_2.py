import copy
import json
import math
import random
from dataclasses import replace

import pytest

from modulardesigner.files.errors import FileError
from modulardesigner.files.project import Project
from modulardesigner.files.saving.family_file import read_project, write_project
from modulardesigner.model.edits import with_listed_module, with_product, with_settings
from modulardesigner.model.evaluation import baseline, raw_assembly
from modulardesigner.model.family import Component, Family, ListedModule, Offer, Product, Rule, Source, Supplier
from modulardesigner.model.module import Module
from modulardesigner.model.result import Reach, Scenario
from modulardesigner.model.settings import Settings
from modulardesigner.search.options import SearchOptions
from tests.kits import KIT, cart_family, kit_family, redesigned_carts, with_kit

KITS = kit_family(10)
TEXTS = ["", " ", "A", "007", "NaN", 'say "hi"\n', "Écrin ✓", "supplier"]
NUMBERS = [0.0, 1.0, -3.5, 0.1 + 0.2, 4.0, 1e15, math.inf, math.nan]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "carts.family"


def saved_as(project, path):
    write_project(project, path)
    return json.loads(path.read_bytes())


def read(saved, path):
    notes = []
    path.write_text(json.dumps(saved))
    return read_project(path, notes.append), notes


def with_first_component(**fields):
    return replace(KITS, components=(replace(KITS.components[0], **fields), KITS.components[1]))


def unfinished_family(draw):
    def text():
        return draw.choice(TEXTS)

    def number():
        return draw.choice(NUMBERS)

    def some(make):
        return tuple(make() for _ in range(draw.randrange(3)))

    def named(make):
        return dict(some(lambda: (text(), make())))

    def offer():
        return Offer(text(), number(), number(), text(), number())

    def listed():
        sources = named(lambda: Source(text(), text()))
        return ListedModule(some(text), text(), counts=named(number), supplier=text(), sources=sources)

    costs = {key: number() for key in ("fitting_cost", "joining_cost", "failure_cost", "new_module_cost")}
    return Family(
        settings=Settings(quantity_unit=text(), **costs),
        components=some(lambda: Component(text(), effort=number(), supplier=text(), offers=some(offer))),
        products=some(lambda: Product(text(), some(text), counts=named(number), today=named(number))),
        rules=some(lambda: Rule("joinable", some(text))),
        modules=some(listed),
        suppliers=some(lambda: Supplier(text(), number(), draw.random() < 0.5)),
    )


def test_unfinished_families_come_back_as_they_were(path):
    for seed in range(80):
        family = unfinished_family(random.Random(seed))
        write_project(Project(family), path)
        assert repr(read_project(path).family) == repr(family)


@pytest.fixture
def project():
    family = with_product(cart_family(), 1, counts={"Roller": 2, "Pin": 4.5})
    proven = replace(redesigned_carts(cart_family()), method="auto", seed=1, status="optimal", lower_bound=5884.3)
    scenarios = (Scenario("Today", baseline(family)), Scenario("Kits", with_kit(KITS)))
    return Project(family, result=proven, scenarios=scenarios)


def test_results_and_scenarios_come_back_whole(path, project):
    assert read(saved_as(project, path), path) == (project, [])


def test_no_damage_gives_more_than_a_message(path, project):
    draw, whole = random.Random(2), saved_as(replace(project, module_numbers={Module.of("xy"): 9}), path)
    for _ in range(100):
        holder = saved = copy.deepcopy(whole)
        key = section = draw.choice(["result", "result", "solved_families", "components", "modules", "suppliers"])
        while isinstance(holder[key], dict | list) and holder[key] and draw.random() < 0.9:
            holder = holder[key]
            key = draw.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        holder[key] = draw.choice([None, -1, 0, 1.5, "x", True, [], {}, [[]], [{"a": 1}], {"a": []}, 1e999])
        try:
            result = read(saved, path)[0].result
        except FileError:
            assert section not in ("result", "solved_families")
        else:
            assert result in (None, project.result) or result.status == "best_found"


@pytest.mark.parametrize(
    "family",
    [
        *(
            with_settings(KITS, **{key: 1})
            for key in ("fitting_cost", "joining_cost", "failure_cost", "new_module_cost")
        ),
        with_first_component(effort=0),
        with_first_component(supplier="Alder"),
        with_first_component(offers=[Offer("Alder")]),
        with_product(KITS, 0, counts={"a": 2}),
        with_product(KITS, 2, today={"Kit": 1}),
        with_listed_module(KITS, Module.of({"a": 2, "b": 1})),
        with_listed_module(KITS, Module.of(KIT, supplier="Alder")),
        with_listed_module(KITS, Module.of(KIT, {"a": Source("Alder")})),
        replace(KITS, rules=[Rule("joinable", "ab")]),
        replace(KITS, suppliers=[Supplier("Alder")]),
    ],
)
def test_any_one_key_of_version_2_makes_the_file_version_2(path, family):
    saved = saved_as(Project(family), path)
    assert saved["version"] == 2 and read(saved, path) == (Project(family), [])


def test_version_1_is_written_unless_the_family_or_a_kept_result_needs_more(path):
    plain = with_settings(with_product(KITS, 0, counts={"a": 1}), quantity_unit="thousand")
    saved = saved_as(Project(plain, result=with_kit(plain)), path)
    assert saved["version"] == 1 and "suppliers" not in saved
    assert saved["products"][0] == {"name": "A", "components": ["a"], "quantity": 5}
    assert saved["components"][0] == {"name": "a", "cost": 10, "failure_rate": 3}
    assert saved["result"]["modules"] == [["a"], ["b"], ["a", "b"]]
    assert saved_as(Project(plain, scenarios=(Scenario("Carts", raw_assembly(cart_family())),)), path)["version"] == 2


@pytest.fixture
def annotated(path):
    """A file of version 1 in which a user's own keys have the names of later ones."""
    saved = saved_as(Project(with_listed_module(KITS, Module.of(KIT), name="Kit")), path)
    saved["components"][0] |= {"supplier": "Alder", "offer": 3, "effort": "low"}
    saved["products"][2]["counts"] = {"a": 4}
    saved["modules"][0]["supplier"] = "Birch"
    saved["settings"]["fitting_cost"] = 9
    return saved | {"suppliers": ["Alder", "Birch"]}


def test_keys_of_version_2_have_no_effect_in_version_1_and_a_note_says_so(path, annotated):
    project, notes = read(annotated, path)
    assert project.family == with_listed_module(KITS, Module.of(KIT), name="Kit")
    assert sum("needs version 2" in note for note in notes) == 5 and len(notes) == 6
    assert any("component 1 (a): “supplier” needs version 2" in note for note in notes)
    assert saved_as(project, path) == annotated


def test_they_stay_as_notes_when_the_file_becomes_version_2(path, annotated):
    project, _ = read(annotated, path)
    bought = with_listed_module(project.family, Module.of(KIT, supplier="Cedar"), cost=5)
    family = with_product(bought, 2, counts={"b": 2})
    for _ in range(2):
        saved = saved_as(replace(project, family=family), path)
        project, _ = read(saved, path)
        assert project.family == family
    note = "{} (a note, with no effect)".format
    assert [saved["components"][0][note(key)] for key in ("supplier", "offer", "effort")] == ["Alder", 3, "low"]
    assert (saved["products"][2]["counts"], saved["products"][2][note("counts")]) == ({"b": 2}, {"a": 4})
    assert [module.get(note("supplier")) for module in saved["modules"]] == ["Birch", None]
    assert (saved["settings"][note("fitting_cost")], saved[note("suppliers")]) == (9, ["Alder", "Birch"])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"Pin": 11', '"Pin": "11"', r"product 1 \(Cart\), counts: “Pin” must be a number"),
        ('{"Castor": 4}', '["Castor"]', r"product 1 \(Cart\), today: expected an object"),
        ('"supplier": "Birch", ', "", r"component 4 \(Pin\), offer 1: “supplier” is missing"),
        ('"fixed_cost": 30', '"fixed cost": 30', "Did you mean “fixed_cost”"),
        ('"offers"', '"offer"', "Did you mean “offers”"),
        ('"fixed_cost": 70', '"excluded": "yes"', r"supplier 2 \(Birch\): “excluded” must be true or false"),
    ],
)
def test_a_fault_is_refused_with_its_place(path, old, new, message):
    path.write_text(json.dumps(saved_as(Project(cart_family()), path)).replace(old, new))
    with pytest.raises(FileError, match=message):
        read_project(path)


def test_a_file_saved_by_the_first_release_of_version_2_opens_whole(data, path):
    notes = []
    project = read_project(data / "format-2.family", notes.append)
    family, result, [earlier] = project.family, project.result, project.scenarios
    assert notes == [] and result.family == family and project.options == SearchOptions(time_limit=5, seed=2)
    assert family.settings == Settings(0.02, 2, 1, 400, 4, 5, False, "€", 1.5, 0.25, 120, 150, "a year")
    assert family.components[0].offers == (Offer("Birch", 23, 20, "coated", 80), Offer("Dogwood", 15, 90))
    assert [component.effort for component in family.components] == [1, 2, 1, 1, 1, 0]
    assert family.suppliers == (Supplier("Alder", 200), Supplier("Birch", 70), Supplier("Dogwood", excluded=True))
    assert (family.products[1].counts["Strap"], family.products[1].today) == (1.5, {"Castor": 2, "Top": 1})
    assert [rule.kind for rule in family.rules] == [*["joinable"] * 4, "keep_apart", "requires"]
    assert (family.modules[2].supplier, family.modules[3].sources) == ("Cedar", {"Pin": Source("Birch", "zinc")})
    assert (result.total_cost, result.today_cost, result.status) == (65743.598, 74099.586, "optimal")
    assert [module.name for module in result.modules] == ["M2", "M3", "Cedar castor", "Zinc castor", "M5", "M7"]
    assert (result.products[2].counts, result.products[2].reach) == ({"Cedar castor": 3}, Reach(13.3, None, 2, True))
    assert sorted(project.module_numbers.values()) == [1, 2, 3, 5, 6, 7] and len(result.history) == 79
    assert (earlier.name, earlier.result.total_cost, earlier.result.status) == ("First try", 66269.562, "optimal")
    again, _ = read(saved_as(project, path), path)
    assert (again, again.module_numbers) == (project, project.module_numbers)
