import pytest

from modulardesigner.gui.window.pages import Page
from modulardesigner.search.options import PaperOptions


@pytest.fixture
def form(window):
    window.pages.show_page(Page.RUN)
    return window.pages.run.options


def type_in(qtbot, field, text):
    field.selectAll()
    qtbot.keyClicks(field, text)


def test_typed_options_are_undoable_edits(qtbot, window, form):
    before = window.document.options
    for key, text in {"time_limit": "1,5 min", "seed": "12", "levels": "50%; 0,25", "penalty": "2 000"}.items():
        type_in(qtbot, form.fields[key], text)
    form.commit()
    options = window.document.options
    assert (options.time_limit, options.seed, options.paper) == (90, 12, PaperOptions((0.5, 0.25), 100, 2000))
    window.document.undo_stack.setIndex(0)
    assert window.document.options == before
    assert form.fields["seed"].text() == "0"


@pytest.mark.parametrize(("text", "cause"), [("soon", "is not a number"), ("0", "above 0")])
def test_an_unusable_option_blocks_run_and_stays_in_its_field(qtbot, window, form, text, cause):
    type_in(qtbot, form.fields["time_limit"], text)
    window.commands.run.trigger()
    assert not window.control.is_running
    assert cause in window.pages.banner.text()
    assert form.fields["time_limit"].text() == text


def test_the_papers_parameters_show_with_its_method_only(qtbot, window, form):
    assert form.fields["levels"].isVisible()
    qtbot.keyClicks(form.method, "Auto")
    assert (window.document.options.method, window.document.options.iterations) == ("auto", None)
    assert not form.fields["levels"].isVisible()
