"""What the modules of a design are called."""

from collections.abc import Iterable, Sequence
from itertools import count

from modulardesigner.model.family import Family
from modulardesigner.model.module import Module, module_of
from modulardesigner.model.wording import sourced_parts


def listed_names(family: Family) -> dict[Module, str]:
    return {module_of(listed): listed.name for listed in family.modules if listed.name.strip()}


def own_names(family: Family, modules: Iterable[Module]) -> dict[Module, str]:
    """The listed names, and for the loose parts among `modules` that of their component: Tyre, or Tyre from Alder.

    Format 1 numbers its loose parts, as the paper does and as programs that read its results expect.
    """
    names = listed_names(family)
    taken = set(names.values())
    for module in modules if family.format_version > 1 else ():
        if module.is_loose and module not in names:
            (name,) = sourced_parts(module.contents, dict(module.sources))
            if name not in taken:
                names[module] = name
                taken.add(name)
    return names


def module_names(family: Family, modules: Sequence[Module]) -> list[str]:
    """Those with no name of their own are numbered by place, so naming one renumbers no other."""
    own = own_names(family, modules)
    taken, numbers_loose = set(own.values()), family.format_version == 1
    numbered = (module for module in modules if numbers_loose or not module.is_loose)
    by_place = {module: f"M{place}" for place, module in enumerate(numbered, 1) if f"M{place}" not in taken}
    spare = (name for name in map("M{}".format, count(len(modules) + 1)) if name not in taken)
    return [own.get(module) or by_place.get(module) or next(spare) for module in modules]
