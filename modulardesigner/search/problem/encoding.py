"""Fills in the arrays of `arrays.py` for a family."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import chain, islice
from random import Random

import numpy as np

from modulardesigner.model.exact import exact, unrounded
from modulardesigner.model.family import RuleKind
from modulardesigner.model.module import Module, Use
from modulardesigner.model.pricing import Charge, Pricing
from modulardesigner.model.restrictions import Restrictions
from modulardesigner.search import tuning
from modulardesigner.search.problem import arrays
from modulardesigner.search.problem.arrays import NONE, BitSets, Records, bit_sets, packed, records_of
from modulardesigner.search.problem.numbering import Numbering, is_multiple, members
from modulardesigner.search.problem.units import Units


class Encoding:
    """Products are ordered tightest first, so that a doomed move fails early. `rows` has their places in the family."""

    def __init__(self, pricing: Pricing, restrictions: Restrictions, numbering: Numbering, units: Units) -> None:
        self._pricing, self._restrictions, self._numbering, self._units = pricing, restrictions, numbering, units
        catalogue = pricing.catalogue
        self._family = catalogue.family
        self.sources = {name: catalogue.open_sources(name) for name in numbering.siblings}
        keys = Random(0)
        self._keys: dict[Hashable, int] = defaultdict(lambda: keys.getrandbits(64) | 1)
        in_use = (
            each for each in catalogue.listed if not each.is_loose and self.sources.keys() >= set(each.components)
        )
        self.listed = sorted(in_use, key=self._contents_key)
        self._paid = {charge: cost for each in catalogue.required for charge, cost in pricing.charges(each).items()}
        self.charge_rows: dict[Charge, int] = {}
        self._charges: list[float] = []

        rows, base_costs = zip(*map(units.product_row, self._family.products, numbering.scales), strict=True)
        self.rows = sorted(range(len(rows)), key=lambda row: rows[row]["max_risk"] / len(numbering.product_lines[row]))
        fees = (pricing.terms(module).management_cost for module in catalogue.required)
        self.base_cost = sum(base_costs) + float(sum([*fees, *self._paid.values()]))
        self.data = self._data(
            records_of(arrays.ProductData, (rows[row] | {"start": 0, "end": 0} for row in self.rows))
        )

    def source_place(self, module: Module, component: str) -> int:
        """Where the module's source stands among the component's. One that is excluded gives way to the first."""
        source, own = dict(module.sources).get(component), self.sources[component]
        return own.index(source) if source in own else 0

    def _data(self, products: Records[arrays.ProductData]) -> arrays.ProblemData:
        numbering, width = self._numbering, len(self._numbering.lines)
        held = [sorted(numbering.product_lines[row]) for row in self.rows]
        sizes = np.array(list(map(len, held)))
        products["end"], products["start"] = sizes.cumsum(), sizes.cumsum() - sizes
        entries, owners = np.fromiter(chain.from_iterable(held), np.int64), np.repeat(np.arange(len(held)), sizes)
        product_lines, line_products = (
            bit_sets(owners, entries, (len(held), width)),
            bit_sets(entries, owners, (width, len(held))),
        )
        self.product_masks = arrays.as_masks(product_lines)

        sources = records_of(arrays.SourceData, self._source_rows())
        listed = records_of(arrays.ListedData, map(self._listed_row, self.listed))
        allowed = np.flatnonzero(listed["allowed"]).tolist()
        groups = sorted(
            ((mask, row) for row in allowed for mask in self._groups_making(self.listed[row], line_products)),
            key=lambda group: group[0] & -group[0],
        )
        group_masks = np.zeros((len(groups), width), bool)
        group_sources = np.zeros((len(groups), width if len(sources) > width else 0), np.int16)
        for place, (mask, row) in enumerate(groups):
            own = list(members(mask))
            group_masks[place, own] = True
            if len(sources) > width:
                group_sources[place, own] = [
                    self.source_place(self.listed[row], numbering.lines[line].component) for line in own
                ]
        is_special = [bool(module.supplier) or is_multiple(module) for module in self.listed]
        return arrays.ProblemData(
            settings=self._settings(sources, listed, any(is_special)),
            lines=records_of(arrays.LineData, self._line_rows([next(members(mask)) for mask, _ in groups])),
            sources=sources,
            listed=listed,
            products=products,
            charges=np.array(self._charges, float),
            entries=entries,
            product_lines=product_lines,
            line_products=line_products,
            apart=self._relation("keep_apart"),
            joins=self._relation("joinable"),
            listed_groups=packed(group_masks),
            listed_group_sources=group_sources,
            listed_group_rows=np.array([row if is_special[row] else NONE for _, row in groups], np.int64),
        )

    def _line_rows(self, group_leaders: list[int]) -> Iterator[dict[str, float]]:
        numbering, sources_from = self._numbering, 0
        groups = np.searchsorted(group_leaders, np.arange(len(numbering.lines) + 1)).tolist()
        for number, (name, count) in enumerate(numbering.lines):
            yield {
                "siblings_from": numbering.siblings[name].start,
                "siblings_to": numbering.siblings[name].stop,
                "pieces": numbering.pieces(count),
                "component_key": _wrapped(self._keys[name]),
                "sources_from": sources_from,
                "source_count": len(self.sources[name]),
                "groups_from": groups[number],
                "groups_to": groups[number + 1],
            }
            sources_from += len(self.sources[name])

    def _source_rows(self) -> Iterator[dict[str, float]]:
        catalogue, units, settings = self._pricing.catalogue, self._units, self._family.settings
        for name, count in self._numbering.lines:
            for source in self.sources[name]:
                offer, module = catalogue.offer(name, source), Module.loose(name, source)
                loose = units.figures(Use(module, count))
                with unrounded():
                    cost = (1 - exact(settings.discount)) * exact(offer.cost) - units.least_cost[name]
                    cost += exact(settings.joining_cost) * exact(catalogue.components[name].effort)
                    rate, least_rate = exact(count) * exact(offer.failure_rate), exact(count) * units.least_rate[name]
                    joined_extra, joined_risk = units.extra(exact(count) * cost), units.risk(rate - least_rate)
                yield {
                    "joined_extra": joined_extra,
                    "joined_risk": joined_risk,
                    "rate": units.risk(rate),
                    "loose_extra": loose.extra,
                    "loose_risk": loose.risk,
                    "loose_fee": loose.fee,
                    "key": _wrapped(self._keys[name, source]) if source else 0,
                    "offer_charge": self._charge_row(module, (name, source)) if source else NONE,
                    "supplier_charge": self._charge_row(module, offer.supplier),
                }

    def _listed_row(self, module: Module) -> dict[str, float]:
        contents_key = self._contents_key(module)
        origins = [("bought", module.supplier)] if module.supplier else module.sources
        # Any sources that are not excluded will do, to ask whether its contents are allowed.
        first_sources = {name: first for name in module.components if (first := self.sources[name][0])}
        asked = module if module.supplier else Module.of(dict(module.contents), first_sources)
        _, leading = min(module.contents, key=lambda part: self._numbering.siblings[part[0]].start)
        return {
            **self._units.figures(Use(module))._asdict(),
            "contents_key": contents_key,
            "key": _wrapped(contents_key + sum(self._keys[origin] for origin in origins)),
            "leading_pieces": self._numbering.pieces(leading),
            "allowed": self._restrictions.allows(asked),
            "is_bought": bool(module.supplier),
            "supplier_charge": self._charge_row(module, module.supplier),
        }

    def _contents_key(self, module: Module) -> int:
        return _wrapped(sum(self._keys[name] * self._numbering.pieces(count) for name, count in module.contents))

    def _charge_row(self, module: Module, charge: Charge) -> int:
        cost = self._pricing.charges(module).get(charge)
        if not cost or charge in self._paid:
            return NONE
        if self.charge_rows.setdefault(charge, len(self._charges)) == len(self._charges):
            self._charges.append(float(cost))
        return self.charge_rows[charge]

    def _groups_making(self, module: Module, line_products: BitSets) -> list[int]:
        """Some of the groups of each product that make this module: enough for the search to come upon it."""
        numbering = self._numbering
        holders = [np.bitwise_or.reduce(line_products[numbering.siblings[name]]) for name in module.components]
        fitting = int.from_bytes(np.bitwise_and.reduce(holders).tobytes(), "little")
        own = numbering.mask(module.components)
        if own.bit_count() == len(module.contents):
            fitting &= -fitting
        patterns = {self.product_masks[product] & own for product in members(fitting)}
        found = (islice(numbering.groups_making(module, each), tuning.GROUPS_PER_LISTED_MODULE) for each in patterns)
        return sorted(set(chain.from_iterable(found)))

    def _relation(self, kind: RuleKind) -> BitSets:
        """Between the lines of any two components of one rule. Lines of one component always join."""
        numbering = self._numbering
        related = dict.fromkeys(numbering.siblings, 0)
        for rule in self._family.rules:
            mask = numbering.mask(rule.components) if rule.kind == kind else 0
            related |= {name: related[name] | mask for name in rule.components if mask and name in related}
        size, rows = -(-len(numbering.lines) // 64) * 8, []
        for name, _ in numbering.lines:
            own = numbering.mask([name])
            rows.append((related[name] | own if kind == "joinable" else related[name] & ~own).to_bytes(size, "little"))
        return np.frombuffer(b"".join(rows), "<i8").reshape(len(rows), -1).copy()

    def _settings(
        self, sources: Records[arrays.SourceData], listed: Records[arrays.ListedData], has_special: bool
    ) -> Records[arrays.SettingsData]:
        settings, numbering = self._family.settings, self._numbering
        reduction = self._units.risk(exact(settings.failure_reduction))
        extras, risks = (np.abs([*sources[f"loose_{figure}"], *listed[figure]]) for figure in ("extra", "risk"))
        has_offers = len(sources) > len(numbering.lines)
        row = {
            "reduction": reduction,
            "fitting_extra": self._units.extra(exact(settings.fitting_cost)),
            "fee": settings.management_cost + settings.new_module_cost,
            "loose_fee": settings.management_cost,
            "extra_step": extras.mean() + np.abs(sources["joined_extra"]).mean() or 1,
            "risk_step": min(abs(reduction), 2 * sources["rate"].mean())
            or risks.max()
            or sources["joined_risk"].max()
            or 1,
            "max_size": settings.max_module_size or len(numbering.siblings),
            "one_piece": numbering.pieces(1),
            "only_listed": settings.only_listed_modules,
            "limits_count": settings.max_modules_per_product is not None,
            "has_joins": self._family.has_joins,
            "has_offers": has_offers,
            "has_counts": len(numbering.lines) > len(numbering.siblings) or any(n != 1 for _, n in numbering.lines),
            "has_variants": has_offers or has_special,
        }
        return records_of(arrays.SettingsData, [row])


def _wrapped(key: int) -> int:
    """As a kernel's arithmetic leaves it."""
    return (key + 2**63) % 2**64 - 2**63
