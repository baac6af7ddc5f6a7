"""Reads and writes the family file, which holds a whole project."""

import warnings
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any, cast

from modulardesigner.files.atomic import replacing
from modulardesigner.files.errors import FileError
from modulardesigner.files.limits import MEGABYTE, check_counts, read_limited
from modulardesigner.files.numbers import quoted
from modulardesigner.files.project import Project
from modulardesigner.files.result_json import FORMAT as RESULT_FORMAT
from modulardesigner.files.saving.added_keys import restore_keys
from modulardesigner.files.saving.family_json import FamilyReader, family_to_json
from modulardesigner.files.saving.file_keys import LATEST_VERSION
from modulardesigner.files.saving.json_entry import Entry
from modulardesigner.files.saving.json_text import json_bytes, parse_json
from modulardesigner.files.saving.stored_results import ResultReader, ResultWriter, read_numbers
from modulardesigner.model.control import ShouldStop, never_stop
from modulardesigner.model.result import Result, Scenario
from modulardesigner.search.options import Method, PaperOptions, SearchOptions

FORMAT = "modulardesigner-family"
_PROJECT_KEYS = ("format", "version", "search", "result", "scenarios", "solved_families")
_IGNORED_KEYS_SHOWN = 10
# Past this size, a family with too many products is refused before it is parsed.
_SLOW_TO_PARSE = 10 * MEGABYTE

OnNote = Callable[[str], None]


def read_project(path: Path, on_note: OnNote = warnings.warn, should_stop: ShouldStop = never_stop) -> Project:
    """A fault in the family raises FileError. Anything else that cannot be used is left out, and told to `on_note`."""
    content = read_limited(path)
    if len(content) > _SLOW_TO_PARSE and b'"solved_families"' not in content:
        check_counts(path.name, products=content.count(b'"quantity":'))
    file = Entry(parse_json(path.name, content), path.name)
    reader = FamilyReader(_version(file), should_stop)
    family = reader.read(file, _PROJECT_KEYS)
    for key, place in list(reader.ignored.items())[:_IGNORED_KEYS_SHOWN]:
        if (key, place) in reader.too_new:
            on_note(
                f"{place}: {quoted(key)} needs version {LATEST_VERSION} of the family file, and this is version 1. "
                f"It is kept in the file, but has no effect unless you change “version” to {LATEST_VERSION}."
            )
        else:
            on_note(f"{place}: {quoted(key)} is not a known key. It is kept in the file, but has no effect.")
    if len(reader.ignored) > _IGNORED_KEYS_SHOWN:
        on_note(f"{path.name} has {len(reader.ignored) - _IGNORED_KEYS_SHOWN:,} more keys that are not known.")
    extras = _ExtrasReader(file, ResultReader(file, family, should_stop), on_note)
    options, result = extras.options(), extras.last_result()
    numbers = read_numbers(file.child("result"), result.family) if result else {}
    return Project(family, options, result, extras.scenarios(), reader.added_keys, numbers)


def write_project(project: Project, path: Path, should_stop: ShouldStop = never_stop) -> None:
    """An unfinished family is saved as it is. On any failure the old file stays whole."""
    family, results = project.family, ResultWriter(should_stop)
    check_counts(path.name, products=len(family.products), components=len(family.components))
    solved = [*filter(None, [project.result]), *(scenario.result for scenario in project.scenarios)]
    version = max(each.format_version for each in [family, *(result.family for result in solved)])
    saved: dict[str, Any] = {"format": FORMAT, "version": version, **family_to_json(family, should_stop)}
    restore_keys(saved, project.added_keys)
    if project.options != SearchOptions():
        saved["search"] = asdict(project.options)
    if project.result:
        saved["result"] = results.write(project.result, project.module_numbers)
    if project.scenarios:
        saved["scenarios"] = [
            {"name": each.name, "result": results.write(each.result, {})} for each in project.scenarios
        ]
    if results.families:
        saved["solved_families"] = results.families
    try:
        content = json_bytes(path.name, saved, should_stop)
    except FileError as error:
        raise FileError(f"{error} Delete some scenarios to make it smaller." if project.scenarios else error) from error
    with replacing(path) as temporary:
        temporary.write_bytes(content)


def _version(file: Entry) -> int:
    if file.saved.get("format") == RESULT_FORMAT:
        raise FileError(f"{file.place} holds a result, not a family. Open the family file that it came from.")
    if file.saved.get("format") != FORMAT:
        raise FileError(f"{file.place} is not a family file: its “format” must be “{FORMAT}”.")
    file.require("version")
    version = file.number("version") or 0
    if version > LATEST_VERSION:
        raise FileError(
            f"{file.place} was saved by a newer version of Modular Designer (file version {version:g}; this one reads "
            f"up to version {LATEST_VERSION}). Update the application to open it."
        )
    if version not in range(1, LATEST_VERSION + 1):
        raise file.error(f"“version” must be 1 or {LATEST_VERSION}.")
    return int(version)


class _ExtrasReader:
    """Reads what is saved beside the family. Damage here never keeps the family from opening."""

    def __init__(self, file: Entry, results: ResultReader, on_note: OnNote) -> None:
        self._file, self._results, self._on_note = file, results, on_note

    def options(self) -> SearchOptions:
        try:
            return _options(self._file.child("search"))
        except FileError as error:
            self._on_note(f"The saved search options were replaced by the usual ones. {error}")
            return SearchOptions()

    def last_result(self) -> Result | None:
        return self._result(self._file, "The saved result") if self._file.has("result") else None

    def scenarios(self) -> tuple[Scenario, ...]:
        try:
            listed = self._file.items("scenarios")
        except FileError as error:
            self._on_note(f"The scenarios were left out. {error}")
            return ()
        scenarios = (self._scenario(saved, number) for number, saved in enumerate(listed, 1))
        return tuple(scenario for scenario in scenarios if scenario)

    def _scenario(self, saved: Any, number: int) -> Scenario | None:
        try:
            entry = Entry(saved, f"{self._file.place}, scenario {number}")
            name = entry.text("name")
        except FileError as error:
            self._on_note(f"A scenario was left out. {error}")
            return None
        result = self._result(entry, f"The scenario “{name}”")
        return Scenario(name, result) if result else None

    def _result(self, holder: Entry, subject: str) -> Result | None:
        try:
            result, intact = self._results.read(holder.child("result"))
        except FileError as error:
            self._on_note(f"{subject} could not be read, and was left out. {error}")
            return None
        if not intact:
            self._on_note(f"{subject} was edited by hand. It has been priced again, and no longer counts as proven.")
        return result


def _options(entry: Entry) -> SearchOptions:
    paper = entry.child("paper")
    given: dict[str, Any] = {"levels": paper.saved.get("levels"), "level_length": paper.whole("level_length")}
    given["penalty"] = paper.number("penalty")
    entry.unknown_keys(tuple(vars(SearchOptions())))
    paper.unknown_keys(tuple(given))
    if any(type(level) not in (int, float) for level in paper.items("levels")):
        raise paper.error("“levels” must list numbers.")
    try:
        return SearchOptions(
            method=cast(Method, entry.text("method") or "auto"),
            time_limit=entry.number("time_limit"),
            iterations=entry.whole("iterations"),
            seed=entry.whole("seed") or 0,
            paper=PaperOptions(**{key: value for key, value in given.items() if value is not None}),
        )
    except ValueError as error:
        raise entry.error(str(error)) from error
