"""Reads every table by its plan into one set of findings."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from statistics import median

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.plan import LAYOUT_LABELS, ROLE_LABELS, Layout, Plan, Role
from modulardesigner.files.importing.questions import QuestionError
from modulardesigner.files.importing.sheet import Pace
from modulardesigner.files.importing.tables.bill_table import read_bill
from modulardesigner.files.importing.tables.decimal_marks import DecimalMarks
from modulardesigner.files.importing.tables.exported_tables import read_modules, read_rules, read_today
from modulardesigner.files.importing.tables.findings import Findings, UnreadableCellsError
from modulardesigner.files.importing.tables.join_tables import read_join_grid, read_join_pairs
from modulardesigner.files.importing.tables.list_table import read_components, read_products, read_suppliers
from modulardesigner.files.importing.tables.matrix_table import read_matrix
from modulardesigner.files.importing.tables.naming import Naming
from modulardesigner.files.importing.tables.option_table import read_options
from modulardesigner.files.importing.tables.settings_table import read_settings
from modulardesigner.files.importing.tables.values import Values
from modulardesigner.files.numbers import PPM_PER_UNIT, quoted

# In reading order, with the roles that each needs. Plain lists give the names their spelling and their order.
_READERS: dict[Layout, tuple[Callable[[Values, Pace], None], tuple[Role, ...]]] = {
    "settings": (read_settings, ()),
    "suppliers": (read_suppliers, ("supplier",)),
    "components": (read_components, ("component",)),
    "products": (read_products, ("product",)),
    "products-across": (read_matrix, ("component", "tick")),
    "products-down": (read_matrix, ("product",)),
    "options": (read_options, ("option",)),
    "bom": (read_bill, ("product", "component")),
    "flat-bom": (read_bill, ("product", "component")),
    "parts-list": (read_bill, ("component",)),
    "join-grid": (read_join_grid, ("component", "tick")),
    "join-pairs": (read_join_pairs, ("component", "joined")),
    "rules": (read_rules, ()),
    "modules": (read_modules, ()),
    "today": (read_today, ()),
}


def gather(plans: Sequence[Plan], pace: Pace) -> Findings:
    findings, among_several = Findings(), len(plans) > 1
    for plan in plans:
        if plan.question:
            raise QuestionError(plan, plan.question, among_several)
        _check_plan(plan)
        _note_plan(plan, findings)
    order = list(_READERS)
    used = [plan for plan in plans if plan.layout != "skip"]
    marks, naming = DecimalMarks(used, findings.notes), Naming(used, findings.notes)
    last = order.index("join-grid")
    for plan in sorted(used, key=lambda plan: (order.index(plan.layout) >= last, plan.links, order.index(plan.layout))):
        _READERS[plan.layout][0](Values(plan, findings, marks, naming, among_several), pace)
    if findings.errors:
        faults = [fault for entry in findings.components.entries + findings.products.entries for fault in entry.faults]
        raise UnreadableCellsError(
            findings.errors + [fault for fault in faults if fault.place.sheet not in findings.catalogues]
        )
    _settle_unitless_limits(findings)
    rates = [rate for entry in findings.components.entries if (rate := entry.figures.get("failure_rate"))]
    if findings.rate_units == {""} and rates and max(rates) < 0.1:
        cure = "If they are shares or percentages, format the cells as % or put % in the heading"
        findings.notes.add(f"Every failure rate is below 0.1, which is very little for ppm. {cure}.")
    return findings


def _check_plan(plan: Plan) -> None:
    if plan.layout == "skip":
        return
    needed = set(_READERS[plan.layout][1])
    # Levels stand in for the products, and a column for each level for the components too.
    needed -= {"product"} if plan.has_levels or "option" in plan.roles else set()
    needed -= {"component"} if plan.roles.count("level") > 1 else set()
    needed |= {"received", "rejected"} if "rejected" in plan.roles else set()
    subject = f"{plan.sheet.title}: the layout “{LAYOUT_LABELS[plan.layout]}”"
    for role in sorted(needed):
        if role not in plan.roles:
            raise FileError(f"{subject} needs a column with the role “{ROLE_LABELS[role]}”.")
    for role in ("product", "component"):
        if plan.roles.count(role) > 1:
            raise FileError(f"{subject} takes only one column with the role “{ROLE_LABELS[role]}”.")
    if plan.layout == "parts-list" and not plan.product.strip():
        raise FileError(f"{subject} needs the name of its product.")


def _note_plan(plan: Plan, findings: Findings) -> None:
    sheet, note = plan.sheet, findings.notes.add
    if plan.layout == "skip":
        if sheet.filled_rows:
            rows = f", from row {sheet.row_number(0)}" if sheet.top else ""
            note(f"{sheet.title}{rows}: left out, because {next(iter(plan.guesses), 'no table was recognised in it')}.")
        return
    for remark in sheet.remarks:
        note(remark)
    for guess in plan.guesses:
        note(f"{sheet.title}: {guess}.")
    if plan.layout == "parts-list":
        note(f"{sheet.title}: read as the parts list of {quoted(plan.product)}.")


def _settle_unitless_limits(findings: Findings) -> None:
    """Where the failure rates are in %, a limit with no unit may be too. The two readings are 10,000 times apart."""
    unit = next((unit for unit in ("%", "‰") if unit in findings.rate_units), None)
    products = [
        entry for entry in findings.products.entries if entry.places.get("max_failure_rate") in findings.unitless_limits
    ]
    if not products:
        return
    rates = [rate for entry in findings.components.entries if (rate := entry.figures.get("failure_rate"))]
    title = products[0].places["max_failure_rate"].sheet.title
    if unit and rates and median(entry.figures["max_failure_rate"] for entry in products) < median(rates) / 10:
        for entry in products:
            entry.figures["max_failure_rate"] = float(
                Decimal(repr(entry.figures["max_failure_rate"])) * PPM_PER_UNIT[unit]
            )
        findings.notes.add(f"{title}: the failure limits give no unit, and were read in {unit} like the failure rates.")
    elif findings.rate_units - {"", "ppm"} or not findings.rate_units:
        findings.notes.add(f"{title}: the failure limits give no unit, and were read as ppm.")
