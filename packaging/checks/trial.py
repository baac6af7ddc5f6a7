"""Uses an installed Modular Designer as a new user would: an empty home, and no Python on the path."""

import json
import os
import shutil
import subprocess
import sys
import time
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

ROOT = Path(__file__).resolve().parents[2]
HEADLAMP_OPTIMUM = 106_854.75
_PATIENCE_SECONDS = 600
# The proof takes seconds, but far longer on a busy computer.
_PROOF_SECONDS = 240
_NOBODY = 65534
T = TypeVar("T")


def check(holds: object, claim: str) -> None:
    print(f"{'ok    ' if holds else 'FAILED'}  {claim}", flush=True)
    if not holds:
        sys.exit(1)


def require_display() -> None:
    if not os.environ.get("DISPLAY") or not shutil.which("xdotool"):
        sys.exit("This check types into a real window. Install xdotool and xvfb, and start it with `xvfb-run -a`.")


def check_own_files(package: Path) -> None:
    wanted = [path for folder in ("resources", "docs") for path in (ROOT / folder).rglob("*") if path.is_file()]
    missing = [str(path) for path in wanted if not (package / "_bundled" / path.relative_to(ROOT)).is_file()]
    check(wanted and not missing, f"it has all {len(wanted)} examples, icons and help files {', '.join(missing)}")


def check_notices(bundle: Path) -> None:
    notices = (bundle / "THIRD-PARTY-NOTICES.txt").read_text(encoding="utf-8")
    named = [
        "Python",
        "Qt",
        "numba",
        "llvmlite",
        "numpy",
        "highspy",
        "openpyxl",
        "pyqtgraph",
        "python-calamine",
        "pyinstaller",
    ]
    missing = [name for name in named if f"=\n{name}" not in notices.replace("_", "-")]
    check(not missing, f"it has the licence notices {', '.join(missing)}")


