"""Finds the columns that name the products and the components in a table with one entry a line."""

from pathlib import PurePath

from modulardesigner.files.importing.headings import FIGURES, NAMES, is_plural, sure_kind
from modulardesigner.files.importing.plan import Layout
from modulardesigner.files.importing.recognition.name_lists import holds_lists
from modulardesigner.files.importing.recognition.survey import Survey

_COLUMNS_SEARCHED = 40


def name_columns(survey: Survey, layout: Layout | None) -> tuple[int | None, int | None, list[str]]:
    """The products' column, the components' column, and the guesses that this took."""
    free = [
        column
        for column in survey.columns[:_COLUMNS_SEARCHED]
        if survey.kinds[column] not in (*FIGURES, "level") and survey.profiles[column].filled
    ]
    component = _plainly_named(survey, "component", free)
    free = [column for column in free if column != component]
    product = _plainly_named(survey, "product", free)
    # "Item" and "Reference" may head either kind of name, or the numbers of the lines.
    all_items = [column for column in survey.of_kind("item") if column in free and column != product]
    items = [column for column in all_items if not survey.is_line_number(column)]
    described = [column for column in survey.of_kind("description", "product_description") if column in free]
    unheaded = [column for column in free if not survey.kinds[column] and survey.profiles[column].texts]
    if product is None and component is None:
        has_figures = any(kind in FIGURES for kind in survey.kinds)
        columns = items or all_items or described or (unheaded if layout or has_figures else [])
        if not columns:
            return None, None, []
        guesses = [] if all_items else [f"{survey.describe(columns[0])} was taken for the names"]
        return *_by_the_figures(survey, layout, columns), guesses
    others = [column for column in items + described + unheaded if column != product]
    if product is None and layout == "products":
        return component, None, []
    if component is None and layout in ("components", "parts-list"):
        return None, next(iter(items), product), []
    if product is None:
        grouped = [column for column in items if survey.is_grouped(column) and _comes_in_runs(survey, column)]
        # A name beside "Parts: F1, F4, F8" is a product's, but a reference beside "Part: Screw, M4" is not.
        has_lists = component is not None and is_plural(survey.headings[component]) and holds_lists(survey, component)
        owners = items if has_lists else []
        product = next(iter(grouped + owners + (others if layout == "bom" else [])), None)
    elif component is None and (layout == "bom" or (not layout and survey.is_grouped(product))):
        component = next(iter(others), None)
        if component in unheaded:
            return product, component, [f"{survey.describe(component)} was taken for the components"]
    return product, component, []


def _plainly_named(survey: Survey, kind: str, free: list[int]) -> int | None:
    """Names that other tables have count for more than a heading."""
    names = survey.known.components if kind == "component" else survey.known.products
    headed = [column for column in survey.of_kind(kind) if column in free]
    # In a supplier's price list, our components are its products.
    is_alone = len(survey.of_kind(*NAMES)) == 1
    matching = [
        column
        for column in headed + free
        if (is_alone or survey.kinds[column] != ("product" if kind == "component" else "component"))
        and (survey.kinds[column] in NAMES or survey.profiles[column].texts or column == 0)
        and survey.share_known(column, names) >= 0.5
    ]
    return next(iter(matching + headed), None)


def _by_the_figures(survey: Survey, layout: Layout | None, columns: list[int]) -> tuple[int | None, int | None]:
    """Where no heading says whose names they are."""
    if len(columns) > 1:
        first, second = sorted(columns[:2])
        if layout == "bom" or (not layout and survey.is_grouped(first) and _comes_in_runs(survey, first)):
            return first, second
    sheet, kinds = survey.sheet, set(survey.kinds)
    has_product_figures = bool(kinds & {"quantity", "max_cost", "max_failure_rate"})
    is_titled = sure_kind(sheet.name or PurePath(sheet.file).stem) in ("product", "quantity")
    of_products = layout == "products" or (not layout and (has_product_figures or is_titled) and "level" not in kinds)
    return (columns[0], None) if of_products else (None, columns[0])


def _comes_in_runs(survey: Survey, column: int) -> bool:
    """A bill starts with a product, which a sparse column of other references seldom does."""
    return bool(survey.texts(column)[0])
