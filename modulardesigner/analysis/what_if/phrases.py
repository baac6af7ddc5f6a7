"""Words that the what-if analyses share."""

from collections.abc import Iterable, Mapping

from modulardesigner.model.module import Module
from modulardesigner.model.wording import sourced_parts

# A result lists its loose parts among its modules, but a reader does not count them as such.
STOCK_HEADING = "Modules and loose parts"


def module_text(module: Module, position: Mapping[str, int] | None = None) -> str:
    """Rim + 2 × Tyre from Alder. It tells apart any two modules. `position` orders the components."""
    contents = sorted(module.contents, key=lambda part: position[part[0]]) if position else module.contents
    parts = " + ".join(sourced_parts(contents, dict(module.sources)))
    return f"{parts}, bought from {module.supplier}" if module.supplier else parts


def proof_text(proven: bool) -> str:
    return "Proven optimal" if proven else "Best found"


def proof_sentence(proofs: Iterable[bool], noun: str, plural: str) -> str:
    """How far a series of searches can be trusted, from whether each was proven."""
    proven = list(proofs)
    if all(proven):
        return f"The design for every {noun} is proven optimal."
    lead = f"For {proven.count(False):,} of the {len(proven):,} {plural}, a" if any(proven) else "A"
    return f"{lead} longer search may find a better design, which would change these figures."
