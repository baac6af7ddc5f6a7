"""Renaming, deleting and altering listed modules, carried through today's design, which names them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from modulardesigner.model.edits import ExplainedEdit, NameClashError
from modulardesigner.model.family import Family, ListedModule
from modulardesigner.model.module import module_of
from modulardesigner.model.today_edits import today_names, with_today_renamed
from modulardesigner.model.wording import counted, sourced_parts


def with_modules(family: Family, modules: Sequence[ListedModule]) -> Family:
    """Replace the listed modules row by row, and add any further ones. A name that is replaced is a renaming."""
    used, after = today_names(family), Counter(listed.name for listed in modules)
    renames: dict[str, str] = {}
    for row, (old, new) in enumerate(zip(family.modules, modules, strict=False)):
        if old.name not in used or old.name in after:
            continue
        if not new.name.strip():
            raise NameClashError(row, f"“{old.name}” is in today's design, so it needs a name.")
        if after[new.name] > 1 or new.name in used:
            raise NameClashError(row, f"Another module is already called “{new.name}”.")
        renames.setdefault(old.name, new.name)
    return with_today_renamed(replace(family, modules=tuple(modules)), renames)


def without_modules(family: Family, rows: Iterable[int]) -> ExplainedEdit:
    deleted = set(rows)
    kept = tuple(listed for row, listed in enumerate(family.modules) if row not in deleted)
    gone = {family.modules[row].name for row in deleted} - {listed.name for listed in kept}
    changed = sum(not gone.isdisjoint(product.today) for product in family.products)
    consequences = [f"Today's design now has those parts loose in {counted(changed, 'product')}."] if changed else []
    return ExplainedEdit(with_today_renamed(replace(family, modules=kept), dict.fromkeys(gone)), tuple(consequences))


def with_altered_modules(family: Family, altered: Sequence[ListedModule], *, same_parts: bool = False) -> ExplainedEdit:
    """Take the listed modules, row by row, as an edit elsewhere has left them. An untouched one is the same object.

    An altered one is another module, which nobody has quoted for, unless its `same_parts` are only written otherwise.
    """
    used, pairs = today_names(family), list(zip(family.modules, altered, strict=True))
    modules = {row: old for row, (old, new) in enumerate(pairs) if new is old}
    rows = {module_of(listed): row for row, listed in modules.items()}
    renames: dict[str, str | None] = {}
    consequences = []
    for row, (old, new) in enumerate(pairs):
        if new is old:
            continue
        rest = new if same_parts else _unquoted(old, new, old.name in used)
        twin = rows.get(module_of(rest)) if rest else None
        title = f"The listed module “{old.name or _contents_text(old)}”"
        if rest is None or len(rest.components) < 2 or twin is not None:
            consequences.append(f"{title} was removed.")
            if old.name in used:
                if twin is not None and not modules[twin].name.strip():
                    modules[twin] = replace(modules[twin], name=old.name)
                renames[old.name] = modules[twin].name if twin is not None and len(new.components) > 1 else None
            continue
        rows[module_of(rest)], modules[row] = row, rest
        if not same_parts:
            was_quoted = (old.cost, old.failure_rate, old.management_cost) != (None, None, None)
            made = "made from " if old.supplier else ""
            consequences.append(
                f"{title} is now {made}{_contents_text(rest)}{', so its quote was cleared' * was_quoted}."
            )
    edited = replace(family, modules=tuple(modules[row] for row in sorted(modules)))
    return ExplainedEdit(with_today_renamed(edited, renames), tuple(consequences))


def _unquoted(old: ListedModule, new: ListedModule, is_today: bool) -> ListedModule | None:
    """None for a supplier's quote or a ban, which would now say nothing, unless today's design needs the module."""
    ban_lapses = old.status == "forbidden" and (bool(old.supplier) or old.components != new.components)
    if (old.supplier or ban_lapses) and not is_today:
        return None
    status = None if ban_lapses else new.status
    return replace(new, status=status, supplier="", cost=None, failure_rate=None, management_cost=None)


def _contents_text(listed: ListedModule) -> str:
    contents = ((name, listed.counts.get(name, 1)) for name in listed.components)
    return " + ".join(sourced_parts(contents, listed.sources))
