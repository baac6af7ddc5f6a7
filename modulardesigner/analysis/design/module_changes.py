"""Which of a design's modules are made today already, which are new, and which of today's go."""

from typing import NamedTuple

from modulardesigner.model.catalogue import Catalogue
from modulardesigner.model.module import module_of
from modulardesigner.model.result import Result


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
