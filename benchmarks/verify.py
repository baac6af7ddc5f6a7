"""Recomputes a result in fractions, without the product's own arithmetic."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import product as every_choice
from math import gcd
from typing import NamedTuple

from modulardesigner.model.family import Family, ListedModule, Product
from modulardesigner.model.result import ModuleResult, Result


@cache
def fraction(number: float) -> Fraction:
    return Fraction(str(number))


class Item(NamedTuple):
    """A stock item: pairs of a component and its count, pairs of a component and its offer, and who sells it whole."""

    parts: frozenset
    offers: frozenset = frozenset()
    seller: str = ""


def item_of(module: ListedModule | ModuleResult) -> Item:
    parts = frozenset((name, fraction(module.counts.get(name, 1))) for name in module.components)
    return Item(parts, frozenset(module.sources.items()), module.supplier)


def repeats(counts: Iterable[Fraction]) -> int:
    values = list(counts)
    return gcd(*map(int, values)) if all(count.denominator == 1 for count in values) else 1


class Arithmetic:
    def __init__(self, family: Family) -> None:
        self.family, self.settings = family, family.settings
        self.components = {each.name: each for each in family.components}
        self.listed = {item_of(each): each for each in family.modules}
        self._listed_with: dict[frozenset[str], list[Item]] = defaultdict(list)
        for item in self.listed:
            self._listed_with[frozenset(dict(item.parts))].append(item)
        self.named = {each.name: item_of(each) for each in family.modules}
        self.required = frozenset(item for item, each in self.listed.items() if each.status == "required")
        self._today = {self.named[name] for product in family.products for name in product.today}
        self.figures, self.fixed_costs, self.allows = (
            cache(self._figures),
            cache(self._fixed_costs),
            cache(self._allows),
        )

    def lines(self, product: Product) -> list[tuple[str, Fraction]]:
        lines = [
            (part, count * fraction(times))
            for name, times in product.today.items()
            for part, count in sorted(self.named[name].parts)
        ]
        for name in product.components:
            left = fraction(product.counts.get(name, 1)) - sum(count for part, count in lines if part == name)
            lines += [(name, left)] if left else []
        return lines

    def fittings(self, lines: Iterable[tuple[str, Fraction]]) -> Iterator[tuple[Item, Fraction]]:
        """Each allowed item that these lines can be fitted as, with the times."""
        counts: dict[str, Fraction] = defaultdict(Fraction)
        for name, count in lines:
            counts[name] += count
        first = min(counts)
        times = counts[first] if len(counts) == 1 else repeats(counts.values())
        shapes = {(frozenset((name, count / times) for name, count in counts.items()), ""): times}
        for listed in self._listed_with[frozenset(counts)]:
            multiple = counts[first] / dict(listed.parts)[first]
            if multiple.denominator == 1 and {name: count * multiple for name, count in listed.parts} == counts:
                shapes[listed.parts, listed.seller] = multiple
        choices = [[None, *((name, offer.source) for offer in self.components[name].offers)] for name in counts]
        for (parts, seller), times in shapes.items():
            for chosen in [()] if seller else every_choice(*choices):
                if self.allows(item := Item(parts, frozenset(filter(None, chosen)), seller)):
                    yield item, times

    def price(self, design: list[dict[Item, Fraction]]) -> tuple[Fraction, tuple[str, ...]]:
        """The total cost, and the products that miss a limit. Raises ValueError if it is no design of the family."""
        used = self.required.union(*design)
        if not all(map(self.allows, used)):
            raise ValueError("a module is not allowed")
        total, missed = self.fixed_total(used), []
        for product, fitted in zip(self.family.products, design, strict=True):
            held: Counter[str] = Counter()
            for item, times in fitted.items():
                held.update({name: count * times for name, count in item.parts})
            if held != {name: fraction(count) for name, count in product.contents.items()}:
                raise ValueError(f"the modules of {product.name} do not add up to it")
            misses, cost, rate = self.build(product, fitted)
            total += self.running_cost(product, cost, rate)
            missed += [product.name] * misses
        return total, tuple(missed)

    def build(self, product: Product, fitted: dict[Item, Fraction]) -> tuple[bool, Fraction, Fraction]:
        """Whether a product built from these items misses a limit, then its cost and failure rate."""
        cost, rate = (sum(times * self.figures(item)[which] for item, times in fitted.items()) for which in (0, 1))
        rate = max(rate - fraction(self.settings.final_failure_reduction), 0)
        misses = (
            cost > (fraction(product.max_cost) if product.max_cost else cost)
            or rate > (fraction(product.max_failure_rate) if product.max_failure_rate else rate)
            or len(fitted) > (self.settings.max_modules_per_product or len(fitted))
        )
        return misses, cost, rate

    def running_cost(self, product: Product, cost: Fraction, rate: Fraction) -> Fraction:
        return fraction(product.quantity) * (cost + fraction(self.settings.failure_cost) * rate / 10**6)

    def fixed_total(self, items: Iterable[Item]) -> Fraction:
        return sum({key: cost for item in items for key, cost in self.fixed_costs(item).items()}.values())

    def _origins(self, item: Item) -> dict:
        """For each component, what has its cost, failure rate and supplier."""
        chosen = {name: next(o for o in self.components[name].offers if o.source == key) for name, key in item.offers}
        return {name: chosen.get(name, self.components[name]) for name, _ in item.parts}

    def _suppliers(self, item: Item) -> set[str]:
        return {item.seller} if item.seller else {origin.supplier for origin in self._origins(item).values()}

    def _figures(self, item: Item) -> tuple[Fraction, Fraction]:
        """The cost of one, fitted, and its failure rate."""
        settings, origins, quote = self.settings, self._origins(item), self.listed.get(item, ListedModule())
        cost = sum(count * fraction(origins[name].cost) for name, count in item.parts)
        rate = sum(count * fraction(origins[name].failure_rate) for name, count in item.parts)
        effort = sum(count * fraction(self.components[name].effort) for name, count in item.parts)
        if len(item.parts) > 1:
            cost = cost * (1 - fraction(settings.discount)) + fraction(settings.joining_cost) * effort
            rate, effort = max(rate - fraction(settings.failure_reduction), 0), 1
        cost = cost if quote.cost is None else fraction(quote.cost)
        return cost + fraction(settings.fitting_cost) * effort, rate if quote.failure_rate is None else fraction(
            quote.failure_rate
        )

    def _fixed_costs(self, item: Item) -> dict:
        """Its own, its offers' and its suppliers', each under a key that is paid once."""
        quoted = self.listed.get(item, ListedModule()).management_cost
        is_new = len(item.parts) > 1 and item not in self._today
        own = fraction(self.settings.management_cost if quoted is None else quoted)
        costs = {item: own + is_new * fraction(self.settings.new_module_cost)}
        costs |= {(name, key): fraction(self._origins(item)[name].fixed_cost) for name, key in item.offers}
        return costs | {
            each.name: fraction(each.fixed_cost) for each in self.family.suppliers if each.name in self._suppliers(item)
        }

    def _allows(self, item: Item) -> bool:
        names, rules = {name for name, _ in item.parts}, self.family.rules
        if any(each.excluded and each.name in self._suppliers(item) for each in self.family.suppliers):
            return False
        if len(names) == 1:
            return not item.seller and all(count == 1 for _, count in item.parts)
        if len(names) > (self.settings.max_module_size or len(names)):
            return False
        if any(len(names.intersection(rule.components)) > 1 for rule in rules if rule.kind == "keep_apart"):
            return False
        same = [each for other, each in self.listed.items() if (other.parts, other.seller) == (item.parts, item.seller)]
        if same or item.seller or self.settings.only_listed_modules:
            return bool(same) and all(each.status != "forbidden" for each in same)
        joins = [names.intersection(rule.components) for rule in rules if rule.kind == "joinable"]
        reached = {min(names)}
        for _ in names if joins else ():
            reached = reached.union(*(join for join in joins if join & reached))
        return repeats(count for _, count in item.parts) == 1 and (not joins or reached == names)


def verify(result: Result) -> None:
    """Raises ValueError for the first thing that is wrong."""
    items = {module.name: item_of(module) for module in result.modules}
    design = [{items[name]: fraction(each.counts.get(name, 1)) for name in each.modules} for each in result.products]
    total, missed = Arithmetic(result.family).price(design)
    if (missed, float(total)) != (result.missed, result.total_cost):
        raise ValueError(f"the design misses {missed} and costs {float(total)}")
    if (result.lower_bound or 0) > result.total_cost:
        raise ValueError("the bound is above the total")
