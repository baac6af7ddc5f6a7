import math
import random
from dataclasses import replace
from itertools import combinations

import pytest

from modulardesigner.model.checks import check_family
from modulardesigner.model.family import Component, Family, ListedModule, Product, Rule
from modulardesigner.model.rules import RuleLogic, breach, rule_sentence
from modulardesigner.model.settings import Settings

A, B, C = (Component(name, 1, 1) for name in "ABC")
SOUND = Family(components=(A, B, C), products=(Product("P", ("A", "B")),))


def test_the_headlamps_have_no_problem(headlamp):
    assert check_family(headlamp) == []


@pytest.mark.parametrize(
    ("changes", "place", "words"),
    [
        ({"components": (A, B, A)}, ("components", 2, "name"), "same name as the one in row 1"),
        ({"components": (A, B, Component(" "))}, ("components", 2, "name"), "no name"),
        ({"components": (A, Component("B", -1))}, ("components", 1, "cost"), "negative"),
        ({"components": (A, Component("B", 1, math.nan))}, ("components", 1, "failure_rate"), "finite"),
        ({"products": ()}, ("products", None, None), "no products"),
        ({"products": (Product("P"),)}, ("products", 0, "components"), "no components"),
        ({"products": (Product("P", ("Z",)),)}, ("products", 0, "components"), "“Z”"),
        ({"products": (Product("P", ("A", "A")),)}, ("products", 0, "components"), "more than once"),
        ({"products": (Product("P", ("A",), math.inf),)}, ("products", 0, "quantity"), "finite"),
        ({"settings": Settings(discount=1)}, ("settings", None, "discount"), "below 100%"),
        ({"settings": Settings(max_module_size=0)}, ("settings", None, "max_module_size"), "whole number"),
        ({"rules": (Rule("at_most_one", ("A", "B")),)}, ("products", 0, "components"), "it has A, B"),
        ({"rules": (Rule("requires", ("A", "C")),)}, ("products", 0, "components"), "it lacks C"),
        (
            {"rules": (Rule("requires", ("C", "A")), Rule("excludes", ("A", "C")))},
            ("rules", 1, "components"),
            "no product can have C",
        ),
        (
            {"rules": (Rule("keep_apart", ("A", "B")),), "modules": (ListedModule(("A", "B"), status="required"),)},
            ("modules", 0, "status"),
            "keeps A and B apart",
        ),
        ({"modules": (ListedModule(("A", "B")), ListedModule(("B", "A")))}, ("modules", 1, "components"), "row 1"),
    ],
)
def test_each_error_names_its_place_and_cause(changes, place, words):
    (problem,) = check_family(replace(SOUND, **changes))
    assert (problem.section, problem.row, problem.field, problem.severity) == (*place, "error")
    assert words in problem.message


def test_negative_discount_and_reduction_are_fine():
    assert check_family(replace(SOUND, settings=Settings(discount=-0.1, failure_reduction=-2))) == []


def test_rules_read_as_sentences(headlamp):
    assert rule_sentence(headlamp.rules[4]) == "A product with F8 has none of F9, F10, F11"


def test_contradictions_agree_with_trying_every_product():
    chance, names = random.Random(1), "ABCDE"
    products = [set(held) for size in range(6) for held in combinations(names, size)]
    for _ in range(300):
        kinds = chance.choices(["exactly_one", "at_most_one", "excludes", "requires"], k=4)
        rules = [Rule(kind, chance.sample(names, chance.randint(2, 3))) for kind in kinds]
        obedient = [held for held in products if not any(breach(rule, held) for rule in rules)]
        for name in names:
            assert RuleLogic(rules).allows_product_with([name]) == any(name in held for held in obedient)
