"""Takes the products, their counts and today's design from the graph of recipes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from modulardesigner.files.importing.notes import some
from modulardesigner.files.importing.sheet import CellError, name_key
from modulardesigner.files.importing.tables.findings import Count, Entry, Findings, Part, Recipe
from modulardesigner.model.family import Source

_MOST_LEVELS = 100
_ROOTS = {"root", "(root)", "top level", "model", "models", "products", "all"}
# The parts at the ends of the branches. Their `recipe` is None.
Pieces = dict[Part, Count]


class Assembly(NamedTuple):
    """A sub-assembly that is one of today's modules. It has a `source` if it is bought whole."""

    entry: Entry
    recipe: Recipe
    source: Source | None


@dataclass
class Build:
    """How one product is built today."""

    loose: Pieces = field(default_factory=dict)
    assemblies: dict[Assembly, Count] = field(default_factory=dict)


class Structure:
    """`level` is that of today's modules: 1 for the sub-assemblies directly under a product, and 0 for none."""

    def __init__(self, findings: Findings, level: int) -> None:
        self._findings, self._level = findings, level
        self._pieces: dict[Recipe, Pieces] = {}
        self._heights: dict[Recipe, int] = {}
        self._owners = {entry: findings.products.twin_of(entry) for entry in findings.components.entries}
        self._by_name = dict(findings.shown)
        for entry, owner in self._owners.items():
            if owner and owner.recipe and owner.recipe.lines and not owner.recipe.is_flat:
                self._by_name[entry] = owner.recipe
        self._are_plain = {Part(entry) for entry in self._owners if entry not in self._by_name}
        # The sub-assemblies, as the lines name them.
        self.assemblies: dict[Entry, Recipe] = {}
        self._inner: set[Recipe] = set()
        self._dissolved: dict[str, dict[str, None]] = defaultdict(dict)
        entries = [entry for entry in findings.products.entries if not self._dissolve_root(entry)]
        for entry in entries:
            if entry.recipe:
                self.pieces(entry.recipe, (entry,))
        self.products = [entry for entry in entries if self._is_product(entry)]
        self._of_one_kind = {each for each in self._inner if len({part.entry for part in self._pieces[each]}) == 1}
        self.builds = {
            entry: self._build(entry.recipe) for entry in self.products if entry.recipe and entry.recipe.lines
        }
        self.deepest_level = max((self._heights[entry.recipe] for entry in self.builds if entry.recipe), default=0)
        self.used = {
            part.entry
            for part in set[Part]().union(*(self._pieces[each.recipe] for each in self.builds if each.recipe))
        }
        for cause, names in self._dissolved.items():
            findings.notes.add(f"{cause}: {some(names)}.")

    def pieces(self, recipe: Recipe, path: tuple[Entry, ...] = ()) -> Pieces:
        """All levels multiplied out. Raises CellError for a part that contains itself."""
        if recipe in self._pieces:
            return self._pieces[recipe]
        if self._are_plain.issuperset(recipe.lines):
            self._pieces[recipe], self._heights[recipe] = recipe.lines, 0
            return recipe.lines
        pieces: Pieces = {}
        height = 0
        for part, count in recipe.lines.items():
            if (inner := self._recipe_of(part, recipe)) is None:
                _add(pieces, part, count)
                continue
            self._check_path(path, part.entry, recipe)
            self.assemblies.setdefault(part.entry, inner)
            self._inner.add(inner)
            for piece, each in self.pieces(inner, (*path, part.entry)).items():
                pieces[piece] = pieces.get(piece, 0) + each * count
            height = max(height, self._heights[inner] + (not self._is_phantom(part)))
        self._pieces[recipe], self._heights[recipe] = pieces, height
        return pieces

    def _dissolve_root(self, entry: Entry) -> bool:
        """A database may hang all products under one parent, which is not built."""
        lines = entry.recipe.lines if entry.recipe and name_key(entry.name) in _ROOTS else {}
        if not lines or not all(
            n == 1 and part.entry in self._by_name and self._owners[part.entry] for part, n in lines.items()
        ):
            return False
        self.assemblies |= {part.entry: self._by_name[part.entry] for part in lines}
        self._dissolved["This only holds the products, and is none itself"][entry.name] = None
        return True

    def _recipe_of(self, part: Part, holder: Recipe) -> Recipe | None:
        recipe = part.recipe if part.recipe and part.recipe.lines else self._by_name.get(part.entry)
        return None if recipe is holder and holder.may_name_itself else recipe

    def _check_path(self, path: tuple[Entry, ...], entry: Entry, recipe: Recipe) -> None:
        # The first is a product, whose name may only be that of its file.
        top = path[0].recipe
        start = 1 if top and (top.is_flat or (top.may_name_itself and self._by_name.get(entry) is not top)) else 0
        for at in range(start, len(path)):
            if path[at] is entry or (at == 0 and self._owners[entry] is path[0]):
                loop = " → ".join(each.name for each in (*path[at:], entry))
                raise CellError(
                    recipe.origin, f"a part contains itself: {loop}. Correct the line that closes this loop"
                )
        if len(path) > _MOST_LEVELS:
            raise CellError(recipe.origin, f"the bill is too deep: the limit is {_MOST_LEVELS} levels")

    def _is_phantom(self, part: Part) -> bool:
        owner = self._owners[part.entry]
        return part.is_phantom or part.entry.is_phantom or bool(owner and owner.is_phantom)

    def _is_product(self, entry: Entry) -> bool:
        """A sub-assembly is a product too if it has a volume of its own, or a line that says so."""
        if (
            entry.recipe is None
            or entry.recipe.is_flat
            or entry.is_sold
            or entry.figures.get("quantity") not in (None, 0, 1)
        ):
            return True
        if entry.recipe not in self._inner and name_key(entry.name) in self._findings.unused:
            self._dissolved["These sub-assemblies are used only on lines that were left out"][entry.name] = None
            return False
        return entry.recipe not in self._inner

    def _build(self, recipe: Recipe) -> Build:
        if not self.assemblies or not self._level:
            return Build(self._pieces[recipe])
        build = Build()
        for part, inner, count in self._at_level(recipe, 1, 1):
            pieces: Pieces = {part: 1} if inner is None else self._pieces[inner]
            if inner in self._of_one_kind:
                self._dissolved["These sub-assemblies have one kind of part, and are that part"][part.entry.name] = None
            elif inner is not None and count != int(count):
                self._dissolved["These sub-assemblies are fitted in fractions, so their parts are loose"][
                    part.entry.name
                ] = None
            elif inner is not None:
                is_bought = part.source and "cost" in part.entry.quotes[part.source].figures and not inner.is_priced
                assembly = Assembly(part.entry, inner, part.source if is_bought else None)
                build.assemblies[assembly] = build.assemblies.get(assembly, 0) + count
                continue
            for piece, each in pieces.items():
                _add(build.loose, piece, each * count)
        return build

    def _at_level(self, recipe: Recipe, level: int, times: Count) -> Iterator[tuple[Part, Recipe | None, Count]]:
        """The lines at the level of today's modules, and the loose ones above it. A phantom is no level."""
        for part, count in recipe.lines.items():
            inner = self._recipe_of(part, recipe)
            if inner is not None and self._is_phantom(part):
                self._dissolved["These are phantoms, and no modules"][part.entry.name] = None
                yield from self._at_level(inner, level, times * count)
            elif inner is not None and level < self._level:
                yield from self._at_level(inner, level + 1, times * count)
            else:
                yield part, inner, times * count


def _add(pieces: Pieces, part: Part, count: Count) -> None:
    piece = Part(part.entry, part.source) if part.is_phantom or part.recipe else part
    pieces[piece] = pieces.get(piece, 0) + count
