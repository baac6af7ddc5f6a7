"""One product as it would be imported: its modules and parts, with their counts and costs."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox, QHeaderView, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from modulardesigner.gui.widgets import tooltip
from modulardesigner.model.catalogue import Catalogue
from modulardesigner.model.family import Family, Product
from modulardesigner.model.lines import left_over
from modulardesigner.model.module import Module
from modulardesigner.model.wording import money, number

_MOST_LINES, _MOST_OPEN_LINES = 300, 16
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class ProductTree(QTreeWidget):
    """The costs are those of the parts, since an import seldom knows the discount yet."""

    def __init__(self) -> None:
        super().__init__()
        self.setUniformRowHeights(True)
        self.setIndentation(14)
        self.setStyleSheet("QTreeView::item { padding: 2px 3px; }")
        self.setAccessibleName("One product as it will be imported")
        self.setHeaderLabels(["Product and parts", "Count", "Cost"])
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for column in (1, 2):
            self.header().setSectionResizeMode(column, QHeaderView.ResizeMode.ResizeToContents)
            self.headerItem().setTextAlignment(column, _RIGHT)

    def show_product(self, family: Family, product: Product | None) -> None:
        """With no product, the components."""
        self.clear()
        catalogue, currency = Catalogue(family), family.settings.currency
        self.setColumnHidden(2, not any(component.cost for component in family.components))

        def item(name: str, count: float | None, cost: float) -> QTreeWidgetItem:
            made = QTreeWidgetItem([name, "" if count is None else number(count, 6), money(cost, currency)])
            made.setToolTip(0, tooltip(name))
            for column in (1, 2):
                made.setTextAlignment(column, _RIGHT)
            return made

        def cost_of(name: str, module: Module | None = None) -> float:
            source = dict(module.sources).get(name) if module else None
            part = catalogue.components.get(name)
            return next((each.cost for each in part.offers if each.source == source), part.cost) if part else 0

        if product is None:
            self.addTopLevelItems([item(part.name, None, part.cost) for part in family.components[:_MOST_LINES]])
            return
        is_sound = product.today.keys() <= catalogue.named.keys()
        lines, total = [], 0.0
        for name, times in product.today.items() if is_sound else ():
            module = catalogue.named[name]
            costs = [count * cost_of(part, module) for part, count in module.contents]
            quote = catalogue.listed[module].cost
            total += (cost := times * (sum(costs) if quote is None else quote))
            lines.append(item(name, times, cost))
            if not module.is_loose:
                lines[-1].addChildren([item(*line, each) for line, each in zip(module.contents, costs, strict=True)])
        for name, count in (left_over(product, catalogue.named) if is_sound else product.contents).items():
            if count > 0:
                total += (cost := float(count) * cost_of(name))
                lines.append(item(name, float(count), cost))
        top = item(product.name, None, total)
        font = self.font()
        font.setBold(True)
        for column in range(3):
            top.setFont(column, font)
        top.addChildren(lines)
        self.addTopLevelItem(top)
        is_short = len(lines) + sum(line.childCount() for line in lines) <= _MOST_OPEN_LINES
        for shown in (top, *(lines if is_short else lines[:1])):
            shown.setExpanded(True)


class ProductPane(QWidget):
    """The tree, under a choice of product that holds from one correction to the next."""

    def __init__(self) -> None:
        super().__init__()
        self._family, self._chosen = Family(), ""
        self.choice, self.tree = QComboBox(), ProductTree()
        self.choice.setAccessibleName("The product to check")
        self.choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.addWidget(self.choice)
        self.column.addWidget(self.tree, 1)
        self.choice.currentIndexChanged.connect(self._choose)

    def show_family(self, family: Family, first: Product | None) -> None:
        self._family, names = family, [product.name for product in family.products]
        with QSignalBlocker(self.choice):
            self.choice.clear()
            self.choice.addItems(names)
            wanted = [name for name in (self._chosen, first.name if first else "") if name in names]
            self.choice.setCurrentIndex(names.index(wanted[0]) if wanted else 0)
        self.choice.setVisible(len(names) > 1)
        self._show()

    def _choose(self) -> None:
        self._chosen = self.choice.currentText()
        self._show()

    def _show(self) -> None:
        products = self._family.products
        self.tree.show_product(self._family, products[self.choice.currentIndex()] if products else None)
