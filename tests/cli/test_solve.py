import json
import os
import signal
import sys

import pytest

from modulardesigner.cli import solve as solve_command
from modulardesigner.cli.main import main
from modulardesigner.files.project import Project
from modulardesigner.files.saving.family_file import write_project
from modulardesigner.locations import state_folder
from modulardesigner.model.edits import with_product
from modulardesigner.model.evaluation import raw_assembly
from modulardesigner.model.settings import Settings
from modulardesigner.search.options import PaperOptions, SearchOptions
from modulardesigner.search.solve import solve
from tests.kits import QUICK, kit_family


@pytest.fixture
def kit_file(tmp_path):
    write_project(Project(kit_family(150), QUICK), tmp_path / "kit.family")
    return str(tmp_path / "kit.family")


@pytest.fixture
def searches(monkeypatch):
    """The family and options of each search, which is not run."""
    seen = []
    monkeypatch.setattr(solve_command, "solve", lambda *given, **_: seen.append(given) or raw_assembly(given[0]))
    return seen


def test_the_summary_is_readable(kit_file, capsys):
    assert main(["solve", kit_file]) == 0
    out, err = capsys.readouterr()
    lines = [" ".join(line.split()) for line in out.splitlines()]
    assert "Total cost $3,400.00 (with $600.00 of management)" in lines
    assert "M3 Module $18.00 7 ppm 150 a, b" in lines
    assert err == ""


def test_a_dash_writes_json_and_nothing_else(kit_file, capsys):
    assert main(["solve", kit_file, "--json", "-", "--management-cost", "1000"]) == 0
    assert json.loads(capsys.readouterr().out)["total_cost"] == 5_100


def test_a_missed_limit_gives_status_1_and_still_the_files(tmp_path, capsys):
    write_project(Project(with_product(kit_family(150), 2, max_cost=17), QUICK), tmp_path / "in.family")
    outputs = ["--json", str(tmp_path / "out.json"), "--report", str(tmp_path / "out.xlsx")]
    assert main(["solve", str(tmp_path / "in.family"), *outputs]) == 1
    assert "Both misses its cost limit of $17.00 by $1.00. It cannot" in capsys.readouterr().out
    assert json.loads((tmp_path / "out.json").read_bytes())["missed"] == ["Both"]
    assert (tmp_path / "out.xlsx").exists()


def test_the_design_is_written_as_a_bill_of_materials(kit_file, tmp_path):
    assert main(["solve", kit_file, "--bom", str(tmp_path / "bill.csv")]) == 0
    rows = (tmp_path / "bill.csv").read_text(encoding="utf-8-sig").split()
    assert rows == ["Parent,Component,Count", "A,a,1", "B,b,1", "Both,M3,1", "M3,a,1", "M3,b,1"]


def test_every_setting_and_search_option_can_be_given(kit_file, searches):
    settings = (
        "--discount -2,5% --failure-reduction -1 --final-failure-reduction 2 --management-cost 1e3 --currency CHF "
        "--max-module-size 3 --max-modules-per-product 0 --only-listed-modules "
    )
    search = "--method paper --time-limit 2 --seed 4 --levels 0.5,0.1 --level-length 9 --penalty 5"
    assert main(["solve", kit_file, *(settings + search).split()]) == 0
    [(family, options)] = searches
    assert family.settings == Settings(-0.025, -1, 2, 1000, 3, None, True, "CHF")
    assert options == SearchOptions("paper", 2, None, 4, PaperOptions((0.5, 0.1), 9, 5))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--discount 5", "write 5% or 0.05"),
        ("--discount 100%", "the discount must be below 100%"),
        ("--management-cost -1", "cannot be negative"),
        ("--management-cost 1,234", "could mean 1234 or 1.234"),
        ("--failure-reduction 1%", "a plain number is needed"),
        ("--time-limit nan", "not a number"),
        ("--time-limit 0", "above 0"),
        ("--iterations 0", "1 or more"),
        ("--seed -1", "not a whole number"),
        ("--method fast", "must be one of auto"),
        ("--levels 2", "between 0 and 1"),
        ("--report out.pdf", "must end in .xlsx"),
        ("--bom out.json", "must end in .csv or .xlsx"),
        ("missing.family", "missing.family"),
    ],
)
def test_bad_input_gives_status_2_and_the_cause(words, message, capsys):
    assert main(["solve", *words.split()]) == 2
    out, err = capsys.readouterr()
    assert out == "" and message in err and "unexpected" not in err


