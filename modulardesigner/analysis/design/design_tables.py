"""The tables of a design, after the paper's Tables 4 to 6. The window and the workbook both show them."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from modulardesigner.analysis.design.module_changes import module_changes, successors
from modulardesigner.analysis.design.summary import baseline_name, cost_difference
from modulardesigner.analysis.table import MET, MISSED, Cell, Column, MatrixRows, Table, without_empty_columns
from modulardesigner.analysis.why.phrases import contents_text, some_of
from modulardesigner.model.family import Component
from modulardesigner.model.result import ModuleResult, ProductResult, Progress, Result
from modulardesigner.model.wording import parts_text, source_text, with_count, with_unit

_SHORT_LIMIT_NAMES = {"max_cost": "cost", "max_failure_rate": "failures", "max_modules_per_product": "modules"}
_MOST_SOURCES_NAMED = _MOST_HEIRS_NAMED = 4


def modules_table(result: Result) -> Table:
    family, settings = result.family, result.family.settings
    users = Counter(name for product in result.products for name in product.modules)
    components, kinds = {component.name: component for component in family.components}, module_kinds(result)
    tells_apart = set(kinds.values()) != {"Module"}
    usual_costs = (settings.management_cost, settings.management_cost + settings.new_module_cost)
    is_quoted = any(all(cost_difference(m.management_cost, cost) for cost in usual_costs) for m in result.modules)
    columns = (
        Column("Module"),
        Column("Kind"),
        Column("Components"),
        Column("Cost", "money"),
        Column("Failure rate", "rate"),
        Column(with_unit("To make", settings), "quantity"),
        # As a count, the report would take it for the first column of the matrix beside it.
        Column("Products", "quantity"),
        Column("Sources"),
        Column(with_unit("Management cost", settings), "money"),
        Column("Description"),
    )
    rows = [
        (
            *(module.name, kinds[module.name] if tells_apart else None, contents_text(module)),
            *(module.cost, module.failure_rate, module.quantity, users[module.name]),
            sources_text(module, components) or None,
            module.management_cost if is_quoted else None,
            description(module, components) or None,
        )
        for module in loose_last(result)
    ]
    note = "Cost and failure rate are for one piece."
    return without_empty_columns(Table("Modules and loose parts", columns, rows, settings.currency, note))


def contents_table(result: Result) -> Table:
    """Table 4 proper, with a column for each component in use."""
    used = {name for module in result.modules for name in module.components}
    names = [component.name for component in result.family.components if component.name in used]
    rows = MatrixRows([(module.name, module.contents) for module in loose_last(result)], names)
    columns = (Column("Module"), *(Column(name, "count") for name in names))
    return Table("Components in each module", columns, rows, note="Each figure is how many one module holds.")


def dropped_table(result: Result, baseline: Result) -> Table:
    """Today's modules that the design does without, and what brings their parts instead."""
    dropped, settings = set(module_changes(result).dropped), result.family.settings
    users = Counter(name for product in baseline.products for name in product.modules)
    heirs = successors(result, baseline) if dropped else {}
    columns = (
        Column("Module"),
        Column("Replaced by"),
        Column("Components"),
        Column("Cost", "money"),
        Column("Failure rate", "rate"),
        Column(with_unit("Made today", settings), "quantity"),
        Column("Products", "count"),
    )
    rows = [
        (m.name, _heirs_text(m, heirs[m.name]), contents_text(m), m.cost, m.failure_rate, m.quantity, users[m.name])
        for m in baseline.modules
        if m.name in dropped
    ]
    return without_empty_columns(Table("Today's modules that are dropped", columns, rows, settings.currency))


def assembly_table(result: Result) -> Table:
    """Table 5."""
    names = [module.name for module in loose_last(result)]
    rows = MatrixRows([(product.name, _times(product)) for product in result.products], names)
    note = "Each figure is how many of that module or loose part go into one product."
    return Table(
        "Modules in each product", (Column("Product"), *(Column(name, "count") for name in names)), rows, note=note
    )


def assembly_list(result: Result) -> Table:
    """Table 5 by name, for a design with more modules than a sheet can show across."""
    most = max(len(product.modules) for product in result.products)
    columns = (Column("Product"), *(Column(f"Item {place}") for place in range(1, most + 1)))
    rows = [(product.name, *(with_count(*each) for each in _times(product).items())) for product in result.products]
    note = "There are too many modules and loose parts for a column each, so each row names the product's own."
    return Table("Modules in each product", columns, rows, note=note)


