"""A family as JSON. Reading checks types and keys only: what is wrong with the values is for `check_family`."""

from collections.abc import Callable, Collection, Hashable
from dataclasses import fields
from typing import Any, TypeVar, cast

from modulardesigner.files.limits import check_counts
from modulardesigner.files.saving.added_keys import owner_of
from modulardesigner.files.saving.json_entry import Entry, number_to_json
from modulardesigner.files.saving.json_text import is_writable
from modulardesigner.model.control import ShouldStop, never_stop
from modulardesigner.model.family import (
    Component,
    Family,
    ListedModule,
    ModuleStatus,
    Product,
    Rule,
    RuleKind,
    Settings,
)
from modulardesigner.model.stopping import until_stopped

Row = TypeVar("Row")
_KEYS: dict[type, tuple[str, ...]] = {
    kind: tuple(field.name for field in fields(kind))
    for kind in (Family, Settings, Component, Product, Rule, ListedModule)
}
_REQUIRED: dict[type, tuple[str, ...]] = {
    Component: ("name", "cost", "failure_rate"),
    Product: ("name", "components", "quantity"),
    Rule: ("kind", "components"),
    ListedModule: ("components",),
}


def family_to_json(family: Family, should_stop: ShouldStop = never_stop) -> dict[str, Any]:
    return {
        "name": family.name,
        "notes": family.notes,
        "settings": _row_to_json(family.settings),
        **{
            section: [_row_to_json(row) for row in until_stopped(getattr(family, section), should_stop)]
            for section in ("components", "rules", "modules", "products")
        },
    }


def _row_to_json(row: Any) -> dict[str, Any]:
    saved: dict[str, Any] = {}
    for key in _KEYS[type(row)]:
        value = getattr(row, key)
        if isinstance(value, tuple):
            saved[key] = list(value)
        elif isinstance(value, str | bool):
            if value or key in _REQUIRED.get(type(row), ()):
                saved[key] = value
        elif value is not None:
            saved[key] = number_to_json(value)
    return saved


class FamilyReader:
    """`ignored` gathers the keys that it does not know, each with the first place where it stands.

    `added_keys` has their values, by entry.
    """

    def __init__(self, should_stop: ShouldStop) -> None:
        self._should_stop = should_stop
        self.ignored: dict[str, str] = {}
        self.added_keys: dict[Hashable, dict[str, Any]] = {}

    def read(self, entry: Entry, other_keys: Collection[str] = ()) -> Family:
        self._keep(entry, "", self._unknown_keys(entry, (*_KEYS[Family], *other_keys)))
        entry.require("components", "products")
        check_counts(entry.place, products=len(entry.items("products")), components=len(entry.items("components")))
        settings = entry.child("settings")
        self._keep(settings, "settings", self._unknown_keys(settings, _KEYS[Settings]))
        return Family(
            name=entry.text("name"),
            notes=entry.text("notes"),
            settings=_settings(settings),
            components=self._rows(entry, "components", Component, _component),
            products=self._rows(entry, "products", Product, _product),
            rules=self._rows(entry, "rules", Rule, _rule),
            modules=self._rows(entry, "modules", ListedModule, _listed_module),
        )

    def _rows(self, family: Entry, section: str, kind: type, read: Callable[[Entry], Row]) -> tuple[Row, ...]:
        rows = []
        for number, saved in enumerate(until_stopped(family.items(section), self._should_stop), 1):
            name = saved.get("name") if isinstance(saved, dict) else None
            known_as = f" ({name[:60]})" if name and isinstance(name, str) and name.isprintable() else ""
            entry = Entry(saved, f"{family.place}, {section.removesuffix('s')} {number}{known_as}")
            unknown = self._unknown_keys(entry, _KEYS[kind])
            entry.require(*_REQUIRED[kind])
            rows.append(read(entry))
            self._keep(entry, section, unknown)
        return tuple(rows)

    def _unknown_keys(self, entry: Entry, known: Collection[str]) -> list[str]:
        unknown = entry.unknown_keys(known)
        for key in unknown:
            if key in _KEYS[Settings] and key.startswith(("max_", "only_")):
                raise entry.error(f"“{key}” belongs in “settings”.")
            if key.startswith("max_") and key in _KEYS[Product]:
                raise entry.error(f"“{key}” belongs in a product.")
            self.ignored.setdefault(key, entry.place)
        return unknown

    def _keep(self, entry: Entry, section: str, keys: list[str]) -> None:
        if kept := {key: entry.saved[key] for key in keys if is_writable(entry.saved[key])}:
            self.added_keys[owner_of(section, entry.saved)] = kept


def _settings(entry: Entry) -> Settings:
    return Settings(
        discount=entry.number("discount") or 0.0,
        failure_reduction=entry.number("failure_reduction") or 0.0,
        final_failure_reduction=entry.number("final_failure_reduction") or 0.0,
        management_cost=entry.number("management_cost") or 0.0,
        max_module_size=_size_limit(entry, "max_module_size"),
        max_modules_per_product=_size_limit(entry, "max_modules_per_product"),
        only_listed_modules=entry.flag("only_listed_modules"),
        currency=entry.text("currency"),
    )


def _size_limit(entry: Entry, key: str) -> int | None:
    """A value such as 2.5 is kept as it is, and shows as a problem of the family."""
    value = entry.number(key)
    return int(value) if value is not None and value.is_integer() else cast(int | None, value)


def _component(entry: Entry) -> Component:
    cost, rate = entry.number("cost") or 0.0, entry.number("failure_rate") or 0.0
    return Component(entry.text("name"), cost, rate, entry.text("description"))


def _product(entry: Entry) -> Product:
    return Product(
        name=entry.text("name"),
        components=entry.names("components"),
        quantity=entry.number("quantity") or 0.0,
        max_cost=entry.number("max_cost"),
        max_failure_rate=entry.number("max_failure_rate"),
        description=entry.text("description"),
    )


def _rule(entry: Entry) -> Rule:
    return Rule(cast(RuleKind, entry.text("kind")), entry.names("components"))


def _listed_module(entry: Entry) -> ListedModule:
    return ListedModule(
        components=entry.names("components"),
        name=entry.text("name"),
        status=cast(ModuleStatus, entry.text("status")) or None,
        cost=entry.number("cost"),
        failure_rate=entry.number("failure_rate"),
        management_cost=entry.number("management_cost"),
    )
