import random

import pytest

from modulardesigner.model.component_edits import named_components
from modulardesigner.model.edits import with_listed_module
from modulardesigner.model.module import Module
from modulardesigner.model.supplier_edits import all_offers
from modulardesigner.model.today_edits import today_names
from tests.carts import CARTS

TEXTS = ["", "x", "0", "2,5", "-4", "5%", "F1", "F2, F3", "P1", "New", "=1+1", "req", "Excludes", "1e-3"]
CART_TEXTS = ["", "x", "0", "2", "0,5", "-4", "Pin", "Tray", "Pin ×4", "2x Pin, Tray", "Cart", "Top", "Birch", "New"]
KEYS = ["Del", "Ctrl+D", "Ctrl+C", "Ctrl+X", "Ctrl+-", "Ctrl+Shift+D"]
ANSWERS = ["Update by name", "Rename", "Paste here", "Cancel"]


def act(user, chance, texts):
    table = chance.choice(list(user.page.editors))
    user.show(table)
    view, grid = user.view, user.view.grid
    view.setFocus()
    if grid.lines:
        view.go_to(chance.randrange(len(grid.lines)), chance.choice([0, chance.randrange(len(grid.headings))]))
    user.press(*chance.choices(["Shift+Down", "Shift+Right", "Shift+Up"], k=chance.randrange(3)))
    column = view.currentIndex().column()
    match chance.randrange(10):
        case 0:
            user.press(chance.choice(KEYS))
        case 1:
            user.paste(answer=chance.choice(ANSWERS))
        case 2 | 3:
            width = chance.randint(1, 4)
            rows = ("\t".join(chance.choices(texts, k=width)) for _ in range(chance.randint(1, 3)))
            user.paste("\n".join(rows), chance.choice(ANSWERS))
        case 4 | 5 if table != "rules" and grid.lines:
            view.edit_cell(chance.choice(texts[1:]))
            user.press("Return")
        case 6:
            view.sort_by(chance.choice([-1, column]), chance.random() < 0.5)
        case 7:
            grid.set_filters(chance.choice(["", "", "1", "f2", "r"]))
        case 8:
            buttons = [user.page.problem_list.repair_button, user.page.multiples_offer.button]
            chance.choice(
                [*buttons, user.page.editors["joins"].today_button] if "joins" in user.page.editors else buttons
            ).click()
        case _:
            user.page.show_section("settings")
            user.type(chance.choice(TEXTS) + "\n")


def assert_references_hold(family):
    names = [component.name for component in family.components]
    assert all(names) and len(set(names)) == len(names)
    assert named_components(family) <= set(names)
    assert today_names(family) <= {listed.name for listed in family.modules}
    assert all(each.counts.keys() <= set(each.components) for each in (*family.products, *family.modules))
    offers = {(name, offer.source) for name, offer in all_offers(family)}
    assert all(listed.sources.items() <= offers for listed in family.modules)


@pytest.mark.parametrize(("with_extras", "seed"), [(False, 0), (False, 1), (True, 2), (True, 3), (True, 4)])
def test_random_edits_undo_back_to_the_start_and_redo_to_the_end(open_family, headlamp, with_extras, seed):
    start = CARTS if with_extras else with_listed_module(headlamp, Module.of(["F2", "F3", "F5"]), name="Head", cost=80)
    user, chance = open_family(start), random.Random(seed)
    stack, states = user.document.undo_stack, [start]
    for _ in range(90):
        act(user, chance, CART_TEXTS if with_extras else TEXTS)
        if user.family != states[-1]:
            states.append(user.family)
        assert stack.index() == len(states) - 1
        assert_references_hold(user.family)
    assert len(states) > 15
    for state in reversed(states[:-1]):
        assert stack.undoText()
        stack.undo()
        assert user.family == state
        for model in (editor.model for editor in user.page.editors.values()):
            assert model.entries == model.entries_of(state)
            assert len(set(model.lines)) == len(model.lines)
            assert all(row < model.size() for row in model.lines[: model.shown_count()])
            assert not model.grows or model.lines[-1] == model.size()
    assert not user.document.is_modified
    stack.setIndex(stack.count())
    assert user.family == states[-1]
