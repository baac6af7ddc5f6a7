"""What the user decides about a module of a result: its name, a quote, or that it is required or forbidden."""

from dataclasses import replace
from typing import Any

from modulardesigner.model.catalogue import Catalogue
from modulardesigner.model.edits import listed_row, with_listed_module
from modulardesigner.model.family import Family, ListedModule, ModuleStatus
from modulardesigner.model.join_edits import apart_row, cannot_be_joined
from modulardesigner.model.joins import Joins
from modulardesigner.model.module import Module, module_of, repeats
from modulardesigner.model.module_edits import with_modules
from modulardesigner.model.restrictions import Restrictions


def with_decision(family: Family, module: Module, **fields: Any) -> Family:
    """Change its entry among the listed modules, which goes if it then says nothing. Raises NameClashError."""
    modules = list(with_listed_module(family, module, **fields).modules)
    family, row = with_modules(family, modules), [*map(module_of, modules)].index(module)
    if says_nothing(modules[row], family, Joins(family)):
        return replace(family, modules=(*modules[:row], *modules[row + 1 :]))
    return family


def says_nothing(listed: ListedModule, family: Family, joins: Joins) -> bool:
    """It has only its contents and sources, and being listed is not what allows it."""
    if listed != ListedModule(listed.components, counts=listed.counts, sources=listed.sources):
        return False
    if len(listed.components) < 2:
        return True
    is_smallest = repeats(count for _, count in module_of(listed).contents) == 1
    if is_smallest and not family.settings.only_listed_modules and len(joins.pieces(listed.components)) == 1:
        return True
    # Contents are allowed whatever their sources, so it takes only the first entry that has them.
    parts, made = set(listed.components), (each for each in family.modules if not each.supplier)
    first = next(each for each in made if each.counts == listed.counts and parts == set(each.components))
    return module_of(first) != module_of(listed)


def status_of(family: Family, module: Module) -> ModuleStatus | None:
    if alike_with_status(family, module, "forbidden"):
        return "forbidden"
    return None if (row := listed_row(family, module)) is None else family.modules[row].status


def with_status(family: Family, module: Module, status: ModuleStatus | None) -> Family:
    """A ban and a requirement of the same contents cannot both stand, so the earlier one goes."""
    for other in alike_with_status(family, module, "required" if status == "forbidden" else "forbidden"):
        if other != module:
            family = with_decision(family, other, status=None)
    return with_decision(family, module, status=status)


def without_requirement(family: Family, module: Module) -> Family:
    """Neither it nor a module with its contents is required any more."""
    for other in alike_with_status(family, module, "required"):
        family = with_decision(family, other, status=None)
    return family


def alike_with_status(family: Family, module: Module, status: ModuleStatus) -> list[Module]:
    listed = (module_of(each) for each in family.modules if each.status == status)
    return [other for other in listed if share_a_ban(module, other)]


def share_a_ban(one: Module, other: Module) -> bool:
    """Forbidding a made module goes by contents, whatever the sources. Forbidding a bought one bars that quote."""
    return one == other or (not one.is_loose and one._replace(sources=()) == other._replace(sources=()))


def with_module_parted(family: Family, module: Module, one: str, other: str) -> Family:
    """These two of its components cannot be joined. If it would hold together without that, they are kept apart."""
    parted = cannot_be_joined(family, one, other)
    if apart_row(parted, one, other) is None and Restrictions(Catalogue(parted)).allows(module):
        return cannot_be_joined(parted, one, other)
    return parted
