"""Turns how each product is built into its counts, its modules today, and the listed modules that those name."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from decimal import Decimal

from modulardesigner.files.importing.building.sources import Sourcing
from modulardesigner.files.importing.building.structure import Assembly, Build, Pieces, Structure
from modulardesigner.files.importing.notes import Notes, some
from modulardesigner.files.importing.tables.findings import Count, Entry
from modulardesigner.files.numbers import quoted
from modulardesigner.model.edits import claim_name
from modulardesigner.model.exact import exact, unrounded
from modulardesigner.model.family import Family, ListedModule, Source
from modulardesigner.model.module import Module, module_of
from modulardesigner.model.wording import source_text

# A count that was divided by a batch of 3 has to end somewhere.
_DECIMALS = 12
_MOST_GROUPS_NAMED = 100


class TodaysDesign:
    """`family` has all components already, and `names` their spelling there. `kept` are modules that stay in use."""

    def __init__(
        self,
        family: Family,
        structure: Structure,
        names: Mapping[Entry, str],
        sourcing: Sourcing,
        kept: Collection[str],
    ) -> None:
        self._structure, self._names, self._sourcing = structure, names, sourcing
        self._order = {component.name: index for index, component in enumerate(family.components)}
        self.listed = list(family.modules)
        self._rows = {module_of(listed): row for row, listed in enumerate(self.listed)}
        self._taken = {listed.name for listed in self.listed}
        assemblies = dict.fromkeys(assembly for build in structure.builds.values() for assembly in build.assemblies)
        self._modules = {assembly: self._module(assembly) for assembly in assemblies}
        # An earlier import's module gives way to next month's of the same name, unless the user has said more of it.
        in_use = set(self._modules.values())
        self._outdated = {
            listed.name: row
            for row, listed in enumerate(self.listed)
            if listed.name not in kept and module_of(listed) not in in_use and _is_plain(listed)
        }
        self._called: dict[Module, dict[str, None]] = defaultdict(dict)
        self._listed_names: dict[Assembly, str] = {}
        self._exact_contents: dict[Assembly, list[tuple[str, int | Decimal]]] = {}
        for assembly, module in self._modules.items():
            quote = assembly.entry.quotes[assembly.source].figures if assembly.source else {}
            self._listed_names[assembly] = self._list(module, assembly.entry.name, quote)
            self._exact_contents[assembly] = [(name, exact(n) if n % 1 else int(n)) for name, n in module.contents]
            self._called[module][assembly.entry.name] = None

    def of(self, build: Build) -> tuple[dict[str, float], dict[str, float]]:
        """Its counts in the family's order, and its modules. The counts are exactly what the modules add up to."""
        counts: dict[str, int | Decimal] = {}
        today: dict[str, float] = {}
        with unrounded():
            for piece, pieces in build.loose.items():
                name, count = self._names[piece.entry], pieces if isinstance(pieces, int) else exact(_rounded(pieces))
                counts[name] = counts.get(name, 0) + count
                if piece.source and (source := self._sourcing.sources[piece.entry, piece.source]):
                    today[self._list(Module.loose(name, source), f"{name} from {source_text(source)}", {})] = float(
                        count
                    )
            for assembly, times in build.assemblies.items():
                name, fitted = self._listed_names[assembly], int(times)
                today[name] = today.get(name, 0) + float(times)
                for part, each in self._exact_contents[assembly]:
                    counts[part] = counts.get(part, 0) + each * fitted
        ordered = [(name, counts[name]) for name in sorted(counts, key=self._order.__getitem__)]
        return {name: float(count) if isinstance(count, int) else _at_least(count) for name, count in ordered}, today

    def add_quotes(self, entry: Entry, made: Module, quotes: Mapping[Source, Entry]) -> None:
        """A supplier's price for a whole sub-assembly lets the search choose between making and buying it."""
        for source, quote in quotes.items():
            if "cost" in quote.figures:
                supplier = self._sourcing.supplier(source.supplier)
                self._list(Module(made.contents, (), supplier), f"{entry.name} from {supplier}", quote.figures)

    def made_modules(self) -> dict[Entry, Module]:
        return {assembly.entry: module for assembly, module in self._modules.items()}

    def add_notes(self, notes: Notes) -> None:
        equal = [(module, names) for module, names in self._called.items() if len(names) > 1]
        for module, names in equal[:_MOST_GROUPS_NAMED]:
            name = self.listed[self._rows[module]].name
            sentence = f"These sub-assemblies have equal contents, and are one module, {quoted(name)}"
            notes.add(f"{sentence}: {some(names, 100)}.", is_routine=True)
        if len(equal) > _MOST_GROUPS_NAMED:
            more = len(equal) - _MOST_GROUPS_NAMED
            notes.add(f"{more:,} more modules stand for several equal sub-assemblies.", is_routine=True)
        modules_of: dict[str, int] = defaultdict(int)
        for name in (name for names in self._called.values() for name in names):
            modules_of[name] += 1
        if varying := [name for name, count in modules_of.items() if count > 1]:
            notes.add(f"These sub-assemblies differ from place to place, so each is several modules: {some(varying)}.")

    def _module(self, assembly: Assembly) -> Module:
        pieces: Pieces = self._structure.pieces(assembly.recipe)
        counts: dict[str, Count] = defaultdict(int)
        sources: dict[str, Source | None] = {}
        for piece, count in pieces.items():
            name = self._names[piece.entry]
            counts[name] += count
            sources.setdefault(name, self._sourcing.sources[piece.entry, piece.source] if piece.source else None)
        contents = {name: _rounded(count) for name, count in counts.items()}
        if assembly.source:
            return Module.of(contents, supplier=self._sourcing.supplier(assembly.source.supplier))
        return Module.of(contents, {name: source for name, source in sources.items() if source})

    def _list(self, module: Module, wanted: str, quote: Mapping[str, float]) -> str:
        """The name of the listed module, which is added if there is none."""
        if module not in self._rows:
            row = self._rows[module] = self._outdated.pop(wanted, len(self.listed))
            name = wanted if row < len(self.listed) else ""
            self.listed[row : row + 1] = [self._as_listed(module, name)]
        row = self._rows[module]
        figures = {key: value for key, value in quote.items() if key in ("cost", "failure_rate")}
        if figures or not self.listed[row].name.strip():
            name = self.listed[row].name if self.listed[row].name.strip() else claim_name(wanted, self._taken)
            self.listed[row] = replace(self.listed[row], name=name, **figures)  # type: ignore[arg-type]
        return self.listed[row].name

    def _as_listed(self, module: Module, name: str) -> ListedModule:
        components = tuple(sorted(module.components, key=self._order.__getitem__))
        return ListedModule(
            components, name, counts=dict(module.contents), supplier=module.supplier, sources=dict(module.sources)
        )


def _is_plain(listed: ListedModule) -> bool:
    return listed == ListedModule(listed.components, listed.name, counts=listed.counts, sources=listed.sources)


def _rounded(count: Count) -> float:
    if isinstance(count, int) or exact(float(count)) == count:
        return float(count)
    return float(round(count, _DECIMALS))


def _at_least(count: Decimal) -> float:
    """A float that is a hair too small would leave today's modules holding more than the product has."""
    nearest = float(count)
    return nearest if exact(nearest) >= count else math.nextafter(nearest, math.inf)
