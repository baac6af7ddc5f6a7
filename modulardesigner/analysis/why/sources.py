"""Where a module's parts come from, and why a cheaper source was passed over."""

from collections.abc import Iterator
from typing import NamedTuple

from modulardesigner.analysis.why.phrases import in_a_row, limit_names, some_of
from modulardesigner.analysis.why.replacement import Replacement, Replacements
from modulardesigner.model.catalogue import Catalogue
from modulardesigner.model.exact import exact
from modulardesigner.model.family import Source
from modulardesigner.model.module import Module, Use
from modulardesigner.model.restrictions import Restrictions
from modulardesigner.model.result import ModuleResult
from modulardesigner.model.wording import money, source_text, sourced_parts, total

_PRODUCTS_NAMED = 3
# By the part of the total that would rise most with the cheaper source.
_CAUSES = {
    "failures": "it fails less",
    "sourcing": "the other has a fixed cost",
    "management": "the other would be one more item to manage",
    "introduction": "the other would make this a new module",
}


class _Rival(NamedTuple):
    """The same contents from a source that is `cheaper` by so much a piece."""

    name: str
    module: Module
    cheaper: float


def origin(catalogue: Catalogue, component: str, source: Source | None) -> str:
    """Alder (grade A). It is empty for a usual source that names no supplier."""
    return source_text(source) if source else catalogue.components[component].supplier


def sourced_text(module: ModuleResult) -> str:
    """Frame from Alder, 4 × Wheel."""
    parts = in_a_row(sourced_parts(module.contents.items(), module.sources))
    return f"{parts}, bought whole from {module.supplier}" if module.supplier else parts


class SourceReasons:
    def __init__(self, replacements: Replacements) -> None:
        self._replacements, self._catalogue = replacements, replacements.pricing.catalogue
        self._restrictions = Restrictions(self._catalogue)
        self._settings = self._catalogue.family.settings
        self._quotes = [module for module in self._catalogue.listed if module.supplier]

    def of(self, module: Module) -> tuple[str, ...]:
        """A sentence for the module as a whole, and for each part, that could be had for less."""
        if not self._replacements.users[module]:
            return ()
        choices = [(f"Buying it from {module.supplier}" if module.supplier else "Making it", self._wholes(module))]
        sources = dict(module.sources)
        for name in () if module.supplier else module.components:
            taken = origin(self._catalogue, name, sources.get(name)) or "its usual source"
            choices.append((f"{name} from {taken}", self._other_sources(module, name)))
        sentences = (self._sentence(module, choice, list(rivals)) for choice, rivals in choices)
        return tuple(filter(None, sentences))

    def _wholes(self, module: Module) -> Iterator[_Rival]:
        terms = self._replacements.pricing.terms
        others = [quote for quote in self._quotes if quote.contents == module.contents]
        if module.supplier:
            others.append(Module.of(dict(module.contents), open_sources(self._catalogue, module)))
        for other in others:
            if (cheaper := terms(module).cost - terms(other).cost) > 0:
                yield _Rival(
                    f"buying it from {other.supplier}" if other.supplier else "making it", other, float(cheaper)
                )

    def _other_sources(self, module: Module, name: str) -> Iterator[_Rival]:
        catalogue, sources = self._catalogue, dict(module.sources)
        paid = exact(catalogue.offer(name, sources.pop(name, None)).cost)
        for source in (None, *(offer.source for offer in catalogue.components[name].offers)):
            if (cheaper := paid - exact(catalogue.offer(name, source).cost)) > 0:
                other = Module.of(dict(module.contents), sources | ({name: source} if source else {}))
                yield _Rival(f"from {origin(catalogue, name, source) or 'its usual source'}", other, float(cheaper))

    def _sentence(self, module: Module, choice: str, rivals: list[_Rival]) -> str:
        """It speaks of the rival that comes nearest to winning."""
        if not rivals:
            return ""
        allowed = (rival for rival in rivals if self._restrictions.allows(rival.module))
        if tried := [(rival, self._replacements.of(module, [Use(rival.module)])) for rival in allowed]:
            rival, change = min(tried, key=lambda each: (len(each[1].broken), each[1].total))
            reason = self._reason(module, change)
        else:
            rival = max(rivals, key=lambda each: each.cheaper)
            reason = f"That is ruled out: {self._restrictions.reason(rival.module)}."
        return f"{choice} costs {money(rival.cheaper, self._settings.currency)} more than {rival.name}. {reason}"

    def _reason(self, module: Module, change: Replacement) -> str:
        result = self._replacements.result
        if change.broken:
            needy = [f"{result.products[row].name} ({limit_names(kinds)})" for row, kinds in change.broken.items()]
            return f"It is needed for {some_of(needy, _PRODUCTS_NAMED)}."
        if module in self._catalogue.required:
            return "The module is required as it is."
        if change.total > 0:
            cause = _CAUSES[max(_CAUSES, key=lambda part: getattr(change.rise, part))]
            is_quoted = change.unit_cost > 0
            return f"It saves {total(change.total, self._settings)} in all: {'it has a quote' if is_quoted else cause}."
        if not change.total:
            return "The total is the same with either."
        saving = total(-change.total, self._settings)
        return f"Nothing needs it: the other would save {saving}, so this design can be improved."


def open_sources(catalogue: Catalogue, module: Module) -> dict[str, Source]:
    """Where its parts would come from if it were made. A bought one takes the usual sources, unless excluded."""
    if not module.supplier:
        return dict(module.sources)
    firsts = {name: next(iter(catalogue.open_sources(name)), None) for name in module.components}
    return {name: source for name, source in firsts.items() if source}
