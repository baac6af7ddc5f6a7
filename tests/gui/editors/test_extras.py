from modulardesigner.files.project import Project
from modulardesigner.model.edits import with_settings
from modulardesigner.model.settings import SETTINGS
from tests.carts import CARTS


def in_sight(user):
    tabs, lines = user.page.tabs, user.page.settings.lines
    return (
        [tabs.tabText(tab).split(" (")[0] for tab in range(5, tabs.count())],
        [field.title for field in user.page.editors["components"].model.fields[4:]],
        sum(not line.box.isHidden() for line in lines.values()),
    )


def test_extras_show_when_used_or_asked_for_until_another_family_is_opened(user, headlamp):
    assert in_sight(user) == ([], [], 8)
    for entry in user.page.tabs.more.entries.values():
        entry.trigger()
    assert in_sight(user) == (["Today's design", "Joins", "Suppliers"], ["Effort", "Supplier"], len(SETTINGS) - 1)
    assert (user.steps, user.page.tabs.more.isVisible()) == ([], False)
    user.document.open(Project(CARTS))
    assert in_sight(user)[:2] == (["Today's design", "Joins", "Suppliers"], ["Supplier"])
    user.document.open(Project(headlamp))
    assert in_sight(user) == ([], [], 8)


def test_asking_for_effort_leads_to_its_column(carts):
    carts.page.tabs.more.entries["effort"].trigger()
    carts.type("3\n")
    carts.show("products")
    assert (carts.family.components[0].effort, carts.look(0, "Cost today").text) == (3, "33.00")


def test_an_edit_from_another_page_brings_its_tab_along(user):
    user.document.edit("Update", family=with_settings(CARTS, failure_cost=5))
    assert in_sight(user)[0] == ["Today's design", "Joins", "Suppliers"]
    assert user.page.settings.lines["failure_cost"].box.text() == "5"


def test_assembly_costs_are_worked_out_from_seconds_in_one_step(carts):
    form = carts.page.settings
    carts.show("settings")
    carts.click(form.times_button)
    dialog = form.times_dialog
    dialog.seconds["fitting_cost"].setText("45")
    dialog.seconds["joining_cost"].setText("20 s")
    for rate in ("", "-48", "$48"):
        dialog.rate.setText(rate)
        assert not dialog.ok.isEnabled()
    dialog.rate.setText("48")
    assert dialog.outcomes["fitting_cost"].text() == "= €0.60 a fitting"
    carts.click(dialog.ok)
    assert (carts.family.settings.fitting_cost, carts.family.settings.joining_cost, len(carts.steps)) == (
        0.6,
        0.2667,
        1,
    )
