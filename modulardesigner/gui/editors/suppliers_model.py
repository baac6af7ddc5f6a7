"""The table of suppliers: every one that the family names, with its fixed cost and whether it is excluded."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from modulardesigner.gui.editors.headings import money_field, name_heading
from modulardesigner.gui.tables.cells import Heading, Look
from modulardesigner.gui.tables.entry_model import EntryModel
from modulardesigner.gui.tables.fields import CalculatedField, Field, TickField
from modulardesigner.model.edits import ExplainedEdit
from modulardesigner.model.family import Family, Supplier
from modulardesigner.model.supplier_edits import all_suppliers, with_suppliers, without_suppliers
from modulardesigner.model.wording import counted

_FIXED_COST = "Paid once if the design buys anything from this supplier: audits, contracts and the like."
_EXCLUDED = "A new design takes nothing from an excluded supplier."


class SuppliersModel(EntryModel):
    section = "suppliers"
    noun = "supplier"
    needs_names = is_referred_to = True

    def entries_of(self, family: Family) -> Sequence[Supplier]:
        present = {supplier: supplier for supplier in self.entries}
        suppliers = tuple(present.pop(supplier, supplier) for supplier in all_suppliers(family))
        return self.entries if suppliers == self.entries else suppliers

    def make_fields(self, family: Family) -> Sequence[Field]:
        components = family.components
        self._parts = Counter(name for c in components for name in {c.supplier, *(o.supplier for o in c.offers)})
        self._modules = Counter(listed.supplier for listed in family.modules)
        costs = [supplier.fixed_cost for supplier in family.suppliers]
        return [
            Field("name", name_heading([supplier.name for supplier in self.entries], 14, 15)),
            money_field("fixed_cost", "Fixed cost", family.settings, _FIXED_COST, costs, is_total=True),
            TickField("excluded", Heading("Excluded", 4, tip=_EXCLUDED), "excluded", getattr),
            CalculatedField("supplies", Heading("Supplies", 8, stretches=True), self._supplies, self._supplies_look),
        ]

    def blank_entry(self) -> Supplier:
        return Supplier("")

    def with_entries(self, entries: Sequence[Any]) -> Family:
        return with_suppliers(self.document.family, entries)

    def without_rows(self, rows: set[int]) -> ExplainedEdit:
        return without_suppliers(self.document.family, rows)

    def _supplies(self, supplier: Supplier) -> str:
        counts = ((self._parts[supplier.name], "part"), (self._modules[supplier.name], "module"))
        return ", ".join(counted(count, noun) for count, noun in counts if count) or "nothing"

    def _supplies_look(self, supplier: Supplier) -> Look:
        return Look(self._supplies(supplier), "calculated")
