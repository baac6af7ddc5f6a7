# The PyInstaller recipe for Linux, Windows and macOS. Run it with `python packaging/launch.py bundle`.
# PyInstaller gives this file Analysis, PYZ, EXE, COLLECT, BUNDLE, SPECPATH, DISTPATH and workpath.

import shutil
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_submodules

HERE = Path(SPECPATH)
ROOT, WORK = HERE.parents[1], Path(workpath)
sys.path[:0] = [str(HERE), str(ROOT)]

from icons import mac_icon, windows_icon
from notices import third_party_notices

from modulardesigner.version import __version__

NAME, TITLE = "modulardesigner", "Modular Designer"
DRAWING = ROOT / "resources" / "icons" / "app.svg"
DESKTOP = ROOT / "packaging" / "desktop"
# Tools that the libraries import only for their own tests, readline for its licence, and what nothing here uses.
EXCLUDED = ["mypy", "pytest", "_pytest", "setuptools", "pygments", "psutil", "readline", "tkinter", "PySide6.QtNetwork"]


def windows_version():
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, __version__.split(".")[:3]), 0)
    texts = {"ProductName": TITLE, "FileDescription": TITLE, "ProductVersion": __version__, "FileVersion": __version__}
    table = info.StringTable("040904B0", [info.StringStruct(*pair) for pair in texts.items()])
    return info.VSVersionInfo(
        info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        [info.StringFileInfo([table]), info.VarFileInfo([info.VarStruct("Translation", [1033, 1200])])],
    )


def written(name, content):
    (WORK / name).write_bytes(content)
    return str(WORK / name)


analysis = Analysis(
    [str(HERE / "entry.py")],
    pathex=[str(ROOT)],
    datas=[(str(ROOT / folder), f"{NAME}/_bundled/{folder}") for folder in ("resources", "docs")],
    # The commands and the public API are imported by name.
    hiddenimports=collect_submodules(NAME),
    excludes=EXCLUDED,
    hookspath=[str(HERE / "hooks")],
    # numba keeps compiled code only for functions whose source it finds on disk.
    module_collection_mode={f"{NAME}.search": "py"},
)
carried = [source for _, source, _ in (*analysis.pure, *analysis.binaries, *analysis.datas, *analysis.scripts) if source]
notices = written("THIRD-PARTY-NOTICES.txt", third_party_notices(carried).encode())
modules = PYZ(analysis.pure)


def program(name, **options):
    return EXE(modules, analysis.scripts, exclude_binaries=True, name=name, upx=False, **options)


if sys.platform == "win32":
    looks = {"icon": written("app.ico", windows_icon(DRAWING)), "version": windows_version()}
    # A Windows program has either a console or none, so the commands get a program of their own.
    programs = [program(TITLE, console=False, **looks), program(NAME, console=True, **looks)]
    beside = [notices, DESKTOP / "install.cmd"]
elif sys.platform == "darwin":
    programs, beside = [program(NAME, console=False)], []
    analysis.datas.append((Path(notices).name, notices, "DATA"))
else:
    programs = [program(NAME)]
    beside = [notices, *(DESKTOP / name for name in ("install.sh", f"{NAME}.desktop", f"{NAME}.xml"))]
    beside.append(written(f"{NAME}.svg", DRAWING.read_bytes()))

folder = COLLECT(*programs, analysis.binaries, analysis.datas, name=NAME, upx=False)
for file in beside:
    shutil.copy(file, Path(DISTPATH, NAME))
Path(DISTPATH, NAME, "VERSION.txt").write_text(f"{TITLE} {__version__}\n")

if sys.platform == "darwin":
    family_type = {
        "UTTypeIdentifier": f"{NAME}.family",
        "UTTypeDescription": "Product family",
        "UTTypeConformsTo": ["public.json"],
        "UTTypeTagSpecification": {"public.filename-extension": ["family"]},
    }
    document = {"CFBundleTypeName": "Product family", "CFBundleTypeRole": "Editor", "LSHandlerRank": "Owner"}
    BUNDLE(
        folder,
        name=f"{TITLE}.app",
        icon=written("app.icns", mac_icon(DRAWING)),
        bundle_identifier=NAME,
        version=__version__,
        info_plist={
            "UTExportedTypeDeclarations": [family_type],
            "CFBundleDocumentTypes": [{**document, "LSItemContentTypes": [family_type["UTTypeIdentifier"]]}],
        },
    )
