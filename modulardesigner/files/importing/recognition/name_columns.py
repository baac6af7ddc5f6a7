"""Finds the columns that name the products and the components in a table with one entry a line."""

from itertools import product
from pathlib import PurePath

from modulardesigner.files.importing.headings import FIGURES, is_plural, line_field, names_parents, senses_of, sure_kind
from modulardesigner.files.importing.marks import MISSING, is_null
from modulardesigner.files.importing.plan import Layout, Role
from modulardesigner.files.importing.recognition.merit import (
    NAMING,
    Merit,
    has_counts,
    is_internal_id,
    is_position,
    merit_of,
)
from modulardesigner.files.importing.recognition.name_lists import holds_lists
from modulardesigner.files.importing.recognition.survey import LineSurvey
from modulardesigner.files.importing.sheet import text_of
from modulardesigner.files.importing.vocabulary import words_of

_COLUMNS_SEARCHED = 40


def assign_names(survey: LineSurvey, layout: Layout | None) -> None:
    """Gives the roles product, component, assembly and key."""
    parts = _part_columns(survey)
    if fields := [column for column in parts if line_field(survey.headings[column])]:
        # The names that are no fields of the lines are those of the bill's product.
        owners = [at for at in survey.free("product", "item", "component") if at not in fields and survey.is_filled(at)]
        fullest = max((survey.profiles[at].filled for at in owners), default=0)
        owners.sort(key=lambda at: (survey.kinds[at] != "product", is_internal_id(survey, at), -merit_of(survey, at)))
        owners.sort(key=lambda at: survey.profiles[at].filled < fullest)
        if layout != "parts-list":
            survey.take("product", owners)
        parts = fields
    if layout not in ("components", "products", "parts-list"):
        _assign_parent_and_child(survey, parts, is_bill=layout is not None)
        if "product" not in survey.roles and "level" not in survey.roles:
            _assign_parents_by_values(survey, parts)
    if "product" in survey.roles and "component" in survey.roles:
        _assign_keys_of_bill(survey)
    else:
        _assign_subject(survey, layout, parts)


def _part_columns(survey: LineSurvey) -> list[int]:
    """Best first. Names that other tables have count for more than a heading."""
    columns = [
        column
        for column in survey.free(*NAMING)
        if column < _COLUMNS_SEARCHED
        and survey.is_filled(column)
        and (survey.kinds[column] or _may_name(survey, column))
        and (survey.kinds[column] != "value" or survey.profiles[column].texts or "designator" in survey.kinds)
    ]
    return sorted(
        columns,
        key=lambda column: (
            -_known_as_parts(survey, column),
            -merit_of(survey, column),
            survey.kinds[column] != "component",
            is_internal_id(survey, column),
        ),
    )


def _may_name(survey: LineSurvey, column: int) -> bool:
    if survey.meanings[column].kind in FIGURES and survey.profiles[column].is_numbers:
        return False
    is_likely = column == 0 or "code" in senses_of(survey.headings[column]) or not survey.is_grouped(column)
    is_known = any(survey.count_known(column, names) for names in (survey.known.components, survey.known.products))
    return survey.profiles[column].texts > 0 or (is_likely and is_known)


def _known_as_parts(survey: LineSurvey, column: int) -> int:
    """How many, if enough. In a bill, small numbers of any kind match a database's IDs by chance."""
    count = survey.count_known(column, survey.known.components)
    if not count or not has_counts(survey):
        return count
    has_rival = survey.kinds[column] != "component" and survey.of_kind("component")
    return 0 if is_position(survey, column) or (has_rival and all(map(str.isdecimal, survey.keys(column)))) else count


def _assign_parent_and_child(survey: LineSurvey, parts: list[int], is_bill: bool) -> None:
    """Gives nothing unless the table has both."""
    headed = [column for column in survey.free("product") if merit_of(survey, column) > Merit.OTHER_TEXT or column == 0]
    headed = [column for column in headed if survey.is_filled(column)]
    headed.sort(key=lambda column: not survey.count_known(column, survey.known.products))
    parent, child = survey.column("product"), survey.column("component")
    if parent is None and headed:
        upper = [column for column in headed if names_parents(survey.headings[column])]
        has_parts = child is not None or any(merit_of(survey, column) >= Merit.ITEM for column in parts)
        parent = headed[0] if has_parts or not upper else upper[0]
    if child is None:
        # Beside "Parent product", "Product" is the child.
        lower = [at for at in headed if at != parent and parent is not None and _has_several(survey, parent, at)]
        strong = [column for column in parts if merit_of(survey, column) >= Merit.ITEM]
        child = next(iter(parts if strong else survey.free("assembly") + lower + parts), None)
    if child is None:
        return
    if parent is None:
        parent, child = _unheaded_pair(survey, parts, child, is_bill)
    elif not (is_bill or _is_parent(survey, parent, child)):
        return
    if parent is None:
        return
    if not survey.kinds[child]:
        survey.guesses.append(f"{survey.describe(child)} was taken for the components")
    # With three names on a line, the middle one is the sub-assembly.
    middle = [
        at
        for at in headed
        if at != parent and names_parents(survey.headings[at]) != names_parents(survey.headings[parent])
    ]
    middle = [
        at for at in middle if at != child and (_has_several(survey, parent, at) or _has_several(survey, at, parent))
    ]
    if middle and "product" not in survey.roles and "assembly" not in survey.roles:
        parent, inner = sorted((parent, middle[0]), key=lambda column: names_parents(survey.headings[column]))
        survey.roles[inner] = "assembly"
    survey.roles[parent], survey.roles[child] = "product", "component"


