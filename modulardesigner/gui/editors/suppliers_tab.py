"""The Suppliers tab: the offers, and beside them the suppliers."""

from PySide6.QtWidgets import QSplitter

from modulardesigner.gui.document import Document
from modulardesigner.gui.editors.offers_model import OffersModel
from modulardesigner.gui.editors.pick_dialogs import OffersDialog
from modulardesigner.gui.editors.suppliers_model import SuppliersModel
from modulardesigner.gui.editors.table_editor import TableEditor
from modulardesigner.gui.widgets import EmptyState


class SuppliersTab(QSplitter):
    def __init__(self, document: Document) -> None:
        super().__init__()
        no_offers = EmptyState(
            "An offer is a further source for a component",
            "Run chooses between a component's usual source and its offers. Type, paste or import a price list.",
            "Add offers…",
        )
        advice = "The usual source of each component is on the Components tab, and a module's quotes on Listed modules."
        self.offers = TableEditor(OffersModel(document), advice, no_offers, OffersDialog)
        no_offers.clicked.connect(self.offers.view.add_row)
        no_suppliers = EmptyState("No suppliers yet", "A supplier is listed here as soon as it is named.")
        advice = "Renaming or deleting a supplier carries through."
        self.suppliers = TableEditor(SuppliersModel(document), advice, no_suppliers, is_narrow=True)
        self.addWidget(self.offers)
        self.addWidget(self.suppliers)
        # Only their proportion matters.
        self.setSizes([6500, 3500])
        self.setHandleWidth(14)
        self.setChildrenCollapsible(False)
        self.setFocusProxy(self.offers)
