"""The module or product that the user has picked. The tables, the charts and the Why panel all follow it."""

from typing import Literal, NamedTuple

from PySide6.QtCore import QObject, Signal

from modulardesigner.model.module import module_of
from modulardesigner.model.result import Result


class Pick(NamedTuple):
    kind: Literal["module", "product"]
    name: str


class Selection(QObject):
    """`products` and `modules` hold the pick itself, and the other kind that goes with it."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.result: Result | None = None
        self.pick: Pick | None = None
        self.products: frozenset[str] = frozenset()
        self.modules: frozenset[str] = frozenset()

    @property
    def module(self) -> str | None:
        return self.pick.name if self.pick and self.pick.kind == "module" else None

    @property
    def product(self) -> str | None:
        return self.pick.name if self.pick and self.pick.kind == "product" else None

    def set_result(self, result: Result) -> None:
        """The pick stays if it still exists. A module is known by what it is, since its name may change."""
        pick = None
        if self.module and self.result:
            content = next(module_of(m) for m in self.result.modules if m.name == self.module)
            pick = next((Pick("module", m.name) for m in result.modules if module_of(m) == content), None)
        elif any(product.name == self.product for product in result.products):
            pick = self.pick
        self.result = result
        self._show(pick)

    def choose(self, pick: Pick | None) -> None:
        if pick != self.pick:
            self._show(pick)

    def choose_module(self, name: str) -> None:
        self.choose(Pick("module", name))

    def choose_product(self, name: str) -> None:
        self.choose(Pick("product", name))

    def _show(self, pick: Pick | None) -> None:
        self.pick, self.products, self.modules = pick, frozenset(), frozenset()
        products = self.result.products if self.result else ()
        if module := self.module:
            self.modules = frozenset([module])
            self.products = frozenset(product.name for product in products if module in product.modules)
        elif name := self.product:
            self.products = frozenset([name])
            self.modules = frozenset(next(product.modules for product in products if product.name == name))
        self.changed.emit()
