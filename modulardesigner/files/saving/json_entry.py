"""Takes typed values out of one JSON object. Nothing is guessed, and every refusal names its place."""

import difflib
import json
import math
import re
import sys
from collections.abc import Collection
from functools import lru_cache
from typing import Any

from modulardesigner.files.errors import FileError
from modulardesigner.files.saving.json_text import RepeatedKeys

# JSON has no such numbers, but an unfinished family may, so they are saved as text.
_NOT_FINITE = {"NaN": math.nan, "Infinity": math.inf, "-Infinity": -math.inf}
_MOST_UNKNOWN_KEYS = 200
_SURROGATE = re.compile("[\ud800-\udfff]")


def number_to_json(value: float) -> float | str:
    if not math.isfinite(value):
        return json.dumps(value)
    return int(value) if value == int(value) and abs(value) < 1e15 else value


class Entry:
    """A null is an absent key."""

    def __init__(self, saved: Any, place: str) -> None:
        self.place = place
        if not isinstance(saved, dict):
            raise self.error(f"expected an object in {{ }}, but found {_described(saved)}.")
        if isinstance(saved, RepeatedKeys):
            raise self.error(f"“{saved.key}” is given more than once.")
        self.saved: dict[str, Any] = saved

    def error(self, cause: str) -> FileError:
        return FileError(f"{self.place}: {cause}")

    def has(self, key: str) -> bool:
        return self.saved.get(key) is not None

    def require(self, *keys: str) -> None:
        for key in keys:
            if not self.has(key):
                raise self.error(f"“{key}” is missing.")

    def text(self, key: str) -> str:
        value: str = self._typed(key, (str,), "text in quotes") or ""
        if not value.isascii() and _SURROGATE.search(value):
            raise self.error(f"“{key}” holds a broken character.")
        return value

    def flag(self, key: str) -> bool:
        return bool(self._typed(key, (bool,), "true or false"))

    def number(self, key: str) -> float | None:
        value = self.saved.get(key)
        if isinstance(value, str) and value in _NOT_FINITE:
            return _NOT_FINITE[value]
        value = self._typed(key, (int, float), "a number without quotes")
        try:
            return None if value is None else float(value)
        except OverflowError:
            return math.inf if value > 0 else -math.inf

    def whole(self, key: str) -> int | None:
        value = self.saved.get(key)
        if isinstance(value, float) and value.is_integer():
            return int(value)
        return self._typed(key, (int,), "a whole number")

    def items(self, key: str) -> list[Any]:
        return self._typed(key, (list,), "a list in [ ]") or []

    def names(self, key: str) -> tuple[str, ...]:
        names = self.items(key)
        try:
            "".join(names).encode()
        except TypeError:
            wrong = next(name for name in names if not isinstance(name, str))
            raise self.error(f"“{key}” must list names in quotes, but holds {_described(wrong)}.") from None
        except UnicodeEncodeError:
            raise self.error(f"“{key}” holds a broken character.") from None
        return tuple(map(sys.intern, names))

    def given_keys(self) -> list[str]:
        """Of an object whose keys are the user's names."""
        if any(_SURROGATE.search(key) for key in self.saved if not key.isascii()):
            raise self.error("a name holds a broken character.")
        return [sys.intern(key) for key in self.saved if self.has(key)]

    def numbers(self, key: str) -> dict[str, float]:
        """A number for each name."""
        if not self.has(key):
            return {}
        named = self.child(key)
        return {name: named.number(name) or 0.0 for name in named.given_keys()}

    def without(self, keys: Collection[str]) -> "Entry":
        return Entry({key: each for key, each in self.saved.items() if key not in keys}, self.place) if keys else self

    def child(self, key: str) -> "Entry":
        return Entry(self.saved[key] if self.has(key) else {}, f"{self.place}, {key}")

    def unknown_keys(self, known: Collection[str]) -> list[str]:
        """Keys that a later release or another program may have added. One that looks misspelt is refused."""
        unknown = [key for key in self.saved if key not in known and self.has(key)]
        if len(unknown) > _MOST_UNKNOWN_KEYS:
            raise self.error(f"it has {len(unknown):,} keys that are not known: the limit is {_MOST_UNKNOWN_KEYS}.")
        absent = tuple(key for key in known if not self.has(key)) if unknown else ()
        for key in unknown:
            if meant := key_meant(key, absent):
                raise self.error(f"“{key}” is not a known key. Did you mean “{meant}”?")
        return unknown

    def _typed(self, key: str, types: tuple[type, ...], wanted: str) -> Any:
        value = self.saved.get(key)
        if value is not None and type(value) not in types:
            raise self.error(f"“{key}” must be {wanted}, but is {_described(value)}.")
        return value


@lru_cache(maxsize=1024)
def key_meant(key: str, absent: tuple[str, ...]) -> str | None:
    words = re.findall("[a-z]+", key[:100].lower())
    if {"limit", "maximum"} & set(words):
        words = ["max", *(word for word in words if word not in ("limit", "maximum"))]
    return next(iter(difflib.get_close_matches("_".join(words), absent, n=1, cutoff=0.8)), None)


def _described(value: Any) -> str:
    if isinstance(value, dict | list):
        return "an object" if isinstance(value, dict) else "a list"
    if isinstance(value, str):
        return f"the text “{_SURROGATE.sub('?', value[:40])}”"
    return json.dumps(value)[:40]
