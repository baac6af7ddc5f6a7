"""The top of the Results page: the four figures that matter, and how far they can be trusted."""

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from modulardesigner.analysis.design.summary import Summary, provenance, quality, quality_detail
from modulardesigner.gui.widgets import Card, button, heading, hint, set_tone, tooltip


class Answer(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.cards = [Card() for _ in range(4)]
        self.quality, self.detail = heading(scale=1), hint()
        self.keep_button = button("Keep as scenario…", "add")
        self.keep_button.setToolTip("Keep this result under a name, to compare it with others")
        self.adopt_button = button("Adopt as today's", "check")
        self.adopt_button.setToolTip("Make this design today's, so that later runs are measured against it")
        self.export_button = button("Export report…", "export", primary=True)
        figures, verdict = QHBoxLayout(), QHBoxLayout()
        for card in self.cards:
            figures.addWidget(card, 1)
        verdict.addSpacing(2)
        verdict.addLayout(proof := QVBoxLayout(), 1)
        proof.setSpacing(0)
        proof.addWidget(self.quality)
        proof.addWidget(self.detail)
        verdict.addWidget(self.adopt_button)
        verdict.addWidget(self.keep_button)
        verdict.addWidget(self.export_button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(8)
        layout.addLayout(figures)
        layout.addLayout(verdict)

    def show_summary(self, summary: Summary) -> None:
        result = summary.result
        for card, figure in zip(self.cards, summary.figures, strict=True):
            tone = "plain" if figure.tone == "neutral" else figure.tone
            card.show_figure(figure.value, figure.detail, tone, figure.label, result.family.settings.quantity_unit)
        self.adopt_button.setVisible(result.family.has_today)
        self.quality.setText(f"{quality(result)}.")
        set_tone(self.quality, "good" if result.status == "optimal" else "plain")
        self.detail.setText(quality_detail(result))
        self.detail.setToolTip(tooltip(provenance(result)))
        self.setAccessibleName(summary.headline)
