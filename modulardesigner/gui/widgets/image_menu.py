"""The right-click menu of a chart: copy it, or save it as a picture."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QPoint, Qt
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QMenu, QWidget

from modulardesigner.files.atomic import replacing
from modulardesigner.files.errors import FileError
from modulardesigner.gui.theme import colors, icon
from modulardesigner.gui.widgets.messages import choose_save_path, show_error
from modulardesigner.gui.widgets.waiting import wait_for
from modulardesigner.model.control import ShouldStop, StoppedError

# Twice the screen's size stays sharp on a slide.
_SCALE = 2


class ImageMenu(QMenu):
    """Becomes the context menu of `widget`.

    `draw` gives the picture, where that is not the widget as it is seen. It runs in a thread.
    """

    def __init__(self, widget: QWidget, name: str, draw: Callable[[ShouldStop], QImage] | None = None) -> None:
        super().__init__(widget)
        self._widget, self._name, self._draw = widget, name, draw
        self.copy_action = self.addAction(icon("copy"), "Copy picture")
        self.copy_action.triggered.connect(self.copy)
        self.save_action = self.addAction(icon("image"), "Save as PNG…")
        self.save_action.triggered.connect(self.choose_and_save)
        widget.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        widget.customContextMenuRequested.connect(self._open_at)

    def image(self) -> QImage:
        if self._draw:
            return wait_for(self._widget.window(), "Drawing the picture…", self._draw)
        image = QImage(self._widget.size() * _SCALE, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(_SCALE)
        image.fill(colors().surface)
        QWidget.render(self._widget, image)  # A graphics view has another method of this name.
        return image

    def copy(self) -> None:
        with suppress(StoppedError):
            QGuiApplication.clipboard().setImage(self.image())

    def save(self, path: Path) -> None:
        with suppress(StoppedError):
            wait_for(self._widget.window(), f"Saving {path.name}…", partial(_write_png, self.image(), path))

    def choose_and_save(self) -> None:
        if path := choose_save_path(self._widget, "Save as PNG", self._name, "Pictures", [".png"]):
            try:
                self.save(path)
            except FileError as error:
                show_error(self._widget.window(), "The picture was not saved", error)

    def _open_at(self, position: QPoint) -> None:
        self.popup(self._widget.mapToGlobal(position))


def _write_png(image: QImage, path: Path, should_stop: ShouldStop) -> None:
    buffer = QBuffer()
    if not image.save(buffer, "PNG"):  # type: ignore[call-overload]
        raise FileError(f"{path} could not be written: the picture is empty or too large.")
    if should_stop():
        raise StoppedError
    with replacing(path) as temporary:
        temporary.write_bytes(buffer.data().data())
