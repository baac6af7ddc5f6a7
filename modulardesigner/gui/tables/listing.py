"""Keeps a message short, however many things it is about."""

from collections.abc import Sequence

_MOST_SENTENCES = 4


def first_sentences(sentences: Sequence[str]) -> str:
    more = f" And {len(sentences) - _MOST_SENTENCES:,} more." if len(sentences) > _MOST_SENTENCES else ""
    return " ".join(sentences[:_MOST_SENTENCES]) + more
