"""A table with columns that show only when the family uses them or the user asks."""

from modulardesigner.gui.document import Document
from modulardesigner.gui.editors.extras import Extras
from modulardesigner.gui.tables.entry_model import EntryModel


class ExtendedModel(EntryModel):
    def __init__(self, document: Document, extras: Extras) -> None:
        self.extras = extras
        super().__init__(document)
        extras.changed.connect(self.follow_family)
