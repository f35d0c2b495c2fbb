"""Payments whose increases are not linear, such as capped ones: from curves, or else year by year."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from rules_engine.formula import expression as ex
from rules_engine.formula.algebra import bends_in, hoist, substitute, uses
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.program import BY_CELL, Program
from rules_engine.valuation.fast.allowances_by_year import Chances, Lanes, Steps, Walk, Years
from rules_engine.valuation.fast.annuity_tables import FLOW_YEARS, Stream
from rules_engine.valuation.fast.cases import distinct
from rules_engine.valuation.fast.compiled_rules import CompiledRules
from rules_engine.valuation.fast.curve_values import BYTES, CurveValues, Drawn
from rules_engine.valuation.fast.curves import FIRST_ALLOWANCE, LARGEST_ALLOWANCE, Curve, Curves
from rules_engine.valuation.payouts import ALLOWANCE, FUNDED_ALLOWANCE, SINCE_EXIT, Payout

# Drawing curves pays with this many allowances in all, and for each curve.
_WORTH_CURVES, _WORTH_A_CURVE = 1_000, 10


class SteppedStream(Stream):
    """`personal` holds the symbols that differ within a cohort. A last argument says whether a value is needed."""

    def __init__(
        self,
        payout: Payout,
        symbols: Sequence[Expr],
        interest: Fraction,
        compiled: CompiledRules,
        personal: frozenset[Expr],
    ) -> None:
        super().__init__(payout, symbols, interest, compiled)
        chances = (payout.years, payout.at_start, payout.at_end)
        self._personal = [s for s in symbols if s in personal and not any(uses(chance, {s}) for chance in chances)]
        self._shared = [symbol for symbol in symbols if symbol not in self._personal]
        inner = {ALLOWANCE, FUNDED_ALLOWANCE, *self._personal}
        (*increases, amount), lifted = hoist([payout.increase, payout.funded_increase, payout.amount], inner, "yearly")
        self._lifted = list(lifted)
        self._chances = compiled.once(("chances", *chances), lambda: Program(chances[1:]))
        self._yearly = Program([ex.YES if uses(payout.may_increase, inner) else payout.may_increase, *lifted.values()])
        self._first, varies = Program([payout.first_allowance]), dict.fromkeys(inner, BY_CELL)
        is_plain = payout.amount == FUNDED_ALLOWANCE
        self._steps = Steps(Program(increases, varies), None if is_plain else Program([amount], varies))
        self._curves, first = None, payout.first_allowance
        if is_plain and self._personal == [first]:
            # Under one name, the same increases on a member's and on a spouse's pension share their curves.
            alike = [substitute(increase, {first: FIRST_ALLOWANCE}) for increase in increases]
            if (bends := bends_in(alike, {ALLOWANCE, FIRST_ALLOWANCE})) is not None:
                key = ("curves", *alike, *lifted)
                self._curves = compiled.once(key, lambda: Curves(alike, bends, self._lifted, compiled.annuities))

    def __call__(self, *arguments: Array) -> Array:
        *given, needed = map(np.atleast_2d, arguments)
        if all(values.shape[1] == 1 for values in given):
            needed = np.asarray(needed.any(axis=1, keepdims=True))
        arrays = (*given, needed != 0)
        if (value := self._from_curves(*arrays)) is not None:
            return value
        if all(values.shape[1] == 1 for s, values in zip(self.symbols, given, strict=True) if s not in self._personal):
            return self._walked(*arrays)
        # A block of small cohorts comes by several times: for liabilities, for normal costs and for the choice.
        name = tuple((values.shape, values.tobytes()) for values in arrays)
        return self.kept.once((self, name), lambda: self._walked(*arrays), 2 * sum(values.nbytes for values in arrays))

    def _walked(self, *arguments: Array) -> Array:
        lanes = self._lanes(arguments, arguments[-1])
        value = np.zeros(lanes.layout)
        if len(lanes.chosen):
            first = lanes.take(self._first(lanes.values)[0])
            value[lanes.chosen] = self._walk(lanes, self._chances_of(lanes.keys), first).value()
        return value.reshape(lanes.shape)

    def _from_curves(self, *arguments: Array) -> Array | None:
        """None if it is better to walk."""
        shape = np.broadcast_shapes(*(values.shape for values in arguments))
        if not self._curves or not (rows := np.flatnonzero(arguments[-1].any(axis=1))).size:
            return None
        span = slice(None) if len(arguments[-1]) == 1 else slice(rows[0], rows[-1] + 1)
        *given, needed = (values if len(values) == 1 else values[span] for values in arguments)
        values, value = dict(zip(self.symbols, given, strict=True)), np.zeros(shape)
        first = np.ascontiguousarray(np.broadcast_to(values[self._personal[0]], value[span].shape), np.float64)
        if not self._suits_curves(first):
            return None
        # Members of one cohort stand side by side, and have the same keys.
        changes = [(values[s][:, 1:] != values[s][:, :-1]).any(axis=0) for s in self._shared if values[s].shape[1] > 1]
        firsts = np.flatnonzero(np.append(True, np.any(changes, axis=0))) if changes else np.zeros(1, np.intp)
        shared = {s: values[s][:, firsts] if values[s].shape[1] > 1 else values[s] for s in self._shared}
        wanted = np.logical_or.reduceat(needed, firsts, axis=1) if needed.shape[1] > 1 else needed
        cells = np.zeros((len(shared) + 1, len(first), len(firsts)))
        for row, given_values in zip(cells, shared.values(), strict=False):
            row[:] = given_values
        chosen = np.broadcast_to(wanted, cells.shape[1:])
        keys = cells[:, chosen]
        which = np.arange(keys.shape[1])
        if keys.shape[1] * _WORTH_A_CURVE > first.size or len(firsts) > 1:
            columns, which = distinct(list(keys))
            keys = np.concatenate(columns)
            if first.size < _WORTH_A_CURVE * self._kinds(keys)[0].shape[1]:
                return None
        table = self.kept.once((self, "values"), CurveValues, BYTES // 4)
        if (of_keys := table.starts(keys, self._draw)) is None:
            return None
        starts = np.zeros((2, *cells.shape[1:]), np.intp)
        starts[:, chosen] = of_keys[:, which]
        lines, bands = starts.repeat(np.diff(firsts, append=shape[1]), axis=2) if len(firsts) > 1 else starts
        table.read(first, lines, bands, value[span])
        return value

    def flows(self, weight: Array, exit_year: Array, *arguments: Array) -> Array:
        lanes = self._lanes(arguments, weight != 0, by_row=exit_year.shape[1] == 1)
        if not len(lanes.chosen):
            return np.zeros((2, FLOW_YEARS))
        chances, first = self._chances_of(lanes.keys), lanes.take(self._first(lanes.values)[0])
        weight, exits, years = lanes.take(weight), lanes.take(exit_year)[:, 0].astype(np.intp), len(chances.worth)
        if (curves := self._curves_of(lanes, first, years)) is None:
            return self._walk(lanes, chances, first).flows(weight, exits)
        paid, columns = [], []
        for curve, rows in curves:
            pairs, which = np.unique(lanes.which[rows] * FLOW_YEARS + exits[rows], return_inverse=True)
            paid.append(curve.payments(years, weight[rows], which, first[rows]))
            columns.append(pairs)
        return chances.flows(np.hstack(paid), *np.divmod(np.concatenate(columns), FLOW_YEARS))

    def _lanes(self, arguments: Sequence[Array], wanted: Array, by_row: bool = True) -> Lanes:
        values = {symbol: np.atleast_2d(given) for symbol, given in zip(self.symbols, arguments, strict=False)}
        return Lanes(values, self._shared, wanted, by_row)

    def _by_key(self, keys: Array) -> dict[Expr, Array]:
        return dict(zip(self._shared, keys[:, None, :], strict=False))

    def _chances_of(self, keys: Array) -> Chances:
        by_key = self._by_key(keys)
        years = self.timeline(by_key)
        shape = len(years), keys.shape[1]

        def chances() -> Chances:
            at_start, at_end = (np.broadcast_to(a, shape) for a in self._chances(by_key | {SINCE_EXIT: years}))
            return Chances(at_start, at_end, self.discount)

        # Bills that differ only in their increases have these in common.
        name = (self._chances, *self._shared, self.discount, keys.tobytes())
        return self.kept.once(name, chances, 3 * 8 * shape[0] * shape[1])

    def _tables(self, keys: Array, years: int) -> list[Array]:
        """By year and key: whether there may be an increase, and then what the increases need."""
        found = self._yearly(self._by_key(keys) | {SINCE_EXIT: np.arange(float(years))[:, None]})
        return [np.atleast_2d(values) for values in found]

    def _walk(self, lanes: Lanes, chances: Chances, first: Array) -> Walk:
        may_increase, *lifted = self._tables(lanes.keys, len(chances.worth))
        increasing = np.broadcast_to((may_increase != 0).any(axis=1), len(chances.worth))
        years = Years(chances, increasing, dict(zip(self._lifted, lifted, strict=True)))
        personal = {symbol: lanes.take(lanes.values[symbol]) for symbol in self._personal}
        return Walk(self._steps, years, lanes.which, personal | {ALLOWANCE: first})

    def _suits_curves(self, first: Array) -> bool:
        return bool(
            self._curves and first.size >= _WORTH_CURVES and 0 <= first.min() <= first.max() <= LARGEST_ALLOWANCE
        )

    def _curves_of(self, lanes: Lanes, first: Array, years: int) -> list[tuple[Curve, Array]] | None:
        """Each with its lanes, or None if it is better to walk."""
        if not self._suits_curves(first):
            return None
        kinds, kind_of_key = self._kinds(lanes.keys)
        if first.size < _WORTH_A_CURVE * kinds.shape[1]:
            return None
        return self._drawn(kinds, kind_of_key[lanes.which], years)

    def _kinds(self, keys: Array) -> tuple[Array, Array]:
        """Keys that differ only in mortality share a curve."""
        matters = np.array([*(symbol in self._yearly.inputs for symbol in self._shared), False])
        if not matters.any():
            return np.zeros((len(keys), 1)), np.zeros(keys.shape[1], np.intp)
        kinds, kind_of_key = distinct(list(np.where(matters[:, None], keys, 0.0)))
        return np.concatenate(kinds), kind_of_key

    def _draw(self, keys: Array) -> Drawn | None:
        worth = self._chances_of(keys).worth
        return (worth, curves) if (curves := self._drawn(*self._kinds(keys), len(worth))) else None

    def _drawn(self, kinds: Array, which: Array, years: int) -> list[tuple[Curve, Array]] | None:
        """Each kind's curve, with the places in `which` that have it."""
        assert self._curves
        years = max(32 * math.ceil(years / 32), 96)  # a round number, so that other keys can reuse the curves
        tables = np.empty((kinds.shape[1], len(self._lifted), years))
        for index, table in enumerate(self._tables(kinds, years)[1:]):
            tables[:, index] = table.T
        curves = self._curves.of(tables)
        return [(c, np.flatnonzero(which == kind)) for kind, c in enumerate(curves) if c] if all(curves) else None
