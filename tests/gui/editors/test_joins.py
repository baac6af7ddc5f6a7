from dataclasses import replace

from modulardesigner.model.family import Family, Rule
from modulardesigner.model.join_edits import cannot_be_joined
from tests.carts import CARTS

UNJOINED = replace(CARTS, rules=[])


def stations(user):
    return [rule.components for rule in user.family.rules]


def test_a_tick_joins_both_ways_and_the_rest_can_then_be_joined_to_nothing(open_family):
    user = open_family(UNJOINED)
    user.go("joins", 3, "Tray")
    assert user.look(1, "Can be joined to").text == "anything"
    user.press("Space")
    assert user.family.rules == (Rule("joinable", ("Tray", "Pin")),)
    assert user.look(0, "Pin").tick
    assert user.editor.summary.text() == "Can be joined to nothing: Handle, Roller."
    user.show("rules")
    assert user.look(0, "Rule").text == "Tray can be joined to Pin"


def test_a_block_is_ticked_as_one_station_and_unticked_again(open_family):
    user = open_family(UNJOINED)
    user.go("joins", 0, "Tray")
    user.press("Shift+Down", "Shift+Down", "Shift+Right", "Shift+Right", "Space")
    assert stations(user) == [("Tray", "Handle", "Roller")]
    user.press("Space")
    assert stations(user) == []


def test_unticking_splits_a_station(carts):
    carts.go("joins", 1, "Tray")
    carts.press("Space")
    assert stations(carts) == [("Roller", "Pin"), ("Tray", "Pin"), ("Handle", "Pin")]


def test_half_a_matrix_in_another_order_is_pasted_by_name(carts):
    carts.go("joins", 0)
    carts.paste("\tPin\tRoller\tTray\nPin\tPin\t\t\nRoller\tx\tRoller\t\nTray\t\tx\tTray\n")
    assert sorted(stations(carts)) == [("Handle", "Pin"), ("Roller", "Pin"), ("Tray", "Handle"), ("Tray", "Roller")]
    assert carts.editor.model.unread == {}


def test_the_joins_are_taken_from_today_in_one_step(open_family):
    user = open_family(UNJOINED)
    user.show("joins")
    user.click(user.editor.today_button)
    assert (set(user.family.rules), len(user.steps)) == (set(CARTS.rules), 1)


def test_another_page_can_lead_to_what_decides_a_pair(carts):
    carts.page.show_join("Pin", "Handle")
    assert (carts.page.section, carts.view.current_cell()) == ("joins", (3, carts.column("Handle")))
    carts.document.edit("Keep apart", family=cannot_be_joined(carts.family, "Tray", "Roller"))
    carts.page.show_join("Roller", "Tray")
    assert (carts.page.section, carts.view.current_cell()[0]) == ("rules", 2)


def test_a_grid_with_no_rows_takes_keys_and_pastes_calmly(open_family):
    user = open_family(Family())
    for table in ("joins", "today"):
        user.show(table)
        user.press("Space", "F2", "Return", "Ctrl+D", "Del", "Ctrl+C")
        user.paste("x")
        user.click(user.editor.add_button)
        assert "Add those first" in user.notice
    assert user.steps == []
