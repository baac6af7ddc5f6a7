import json

import pytest

from modulardesigner.cli.main import main
from modulardesigner.files.project import Project
from modulardesigner.files.saving.family_file import write_project
from modulardesigner.locations import HEADLAMP_EXAMPLE
from tests.kits import kit_family


@pytest.fixture
def sweep(tmp_path, capsys):
    """Runs the command on the kit family, and gives its status and what it printed."""
    path = tmp_path / "kit.family"
    write_project(Project(kit_family(100)), path)

    def run(setting, values, *more):
        search = ["--method", "anneal", "--iterations", "300"]
        return main(["sweep", str(path), "--setting", setting, "--values", values, *search, *more]), capsys.readouterr()

    return run


def test_headlamp_totals(capsys):
    words = ["sweep", str(HEADLAMP_EXAMPLE), "--setting", "management_cost", "--values", "30,300,3000"]
    assert main([*words, "--method", "anneal", "--iterations", "20000", "--json", "-"]) == 0
    points = [(point["value"], point["result"]["total_cost"]) for point in json.loads(capsys.readouterr().out)]
    assert points == [(30, 103_884.75), (300, 106_854.75), (3000, 136_554.75)]


def test_json_follows_the_order_given(sweep, tmp_path):
    status, printed = sweep("discount", "20%,-0.1,0.2", "--json", str(tmp_path / "out.json"))
    points = json.loads((tmp_path / "out.json").read_text(encoding="utf-8"))
    assert [(point["value"], point["result"]["total_cost"]) for point in points] == [
        (0.2, 2300),
        (-0.1, 2500),
        (0.2, 2300),
    ]
    assert status == 0
    assert "$2,300.00" in printed.out


def test_missed_limit_gives_status_1(sweep):
    assert sweep("max_module_size", "1,2", "--max-modules-per-product", "1")[0] == 1


@pytest.mark.parametrize(
    ("setting", "values", "message"),
    [
        ("colour", "1", "management_cost"),
        ("management_cost", "30,lots", "“lots” is not a number"),
        ("management_cost", "", "a number is needed"),
        ("management_cost", "-5,5", "cannot be negative"),
        ("management_cost", "5%", "percentage"),
        ("management_cost", "30,3,000", "no separator"),
        ("discount", "0,05,0,1", "no separator"),
        ("discount", "5", "write 5% or 0.05"),
        ("max_module_size", "0,2", "whole number from 1"),
    ],
)
def test_bad_input_is_explained(sweep, setting, values, message):
    status, printed = sweep(setting, values, "--json", "-")
    assert (status, printed.out) == (2, "")
    assert message in printed.err
