"""What a heading means, and the units that it states."""

import re
from functools import lru_cache
from typing import NamedTuple

from modulardesigner.files.importing.sheet import Sheet, filled_down, text_of
from modulardesigner.files.importing.vocabulary import CONTINENTAL, SENSES, words_of
from modulardesigner.files.numbers import CURRENCY

FIGURES = ("cost", "failure_rate", "max_cost", "max_failure_rate", "quantity", "count", "amount")
NAMES = ("product", "component", "item")
_OF_PARENTS = {"parent", "assembly", "assy", "baugruppe", "pere", "compose", "ober", "padre"}
_CURRENCY = re.compile(rf"(?<![a-jl-z])(?:{CURRENCY})(?![a-z])|[$€£¥]", re.IGNORECASE)
_PER_MANY = re.compile(r"(?:\bper|\bpar|\bpro|\bje|\bles|/) ?(1[ ,.]?000|100|10)(?![0-9]|[ ,.][0-9])", re.IGNORECASE)
_THOUSANDS = re.compile(
    r"\b(k|thousands?|milliers|tausend|tsd|teur|keur|kusd|millions?|mio)\b|\b000s?\b|\bM[€$]", re.IGNORECASE
)
# An ERP that exports a bill with its lines heads their fields "bom_line_ids/product_id" or "Qty (Items)".
_LINE_FIELD = re.compile(
    r"(?:[^/]*(?:lines?|line_ids|lignes|l[ií]neas|linhas|righe|positionen|zeilen|regels)\b[^/]*/"
    r"|(?:[ck]omponent(?:s|en|es|i)|composants)/|(?:items|lines)\.)(.+)"
    r"|(.+) \((?:BOM )?(?:Items?|Materials|Components|Artikel|Articles|Articoli|Artículos|Productos|Itens)\)",
    re.IGNORECASE,
)


class Meaning(NamedTuple):
    """`kind` is a role, or one of: `amount` (a volume or a count), `item` (a product or a component), `corner` (both),
    `total`, `flag`, `other`, `unit`. Of two headings of one kind the higher rank wins. An unsure heading has unknown
    words too, as the names "Cost Saver" and "Part 12" have.
    """

    kind: str = ""
    rank: int = 0
    sure: bool = False


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> Meaning:
    if field := line_field(heading):
        return _meaning_on_line(field)
    words = words_of(_PER_MANY.sub(" ", heading))
    senses = {SENSES.get(word, "") for word in words}
    kind = _kind(senses, words) if words else "unit" if heading and heading in "%‰$€£" else ""
    # A year, or a remark in brackets, does not change what a figure is. "Model A" and "Model 2024" are names.
    if kind in FIGURES:
        words = words_of(re.sub(r"\(.*\)|\[.*\]|\b20[0-9]{2}\b", " ", _PER_MANY.sub(" ", heading)))
    sure = all(word in SENSES for word in words) and not (kind in NAMES and len(words) > 1 and words[-1] in "adgkl")
    rank = 10 * sure + 3 * ("new" in senses) - 3 * ("old" in senses) + ("code" in senses) - 2 * ("name" in senses)
    rank += kind == "cost" and not {"price", "prix", "preis"} & set(words)
    return Meaning(kind, rank, sure and bool(kind))


def line_field(heading: str) -> str:
    match = _LINE_FIELD.fullmatch(heading)
    return match[1] or match[2] if match else ""


def _meaning_on_line(field: str) -> Meaning:
    """The product of a line is a component, and its quantity a count."""
    meaning, words = meaning_of(field.replace("/", " ")), words_of(field)
    if words in (("id",), ("external", "id"), ("amount",)):
        return Meaning("other", 0, True)
    if words == ("rate",):
        return Meaning("cost", 10, True)
    kinds = {"product": "component", "item": "component", "corner": "component", "amount": "count", "quantity": "count"}
    return meaning._replace(kind=(kinds | {"product_description": "description"}).get(meaning.kind, meaning.kind))


def senses_of(heading: str) -> set[str]:
    return {SENSES.get(word, "") for word in words_of(line_field(heading) or heading)}


def names_parents(heading: str) -> bool:
    """True for "Parent" and "Assembly", which may be sub-assemblies, and false for "Product"."""
    return not _OF_PARENTS.isdisjoint(words_of(heading))


def sure_kind(heading: str) -> str:
    meaning = meaning_of(heading)
    return meaning.kind if meaning.sure else ""


