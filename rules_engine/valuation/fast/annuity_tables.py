"""The payments that follow an exit, year by year: their value then, and their cash flow."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import product

import numpy as np

from rules_engine import limits
from rules_engine.errors import Problem
from rules_engine.formula import expression as ex
from rules_engine.formula.algebra import substitute, substitution
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.faults import find_fault
from rules_engine.formula.program import Program
from rules_engine.valuation import recurrences
from rules_engine.valuation.fast.cases import CaseNumbers, cells_where, distinct
from rules_engine.valuation.fast.compiled_rules import CompiledRules
from rules_engine.valuation.life import is_personal
from rules_engine.valuation.payouts import ALLOWANCE, FUNDED_ALLOWANCE, SINCE_EXIT, Annuity, Payout

FLOW_YEARS = limits.PROJECTION_YEARS + 2 * limits.OLDEST_AGE + 2
_KEYS_AT_ONCE = 768
_MOST_TIERS = 3
# Sensitivities ask for the same payments at a point either way, and discounting them is the least of the work.
_OTHER_RATES = (Fraction(1, 100), Fraction(-1, 100))


class Stream(Annuity):
    def __init__(self, payout: Payout, symbols: Sequence[Expr], interest: Fraction, compiled: CompiledRules) -> None:
        super().__init__("present value")
        self.payout, self.symbols, self.places, self.kept = payout, symbols, compiled.places, compiled.annuities
        self.interest, self.discount = interest, float(1 / (1 + interest))
        self._years = Program([payout.years])

    def timeline(self, values: Mapping[Expr, Array]) -> Array:
        years = np.nan_to_num(self._years(values)[0]).max(initial=1)
        return np.arange(min(years, limits.OLDEST_AGE + 2), dtype=np.float64)[:, None]

    def problem(self, *arguments: float) -> Problem | int | None:
        payout = self.payout
        values = {symbol: np.full((1, 1), value) for symbol, value in zip(self.symbols, arguments, strict=False)}
        values |= {SINCE_EXIT: self.timeline(values), ALLOWANCE: np.ones((1, 1)), FUNDED_ALLOWANCE: np.ones((1, 1))}
        paid = ex.where(ex.equal(payout.at_start, ex.ZERO), ex.ZERO, payout.amount)
        for expression in (payout.at_start, payout.at_end, payout.increase, paid):
            if (gaps := np.isnan(Program([expression])(values)[0])).any():
                fault = find_fault(expression, values, int(gaps.argmax()), self.places)
                return fault if isinstance(fault, Problem) else self.symbols.index(fault)
        return None


def _personal_conditions(expressions: Sequence[Expr]) -> list[Expr]:
    """The outermost conditions in which the members of a cohort can differ."""
    found, seen, waiting = {}, set(), list(reversed(expressions))
    while waiting:
        if (part := waiting.pop()) not in seen and is_personal(part):
            seen.add(part)
            if isinstance(part, ex.CONDITIONS):
                found[part.args[0] if isinstance(part, ex.Not) else part] = part
            else:
                waiting += reversed(part.args)
    return list(found)


def _paid(amount: Array, share: Array) -> Array:
    """An amount that has no value matters only if some of it is paid."""
    paid: Array = amount * share
    return paid if np.isfinite(paid.sum()) else np.where(share == 0, 0.0, paid)


class _Table:
    """A payout's values at some rates of interest, for each case that has been met."""

    BYTES, _MOST_CASES = 1_500_000, 30_000

    def __init__(self, rates: Sequence[Fraction]) -> None:
        self.rates = rates
        self._forget()

    def _forget(self) -> None:
        self._numbers, self._values = CaseNumbers(), np.empty((len(self.rates), 0))

    def values(self, arguments: Sequence[Array], rate: Fraction, work_out: Callable[[Array], Array]) -> Array:
        if self._numbers.count > self._MOST_CASES:
            self._forget()
        numbers = self._numbers(*arguments)
        if len(new := np.arange(self._values.shape[1], self._numbers.count)):
            self._values = np.concatenate((self._values, work_out(self._numbers.facts_of(new))), axis=1)
        return self._values[self.rates.index(rate)].take(numbers)  # type: ignore[no-any-return]


