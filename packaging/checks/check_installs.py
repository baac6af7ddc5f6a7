"""Checks a wheel built here, and an install from this repository's git URL, each in a new environment elsewhere.

xvfb-run -a python packaging/checks/check_installs.py
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from trial import ROOT, Trial, check_own_files, require_display


def pip(environment: Path, *words: str | Path) -> None:
    if not environment.exists():
        subprocess.run([sys.executable, "-m", "venv", environment], check=True)
    subprocess.run([environment / "bin" / "pip", "--quiet", "--disable-pip-version-check", *words], check=True)


def check_install(source: str | Path, environment: Path) -> None:
    print(f"Installing {source}", flush=True)
    pip(environment, "install", source)
    check_own_files(next(environment.glob("lib/python*/site-packages/modulardesigner")))
    trial = Trial(environment / "bin" / "modulardesigner", environment / "home")
    trial.check_solve()
    trial.check_window()


if __name__ == "__main__":
    require_display()
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        pip(scratch / "wheel", "wheel", "--no-deps", "--wheel-dir", scratch, ROOT)
        check_install(next(scratch.glob("*.whl")), scratch / "wheel")
        check_install(f"git+{ROOT.as_uri()}", scratch / "git")
