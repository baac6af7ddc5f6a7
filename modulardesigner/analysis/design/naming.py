"""What modules are called: the name that the user gave, or a number that lasts. A name changes no figure."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import count

from modulardesigner.model.decision_edits import says_nothing, with_decision
from modulardesigner.model.edits import NameClashError
from modulardesigner.model.family import Family, ListedModule
from modulardesigner.model.joins import Joins
from modulardesigner.model.module import Module, module_of
from modulardesigner.model.module_names import listed_names, own_names
from modulardesigner.model.result import Result
from modulardesigner.model.today_edits import today_names, with_today_renamed

# The number of every module that a family's designs have had, the dropped ones included.
Numbers = Mapping[Module, int]
NUMBERED = re.compile("M([1-9][0-9]{0,8})")


def numbers_in(result: Result) -> dict[Module, int]:
    """Of the modules that have no name of their own."""
    given = own_names(result.family, map(module_of, result.modules))
    matches = ((module_of(module), NUMBERED.fullmatch(module.name)) for module in result.modules)
    return {module: int(match[1]) for module, match in matches if match and module not in given}


def numbered(result: Result, numbers: Numbers) -> Result:
    """Each module gets its own name, or its number, or else one that none has had. The same object if all have."""
    given, own = own_names(result.family, map(module_of, result.modules)), numbers or numbers_in(result)
    taken, fresh = set(given.values()), count(max(own.values(), default=0) + 1)
    names: dict[Module, str] = {}
    for module in map(module_of, result.modules):
        name = f"M{own[module]}" if module in own else ""
        while module not in given and (not name or name in taken):
            name = f"M{next(fresh)}"
        names[module] = given.get(module, name)
        taken.add(names[module])
    return result if list(names.values()) == [module.name for module in result.modules] else result.renamed(names)


def with_numbers_of(numbers: Numbers, results: Iterable[Result]) -> Numbers:
    """A number that is known stands: earlier releases numbered each result on its own."""
    known = dict(numbers)
    for result in results:
        used = set(known.values())
        known = {module: number for module, number in numbers_in(result).items() if number not in used} | known
    return known


def through_renamings(numbers: Numbers, before: Family, after: Family) -> Numbers:
    """A module is the same one when a component of it is renamed. Older results still know it by the old name."""
    if not numbers or before.components is after.components or len(before.components) != len(after.components):
        return numbers
    old, new = ([component.name for component in family.components] for family in (before, after))
    lasting = set(old) & set(new)
    renames = {was: now for was, now in zip(old, new, strict=True) if was not in lasting and now not in lasting}
    if not renames:
        return numbers

    def renamed(module: Module) -> Module:
        contents = {renames.get(name, name): pieces for name, pieces in module.contents}
        sources = {renames.get(name, name): source for name, source in module.sources}
        return Module.of(contents, sources, module.supplier)

    touched = (module for module in numbers if not renames.keys().isdisjoint(module.components))
    return {**numbers, **{renamed(module): numbers[module] for module in touched}}


def with_names_of(result: Result, family: Family, numbers: Numbers) -> Result:
    """The same object if no name differs. If only names differ, the outcome belongs to `family`, so it is current."""
    solved = result.family
    if family.modules == solved.modules or not _is_soundly_listed(family):
        return result
    named = family if _differ_in_names_only(family, solved) else _partly_named(result, family)
    return result if named is solved else numbered(replace(result, family=named), {**numbers, **numbers_in(result)})


def same_but_for_names(one: Result, other: Result) -> bool:
    same_inputs = one.total_cost == other.total_cost and _differ_in_names_only(one.family, other.family)
    return same_inputs and one.uses == other.uses


def _partly_named(result: Result, family: Family) -> Family:
    """The family that was solved, with the names that a later one gives to the result's modules."""
    solved, known = result.family, {component.name for component in family.components}
    names, before = listed_names(family), listed_names(solved)
    try:
        for module in map(module_of, result.modules):
            if known.issuperset(module.components) and names.get(module) != before.get(module):
                solved = with_decision(solved, module, name=names.get(module, ""))
    except NameClashError:
        return result.family
    return solved if _is_soundly_listed(solved) else result.family


def _is_soundly_listed(family: Family) -> bool:
    """A half-typed row of listed modules must not get into a result, which has to stay valid."""
    known = {component.name for component in family.components}
    contents = {module_of(listed) for listed in family.modules}
    names = listed_names(family).values()
    whole = all(0 < len(m.components) == len(known.intersection(m.components)) for m in family.modules)
    return whole and len(contents) == len(family.modules) and len(set(names)) == len(names)


def _differ_in_names_only(one: Family, other: Family) -> bool:
    if _telling_entries(one) != _telling_entries(other):
        return False
    names, used = listed_names(other), today_names(one)
    renames = {name: names.get(module) for module, name in listed_names(one).items() if name in used}
    one = with_today_renamed(one, {name: new for name, new in renames.items() if new != name})
    return replace(one, modules=()) == replace(other, modules=())


def _telling_entries(family: Family) -> list[ListedModule]:
    """Without their names, and without those that only gave one."""
    used, joins = today_names(family), Joins(family)
    unnamed = ((listed.name, replace(listed, name="")) for listed in family.modules)
    return [listed for name, listed in unnamed if name in used or not says_nothing(listed, family, joins)]
