"""A family as JSON. Reading checks types and keys only: what is wrong with the values is for `check_family`."""

from collections.abc import Callable, Collection, Hashable
from typing import Any, TypeVar, cast

from modulardesigner.files.limits import check_counts
from modulardesigner.files.saving.added_keys import Owners
from modulardesigner.files.saving.file_keys import LATEST_VERSION, known_keys
from modulardesigner.files.saving.json_entry import Entry, number_to_json
from modulardesigner.files.saving.json_text import is_writable
from modulardesigner.model.control import ShouldStop, never_stop
from modulardesigner.model.family import (
    Component,
    Family,
    ListedModule,
    ModuleStatus,
    Offer,
    Product,
    Rule,
    RuleKind,
    Source,
    Supplier,
)
from modulardesigner.model.module import DescribesModule
from modulardesigner.model.settings import SETTINGS, Setting, Settings
from modulardesigner.model.stopping import until_stopped

Row = TypeVar("Row")
_REQUIRED: dict[str, tuple[str, ...]] = {
    "components": ("name", "cost", "failure_rate"),
    "offers": ("supplier", "cost", "failure_rate"),
    "products": ("name", "components", "quantity"),
    "rules": ("kind", "components"),
    "modules": ("components",),
    "suppliers": ("name",),
}


def family_to_json(family: Family, should_stop: ShouldStop = never_stop) -> dict[str, Any]:
    sections = ("components", "rules", "modules", *(["suppliers"] if family.suppliers else []), "products")
    return {
        "name": family.name,
        "notes": family.notes,
        "settings": _row_to_json("settings", family.settings),
        **{
            section: [_row_to_json(section, row) for row in until_stopped(getattr(family, section), should_stop)]
            for section in sections
        },
    }


def module_to_json(module: DescribesModule) -> dict[str, Any]:
    """What tells one module from another, as `listed_module` reads it."""
    described = {key: getattr(module, key) for key in ("components", "counts", "supplier", "sources")}
    return _row_to_json("modules", ListedModule(**described))


def _row_to_json(section: str, row: Any) -> dict[str, Any]:
    """A key of a later version is left out while it has its default, so that an earlier release can read the rest."""
    saved: dict[str, Any] = {}
    for key in known_keys(section, LATEST_VERSION):
        value = getattr(row, key)
        is_blank = value is None or value == "" or value is False
        if key not in known_keys(section, 1):
            is_blank = value == getattr(type(row), key, None)
        if not is_blank or key in _REQUIRED.get(section, ()):
            saved[key] = _value_to_json(value)
    return saved


def _value_to_json(value: Any) -> Any:
    match value:
        case str() | bool():
            return value
        case Offer():
            return _row_to_json("offers", value)
        case Source():
            return value._asdict() if value.grade else {"supplier": value.supplier}
        case tuple():
            return list(map(_value_to_json, value) if value and isinstance(value[0], Offer) else value)
        case dict():
            return {name: _value_to_json(each) for name, each in value.items()}
    return number_to_json(value)


