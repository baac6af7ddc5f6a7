"""Starts the application. Qt is imported late, so that a machine which cannot show a window gets a clear message."""

import ctypes
import os
import re
import sys
from pathlib import Path

_CANNOT_START = 2
_WITHOUT_A_WINDOW = "To work without a window, run: modulardesigner solve FILE --report report.xlsx"
_DEBIAN_PACKAGES = (
    "libegl1 libgl1 libdbus-1-3 libfontconfig1 libglib2.0-0 libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 "
    "libxcb-keysyms1 libxcb-randr0 libxcb-shape0"
)


def run_window(path: Path | None = None) -> int:
    """Open the window, on this file if one is given, and return the exit status once it closes."""
    if not _has_display():
        return _refuse("there is no display to open the window on.")
    try:
        from PySide6.QtCore import QtMsgType, qInstallMessageHandler
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        return _refuse(_missing_library(error))

    complaints: list[str] = []

    def explain_instead_of_aborting(kind: QtMsgType, context: object, message: str) -> None:
        complaints.append(message)
        if kind == QtMsgType.QtFatalMsg:
            os._exit(_refuse(_platform_failure(complaints)))

    qInstallMessageHandler(explain_instead_of_aborting)
    application = QApplication(sys.argv[:1])
    qInstallMessageHandler(None)

    from modulardesigner.gui.session import run_session

    return run_session(application, path)


def _has_display() -> bool:
    variables = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, variables))


def _platform_failure(complaints: list[str]) -> str:
    """Qt blames libxcb-cursor for every failure, so its plugin is loaded again to learn the true cause."""
    from PySide6.QtCore import QLibraryInfo

    plugin = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath), "platforms", "libqxcb.so")
    if plugin.exists():
        try:
            ctypes.CDLL(str(plugin))
        except OSError as error:
            return _missing_library(error)
    return f"the window could not be opened on this display ({complaints[0].strip()})."


def _missing_library(error: Exception) -> str:
    library = re.match(r"(\S+\.so[.\d]*): cannot open", str(error))
    if not library:
        return f"Qt, which draws the window, could not be loaded ({error})."
    return (
        f"the window needs the system library {library[1]}, which is not installed.\n"
        f"On Debian or Ubuntu, run: sudo apt-get install {_DEBIAN_PACKAGES}"
    )


def _refuse(cause: str) -> int:
    print(f"modulardesigner: {cause}\n{_WITHOUT_A_WINDOW}", file=sys.stderr, flush=True)
    return _CANNOT_START