def _kind(senses: set[str], words: tuple[str, ...]) -> str:
    of_product = bool(senses & {"product", "parent"})
    if "limit" in senses and senses & {"cost", "failure", "quality"}:
        return "max_cost" if "cost" in senses else "max_failure_rate"
    if words[:2] in (("number", "of"), ("no", "of"), ("nombre", "de")):
        senses = senses | {"amount"}
    if "total" in senses and words != ("grand",) and not (senses & {"volume"} and "cost" not in senses):
        return "total"
    if "currency" in senses:
        return "currency"
    if words[0] == "stock" and senses == {"flag", "code"}:
        return "item"
    if "flag" in senses:
        return "flag"
    if "other" in senses and "failure" not in senses and words[:2] not in (("raw", "material"), ("raw", "materials")):
        return "other"
    if "cost" in senses:
        if words in (("price", "unit"), ("preis", "einheit"), ("unite", "de", "prix")):
            return "price_unit"
        return "other" if of_product or senses & {"volume", "failure"} else "cost"
    if "failure" in senses:
        return "other" if of_product or "raw" in words else "failure_rate"
    if "volume" in senses:
        return "quantity"
    if senses & {"amount", "usage"}:
        if senses & {"per", "usage", "component"}:
            return "count"
        return "quantity" if of_product or "limit" in senses else "amount"
    if "supplier" in senses:
        return "other"
    if "description" in senses:
        return "product_description" if of_product else "description"
    if "level" in senses and not of_product:
        return "level"
    if of_product:
        return "corner" if "component" in senses and "parent" not in senses and "code" not in senses else "product"
    if "component" in senses:
        return "component"
    if senses & {"item", "code", "name"}:
        return "item"
    return "limit" if "limit" in senses else "unit" if senses <= {"unit", "filler", "per"} else ""


def is_plural(heading: str) -> bool:
    return any(word.endswith(("s", "en", "teile")) for word in words_of(heading))


def is_total(label: str) -> bool:
    """True for "Total" and "Total cost", but not for "Total Care 3000"."""
    return sure_kind(label) == "total" and not {"extended", "ext"}.issuperset(words_of(label))


@lru_cache(maxsize=4096)
def mentions_total(label: str) -> bool:
    # Most labels are part numbers, which are not worth splitting into words.
    words = words_of(label) if re.search(r"[^\W\d_]{3}", label) else ()
    return any(SENSES.get(word) == "total" and word not in ("extended", "ext", "grand") for word in words)


def may_be_total(label: str) -> bool:
    """True for "Total electrical" and "P1 total", which other signs must confirm."""
    words = words_of(label)
    return bool(words) and (mentions_total(" ".join(words[:2])) or mentions_total(words[-1]))


def is_subtotal(label: str) -> bool:
    return mentions_total(label) and words_of(label)[0] in ("sub", "subtotal", "sous", "zwischensumme")


def is_continental(headings: list[str]) -> bool:
    return any(word in CONTINENTAL for heading in headings if sure_kind(heading) for word in words_of(heading))


def currency_in(heading: str) -> str:
    match = _CURRENCY.search(heading)
    return match[0] if match else ""


def rate_unit_in(heading: str) -> str:
    """`%`, `‰`, `ppm`, or empty."""
    words = set(words_of(heading))
    if words & {"ppm", "dppm", "dpmo", "million"}:
        return "ppm"
    if "‰" in heading or "promille" in words or pieces_per_figure(heading) == 1000:
        return "‰"
    in_percent = words & {"percent", "pct", "percentage", "prozent", "pourcentage", "pourcent", "cent"}
    return "%" if "%" in heading or in_percent or pieces_per_figure(heading) == 100 else ""


def pieces_per_figure(heading: str) -> int:
    """100 for "Price per 100"."""
    match = _PER_MANY.search(heading)
    return int(re.sub("[^0-9]", "", match[1])) if match else 1


def in_cents(heading: str) -> bool:
    return bool({"cent", "cents", "centimes", "ct", "pence"} & set(words_of(heading))) or "¢" in heading


def in_thousands(heading: str) -> bool:
    return bool(_THOUSANDS.search(_PER_MANY.sub(" ", heading)))


def headings_of(sheet: Sheet, header_row: int, width: int) -> list[str]:
    """The row's texts, completed from the row above where the header has two: "Limits" over "Cost", "Cost" over "€"."""
    if header_row < 0:
        return [""] * width
    own = [sheet.text(header_row, column) for column in range(width)]
    if header_row == 0 or sheet.exported:
        return own
    several_groups = sum(bool(text_of(cell)) for cell in sheet.rows[header_row - 1]) > 1
    # "Low" and "High" under both "Stool" and "Bench" are four names.
    is_repeated = several_groups and _repeats_by_group(sheet, header_row, own)
    headings, group = [], ""
    for column, text in enumerate(own):
        above = sheet.text(header_row - 1, column)
        group = above or group
        kind, group_kind = sure_kind(text), sure_kind(group)
        if not text:
            text = above if several_groups else ""
        elif text != above and (
            (above and group_kind in FIGURES and (kind == "unit" or text.strip("()[]").lower() == "ppm"))
            or (group_kind == "limit" and kind in ("cost", "failure_rate"))
            or (group_kind in ("cost", "failure_rate") and kind == "limit")
            or (several_groups and group_kind in NAMES and kind in ("item", "description"))
            or (is_repeated and group and not group_kind and (not kind or own.count(text) > 1))
        ):
            text = f"{group} {text}"
        headings.append(text)
    return headings


def _repeats_by_group(sheet: Sheet, header_row: int, own: list[str]) -> bool:
    groups = filled_down(sheet.text(header_row - 1, column) for column in range(len(own)))
    pairs = [(group, text) for group, text in zip(groups, own, strict=True) if text]
    return len(set(pairs)) > len({text for _, text in pairs})