def test_a_bad_output_is_found_before_the_search(kit_file, tmp_path, searches, capsys):
    twice = str(tmp_path / "out.xlsx")
    for words, message in (
        (["--json", str(tmp_path / "missing" / "out.json")], "the folder does not exist"),
        (["--json", str(tmp_path)], "it is a folder"),
        (["--json", f"{tmp_path}/../{tmp_path.name}/kit.family"], "is also the input"),
        (["--json", twice, "--report", twice], "is also another output"),
        (["--bom", twice, "--report", twice], "is also another output"),
    ):
        assert main(["solve", kit_file, *words]) == 2
        assert message in capsys.readouterr().err
    assert searches == []


@pytest.mark.skipif(sys.platform != "win32", reason="Only Windows keeps an open file from being replaced")
def test_a_report_that_is_open_is_found_before_the_search(kit_file, tmp_path, searches, capsys):
    with open(tmp_path / "out.xlsx", "wb"):
        assert main(["solve", kit_file, "--report", str(tmp_path / "out.xlsx")]) == 2
    assert "it is open in another program, such as Excel" in capsys.readouterr().err
    assert searches == []


def test_a_folder_that_may_not_be_written_is_tried_once(kit_file, tmp_path, searches, monkeypatch, capsys):
    def refuse(path, *arguments):
        refused.append(path)
        raise PermissionError(13, "Permission denied")

    refused = []
    with monkeypatch.context() as patch:
        patch.setattr(os, "open", refuse)
        assert main(["solve", kit_file, "--json", str(tmp_path / "out.json")]) == 2
    assert "read-only" in capsys.readouterr().err
    assert (len(refused), searches) == (1, [])


@pytest.mark.parametrize("mishap", [lambda path: path.mkdir(), lambda path: path.parent.rmdir()])
def test_an_output_that_fails_after_the_search_costs_nothing(kit_file, tmp_path, monkeypatch, capsys, mishap):
    target, report = tmp_path / "folder" / "out.json", tmp_path / "out.xlsx"
    target.parent.mkdir()
    monkeypatch.setattr(solve_command, "solve", lambda family, *_, **__: mishap(target) or raw_assembly(family))
    assert main(["solve", kit_file, "--json", str(target), "--report", str(report)]) == 2
    out, err = capsys.readouterr()
    kept = (target.parent if target.parent.exists() else state_folder() / "results") / "out (2).json"
    assert "Total cost" in out and report.exists() and f"The result is in {kept} instead" in err
    assert json.loads(kept.read_bytes())["total_cost"] == raw_assembly(kit_family(150)).total_cost


def test_a_report_that_cannot_be_made_leaves_the_result_as_json(kit_file, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(solve_command, "_write_report", lambda *_: 1 / 0)
    assert main(["solve", kit_file, "--report", str(tmp_path / "out.xlsx")]) == 2
    assert "ZeroDivisionError" in capsys.readouterr().err
    assert json.loads((tmp_path / "out (2).json").read_bytes())["total_cost"] == 3_400


def test_ctrl_c_keeps_the_best_so_far_and_a_terminal_shows_progress(monkeypatch, capsys):
    def interrupted(family, options, *, should_stop, on_progress):
        def press_ctrl_c(progress):
            on_progress(progress)
            if not should_stop():
                signal.raise_signal(signal.SIGINT)

        return solve(family, options, should_stop=should_stop, on_progress=press_ctrl_c)

    handler = signal.getsignal(signal.SIGINT)
    monkeypatch.setattr(solve_command, "solve", interrupted)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert main(["solve", "--method", "paper", "--iterations", "999999999", "--json", "-"]) == 1
    out, err = capsys.readouterr()
    assert len(json.loads(out)["products"]) == 11
    assert "\r" in err and "best design found so far" in err
    assert signal.getsignal(signal.SIGINT) is handler
