"""All the kept scenarios on one sheet, each against the design of the report."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

from modulardesigner.analysis.table import Cell, Column, Section, Table
from modulardesigner.analysis.what_if.changed_inputs import InputChange, changed_inputs
from modulardesigner.analysis.what_if.comparison import cost_against, shared_units, totals_table
from modulardesigner.model.result import Result, Scenario
from modulardesigner.model.wording import counted

_REPORTED = "This report's design"
# A new price list or forecast changes every row of a family.
_MOST_CHANGES = 50
_LONGEST_TEXT = 60


@dataclass(frozen=True)
class ScenarioOverview:
    result: Result
    scenarios: Sequence[Scenario]
    title = "Scenarios"

    def section(self) -> Section:
        totals = totals_table([Scenario(_REPORTED, self.result), *self.scenarios])
        return Section(self.title, self.conclusion(), (totals, self._input_table()))

    def conclusion(self) -> tuple[str, ...]:
        sentences = [f"{counted(len(self.scenarios), 'kept scenario')}, with the totals and the inputs that differ."]
        sentences += [
            cost_against(f"“{scenario.name}”", scenario.result, _REPORTED.lower(), self.result)
            for scenario in self.scenarios
        ]
        if shared_units([self.result, *(scenario.result for scenario in self.scenarios)]) is None:
            sentences.append("Each total below is in its own scenario's currency and unit.")
        return tuple(sentences)

    def _input_table(self) -> Table:
        rows: list[tuple[Cell, ...]] = []
        for scenario in self.scenarios:
            changes = changed_inputs(self.result.family, scenario.result.family)
            rows += [(scenario.name, *_in_brief(change)) for change in changes[:_MOST_CHANGES]]
            if (rest := len(changes) - _MOST_CHANGES) > 0 or not changes:
                summary = f"… and {counted(rest, 'more change')}" if changes else "The same inputs"
                rows.append((scenario.name, summary, None, None, None))
        columns = tuple(map(Column, ("Scenario", "Where", "What", "In this report", "In the scenario")))
        return Table("Changed inputs", columns, rows)


def _in_brief(change: InputChange) -> InputChange:
    """A product that was added lists all its parts. The comparison of two scenarios has such texts in full."""
    before, after = (textwrap.shorten(text, _LONGEST_TEXT, placeholder=" …") for text in (change.before, change.after))
    return change._replace(before=before, after=after)
