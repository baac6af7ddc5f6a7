"""Sets Modular Designer up in .venv, with nothing but Python, and starts it.

python packaging/launch.py [ARGUMENTS]       open the window, or run a command such as `solve`
python packaging/launch.py test [ARGUMENTS]  run the tests; the arguments go to pytest
python packaging/launch.py bundle            build the bundle that needs no Python, in dist/
"""

# An old Python must get as far as the message that it is too old.
from __future__ import annotations

import hashlib
import os
import platform
import re
import signal
import subprocess
import sys
from pathlib import Path

from system_packages import SetupError, install_qt_libraries, install_venv_module, say

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
WITHOUT_WINDOW = {"solve", "convert", "sweep", "risk", "-h", "--help", "--version"}


def main(arguments: list[str]) -> int:
    if arguments[:1] == ["test"]:
        install_qt_libraries()
        set_up("test")
        return run_tests(arguments[1:])
    if arguments == ["bundle"]:
        install_qt_libraries()
        set_up("bundle")
        recipe = ROOT / "packaging" / "bundle" / "modulardesigner.spec"
        _run_step("Building the bundle", [PYTHON, "-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", recipe])
        say(f"The bundle is in {ROOT / 'dist'}.")
        return 0
    # With no display, the application itself says so, and needs no libraries for that.
    has_display = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY") or os.environ.get("QT_QPA_PLATFORM")
    if has_display and not WITHOUT_WINDOW.intersection(arguments[:1]):
        install_qt_libraries()
    set_up()
    command = [str(PYTHON), "-m", "modulardesigner", *arguments]
    if os.name == "nt":
        # Ctrl+C reaches both processes, and this one must not end the search before it has written its best design.
        signal.signal(signal.SIGINT, lambda *details: None)
        return subprocess.call(command)
    # In place of this process, so that Ctrl+C and other signals reach the application alone.
    os.execv(PYTHON, command)


def set_up(*extras: str) -> None:
    """Install the project with these extras, unless that was done for this pyproject.toml in this folder."""
    if sys.version_info < OLDEST_PYTHON:
        raise SetupError(f"Modular Designer needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamps = [VENV / f"installed-{part}" for part in ("application", *extras)]
    if PYTHON.exists() and all(stamp.exists() and stamp.read_text() == wanted for stamp in stamps):
        return
    if not _has_pip():
        install_venv_module()
        _run_step(f"Making a private Python environment in {VENV}", [sys.executable, "-m", "venv", "--clear", VENV])
    _install(f".[{','.join(extras)}]" if extras else ".")
    # pip notes this folder in UTF-8, and Python before 3.13 reads the note in Windows's code page.
    for note in VENV.rglob("*modulardesigner.pth"):
        note.write_text(f"import sys; sys.path.append({str(ROOT)!a})\n")
    for stamp in stamps:
        stamp.write_text(wanted)


def run_tests(arguments: list[str]) -> int:
    # As tests/conftest.py does.
    os.environ.setdefault("MODULARDESIGNER_BOUNDS_CHECKS", "1")
    # Compiled first, or each worker would compile the search for itself.
    compile_search = "from modulardesigner.search.run.compilation import prepare; prepare()"
    _run_step("Preparing the search (about a minute the first time)", [PYTHON, "-c", compile_search])
    return subprocess.call([PYTHON, "-m", "pytest", "--numprocesses", "2", *arguments], cwd=ROOT)


def _install(target: str) -> None:
    log = VENV / "pip.log"
    log.unlink(missing_ok=True)
    # Ready-built releases only: pip would otherwise prefer a newer one that needs compilers.
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--only-binary", ":all:"]
    try:
        step = "Downloading and installing the libraries (once, about a minute)"
        _run_step(step, [*pip, "--log", log, "--editable", target])
    except SetupError:
        account = log.read_text(encoding="utf-8", errors="replace") if log.exists() else ""
        lacking = re.search(r"No matching distribution found for ([\w.-]+)", account)
        # With no network, too, pip finds no release.
        if not lacking or "Retrying (" in account:
            raise
        raise SetupError(
            f"Modular Designer needs the library {lacking[1]}, and no release of it was found for Python "
            f"{platform.python_version()} on {platform.system()} ({platform.machine()}): delete {VENV} and try an "
            f"older 64-bit Python, from 3.11 on."
        ) from None


def _has_pip() -> bool:
    """False also for an environment that was left half made, or whose Python has been removed."""
    try:
        return subprocess.run([PYTHON, "-m", "pip", "--version"], capture_output=True).returncode == 0
    except OSError:
        return False


def _run_step(step: str, command: list[str | Path]) -> None:
    say(f"{step}…")
    # Standard output stays clean for `solve --json -`.
    if subprocess.call(command, cwd=ROOT, stdout=sys.stderr) != 0:
        raise SetupError(f"This step failed, for the reason given above: {step}.\nRun the same command to try again.")


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except SetupError as error:
        say(str(error))
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
