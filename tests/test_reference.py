"""Runs the examples of docs/reference.md, and holds its tables against the code."""

import doctest
import re
import shlex
import shutil
from dataclasses import fields

import pytest

import modulardesigner
from modulardesigner.cli.main import main
from modulardesigner.locations import MANUAL

PAGE = (MANUAL / "reference.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(modulardesigner.HEADLAMP_EXAMPLE, tmp_path)
    for name, text in zip(("tools.family", "tools-2.family"), blocks("json"), strict=True):
        (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path


def test_the_commands_run(folder):
    assert [main(shlex.split(line)[1:]) for line in "".join(blocks("sh")).splitlines()] == [0] * 4
    assert (folder / "report.xlsx").exists()


def test_the_python_examples_give_what_they_show(folder):
    examples = doctest.DocTestParser().get_doctest("".join(blocks("python")), {}, "reference.md", None, 0)
    assert doctest.DocTestRunner().run(examples).failed == 0
    assert (folder / "tools.xlsx").exists()
    assert "Drive,Gear,2" in (folder / "bill.csv").read_text(encoding="utf-8")


def test_every_public_name_and_setting_is_described():
    assert [name for name in modulardesigner.__all__ if not re.search(rf"`{name}\b", PAGE)] == ["__version__"]
    assert all(f"`--{field.name.replace('_', '-')}`" in PAGE for field in fields(modulardesigner.Settings))


def test_every_option_described_exists(capsys):
    main(["solve", "--help"])
    assert set(re.findall(r"\| `(--[a-z-]+)`", PAGE)) <= set(re.findall(r"--[a-z-]+", capsys.readouterr().out))
