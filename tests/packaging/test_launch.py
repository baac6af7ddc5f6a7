import importlib
import subprocess
import sys
from types import SimpleNamespace

import pytest


@pytest.fixture
def launch(tmp_path, monkeypatch):
    """The launcher in a folder of its own, with its steps recorded in place of being run."""
    module = importlib.import_module("launch")
    (tmp_path / "pyproject.toml").write_text("first")
    python = tmp_path / ".venv" / "python"
    steps = []

    def record(command, **_):
        steps.append(command[2])
        python.parent.mkdir(exist_ok=True)
        python.touch()
        return 0

    monkeypatch.setattr(module, "ROOT", tmp_path)
    monkeypatch.setattr(module, "VENV", python.parent)
    monkeypatch.setattr(module, "PYTHON", python)
    monkeypatch.setattr(module, "_has_pip", python.exists)
    monkeypatch.setattr(module, "install_venv_module", lambda: None)
    monkeypatch.setattr(module, "steps", steps, raising=False)
    monkeypatch.setattr(subprocess, "call", record)
    return module


@pytest.fixture
def system(monkeypatch):
    """A Debian machine that lacks one library, used by someone who may not install it."""
    module = importlib.import_module("system_packages")
    monkeypatch.setattr(module, "sys", SimpleNamespace(platform="linux", stderr=sys.stderr))
    monkeypatch.setattr(module, "missing_libraries", lambda: ["libxcb-cursor.so.0"])
    monkeypatch.setattr("shutil.which", lambda program: program == "apt-get")
    monkeypatch.setattr("os.geteuid", lambda: 1000, raising=False)
    return module


def test_set_up_is_repeated_only_for_new_needs(launch):
    launch.set_up()
    launch.set_up()
    assert launch.steps == ["venv", "pip"]
    launch.set_up("test")
    launch.set_up()
    assert launch.steps == ["venv", "pip", "pip"]
    (launch.ROOT / "pyproject.toml").write_text("second")
    launch.set_up()
    assert launch.steps == ["venv", "pip", "pip", "pip"]


def test_failed_install_is_tried_again(launch, monkeypatch):
    launch.set_up()
    monkeypatch.setattr(subprocess, "call", lambda *_, **__: 1)
    for _ in range(2):
        with pytest.raises(launch.SetupError, match="try again"):
            launch.set_up("test")


@pytest.mark.parametrize(
    ("warning", "words"),
    [("", "needs the library numba, and no release of it"), ("WARNING: Retrying (Retry(total=4", "try again")],
)
def test_a_library_with_no_release_is_named_unless_the_network_failed(launch, monkeypatch, warning, words):
    def fail(command, **_):
        log = command[command.index("--log") + 1]
        log.write_text(f"{warning}\nERROR: No matching distribution found for numba>=0.62")
        return 1

    launch.set_up()
    monkeypatch.setattr(subprocess, "call", fail)
    with pytest.raises(launch.SetupError, match=words):
        launch.set_up("test")


def test_a_folder_with_an_accent_is_found_in_any_code_page(launch, monkeypatch, tmp_path):
    monkeypatch.setattr(launch, "ROOT", tmp_path / "Zoé")
    note = launch.VENV / "Lib" / "site-packages" / "_modulardesigner.pth"
    for file in (launch.ROOT / "pyproject.toml", note):
        file.parent.mkdir(parents=True)
        file.write_text(str(launch.ROOT), encoding="utf-8")
    launch.set_up()
    exec(note.read_text(encoding="ascii"))
    assert sys.path[-1] == str(launch.ROOT)


def test_old_python_is_named(launch, monkeypatch):
    monkeypatch.setattr(launch, "OLDEST_PYTHON", (99, 0))
    with pytest.raises(launch.SetupError, match=sys.version.split()[0]):
        launch.set_up()


def test_user_who_cannot_install_gets_the_exact_line(system):
    with pytest.raises(system.SetupError, match=r"sudo apt-get update .*&& sudo apt-get install .* libxcb-cursor0\n"):
        system.install_qt_libraries()


def test_root_gets_the_libraries_installed(system, monkeypatch):
    commands = []
    monkeypatch.setattr("os.geteuid", lambda: 0)
    monkeypatch.setattr(subprocess, "call", lambda command, **_: commands.append(command) or 0)
    system.install_qt_libraries()
    assert commands[-1][:2] == ["apt-get", "install"]
    assert commands[-1][-1] == "libxcb-cursor0"
