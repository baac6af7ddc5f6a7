import copy
import json
import random
from dataclasses import replace

import pytest

from modulardesigner.files.project import Project
from modulardesigner.files.saving.family_file import read_project, write_project
from modulardesigner.model.edits import with_settings
from modulardesigner.model.evaluation import evaluate, raw_assembly
from modulardesigner.model.result import Progress, Reach, Scenario
from modulardesigner.search.options import SearchOptions
from modulardesigner.search.solve import solve


@pytest.fixture
def project(headlamp, published):
    history = (Progress(0.1, 5, 113205.0, 14, 7, 113205.0, 14, 7, None), Progress(0.2, 9, 1.5, 2, 0, 1.5, 2, 0, 1.25))
    proven = replace(
        published, method="auto", seed=3, seconds=1.5, status="optimal", lower_bound=109497.75, history=history
    )
    raw = raw_assembly(headlamp)
    raw = replace(raw, products=(replace(raw.products[0], reach=Reach(None, 14.0, None, True)), *raw.products[1:]))
    dearer = replace(headlamp, settings=replace(headlamp.settings, management_cost=3000))
    scenarios = (Scenario("Raw", raw), Scenario("Dear", evaluate(dearer, published.design)))
    return Project(headlamp, result=proven, scenarios=scenarios)


@pytest.fixture
def path(tmp_path, project):
    write_project(project, tmp_path / "lamps.family")
    return tmp_path / "lamps.family"


def read_edited(path, edit):
    saved, notes = json.loads(path.read_bytes()), []
    edit(saved)
    path.write_text(json.dumps(saved, indent=2, sort_keys=True))
    return read_project(path, notes.append), notes


def test_result_and_scenarios_come_back_whole_even_when_reformatted(path, project):
    assert read_project(path) == project
    assert read_edited(path, lambda saved: None) == (project, [])


def test_a_file_saved_by_the_first_release_opens(data, headlamp):
    notes = []
    project = read_project(data / "format-1.family", notes.append)
    assert notes == []
    assert project.family == project.result.family == with_settings(headlamp, quantity_unit="")
    assert (project.options.method, project.options.seed, project.options.paper.levels) == ("paper", 3, (0.5, 0.1))
    assert (project.result.total_cost, project.result.lower_bound) == (109497.75, 106854.75)
    assert project.result.history[-1].best_module_count == 18
    raw, dear = project.scenarios
    assert raw.result.products[0].reach == Reach(None, 14, None, False)
    assert dear.result.total_cost == 109497.75 + 18 * 2700


def test_editing_the_family_by_hand_makes_the_result_out_of_date(path, project):
    edited, _ = read_edited(path, lambda saved: saved["products"][0].update(quantity=51))
    assert edited.result == project.result
    assert edited.result.family != edited.family


def test_replacing_a_price_everywhere_prices_the_result_again_and_drops_the_proof(path):
    path.write_bytes(path.read_bytes().replace(b'"management_cost": 300,', b'"management_cost": 301,'))
    edited, notes = read_edited(path, lambda saved: None)
    assert edited.result.total_cost == 109497.75 + 18
    assert (edited.result.status, edited.result.lower_bound) == ("best_found", None)
    assert edited.scenarios[0].result.products[0].reach is None
    assert "no longer counts as proven" in notes[0]


def test_a_proof_cannot_be_typed_in(path):
    edited, _ = read_edited(path, lambda saved: saved["scenarios"][0]["result"].update(status="optimal"))
    assert edited.scenarios[0].result.status == "best_found"


def test_a_damaged_result_is_left_out_and_the_rest_opens(path, project):
    edited, notes = read_edited(path, lambda saved: saved["result"]["products"][0].pop())
    assert edited == replace(project, result=None)
    assert "The modules of P1" in notes[0]


def test_no_damage_beside_the_family_loses_it_or_leaves_a_false_proof(path, project):
    draw, whole = random.Random(1), path.read_bytes()
    junk = [None, -1, 0, 99, 1.5, "x", True, [], {}, [[]], [{"a": 1}], 1e999]

    def damage(saved):
        holder, key = saved, draw.choice(["result", "scenarios", "solved_families", "search"])
        saved["search"] = {"method": "anneal", "seed": 1, "paper": {"levels": [0.5]}}
        while isinstance(holder[key], dict | list) and holder[key] and draw.random() < 0.85:
            holder = holder[key]
            key = draw.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        holder[key] = copy.deepcopy(draw.choice(junk))

    for _ in range(120):
        path.write_bytes(whole)
        edited, _ = read_edited(path, damage)
        assert edited.family == project.family
        assert edited.result in (None, project.result) or edited.result.status == "best_found"


def test_what_a_search_returns_comes_back_whole(path, headlamp):
    family = replace(headlamp, products=(replace(headlamp.products[0], max_cost=1), *headlamp.products[1:]))
    project = Project(family, result=solve(family, SearchOptions("anneal", iterations=20)))
    write_project(project, path)
    assert project.result.products[0].reach and project.result.history
    assert read_project(path) == project
