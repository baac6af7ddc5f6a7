"""Gathers small answers of one kind on a single sheet of the report."""

from dataclasses import dataclass, replace

from modulardesigner.analysis.table import Analysis, Section


@dataclass(frozen=True)
class Dossier:
    """Each part's conclusion becomes the note of its first table."""

    title: str
    introduction: str
    parts: tuple[Analysis, ...]

    def section(self) -> Section:
        tables = []
        for section in (part.section() for part in self.parts):
            first, *rest = section.tables
            tables += [replace(first, note=" ".join(section.conclusion)), *rest]
        # A sheet with a single table shows no caption above it.
        caption = (tables[0].title,) if len(tables) == 1 else ()
        return Section(self.title, (self.introduction, *caption), tuple(tables))
