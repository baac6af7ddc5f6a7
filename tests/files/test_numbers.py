import random

import pytest

from modulardesigner.files.numbers import (
    AmbiguousNumberError,
    NumberError,
    decimal_mark_of,
    exact_text,
    foreign_currency,
    parse_limit,
    parse_number,
    parse_percent,
    parse_rate,
    parse_tick,
)

NUMBERS = {
    "2,5": 2.5, "1 234,50 €": 1234.5, "$1,234.50": 1234.5, "5%": 0.05, "1e-3": 0.001, "1,5E+3": 1500, "59.375": 59.375,
    "0,125": 0.125, "1.234.567": 1234567, "1,234,567": 1234567, "1'234.5": 1234.5, "1\u202f234": 1234, "−3": -3,
    "($4.50)": -4.5, "-$4": -4, "12,- €": 12, "12-": -12, ".5": 0.5, "5.": 5, "CHF 7": 7, "1234,567": 1234.567,
    "1,23,456.5": 123456.5, "１２": 12, "7%": 0.07,
}  # fmt: skip


@pytest.mark.parametrize(("text", "value"), NUMBERS.items())
def test_numbers_as_people_type_them(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    "text",
    ["", "abc", "1.2.3", "1,23.5", "12 34", "3-4", "1/2", "nan", "inf", "1e999", "1_000", "5k", "$5€", "10²", "½"],
)
def test_anything_else_is_refused(text):
    with pytest.raises(NumberError):
        parse_number(text)


def test_a_lone_comma_before_three_digits_needs_a_clue():
    with pytest.raises(AmbiguousNumberError, match=r"could mean 1234 or 1\.234"):
        parse_number("1,234")
    assert [parse_number(text, mark) for text in ("1,234", "1.234") for mark in ".,"] == [1234, 1.234, 1.234, 1234]
    assert [decimal_mark_of(texts) for texts in (["1,234", "2,5"], ["1,234,567"], ["1,234"], ["2,5", "2.5"])] == [
        ",",
        ".",
        None,
        None,
    ]


def test_units_limits_and_ticks():
    assert (parse_rate("0.07%"), parse_rate("2‰"), parse_rate("16 ppm")) == (700, 2000, 16)
    assert parse_percent("5") == parse_percent("5 %") == 0.05
    assert [parse_limit(text) for text in ("", " X ", "-", "0", "0,00 €", "80")] == [None] * 5 + [80]
    assert all(map(parse_tick, ["1", "x", "Yes", "oui", "TRUE", "✓", "✔️"]))
    assert not any(map(parse_tick, ["", "0", "no", "FAUX", "-"]))
    with pytest.raises(NumberError):
        parse_tick("2")


def test_exact_text_reads_back_as_the_same_number():
    chance = random.Random(1)
    for _ in range(500):
        value = round(chance.uniform(-1, 1) * 10 ** chance.randint(-12, 18), chance.choice([0, 3, 30]))
        assert all(parse_number(exact_text(value, mark), mark) == value for mark in ".,")


@pytest.mark.parametrize(
    ("text", "currency", "foreign"),
    [
        ("$1,234.50", "€", "$"),
        ("1 234,50 €", "USD", "€"),
        ("≤ £80", "k€", "£"),
        ("5 CAD", "US$", "CAD"),
        ("5 EUR", "€", ""),
        ("5 euros", "k€", ""),
        ("$5", "CAD", ""),
        ("5 kr.", "DKK", ""),
        ("$5", "", ""),
        ("5%", "€", ""),
        ("Bolt", "€", ""),
    ],
)
def test_a_foreign_currency_is_named(text, currency, foreign):
    assert foreign_currency(text, currency) == foreign
