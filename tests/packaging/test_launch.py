import importlib
import subprocess
import sys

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
    if sys.platform != "linux":
        pytest.skip("Only Linux needs system libraries")
    module = importlib.import_module("system_packages")
    monkeypatch.setattr(module, "missing_libraries", lambda: ["libxcb-cursor.so.0"])
    monkeypatch.setattr("shutil.which", lambda program: program == "apt-get")
    monkeypatch.setattr("os.geteuid", lambda: 1000)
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
