"""The result format, which `solve --json` and `sweep --json` write for other programs."""

from dataclasses import asdict
from typing import Any

from modulardesigner.files.saving.family_json import module_to_json
from modulardesigner.model.result import ModuleResult, ProductResult, Result

FORMAT = "modulardesigner-result"


def result_to_json(result: Result) -> dict[str, Any]:
    version = result.family.format_version
    further_costs = ("sourcing_cost", "failure_cost", "assembly_cost", "today_cost") if version > 1 else ()
    return {
        "format": FORMAT,
        "version": version,
        "method": result.method,
        "seed": result.seed,
        "seconds": result.seconds,
        "status": result.status,
        "total_cost": result.total_cost,
        "production_cost": result.production_cost,
        "management_cost": result.management_cost,
        **{key: getattr(result, key) for key in further_costs},
        "lower_bound": result.lower_bound,
        "missed": list(result.missed),
        "modules": [_module(module) for module in result.modules],
        "products": [_product(product) for product in result.products],
    }


def _module(module: ModuleResult) -> dict[str, Any]:
    figures = {key: getattr(module, key) for key in ("cost", "failure_rate", "management_cost", "quantity")}
    return {"name": module.name, **module_to_json(module), **figures}


def _product(product: ProductResult) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "name": product.name,
        "modules": list(product.modules),
        "cost": product.cost,
        "failure_rate": product.failure_rate,
        "meets_limits": product.meets_limits,
    }
    if product.counts:
        entry["counts"] = dict(product.counts)
    if product.missed_limits:
        entry["missed_limits"] = list(product.missed_limits)
    if product.reach:
        entry["reach"] = asdict(product.reach)
    return entry
