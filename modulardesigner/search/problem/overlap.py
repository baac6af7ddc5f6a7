"""How the lines overlap in the products."""

import numpy as np

from modulardesigner.search.problem.arrays import Floats, ProblemData, product_sizes


def overlaps(data: ProblemData) -> Floats:
    """For each two lines, the number of products that have both."""
    count, uses = len(data.lines), np.bincount(data.entries)
    # For each entry, how many follow it in its product.
    later = data.products["end"].repeat(product_sizes(data)) - np.arange(len(data.entries)) - 1
    overlap = np.diag(uses.astype(float))
    for line, entries in enumerate(np.split(np.argsort(data.entries, kind="stable"), uses.cumsum()[:-1])):
        lengths = later[entries]
        partners = (entries + 1 + lengths - lengths.cumsum()).repeat(lengths) + np.arange(lengths.sum())
        together = np.bincount(data.entries[partners], minlength=count)[line + 1 :]
        overlap[line, line + 1 :] = overlap[line + 1 :, line] = together
    return overlap
