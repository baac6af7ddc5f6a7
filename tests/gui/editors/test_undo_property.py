import random

import pytest

from modulardesigner.model.component_edits import named_components
from modulardesigner.model.edits import with_listed_module
from modulardesigner.model.module import Module

TEXTS = ["", "x", "0", "2,5", "-4", "5%", "F1", "F2, F3", "P1", "New", "=1+1", "req", "Excludes", "1e-3"]
KEYS = ["Del", "Ctrl+D", "Ctrl+C", "Ctrl+V", "Ctrl+X", "Ctrl+-", "Ctrl+Shift+D"]


def act(user, chance):
    user.page.show_section(chance.choice(list(user.page.editors)))
    view, grid = user.view, user.view.grid
    view.setFocus()
    view.go_to(chance.randrange(len(grid.lines)), chance.randrange(len(grid.headings)))
    user.press(*chance.choices(["Shift+Down", "Shift+Right", "Shift+Up"], k=chance.randrange(3)))
    _, column = view.current_cell()
    match chance.randrange(8):
        case 0 | 1:
            user.press(chance.choice(KEYS))
        case 2 | 3:
            width = chance.randint(1, 4)
            user.paste("\n".join("\t".join(chance.choices(TEXTS, k=width)) for _ in range(chance.randint(1, 3))))
        case 4 if user.page.section != "rules":
            user.type(chance.choice(TEXTS[1:]).replace(" ", "") + "\n")
        case 5:
            view.sort_by(chance.choice([-1, column]), chance.random() < 0.5)
        case 6:
            grid.set_filters(chance.choice(["", "", "1", "f2"]))
        case _:
            user.page.show_section("settings")
            user.type(chance.choice(TEXTS) + "\n")


@pytest.mark.parametrize("seed", range(4))
def test_random_edits_undo_back_to_the_start_and_redo_to_the_end(open_family, headlamp, seed):
    start = with_listed_module(headlamp, Module.of(["F2", "F3", "F5"]), name="Head", cost=80.0)
    user, chance = open_family(start), random.Random(seed)
    stack, states = user.document.undo_stack, [start]
    for _ in range(80):
        act(user, chance)
        if user.family != states[-1]:
            states.append(user.family)
        assert stack.index() == len(states) - 1
        names = [component.name for component in user.family.components]
        assert all(names) and len(set(names)) == len(names)
        assert named_components(user.family) <= set(names)
    assert len(states) > 15
    for state in reversed(states[:-1]):
        assert stack.undoText()
        stack.undo()
        assert user.family == state
        for editor in user.page.editors.values():
            lines, size = editor.model.lines, len(getattr(state, editor.model.section))
            assert len(set(lines)) == len(lines) and max(lines) == lines[-1] == size
    assert not user.document.is_modified
    stack.setIndex(stack.count())
    assert user.family == states[-1]
