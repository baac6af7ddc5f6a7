"""Small parts that every page shares. `plot` is imported by name, because pyqtgraph is slow to load."""

from modulardesigner.gui.widgets.banner import Banner
from modulardesigner.gui.widgets.card import Card
from modulardesigner.gui.widgets.empty_state import EmptyState
from modulardesigner.gui.widgets.image_menu import ImageMenu
from modulardesigner.gui.widgets.labels import (
    Tone,
    button,
    heading,
    hint,
    label,
    menu_text,
    panel,
    set_tone,
    shortened,
    tooltip,
)
from modulardesigner.gui.widgets.messages import ask, choose_save_path, show_error, suggested_path
from modulardesigner.gui.widgets.tab_keys import add_tab_keys
from modulardesigner.gui.widgets.task_bar import TaskBar

__all__ = [
    "Banner",
    "Card",
    "EmptyState",
    "ImageMenu",
    "TaskBar",
    "Tone",
    "add_tab_keys",
    "ask",
    "button",
    "choose_save_path",
    "heading",
    "hint",
    "label",
    "menu_text",
    "panel",
    "set_tone",
    "shortened",
    "show_error",
    "suggested_path",
    "tooltip",
]
