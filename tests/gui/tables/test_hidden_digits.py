import pytest

from modulardesigner.gui.tables.hidden_digits import with_hidden_digits


@pytest.mark.parametrize(
    ("shown", "value", "text"),
    [
        ("$59.38", "59.375", "59.3750$"),
        ("1 234,50 €", "1234.4951", "1234,4951€"),
        ("5%", "0.0525", "5.25%"),
        ("1,234", "1234", "1234"),
        ("1,234", "1.234", "1,2340"),
        ("1.234", "1234", "1234"),
        ("007", "7", "007"),
        ("12/20/26", "46376", "12/20/26"),
        ("1.2", "1200", "1.2"),
    ],
)
def test_only_a_rounded_number_gets_its_digits_back(shown, value, text):
    html = f'<tr><td align="left">A</td><td align="right" sdval="{value}" sdnum="1033;">{shown}</td></tr>'
    assert with_hidden_digits([["A", shown]], html) == [["A", text]]


def test_html_of_another_shape_is_not_trusted():
    assert with_hidden_digits([["1", "1"]], '<td colspan="2" sdval="1.2">1</td>') == [["1", "1"]]
