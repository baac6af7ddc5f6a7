"""Applies a theme. A widget picks a look from the style sheet with its `role` and `tone` properties."""

from string import Template

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication

from modulardesigner.gui.theme.icons import ICONS
from modulardesigner.gui.theme.palette import DARK, LIGHT, qt_palette

_SHEET = Template("""
QLabel[role="hint"] { color: $muted; }
QLabel[tone="good"] { color: $good; }
QLabel[tone="bad"] { color: $bad; }
QLabel[tone="warning"] { color: $warning; }
QLabel[tone="accent"] { color: $accent; }

QFrame[role="card"] { background: $surface; border: 1px solid $border; border-radius: 8px; }
QFrame[role="rule"] { background: $border; min-height: 1px; max-height: 1px; }
QFrame[role="banner"] { background: $accent_tint; border-radius: 6px; }
QFrame[role="banner"][flush="true"] { border-radius: 0; }
QFrame[role="banner"][tone="good"] { background: $good_tint; }
QFrame[role="banner"][tone="bad"] { background: $bad_tint; }
QFrame[role="banner"][tone="warning"] { background: $warning_tint; }

QPushButton { background: $surface; border: 1px solid $border; border-radius: 5px; padding: 5px 14px; outline: 0; }
QPushButton:hover, QPushButton:checked { background: $accent_tint; }
QPushButton:focus, QPushButton:pressed { border-color: $accent; background: $accent_tint; }
QPushButton[role="primary"], QDialogButtonBox QPushButton:default, QToolBar QToolButton[role="primary"] {
    background: $accent; color: $on_accent; border: 1px solid $accent; }
QPushButton[role="primary"]:focus, QPushButton[role="primary"]:hover, QDialogButtonBox QPushButton:default:focus,
QToolBar QToolButton[role="primary"]:hover { background: $accent; border-color: $text; }
QPushButton:disabled, QPushButton[role="primary"]:disabled, QDialogButtonBox QPushButton:default:disabled,
QToolBar QToolButton[role="primary"]:disabled { background: $window; color: $disabled; border-color: $border; }
QToolButton[role="link"] { color: $accent; border: 1px solid transparent; border-radius: 5px; padding: 1px 2px; }
QToolButton[role="link"]:hover, QToolButton[role="link"]:focus { background: $accent_tint; }
QToolButton[role="link"]::menu-indicator { image: none; }

QLineEdit, QPlainTextEdit { background: $surface; border: 1px solid $outline; border-radius: 4px; }
QLineEdit { padding: 3px 4px; }
QLineEdit:focus, QPlainTextEdit:focus { border-color: $accent; }
QLineEdit:disabled { background: $window; }
QAbstractItemView QLineEdit { border-radius: 0; padding: 0 2px; }
QAbstractSpinBox QLineEdit, QComboBox QLineEdit { border: 0; padding: 0; }
QCheckBox::indicator:unchecked, QRadioButton::indicator:unchecked, QListView::indicator:unchecked {
    background: $surface; border: 1px solid $muted; border-radius: 2px; width: 12px; height: 12px; }
QRadioButton::indicator:unchecked { border-radius: 7px; }
QCheckBox::indicator:checked, QListView::indicator:checked {
    image: url("$icons/ticked.svg"); width: 14px; height: 14px; }
QRadioButton::indicator:checked { image: url("$icons/chosen.svg"); width: 14px; height: 14px; }

QScrollBar { background: $stripe; }
QAbstractScrollArea::corner { background: $stripe; border: 0; }
QScrollBar:vertical { width: 14px; }
QScrollBar:horizontal { height: 14px; }
QScrollBar::handle { background: $outline; border-radius: 4px; margin: 3px; }
QScrollBar::handle:vertical { min-height: 30px; }
QScrollBar::handle:horizontal { min-width: 30px; }
QScrollBar::handle:hover { background: $muted; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: none; }

QMessageBox[role="message"] QLabel#qt_msgbox_label { font-weight: 600; }
QMessageBox[role="message"] QLabel#qt_msgbox_informativelabel { min-width: 24em; }
QFileDialog #backButton { qproperty-icon: url("$icons/folder_back.svg"); }
QFileDialog #forwardButton { qproperty-icon: url("$icons/folder_forward.svg"); }
QFileDialog #toParentButton { qproperty-icon: url("$icons/folder_up.svg"); }
QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0; }
QMenu { background: $surface; border: 1px solid $outline; padding: 4px; }
QMenu::item { padding: 4px 18px 4px 10px; border-radius: 4px; }
QMenu::item:selected { background: $accent_tint; color: $text; }
QMenu::item:disabled { color: $disabled; }
QMenu::separator { background: $border; height: 1px; margin: 4px 6px; }
QMenuBar, QMainWindow > QToolBar { background: $surface; border: 0; }
QMenuBar::item:selected { background: $accent_tint; color: $text; }
QMainWindow > QToolBar { padding: 3px 8px; spacing: 2px; }
QToolBar::separator { background: $border; width: 1px; margin: 6px 8px; }
QMainWindow > QToolBar QToolButton { border: 1px solid transparent; border-radius: 5px; padding: 4px 6px; }
QMainWindow > QToolBar QToolButton:hover { background: $accent_tint; }
QMainWindow > QToolBar QToolButton:pressed { border-color: $accent; }

QTabWidget::pane { border: 0; border-top: 1px solid $border; top: -1px; }
QTabBar { qproperty-drawBase: 0; outline: 0; }
QTabBar::tab { color: $muted; padding: 6px 14px; border: 0; border-bottom: 2px solid transparent; }
QTabBar::tab:hover { color: $text; }
QTabBar::tab:selected { color: $text; border-bottom-color: $accent; }
QTabBar::tab:selected:focus { background: $accent_tint; }
QFrame[role="navigation"] { background: $surface; border-bottom: 1px solid $border; }
QFrame[role="navigation"] QTabBar::tab { padding: 7px 20px; border-bottom-width: 3px; }
QFrame[role="navigation"] QTabBar::tab:selected { color: $accent; }

QProgressBar { background: $border; border: 0; border-radius: 3px; max-height: 6px; }
QProgressBar::chunk { background: $accent; border-radius: 3px; }
QToolTip { background: $surface; color: $text; border: 1px solid $border; padding: 4px; }
QStatusBar { color: $muted; }
QStatusBar::item { border: 0; }
""")


def apply_theme(dark: bool) -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    theme = DARK if dark else LIGHT
    named = {name: color.name() for name, color in vars(theme).items() if isinstance(color, QColor)}
    sheet = _SHEET.substitute(named, icons=ICONS.as_posix())
    if sheet == application.styleSheet():
        return
    # Widgets keep the palette that they had when a style sheet first touched them, so it goes first.
    application.setStyleSheet("")
    if application.style().name() != "fusion":
        application.setStyle("Fusion")
    application.setPalette(qt_palette(theme))
    application.setStyleSheet(sheet)
