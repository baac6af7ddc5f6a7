"""Message boxes that show plain text, and the dialog that asks where to save."""

import os
import re
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from modulardesigner.gui import preferences

Role = QMessageBox.ButtonRole


def show_error(parent: QWidget | None, title: str, message: str | Exception, details: str = "") -> QMessageBox:
    """`title` says what failed, and `message` why. It returns at once; the box stays until it is closed."""
    box = _box(parent, QMessageBox.Icon.Warning, title, str(message))
    box.setDetailedText(details)
    box.setEscapeButton(box.addButton(QMessageBox.StandardButton.Ok))
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    if parent is None:
        box.exec()
    else:
        box.open()
    return box


def ask(parent: QWidget | None, question: str, message: str, answers: Sequence[str]) -> str:
    """The answer chosen. The first is the default, and Escape gives the last."""
    box = _box(parent, QMessageBox.Icon.Question, question, message)
    roles = [Role.AcceptRole, *[Role.DestructiveRole] * (len(answers) - 2), Role.RejectRole]
    buttons = [box.addButton(text, role) for text, role in zip(_with_access_keys(answers), roles, strict=False)]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next((answer for answer, each in zip(answers, buttons, strict=True) if each is clicked), answers[-1])


def suggested_path(name: str, suffix: str) -> Path:
    """In the last folder used, without the characters that a file's name may not have."""
    stem = re.sub(r'[\\/:*?"<>|\x00-\x1f]+', " ", name).strip(" .")[:100] or "Untitled"
    return preferences.last_folder() / (stem + suffix)


def choose_save_path(parent: QWidget, title: str, name: str, kind: str, suffixes: Sequence[str]) -> Path | None:
    """The path has one of `suffixes`: the first, unless another is typed."""
    suggestion = suggested_path(name, suffixes[0])
    chosen, _ = QFileDialog.getSaveFileName(parent, title, str(suggestion), f"{kind} (*{suffixes[0]})")
    if not chosen:
        return None
    path = Path(chosen)
    if path.suffix.lower() not in suffixes:
        path = path.with_name(path.name + suffixes[0])
        # The dialog asked only about the name as it was typed.
        if os.path.exists(path):
            answer = ask(parent, f"Replace {path.name}?", "A file with this name exists.", ["Replace", "Cancel"])
            if answer != "Replace":
                return None
    preferences.set_last_folder(path.parent)
    return path


def _with_access_keys(answers: Sequence[str]) -> list[str]:
    """Each answer gets the first of its letters that is still free. “Don't save” has N, as in Excel."""
    taken, texts = set(), []
    for answer in answers:
        first = answer.startswith("Don't") * 2
        place = next((place for place in range(first, len(answer)) if answer[place].lower() not in taken), 0)
        taken.add(answer[place].lower())
        texts.append(f"{answer[:place]}&{answer[place:]}")
    return texts


def _box(parent: QWidget | None, icon: QMessageBox.Icon, title: str, message: str) -> QMessageBox:
    box = QMessageBox(parent)
    box.setProperty("role", "message")
    box.setWindowTitle("Modular Designer")
    box.setIcon(icon)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(title)
    box.setInformativeText(message)
    return box