def _assign_parents_by_values(survey: LineSurvey, parts: list[int]) -> None:
    """Under any heading, a column holds the parents if it names parts of other lines, or is the number of a bill."""
    children = [at for at in parts + survey.free("product") if merit_of(survey, at) > Merit.POSITION]
    if (chosen := survey.column("component")) is not None:
        children = [chosen]
    parents = [at for at in survey.free("", "other", "version", "item", "component") if survey.is_grouped(at)]
    for child, parent in product(children[:4], parents[:8]):
        above, below = survey.keys(parent), survey.keys(child)
        lines = zip(survey.texts(parent), survey.texts(child), strict=True)
        tops = {name.casefold() for owner, name in lines if name and is_null(owner)}
        if parent == child or not tops <= above:
            continue
        is_nested = bool(tops or above - below) and len(above) < len(below) and not _are_small(above)
        is_bill = survey.kinds[parent] == "version" and "code" in senses_of(survey.headings[parent])
        if (is_bill or (is_nested and _refers_to(survey, parent, child))) and _has_several(survey, parent, child):
            survey.roles[parent], survey.roles[child] = "product", "component"
            survey.guesses.append(f"{survey.describe(parent)} was taken for what each part goes into")
            return


def _are_small(keys: frozenset[str]) -> bool:
    """Such numbers meet by chance."""
    return all(key.isdecimal() and len(key) < 4 for key in keys)


def _is_parent(survey: LineSurvey, parent: int, child: int) -> bool:
    """Or else the two columns are a number and a name of one thing."""
    if survey.kinds[child] in ("component", "assembly") or names_parents(survey.headings[parent]):
        return True
    if "supplier" in survey.roles and not has_counts(survey) and merit_of(survey, child) < Merit.NAME:
        return False
    if parent in survey.chosen and has_counts(survey) and survey.kinds[child]:
        return _has_several(survey, parent, child) or bool(survey.of_kind("count"))
    return survey.is_grouped(parent) and _has_several(survey, parent, child)


def _has_several(survey: LineSurvey, parent: int, child: int) -> bool:
    """Whether some name of the first column stands beside two of the second."""
    pairs = {pair for pair in zip(survey.owners(parent), survey.texts(child), strict=True) if pair[1]}
    return len(pairs) > len({owner for owner, _ in pairs})


def _unheaded_pair(survey: LineSurvey, parts: list[int], child: int, is_bill: bool) -> tuple[int | None, int]:
    """Where no heading says "Product", a bill's first names come in runs, and have the parts to their right."""
    columns = sorted(column for column in parts if merit_of(survey, column) > Merit.POSITION)
    for column in columns:
        is_headed = survey.kinds[column] == "item" and merit_of(survey, column) > Merit.OTHER_TEXT
        is_known = survey.count_known(column, survey.known.products)
        later = [at for at in parts if at > column and at in columns]
        below = child if child != column else next(iter(later), None)
        if below is None or not (is_headed or is_known or is_bill):
            continue
        # A name beside "Parts: F1, F4, F8" is a product's, but a reference beside "Part: Screw, M4" is not.
        if is_plural(survey.headings[below]) and holds_lists(survey, below):
            return column, below
        is_first = column < below or is_known or len(survey.keys(below)) < survey.profiles[below].filled
        is_alike = child != column or survey.kinds[below] in ("item", "component") or is_known
        in_runs = survey.is_grouped(column) and survey.texts(column)[0] and _has_several(survey, column, below)
        if is_bill or (is_first and is_alike and in_runs and (is_known or not _is_second_name(survey, column, below))):
            return column, below
    return None, child


def _is_second_name(survey: LineSurvey, column: int, below: int) -> bool:
    """ "Name" beside "Part number" describes the part, however often it repeats."""
    return "name" in senses_of(survey.headings[column]) and merit_of(survey, below) == Merit.PART_NUMBER


def _assign_keys_of_bill(survey: LineSurvey) -> None:
    """The parents may be given by another column than the one that names the parts best."""
    parent, child = survey.roles.index("product"), survey.roles.index("component")
    parents = survey.keys(parent)
    found = len(parents & survey.keys(child))
    others = survey.free("component", "item", "description")
    if child in survey.chosen or (found and all(len(parents & survey.keys(at)) <= found for at in others)):
        is_bare_id = "component" not in senses_of(survey.headings[child]) and is_internal_id(survey, child)
        if is_bare_id and child not in survey.chosen and (names := _names_beside(survey, child)):
            survey.roles[child], survey.roles[names[0]] = "key", "component"
        return
    for column in sorted(others, key=lambda at: -len(parents & survey.keys(at))):
        is_like_parents = "code" in senses_of(survey.headings[parent]) or not is_position(survey, column)
        is_others = words_of(survey.headings[column]) == ("id",) and not names_parents(survey.headings[parent])
        if is_like_parents and not is_others and _refers_to(survey, parent, column):
            survey.roles[column] = "key"
            return


