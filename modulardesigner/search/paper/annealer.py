"""The paper's loop: add or remove one module, and accept a worse state with the chance of the current level."""

from random import Random

from modulardesigner.model.module import Design
from modulardesigner.model.result import Progress
from modulardesigner.search.options import PAPER_ITERATIONS, SearchOptions
from modulardesigner.search.paper.assembly import Assembly, cheapest_assembly
from modulardesigner.search.paper.candidates import Candidates
from modulardesigner.search.problem.instance import Instance, Offer
from modulardesigner.search.run.monitor import Monitor


class _State:
    """A set of modules, and how each product is built from it."""

    def __init__(self, instance: Instance, offers: dict[int, Offer], assemblies: list[Assembly]) -> None:
        self.offers, self.assemblies = offers, assemblies
        weights = instance.tables.products["weight"].tolist()
        production = sum(weight * assembly.extra for weight, assembly in zip(weights, assemblies, strict=True))
        used = set().union(*(assembly.masks for assembly in assemblies))
        self.missed = sum(assembly.misses for assembly in assemblies)
        self.cost = instance.base_cost + production + sum(offer.fee for offer in offers.values())
        self.trimmed_cost = self.cost - sum(offer.fee for mask, offer in offers.items() if mask not in used)
        self.used_count = len(used)


class PaperAnnealer:
    def __init__(self, instance: Instance, options: SearchOptions, monitor: Monitor) -> None:
        self._instance, self._monitor = instance, monitor
        self._parameters, self._iterations = options.paper, options.iterations or PAPER_ITERATIONS
        self._chance = Random(options.seed)
        self._candidates = Candidates(instance, self._chance)
        self._fitting: dict[int, list[int]] = {}

    def run(self) -> Design:
        levels, penalty = self._parameters.levels, self._parameters.penalty
        state = best = self._first_state()
        self._report(0, state, best)
        for iteration in range(self._iterations):
            if self._monitor.is_over():
                break
            if neighbour := self._neighbour(state):
                level = levels[min(iteration // self._parameters.level_length, len(levels) - 1)]
                worse = neighbour.cost + penalty * neighbour.missed > state.cost + penalty * state.missed
                if not worse or self._chance.random() < level:
                    state = neighbour
                if state.trimmed_cost + penalty * state.missed < best.trimmed_cost + penalty * best.missed:
                    best = state
            self._report(iteration + 1, state, best)
        return self._instance.design([assembly.masks for assembly in best.assemblies])

    def _first_state(self) -> _State:
        instance, tables = self._instance, self._instance.tables
        loose = [1 << component for component in range(len(instance.names))]
        assemblies = []
        for _, max_extra, max_risk, max_count, start, end in tables.products.tolist():
            held = tables.entries[start:end]
            extra, risk = (float(tables.catalogue[figure][held].sum()) for figure in ("extra", "risk"))
            misses = extra > max_extra or risk > max_risk or len(held) > max_count
            assemblies.append(Assembly(misses, extra, tuple(loose[component] for component in held.tolist())))
        free = [mask for mask in instance.listed_masks if instance.module(mask) in instance.pricing.catalogue.required]
        offers = {mask: offer for mask in loose if (offer := instance.offer(mask))}
        state = _State(instance, offers, assemblies)
        for mask in free:
            state = (self._products_with(mask) and self._toggled(state, mask)) or state
        return state

    def _neighbour(self, state: _State) -> _State | None:
        if state.missed or self._chance.random() < 0.5:
            added = self._candidates.draw(state.offers)
            return None if added is None else self._toggled(state, added)
        held = list(state.offers)
        (removed,) = self._chance.choices(held, [1 / len(self._products_with(mask)) for mask in held])
        return self._toggled(state, removed)

    def _toggled(self, state: _State, mask: int) -> _State | None:
        """The state with the module added or removed; None if some product can then not be built."""
        offers, assemblies = dict(state.offers), list(state.assemblies)
        if offers.pop(mask, None) is None and (offer := self._instance.offer(mask)):
            offers[mask] = offer
        for product in self._products_with(mask):
            if mask in offers or mask in assemblies[product].masks:
                assembly = cheapest_assembly(self._instance, product, offers)
                if assembly is None or self._monitor.is_over():
                    return None
                assemblies[product] = assembly
        return _State(self._instance, offers, assemblies)

    def _products_with(self, mask: int) -> list[int]:
        if mask not in self._fitting:
            self._fitting[mask] = [product for product, held in enumerate(self._instance.masks) if held & mask == mask]
        return self._fitting[mask]

    def _report(self, iteration: int, state: _State, best: _State) -> None:
        now = (state.cost, len(state.offers), state.missed)
        so_far = (best.trimmed_cost, best.used_count, best.missed)
        self._monitor.report(Progress(self._monitor.seconds, iteration, *now, *so_far, None))
