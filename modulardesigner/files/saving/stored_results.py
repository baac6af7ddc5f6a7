"""Results as the family file keeps them.

A result is stored as its design and a copy of the family that was solved, and is priced again when read. So its
figures are always true, and it is out of date as soon as the file's own family differs. What cannot be recomputed
(the proof, the bound, the history) is believed only while a checksum shows that nothing was edited.

The numbers of the modules that earlier results had stand inside the last result, where every release lets a further
key pass without a note.
"""

import hashlib
import json
from dataclasses import asdict, replace
from typing import Any

from modulardesigner.analysis.design.naming import NUMBERED, Numbers, numbered, numbers_in
from modulardesigner.files.errors import FileError
from modulardesigner.files.saving.family_json import FamilyReader, family_to_json, listed_module, module_to_json
from modulardesigner.files.saving.json_entry import Entry, number_to_json
from modulardesigner.model.checks import check_family
from modulardesigner.model.control import ShouldStop
from modulardesigner.model.evaluation import InvalidDesignError, evaluate
from modulardesigner.model.family import Family, ListedModule
from modulardesigner.model.module import DescribesModule, Module, Use, module_of
from modulardesigner.model.result import Progress, Reach, Result
from modulardesigner.model.stopping import until_stopped

# A solved family gives one of these as the index of an earlier solved family that has the same list.
_SHARED_SECTIONS = ("components", "products")
# The highest are kept, so no number is given twice. A module that comes back after so many gets a new one.
_MOST_EARLIER_NUMBERS = 10_000


class ResultWriter:
    """`families` grows as results are written, and goes into the file beside them."""

    def __init__(self, should_stop: ShouldStop) -> None:
        self._should_stop = should_stop
        self.families: list[dict[str, Any]] = []
        self._solved: list[Family] = []
        self._digests: list[str] = []

    def write(self, result: Result, numbers: Numbers) -> dict[str, Any]:
        family = self._index_of(result.family)
        places = {module.name: index for index, module in enumerate(result.modules)}
        saved = {
            "family": family,
            "method": result.method,
            "seed": result.seed,
            "seconds": result.seconds,
            "status": result.status,
            "lower_bound": _figure_to_json(result.lower_bound),
            "modules": list(map(_module_to_json, result.modules)),
            "names": list(places),
            "products": [
                [[places[name], each.counts[name]] if name in each.counts else places[name] for name in each.modules]
                for each in result.products
            ],
            "reach": [{"product": row} | asdict(each.reach) for row, each in enumerate(result.products) if each.reach],
            "history": [[_figure_to_json(figure) for figure in moment] for moment in result.history],
        }
        if earlier := sorted(numbers.items() - numbers_in(result).items(), key=lambda each: (each[1], each[0])):
            saved["numbers"] = [
                [number, _module_to_json(_described(module))] for module, number in earlier[-_MOST_EARLIER_NUMBERS:]
            ]
        return saved | {"checksum": _digest([self._digests[family], saved])}

    def _index_of(self, family: Family) -> int:
        if family not in self._solved:
            saved = family_to_json(family, self._should_stop)
            saved |= {"version": version} if (version := family.format_version) > 1 else {}
            self._digests.append(_digest(saved))
            for section in _SHARED_SECTIONS:
                earlier = [getattr(solved, section) for solved in self._solved]
                if getattr(family, section) in earlier:
                    saved[section] = earlier.index(getattr(family, section))
            self._solved.append(family)
            self.families.append(saved)
        return self._solved.index(family)


