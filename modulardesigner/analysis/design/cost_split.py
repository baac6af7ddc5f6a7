"""Where the total comes from, and where the saving does: parts, assembly, management, sourcing and failures."""

from typing import NamedTuple

from modulardesigner.analysis.design.summary import Summary, cost_difference
from modulardesigner.analysis.table import Column, Table
from modulardesigner.model.exact import exact
from modulardesigner.model.result import Result
from modulardesigner.model.wording import with_unit


class CostRow(NamedTuple):
    label: str
    design: float
    baseline: float

    @property
    def change(self) -> float:
        """Negative where the design saves."""
        return cost_difference(self.design, self.baseline)


class CostStep(NamedTuple):
    """One bar of the chart that leads from the baseline to the design. A total starts at 0."""

    label: str
    start: float
    end: float
    is_total: bool = False


def cost_split(summary: Summary) -> list[CostRow]:
    """Without the kinds of cost that neither design has."""
    design, baseline = _costs(summary.result), _costs(summary.baseline)
    return [CostRow(label, design[label], baseline[label]) for label in design if design[label] or baseline[label]]


def cost_steps(summary: Summary) -> list[CostStep]:
    """The baseline's total, each kind of cost that changes, and the design's total."""
    steps = [CostStep(summary.baseline_name.capitalize(), 0, summary.baseline.total_cost, is_total=True)]
    for row in cost_split(summary):
        if row.change:
            steps.append(CostStep(row.label, steps[-1].end, steps[-1].end + row.change))
    return [*steps, CostStep("This design", 0, summary.result.total_cost, is_total=True)]


def cost_table(summary: Summary) -> Table:
    """Its last row is the total."""
    settings = summary.result.family.settings
    headings = ("This design", summary.baseline_name.capitalize(), "Change")
    columns = (Column("Cost"), *(Column(with_unit(heading, settings), "money") for heading in headings))
    rows = [*cost_split(summary), CostRow("Total cost", summary.result.total_cost, summary.baseline.total_cost)]
    return Table("Where the money goes", columns, [(*row, row.change) for row in rows], settings.currency)


def _costs(result: Result) -> dict[str, float]:
    return {
        "Parts": float(exact(result.production_cost) - exact(result.assembly_cost)),
        "Assembly": result.assembly_cost,
        "Management": result.management_cost,
        "Sourcing": result.sourcing_cost,
        "Failures": result.failure_cost,
    }
