"""Keys that another program or a later release added to a family file. They have no effect, and are saved again."""

from collections import Counter
from collections.abc import Hashable
from typing import Any

from modulardesigner.files.project import AddedKeys
from modulardesigner.files.saving.file_keys import known_keys
from modulardesigner.files.saving.json_entry import key_meant

_SECTIONS = ("components", "products", "rules", "modules", "suppliers")


class Owners:
    """Rows move, so an entry is known by its name or its components, and by its turn among those with the same."""

    def __init__(self) -> None:
        self._turns: Counter[Hashable] = Counter()

    def next(self, section: str, saved: dict[str, Any], component: str = "") -> Hashable:
        """`section` is empty for the file itself."""
        mark: Hashable = saved["name"] if section in ("components", "products", "suppliers") else None
        if section == "offers":
            mark = component, saved["supplier"], saved.get("grade") or ""
        elif section in ("rules", "modules"):
            mark = saved["kind"] if section == "rules" else "", frozenset(saved["components"])
        self._turns[section, mark] += 1
        return section, mark, self._turns[section, mark]


def restore_keys(saved: dict[str, Any], added: AddedKeys) -> None:
    """Into a file's content, for the entries that are still there."""
    if not added:
        return
    entries = [("", saved, ""), ("settings", saved["settings"], "")]
    entries += [(section, row, "") for section in _SECTIONS for row in saved.get(section, ())]
    entries += [("offers", offer, row["name"]) for row in saved["components"] for offer in row.get("offers", ())]
    owners = Owners()
    for section, entry, component in entries:
        known = known_keys(section, saved["version"])
        for key, value in added.get(owners.next(section, entry, component), {}).items():
            # The user's own "supplier" in a file of version 1 must not gain a meaning when the file becomes version 2.
            is_mistakable = key in known or key_meant(key, tuple(each for each in known if each not in entry))
            entry[f"{key} (a note, with no effect)" if is_mistakable else key] = value
