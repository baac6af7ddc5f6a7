"""Writes a family in which each product picks one variant of each option. The same arguments give the same family.

python benchmarks/generate.py --products 1000 --seed 1 OUT.family
"""

import argparse
import math
import random
import string
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from modulardesigner.files.errors import FileError
from modulardesigner.files.project import Project
from modulardesigner.files.saving.family_file import write_project
from modulardesigner.model.family import MAX_PRODUCTS, Component, Family, Product, Rule
from modulardesigner.model.settings import Settings

DISCOUNT = 0.05
FAILURE_RATES = (1, 1, 2, 3, 5, 8, 10, 20, 30)
# Products of one market segment mostly agree, which is what makes modules worth sharing.
LOYALTY = 0.7
RARE_PARTS = 3


class Option(NamedTuple):
    variants: tuple[Component, ...]
    optional: bool

    @property
    def choices(self) -> list[Component | None]:
        return [*self.variants, *[None] * self.optional]


def generate(products: int, seed: int = 0, options: int | None = None, tight: bool = False) -> Family:
    """Every limit can be met. `tight` also limits the size of a module and the number of modules in a product."""
    chance = random.Random(seed)
    count = options or max(4, round(2.7 * products**0.28))
    catalogue = [_option(number, chance) for number in range(1, count + 1)]
    largest = 5 if tight else None
    most = math.ceil(count / 5) + 1 if tight else None
    made = [
        _product(f"P{number}", parts, most, chance)
        for number, parts in enumerate(_configurations(catalogue, products, chance), 1)
    ]
    components = [variant for option in catalogue for variant in option.variants]
    costs = {component.name: component.cost for component in components}
    spend = sum(product.quantity * costs[name] for product in made for name in product.components)
    # The whole discount pays for about one and a half modules a component, so neither cost outweighs the other.
    management_cost = float(f"{DISCOUNT * spend / (1.5 * len(components)):.2g}")
    rules = [
        Rule("at_most_one" if option.optional else "exactly_one", tuple(part.name for part in option.variants))
        for option in catalogue
    ]
    return Family(
        name=f"Generated family of {products:,} products",
        notes=f"Drawn at random, with seed {seed}. Each product picks among the variants of {count} options.",
        settings=Settings(DISCOUNT, 1, 0, management_cost, largest, most, currency="$"),
        components=tuple(components),
        products=tuple(made),
        rules=tuple(rules),
    )


def generate_ranges(products: int, ranges: int, components: int, seed: int = 0) -> Family:
    """Ranges that share only rare parts, which make up the number of components. Each product has a few at random."""
    chance = random.Random(seed)
    families = [generate(products // ranges, seed * ranges + number) for number in range(ranges)]
    own = [
        replace(each, name=f"R{number}{each.name}") for number, one in enumerate(families) for each in one.components
    ]
    rare = [
        Component(f"X{number}", round(chance.uniform(1, 30), 2), chance.choice(FAILURE_RATES))
        for number in range(components - len(own))
    ]
    made = []
    for number, family in enumerate(families):
        for product in family.products:
            added = chance.sample(rare, min(RARE_PARTS, len(rare)))
            cost, rate = sum(each.cost for each in added), sum(each.failure_rate for each in added)
            made.append(
                Product(
                    f"R{number}{product.name}",
                    (*(f"R{number}{name}" for name in product.components), *(each.name for each in added)),
                    product.quantity,
                    product.max_cost and round(product.max_cost + cost, 2),
                    product.max_failure_rate and product.max_failure_rate + rate,
                )
            )
    return Family(f"Generated family of {ranges} ranges", "", families[0].settings, (*own, *rare), tuple(made))


def _option(number: int, chance: random.Random) -> Option:
    """The first two are never left out, so that every product has something to pre-assemble."""
    price = math.exp(chance.uniform(math.log(2), math.log(120)))
    variants = tuple(
        Component(f"G{number:02}{letter}", round(price * chance.uniform(0.7, 1.4), 2), chance.choice(FAILURE_RATES))
        for letter in string.ascii_lowercase[: chance.choice((2, 2, 3, 3, 4))]
    )
    return Option(variants, optional=number > 2 and chance.random() < 0.12)


def _configurations(catalogue: list[Option], count: int, chance: random.Random) -> list[list[Component]]:
    """All different, as far as the options allow."""
    tastes = [[chance.uniform(0.2, 1) for _ in option.choices] for option in catalogue]

    def pick(place: int) -> Component | None:
        return chance.choices(catalogue[place].choices, tastes[place])[0]

    segments = [[pick(place) for place in range(len(catalogue))] for _ in range(2 + round(math.log2(count) / 2))]
    found: list[list[Component]] = []
    seen: set[tuple[Component, ...]] = set()
    while len(found) < count:
        for _ in range(100):
            usual = chance.choice(segments)
            picks = (choice if chance.random() < LOYALTY else pick(place) for place, choice in enumerate(usual))
            parts = tuple(part for part in picks if part is not None)
            if parts not in seen:
                break
        seen.add(parts)
        found.append(list(parts))
    return found


def _product(name: str, parts: list[Component], most_modules: int | None, chance: random.Random) -> Product:
    """A cost limit leaves room above the full discount, and a failure limit asks for fewer modules than can be had."""
    names, quantity = tuple(part.name for part in parts), max(1, round(chance.lognormvariate(3.6, 1)))
    kind = chance.random()
    if kind < 0.35:
        limit = sum(part.cost for part in parts) * chance.uniform(1 - 0.85 * DISCOUNT, 1)
        return Product(name, names, quantity, max_cost=math.ceil(limit * 100) / 100)
    if kind < 0.9:
        gain = chance.randint(0, min(len(parts) // 2, most_modules or len(parts)))
        return Product(name, names, quantity, max_failure_rate=sum(part.failure_rate for part in parts) - gain)
    return Product(name, names, quantity)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("out", metavar="OUT.family", type=Path)
    parser.add_argument("--products", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--options", type=int, help="by default 6 for 20 products, rising to 29 for 5,000")
    parser.add_argument("--tight", action="store_true", help="limit the size and the number of a product's modules")
    parser.add_argument("--ranges", type=int, help="share the products among so many ranges")
    parser.add_argument("--components", type=int, default=0, help="with --ranges, add rare parts up to so many")
    arguments = parser.parse_args()
    if not 1 <= arguments.products <= MAX_PRODUCTS:
        parser.error(f"--products must be from 1 to {MAX_PRODUCTS}")
    if arguments.options is not None and not 2 <= arguments.options <= 500:
        parser.error("--options must be from 2 to 500")
    if arguments.ranges is None:
        family = generate(arguments.products, arguments.seed, arguments.options, arguments.tight)
    elif 1 <= arguments.ranges <= arguments.products:
        family = generate_ranges(arguments.products, arguments.ranges, arguments.components, arguments.seed)
    else:
        parser.error("--ranges must be from 1 to the number of products")
    try:
        write_project(Project(family), arguments.out)
    except FileError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
