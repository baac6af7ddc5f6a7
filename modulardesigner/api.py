"""Gathers the public names, and takes paths as callers give them. The package imports this on first use."""

# ruff: noqa: F401

import os
import warnings
from collections.abc import Iterable
from pathlib import Path

from modulardesigner.analysis.design.architecture import Architecture, map_architecture
from modulardesigner.analysis.design.summary import Summary, summarize
from modulardesigner.analysis.table import Analysis
from modulardesigner.analysis.what_if.comparison import Comparison, compare_scenarios
from modulardesigner.analysis.what_if.demand import demand_stability
from modulardesigner.analysis.what_if.risk.assessment import supplier_risk
from modulardesigner.analysis.what_if.risk.findings import SupplierRisk
from modulardesigner.analysis.what_if.stability import DemandStability
from modulardesigner.analysis.what_if.sweep import Sweep, sweep_setting
from modulardesigner.analysis.why.explain import ModuleExplanation, ProductExplanation, explain_module, explain_product
from modulardesigner.analysis.why.nearest_limit import NearestLimits, find_nearest_limits
from modulardesigner.analysis.why.without_module import WithoutModule, solve_without_module
from modulardesigner.files.errors import FileError
from modulardesigner.files.exporting import bill
from modulardesigner.files.exporting.family_export import export_family
from modulardesigner.files.opening import is_family_file, open_any
from modulardesigner.files.project import Project
from modulardesigner.files.result_json import result_to_json
from modulardesigner.files.saving.family_file import write_project
from modulardesigner.locations import HEADLAMP_EXAMPLE
from modulardesigner.model.checks import check_family
from modulardesigner.model.control import StoppedError
from modulardesigner.model.evaluation import InvalidDesignError, baseline, evaluate, raw_assembly
from modulardesigner.model.family import Component, Family, ListedModule, Offer, Product, Rule, Source, Supplier
from modulardesigner.model.module import Module, Use
from modulardesigner.model.problem import InvalidFamilyError, Problem
from modulardesigner.model.result import Result, Scenario
from modulardesigner.model.settings import Settings
from modulardesigner.search.options import PaperOptions, SearchError, SearchOptions
from modulardesigner.search.solve import solve


def load_family(path: str | os.PathLike[str]) -> Family:
    """Read a family file or a spreadsheet. Each assumption of an import is a UserWarning. Raises FileError."""
    project, notes = open_any(Path(path))
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return project.family


def save_family(family: Family, path: str | os.PathLike[str]) -> None:
    """Write the family alone, as .family, .json, .xlsx, .csv or .tsv, by the suffix. Raises FileError."""
    if is_family_file(Path(path)):
        write_project(Project(family), Path(path))
    else:
        export_family(family, Path(path))


def write_bill(result: Result, path: str | os.PathLike[str]) -> None:
    """Write the design as rows of parent, component and count, as .csv or .xlsx. Raises FileError."""
    bill.write_bill(result, Path(path))


def write_report(result: Result, path: str | os.PathLike[str], analyses: Iterable[Analysis] = ()) -> None:
    """Write the Excel report, with a sheet for each of `analyses`. Raises FileError."""
    from modulardesigner.files.exporting import report

    report.write_report(result, Path(path), analyses)