def products_table(result: Result, baseline: Result) -> Table:
    """Table 6. Against today's design, it also has each product's change."""
    family, settings = result.family, result.family.settings
    today, has_limits, most = family.has_today, family.has_limits, settings.max_modules_per_product
    loose = {module.name for module in result.modules if len(module.components) == 1}

    columns = (
        Column("Product"),
        Column("Limits", "verdict"),
        Column(with_unit("Quantity", settings), "quantity"),
        Column("Cost today" if today else "Raw cost", "money"),
        Column("Cost", "money"),
        *[Column("Cost change", "money")] * today,
        Column("Cost limit", "money"),
        Column("Failure rate today" if today else "Raw failure rate", "rate"),
        Column("Failure rate", "rate"),
        *[Column("Failure change", "rate")] * today,
        Column("Failure limit", "rate"),
        Column("Modules", "count"),
        Column("Loose parts", "count"),
        *[Column("Limit on both", "count")] * (most is not None),
        *[Column("Build")] * today,
    )
    rows = []
    for product, built, before in zip(family.products, result.products, baseline.products, strict=True):
        parts = len(loose.intersection(built.modules))
        row: list[Cell] = [product.name, verdict(built) if has_limits else None, product.quantity]
        row += [before.cost, built.cost]
        row += [cost_difference(built.cost, before.cost)] * today
        row += [product.max_cost, before.failure_rate, built.failure_rate]
        row += [cost_difference(built.failure_rate, before.failure_rate)] * today
        row += [product.max_failure_rate, len(built.modules) - parts, parts, *[most] * (most is not None)]
        rows.append(row)
    if today:
        for row, uses, uses_today in zip(rows, result.uses, baseline.uses, strict=True):
            row.append("As today" if set(uses) == set(uses_today) else "Changed")
    notes = ["Raw figures are for the product built from loose parts."] * (not today)
    notes += ["An empty limit is no limit."] * has_limits
    title = f"Products against {'their limits' if has_limits else baseline_name(family)}"
    return without_empty_columns(Table(title, columns, rows, settings.currency, " ".join(notes)))


def convergence_table(result: Result, baseline: Result) -> Table:
    settings = result.family.settings
    totals = ("Current cost", "Best cost", baseline_name(result.family).capitalize(), "Lower bound")
    columns = (
        Column("Iteration", "count"),
        Column("Seconds", "quantity"),
        *(Column(with_unit(heading, settings), "money") for heading in totals),
        Column("Modules and loose parts", "count"),
        Column("Products missing a limit", "count"),
    )
    before = baseline.total_cost
    rows = [
        (p.iteration, p.seconds, p.cost, p.best_cost, before, p.lower_bound, p.module_count, p.missed_count)
        for p in result.history or [_only_moment(result)]
    ]
    note = (
        "Current cost, modules and missed limits describe the design that the search was trying. "
        "The lower bound is the least that the best design can cost."
    )
    return Table("How the search went", columns, rows, settings.currency, note)


def module_kinds(result: Result) -> dict[str, str]:
    """By name: Loose part, and Module or, against today's design, Kept module and New module."""
    changes = module_changes(result)
    new = "New module" if result.family.has_today else "Module"
    kinds = (("Kept module", changes.kept), (new, changes.new), ("Loose part", changes.loose))
    return {name: kind for kind, names in kinds for name in names}


def sources_text(module: ModuleResult, components: Mapping[str, Component]) -> str:
    """Alder: Frame, Fork; Birch (grade A): Tyre. Of many sources, only the unusual ones are named."""
    if module.supplier:
        return f"Bought whole from {module.supplier}"
    parts: dict[str, list[str]] = defaultdict(list)
    for name in module.components:
        parts[source_text(module.sources[name]) if name in module.sources else components[name].supplier].append(name)
    if len(parts) == 1:
        return next(iter(parts))
    if len(parts) <= _MOST_SOURCES_NAMED:
        return "; ".join(f"{source}: {', '.join(names)}" for source, names in parts.items() if source)
    others = [f"{source_text(source)}: {name}" for name, source in module.sources.items()]
    rest = ["the rest from the usual suppliers"] * (len(others) < len(module.components))
    return "; ".join(others + rest) if others else "The usual suppliers"


def description(module: ModuleResult, components: Mapping[str, Component]) -> str:
    """Rigid fork (Steel) + 2 × Tyre. Empty where no component is described."""
    described = {name: text for name in module.components if (text := components[name].description)}
    named = ((f"{name} ({described[name]})" if name in described else name, n) for name, n in module.contents.items())
    return parts_text(named) if described else ""


def verdict(product: ProductResult) -> str:
    if product.meets_limits:
        return f"{MET} Met"
    return f"{MISSED} Missed: {', '.join(_SHORT_LIMIT_NAMES[kind] for kind in product.missed_limits)}"


def loose_last(result: Result) -> list[ModuleResult]:
    return sorted(result.modules, key=lambda module: len(module.components) == 1)


def _heirs_text(dropped: ModuleResult, heirs: list[ModuleResult]) -> str:
    modules = [heir.name for heir in heirs if len(heir.components) > 1]
    loose = "loose parts" * (len(modules) < len(heirs))
    text = " and ".join(filter(None, [some_of(modules, _MOST_HEIRS_NAMED), loose]))
    is_resourced = all(heir.contents == dropped.contents for heir in heirs)
    return f"{text} (another source)" if is_resourced else text


def _times(product: ProductResult) -> dict[str, float]:
    return {name: product.counts.get(name, 1) for name in product.modules}


def _only_moment(result: Result) -> Progress:
    """For a design that was given, not searched for."""
    figures = (result.total_cost, len(result.modules), len(result.missed))
    return Progress(result.seconds or 0, 0, *figures, *figures, result.lower_bound)
