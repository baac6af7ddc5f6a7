from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def scripts_on_path(monkeypatch):
    """The scripts import each other by their bare names, as they do when they are run."""
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "packaging")
