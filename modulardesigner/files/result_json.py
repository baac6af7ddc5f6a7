"""The result format, which `solve --json` and `sweep --json` write for other programs."""

from dataclasses import asdict
from typing import Any

from modulardesigner.model.result import ProductResult, Result

FORMAT, VERSION = "modulardesigner-result", 1


def result_to_json(result: Result) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "version": VERSION,
        "method": result.method,
        "seed": result.seed,
        "seconds": result.seconds,
        "status": result.status,
        "total_cost": result.total_cost,
        "production_cost": result.production_cost,
        "management_cost": result.management_cost,
        "lower_bound": result.lower_bound,
        "missed": list(result.missed),
        "modules": [asdict(module) | {"components": list(module.components)} for module in result.modules],
        "products": [_product(product) for product in result.products],
    }


def _product(product: ProductResult) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "name": product.name,
        "modules": list(product.modules),
        "cost": product.cost,
        "failure_rate": product.failure_rate,
        "meets_limits": product.meets_limits,
    }
    if product.missed_limits:
        entry["missed_limits"] = list(product.missed_limits)
    if product.reach:
        entry["reach"] = asdict(product.reach)
    return entry
