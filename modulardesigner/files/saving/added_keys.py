"""Keys that another program or a later release added to a family file. They have no effect, and are saved again."""

from collections.abc import Hashable
from typing import Any

from modulardesigner.files.project import AddedKeys
from modulardesigner.files.saving.file_keys import known_keys
from modulardesigner.files.saving.json_entry import key_meant

_SECTIONS = ("components", "products", "rules", "modules", "suppliers")


def owner_of(section: str, saved: dict[str, Any], component: str = "") -> Hashable:
    """Rows move, so an entry is known by its name or its components. `section` is empty for the file itself."""
    if section == "offers":
        return section, component, saved["supplier"], saved.get("grade") or ""
    if section in ("rules", "modules"):
        return section, saved["kind"] if section == "rules" else "", frozenset(saved["components"])
    return (section, saved["name"]) if section in _SECTIONS else section


def restore_keys(saved: dict[str, Any], added: AddedKeys) -> None:
    """Into a file's content, for the entries that are still there."""
    if not added:
        return
    entries = [("", saved, ""), ("settings", saved["settings"], "")]
    entries += [(section, row, "") for section in _SECTIONS for row in saved.get(section, ())]
    entries += [("offers", offer, row["name"]) for row in saved["components"] for offer in row.get("offers", ())]
    for section, entry, component in entries:
        later = known_keys(section, saved["version"])
        later = tuple(key for key in later if key not in known_keys(section, 1))
        for key, value in added.get(owner_of(section, entry, component), {}).items():
            # The user's own "supplier" in a file of version 1 must not gain a meaning when the file becomes version 2.
            entry[f"{key} (a note, with no effect)" if key_meant(key, later) else key] = value
