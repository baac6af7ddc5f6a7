"""Takes equal products as one."""

from typing import NamedTuple

import numpy as np

from modulardesigner.search.problem.arrays import Integers, ProblemData


class Merged(NamedTuple):
    data: ProblemData
    # Those that lead, and the leader of each product.
    products: Integers
    leaders: Integers


def merge_equal_products(data: ProblemData, masks: list[int]) -> Merged:
    """Products with equal lines and limits are best built alike, so the first of them takes the weight of all."""
    products = data.products.copy()
    firsts: dict[tuple[float, ...], int] = {}
    clamps = np.where(products["risk_weight"] > 0, products["least_risk"], 0)
    figures = [products["max_extra"], products["max_risk"], products["max_count"], clamps]
    kinds = zip(masks, *(each.tolist() for each in figures), strict=True)
    leaders = np.array([firsts.setdefault(kind, product) for product, kind in enumerate(kinds)])
    for weight in ("extra_weight", "risk_weight"):
        products[weight] = np.bincount(leaders, products[weight], len(products))
    return Merged(data._replace(products=products), np.unique(leaders), leaders)
