"""The columns and rows that the integer programme and its relaxation have in common."""

import numpy as np

from modulardesigner.search.bounds.floors import Floors
from modulardesigner.search.bounds.programme import ProgrammeBuilder
from modulardesigner.search.bounds.uses import Uses
from modulardesigner.search.problem.arrays import NONE, Flags, Floats, Integers, ProblemData


class Formulation:
    """Each line is in one use, each product meets its limits, and each fee and each charge is paid once.

    The uses are the first columns. Those with a key of 0 are no module, and pay no fee.
    """

    def __init__(self, data: ProblemData, floors: Floors, uses: Uses) -> None:
        self._data, self._uses, self.builder = data, uses, ProgrammeBuilder()
        rows, parts, builder = uses.rows, uses.parts, self.builder
        _, firsts, modules, sharers = np.unique(rows["key"], return_index=True, return_inverse=True, return_counts=True)
        is_module = rows["key"][firsts] != 0
        is_shared = is_module & (sharers > 1)
        # For each module: its first use, and the column that pays its fee. One that has a single use needs no other.
        payers = np.where(is_shared, len(rows) + is_shared.cumsum() - 1, firsts)
        self.first_uses, self.modules = firsts[is_module], payers[is_module]
        weights, shares = data.products[rows["product"]], is_shared[modules]
        costs = weights["extra_weight"] * rows["extra"] + weights["risk_weight"] * rows["risk"] + rows["fee"] * ~shares
        self._columns = builder.columns(costs, rows["most"], np.where(shares, payers[modules], NONE))
        builder.columns(rows["fee"][firsts[is_shared]])

        entries, places = np.unique(parts["entry"], return_inverse=True)
        builder.terms(builder.rows(np.ones(len(entries)), 1)[places], parts["use"])
        for figure, limit in (("extra", "max_extra"), ("risk", "max_risk"), ("modules", "max_count")):
            self._limit(rows[figure], data.products[limit])
        # The failure limit rounded up to whole fittings, which a linear programme does not see by itself.
        needs = floors.fittings_needed(data)
        self._limit(-rows["fittings"], np.where(needs > 0, -needs, np.inf))
        self._clamp_failure_rates(floors.least_risks < data.products["least_risk"])
        self._pay_charges()

    def _limit(self, figures: Floats, limits: Floats) -> tuple[Integers, Floats]:
        """Returns each product's row or NONE, and the unit of that row, which makes its largest factor 1."""
        products, units = self._uses.rows["product"], np.zeros(len(limits))
        np.maximum.at(units, products, np.abs(figures))
        limited = np.intersect1d(np.flatnonzero(np.isfinite(limits)), products)
        units[limited] = np.where(units[limited] > 0, units[limited], np.abs(limits[limited]))
        units[units == 0] = 1
        rows = np.full(len(limits), NONE)
        # A hair of slack keeps a limit that is met exactly from being lost in the division.
        rows[limited] = self.builder.rows(-np.inf, limits[limited] / units[limited] + 1e-12)
        self.builder.terms(rows[products], self._columns, figures / units[products])
        return rows, units

    def _clamp_failure_rates(self, could_be_negative: Flags) -> None:
        """A column makes up for a failure rate below 0."""
        products, uses = self._data.products, self._uses.rows
        limits = np.where(could_be_negative & (products["risk_weight"] > 0), -products["least_risk"], np.inf)
        rows, units = self._limit(-uses["risk"], limits)
        gains = np.bincount(uses["product"], np.maximum(-uses["risk"], 0) * uses["most"], len(products))
        own, most = rows != NONE, np.maximum(products["least_risk"] + gains, 0) / units
        clamps = self.builder.columns((products["risk_weight"] * units)[own], most[own], integer=False)
        self.builder.terms(rows[own], clamps, -1)

    def _pay_charges(self) -> None:
        """The uses that hold one entry exclude each other, so their sum is at most the charge's column."""
        data, builder, parts = self._data, self.builder, self._uses.parts
        if len(data.charges) == 0:
            return
        sources = data.sources[data.lines["sources_from"][parts["line"]] + parts["source"]]
        listed = self._uses.rows["listed"][parts["use"]]
        is_bought = np.append(data.listed["is_bought"], 0)[listed] != 0
        sellers = np.append(data.listed["supplier_charge"], NONE)[listed]
        charges = np.stack([sources["offer_charge"], sources["supplier_charge"]])
        charges[0, is_bought], charges[1, is_bought] = NONE, sellers[is_bought]
        charged = np.nonzero(charges != NONE)
        links = parts["entry"][charged[1]] * len(data.charges) + charges[charged]
        links, places = np.unique(links, return_inverse=True)
        rows, paid = builder.rows(np.zeros(len(links)), 0), builder.columns(data.charges)
        builder.terms(rows[places], parts["use"][charged[1]])
        builder.terms(rows, builder.columns(0, cap=paid[links % len(data.charges)], integer=False), -1)
