"""Gathers the licences of everything that the bundle carries."""

import json
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_COMMON_TEXTS = Path("/usr/share/common-licenses")
_QT = """Qt and Qt for Python (PySide6, Shiboken) are copyright The Qt Company Ltd. and other contributors, and are used
unmodified under the GNU Lesser General Public License, version 3. They are separate shared libraries in this bundle,
and you may replace them with other builds.

Licence: https://www.gnu.org/licenses/lgpl-3.0.txt and https://www.gnu.org/licenses/gpl-3.0.txt
Source: https://download.qt.io/official_releases/
Code from others inside Qt, ICU included: https://doc.qt.io/qt-6/licenses-used-in-qt.html"""


def third_party_notices(bundled_files: Iterable[str]) -> str:
    """`bundled_files` are the paths, on the building machine, of all that goes into the bundle."""
    files = {Path(file) for file in bundled_files}
    notices = [_python_notice(), ("Qt", _QT), *_package_notices(files), *_system_notices(files)]
    # The notices refer to these texts by name, and Qt's wheels carry none.
    named = {"LGPL-3", "GPL-3", *re.findall(r"common-licenses/([\w.-]*\w)", " ".join(text for _, text in notices))}
    notices += [(name, _read(_COMMON_TEXTS / name)) for name in sorted(named) if (_COMMON_TEXTS / name).is_file()]
    sections = (f"{'=' * 79}\n{title}\n{'=' * 79}\n\n{text.strip()}\n" for title, text in notices)
    return "\n".join(["Modular Designer includes the following software from others.\n", *sections])


def _python_notice() -> tuple[str, str]:
    places = (Path(folder, "LICENSE.txt") for folder in (sysconfig.get_path("stdlib"), sys.base_prefix))
    text = next((_read(place) for place in places if place.is_file()), "https://docs.python.org/3/license.html")
    return f"Python {platform.python_version()}", text


def _package_notices(files: set[Path]) -> Iterator[tuple[str, str]]:
    for package in sorted(metadata.distributions(), key=lambda package: package.name.lower()):
        own = [Path(str(file.locate())) for file in package.files or ()]
        if package.name == "modulardesigner" or files.isdisjoint(own):
            continue
        licence = package.metadata.get("License-Expression") or package.metadata.get("License") or ""
        texts = [_read(file) for file in own if _LICENCE_FILE.search(file.name) and file.suffix not in (".py", ".pyc")]
        texts += [_built_in_libraries(file) for file in own if file.name.endswith(".cyclonedx.json")]
        yield f"{package.name} {package.version}", "\n\n".join([licence, *texts])


def _built_in_libraries(bill_of_materials: Path) -> str:
    """A package that is written in Rust has its own dependencies compiled in, and lists them."""
    lines = ["It is built with these libraries:"]
    for library in json.loads(_read(bill_of_materials)).get("components", ()):
        terms = ", ".join(filter(None, (each.get("expression") for each in library.get("licenses", ()))))
        sources = [link["url"] for link in library.get("externalReferences", ()) if link["type"] == "vcs"]
        facts = [f"{library['name']} {library.get('version', '')}", library.get("author"), terms, *sources]
        lines.append("; ".join(filter(None, facts)))
    return "\n".join(lines)


def _system_notices(files: set[Path]) -> Iterator[tuple[str, str]]:
    """On Linux the bundle carries system libraries too. Debian and Ubuntu keep their terms in a known place."""
    libraries = sorted(file.name for file in files if re.match(r"(/usr)?/lib(64)?/(?!python)", file.as_posix()))
    if not libraries:
        return
    yield "System libraries, unmodified and replaceable", "\n".join(libraries)
    if not shutil.which("dpkg"):
        return
    owners = subprocess.run(["dpkg", "--search", *(f"*/{name}" for name in libraries)], capture_output=True, text=True)
    for package in sorted({line.partition(":")[0] for line in owners.stdout.splitlines()}):
        if (terms := Path("/usr/share/doc", package, "copyright")).is_file():
            yield package, _read(terms)


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")
