"""A result as plain text for a terminal."""

from itertools import accumulate

from modulardesigner.analysis.design.advice import advice
from modulardesigner.analysis.design.cost_split import cost_split, cost_table
from modulardesigner.analysis.design.design_tables import loose_last, module_kinds
from modulardesigner.analysis.design.margins import Margins
from modulardesigner.analysis.design.module_changes import module_changes
from modulardesigner.analysis.design.purchasing import purchasing_section
from modulardesigner.analysis.design.summary import Summary, provenance, quality, quality_detail, summarize
from modulardesigner.analysis.why.phrases import some_of
from modulardesigner.model.result import ModuleResult, Result
from modulardesigner.model.wording import counted, money, number, ppm, source_text, with_count, with_unit

_MODULES_SHOWN = 40
_MISSES_SHOWN = 20
_LIST_WIDTH = 60


def result_text(result: Result, *, brief: bool = False) -> str:
    """`brief` leaves out the modules."""
    summary, family = summarize(result), result.family
    size = f"{counted(len(family.products), 'product')}, {counted(len(family.components), 'component')}"
    paragraphs = [
        [f"{family.name or 'Family'}: {size}"],
        aligned([[figure.label, figure.value, f"({figure.detail})"] for figure in summary.figures], "<><"),
        _cost_lines(summary) if family.format_version > 1 else [],
        [f"{quality(result)}. {quality_detail(result)}", f"{provenance(result)}."],
        Margins(result).missed_sentences(_MISSES_SHOWN) if result.missed else [],
        [] if brief else _module_lines(result),
        [] if brief else _further_lines(result),
    ]
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)


def _module_lines(result: Result) -> list[str]:
    settings, kinds = result.family.settings, module_kinds(result)
    rows = [["Module", "Kind", "Cost", "Failure rate", with_unit("To make", settings), "Components"]]
    rows += [
        [
            module.name,
            kinds[module.name],
            money(module.cost, settings.currency),
            ppm(module.failure_rate),
            number(module.quantity),
            _shortened([with_count(*part) for part in module.contents.items()]) + _origin(module),
        ]
        for module in loose_last(result)[:_MODULES_SHOWN]
    ]
    lines = aligned(rows, "<<>>><")
    if rest := len(result.modules[_MODULES_SHOWN:]):
        lines.append(f"… and {rest:,} more. --report and --json give them all.")
    return lines


def _cost_lines(summary: Summary) -> list[str]:
    table = cost_table(summary)
    rows = [[column.heading for column in table.columns]]
    for row in cost_split(summary):
        change = "+" * (row.change > 0) + money(row.change, table.currency)
        rows.append([row.label, money(row.design, table.currency), money(row.baseline, table.currency), change])
    return aligned(rows, "<>>>")


def _further_lines(result: Result) -> list[str]:
    dropped = module_changes(result).dropped
    lines = [f"Dropped from today's design: {some_of(dropped)}."] if dropped else []
    lines += purchasing_section(result).conclusion if result.family.has_suppliers else ()
    return [*lines, *filter(None, [advice(result)])]


def _origin(module: ModuleResult) -> str:
    """Only where it is not the usual one."""
    if module.supplier:
        return f"; bought from {module.supplier}"
    sources = [f"{name} from {source_text(source)}" for name, source in module.sources.items()]
    return f"; {_shortened(sources)}" if sources else ""


def _shortened(texts: list[str]) -> str:
    """The first is always whole, and none is cut."""
    shown = max(1, sum(length <= _LIST_WIDTH for length in accumulate(len(text) + 2 for text in texts)))
    return ", ".join(texts[:shown]) + " …" * (shown < len(texts))


def aligned(rows: list[list[str]], alignments: str) -> list[str]:
    """`alignments` has < or > for each column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(f"{cell:{side}{width}}" for cell, side, width in zip(row, alignments, widths, strict=True)).rstrip()
        for row in rows
    ]
