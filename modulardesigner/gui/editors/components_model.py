"""The components table."""

from collections.abc import Sequence
from typing import Any

from modulardesigner.files.numbers import NumberError, parse_number, parse_rate
from modulardesigner.gui.editors.headings import figure_heading, name_heading
from modulardesigner.gui.tables.cells import Heading
from modulardesigner.gui.tables.entry_model import EntryModel, RefusedEditError
from modulardesigner.gui.tables.fields import Field, NumberField
from modulardesigner.model.component_edits import with_components, without_components
from modulardesigner.model.edits import NameClashError
from modulardesigner.model.family import MAX_COMPONENTS, Component, Family


class ComponentsModel(EntryModel):
    section = "components"
    noun = "component"
    most_entries = MAX_COMPONENTS
    needs_names = True

    def make_fields(self, family: Family) -> Sequence[Field]:
        costs = [component.cost for component in family.components]
        cost = figure_heading("Cost", family.settings.currency, "What one unit costs, bought loose.", 14, costs)
        rate = figure_heading("Failure rate", "ppm", "Failures in a million units. 0.1% is taken as 1,000.", 14)
        return [
            Field("name", name_heading(component.name for component in family.components)),
            Field("description", Heading("Description", 56)),
            NumberField("cost", cost, parse_number, money=True),
            NumberField("failure_rate", rate, parse_rate),
        ]

    def blank_entry(self) -> Component:
        return Component("")

    def with_entries(self, entries: Sequence[Any]) -> Family:
        try:
            return with_components(self.document.family, entries)
        except NameClashError as clash:
            raise RefusedEditError(f"Row {clash.row + 1}: {clash}") from clash

    def cautions(self, family: Family) -> Sequence[str]:
        """A pasted list of names, costs and rates has no descriptions, so each figure lands one column early."""
        written = {each.description for each in family.components} - {each.description for each in self.entries}
        if len(written) > 1 and all(map(_is_number, written)):
            return ["Numbers went into Description. If they are costs, undo, and paste with a row of headings."]
        return ()

    def without_rows(self, rows: set[int]) -> tuple[Family, Sequence[str]]:
        return without_components(self.document.family, rows)


def _is_number(text: str) -> bool:
    try:
        parse_number(text, ".")
    except NumberError:
        return False
    return True
