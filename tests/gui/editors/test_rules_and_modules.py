from PySide6.QtCore import Qt

from modulardesigner.gui.editors.pick_dialogs import PickDialog
from modulardesigner.model.edits import with_listed_module
from modulardesigner.model.family import Component, Family, ListedModule, Rule
from modulardesigner.model.module import Module


def pick(user, dialog, *names):
    listing = dialog.picker.list
    for name in names:
        item = listing.findItems(f"{name} ", Qt.MatchFlag.MatchStartsWith)[0]
        user.click(listing.viewport(), listing.visualItemRect(item).center())


def test_a_rule_is_made_by_picking_components(user):
    user.page.show_section("rules")
    user.click(user.editor.add_button)
    dialog = user.page.findChild(PickDialog)
    dialog.kind.setCurrentIndex(dialog.kind.findData("requires"))
    pick(user, dialog, "F3")
    assert not dialog.ok.isEnabled()
    dialog.subject.setCurrentIndex(dialog.subject.findData("F6"))
    assert dialog.sentence.text() == "A product with F6 also has F3"
    assert dialog.remark.text() == "1 product would break this rule."
    user.click(dialog.ok)
    assert user.family.rules[7:] == (Rule("requires", ("F6", "F3")),)


def test_a_rule_opens_as_it_is_and_keeps_its_subject_under_another_kind(user, headlamp):
    user.go("rules", 4, "Rule")
    user.press("Return")
    dialog = user.page.findChild(PickDialog)
    assert dialog.entry() == headlamp.rules[4]
    dialog.kind.setCurrentIndex(dialog.kind.findData("keep_apart"))
    assert dialog.entry() == Rule("keep_apart", ("F8", "F9", "F10", "F11"))
    dialog.reject()
    assert user.steps == []


def test_a_module_is_listed_required_and_quoted_at_zero(user):
    user.page.show_section("modules")
    user.click(user.editor.add_button)
    dialog = user.page.findChild(PickDialog)
    dialog.name.setText("Power")
    pick(user, dialog, "F3", "F2")
    user.click(dialog.ok)
    assert user.look(0, "Quoted cost").text == "calculated: 85.50"
    user.go("modules", 0, "Status")
    user.type("r\t0\t0\t-\n")
    assert user.family.modules == (ListedModule(("F2", "F3"), "Power", "required", 0.0, 0.0, None),)
    user.go("modules", 0, "Quoted cost")
    user.press("Del")
    assert user.family.modules[0].cost is None
    user.click(user.editor.only_listed)
    assert user.family.settings.only_listed_modules


def test_the_dialog_works_by_keyboard_and_enter_never_cancels_it(user, qtbot):
    user.page.show_section("modules")
    user.press("Insert")
    dialog = user.page.findChild(PickDialog)
    qtbot.waitUntil(dialog.isActiveWindow)
    for key in (Qt.Key.Key_Return, Qt.Key.Key_Tab, Qt.Key.Key_Tab, Qt.Key.Key_Space, Qt.Key.Key_Down, Qt.Key.Key_Space):
        qtbot.keyClick(dialog.focusWidget(), key)
    qtbot.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)
    assert user.family.modules == (ListedModule(("F1", "F2")),)


def test_changing_the_components_of_a_quoted_module_warns(open_family, headlamp):
    user = open_family(with_listed_module(headlamp, Module.of(["F2", "F3", "F5"]), cost=80.0))
    user.go("modules", 0, "Components")
    user.type("F2, F3\n")
    assert "Check the quote in row 1" in user.notice


def test_typed_components_may_have_commas_in_their_names(open_family):
    user = open_family(Family(components=[Component("LED"), Component("LED, warm"), Component("A+B")]))
    user.go("modules", 0, "Components")
    user.type("LED, warm, a+b, LED\nLED, cold\n")
    assert user.family.modules[0].components == ("LED, warm", "A+B", "LED")
    assert "“cold” is not a component" in user.notice