class Trial:
    """`unprivileged` makes root run it as nobody, since no folder is read-only to root."""

    def __init__(self, program: Path, home: Path, *, unprivileged: bool = False) -> None:
        self.program, self.home = program, home
        self.command: list[str | Path] = [program]
        home.mkdir()
        environment = {"HOME": str(home), "PATH": str(home / "nothing"), "LANG": "C.UTF-8"}
        environment["DISPLAY"] = os.environ["DISPLAY"]
        if os.path.isfile(os.environ.get("XAUTHORITY", "")):
            shutil.copy(os.environ["XAUTHORITY"], home / ".Xauthority")
        self.as_user: dict[str, Any] = {"cwd": home, "env": environment}
        if unprivileged and os.geteuid() == 0:
            self.as_user |= {"user": _NOBODY, "group": _NOBODY, "extra_groups": []}
            for path in (home, *home.iterdir()):
                os.chown(path, _NOBODY, _NOBODY)

    def check_solve(self) -> None:
        began = time.monotonic()
        result = self._solve("--method", "anneal", "--time-limit", "2")
        check(result["total_cost"] == HEADLAMP_OPTIMUM, f"it anneals (first start: {time.monotonic() - began:.0f} s)")
        compiled = self._compiled_files()
        check(compiled, "it keeps the compiled search in the user's cache")
        began = time.monotonic()
        result = self._solve("--time-limit", str(_PROOF_SECONDS), "--report", "report.xlsx")
        seconds = time.monotonic() - began
        check((result["status"], result["total_cost"]) == ("optimal", HEADLAMP_OPTIMUM), "it proves the optimum")
        check(_reports_the_proof(self.home / "report.xlsx"), "solve writes the report")
        check(
            self._compiled_files() == compiled, f"the second start compiles nothing (with the proof: {seconds:.1f} s)"
        )

    def check_window(self, screenshot: Path | None = None) -> None:
        family = json.loads((ROOT / "resources/examples/headlamp.family").read_bytes())
        family["search"] = {"time_limit": _PROOF_SECONDS}
        (self.home / "Headlamps.family").write_text(json.dumps(family))
        compiled, began = self._compiled_files(), time.monotonic()
        # Under Wine, Python cannot start if this check's own output goes to a file.
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        with subprocess.Popen([*self.command, "Headlamps.family"], **quiet, **self.as_user) as process:
            try:
                main = _wait_for("the window", lambda: self._window(process, "Headlamps"))
                check(main, f"the window opens on the headlamps ({time.monotonic() - began:.1f} s)")
                self._run_and_export(process, main)
                _press(main, "ctrl+3")
                _photograph(screenshot)
                for page in "1234":
                    _press(main, f"ctrl+{page}")
                _press(main, "F1")
                _wait_for("the manual", lambda: self._window(process, "Manual"))
                log = "".join(path.read_text() for path in self.home.rglob("modulardesigner.log"))
                check(not log, f"every page and the manual open without an error {log}")
                check(self._compiled_files() == compiled, "the window compiles nothing")
            except SystemExit:
                _photograph(screenshot)
                raise
            finally:
                self.end(process)

    def end(self, process: subprocess.Popen[bytes]) -> None:
        process.terminate()

    def as_typed(self, path: Path) -> str:
        return str(path)

    def windows_of(self, process: subprocess.Popen[bytes]) -> list[str]:
        """How xdotool tells the application's windows from others."""
        return ["--pid", str(process.pid)]

    def _window(self, process: subprocess.Popen[bytes], title: str) -> str:
        if process.poll() is not None:
            check(False, f"the application ended with status {process.returncode}")
        found = _xdotool("search", "--all", "--onlyvisible", *self.windows_of(process), "--name", title)
        return found.partition("\n")[0]

    def _run_and_export(self, process: subprocess.Popen[bytes], main: str) -> None:
        def export_dialog() -> str:
            # The keys do nothing until the run has a result.
            return self._window(process, "Export the report") or _press(main, "ctrl+e")

        _press(main, "F5")
        dialog, report = _wait_for("the export dialog", export_dialog), self.home / "window.xlsx"
        _press(dialog, "ctrl+a")
        _xdotool("type", "--delay", "50", self.as_typed(report))
        _xdotool("key", "Return")
        _wait_for("the report", report.exists)
        check(_reports_the_proof(report), "Run in the window proves the optimum, and Export writes it")

    def _solve(self, *options: str) -> dict[str, Any]:
        command = [*map(str, self.command), "solve", *options, "--json", "-"]
        done = subprocess.run(command, capture_output=True, errors="replace", timeout=_PATIENCE_SECONDS, **self.as_user)
        if done.returncode != 0:
            check(False, f"{' '.join(command)} ended with status {done.returncode}:\n{done.stderr}")
        return json.loads(done.stdout)

    def _compiled_files(self) -> dict[Path, int]:
        return {path: path.stat().st_mtime_ns for path in self.home.rglob("*.nb[ci]")}


def _reports_the_proof(workbook: Path) -> bool:
    with zipfile.ZipFile(workbook) as parts:
        text = b"".join(parts.read(name) for name in parts.namelist()).decode(errors="replace")
    return "Proven optimal" in text and f"<v>{HEADLAMP_OPTIMUM}</v>" in text


def _wait_for(what: str, look: Callable[[], T]) -> T:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not (found := look()):
        if time.monotonic() > deadline:
            check(False, f"{what} did not appear within {_PATIENCE_SECONDS} s")
        time.sleep(0.1)
    return found


def _photograph(picture: Path | None) -> None:
    if picture:
        subprocess.run(["import", "-window", "root", picture], check=True)


def _press(window: str, keys: str) -> str:
    """Gives the window a second to act."""
    return _xdotool("windowfocus", window, "sleep", "0.3", "key", keys, "sleep", "1")


def _xdotool(*words: str) -> str:
    return subprocess.run(["xdotool", *words], capture_output=True, text=True).stdout
