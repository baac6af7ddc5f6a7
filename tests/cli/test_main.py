import os
import subprocess
import sys
from pathlib import Path

import pytest

from modulardesigner.cli import solve as solve_command
from modulardesigner.cli.main import main
from modulardesigner.version import __version__

QUICK = ["solve", "--method", "paper", "--iterations", "5"]


def python(*arguments, **environment):
    command = [sys.executable, *arguments]
    return subprocess.run(command, capture_output=True, cwd=Path(__file__).parents[2], env=os.environ | environment)


def test_version(capsys):
    assert main(["--version"]) == 0
    assert capsys.readouterr().out == f"modulardesigner {__version__}\n"


@pytest.mark.parametrize("command", [[], ["solve"], ["convert"], ["sweep"]])
def test_every_command_has_help(command, capsys):
    assert main([*command, "--help"]) == 0
    assert "Exit status" in capsys.readouterr().out


@pytest.mark.parametrize(("words", "path"), [([], None), (["lamps.xlsx"], Path("lamps.xlsx"))])
def test_without_a_command_the_window_opens(words, path, monkeypatch):
    opened = []
    monkeypatch.setattr("modulardesigner.gui.app.run_window", lambda path: opened.append(path) or 0)
    assert (main(words), opened) == (0, [path])


def test_a_mistyped_command_opens_no_window(capsys):
    assert main(["slove", "--seed", "1"]) == 2
    assert "“slove” is neither a file nor one of the commands" in capsys.readouterr().err


def test_a_fault_of_ours_gives_no_traceback(monkeypatch, capsys):
    monkeypatch.setattr(solve_command, "solve", lambda *_, **__: 1 / 0)
    assert main(QUICK) == 2
    assert capsys.readouterr().err.startswith("modulardesigner: unexpected ZeroDivisionError")


def test_it_runs_without_streams(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert main([*QUICK, "--json", str(tmp_path / "out.json")]) == 1
    assert (tmp_path / "out.json").exists()
    sys.stdout.close()
    sys.stderr.close()


def test_it_needs_neither_unicode_nor_qt(tmp_path):
    words = [*QUICK, "--currency", "€", "--report", str(tmp_path / "report.xlsx")]
    done = python("-X", "importtime", "-m", "modulardesigner", *words, PYTHONIOENCODING="ascii")
    assert done.returncode == 1
    assert "less than EUR 113,205.00" in done.stdout.decode("ascii")
    assert b"openpyxl" in done.stderr and b"PySide6" not in done.stderr
