import random
from dataclasses import replace
from itertools import combinations

from modulardesigner.model.family import Component, Family, Rule
from modulardesigner.model.join_edits import (
    cannot_be_joined,
    unjoinable,
    with_joins,
    with_joins_of_today,
    without_joins,
)
from tests.carts import CARTS

PARTS = Family(components=[Component(name) for name in "ABCDEFG"])


def joined(*stations):
    return replace(PARTS, rules=[Rule("joinable", tuple(station)) for station in stations])


def pairs_of(family):
    return {
        pair for rule in family.rules if rule.kind == "joinable" for pair in combinations(sorted(rule.components), 2)
    }


def test_a_station_is_split_in_its_place_and_the_other_rules_stay():
    assert cannot_be_joined(joined("ABCD", "FE"), "B", "A") == joined("ACD", "BCD", "FE")


def test_without_joins_a_rule_keeps_the_two_apart_and_is_added_once():
    apart = cannot_be_joined(PARTS, "C", "A")
    assert apart.rules == (Rule("keep_apart", ("A", "C")),)
    assert cannot_be_joined(apart, "A", "C") == apart


def test_the_last_join_gives_way_to_a_ban_since_no_joins_would_allow_anything():
    assert cannot_be_joined(joined("AB"), "A", "B").rules == (Rule("keep_apart", ("A", "B")),)


def test_two_that_hang_together_only_through_a_third_are_kept_apart():
    family = joined("AB", "BC")
    assert cannot_be_joined(family, "A", "C").rules == (*family.rules, Rule("keep_apart", ("A", "C")))


def test_exactly_the_given_pairs_change():
    chance, every = random.Random(1), list(combinations("ABCDEFG", 2))
    for _ in range(200):
        family = joined(*(chance.sample("ABCDEFG", chance.randint(2, 6)) for _ in range(chance.randint(1, 4))))
        pairs = set(chance.sample(every, chance.randint(1, 8)))
        assert pairs_of(without_joins(family, pairs)) == pairs_of(family) - pairs
        assert pairs_of(with_joins(family, pairs)) == pairs_of(family) | pairs


def test_a_block_of_joins_becomes_one_station_and_a_known_join_no_rule():
    assert with_joins(joined("AB"), combinations("CDE", 2)) == joined("AB", "CDE")
    assert with_joins(joined("AB", "BC", "CA"), combinations("ABC", 2)) == joined("AB", "BC", "CA")


def test_each_sub_assembly_of_today_becomes_a_station_once():
    taken = with_joins_of_today(replace(CARTS, rules=[]))
    assert sorted(taken.rules, key=str) == sorted(CARTS.rules, key=str)
    assert with_joins_of_today(taken) == taken


def test_a_component_can_be_joined_to_nothing_only_once_there_are_joins():
    assert (unjoinable(PARTS), unjoinable(joined("ABC", "CE"))) == ([], ["D", "F", "G"])
