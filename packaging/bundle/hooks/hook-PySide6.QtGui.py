"""Stands in for PyInstaller's own hook, to leave out the plugins that a desktop application has no use for.

The GTK theme would bring along a copy of GTK, which clashes with the modules of the user's own.
"""

import re

from PyInstaller.utils.hooks.qt import add_qt6_dependencies

_UNWANTED = re.compile(r"qgtk3|qeglfs|qevdev|qtuio|qlinuxfb|qminimalegl|qvkkhr|qvnc|virtualkeyboard|qpdf")

hiddenimports, plugins, datas = add_qt6_dependencies(__file__)
binaries = [(source, target) for source, target in plugins if not _UNWANTED.search(source)]
