"""Finds the problems of a family."""

from collections.abc import Iterator

from modulardesigner.model.catalogue import Catalogue
from modulardesigner.model.checks.entries import (
    LARGEST_NUMBER,
    content_problems,
    count_problems,
    name_problems,
    number_problems,
    place_of,
    size_problems,
)
from modulardesigner.model.checks.modules import module_problems
from modulardesigner.model.checks.rules import rule_problems
from modulardesigner.model.checks.sources import source_problems
from modulardesigner.model.family import (
    MAX_COMPONENTS,
    MAX_PRODUCTS,
    Family,
)
from modulardesigner.model.family import MODULE_RULE_KINDS as MODULE_RULE_KINDS
from modulardesigner.model.family import MODULE_STATUSES as MODULE_STATUSES
from modulardesigner.model.family import RULE_KINDS as RULE_KINDS
from modulardesigner.model.family import ListedModule as ListedModule
from modulardesigner.model.family import Product as Product
from modulardesigner.model.family import Rule as Rule
from modulardesigner.model.lines import left_over as left_over
from modulardesigner.model.module import Module as Module
from modulardesigner.model.module import module_of as module_of
from modulardesigner.model.problem import InvalidFamilyError, Problem
from modulardesigner.model.problem import Section as Section
from modulardesigner.model.restrictions import Restrictions as Restrictions
from modulardesigner.model.rules import RuleLogic as RuleLogic
from modulardesigner.model.rules import breach as breach
from modulardesigner.model.rules import rule_sentence as rule_sentence
from modulardesigner.model.settings import SETTINGS
from modulardesigner.model.wording import FIELD_LABELS as FIELD_LABELS
from modulardesigner.model.wording import number as number
from modulardesigner.model.wording import source_text as source_text


def check_family(family: Family) -> list[Problem]:
    """Every problem, errors first."""
    catalogue = Catalogue(family)
    problems = [
        *_settings_problems(family),
        *_component_problems(family),
        *_product_problems(family),
        *rule_problems(family),
        *module_problems(catalogue),
        *source_problems(catalogue),
    ]
    return sorted(problems, key=lambda problem: problem.severity != "error")


def require_solvable(family: Family) -> None:
    if errors := [problem for problem in check_family(family) if problem.severity == "error"]:
        raise InvalidFamilyError(errors)


def _settings_problems(family: Family) -> Iterator[Problem]:
    for key, setting in SETTINGS.items():
        value = getattr(family.settings, key)
        if setting.kind == "count":
            if value is not None and not (1 <= value <= LARGEST_NUMBER and value == int(value)):
                message = f"Settings: “{setting.label}” must be a whole number from 1, or empty for no limit."
                yield Problem("settings", None, key, message)
        elif setting.is_number:
            yield from number_problems("settings", None, "Settings", family.settings, [key], setting.may_be_negative)
            if setting.kind == "percent" and 1 <= value <= LARGEST_NUMBER:
                yield Problem("settings", None, key, f"Settings: the {setting.label.lower()} must be below 100%.")


def _component_problems(family: Family) -> Iterator[Problem]:
    yield from size_problems("components", len(family.components), MAX_COMPONENTS)
    yield from name_problems("components", "Component", [component.name for component in family.components])
    for row, component in enumerate(family.components):
        place = place_of("Component", component.name, row)
        yield from number_problems("components", row, place, component, ("cost", "failure_rate", "effort"))


def _product_problems(family: Family) -> Iterator[Problem]:
    known = {component.name for component in family.components}
    yield from size_problems("products", len(family.products), MAX_PRODUCTS)
    yield from name_problems("products", "Product", [product.name for product in family.products])
    for row, product in enumerate(family.products):
        place = place_of("Product", product.name, row)
        yield from number_problems("products", row, place, product, ("quantity", "max_cost", "max_failure_rate"))
        yield from content_problems("products", row, place, product.components, known)
        yield from count_problems("products", row, place, product)