class ResultReader:
    def __init__(self, file: Entry, family: Family, should_stop: ShouldStop) -> None:
        self._file, self._own_family, self._should_stop = file, family, should_stop
        self._solved: dict[int, tuple[Family, str]] = {}

    def read(self, entry: Entry) -> tuple[Result, bool]:
        """The result, and whether it is as it was saved. Raises FileError if it is damaged."""
        entry.require("family", "modules", "products")
        family, family_digest = self._family(entry.whole("family") or 0)
        try:
            claims = {key: value for key, value in entry.saved.items() if key != "checksum"}
            intact = entry.text("checksum") == _digest([family_digest, claims])
            if not intact and any(problem.severity == "error" for problem in check_family(family)):
                raise entry.error("the family that it was solved for has errors.")
            modules = dict(enumerate(_module_from_json(saved, entry) for saved in entry.items("modules")))
            rows = until_stopped(entry.items("products"), self._should_stop)
            priced = evaluate(family, ([_use_from_json(saved, modules) for saved in row] for row in rows))
            if intact:
                return _with_claims(priced, entry, modules), True
            return numbered(priced, read_numbers(entry, family)), False
        except InvalidDesignError as error:
            raise entry.error(str(error)) from error
        except (LookupError, TypeError, ValueError, ArithmeticError, RecursionError) as error:
            raise entry.error("its design is damaged.") from error

    def _family(self, index: int) -> tuple[Family, str]:
        if index not in self._solved:
            entry = self._family_entry(index)
            shared = [section for section in _SHARED_SECTIONS if type(entry.saved.get(section)) is int]
            whole = entry.saved | {key: self._family_entry(entry.saved[key]).items(key) for key in shared}
            family = FamilyReader(entry.whole("version") or 1, self._should_stop).read(
                Entry(whole, entry.place), ["version"]
            )
            self._solved[index] = self._own_family if family == self._own_family else family, _digest(whole)
        return self._solved[index]

    def _family_entry(self, index: int) -> Entry:
        families = self._file.items("solved_families")
        if not 0 <= index < len(families):
            raise self._file.error("the family that it was solved for is missing.")
        return Entry(families[index], f"{self._file.place}, solved family {index + 1}")


def read_numbers(result: Entry, family: Family) -> dict[Module, int]:
    """Those of its modules and of earlier ones. They claim nothing, so they outlast an edit by hand, but no damage."""
    given = {listed.name for listed in family.modules}
    try:
        own = zip(result.names("names"), result.items("modules"), strict=True)
        pairs = [*(pair for pair in own if pair[0] not in given), *((f"M{n}", m) for n, m in result.items("numbers"))]
        matches = ((NUMBERED.fullmatch(name), saved) for name, saved in pairs)
        return {_module_from_json(saved, result): int(match[1]) for match, saved in matches if match}
    except (FileError, TypeError, ValueError):
        return {}


def _described(module: Module) -> ListedModule:
    counts, sources = dict(module.contents), dict(module.sources)
    return ListedModule(module.components, counts=counts, supplier=module.supplier, sources=sources)


def _module_to_json(module: DescribesModule) -> Any:
    """One of each component, from the usual sources, is only a list of names."""
    saved = module_to_json(module)
    return saved if len(saved) > 1 else saved["components"]


def _module_from_json(saved: Any, result: Entry) -> Module:
    return module_of(listed_module(Entry({"components": saved} if isinstance(saved, list) else saved, result.place)))


def _use_from_json(saved: Any, modules: dict[int, Module]) -> Use:
    """A module's place, or its place and the times that it is fitted."""
    return Use(modules[saved[0]], float(saved[1])) if isinstance(saved, list) else Use(modules[saved])


def _with_claims(result: Result, entry: Entry, modules: dict[int, Module]) -> Result:
    result = result.renamed(dict(zip(modules.values(), entry.names("names"), strict=True)))
    products = list(result.products)
    for saved in entry.items("reach"):
        reach = Reach(saved["cost"], saved["failure_rate"], saved["module_count"], saved["proven"])
        products[saved["product"]] = replace(products[saved["product"]], reach=reach)
    history = (moment[: len(Progress._fields)] for moment in entry.items("history"))
    return replace(
        result,
        products=tuple(products),
        method=entry.text("method"),
        seed=entry.whole("seed"),
        seconds=entry.number("seconds"),
        status="optimal" if entry.text("status") == "optimal" else "best_found",
        lower_bound=entry.number("lower_bound"),
        history=tuple(Progress._make(map(_figure_from_json, moment)) for moment in history),
    )


def _figure_to_json(figure: float | None) -> float | str | None:
    return None if figure is None else number_to_json(figure)


def _figure_from_json(saved: Any) -> Any:
    return float(saved) if isinstance(saved, str) else saved


def _digest(saved: Any) -> str:
    """Of the values, so that it outlasts a change of spacing, key order or encoding. It can never change."""
    text = json.dumps(saved, sort_keys=True, separators=(",", ":"), ensure_ascii=False)
    return hashlib.sha256(text.encode("utf-8", errors="replace")).hexdigest()
