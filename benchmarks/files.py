"""Times opening, exporting and importing a family, how that grows with the rows, and how soon too much is refused.

python benchmarks/files.py FAMILY
"""

import argparse
import csv
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import cycle, islice
from pathlib import Path

from openpyxl import Workbook

from modulardesigner.files.errors import FileError
from modulardesigner.files.exporting.family_export import export_family
from modulardesigner.files.opening import open_any
from modulardesigner.files.project import Project
from modulardesigner.files.saving.family_file import read_project, write_project
from modulardesigner.model.family import MAX_PRODUCTS, Family

Writer = Callable[[Family, Path], None]


def with_products(family: Family, count: int) -> Family:
    products = islice(cycle(family.products), count)
    return replace(family, products=tuple(replace(each, name=f"P{index}") for index, each in enumerate(products, 1)))


def bill(family: Family) -> Iterator[list[object]]:
    parts = {part.name: part for part in family.components}
    yield ["Product", "Annual volume", "Max cost", "Max failure rate", "Component", "Qty per", "Unit cost", "PPM"]
    for product in family.products:
        figures = [product.name, product.quantity, product.max_cost, product.max_failure_rate]
        yield from ([*figures, name, 1, parts[name].cost, parts[name].failure_rate] for name in product.components)


def matrix(family: Family) -> Iterator[list[object]]:
    """With a 0 or a 1 in every cell."""
    names = [part.name for part in family.components]
    yield ["Model", "Volume", "Max cost", "Max failure rate", *names]
    yield ["Cost", None, None, None, *(part.cost for part in family.components)]
    yield ["Failure rate", None, None, None, *(part.failure_rate for part in family.components)]
    for product in family.products:
        ticks = (int(name in product.components) for name in names)
        yield [product.name, product.quantity, product.max_cost, product.max_failure_rate, *ticks]


def write_rows(layout: Callable[[Family], Iterator[list[object]]], family: Family, path: Path) -> None:
    if path.suffix == ".csv":
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(layout(family))
        return
    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet()
    for row in layout(family):
        sheet.append(row)
    workbook.save(path)


OWN_FILES: dict[str, Writer] = {
    "saved.family": lambda family, path: write_project(Project(family), path),
    "export.xlsx": export_family,
    "export.csv": export_family,
}
USERS_FILES: dict[str, Writer] = {
    "matrix.xlsx": partial(write_rows, matrix),
    "bill.csv": partial(write_rows, bill),
    "bill.xlsx": partial(write_rows, bill),
}


def seconds_of(work: Callable[[], object]) -> float:
    """Processor time, which other programs disturb less than the clock's."""
    start = time.process_time()
    work()
    return time.process_time() - start


def megabytes_of(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def contents(family: Family) -> list[object]:
    parts = {part.name: (part.cost, part.failure_rate) for part in family.components}
    return [
        (
            each.name,
            each.quantity,
            each.max_cost,
            each.max_failure_rate,
            {name: parts[name] for name in each.components},
        )
        for each in family.products
    ]


def report(step: str, works: list[Callable[[], object]], with_memory: bool) -> None:
    """`works` do the same with a tenth of the products and with all."""
    small, large = map(seconds_of, works)
    line = f"{step:<22}{large:8.2f} s {large / small:6.1f}×"
    if with_memory:
        small, large = map(megabytes_of, works)
        line += f"{large:8.0f} MB {large / small:6.1f}×"
    print(line, flush=True)


def read(path: Path) -> None:
    """The peak is taken from the first step on: fetching the bytes briefly reserves 50 MB, and never uses it."""
    started = False

    def should_stop() -> bool:
        nonlocal started
        if not started:
            started = True
            tracemalloc.reset_peak()
        return False

    open_any(path, should_stop=should_stop)


def refuse(path: Path) -> None:
    try:
        open_any(path)
    except FileError as error:
        assert "the limit is" in str(error), error
    else:
        raise AssertionError(f"{path.name} was not refused.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("family", type=Path)
    parser.add_argument("--memory", action="store_true", help="also trace the peak memory, which takes minutes")
    parser.add_argument("--refusals", action="store_true", help="also time files with one product too many")
    arguments = parser.parse_args()
    family = read_project(arguments.family).family
    families = [with_products(family, max(len(family.products) // 10, 2)), family]
    print(f"{len(family.products):,} products. × is the growth from a tenth of them.")
    with tempfile.TemporaryDirectory() as folder:
        for name, write in (OWN_FILES | USERS_FILES).items():
            paths = [Path(folder, f"{size} {name}") for size in ("small", "large")]
            writes: list[Callable[[], object]] = [partial(write, *pair) for pair in zip(families, paths, strict=True)]
            for each, path, work in zip(families, paths, writes, strict=True):
                work()
                assert contents(open_any(path)[0].family) == contents(each), f"{path.name} was misread."
            if name in OWN_FILES:
                report(f"write {name}", writes, arguments.memory)
            report(f"read {name}", [partial(read, path) for path in paths], arguments.memory)
            if arguments.refusals and name != "saved.family":
                write(with_products(family, MAX_PRODUCTS + 1), paths[1])
                print(f"{f'refuse {name}':<22}{seconds_of(partial(refuse, paths[1])):8.2f} s", flush=True)


if __name__ == "__main__":
    main()