class TabledStream(Stream):
    """For increases that are linear in the allowance. Each distinct case is worked out once, for all years at once."""

    def tiers(self, arguments: tuple[Expr, ...]) -> list[tuple[Expr, tuple[Expr, ...]]]:
        return self.kept.once(("tiers", *arguments), lambda: self._tiers(arguments))

    def _tiers(self, arguments: tuple[Expr, ...]) -> list[tuple[Expr, tuple[Expr, ...]]]:
        """Only where a few conditions leave arguments that are the same for a whole cohort."""
        conditions = _personal_conditions(arguments)
        if 0 < len(conditions) <= _MOST_TIERS:
            tiers = []
            for answers in product((ex.YES, ex.NO), repeat=len(conditions)):
                answered = dict(zip(conditions, answers, strict=True))
                holds = ex.all_of(*(c if answer else ex.negate(c) for c, answer in answered.items()))
                tiers.append((holds, tuple(map(substitution(answered), arguments))))
            if not any(is_personal(argument) for _, settled in tiers for argument in settled):
                return tiers
        return super().tiers(arguments)

    @cached_property
    def _program(self) -> Program:
        payout = self.payout
        addition = substitute(payout.increase, {ALLOWANCE: ex.ZERO})
        growth = ex.subtract(ex.add(ex.ONE, substitute(payout.increase, {ALLOWANCE: ex.ONE})), addition)
        before = recurrences.accumulation(SINCE_EXIT, payout.first_allowance, growth, addition)
        given = substitution({ALLOWANCE: before})
        allowance = funded = ex.add(before, given(payout.increase))
        if payout.funded_increase != payout.increase:
            funded = ex.add(payout.first_allowance, recurrences.total_so_far(SINCE_EXIT, given(payout.funded_increase)))
        amount = substitute(payout.amount, {ALLOWANCE: allowance, FUNDED_ALLOWANCE: funded})
        return Program([amount, payout.at_start, payout.at_end])

    def _payments(self, keys: Sequence[Array], count: int) -> Iterator[tuple[slice, Array, Array]]:
        level = {s: key[:, :1] for s, key in zip(self.symbols, keys, strict=True) if key.min() == key.max()}
        for first in range(0, count, _KEYS_AT_ONCE):
            some = slice(first, min(first + _KEYS_AT_ONCE, count))
            values = {symbol: key[:, some] for symbol, key in zip(self.symbols, keys, strict=True)} | level
            years = self.timeline(values)
            amount, *shares = self._program({**values, SINCE_EXIT: years})
            shape = (len(years), some.stop - first)
            at_start, at_end = (np.broadcast_to(_paid(amount, share), shape) for share in shares)
            yield some, at_start, at_end

    def __call__(self, *arguments: Array) -> Array:
        # The same cases come up in other blocks, for entrants and hires, and again for each section of a bill.
        rates = [self.interest, *(self.interest + more for more in _OTHER_RATES)]
        tables = self.kept.once((self.payout, *self.symbols), dict[Fraction, _Table], _Table.BYTES)
        if self.interest not in tables:
            tables |= dict.fromkeys(rates, _Table(rates))
        table = tables[self.interest]
        return table.values(arguments, self.interest, lambda new: self._values(new, table.rates))

    def _values(self, cases: Array, rates: Sequence[Fraction]) -> Array:
        """By rate and case."""
        values = np.empty((len(rates), cases.shape[1]))
        discounts = np.array([[float(1 / (1 + rate))] for rate in rates]) ** np.arange(limits.OLDEST_AGE + 3)
        for some, at_start, at_end in self._payments(list(cases[:-1, None]), cases.shape[1]):
            years = len(at_start)
            values[:, some] = discounts[:, :years] @ at_start + discounts[:, 1 : years + 1] @ at_end
        return values

    def flows(self, weight: Array, exit_year: Array, *arguments: Array) -> Array:
        flows = np.zeros((2, FLOW_YEARS))
        for paid in self._since_exit(weight, exit_year, arguments):
            years = np.add.outer(*map(np.arange, paid[0].shape)).ravel()
            flows += [np.bincount(years, amounts.ravel(), FLOW_YEARS) for amounts in paid]
        return flows

    def flows_by_exit(self, exits: int, weight: Array, exit_year: Array, *arguments: Array) -> Array:
        flows = np.zeros((2, exits, FLOW_YEARS))
        for paid in self._since_exit(weight * (exit_year < exits), exit_year, arguments):
            since, left = np.indices(paid[0].shape)
            flows[:, left, since + left] += paid
        return flows

    def _since_exit(self, weight: Array, exit_year: Array, arguments: Sequence[Array]) -> Iterator[list[Array]]:
        """For some cases at a time, what is paid at the start and at the end: (years since exit, year of exit)."""
        if not (paid := weight != 0).any():
            return
        weight, exit_year, *cells = cells_where(paid, weight, exit_year, *arguments)
        keys, which = distinct([*cells, np.zeros(len(weight))])
        count, exits = int(which.max()) + 1, int(exit_year.max()) + 1
        weights = np.bincount(which * exits + exit_year.astype(np.intp), weight, count * exits).reshape(count, exits)
        for some, *payments in self._payments(keys[:-1], count):
            yield [amounts @ weights[some] for amounts in payments]
