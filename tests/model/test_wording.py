import pytest

from modulardesigner.model.wording import money, number, percent


@pytest.mark.parametrize(
    ("value", "currency", "text"),
    [
        (106854.75, "$", "$106,854.75"),
        (-2.1, "€", "-€2.10"),
        (3, "CHF", "3.00 CHF"),
        (0.004, "", "0.004"),
        (6.175, "$", "$6.18"),
    ],
)
def test_money(value, currency, text):
    assert money(value, currency) == text


def test_numbers_drop_only_the_zeros_after_the_point():
    assert [number(1200), number(2.5), number(-0.0), percent(0.05)] == ["1,200", "2.5", "0", "5%"]
