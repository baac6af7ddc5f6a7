"""A dictionary that cannot change, so that a family that holds one can be hashed and shared."""

from collections.abc import Mapping
from typing import Any, NoReturn, TypeVar

Value = TypeVar("Value")


class FrozenMap(dict[str, Value]):
    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)

    def _refuse(self, *arguments: Any, **named: Any) -> NoReturn:
        raise TypeError("A family does not change: make a variant with dataclasses.replace.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse


EMPTY: FrozenMap[Any] = FrozenMap()


def frozen(mapping: Mapping[str, Value] | None) -> FrozenMap[Value]:
    return FrozenMap(mapping) if mapping else EMPTY


def frozen_counts(counts: Mapping[str, float] | None) -> FrozenMap[float]:
    """A count of 1 is left out, so that equal contents are equal however they were written."""
    return frozen({name: count for name, count in counts.items() if count != 1}) if counts else EMPTY
