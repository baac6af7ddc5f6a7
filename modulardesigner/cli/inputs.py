"""The options that name a family, change its settings and steer the search, and what they load."""

import argparse
from collections.abc import Callable
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from modulardesigner.cli.import_options import add_import_arguments, import_choices, whole_number
from modulardesigner.cli.terminal import ProgressLine, note
from modulardesigner.files.numbers import may_be_same_currency, parse_number
from modulardesigner.files.opening import open_any
from modulardesigner.files.project import Project
from modulardesigner.locations import HEADLAMP_EXAMPLE
from modulardesigner.model.settings import SETTINGS, SettingKind, Settings
from modulardesigner.search.options import METHODS, PaperOptions, SearchError, SearchOptions


def add_family_arguments(parser: argparse.ArgumentParser) -> None:
    """The optional FILE, and the settings."""
    purpose = "a family file or a spreadsheet (default: the headlamp example)"
    parser.add_argument("file", metavar="FILE", nargs="?", type=Path, help=purpose)
    add_settings_arguments(parser)


def add_settings_arguments(parser: argparse.ArgumentParser) -> None:
    """Everything that `load_project` reads but the file itself."""
    add = _adder(parser, "settings, in place of the file's")
    kinds: dict[SettingKind, tuple[Callable[[str], object] | None, str | None, str]] = {
        "percent": (_share, "SHARE", " Write 5% or 0.05."),
        "money": (_number, "COST", ""),
        "rate": (_number, "PPM", ""),
        "count": (_count_or_none, "N", " 0 for no limit."),
        "flag": (None, None, ""),
        "text": (str, "TEXT", ""),
    }
    for key, setting in SETTINGS.items():
        read, metavar, how = kinds[setting.kind]
        add(f"--{key.replace('_', '-')}", read, metavar, (setting.help + how).replace("%", "%%"))
    add_import_arguments(parser)


def add_search_arguments(parser: argparse.ArgumentParser) -> None:
    add = _adder(parser, "search, in place of the options saved in the file")
    add("--method", str, "|".join(METHODS), "default: auto, which anneals and tries to prove the optimum")
    add("--time-limit", _number, "SECONDS", "default: 10")
    add("--iterations", whole_number, "N", "with anneal or paper, the same seed then gives the same design")
    add("--seed", whole_number, "N", "default: 0")
    add = _adder(parser, "method paper")
    add("--levels", _levels, "A,B,C", "the chances of accepting a worse state (default: 0.4,0.2,0.1)")
    add("--level-length", whole_number, "N", "iterations at each level (default: 100)")
    add("--penalty", _number, "COST", "for each product that misses a limit (default: 1000)")


def input_paths(arguments: argparse.Namespace) -> list[Path]:
    return [arguments.file or HEADLAMP_EXAMPLE, *arguments.more_files]


def load_project(arguments: argparse.Namespace) -> Project:
    """Opens `arguments.file`, notes what an import assumed, and applies the settings that were given."""
    given = _given(arguments, Settings)
    with ProgressLine() as line:
        project, notes = open_any(
            input_paths(arguments)[0],
            import_choices(arguments),
            more_paths=arguments.more_files,
            given_settings=given,
            memory=arguments.memory,
            on_step=line.show_step,
        )
    for remark in notes:
        note(f"Note: {remark}")
    if not may_be_same_currency(own := project.family.settings.currency, given.get("currency", "")):
        note(f"Note: the costs are in {own}. They are now shown in {given['currency']}, and were not converted.")
    settings = replace(project.family.settings, **given)
    return replace(project, family=replace(project.family, settings=settings))


def search_options(arguments: argparse.Namespace, saved: SearchOptions) -> SearchOptions:
    """The options that were given, and the saved ones for the rest."""
    given = _given(arguments, SearchOptions)
    if given.keys() & {"method", "time_limit", "iterations"}:
        # A saved time limit would cut short, unseen, a search whose length the command line sets.
        given = {"time_limit": None, "iterations": None} | given
    try:
        return replace(saved, paper=replace(saved.paper, **_given(arguments, PaperOptions)), **given)
    except ValueError as error:
        raise SearchError(str(error)) from error


def _given(arguments: argparse.Namespace, record: type) -> dict[str, Any]:
    return {field.name: getattr(arguments, field.name) for field in fields(record) if field.name in arguments}


def _adder(parser: argparse.ArgumentParser, title: str) -> Callable[..., None]:
    """An option that is not given leaves no attribute, so that None can mean “no limit”."""
    group = parser.add_argument_group(title, argument_default=argparse.SUPPRESS)

    def add(flag: str, read: Callable[[str], object] | None, metavar: str | None, purpose: str) -> None:
        if read is None:
            group.add_argument(flag, action=argparse.BooleanOptionalAction, help=purpose)
        else:
            group.add_argument(flag, type=read, metavar=metavar, help=purpose)

    return add


def _number(text: str) -> float:
    if "%" in text:
        raise argparse.ArgumentTypeError(f"“{text}” is a percentage, and a plain number is needed")
    try:
        return parse_number(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from error


def _share(text: str) -> float:
    try:
        share = parse_number(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from error
    if abs(share) >= 1 and "%" not in text:
        raise argparse.ArgumentTypeError(f"“{text}” would be {share:.0%}. For five percent write 5% or 0.05")
    return share


def _count_or_none(text: str) -> int | None:
    return None if text.lower() == "none" else whole_number(text) or None


def _levels(text: str) -> tuple[float, ...]:
    return tuple(_number(level) for level in text.split(","))