def _refers_to(survey: LineSurvey, parent: int, column: int) -> bool:
    """Whether parents are named as that column names other lines."""
    is_structured = names_parents(survey.headings[parent]) or not _are_small(survey.keys(parent))
    if not is_structured or survey.keys(parent).isdisjoint(survey.keys(column)):
        return False
    return not any(one == other != "" for one, other in zip(survey.cells(parent), survey.cells(column), strict=True))


def _assign_subject(survey: LineSurvey, layout: Layout | None, parts: list[int]) -> None:
    """In a table of one kind of thing, however its headings call it."""
    products = [column for column in survey.free("product") if survey.is_filled(column)]
    subject = next((column for column in survey.columns if survey.roles[column] in ("product", "component")), None)
    if subject is None:
        has_evidence = layout or survey.header_row < 0 or any(kind in FIGURES for kind in survey.kinds)
        columns = [at for at in products + parts if survey.kinds[at] or has_evidence or _known_as_parts(survey, at)]
        if not columns:
            return
        role = _subject_role(survey, layout, columns)
        known = survey.known.products if role == "product" else survey.known.components

        def rank(column: int) -> tuple[int, bool, Merit]:
            count = _known_as_parts(survey, column) if role == "component" else survey.count_known(column, known)
            is_own = survey.kinds[column] == "product" and role == "product"
            return count, is_own, merit_of(survey, column)

        subject = max(columns, key=rank)
        if not survey.kinds[subject] and not rank(subject)[0]:
            survey.guesses.append(f"{survey.describe(subject)} was taken for the names")
        is_final = survey.known.are_final and rank(subject)[0]
        # A table of bills gives each its product, by an ID that a third table names.
        owners = [at for at in products if role == "product" and survey.kinds[subject] != "product"]
        owners = [at for at in owners if _is_one_to_one(survey, subject, at)]
        if is_internal_id(survey, subject) and not is_final and (names := _names_beside(survey, subject) or owners):
            survey.roles[subject], subject = "key", names[0]
        survey.roles[subject] = role
    if not has_counts(survey) or survey.roles[subject] == "product":
        for column in survey.free("product", "component", "item", "version"):
            is_number = "code" in senses_of(survey.headings[column]) and not is_position(survey, column)
            if (is_number or is_internal_id(survey, column)) and _is_one_to_one(survey, column, subject):
                survey.roles[column] = "key"


def _subject_role(survey: LineSurvey, layout: Layout | None, columns: list[int]) -> Role:
    if layout is not None:
        return "product" if layout == "products" else "component"
    kinds, known, sheet = set(survey.kinds), survey.known, survey.sheet
    are_parts = any(_known_as_parts(survey, column) for column in columns)
    are_products = any(survey.count_known(column, known.products) for column in columns)
    has_product_figures = bool(kinds & {"quantity", "max_cost", "max_failure_rate"})
    has_part_figures = bool(kinds & {"cost", "failure_rate", "supplier"})
    if "level" in survey.roles or (are_parts and (has_part_figures or not are_products)):
        return "component"
    if are_products or "component" in kinds:
        return "product" if are_products and ("component" not in kinds or has_product_figures) else "component"
    if "product" in kinds:
        # A database calls everything that it stocks a product.
        is_coded = any("code" in senses_of(survey.headings[column]) for column in survey.of_kind("product"))
        is_master = has_part_figures and (is_coded or "supplier" in kinds) and not has_product_figures
        return "component" if is_master else "product"
    is_titled = sure_kind(sheet.name or PurePath(sheet.file).stem) in ("product", "quantity")
    return "product" if has_product_figures or (is_titled and not has_part_figures) else "component"


def _names_beside(survey: LineSurvey, column: int) -> list[int]:
    """The columns that can stand for this ID: a name first, else a part number, else a description."""
    others = survey.free("product", "component", "item", "description", "product_description")
    names = [at for at in others if not is_internal_id(survey, at) and merit_of(survey, at) >= Merit.DESCRIPTION]
    if "product" not in survey.roles:
        names = [at for at in names if _is_one_to_one(survey, column, at)]
    return sorted(names, key=lambda at: (merit_of(survey, at) != Merit.NAME, -merit_of(survey, at)))


def _is_one_to_one(survey: LineSurvey, column: int, other: int) -> bool:
    cells = set(zip(survey.cells(column), survey.cells(other), strict=True))
    pairs = {(text_of(one).casefold(), text_of(two).casefold()) for one, two in cells}
    pairs = {pair for pair in pairs if MISSING.isdisjoint(pair)}
    is_whole = len(pairs) >= 0.5 * len(survey.keys(other)) and len(pairs) == len(survey.keys(column))
    return is_whole and len(pairs) == len({two for _, two in pairs})
