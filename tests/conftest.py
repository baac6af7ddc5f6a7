import json
import os
from pathlib import Path

import pytest

from modulardesigner.files.saving.family_file import read_project
from modulardesigner.locations import HEADLAMP_EXAMPLE
from modulardesigner.model.evaluation import evaluate

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# Read when the kernels are first imported: an index out of range then raises, in every test.
os.environ.setdefault("MODULARDESIGNER_BOUNDS_CHECKS", "1")


@pytest.fixture(autouse=True)
def private_state(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("MODULARDESIGNER_STATE", str(tmp_path_factory.mktemp("state")))


@pytest.fixture(scope="session")
def data():
    return Path(__file__).parent / "data"


@pytest.fixture(scope="session")
def headlamp():
    return read_project(HEADLAMP_EXAMPLE).family


@pytest.fixture(scope="session")
def published(headlamp, data):
    """The paper's design, as a result."""
    saved = json.loads((data / "headlamp.published.json").read_text(encoding="utf-8"))
    contents = {module["name"]: module["components"] for module in saved["modules"]}
    return evaluate(headlamp, [[contents[name] for name in product["modules"]] for product in saved["products"]])
