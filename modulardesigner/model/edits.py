"""Edits of a family. Each gives a new family, which shares every entry that did not change."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count
from typing import Any, NamedTuple, TypeVar

from modulardesigner.model.family import Family, ListedModule
from modulardesigner.model.module import Module, module_of

Entry = TypeVar("Entry")


class NameClashError(ValueError):
    """The new name would merge two entries, or lose one."""

    def __init__(self, row: int, message: str) -> None:
        super().__init__(message)
        self.row = row


class ExplainedEdit(NamedTuple):
    """`consequences` are sentences on what else changed, which the user must be shown."""

    family: Family
    consequences: tuple[str, ...]


def with_settings(family: Family, **fields: Any) -> Family:
    return replace(family, settings=replace(family.settings, **fields))


def with_product(family: Family, row: int, **fields: Any) -> Family:
    products = list(family.products)
    products[row] = replace(products[row], **fields)
    return replace(family, products=tuple(products))


def listed_row(family: Family, module: Module) -> int | None:
    return next((row for row, listed in enumerate(family.modules) if module_of(listed) == module), None)


def with_listed_module(family: Family, module: Module, **fields: Any) -> Family:
    """Change this listed module, listing it first if need be."""
    modules = list(family.modules)
    row = listed_row(family, module)
    if row is None:
        modules.append(replace(as_listed(family, module), **fields))
    else:
        modules[row] = replace(modules[row], **fields)
    return replace(family, modules=tuple(modules))


def as_listed(family: Family, module: Module) -> ListedModule:
    names = in_family_order(family, module.components)
    return ListedModule(names, counts=dict(module.contents), supplier=module.supplier, sources=dict(module.sources))


def in_family_order(family: Family, components: Iterable[str]) -> tuple[str, ...]:
    """Each name once, in the order of the components table, and unknown names last."""
    position = {component.name: row for row, component in enumerate(family.components)}
    return tuple(sorted(dict.fromkeys(components), key=lambda name: position.get(name, len(position))))


def with_copies(entries: Sequence[Any], rows: Iterable[int]) -> tuple[Any, ...]:
    """The entries with a copy after each of `rows`. A copy of a named entry gets a name of its own."""
    copied = set(rows)
    taken = {getattr(entry, "name", "") for entry in entries}
    result = []
    for row, entry in enumerate(entries):
        result.append(entry)
        if row in copied:
            name = getattr(entry, "name", "")
            result.append(replace(entry, name=claim_name(f"{name} copy", taken)) if name else replace(entry))
    return tuple(result)


def claim_name(wanted: str, taken: set[str]) -> str:
    """`wanted`, numbered if it is taken. The name is added to `taken`."""
    name = wanted
    if name in taken:
        name = next(numbered for number in count(2) if (numbered := f"{wanted} {number}") not in taken)
    taken.add(name)
    return name


def renames_in(noun: str, old: Sequence[str], new: Sequence[str]) -> dict[str, str]:
    """The names that were replaced, row by row. One that is still there afterwards, in whichever row, was not."""
    before, after = set(old), Counter(new)
    renames: dict[str, str] = {}
    for row, name in enumerate(new):
        previous = old[row] if row < len(old) else None
        if name == previous:
            continue
        if not name.strip():
            raise NameClashError(row, f"A {noun} needs a name.")
        vanishes = previous is not None and previous not in after
        if after[name] > 1 or (vanishes and name in before):
            raise NameClashError(row, f"Another {noun} is already called “{name}”.")
        if previous is not None and vanishes:
            renames.setdefault(previous, name)
    return renames


def quick_replace(entry: Entry, **fields: Any) -> Entry:
    """As `dataclasses.replace`, which is too slow to go through thousands of products between two keystrokes.

    The values must already be tuples and frozen maps.
    """
    copy = object.__new__(type(entry))
    vars(copy).update(vars(entry), **fields)
    return copy
