"""Installs what pip cannot on Linux, or gives the exact line that would. Windows and macOS need nothing."""

from __future__ import annotations

import ctypes
import importlib.util
import os
import shlex
import shutil
import subprocess
import sys

# What Qt's window system loads, and the package that holds it on Debian and on Arch.
QT_LIBRARIES = {
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libX11.so.6": ("libx11-6", "libx11"),
    "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libfreetype.so.6": ("libfreetype6", "freetype2"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render.so.0": ("libxcb-render0", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-shm.so.0": ("libxcb-shm0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libzstd.so.1": ("libzstd1", "zstd"),
}


class SetupError(Exception):
    """The message tells the user what to do."""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def install_qt_libraries() -> None:
    if sys.platform != "linux" or not (missing := missing_libraries()):
        return
    commands = install_commands(missing)
    if not commands:
        # The list is for the common systems. Elsewhere the libraries may be found in other ways, so try anyway.
        say(f"The window needs these system libraries. If it does not open, install them: {', '.join(missing)}")
        return
    _install("The window needs system libraries that this computer lacks", commands)


def install_venv_module() -> None:
    """Debian and Ubuntu ship Python without the part that makes environments."""
    if importlib.util.find_spec("ensurepip") is None and shutil.which("apt-get"):
        package = f"python{sys.version_info.major}.{sys.version_info.minor}-venv"
        _install("This Python cannot make a private environment yet", _apt_commands([package]))


def missing_libraries() -> list[str]:
    missing = []
    for library in QT_LIBRARIES:
        try:
            ctypes.CDLL(library)
        except OSError:
            missing.append(library)
    return missing


def install_commands(libraries: list[str]) -> list[list[str]]:
    """None at all where the package manager is unknown."""
    if shutil.which("apt-get"):
        return _apt_commands(sorted({QT_LIBRARIES[library][0] for library in libraries}))
    if shutil.which("pacman"):
        return [["pacman", "-S", "--needed", "--noconfirm", *sorted({QT_LIBRARIES[name][1] for name in libraries})]]
    for manager in ("dnf", "zypper"):
        if shutil.which(manager):
            return [[manager, "install", "-y", *(f"{library}()(64bit)" for library in libraries)]]
    return []


def _apt_commands(packages: list[str]) -> list[list[str]]:
    return [["apt-get", "update", "-qq"], ["apt-get", "install", "-y", "-qq", "--no-install-recommends", *packages]]


def _install(need: str, commands: list[list[str]]) -> None:
    prefix = [] if os.geteuid() == 0 else ["sudo"]
    line = " && ".join(shlex.join(prefix + command) for command in commands)
    if not prefix or _may_use_sudo():
        say(f"{need}. Installing with:\n    {line}")
        # Only the last command counts: one dead package source fails an update, and the install may still work.
        statuses = [subprocess.call(prefix + command, stdout=sys.stderr) for command in commands]
        if statuses[-1] == 0:
            return
    raise SetupError(f"{need}. Run this line, or ask your administrator to, and then start again:\n\n    {line}\n")


def _may_use_sudo() -> bool:
    """On a terminal sudo can ask for the password. Elsewhere it must need none."""
    if not shutil.which("sudo"):
        return False
    return sys.stdin.isatty() or subprocess.run(["sudo", "-n", "true"], capture_output=True).returncode == 0
