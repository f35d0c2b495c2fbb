"""Payments whose increases are runs of straight lines in the allowance, valued from curves where that pays."""

import math
from collections.abc import Iterator

import numpy as np

from rules_engine.errors import Problem
from rules_engine.formula import expression as ex
from rules_engine.formula.expression import Array
from rules_engine.valuation.fast.annuity_tables import FLOW_YEARS
from rules_engine.valuation.fast.cases import CaseNumbers, cells_where, distinct
from rules_engine.valuation.fast.curve_values import BYTES, CurveValues
from rules_engine.valuation.fast.curves import LARGEST_ALLOWANCE, Curve, Curves
from rules_engine.valuation.fast.nonlinear_increases import SteppedStream
from rules_engine.valuation.payouts import Annuity

# Drawing curves pays with this many allowances in all, and for each curve.
_WORTH_CURVES, _WORTH_A_CURVE = 1_000, 10
_MOST_CASES = 50_000
_CASE = ex.Symbol("case")


class CurvedStream(Annuity):
    """Of the first allowance, the facts that settle the case, and whether a value is needed.

    With `numbers`, the case comes as its number, which is found once for each point and not for each member.
    """

    def __init__(self, stepped: SteppedStream, curves: Curves, numbers: CaseNumbers | None) -> None:
        super().__init__("present value")
        self._stepped, self._curves, self._numbers = stepped, curves, numbers
        self._first = stepped.payout.first_allowance
        self.symbols = (self._first, _CASE) if numbers else (self._first, *stepped.shared)

    def __call__(self, *arguments: Array) -> Array:
        first, *given, needed = map(np.atleast_2d, arguments)
        value, needed = np.empty(np.broadcast(first, *given, needed).shape), needed != 0
        if not (rows := np.flatnonzero(needed.any(axis=1))).size:
            return np.zeros(value.shape)
        span = slice(0, len(value)) if len(needed) == 1 else slice(rows[0], rows[-1] + 1)
        value[: span.start] = value[span.stop :] = 0.0
        amounts, *facts, wanted = (each if len(each) == 1 else each[span] for each in (first, *given, needed))
        if amounts.shape != value[span].shape:
            amounts = np.broadcast_to(amounts, value[span].shape)
        amounts = np.ascontiguousarray(amounts, np.float64)
        if not (suits := _suits_curves(amounts)):
            # Where nobody takes it, a formula may well give less than nothing, or no amount at all.
            suits = _suits_curves(amounts := np.where(wanted, amounts, 0.0))
        if suits and self._read(amounts, facts, wanted, value[span]):
            return value
        return self._stepped(*self._for_walking(first, *given), needed)

    def _read(self, first: Array, facts: list[Array], wanted: Array, out: Array) -> bool:
        """Into `out`, unless it is better to walk."""
        numbers, table = self._kept()
        cases = facts[0].astype(np.intp, copy=False) if self._numbers else numbers(*facts)
        if not (bands := table.bands_of(cases, numbers.count)).all():
            is_lacking = (bands == 0) & (wanted.any(axis=1, keepdims=True) if cases.shape[1] == 1 else wanted)
            if is_lacking.any():
                lacking = np.flatnonzero(np.bincount(np.broadcast_to(cases, is_lacking.shape)[is_lacking]))
                if not self._add(table, lacking, numbers.facts_of(lacking), first.size):
                    return False
                bands = table.bands_of(cases, numbers.count)
        table.read(cases, bands, first, out)
        return True

    def _kept(self) -> tuple[CaseNumbers, CurveValues]:
        held = self._stepped.kept.once((self, "values"), list[tuple[CaseNumbers, CurveValues]], BYTES // 4)
        if not held or held[0][1].is_full or (not self._numbers and held[0][0].count > _MOST_CASES):
            held[:] = [(self._numbers or CaseNumbers(), CurveValues())]
        return held[0]

    def _add(self, table: CurveValues, cases: Array, keys: Array, allowances: int) -> bool:
        worth = self._stepped.chances_of(keys).worth
        if (drawn := self._drawn(keys, len(worth), allowances)) is None:
            return False
        for curve, columns in _each(*drawn):
            table.add(cases[columns], curve, worth if len(columns) == len(cases) else worth[:, columns])
        return True

    def flows(self, weight: Array, exit_year: Array, *arguments: Array) -> Array:
        if not (paid := weight != 0).any():
            return np.zeros((2, FLOW_YEARS))
        weights, exits, first, *facts = cells_where(paid, weight, exit_year, *arguments)
        if _suits_curves(first):
            found, which = distinct([*facts, exits])
            order = found[-1][0].argsort(kind="stable")
            (*found, when), which = (row[:, order] for row in found), order.argsort().take(which)
            keys = self._numbers.facts_of(found[0][0]) if self._numbers else np.concatenate([*found, 0.0 * when])
            chances = self._stepped.chances_of(keys)
            if drawn := self._drawn(keys, len(chances.worth), len(first)):
                amounts = np.empty(chances.worth.shape)
                for (curve, columns), (_, cells) in zip(_each(*drawn), _each(drawn[0], drawn[1][which]), strict=True):
                    among = columns.searchsorted(which[cells]) if len(drawn[0]) > 1 else which
                    amounts[:, columns] = curve.payments(len(amounts), weights[cells], among, first[cells])
                return chances.flows(amounts, slice(None), when[0].astype(np.intp))
        return self._stepped.flows(weight, exit_year, *self._for_walking(*arguments))

    def problem(self, *arguments: float) -> Problem | int | None:
        given = self._for_walking(*(np.full((1, 1), value) for value in arguments[: len(self.symbols)]))
        cause = self._stepped.problem(*(float(value[0, 0]) for value in given))
        return self.symbols.index(self._stepped.symbols[cause]) if isinstance(cause, int) else cause

    def _for_walking(self, first: Array, *facts: Array) -> list[Array]:
        given = self._numbers.facts_of(facts[0]) if self._numbers else facts
        values = dict(zip(self._stepped.shared, given, strict=False)) | {self._first: first}
        return [values[symbol] for symbol in self._stepped.symbols]

    def _drawn(self, keys: Array, years: int, allowances: int) -> tuple[list[Curve], Array] | None:
        """Curves, and which each key has, or None if it is better to walk. Mortality makes no difference to one."""
        matters = np.array([*(symbol in self._stepped.yearly.inputs for symbol in self._stepped.shared), False])
        if matters.any():
            found, which = distinct(list(keys[matters]))
            kinds = np.zeros((len(keys), found[0].size))
            kinds[matters] = np.concatenate(found)
        else:
            kinds, which = np.zeros((len(keys), 1)), np.zeros(keys.shape[1], np.intp)
        if allowances < _WORTH_A_CURVE * kinds.shape[1]:
            return None
        years = max(16 * math.ceil(years / 16), 80)  # a round number, so that other keys can reuse the curves
        may_increase, *lifted = (
            np.broadcast_to(t, (2 * years, kinds.shape[1])) for t in self._stepped.tables(kinds, 2 * years)
        )
        # Pensions that differ only in how long they wait for a first increase have one curve, from the year before it.
        waits = np.maximum((may_increase[:years] != 0).argmax(axis=0) - 1, 0)
        tables = np.empty((kinds.shape[1], len(lifted), years))
        for index, table in enumerate(lifted):
            tables[:, index] = np.take_along_axis(table, waits + np.arange(years)[:, None], axis=0).T
        curves = self._curves.of(tables)
        waiting = [curve.after(wait) for curve, wait in zip(curves, waits.tolist(), strict=True) if curve]
        return (waiting, which) if all(curves) else None


def _suits_curves(first: Array) -> bool:
    return bool(first.size >= _WORTH_CURVES and 0 <= first.min() <= first.max() <= LARGEST_ALLOWANCE)


def _each(curves: list[Curve], which: Array) -> Iterator[tuple[Curve, Array]]:
    """With the places in `which` that have it."""
    order = which.argsort(kind="stable") if len(curves) > 1 else np.arange(len(which))
    return zip(curves, np.split(order, np.cumsum(np.bincount(which))[:-1]), strict=True)
