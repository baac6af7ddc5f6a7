"""The two sheets of every report that explain each module and each product, a row at a time."""

from collections.abc import Callable
from dataclasses import dataclass

from modulardesigner.analysis.design.margins import LIMIT_NAMES, Margins, limit_figure
from modulardesigner.analysis.table import MET, MISSED, Cell, Column, ColumnKind, Section, Table, without_empty_columns
from modulardesigner.analysis.why.explain import ModuleExplainer, ModuleExplanation
from modulardesigner.analysis.why.phrases import in_a_row, some_of
from modulardesigner.analysis.why.sources import sourced_text
from modulardesigner.model.control import ShouldStop, never_stop
from modulardesigner.model.module import module_of
from modulardesigner.model.pricing import Pricing
from modulardesigner.model.result import Result
from modulardesigner.model.stopping import until_stopped
from modulardesigner.model.wording import counted, volume, with_count, with_unit

# Nobody reads a longer sheet, and writing it would slow the whole report.
MOST_ROWS = 3_000
_PRODUCTS_NAMED = 3


@dataclass(frozen=True)
class WhyModules:
    result: Result
    should_stop: ShouldStop = never_stop

    def section(self) -> Section:
        result, explainer = self.result, ModuleExplainer(self.result)
        made = [module for module in result.modules if len(module.components) > 1]
        shown = {module.name for module in sorted(made, key=lambda module: -module.quantity)[:MOST_ROWS]}
        wanted = (module for module in result.modules if module.name in shown or len(module.components) == 1)
        explained = list(map(explainer.explain, until_stopped(wanted, self.should_stop)))
        conclusion = [
            "What each module saves against its loose parts, and which limits depend on it."
            if made
            else "The design has no modules: every part is fitted loose."
        ]
        if len(shown) < len(made):
            conclusion.append(f"The {counted(len(made) - len(shown), 'module')} of least volume are left out.")
        tables = [self._savings([why for why in explained if why.module.name in shown])]
        reasons = [(why.module.name, sentence) for why in explained for sentence in why.source_sentences]
        if reasons:
            title = "Why a dearer source was taken" + f" (the first {MOST_ROWS:,})" * (len(reasons) > MOST_ROWS)
            tables.append(Table(title, (Column("Module or part"), Column("Reason")), reasons[:MOST_ROWS]))
        return Section("Why these modules", tuple(conclusion), tuple(tables))

    def _savings(self, explained: list[ModuleExplanation]) -> Table:
        """A column with nothing to say is left out."""
        settings = self.result.family.settings
        figures: list[tuple[str, ColumnKind, Callable[[ModuleExplanation], Cell]]] = [
            ("Module", "text", lambda why: why.module.name),
            ("Components", "text", lambda why: sourced_text(why.module)),
            ("Products", "count", lambda why: len(why.uses)),
            (with_unit("To make", settings), "quantity", lambda why: why.module.quantity),
            ("Saving on each", "money", lambda why: why.unit_saving),
            ("Fewer failures", "rate", lambda why: why.failure_saving),
            (with_unit("Saving on all", settings), "money", lambda why: why.total_saving),
            (with_unit("Saving on failures", settings), "money", lambda why: why.savings.failures),
            (with_unit("Saving on fixed costs", settings), "money", _fixed_saving),
            (with_unit("Net saving", settings), "money", lambda why: why.net_saving),
            ("Needed for the limits of", "text", _needed_by),
        ]
        kept = figures[:2] + [each for each in figures[2:] if any(map(each[2], explained))]
        note = (
            "The net saving is what the total would rise by if loose parts took the module's place and nothing else "
            "changed, so these do not add up to the design's saving. A negative saving is a cost."
        )
        columns = tuple(Column(heading, kind) for heading, kind, _ in kept)
        rows = [[cell(why) for _, _, cell in kept] for why in explained]
        return Table("What each module saves", columns, rows, settings.currency, note)


@dataclass(frozen=True)
class BuildSheets:
    result: Result
    should_stop: ShouldStop = never_stop

    def section(self) -> Section:
        products = self.result.products
        if sum(len(product.modules) + 1 for product in products) <= MOST_ROWS:
            return Section("Build sheets", ("What each product is built from, and its margins.",), (self._full(),))
        left_out = (
            f"With {counted(len(products), 'product')}, each has one row. The contents and figures of its modules, "
            "and its margins, are left out here: see the Modules and Results sheets."
        )
        return Section("Build sheets", ("What each product is built from.", left_out), (self._brief(),))

    def _full(self) -> Table:
        family, margins, pricing = self.result.family, Margins(self.result), Pricing(self.result.family)
        modules = {module.name: module for module in self.result.modules}
        rows: list[tuple[Cell, ...]] = []
        for row, built in enumerate(until_stopped(self.result.products, self.should_stop)):
            make = f"Make {volume(family.products[row].quantity, family.settings)}"
            rows.append((built.name, None, None, make, built.cost, built.failure_rate, self._standing(margins, row)))
            for name in sorted(built.modules, key=lambda name: len(modules[name].components) == 1):
                module, times = modules[name], built.counts.get(name, 1)
                cost = times * (module.cost + float(pricing.terms(module_of(module)).fitting_cost))
                contents = None if (text := sourced_text(module)) == name else text
                rows.append((None, name, times, contents, cost, times * module.failure_rate, None))
        columns = (
            *(Column("Product"), Column("Module or part"), Column("Fitted", "quantity"), Column("Components")),
            *(Column("Cost", "money"), Column("Failure rate", "rate"), Column("Limits", "verdict")),
        )
        fitting = ", with the cost of fitting them" * bool(family.settings.fitting_cost)
        note = f"A product's row gives its own figures. Those below it are for all that it has of each module{fitting}."
        return without_empty_columns(Table("Build sheets", columns, rows, family.settings.currency, note))

    def _brief(self) -> Table:
        rows = [
            (built.name, in_a_row([with_count(name, built.counts.get(name, 1)) for name in built.modules]))
            for built in until_stopped(self.result.products, self.should_stop)
        ]
        return Table("Build sheets", (Column("Product"), Column("Built from")), rows)

    def _standing(self, margins: Margins, row: int) -> str | None:
        """✓ cost limit: $2.00 to spare"""
        phrases = []
        for kind, _, _, spare in margins.of(row):
            amount = limit_figure(kind, abs(spare), self.result.family.settings.currency)
            how = f"{amount} to spare" if spare > 0 else f"missed by {amount}" if spare else "met exactly"
            phrases.append(f"{LIMIT_NAMES[kind]}: {how}")
        return f"{MET if self.result.products[row].meets_limits else MISSED} {'; '.join(phrases)}" if phrases else None


def _fixed_saving(why: ModuleExplanation) -> float:
    return why.savings.management + why.savings.introduction + why.savings.sourcing


def _needed_by(why: ModuleExplanation) -> str | None:
    needy = some_of([use.product for use in why.uses if use.dependent_limits], _PRODUCTS_NAMED)
    return needy or ("(required)" if why.required else None)
