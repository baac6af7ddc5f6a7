import json
from dataclasses import replace

import pytest

from modulardesigner.files.project import Project
from modulardesigner.files.saving.family_file import read_project, write_project
from modulardesigner.gui.document import Document
from modulardesigner.model.component_edits import with_components
from modulardesigner.model.decision_edits import with_decision
from modulardesigner.model.evaluation import evaluate
from modulardesigner.model.family import Component, Family, Product
from modulardesigner.model.module import Module
from modulardesigner.model.result import Scenario

FAMILY = Family(components=map(Component, "abc"), products=[Product("P", "abc")])


@pytest.fixture
def document():
    document = Document()
    document.open(Project(FAMILY))
    return document


def names(result):
    return {"".join(module.components): module.name for module in result.modules}


def run(document, *modules):
    document.set_result(evaluate(document.family, [modules]))
    return names(document.result)


def test_a_module_keeps_its_number_and_a_dropped_number_waits_for_it(document):
    assert run(document, "a", "bc") == {"a": "M1", "bc": "M2"}
    assert run(document, "ab", "c") == {"c": "M3", "ab": "M4"}
    assert run(document, "a", "b", "c") == {"a": "M1", "b": "M5", "c": "M3"}
    assert run(document, "a", "bc") == {"a": "M1", "bc": "M2"}
    assert document.result.products[0].modules == ("M1", "M2")


@pytest.mark.parametrize("edit", [{}, {"method": "typed by hand"}])
def test_numbers_outlast_saving(document, tmp_path, edit):
    run(document, "a", "bc")
    run(document, "ab", "c")
    run(document, "a", "bc")
    write_project(document.project, path := tmp_path / "abc.family")
    saved = json.loads(path.read_bytes())
    assert list(saved)[-3:] == ["products", "result", "solved_families"] and saved["version"] == 1
    path.write_text(json.dumps(saved | {"result": saved["result"] | edit}))
    document.open(read_project(path, [].append))
    assert not document.is_modified
    assert run(document, "abc") == {"abc": "M5"}
    assert run(document, "ab", "c") == {"c": "M3", "ab": "M4"}


def test_another_family_starts_again(document):
    run(document, "a", "bc")
    document.open(Project(FAMILY))
    assert run(document, "abc") == {"abc": "M1"}


def test_designs_from_elsewhere_get_numbers_too(document):
    run(document, "a", "bc")
    document.edit("Keep", scenarios=(Scenario("Other", evaluate(FAMILY, [["ab", "c"]])),))
    assert names(document.project.scenarios[0].result) == {"c": "M3", "ab": "M4"}
    document.edit("Use", result=evaluate(FAMILY, [["a", "b", "c"]]))
    assert names(document.result) == {"a": "M1", "b": "M5", "c": "M3"}
    document.undo_stack.undo()
    assert run(document, "abc") == {"abc": "M6"}


def test_a_number_outlasts_a_name_and_the_renaming_of_a_component(document):
    run(document, "a", "bc")
    document.edit("Name", family=with_decision(FAMILY, Module.of("bc"), name="Kit"))
    assert run(document, "a", "bc") == {"a": "M1", "bc": "Kit"}
    document.undo_stack.undo()
    assert names(document.result) == {"a": "M1", "bc": "M2"}
    document.edit("Rename", family=with_components(FAMILY, list(map(Component, "axc"))))
    assert run(document, "a", "xc") == {"a": "M1", "xc": "M2"}


def test_in_a_file_of_the_first_release_the_result_has_the_say(document):
    result, other = evaluate(FAMILY, [["a", "bc"]]), evaluate(FAMILY, [["a", "b", "c"]])
    document.open(replace(document.project, result=result, scenarios=(Scenario("Loose", other),)))
    assert run(document, "a", "b", "c") == {"a": "M1", "b": "M4", "c": "M3"}
