"""Reads a bill of materials or a parts list into recipes, whether it has parents, levels, or both."""

import itertools
from dataclasses import dataclass

from modulardesigner.files.importing.headings import names_parents
from modulardesigner.files.importing.marks import is_missing, is_null
from modulardesigner.files.importing.plan import PRODUCT_FIELDS, Answer, Correction, Question
from modulardesigner.files.importing.recognition.parts_list import labelled_value
from modulardesigner.files.importing.sheet import CellError, Pace, name_key
from modulardesigner.files.importing.tables.bill_lines import BillLines, Line
from modulardesigner.files.importing.tables.bill_shape import BillShape
from modulardesigner.files.importing.tables.figures import Figures
from modulardesigner.files.importing.tables.findings import Count, Entry, Part, Recipe
from modulardesigner.files.importing.tables.line_marks import LineMarks
from modulardesigner.files.importing.tables.listings import Listing, one_recipe
from modulardesigner.files.importing.tables.repeats import Repeats
from modulardesigner.files.importing.tables.table_rows import entry_rows
from modulardesigner.files.importing.tables.values import Values
from modulardesigner.files.numbers import quoted


def read_bill(values: Values, pace: Pace) -> None:
    bill = _Bill(values)
    for row in entry_rows(values, pace):
        try:
            if not bill.repeat(row):
                bill.read(row)
        except CellError as error:
            values.findings.note_error(error)
    bill.finish()


@dataclass(slots=True)
class _OpenLine:
    """A line of a bill with levels, under which more may follow. `part` is None if it was left out."""

    depth: int
    row: int
    part: Part | None = None
    count: Count = 0
    listing: Listing | None = None


