"""Recomputes a result in fractions, without the product's own arithmetic."""

from fractions import Fraction

from modulardesigner.model.family import Family, Product
from modulardesigner.model.result import Result

Terms = tuple[Fraction, ...]


def fraction(number: float) -> Fraction:
    return Fraction(str(number))


def module_terms(family: Family, module: frozenset[str]) -> Terms | None:
    """Cost, failure rate and management cost; None if the module is not allowed."""
    settings = family.settings
    listed = next((each for each in family.modules if set(each.components) == module), None)
    cost = sum(fraction(each.cost) for each in family.components if each.name in module)
    rate = sum(fraction(each.failure_rate) for each in family.components if each.name in module)
    if len(module) > 1:
        if (
            len(module) > (settings.max_module_size or len(module))
            or any(len(module & set(rule.components)) > 1 for rule in family.rules if rule.kind == "keep_apart")
            or (listed.status == "forbidden" if listed else settings.only_listed_modules)
        ):
            return None
        cost, rate = cost * (1 - fraction(settings.discount)), max(rate - fraction(settings.failure_reduction), 0)
    quotes = (listed.cost, listed.failure_rate, listed.management_cost) if listed else (None,) * 3
    computed = (cost, rate, fraction(settings.management_cost))
    return tuple(own if quote is None else fraction(quote) for quote, own in zip(quotes, computed, strict=True))


def product_figures(family: Family, product: Product, terms: list[Terms]) -> tuple[bool, Fraction, Fraction]:
    """Whether a product built from modules with these terms misses a limit, then its cost and failure rate."""
    cost = sum(each[0] for each in terms)
    rate = max(sum(each[1] for each in terms) - fraction(family.settings.final_failure_reduction), 0)
    misses = (
        cost > fraction(product.max_cost or cost)
        or rate > fraction(product.max_failure_rate or rate)
        or len(terms) > (family.settings.max_modules_per_product or len(terms))
    )
    return misses, cost, rate


def verify(result: Result) -> None:
    """Raises ValueError for the first thing that is wrong."""
    family = result.family
    required = {frozenset(listed.components) for listed in family.modules if listed.status == "required"}
    terms = {module: module_terms(family, module) for module in required.union(*result.design)}
    if None in terms.values():
        raise ValueError("a module is not allowed")
    total, missed = sum(each[2] for each in terms.values()), []
    for product, modules in zip(family.products, result.design, strict=True):
        if sorted(name for module in modules for name in module) != sorted(product.components):
            raise ValueError(f"the modules of {product.name} do not partition it")
        misses, cost, _ = product_figures(family, product, [terms[module] for module in modules])
        total += fraction(product.quantity) * cost
        missed += [product.name] * misses
    if (tuple(missed), float(total)) != (result.missed, result.total_cost):
        raise ValueError(f"the design misses {missed} and costs {float(total)}")
    if (result.lower_bound or 0) > result.total_cost:
        raise ValueError("the bound is above the total")
