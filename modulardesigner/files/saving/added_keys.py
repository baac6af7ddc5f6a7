"""Keys that another program or a later release added to a family file. They have no effect, and are saved again."""

from collections.abc import Hashable
from typing import Any

from modulardesigner.files.project import AddedKeys

_SECTIONS = ("components", "products", "rules", "modules")


def owner_of(section: str, saved: dict[str, Any]) -> Hashable:
    """Rows move, so an entry is known by its name or its components. `section` is empty for the file itself."""
    if section in ("rules", "modules"):
        return section, saved["kind"] if section == "rules" else "", frozenset(saved["components"])
    return (section, saved["name"]) if section in _SECTIONS else section


def restore_keys(saved: dict[str, Any], added: AddedKeys) -> None:
    """Into a file's content, for the entries that are still there."""
    if added:
        rows = ((section, row) for section in _SECTIONS for row in saved[section])
        for section, entry in (("", saved), ("settings", saved["settings"]), *rows):
            entry.update(added.get(owner_of(section, entry), {}))
