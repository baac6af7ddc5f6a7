"""Keeps a message short, however many things it is about."""

from collections.abc import Sequence

_MOST_NAMES, _MOST_SENTENCES = 5, 4


def first_names(names: Sequence[str], most: int = _MOST_NAMES) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def first_sentences(sentences: Sequence[str]) -> str:
    more = f" And {len(sentences) - _MOST_SENTENCES:,} more." if len(sentences) > _MOST_SENTENCES else ""
    return " ".join(sentences[:_MOST_SENTENCES]) + more
