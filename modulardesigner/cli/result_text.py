"""A result as plain text for a terminal."""

import textwrap

from modulardesigner.analysis.design.margins import Margins
from modulardesigner.analysis.design.summary import provenance, quality, quality_detail, summarize
from modulardesigner.model.result import Result
from modulardesigner.model.wording import counted, money, number, ppm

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
        [f"{quality(result)}. {quality_detail(result)}", f"{provenance(result)}."],
        Margins(result).missed_sentences(_MISSES_SHOWN) if result.missed else [],
        [] if brief else _module_lines(result),
    ]
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)


def _module_lines(result: Result) -> list[str]:
    rows = [["Module", "Cost", "Failure rate", "To make", "Components"]]
    rows += [
        [
            module.name,
            money(module.cost, result.family.settings.currency),
            ppm(module.failure_rate),
            number(module.quantity),
            _shortened(module.components),
        ]
        for module in result.modules[:_MODULES_SHOWN]
    ]
    lines = aligned(rows, "<>>><")
    if rest := len(result.modules[_MODULES_SHOWN:]):
        lines.append(f"… and {counted(rest, 'more module')}. --report and --json give them all.")
    return lines


def _shortened(names: tuple[str, ...]) -> str:
    """The first name is always whole."""
    return textwrap.shorten(", ".join(names), max(_LIST_WIDTH, len(names[0]) + 4), placeholder=" …")


def aligned(rows: list[list[str]], alignments: str) -> list[str]:
    """`alignments` has < or > for each column."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(f"{cell:{side}{width}}" for cell, side, width in zip(row, alignments, widths, strict=True)).rstrip()
        for row in rows
    ]
