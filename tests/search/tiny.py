"""Tiny random families that use every feature of the model, and their optimum by trying every design in fractions."""

import random
from dataclasses import replace
from fractions import Fraction
from functools import cache

from benchmarks.verify import fraction, module_terms, product_figures
from modulardesigner.model.checks import check_family
from modulardesigner.model.family import Component, Family, ListedModule, Product, Rule
from modulardesigner.model.settings import Settings


def partitions(names):
    if not names:
        yield []
        return
    for rest in partitions(names[1:]):
        yield [frozenset(names[:1]), *rest]
        for index, block in enumerate(rest):
            yield [*rest[:index], block | {names[0]}, *rest[index + 1 :]]


def builds(family, product):
    """Each way to build the product: (misses a limit, cost, failure rate, modules)."""
    for blocks in partitions(product.components):
        terms = [module_terms(family, block) for block in blocks]
        if None not in terms:
            yield *product_figures(family, product, terms), frozenset(blocks)


@cache
def optimum(family):
    """The fewest missed limits, and the lowest total with that many."""
    required = frozenset(frozenset(each.components) for each in family.modules if each.status == "required")
    best = {required: (0, 0)}
    for product in family.products:
        ways, earlier, best = list(builds(family, product)), best, {}
        for used, (missed, total) in earlier.items():
            for misses, cost, _, blocks in ways:
                trial = (missed + misses, total + fraction(product.quantity) * cost)
                best[used | blocks] = min(trial, best.get(used | blocks, trial))
    fees = {block: module_terms(family, block)[2] for block in frozenset().union(*best)}
    missed, total = min((missed, total + sum(map(fees.get, used))) for used, (missed, total) in best.items())
    return missed, float(total)


@cache
def tiny_family(seed):
    chance = random.Random(seed)
    while True:
        family = _draw(chance)
        if not any(problem.severity == "error" for problem in check_family(family)):
            return replace(family, products=[_with_limits(chance, family, each) for each in family.products])


def _draw(chance):
    pick, names = chance.choice, "ABCDEF"

    def sometimes(*values):
        return pick([None, None, *values])

    return Family(
        settings=Settings(
            discount=pick([0.05, 0.2, 0, -0.1]),
            failure_reduction=pick([1, 2.5, 0, -1, 12]),
            final_failure_reduction=pick([0, 0, 1, 6]),
            management_cost=pick([0, 1.5, 20, 300]),
            max_module_size=sometimes(None, 1, 2, 3),
            max_modules_per_product=sometimes(None, 1, 2, 3),
            only_listed_modules=chance.random() < 0.15,
        ),
        components=[Component(name, pick([0, 0.1, 2.3, 7, 19.99]), pick([0, 0.2, 1, 3, 8])) for name in names],
        products=[
            Product(f"P{number}", chance.sample(names, size), pick([0, 0.5, 3, 40]))
            for number, size in enumerate([chance.randint(1, 3), chance.randint(2, 4), chance.randint(3, 5)])
        ],
        rules=[Rule("keep_apart", chance.sample(names, pick([2, 3]))) for _ in range(pick([0, 0, 1, 2]))],
        modules=[
            ListedModule(
                chance.sample(names, pick([1, 2, 2, 3])),
                status=sometimes("required", "forbidden"),
                cost=sometimes(0, 4.5, 30),
                failure_rate=sometimes(0, 2, 15),
                management_cost=sometimes(0, 5, 500),
            )
            for _ in range(pick([0, 1, 3, 5]))
        ],
    )


def _with_limits(chance, family, product):
    """Limits sit on, or just under, what some build reaches, where verdicts are hardest."""
    ways = list(builds(family, product))

    def limit(figure):
        reached = min(way[figure] for way in chance.choices(ways, k=chance.choice([1, 4, 20])))
        return chance.choice([0, 1, 1]) * max(reached - chance.choice([0, 0, 0, 0, Fraction(1, 100)]), 0)

    cost, rate = limit(1), limit(2)
    if chance.random() < 0.4:
        cost, rate = 0, min(way[2] for way in ways)
    return replace(product, max_cost=float(cost), max_failure_rate=float(rate))
