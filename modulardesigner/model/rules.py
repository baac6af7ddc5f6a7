"""What a rule says, whether a product obeys it, and whether rules contradict each other."""

from collections import defaultdict
from collections.abc import Iterable, Sequence, Set

from modulardesigner.model.family import MODULE_RULE_KINDS, Rule

_SEARCH_STEPS = 20_000


def rule_sentence(rule: Rule) -> str:
    first, *rest = rule.components or ("…",)
    everyone, others = ", ".join([first, *rest]), ", ".join(rest) or "…"
    match rule.kind:
        case "exactly_one":
            return f"Every product has exactly one of {everyone}"
        case "at_most_one":
            return f"A product has at most one of {everyone}"
        case "excludes":
            return f"A product with {first} has {'none of' if len(rest) > 1 else 'no'} {others}"
        case "requires":
            return f"A product with {first} also has {'all of ' if len(rest) > 1 else ''}{others}"
        case "keep_apart":
            return f"No module holds two of {everyone}"
        case "joinable":
            return f"{first} can be joined to {others}" if len(rest) < 2 else f"Any two of {everyone} can be joined"


def breach(rule: Rule, components: Set[str]) -> str | None:
    """How a product with these components breaks the rule ("it has F1, F2"); None if it obeys."""
    if rule.kind in MODULE_RULE_KINDS:
        return None
    if rule.kind in ("exactly_one", "at_most_one"):
        held = [name for name in rule.components if name in components]
        if len(held) > 1:
            return f"it has {', '.join(held)}"
        return "it has none of them" if not held and rule.kind == "exactly_one" else None
    if not rule.components or rule.components[0] not in components:
        return None
    wanted = rule.kind == "requires"
    wrong = [name for name in rule.components[1:] if (name in components) != wanted]
    return f"it {'lacks' if wanted else 'has'} {', '.join(wrong)}" if wrong else None


class RuleLogic:
    """Decides whether some product could obey all the rules. It gives up, and says yes, after a fixed effort."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        self._needs: dict[str, set[str]] = defaultdict(set)
        self._bars: dict[str, set[str]] = defaultdict(set)
        self._choices = [set(rule.components) for rule in rules if rule.kind == "exactly_one"]
        self._steps_left = _SEARCH_STEPS
        for rule in rules:
            first, *rest = rule.components
            if rule.kind == "requires":
                self._needs[first].update(rest)
            elif rule.kind == "excludes":
                self._bars[first].update(rest)
                for name in rest:
                    self._bars[name].add(first)
            elif rule.kind not in MODULE_RULE_KINDS:
                for name in rule.components:
                    self._bars[name].update(other for other in rule.components if other != name)

    def allows_product_with(self, components: Iterable[str]) -> bool:
        pending = [self._with_needs(components)]
        while pending:
            held = pending.pop()
            self._steps_left -= 1 + len(held)
            if self._steps_left < 0:
                return True
            barred = set().union(*(self._bars[name] for name in held))
            if held & barred:
                continue
            undecided = [choice - barred for choice in self._choices if not choice & held]
            if not undecided:
                return True
            narrowest = min(undecided, key=len)
            pending += [held | self._with_needs([name]) for name in sorted(narrowest)]
        return False

    def _with_needs(self, components: Iterable[str]) -> set[str]:
        held: set[str] = set()
        added = set(components)
        while added:
            held |= added
            added = set().union(*(self._needs[name] for name in added)) - held
        return held
