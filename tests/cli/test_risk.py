import json
import subprocess
import sys
from pathlib import Path

from modulardesigner.cli.main import main
from modulardesigner.files.project import Project
from modulardesigner.files.saving.family_file import write_project
from tests.analysis.what_if.pumps import pump_family

SEARCH = ["--method", "anneal", "--iterations", "300"]


def test_json_goes_to_standard_output_without_qt(tmp_path):
    write_project(Project(pump_family()), tmp_path / "pumps.family")
    script = (
        "import sys; from modulardesigner.cli.main import main; "
        "status = main(sys.argv[1:]); assert 'PySide6' not in sys.modules; sys.exit(status)"
    )
    words = [sys.executable, "-c", script, "risk", tmp_path / "pumps.family", "--json", "-", *SEARCH]
    done = subprocess.run(words, check=True, capture_output=True, cwd=Path(__file__).parents[2])
    found = json.loads(done.stdout)
    assert found["result"]["total_cost"] == 5920
    assert [(loss["supplier"], loss["stopped"], loss["result"]["total_cost"]) for loss in found["losses"]] == [
        ("Cedar", ["Deep"], 5320),
        ("Birch", [], 6045),
        ("Alder", [], 6110),
    ]
    assert found["second_sources"] == {
        "cost": 75,
        "proven": True,
        "sources": [{"component": name, "supplier": "Elm", "grade": ""} for name in ("Motor", "Seal")],
        "quotes": [],
        "sole_sourced": ["Cable"],
    }
    assert b"Losing Cedar would stop" in done.stderr


def test_family_without_suppliers_is_told_so(capsys):
    assert main(["risk", *SEARCH[:-1], "20000"]) == 0
    assert "names no supplier" in capsys.readouterr().out
