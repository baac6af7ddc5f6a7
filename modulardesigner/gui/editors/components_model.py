"""The components table."""

from collections.abc import Sequence
from typing import Any

from modulardesigner.files.numbers import NumberError, parse_number, parse_rate
from modulardesigner.gui.editors.extended_model import ExtendedModel
from modulardesigner.gui.editors.headings import figure_heading, money_field, name_heading, supplier_field
from modulardesigner.gui.tables.cells import Heading
from modulardesigner.gui.tables.fields import Field, NumberField
from modulardesigner.model.component_edits import with_components, without_components
from modulardesigner.model.edits import ExplainedEdit
from modulardesigner.model.family import MAX_COMPONENTS, Component, Family

_EFFORT = "Multiplies its fitting and joining costs: 1 for an ordinary part, 0 for glue, 3 for an awkward one."
_SUPPLIER = "Its usual supplier, whose cost and failure rate these are. Further sources are on the Suppliers tab."


class ComponentsModel(ExtendedModel):
    section = "components"
    noun = "component"
    most_entries = MAX_COMPONENTS
    needs_names = is_referred_to = True

    def make_fields(self, family: Family) -> Sequence[Field]:
        costs = [component.cost for component in family.components]
        rate = figure_heading("Failure rate", "ppm", "Failures in a million pieces. 0.1% is taken as 1,000.", 14)
        fields = [
            Field("name", name_heading(component.name for component in family.components)),
            Field("description", Heading("Description", 44, full_width=56)),
            money_field("cost", "Cost", family.settings, "What one piece costs, bought loose.", costs, 14),
            NumberField("failure_rate", rate, parse_rate),
        ]
        if "effort" in self.extras.shown:
            fields.append(NumberField("effort", figure_heading("Effort", "", _EFFORT), parse_number, blank=1.0))
        if "suppliers" in self.extras.shown:
            fields.append(supplier_field(family, "Supplier", _SUPPLIER))
        return fields

    def blank_entry(self) -> Component:
        return Component("")

    def with_entries(self, entries: Sequence[Any]) -> Family:
        return with_components(self.document.family, entries)

    def cautions(self, family: Family) -> Sequence[str]:
        """A pasted list of names, costs and rates has no descriptions, so each figure lands one column early."""
        written = {each.description for each in family.components} - {each.description for each in self.entries}
        if len(written) > 1 and all(map(_is_number, written)):
            return ["Numbers went into Description. If they are costs, undo, and paste with a row of headings."]
        return ()

    def without_rows(self, rows: set[int]) -> ExplainedEdit:
        return without_components(self.document.family, rows)


def _is_number(text: str) -> bool:
    try:
        parse_number(text, ".")
    except NumberError:
        return False
    return True
