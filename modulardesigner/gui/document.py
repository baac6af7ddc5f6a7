"""The open project. Every page reads it, and every edit goes through its undo stack."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from modulardesigner.analysis.design.naming import (
    numbered,
    numbers_in,
    through_renamings,
    with_names_of,
    with_numbers_of,
)
from modulardesigner.analysis.table import Analysis
from modulardesigner.files.project import Project
from modulardesigner.model.family import Family
from modulardesigner.model.result import Result
from modulardesigner.search.options import SearchOptions


class Document(QObject):
    # The argument is the family before the change, so that a view can update only what differs.
    family_changed = Signal(object)
    options_changed = Signal()
    result_changed = Signal()
    scenarios_changed = Signal()
    # Another project was opened. It follows the signals above.
    opened = Signal()
    # The project, its path or whether it is saved has changed.
    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.project = Project()
        self.path: Path | None = None
        self._saved: Project | None = self.project
        self._analyses: dict[str, Analysis] = {}

    @property
    def family(self) -> Family:
        return self.project.family

    @property
    def options(self) -> SearchOptions:
        return self.project.options

    @property
    def result(self) -> Result | None:
        return self.project.result

    @property
    def result_is_current(self) -> bool:
        return self.result is not None and self.result.family == self.family

    @property
    def is_modified(self) -> bool:
        return self.project != self._saved

    @property
    def has_unsaved_edits(self) -> bool:
        """Whether more than the result is unsaved."""
        return self._saved is None or replace(self.project, result=self._saved.result) != self._saved

    @property
    def title(self) -> str:
        return self.family.name.strip() or (self.path.stem if self.path else "Untitled")

    @property
    def analyses(self) -> tuple[Analysis, ...]:
        """Those that go into the report with the current result."""
        return tuple(self._analyses.values())

    def open(self, project: Project, path: Path | None = None, *, unsaved: bool = False) -> None:
        """`unsaved` is for work that no family file holds yet: an import, or a recovery."""
        self.undo_stack.clear()
        self._analyses.clear()
        results = filter(None, [project.result, *(scenario.result for scenario in project.scenarios)])
        project = replace(project, module_numbers=with_numbers_of(project.module_numbers, results))
        self.path, self._saved = path, None if unsaved else project
        self._show(project)
        self.opened.emit()

    def mark_saved(self, project: Project, path: Path) -> None:
        self.path, self._saved = path, project
        self.changed.emit()

    def edit(self, name: str, **changes: Any) -> None:
        """One named, undoable step that replaces fields of the project: `edit("Add product", family=family)`."""
        before = {field: getattr(self.project, field) for field in changes}
        if before != changes:
            self.undo_stack.push(_Edit(name, self, before, changes))

    def set_result(self, result: Result) -> None:
        """A run is no edit: Undo goes on undoing the user's own changes."""
        self._apply({"result": result})

    def numbered(self, result: Result) -> Result:
        """With the numbers that its modules have in this family. Those of its new modules are then theirs for good."""
        result, self.project = _numbered_in(self.project, result)
        return result

    def keep_analysis(self, key: str, analysis: Analysis) -> None:
        """Put an analysis into the report, in place of an earlier one with that key, until the design changes."""
        self._analyses[key] = analysis

    def drop_analysis(self, key: str) -> None:
        self._analyses.pop(key, None)

    def _apply(self, changes: dict[str, Any]) -> None:
        project = replace(self.project, **changes)
        numbers = through_renamings(project.module_numbers, self.family, project.family)
        project = replace(project, module_numbers=numbers)
        if project.result and changes.keys() & {"result", "family"}:
            result = project.result
            if "result" in changes:
                result, project = _numbered_in(project, result)
            if (named := with_names_of(result, project.family, project.module_numbers)) is not result:
                project = replace(project, module_numbers={**project.module_numbers, **numbers_in(named)})
            project = replace(project, result=named)
        if "result" in changes and not _same_design(project.result, self.result):
            self._analyses.clear()
        if "scenarios" in changes:
            project = self._with_new_scenarios_numbered(project)
        self._show(project)

    def _with_new_scenarios_numbered(self, project: Project) -> Project:
        kept, scenarios = {id(scenario.result) for scenario in self.project.scenarios}, list(project.scenarios)
        for row, scenario in enumerate(scenarios):
            if id(scenario.result) not in kept:
                result, project = _numbered_in(project, scenario.result)
                scenarios[row] = scenario if result is scenario.result else replace(scenario, result=result)
        return replace(project, scenarios=tuple(scenarios))

    def _show(self, project: Project) -> None:
        before, self.project = self.project, project
        if project.family is not before.family:
            self.family_changed.emit(before.family)
        if project.options != before.options:
            self.options_changed.emit()
        if project.result is not before.result:
            self.result_changed.emit()
        if project.scenarios is not before.scenarios:
            self.scenarios_changed.emit()
        self.changed.emit()


def _numbered_in(project: Project, result: Result) -> tuple[Result, Project]:
    result = numbered(result, project.module_numbers)
    return result, replace(project, module_numbers={**project.module_numbers, **numbers_in(result)})


def _same_design(one: Result | None, other: Result | None) -> bool:
    return one is not None and other is not None and (one.family, one.modules) == (other.family, other.modules)


class _Edit(QUndoCommand):
    def __init__(self, name: str, document: Document, before: dict[str, Any], after: dict[str, Any]) -> None:
        super().__init__(name)
        self._document, self._before, self._after = document, before, after

    def redo(self) -> None:
        self._document._apply(self._after)

    def undo(self) -> None:
        self._document._apply(self._before)
