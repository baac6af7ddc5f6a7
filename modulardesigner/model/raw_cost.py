"""The total of raw assembly alone, which is many times quicker to find than `evaluation.raw_assembly`."""

import math
from itertools import chain

from modulardesigner.model.family import Family
from modulardesigner.model.pricing import Pricing


def raw_total_cost(family: Family) -> float:
    pricing = Pricing(family)
    used = set(chain.from_iterable(product.components for product in family.products))
    terms = {name: pricing.terms(frozenset([name])) for name in used}
    costs = {name: float(each.cost) for name, each in terms.items()}
    production = (product.quantity * sum(map(costs.__getitem__, product.components)) for product in family.products)
    return math.fsum([*production, *(float(each.management_cost) for each in terms.values())])
