"""An explanation as text, in which the names of products and modules are links."""

from collections.abc import Callable, Iterable
from functools import partial
from html import escape

from PySide6.QtCore import QEvent, QUrl, Signal
from PySide6.QtWidgets import QFrame, QTextBrowser

from modulardesigner.analysis.table import MET, MISSED
from modulardesigner.analysis.why.explain import ModuleExplanation, ProductExplanation
from modulardesigner.analysis.why.replacement import RISE_LABELS
from modulardesigner.analysis.why.sources import sourced_text
from modulardesigner.analysis.why.without_module import WithoutModule
from modulardesigner.gui.results.selection import Pick
from modulardesigner.gui.theme import colors
from modulardesigner.gui.widgets import shortened
from modulardesigner.model.result import Result
from modulardesigner.model.wording import money, number, ppm, volume, with_count, with_unit

_MOST_ROWS = 60
_LONGEST_TITLE = 60


class WhyText(QTextBrowser):
    picked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._links: list[Pick] = []
        self._compose: Callable[[], str] = str
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setOpenLinks(False)
        self.setAccessibleName("Explanation")
        self.document().setDocumentMargin(6)
        self.anchorClicked.connect(self._follow)

    def show_module(self, explanation: ModuleExplanation, result: Result, without: WithoutModule | None) -> None:
        self._show(partial(self._module, explanation, result, without))

    def show_product(self, explanation: ProductExplanation) -> None:
        self._show(partial(self._product, explanation))

    def clear(self) -> None:
        self._show(str)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and "_compose" in vars(self):
            self._show(self._compose)

    def _show(self, compose: Callable[[], str]) -> None:
        self._compose, self._links = compose, []
        self.setHtml(compose())

    def _follow(self, link: QUrl) -> None:
        self.picked.emit(self._links[int(link.fragment())])

    def _module(self, explanation: ModuleExplanation, result: Result, without: WithoutModule | None) -> str:
        module, currency = explanation.module, explanation.currency
        age = {True: "New · ", False: "Kept · ", None: ""}[explanation.is_new]
        rate = f" and {ppm(module.failure_rate)}" * explanation.has_failure_rates
        parts = [_title(module.name, f"{age}{money(module.cost, currency)}{rate} each")]
        if without:
            answer = escape(" ".join(without.sentences()))
            tint = colors().accent_tint.name()
            parts.append(f'<table width="100%" cellpadding="8" bgcolor="{tint}"><tr><td>{answer}</td></tr></table>')
        parts += map(_paragraph, explanation.sentences())
        descriptions = {component.name: component.description for component in result.family.components}
        origins = dict(explanation.origins)
        contents = [
            (escape(with_count(name, count)), escape(descriptions[name]), escape(origins.get(name, "")))
            for name, count in module.contents.items()
        ]
        parts += [_rows("Components" + " and their sources" * bool(origins), contents), _savings(explanation)]
        return "".join([*parts, _rows("Used in", self._uses(explanation, result))])

    def _uses(self, explanation: ModuleExplanation, result: Result) -> list[tuple[str, str, str]]:
        name = explanation.module.name
        times = {product.name: product.counts[name] for product in result.products if name in product.counts}
        rows = []
        for use in explanation.uses[:_MOST_ROWS]:
            remarks = [f"{number(times[use.product], 6)} in each"] if use.product in times else []
            remarks += ["a limit depends on it"] * bool(use.dependent_limits)
            amount = escape(volume(use.quantity, explanation.settings))
            rows.append((self._link(Pick("product", use.product)), "; ".join(remarks), amount))
        if rest := len(explanation.uses) - len(rows):
            rows.append(("…", f"{rest:,} more, marked in the Products table", ""))
        return rows

    def _product(self, explanation: ProductExplanation) -> str:
        sheet = [
            (
                self._link(Pick("module", module.name), explanation.product.counts.get(module.name, 1)),
                "" if (contents := sourced_text(module)) == module.name else escape(contents),
                escape(money(module.cost, explanation.currency))
                + f"<br>{ppm(module.failure_rate)}" * explanation.has_failure_rates,
            )
            for module in explanation.modules
        ]
        paragraphs = map(_paragraph, explanation.sentences())
        return "".join([_title(explanation.product.name, "Product"), *paragraphs, _rows("Build sheet", sheet)])

    def _link(self, pick: Pick, times: float = 1) -> str:
        self._links.append(pick)
        link = f'<a href="#{len(self._links) - 1}" style="color: {colors().accent.name()}">{escape(pick.name)}</a>'
        return with_count("", times).replace(" ", "&nbsp;") + link


def _savings(explanation: ModuleExplanation) -> str:
    """With only parts and management, the sentences have said it all."""
    savings, currency = explanation.savings, explanation.currency
    if not any(savings._replace(parts=0, management=0)):
        return ""
    rows = [
        (label, "", escape(money(part, currency))) for label, part in zip(RISE_LABELS, savings, strict=True) if part
    ]
    rows.append(("<b>Net saving</b>", "", f"<b>{escape(money(explanation.net_saving, currency))}</b>"))
    return _rows(escape(with_unit("What it saves against loose parts", explanation.settings)), rows)


def _title(name: str, detail: str) -> str:
    title = escape(shortened(name, _LONGEST_TITLE))
    return (
        f'<p style="margin-bottom: 6px"><span style="font-size: x-large; font-weight: 600">{title}</span>'
        f'&nbsp;&nbsp; <span style="color: {colors().muted.name()}">{escape(detail)}</span></p>'
    )


def _paragraph(sentence: str) -> str:
    color = {MET: colors().good, MISSED: colors().bad}.get(sentence[0], colors().text)
    return f'<p style="margin-top: 6px; margin-bottom: 0; color: {color.name()}">{escape(sentence)}</p>'


def _rows(caption: str, rows: Iterable[tuple[str, str, str]]) -> str:
    """Each row is a name, a remark to stand under it and a figure, all as markup."""
    muted = f'<br><span style="color: {colors().muted.name()}">'
    body = "".join(
        f"<tr><td>{name}{f'{muted}{remark}</span>' if remark else ''}</td>"
        f'<td align="right" style="white-space: nowrap; padding-left: 8px">{figure}</td></tr>'
        for name, remark, figure in rows
    )
    head = f'<p style="margin-top: 12px; margin-bottom: 2px; font-weight: 600">{caption}</p>'
    return (
        f'{head}<table width="100%" cellspacing="0" cellpadding="2" style="margin-bottom: 10px">{body}</table>'
        if body
        else ""
    )
