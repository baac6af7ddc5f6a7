"""The keys of the family file, by the version that brought them."""

from functools import cache

from modulardesigner.model.settings import SETTINGS

LATEST_VERSION = 2
# By section, those of version 1 and those of version 2. The section of the file itself has no name.
_KEYS = {
    "": ("name notes settings components products rules modules", "suppliers"),
    "components": ("name cost failure_rate description", "effort supplier offers"),
    "offers": ("", "supplier grade cost failure_rate fixed_cost"),
    "products": ("name components quantity max_cost max_failure_rate description", "counts today"),
    "rules": ("kind components", ""),
    "modules": ("components name status cost failure_rate management_cost", "counts supplier sources"),
    "suppliers": ("", "name fixed_cost excluded"),
}


@cache
def known_keys(section: str, version: int) -> tuple[str, ...]:
    """In a file of version 1, a key of version 2 is the user's own, and has no effect."""
    if section == "settings":
        return tuple(key for key, setting in SETTINGS.items() if setting.format_version <= version)
    return tuple(" ".join(_KEYS[section][:version]).split())
