"""What each part is called, across all tables: IDs give way to names, and values tell parts of one name apart."""

from collections import defaultdict
from collections.abc import Sequence

from modulardesigner.files.importing.headings import meaning_of, names_parents
from modulardesigner.files.importing.marks import MISSING, is_missing
from modulardesigner.files.importing.notes import Notes
from modulardesigner.files.importing.plan import BILLS, Plan, Role
from modulardesigner.files.importing.recognition.known_names import CODE_AND_NAME, names_in
from modulardesigner.files.importing.sheet import keys_in, name_key, text_of

_SUBJECTS: dict[str, Role] = {"products": "product", "suppliers": "supplier"}


def id_key(text: str) -> str:
    return text.casefold().lstrip("0") or text


class _Master:
    """One column of IDs, with the names that they stand for."""

    def __init__(self, plan: Plan, column: int, name_column: int) -> None:
        self.plan, self.column, self.name_column = plan, column, name_column
        self.subject = plan.roles[name_column]
        pairs = zip(map(text_of, plan.cells(column)), map(text_of, plan.cells(name_column)), strict=True)
        self.names = {id_key(key): name for key, name in pairs if key and not is_missing(name)}
        self.own_names = set(map(id_key, self.names.values()))

    def serves(self, plan: Plan, column: int) -> bool:
        """Products, parts and suppliers may each be numbered from 1."""
        role = plan.roles[column]
        if "supplier" in (role, self.subject) or self.plan.layout in BILLS:
            return role == self.subject == "supplier" or (role != "supplier" and self.plan.layout in BILLS)
        if role == "product":
            return (
                self.subject == "product"
                or meaning_of(self.plan.headings[self.column]).kind != "component"
                or (plan.layout in BILLS and _is_nested(plan))
            )
        return True


def _is_nested(plan: Plan) -> bool:
    return any(names_parents(plan.headings[column]) for column in plan.columns("product"))


class Naming:
    def __init__(self, plans: Sequence[Plan], notes: Notes) -> None:
        self._notes = notes
        self._masters = [
            _Master(plan, column, name_column)
            for plan in plans
            if (name_column := plan.column(_SUBJECTS.get(plan.layout, "component"))) is not None
            for column in plan.columns("key")
        ]
        self._telling = _telling_values(plans)
        lists = [plan for plan in plans if not plan.links]
        self._listed = names_in(lists).components if len(lists) < len(plans) else frozenset()

    def names_by_id(self, plan: Plan, column: int, follows: bool = True) -> dict[str, str]:
        """From the table whose IDs this column has, if there is one. It `follows` IDs that stand for other IDs."""
        role = plan.roles[column] if column < len(plan.roles) else "ignore"
        is_subject = role == _SUBJECTS.get(plan.layout, "component")
        masters = [
            each for each in self._masters if each.serves(plan, column) and not (each.plan is plan and is_subject)
        ]
        if not masters or role not in ("product", "component", "component_list", "joined", "assembly", "supplier"):
            return {}
        keys = set(map(id_key, keys_in(plan.cells(column)) - MISSING))

        def fit(master: _Master) -> tuple[bool, bool, int]:
            found = len(keys & master.names.keys())
            # A master may lack the products, or the parts that are bought, but a bill's own IDs always hold.
            is_enough = found >= min(len(keys), len(master.names)) / 2 or (role == "product" and _is_nested(plan))
            is_better = found > len(keys & master.own_names) and (is_enough or master.plan is plan)
            return is_better, master.subject == role, found

        best = max(masters, key=fit)
        if not fit(best)[0]:
            return {}
        if best.plan is not plan:
            self._notes.add(f"{plan.sheet.title}: its IDs were given their names from {best.plan.sheet.title}.")
        is_chain = follows and all(map(str.isdecimal, best.own_names))
        further = self.names_by_id(best.plan, best.name_column, False) if is_chain else {}
        return {key: further.get(id_key(name), name) for key, name in best.names.items()}

    def listed_name(self, name: str) -> str:
        """The code alone, if that is how a list has the part."""
        code = CODE_AND_NAME.fullmatch(name)
        return code[1] if code and name_key(code[1]) in self._listed and name_key(name) not in self._listed else name

    def full_name(self, name: str, plan: Plan, row: int) -> str:
        """“Spring (stiff)”, if there is a soft one too."""
        if not self._telling or not (headings := self._telling.get(name_key(name))):
            return name
        values = {heading: plan.sheet.text(row, column) for heading, column in _value_columns(plan).items()}
        self._notes.about_row(
            plan.sheet, row, "kept apart, as lines of one name that differ in a value or a number", name
        )
        own = [values[heading] for heading in headings if not is_missing(values.get(heading, ""))]
        return f"{name} ({', '.join(own)})" if own else name


def _value_columns(plan: Plan) -> dict[str, int]:
    """By heading, which is how two tables are compared. A heading that stands twice is numbered."""
    keys = [name_key(heading) for heading in plan.headings]
    return {f"{keys[at]} {keys[:at].count(keys[at])}": at for at in plan.columns("value")}


def _telling_values(plans: Sequence[Plan]) -> dict[str, list[str]]:
    """For each name whose lines differ, the headings of the columns in which they do."""
    values: dict[tuple[str, str], set[str]] = defaultdict(set)
    for plan in plans:
        for heading, column in _value_columns(plan).items() if "component" in plan.roles else ():
            for name, cell in dict.fromkeys(
                zip(plan.cells(plan.roles.index("component")), plan.cells(column), strict=True)
            ):
                if not is_missing(name) and not is_missing(cell):
                    values[text_of(name).casefold(), heading].add(text_of(cell).casefold())
    telling: dict[str, list[str]] = defaultdict(list)
    for (key, heading), found in values.items():
        if len(found) > 1:
            telling[key].append(heading)
    return dict(telling)
