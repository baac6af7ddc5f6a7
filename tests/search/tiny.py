"""Tiny random families that use every feature of the model. Those of even seeds keep to format 1."""

import random
from dataclasses import replace
from fractions import Fraction
from functools import cache

from modulardesigner.model.checks import check_family
from modulardesigner.model.family import Component, Family, ListedModule, Offer, Product, Rule, Supplier
from modulardesigner.model.settings import Settings
from tests.search.exhaustive import arithmetic_of, builds

MOST_LINES = 5


@cache
def tiny_family(seed):
    chance = random.Random(seed)
    while True:
        family = _draw(chance)
        for feature in (
            (_with_counts, _with_sources, _with_today, _with_joins, _with_assembly_costs) if seed % 2 else ()
        ):
            family = feature(chance, family) if chance.random() < 0.65 else family
        if any(problem.severity == "error" for problem in check_family(family)):
            continue
        if all(len(arithmetic_of(family).lines(product)) <= MOST_LINES for product in family.products):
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


def _with_counts(chance, family):
    def counted(entry, choices):
        factor = chance.choice([1, 1, 2])
        return replace(entry, counts={name: factor * chance.choice(choices) for name in entry.components})

    products = [counted(each, [1, 1, 1, 2, 2, 4, 0.5]) for each in family.products]
    modules = [counted(each, [1, 1, 1, 2, 0.5]) if len(each.components) > 1 else each for each in family.modules]
    return replace(family, products=products, modules=modules)


def _with_sources(chance, family):
    pick, suppliers = chance.choice, "XYZ"

    def offers():
        sources = chance.sample([("X", ""), ("Y", ""), ("Y", "fine"), ("Z", "")], pick([0, 0, 1, 1, 2]))
        return [
            Offer(name, pick([0.1, 2, 6.5, 21]), pick([0, 1, 9]), grade, pick([0, 0, 3, 90])) for name, grade in sources
        ]

    components = {
        each.name: replace(each, supplier=pick(["", *suppliers]), offers=offers()) for each in family.components
    }

    def sourced(listed):
        offered = [components[name] for name in listed.components if components[name].offers]
        return replace(listed, sources={each.name: pick(each.offers).source for each in offered if pick([0, 1])})

    holder = pick(family.products[1:])
    bought = ListedModule(holder.components[:2], counts={name: holder.contents[name] for name in holder.components[:2]})
    quotes = [
        replace(
            bought,
            supplier=name,
            cost=pick([1, 9, 30]),
            failure_rate=pick([None, 0, 4]),
            status=pick([None, None, None, "forbidden"]),
        )
        for name in chance.sample(suppliers, pick([0, 1, 2]))
    ]
    return replace(
        family,
        components=components.values(),
        modules=[*map(sourced, family.modules), *quotes],
        suppliers=[Supplier(name, pick([0, 2, 50]), chance.random() < 0.2) for name in suppliers],
    )


def _with_today(chance, family):
    """A module of today's may hold only some of a component, which then stands on two lines."""
    modules, products = list(family.modules), []
    for product in family.products:
        left, today = product.contents, {}
        for _ in range(chance.choice([0, 1, 1, 2])):
            names = [name for name in left if left[name] > 0]
            if len(names) > 1:
                counts = {name: left[name] / chance.choice([1, 1, 2]) for name in chance.sample(names, 2)}
                times = chance.choice([1, 2]) if all(count % 2 == 0 for count in counts.values()) else 1
                left |= {name: left[name] - count for name, count in counts.items()}
                today[f"T{len(modules)}"] = times
                counts = {name: count / times for name, count in counts.items()}
                modules.append(ListedModule(list(counts), f"T{len(modules)}", counts=counts))
        products.append(replace(product, today=today))
    settings = replace(family.settings, new_module_cost=chance.choice([0, 4, 100]))
    return replace(family, products=products, modules=modules, settings=settings)


def _with_joins(chance, family):
    joins = [Rule("joinable", chance.sample("ABCDEF", chance.choice([2, 2, 3]))) for _ in range(chance.randint(1, 5))]
    return replace(family, rules=[*family.rules, *joins])


def _with_assembly_costs(chance, family):
    pick = chance.choice
    costs = {"fitting_cost": pick([0, 0.7, 5]), "joining_cost": pick([0, 0.3, 2]), "failure_cost": pick([0, 9e4, 2e6])}
    components = [replace(each, effort=pick([1, 1, 0, 3])) for each in family.components]
    return replace(family, settings=replace(family.settings, **costs), components=components)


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
