"""Which of a design's modules are made today already, which are new, and which of today's go."""

from collections import Counter, defaultdict
from typing import NamedTuple

from modulardesigner.model.catalogue import Catalogue
from modulardesigner.model.module import module_of
from modulardesigner.model.result import ModuleResult, Result


class ModuleChanges(NamedTuple):
    """Names. A loose part is neither kept, new nor dropped. With another source, a module is a new one."""

    kept: tuple[str, ...]
    new: tuple[str, ...]
    dropped: tuple[str, ...]
    loose: tuple[str, ...]


def module_changes(result: Result) -> ModuleChanges:
    """Without a design of today's, every module is new."""
    catalogue = Catalogue(result.family)
    names = {module_of(module): module.name for module in result.modules}
    assembled = [module for module in names if not module.is_loose]
    gone = {module for module in catalogue.existing - names.keys() if not module.is_loose}
    return ModuleChanges(
        kept=tuple(names[module] for module in assembled if module in catalogue.existing),
        new=tuple(names[module] for module in assembled if module not in catalogue.existing),
        dropped=tuple(name for name, module in catalogue.named.items() if module in gone),
        loose=tuple(name for module, name in names.items() if module.is_loose),
    )


def successors(result: Result, baseline: Result) -> dict[str, list[ModuleResult]]:
    """By the name of each module of the baseline: what brings its parts where it is gone, the most used first."""
    now, before = ({module.name: module for module in each.modules} for each in (result, baseline))
    # Names cannot be compared: each result numbers its own modules.
    identities, identities_before = ({name: module_of(m) for name, m in each.items()} for each in (now, before))
    heirs: dict[str, Counter[str]] = defaultdict(Counter)
    for built, was in zip(result.products, baseline.products, strict=True):
        lasting = {identities[name] for name in built.modules} & {identities_before[name] for name in was.modules}
        changed = [name for name in built.modules if identities[name] not in lasting]
        for name in was.modules:
            if identities_before[name] not in lasting:
                parts = set(before[name].components)
                # A screw that other modules have too does not make them its heirs.
                whole = [each for each in changed if parts.issubset(now[each].components)]
                heirs[name].update(whole or [each for each in changed if not parts.isdisjoint(now[each].components)])
    return {name: [now[heir] for heir, _ in heirs[name].most_common()] for name in before}
