"""Offers to turn parts such as "Screw ×4" into counts, for as long as the family has any."""

from PySide6.QtCore import Qt, Signal

from modulardesigner.analysis.why.phrases import some_of
from modulardesigner.files.numbers import quoted
from modulardesigner.gui.document import Document
from modulardesigner.gui.tables.listing import first_sentences
from modulardesigner.gui.widgets import Banner
from modulardesigner.model.count_edits import multiples_in, with_multiples_as_counts
from modulardesigner.model.wording import counted


class MultiplesOffer(Banner):
    """Once dismissed, it comes back only when there are other such parts."""

    about_to_edit = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(closable=True)
        self._document = document
        self._offered: list[str] = []
        self.button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.clicked.connect(self._convert)
        document.family_changed.connect(self._follow_family)
        document.opened.connect(self._offer)
        self._offer()

    def _follow_family(self) -> None:
        if list(multiples_in(self._document.family)) != self._offered:
            self._offer()

    def _offer(self) -> None:
        self._offered = list(multiples_in(self._document.family))
        if not self._offered:
            self.hide()
            return
        names = some_of([quoted(name) for name in self._offered], 3)
        message = (
            f"{names} {'has a count in its name' if len(self._offered) == 1 else 'have counts in their names'}. "
            "With real counts, a part obeys its rules and pays one management cost, however many a product has."
        )
        self.show_message(message, "accent", "Turn into counts")

    def _convert(self) -> None:
        self.about_to_edit.emit()
        count = len(self._offered)
        family, consequences = with_multiples_as_counts(self._document.family)
        self._document.edit("Turn multiples into counts", family=family)
        done = f"Turned {counted(count, 'component')} into counts. {first_sentences(consequences)}"
        self.show_message(done.strip(), "warning" if consequences else "good")
