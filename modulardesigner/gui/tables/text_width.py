"""How wide a column must be for its texts."""

import math
from collections.abc import Iterable
from heapq import nlargest

from PySide6.QtGui import QFontMetrics, QGuiApplication

_MEASURED_TEXTS = 12
_LONGEST_TEXT = 400


def text_width(texts: Iterable[str]) -> int:
    """In digits, the unit of `Heading.width`. Only the longest texts are measured."""
    metrics = QFontMetrics(QGuiApplication.font())
    longest = (text[:_LONGEST_TEXT] for text in nlargest(_MEASURED_TEXTS, texts, key=len))
    return math.ceil(max(map(metrics.horizontalAdvance, longest), default=0) / metrics.horizontalAdvance("0"))
