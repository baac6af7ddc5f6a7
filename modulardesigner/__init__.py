"""Find which modules to pre-assemble for a product family, at the lowest total cost.

The names in `__all__` are the public API, described in docs/reference.md. The subpackages may change in any release.
"""

# ruff: noqa: F403, F405

from importlib import import_module
from typing import TYPE_CHECKING

from modulardesigner.version import __version__

__all__ = [
    "HEADLAMP_EXAMPLE",
    "Architecture",
    "Comparison",
    "Component",
    "DemandStability",
    "Family",
    "FileError",
    "InvalidDesignError",
    "InvalidFamilyError",
    "ListedModule",
    "Module",
    "ModuleExplanation",
    "NearestLimits",
    "Offer",
    "PaperOptions",
    "Problem",
    "Product",
    "ProductExplanation",
    "Result",
    "Rule",
    "Scenario",
    "SearchError",
    "SearchOptions",
    "Settings",
    "Source",
    "StoppedError",
    "Summary",
    "Supplier",
    "SupplierRisk",
    "Sweep",
    "Use",
    "WithoutModule",
    "__version__",
    "baseline",
    "check_family",
    "compare_scenarios",
    "demand_stability",
    "evaluate",
    "explain_module",
    "explain_product",
    "find_nearest_limits",
    "load_family",
    "map_architecture",
    "raw_assembly",
    "result_to_json",
    "save_family",
    "solve",
    "solve_without_module",
    "summarize",
    "supplier_risk",
    "sweep_setting",
    "write_bill",
    "write_report",
]

if TYPE_CHECKING:
    from modulardesigner.api import *
else:
    # Every command and every child process imports this package, so the API loads only when a name is asked for.
    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("modulardesigner.api"), name)

    def __dir__():
        return sorted({*globals(), *__all__})