class FamilyReader:
    """`ignored` gathers the keys that it does not know, each with the first place where it stands.

    `too_new` has the same for those that a later version knows, and `added_keys` the values of all, by entry.
    """

    def __init__(self, version: int, should_stop: ShouldStop) -> None:
        self._version, self._should_stop = version, should_stop
        self.ignored: dict[str, str] = {}
        self.too_new: set[tuple[str, str]] = set()
        self._owners = Owners()
        self.added_keys: dict[Hashable, dict[str, Any]] = {}

    def read(self, entry: Entry, other_keys: Collection[str] = ()) -> Family:
        unknown = self._unknown_keys(entry, "", other_keys)
        self._keep(entry, "", unknown)
        entry.require("components", "products")
        check_counts(entry.place, products=len(entry.items("products")), components=len(entry.items("components")))
        settings = entry.child("settings")
        unknown_settings = self._unknown_keys(settings, "settings")
        self._keep(settings, "settings", unknown_settings)
        settings = settings.without(unknown_settings)
        return Family(
            name=entry.text("name"),
            notes=entry.text("notes"),
            settings=Settings(**{key: _setting(settings, setting) for key, setting in SETTINGS.items()}),
            components=self._rows(entry, "components", self._component),
            products=self._rows(entry, "products", _product),
            rules=self._rows(entry, "rules", _rule),
            modules=self._rows(entry, "modules", listed_module),
            suppliers=self._rows(entry.without(unknown), "suppliers", _supplier),
        )

    def _rows(self, holder: Entry, section: str, read: Callable[[Entry], Row], owner: str = "") -> tuple[Row, ...]:
        rows = []
        for number, saved in enumerate(until_stopped(holder.items(section), self._should_stop), 1):
            name = saved.get("name") if isinstance(saved, dict) else None
            known_as = f" ({name[:60]})" if name and isinstance(name, str) and name.isprintable() else ""
            entry = Entry(saved, f"{holder.place}, {section.removesuffix('s')} {number}{known_as}")
            unknown = self._unknown_keys(entry, section)
            entry.require(*_REQUIRED[section])
            rows.append(read(entry.without(unknown)))
            self._keep(entry, section, unknown, owner)
        return tuple(rows)

    def _component(self, entry: Entry) -> Component:
        effort = entry.number("effort")
        return Component(
            name=entry.text("name"),
            cost=entry.number("cost") or 0.0,
            failure_rate=entry.number("failure_rate") or 0.0,
            description=entry.text("description"),
            effort=1.0 if effort is None else effort,
            supplier=entry.text("supplier"),
            offers=self._rows(entry, "offers", _offer, entry.text("name")),
        )

    def _unknown_keys(self, entry: Entry, section: str, other_keys: Collection[str] = ()) -> list[str]:
        unknown = entry.unknown_keys((*known_keys(section, self._version), *other_keys))
        for key in unknown:
            if key in SETTINGS and key.startswith(("max_", "only_")):
                raise entry.error(f"“{key}” belongs in “settings”.")
            if key.startswith("max_") and key in known_keys("products", self._version):
                raise entry.error(f"“{key}” belongs in a product.")
            if self.ignored.setdefault(key, entry.place) == entry.place and key in known_keys(section, LATEST_VERSION):
                self.too_new.add((key, entry.place))
        return unknown

    def _keep(self, entry: Entry, section: str, keys: list[str], component: str = "") -> None:
        owner = self._owners.next(section, entry.saved, component)
        if kept := {key: entry.saved[key] for key in keys if is_writable(entry.saved[key])}:
            self.added_keys[owner] = kept


def _setting(entry: Entry, setting: Setting) -> Any:
    if not setting.is_number:
        return entry.flag(setting.key) if setting.kind == "flag" else entry.text(setting.key)
    value = entry.number(setting.key)
    if setting.kind != "count":
        return value or 0.0
    # A count such as 2.5 is kept as it is, and shows as a problem of the family.
    return int(value) if value is not None and value.is_integer() else value


def _offer(entry: Entry) -> Offer:
    cost, rate, fixed_cost = (entry.number(key) or 0.0 for key in ("cost", "failure_rate", "fixed_cost"))
    return Offer(entry.text("supplier"), cost, rate, entry.text("grade"), fixed_cost)


def _supplier(entry: Entry) -> Supplier:
    return Supplier(entry.text("name"), entry.number("fixed_cost") or 0.0, entry.flag("excluded"))


def _product(entry: Entry) -> Product:
    return Product(
        name=entry.text("name"),
        components=entry.names("components"),
        quantity=entry.number("quantity") or 0.0,
        max_cost=entry.number("max_cost"),
        max_failure_rate=entry.number("max_failure_rate"),
        description=entry.text("description"),
        counts=entry.numbers("counts"),
        today=entry.numbers("today"),
    )


def _rule(entry: Entry) -> Rule:
    return Rule(cast(RuleKind, entry.text("kind")), entry.names("components"))


def listed_module(entry: Entry) -> ListedModule:
    sources = entry.child("sources")
    return ListedModule(
        components=entry.names("components"),
        name=entry.text("name"),
        status=cast(ModuleStatus, entry.text("status")) or None,
        cost=entry.number("cost"),
        failure_rate=entry.number("failure_rate"),
        management_cost=entry.number("management_cost"),
        counts=entry.numbers("counts"),
        supplier=entry.text("supplier"),
        sources={name: _source(sources.child(name)) for name in sources.given_keys()},
    )


def _source(entry: Entry) -> Source:
    entry.unknown_keys(Source._fields)
    entry.require("supplier")
    return Source(entry.text("supplier"), entry.text("grade"))
