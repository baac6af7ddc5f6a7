"""Shows one Markdown page. Qt's own rendering is cramped and lets pictures overflow, so both are mended here."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QPainter, QTextBlock, QTextCursor, QTextDocument, QTextFormat, QTextTable
from PySide6.QtWidgets import QTextBrowser

from modulardesigner.gui.theme import colors

_MARGIN = 24


class ManualView(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName("Manual")
        self._folder = Path()

    def show_page(self, page: Path) -> None:
        self._folder = page.parent
        self.clear()
        self.document().setDocumentMargin(_MARGIN)
        self.setMarkdown(page.read_text(encoding="utf-8"))
        for block in self._blocks():
            _space_out(block)
        for frame in self.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                _rule(frame)

    def scroll_to_heading(self, anchor: str) -> None:
        """`anchor` is the heading in lower case with hyphens, as links in Markdown give it."""
        for block in self._blocks():
            slug = re.sub(r"[^\w -]", "", block.text().lower()).replace(" ", "-")
            if block.blockFormat().headingLevel() and slug == anchor:
                top = self.document().documentLayout().blockBoundingRect(block).top()
                self.verticalScrollBar().setValue(round(top))

    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return None
        image, scale = QImage(str(self._folder / QUrl(name).path())), self.devicePixelRatioF()
        room = self.width() - 3 * _MARGIN
        image = image.scaledToWidth(round(min(room, image.width()) * scale), Qt.TransformationMode.SmoothTransformation)
        if not image.isNull():
            with QPainter(image) as painter:
                painter.setPen(colors().outline)
                painter.drawRect(image.rect().adjusted(0, 0, -1, -1))
        image.setDevicePixelRatio(scale)
        return image

    def _blocks(self) -> Iterator[QTextBlock]:
        block = self.document().begin()
        while block.isValid():
            yield block
            block = block.next()


def _space_out(block: QTextBlock) -> None:
    cursor, style = QTextCursor(block), block.blockFormat()
    if cursor.currentTable():
        return
    if style.hasProperty(QTextFormat.Property.BlockCodeFence):
        style.setBackground(colors().window)
        style.setNonBreakableLines(False)
    else:
        style.setTopMargin(20 if style.headingLevel() > 1 else 3 if block.textList() else 9)
        style.setBottomMargin(3 if block.textList() else 9)
    cursor.setBlockFormat(style)


def _rule(table: QTextTable) -> None:
    style = table.format()
    style.setCellPadding(5)
    style.setBorder(1)
    style.setBorderCollapse(True)
    style.setBorderBrush(colors().border)
    table.setFormat(style)
