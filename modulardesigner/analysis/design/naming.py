"""Gives a result the names that the user has since given to its modules. A name changes no figure."""

from dataclasses import replace
from itertools import count

from modulardesigner.model.edits import with_listed_module
from modulardesigner.model.family import Family, ListedModule
from modulardesigner.model.module import Module, module_of
from modulardesigner.model.result import Result


def with_names_of(result: Result, family: Family) -> Result:
    """The same object if no name differs. If only names differ, the outcome belongs to `family`, so it is current."""
    solved = result.family
    if family.modules == solved.modules or not _is_soundly_listed(family):
        return result
    if _without_names(family) == _without_names(solved):
        return _renamed(result, family)
    names, known = _given_names(family), {component.name for component in family.components}
    before = _given_names(solved)
    for module in result.modules:
        content = module_of(module)
        if known.issuperset(content.components) and names.get(content) != before.get(content):
            solved = with_listed_module(solved, content, name=names.get(content, ""))
    return _renamed(result, solved) if solved is not result.family and _is_soundly_listed(solved) else result


def same_but_for_names(one: Result, other: Result) -> bool:
    same_inputs = one.total_cost == other.total_cost and _without_names(one.family) == _without_names(other.family)
    return same_inputs and one.design == other.design


def _renamed(result: Result, family: Family) -> Result:
    """The other modules keep their numbers, so that nothing else changes under the user's eyes."""
    before, after = _given_names(result.family), _given_names(family)
    contents = {module.name: module_of(module) for module in result.modules}
    given = set(after.values())
    new = {name: name for name, content in contents.items() if content not in before and name not in given}
    new |= {name: after[content] for name, content in contents.items() if content in after}
    taken = given | set(new.values())
    for position, name in enumerate(contents, 1):
        if name not in new:
            new[name] = next(f"M{number}" for number in count(position) if f"M{number}" not in taken)
            taken.add(new[name])
    return replace(
        result,
        family=family,
        modules=tuple(replace(module, name=new[module.name]) for module in result.modules),
        products=tuple(replace(p, modules=tuple(new[name] for name in p.modules)) for p in result.products),
    )


def _given_names(family: Family) -> dict[Module, str]:
    return {module_of(listed): listed.name for listed in family.modules if listed.name.strip()}


def _is_soundly_listed(family: Family) -> bool:
    """A half-typed row of listed modules must not get into a result, which has to stay valid."""
    known = {component.name for component in family.components}
    contents = {module_of(listed) for listed in family.modules}
    names = _given_names(family).values()
    whole = all(0 < len(m.components) == len(known.intersection(m.components)) for m in family.modules)
    return whole and len(contents) == len(family.modules) and len(set(names)) == len(names)


def _without_names(family: Family) -> Family:
    """An entry that only gives a name has no effect, unless only listed modules may be used."""
    unnamed = (replace(listed, name="") for listed in family.modules)
    keep_all = family.settings.only_listed_modules
    kept = (m for m in unnamed if m != ListedModule(m.components) or (keep_all and len(m.components) > 1))
    return replace(family, modules=tuple(kept))
