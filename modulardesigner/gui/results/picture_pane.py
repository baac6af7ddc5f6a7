"""A picture under a row of its controls, which ends with Copy and Save."""

from collections.abc import Sequence

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from modulardesigner.gui.widgets import ImageMenu, button


class PicturePane(QWidget):
    """The first of `controls` takes the spare width."""

    def __init__(self, picture: QWidget, image_menu: ImageMenu, controls: Sequence[QWidget]) -> None:
        super().__init__()
        self.copy_button, self.save_button = button("Copy", "copy"), button("Save as PNG…", "image")
        self.copy_button.setAccessibleName("Copy the picture")
        self.copy_button.clicked.connect(image_menu.copy)
        self.save_button.clicked.connect(image_menu.choose_and_save)
        row = QHBoxLayout()
        for control in (*controls, self.copy_button, self.save_button):
            row.addWidget(control)
        row.setStretch(0, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 6, 0, 0)
        layout.addLayout(row)
        layout.addWidget(picture, 1)
        self.setFocusProxy(picture)
