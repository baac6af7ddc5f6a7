"""Which modules a design may use."""

from modulardesigner.model.catalogue import Catalogue
from modulardesigner.model.joins import Joins
from modulardesigner.model.module import Module, repeats


class Restrictions:
    def __init__(self, catalogue: Catalogue) -> None:
        family = catalogue.family
        self._catalogue, self._settings = catalogue, family.settings
        self._joins = Joins(family)
        self._apart = [frozenset(rule.components) for rule in family.rules if rule.kind == "keep_apart"]
        made = {module: listed for module, listed in catalogue.listed.items() if not module.supplier}
        # Listing and forbidding a made module go by contents, whatever the sources.
        self._listed = {module.contents for module in made}
        self._forbidden = {module.contents for module, listed in made.items() if listed.status == "forbidden"}

    def allows(self, module: Module) -> bool:
        return self.reason(module) is None

    def reason(self, module: Module) -> str | None:
        """Why the module may not be used, as the end of a sentence; None if it may."""
        catalogue = self._catalogue
        if catalogue.excluded and (excluded := catalogue.excluded & catalogue.suppliers_of(module)):
            return f"the supplier {min(excluded)} is excluded"
        if module.supplier and module not in catalogue.listed:
            return f"{module.supplier} has not quoted for it"
        if module.is_loose:
            return None if module.contents[0][1] == 1 else "a loose part is a single piece"
        return self._joined_reason(module)

    def _joined_reason(self, module: Module) -> str | None:
        largest, components = self._settings.max_module_size, module.components
        if largest is not None and len(components) > largest:
            return f"it has {len(components)} components and the largest module allowed has {largest}"
        for group in self._apart:
            if len(together := group.intersection(components)) > 1:
                return "a rule keeps {} and {} apart".format(*sorted(together))
        if module.supplier:
            return "it is forbidden" if self._catalogue.listed[module].status == "forbidden" else None
        if module.contents in self._listed:
            return "it is forbidden" if module.contents in self._forbidden else None
        if self._settings.only_listed_modules:
            return "only listed modules may be used"
        if (times := repeats(count for _, count in module.contents)) > 1:
            return f"it is {times} equal modules"
        if len(pieces := self._joins.pieces(components)) > 1:
            return f"nothing in it joins {min(pieces[0])} to {min(pieces[1])}"
        return None
