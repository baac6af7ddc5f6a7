"""Checks the Linux bundle from a read-only folder, with no Python on the path.

xvfb-run -a python packaging/checks/check_bundle.py [BUNDLE]
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from trial import ROOT, Trial, check, check_notices, check_own_files, require_display


def check_bundle(built: Path, scratch: Path) -> None:
    scratch.chmod(0o755)
    bundle = Path(shutil.copytree(built, scratch / "read only", symlinks=True))
    subprocess.run(["chmod", "-R", "a=rX", bundle], check=True)
    trial = Trial(bundle / "modulardesigner", scratch / "home", unprivileged=True)
    written = subprocess.run(["/bin/sh", "-c", ': > "$0"', bundle / "file"], capture_output=True, **trial.as_user)
    check(written.returncode != 0, "the bundle's folder is read-only")
    check_own_files(bundle / "_internal" / "modulardesigner")
    check_notices(bundle)
    trial.check_solve()
    trial.check_window()
    check_desktop_entry(bundle, trial)


def check_desktop_entry(bundle: Path, trial: Trial) -> None:
    as_user = trial.as_user | {
        "env": trial.as_user["env"] | {"PATH": os.defpath},
        "check": True,
        "capture_output": True,
    }
    entry = trial.home / ".local/share/applications/modulardesigner.desktop"
    subprocess.run([bundle / "install.sh"], **as_user)
    check(f'Exec="{trial.program}" %f' in entry.read_text(), "install.sh adds the desktop entry")
    if shutil.which("update-mime-database", path=os.defpath):
        check("*.family" in (trial.home / ".local/share/mime/globs2").read_text(), "it registers the .family type")
    subprocess.run([bundle / "install.sh", "--remove"], **as_user)
    check(not entry.exists(), "install.sh --remove takes the entry back")


if __name__ == "__main__":
    require_display()
    built = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "dist" / "modulardesigner"
    if not built.is_dir():
        sys.exit(f"There is no bundle in {built}. Build it with: python packaging/launch.py bundle")
    with tempfile.TemporaryDirectory() as folder:
        check_bundle(built, Path(folder))