class _Bill:
    def __init__(self, values: Values) -> None:
        plan = self._plan = values.plan
        self._values, self._findings, self._sheet = values, values.findings, values.sheet
        self._notes = values.findings.notes
        self._shape, self._marks, self._figures = BillShape(plan), LineMarks(values), Figures(values)
        self._lines = BillLines(values, self._marks, self._figures)
        self._parents, self._parts = plan.column("product"), plan.column("component")
        self._versions, self._batches = plan.column("version"), plan.column("batch")
        self._assemblies = None if self._shape.depths else plan.column("assembly")
        self._are_totals = "count" not in plan.roles and "total_count" in plan.roles
        self._has_parents = self._parents is None or names_parents(values.headings[self._parents])
        # By product, and by product and sub-assembly where a column names those.
        self._listings: dict[tuple[Entry, Entry | None], list[Listing]] = {}
        # The count on the last line that named each part, until its own lines follow.
        self._named: dict[str, Count] = {}
        self._repeats = Repeats(plan, bool(self._marks.of_parents or self._marks.replaced))
        self._path: list[_OpenLine] = []
        self._equal_recipes: dict[object, Recipe] = {}
        self._product: Entry | None = None
        self._product_row, self._assembly = 0, ""
        self._listing: Listing | None = None
        self._products_share_lines: bool | None = None
        self._is_written_once = {
            at: self._never_repeats(at) for at in (self._parents, self._assemblies) if at is not None
        }
        # A batch size stands on every line that it holds for, or else on the line of its assembly.
        self._is_batch_of_line = self._batches is not None and all(
            self._sheet.text(row, self._batches) for row in plan.entries if self._lines.has_count(row)
        )
        if plan.layout == "parts-list":
            self._start_only_product()

    def repeat(self, row: int) -> bool:
        """Adds the line, if an earlier one says what it means."""
        known, depth, path = self._repeats.recall(row), self._shape.depths.get(row), self._path
        if known is None or row in self._shape.product_rows or (depth is None and self._shape.depths):
            return False
        if depth is not None:
            if path and path[-1].depth >= depth:
                self._close_to(depth)
            if path and path[-1].part is None:
                return False
        listing = self._listing_under(path[-1]) if path else self._listing
        if listing is not None:
            self._add(known, listing, depth, row)
        return listing is not None

    def read(self, row: int) -> None:
        values, marks = self._values, self._marks
        self._repeats.interrupt()
        parent = "" if self._parents is None else values.name(row, self._parents)
        if self._has_parents and not self._sheet.exported and is_null(parent):
            parent = ""
        name = self._lines.name(row, may_be_described=not parent or bool(self._products_share_lines))
        if parent and self._products_share_lines is None:
            self._products_share_lines = bool(name)
        if marks.is_total(row, name or parent, self._product.name if self._product else "", is_part=bool(name)):
            self._notes.leave_out(self._sheet, row, "as a total")
        elif not name and parent and self._products_share_lines and marks.is_alone(row):
            # Where products share their line with a component, a lone text such as "Page 2" starts no product.
            self._notes.leave_out(self._sheet, row, "as a remark")
        elif row in self._shape.product_rows or (name and not parent and self._shape.blank_is_top):
            self._read_product_line(parent or name, row)
        elif name or parent or (self._assemblies is not None and values.name(row, self._assemblies)):
            self._read_line(parent, name, row)
        elif self._lines.has_count(row) and not marks.has_total(row) and self._shape.depths.get(row) is not None:
            raise CellError(values.place(row, self._parts or 0), "this line names no component")
        else:
            marks.leave_out_nameless(row)

    def finish(self) -> None:
        self._close_to(-1)
        recipes = {key: one_recipe((key[1] or key[0]).name, each, self._values) for key, each in self._listings.items()}
        inner: dict[Entry, dict[Entry, Recipe]] = {}
        for (product, assembly), recipe in recipes.items():
            if assembly:
                inner.setdefault(product, {})[assembly] = recipe
        for (product, assembly), recipe in recipes.items():
            if assembly is None:
                _link_assemblies(recipe, inner.get(product, {}))
                # A spare part that is sold on its own is a product with just itself.
                recipe.may_name_itself |= len(recipe.lines) == 1 and not self._has_parents
                with self._findings.noting_errors():
                    product.give_recipe(recipe, self._notes)
        self._ask_about_numbers()

    def _never_repeats(self, column: int) -> bool:
        """Whether each name is written once, above empty cells that mean the same."""
        cells = self._plan.cells(column)
        return "" in cells and not any(one == other != "" for one, other in itertools.pairwise(cells))

    def _start_only_product(self) -> None:
        product = self._start(self._plan.product, max(self._plan.header_row, 0))
        self._listings[product, None][0].recipe.may_name_itself = True
        for row, role in self._plan.row_roles.items():
            if role in PRODUCT_FIELDS:
                label, column, text = labelled_value(self._sheet, row)
                shares_cell = self._sheet.text(row, column) != text
                with self._findings.noting_errors():
                    self._values.fill(product, role, row, column, label, text if shares_cell else None)

    def _read_product_line(self, name: str, row: int) -> None:
        if cause := self._marks.why_left_out(row, row) if self._shape.blank_is_top else "":
            self._notes.leave_out(self._sheet, row, cause, name)
            return
        product = self._start(name, row, stands_alone=bool(self._shape.depths))
        product.is_sold |= self._shape.blank_is_top
        for column in self._plan.columns("description"):
            self._values.fill(product, "product_description", row, column, "")
        assert self._listing is not None
        if self._are_totals and self._shape.depths and self._lines.has_count(row):
            self._listing.batch = self._lines.count(row) or 1

    def _start(self, name: str, row: int, stands_alone: bool = False) -> Entry:
        """The lines that follow are this product's or sub-assembly's."""
        self._close_to(-1)
        place = self._values.place(row, (self._parts or 0) if self._parents is None else self._parents)
        product = self._findings.products.entry(name, place, distinct=self._sheet.exported)
        if product is not self._product:
            self._assembly = ""
        self._product, self._product_row = product, row
        if self._figures.of_products and self._plan.layout != "parts-list":
            self._figures.read(product, self._figures.of_products, row)
        if self._marks.phantom in self._marks.of_parents:
            product.is_phantom |= self._marks.is_phantom(row)
        starts_bill = bool(self._marks.of_parents) and self._is_written_once.get(self._parents or 0, False)
        self._listing = self._listing_of((product, None), name, row, stands_alone or starts_bill)
        if row > self._plan.header_row and (row in self._shape.product_rows or self._parents is not None):
            self._listing.batch = self._lines.batch(row) or self._listing.batch
        return product

    def _listing_of(self, key: tuple[Entry, Entry | None], name: str, row: int, stands_alone: bool = False) -> Listing:
        listings = self._listings.setdefault(key, [])
        version = "" if self._versions is None else self._sheet.text(row, self._versions)
        total = self._named.pop(name, None)
        if total is None and not stands_alone:
            for listing in reversed(listings):
                if version in ("", listing.version):
                    return listing
        is_flat = self._plan.layout == "flat-bom" or (self._sheet.exported and self._is_first_level(row))
        recipe = Recipe(self._values.place(row, self._parents or 0), is_flat=is_flat)
        listings.append(
            Listing(recipe, total if self._are_totals and total else 1, version, stands_alone or bool(version))
        )
        return listings[-1]

    def _is_first_level(self, row: int) -> bool:
        return any(self._sheet.text(row, column) == "1" for column in self._plan.columns("level"))

    def _read_line(self, parent: str, name: str, row: int) -> None:
        depth = self._depth(row) if name and self._shape.depths else None
        if name and depth is None and self._shape.depths:
            self._notes.leave_out(self._sheet, row, "as a remark")
            return
        if depth is not None:
            self._close_to(depth)
        if parent and not (name and self._path):
            self._start(parent, row)
        elif self._product and self._figures.of_products and not self._shape.product_rows:
            self._figures.read(self._product, self._figures.of_products, row)
        listing, name = self._holder(name, row)
        if not name:
            if self._products_share_lines and self._lines.has_count(row) and self._batches is None:
                raise CellError(self._values.place(row, self._parts or 0), "this line names no component")
            return
        if listing is None:
            raise CellError(self._values.place(row, self._parents or 0), "this line names no product")
        line = None
        with self._findings.noting_errors():
            if self._path and self._path[-1].part is None:
                self._notes.leave_out(self._sheet, row, "with the line above it", name)
            else:
                line = self._lines.read(name, row, self._product_row)
        if line is None:
            self._findings.unused.add(name_key(name))
            self._path += [] if depth is None else [_OpenLine(depth, row)]
            return
        self._add(line, listing, depth, row)
        if self._lines.is_plain(name, row):
            self._repeats.keep(row, line)

    def _add(self, line: Line, listing: Listing, depth: int | None, row: int) -> None:
        if line.is_priced:
            listing.recipe.is_priced = True
        if depth is None:
            self._named[line.name] = line.pieces
            listing.add(line.part, line.pieces, self._values, row)
        else:
            self._path.append(_OpenLine(depth, row, line.part, line.pieces))

    def _depth(self, row: int) -> int | None:
        if (depth := self._shape.depths.get(row)) is None and not (
            row in self._plan.furniture or self._marks.is_alone(row)
        ):
            column = self._plan.column("level") or 0
            text = self._sheet.text(row, column)
            raise CellError(
                self._values.place(row, column), f"{quoted(text)} is not a level" if text else "the level is missing"
            )
        return depth

    def _holder(self, name: str, row: int) -> tuple[Listing | None, str]:
        """What the line belongs to, and what it names."""
        if self._path:
            listing = self._listing_under(self._path[-1])
            if self._is_batch_of_line:
                listing.batch = self._lines.batch(row) or 1
            return listing, name
        if self._listing and self._is_batch_of_line and name:
            self._listing.batch = self._lines.batch(row) or 1
        if self._assemblies is None or self._product is None:
            return self._listing, name
        written = self._values.name(row, self._assemblies)
        self._assembly = written or (self._assembly if self._is_written_once[self._assemblies] else "")
        if not name:
            return self._listing, written if self._lines.has_count(row) else ""
        if is_missing(self._assembly) or self._assembly == self._product.name:
            return self._listing, name
        assembly = self._findings.components.entry(self._assembly, self._values.place(row, self._assemblies))
        return self._listing_of((self._product, assembly), self._assembly, row), name

    def _listing_under(self, above: _OpenLine) -> Listing:
        if above.listing is None:
            above.listing = Listing(Recipe(self._values.place(above.row, self._parts or 0)))
            above.listing.batch = (above.count if self._are_totals else self._lines.batch(above.row)) or 1
        return above.listing

    def _close_to(self, depth: int) -> None:
        """Hands each finished line of the path to the one above it."""
        while self._path and self._path[-1].depth >= depth:
            line = self._path.pop()
            holder = self._path[-1].listing if self._path else self._listing
            if (part := line.part) is None or holder is None:
                continue
            if line.listing and (recipe := line.listing.closed()).lines:
                recipe = self._equal_recipes.setdefault((part.entry, frozenset(recipe.lines.items())), recipe)
                self._findings.shown.setdefault(part.entry, recipe)
                part = Part(part.entry, part.source, recipe, part.is_phantom)
            holder.add(part, line.count, self._values, line.row)

    def _ask_about_numbers(self) -> None:
        """Product 2 and part 2 may have nothing in common but their number."""
        if self._plan.layout != "bom" or self._plan.correction.layout or self._has_parents:
            return
        names = {
            part.entry.name for each in self._listings.values() for listing in each for part in listing.recipe.lines
        }
        both = [product.name for product, _ in self._listings if product.name in names]
        if both and all(name.isdecimal() and len(name) < 4 for name in both):
            answers = (
                Answer("Yes, a sub-assembly", Correction("bom")),
                Answer("No, numbered apart", Correction("flat-bom")),
            )
            raise self._values.asked(
                Question(f"Are the product {quoted(both[0])} and the part {quoted(both[0])} one thing?", answers)
            )


def _link_assemblies(product: Recipe, assemblies: dict[Entry, Recipe]) -> None:
    """A sub-assembly that no line of the product counts is fitted once."""
    recipes = [product, *assemblies.values()] if assemblies else []
    counted = {part.entry for recipe in recipes for part in recipe.lines}
    product.lines |= {Part(entry): 1 for entry, recipe in assemblies.items() if entry not in counted and recipe.lines}
    for recipe in recipes:
        recipe.lines = {part._replace(recipe=assemblies.get(part.entry)): count for part, count in recipe.lines.items()}
