"""Payments whose increases are not linear, such as capped ones, followed year by year."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from rules_engine.formula import expression as ex
from rules_engine.formula.algebra import bends_in, hoist, substitute, uses
from rules_engine.formula.calls import BY_CELL
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.program import Program
from rules_engine.valuation.fast.allowances_by_year import Chances, Lanes, Steps, Walk, Years
from rules_engine.valuation.fast.annuity_tables import FLOW_YEARS, Stream
from rules_engine.valuation.fast.compiled_rules import CompiledRules
from rules_engine.valuation.fast.curves import FIRST_ALLOWANCE, Curves
from rules_engine.valuation.payouts import ALLOWANCE, FUNDED_ALLOWANCE, SINCE_EXIT, Payout


class SteppedStream(Stream):
    """`personal` holds the symbols that differ within a cohort. A last argument says whether a value is needed.

    It has `curves` if members differ only in their first allowance and their chances.
    """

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
        self.shared = [symbol for symbol in symbols if symbol not in self._personal]
        inner = {ALLOWANCE, FUNDED_ALLOWANCE, *self._personal}
        (*increases, amount), lifted = hoist([payout.increase, payout.funded_increase, payout.amount], inner, "yearly")
        self._lifted = list(lifted)
        self._chances = compiled.once(("chances", *chances), lambda: Program(chances[1:]))
        self.yearly = Program([ex.YES if uses(payout.may_increase, inner) else payout.may_increase, *lifted.values()])
        self._first, varies = Program([payout.first_allowance]), dict.fromkeys(inner, BY_CELL)
        is_plain = payout.amount == FUNDED_ALLOWANCE
        self._steps = Steps(Program(increases, varies), None if is_plain else Program([amount], varies))
        self.curves, first = None, payout.first_allowance
        if is_plain and self._personal == [first]:
            # Under one name, the same increases on a member's and on a spouse's pension share their curves.
            alike = [substitute(increase, {first: FIRST_ALLOWANCE}) for increase in increases]
            if (bends := bends_in(alike, {ALLOWANCE, FIRST_ALLOWANCE})) is not None:
                key = ("curves", *alike, *lifted)
                self.curves = compiled.once(key, lambda: Curves(alike, bends, self._lifted, compiled.annuities))

    def __call__(self, *arguments: Array) -> Array:
        *given, needed = map(np.atleast_2d, arguments)
        if all(values.shape[1] == 1 for values in given):
            needed = np.asarray(needed.any(axis=1, keepdims=True))
        arrays = (*given, needed != 0)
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
            value[lanes.chosen] = self._walk(lanes, self.chances_of(lanes.keys), first).value()
        return value.reshape(lanes.shape)

    def flows(self, weight: Array, exit_year: Array, *arguments: Array) -> Array:
        lanes = self._lanes(arguments, weight != 0, by_row=exit_year.shape[1] == 1)
        if not len(lanes.chosen):
            return np.zeros((2, FLOW_YEARS))
        chances, first = self.chances_of(lanes.keys), lanes.take(self._first(lanes.values)[0])
        return self._walk(lanes, chances, first).flows(lanes.take(weight), lanes.take(exit_year)[:, 0].astype(np.intp))

    def _lanes(self, arguments: Sequence[Array], wanted: Array, by_row: bool = True) -> Lanes:
        values = {symbol: np.atleast_2d(given) for symbol, given in zip(self.symbols, arguments, strict=False)}
        return Lanes(values, self.shared, wanted, by_row)

    def _by_key(self, keys: Array) -> dict[Expr, Array]:
        return dict(zip(self.shared, keys[:, None, :], strict=False))

    def chances_of(self, keys: Array) -> Chances:
        by_key = self._by_key(keys)
        years = self.timeline(by_key)
        shape = len(years), keys.shape[1]

        def chances() -> Chances:
            at_start, at_end = (np.broadcast_to(a, shape) for a in self._chances(by_key | {SINCE_EXIT: years}))
            return Chances(at_start, at_end, self.discount)

        # Bills that differ only in their increases have these in common.
        name = (self._chances, *self.shared, self.discount, keys.tobytes())
        return self.kept.once(name, chances, 3 * 8 * shape[0] * shape[1])

    def tables(self, keys: Array, years: int) -> list[Array]:
        """By year and key: whether there may be an increase, and then what the increases need."""
        found = self.yearly(self._by_key(keys) | {SINCE_EXIT: np.arange(float(years))[:, None]})
        return [np.atleast_2d(values) for values in found]

    def _walk(self, lanes: Lanes, chances: Chances, first: Array) -> Walk:
        may_increase, *lifted = self.tables(lanes.keys, len(chances.worth))
        increasing = np.broadcast_to((may_increase != 0).any(axis=1), len(chances.worth))
        years = Years(chances, increasing, dict(zip(self._lifted, lifted, strict=True)))
        personal = {symbol: lanes.take(lanes.values[symbol]) for symbol in self._personal}
        return Walk(self._steps, years, lanes.which, personal | {ALLOWANCE: first})
