"""Pieces of sentences that several explanations share."""

from collections.abc import Iterable, Sequence

from modulardesigner.analysis.design.margins import LIMIT_NAMES
from modulardesigner.model.pricing import Limit
from modulardesigner.model.result import ModuleResult
from modulardesigner.model.wording import counted, with_count

_NAMES_SHOWN = 8


def in_a_row(names: Sequence[str]) -> str:
    """A, B, C. Semicolons part names that have commas of their own, as those from an ERP often do."""
    return ("; " if any(", " in name for name in names) else ", ").join(names)


def some_of(names: Sequence[str], most: int = _NAMES_SHOWN) -> str:
    """P1, P2, … and 12 more."""
    rest = len(names) - most
    return in_a_row(names[:most]) + (f" and {rest:,} more" if rest > 0 else "")


def all_of(names: Sequence[str]) -> str:
    """A, B and C."""
    return " and ".join(filter(None, [in_a_row(names[:-1]), *names[-1:]]))


def limit_names(limits: Iterable[Limit]) -> str:
    return " and ".join(LIMIT_NAMES[kind] for kind in limits)


def contents_text(module: ModuleResult) -> str:
    """Frame, 4 × Wheel."""
    return in_a_row([with_count(*part) for part in module.contents.items()])


def modules_and_parts(modules: Sequence[ModuleResult]) -> str:
    """3 modules and 1 loose part."""
    loose = sum(len(module.components) == 1 for module in modules)
    counts = ((len(modules) - loose, "module"), (loose, "loose part"))
    return " and ".join(counted(count, noun) for count, noun in counts if count)
