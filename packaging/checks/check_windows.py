"""Checks the tests, the window and the bundle with a Windows Python under Wine, which it sets up. For Debian 12.

python packaging/checks/check_windows.py [tests] [window] [bundle] [--folder FOLDER] [-- PYTEST ARGUMENTS]
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from xml.etree import ElementTree

from trial import Trial, check, check_notices, check_own_files
from wine import Wine, install_tools

STEPS = ("tests", "window", "bundle")
# Wine 8 has no theme service, and Qt aborts when it asks for one. Told not to ask, it needs a font too.
_OPEN_WINDOW = """
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QApplication
from modulardesigner.cli.main import main
QApplication.setDesktopSettingsAware(False)
QApplication.setFont(QFont("Liberation Sans", 9))
raise SystemExit(main())
"""


class WineTrial(Trial):
    def __init__(self, wine: Wine, name: str, program: Path, *words: str) -> None:
        home = wine.drive / f"Chez Zoé, {name}"
        shutil.rmtree(home, ignore_errors=True)
        super().__init__(program, home)
        self._wine, self.command = wine, ["wine", program, *words]
        folders = {f"MODULARDESIGNER_{kind}": wine.windows_path(home / kind.lower()) for kind in ("CACHE", "STATE")}
        self.as_user |= {"env": wine.environment(**folders), "stdin": subprocess.DEVNULL}

    def end(self, process: subprocess.Popen[bytes]) -> None:
        self._wine.restart()

    def as_typed(self, path: Path) -> str:
        return self._wine.windows_path(path)

    def windows_of(self, process: subprocess.Popen[bytes]) -> list[str]:
        """All of them: the display is the check's own, and a venv's python.exe starts another process."""
        return []


def check_tests(wine: Wine, pytest_arguments: list[str]) -> None:
    account = wine.drive / "tests.xml"
    account.unlink(missing_ok=True)
    passed = wine.launch("test", "-rs", f"--junitxml={wine.windows_path(account)}", *pytest_arguments)
    check(passed, "the tests pass")
    reasons = {skip.attrib["message"] for skip in ElementTree.parse(account).iter("skipped")}
    check(all(reason.startswith("Wine ") for reason in reasons), f"only limits of Wine skip a test: {sorted(reasons)}")


def check_window(wine: Wine, screenshot: Path) -> None:
    check(wine.launch("--version"), "the launcher sets up and starts the application")
    trial = WineTrial(wine, "window", wine.project / ".venv/Scripts/python.exe", "-c", _OPEN_WINDOW)
    trial.check_solve()
    trial.check_window(screenshot)
    print(f"Look at {screenshot}")


def check_bundle(wine: Wine) -> None:
    check(wine.launch("bundle"), "the bundle builds")
    bundle = wine.drive / "Program Files" / "Modular Désigner"
    shutil.rmtree(bundle, ignore_errors=True)
    shutil.move(wine.project / "dist" / "modulardesigner", bundle)
    check_own_files(bundle / "_internal" / "modulardesigner")
    check_notices(bundle)
    trial = WineTrial(wine, "bundle", bundle / "modulardesigner.exe")
    search = subprocess.run(["wine", "cmd", "/c", "python", "--version"], capture_output=True, **trial.as_user)
    check(search.returncode != 0, "there is no Python on the path")
    trial.check_solve()
    # The program with no console starts its child processes with none either.
    WineTrial(wine, "no console", bundle / "Modular Designer.exe").check_solve()


@contextmanager
def own_display() -> Iterator[None]:
    with ExitStack() as running:
        server = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset"]
        display = running.enter_context(subprocess.Popen(server, stdout=subprocess.PIPE, text=True))
        running.callback(display.terminate)
        os.environ["DISPLAY"] = f":{display.stdout.readline().strip()}"
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        running.callback(running.enter_context(subprocess.Popen(["openbox"], **quiet)).terminate)
        yield


def main(words: list[str]) -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("steps", nargs="*", metavar="STEP", help=f"any of {', '.join(STEPS)}; by default all")
    default = Path(tempfile.gettempdir(), "modulardesigner-wine")
    parser.add_argument("--folder", type=Path, default=default, help="keeps the set-up for next time (%(default)s)")
    split = words.index("--") if "--" in words else len(words)
    arguments = parser.parse_args(words[:split])
    if unknown := set(arguments.steps) - set(STEPS):
        parser.error(f"there is no step {unknown.pop()}")
    folder = arguments.folder.resolve()
    wine = Wine(folder)
    checks = {
        "tests": lambda: check_tests(wine, words[split + 1 :]),
        "window": lambda: check_window(wine, folder / "window.png"),
        "bundle": lambda: check_bundle(wine),
    }
    install_tools()
    with own_display():
        try:
            wine.set_up()
            for step in arguments.steps or STEPS:
                began = time.monotonic()
                checks[step]()
                print(f"The step “{step}” took {time.monotonic() - began:.0f} s.", flush=True)
        finally:
            wine.shut_down()


if __name__ == "__main__":
    main(sys.argv[1:])
