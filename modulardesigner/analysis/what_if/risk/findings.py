"""What the supplier risk analysis found, in figures and in words."""

from dataclasses import dataclass
from functools import cached_property

from modulardesigner.analysis.table import Section
from modulardesigner.analysis.what_if.phrases import proof_sentence
from modulardesigner.analysis.what_if.risk.loss import SupplierLoss
from modulardesigner.analysis.what_if.risk.second_sources import SecondSources
from modulardesigner.analysis.what_if.risk.tables import UNNAMED, risk_charts, risk_tables, suppliers_now
from modulardesigner.analysis.why.phrases import some_of
from modulardesigner.model.result import Result
from modulardesigner.model.wording import counted, percent, total


@dataclass(frozen=True)
class SupplierRisk:
    """`losses` are the worst first. They are fewer than `planned` if the analysis was stopped."""

    result: Result
    losses: tuple[SupplierLoss, ...]
    second_sources: SecondSources
    planned: int

    def section(self) -> Section:
        """It is built once, which takes seconds for a large family."""
        return self._section

    @cached_property
    def _section(self) -> Section:
        tables = risk_tables(self.result, self.losses, self.second_sources)
        return Section("Supplier risk", self.conclusion(), tables, risk_charts(tables[0]))

    def conclusion(self) -> tuple[str, ...]:
        if not self.losses:
            return ("The design names no supplier, so there is none to lose.",)
        answer = f"{self._worst_loss()} {self._price_of_resilience()}"
        if len(self.losses) < self.planned:
            answer += f" The analysis was stopped after {len(self.losses)} of {self.planned} suppliers."
        sentences = [answer, *self._other_losses()]
        if sole := self.second_sources.sole_sourced:
            sentences.append(f"No second supplier is known for {some_of(sole, 5)}.")
        if unnamed := [name for name, suppliers in suppliers_now(self.result).items() if UNNAMED in suppliers]:
            sentences.append(f"For {counted(len(unnamed), 'component')} no supplier is named, so none could be lost.")
        if better := [loss.supplier for loss in self.losses if self._beats_the_design(loss)]:
            sentences.append(
                f"The design without {better[0]} is better than yours, so yours is not the best: "
                "keep searching, then run this again."
            )
        if proofs := [loss.result.status == "optimal" for loss in self.losses if loss.result]:
            sentences.append(proof_sentence(proofs, "loss", "losses"))
        return tuple(sentences)

    def _total(self, amount: float) -> str:
        return total(amount, self.result.family.settings)

    def _worst_loss(self) -> str:
        worst, products = self.losses[0], self.result.family.products
        if worst.result is None:
            others = sum(loss.result is None for loss in self.losses) - 1
            also = f", or any of {counted(others, 'other supplier')}," if others > 1 else ""
            also = f" or {self.losses[1].supplier}" if others == 1 else also
            return f"Losing {worst.supplier}{also} would stop every product."
        if worst.stopped:
            volume = sum(product.quantity for product in products)
            share = f", {percent(worst.stopped_volume / volume)} of the volume" if volume else ""
            return (
                f"Losing {worst.supplier} would stop {len(worst.stopped):,} of the {len(products):,} products{share}."
            )
        return f"No one supplier can stop a product. At worst, losing {worst.supplier} would {self._harm(worst)}."

    def _other_losses(self) -> list[str]:
        sentences = []
        if (stopping := sum(bool(loss.stopped) for loss in self.losses)) > 1:
            sentences.append(f"Of the {len(self.losses):,} suppliers assessed, {stopping:,} can each stop a product.")
        if stopping and (rest := self.losses[stopping:]):
            sentences.append(f"Of those that stop none, losing {rest[0].supplier} would {self._harm(rest[0])}.")
        return sentences

    def _harm(self, loss: SupplierLoss) -> str:
        extra, missed = loss.extra_cost or 0, len(loss.newly_missed)
        limits = f"make {counted(missed, 'product')} miss a limit"
        if extra <= 0:
            return limits if missed else "cost nothing"
        share = f" ({percent(extra / self.result.total_cost)})" if self.result.total_cost else ""
        return f"cost {self._total(extra)}{share} more" + f" and {limits}" * bool(missed)

    def _price_of_resilience(self) -> str:
        chosen, sole = len(self.second_sources.chosen), len(self.second_sources.sole_sourced)
        parts = counted(sole, "component")
        if not chosen:
            if not sole:
                return "Every component has two suppliers already."
            return f"No further source is known, which leaves {parts} with one supplier."
        cost = self._total(self.second_sources.cost) if self.second_sources.cost else "nothing"
        cost = cost if self.second_sources.proven else f"at most {cost}"
        outcome = f"leave {parts} with one supplier" if sole else "give every component two suppliers"
        return f"Qualifying {counted(chosen, 'second source')} would cost {cost}, and {outcome}."

    def _beats_the_design(self, loss: SupplierLoss) -> bool:
        if loss.result is None or loss.stopped or loss.waived:
            return False
        return (len(loss.result.missed), loss.extra_cost or 0) < (len(self.result.missed), 0)
