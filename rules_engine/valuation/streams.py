"""The payments that follow an exit, year by year: their value then, and their cash flow."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from rules_engine import limits
from rules_engine.errors import Place, Problem
from rules_engine.formula import expression as ex
from rules_engine.formula.algebra import hoist, substitute, substitution, uses
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.faults import find_fault
from rules_engine.formula.program import Program, Varies
from rules_engine.valuation import running

SINCE_EXIT = ex.Symbol("years since exit", integer=True)
ALLOWANCE = ex.Symbol("allowance")
FUNDED_ALLOWANCE = ex.Symbol("allowance paid by the fund")

FLOW_YEARS = limits.PROJECTION_YEARS + 2 * limits.OLDEST_AGE + 2
_KEYS_AT_ONCE = 512


@dataclass(frozen=True)
class Payout:
    """Expressions in the years since exit. Only `amount` and the increases can use the allowance.

    Each year pays `amount` times `at_start` at its start, and `amount` times `at_end` at its end.
    """

    years: Expr  # after which nothing is paid
    at_start: Expr
    at_end: Expr
    amount: Expr
    first_allowance: Expr = ex.ZERO
    increase: Expr = ex.ZERO  # on the anniversary that starts the year, from the allowance before it
    funded_increase: Expr = ex.ZERO
    may_increase: Expr = ex.NO  # no in the years in which there is surely no increase


class Stream(ex.Function):
    """The value at exit, as a function of `symbols`: the facts settled by then on which the payout depends."""

    def __init__(
        self, payout: Payout, symbols: Sequence[Expr], interest: Fraction, places: Mapping[Expr, Place]
    ) -> None:
        super().__init__("present value")
        self.payout, self.symbols, self.places = payout, symbols, places
        self.discount = float(1 / (1 + interest))
        self._years = Program([payout.years])

    @abstractmethod
    def flows(self, weight: Array, exit_year: Array, *arguments: Array) -> Array:
        """Expected payments at the start and at the end of each year from the valuation date."""

    def timeline(self, values: Mapping[Expr, Array]) -> Array:
        years = np.nan_to_num(self._years(values)[0]).max(initial=1)
        return np.arange(min(years, limits.OLDEST_AGE + 2), dtype=np.float64)[:, None]

    def problem(self, *arguments: float) -> Problem | None:
        payout = self.payout
        values = {symbol: np.full((1, 1), value) for symbol, value in zip(self.symbols, arguments, strict=False)}
        values |= {SINCE_EXIT: self.timeline(values), ALLOWANCE: np.ones((1, 1)), FUNDED_ALLOWANCE: np.ones((1, 1))}
        paid = ex.where(ex.equal(payout.at_start, ex.ZERO), ex.ZERO, payout.amount)
        for expression in (payout.at_start, payout.at_end, payout.increase, paid):
            if (gaps := np.isnan(Program([expression])(values)[0])).any():
                fault = find_fault(expression, values, int(gaps.argmax()), self.places)
                return fault if isinstance(fault, Problem) else None
        return None


def _distinct(arguments: Sequence[Array]) -> tuple[list[Array], Array]:
    """Each combination of the arguments once, as rows, and which of them each cell has."""
    shape = np.broadcast_shapes(*(argument.shape for argument in arguments))
    codes, room = np.zeros(shape, np.int64), 1
    for argument in (argument for argument in arguments if argument.size > 1):
        values, which = np.unique(argument, return_inverse=True)
        if room * len(values) > 2**62:
            codes, room = np.unique(codes, return_inverse=True)[1].reshape(shape), codes.size
        codes, room = codes * len(values) + which.reshape(argument.shape), room * len(values)
    _, first, which = np.unique(codes, return_index=True, return_inverse=True)
    return [np.broadcast_to(argument, shape).ravel()[first][None, :] for argument in arguments], which.reshape(shape)


class TabledStream(Stream):
    """For increases that are linear in the allowance. Each distinct case is worked out once, for all years at once."""

    @cached_property
    def _program(self) -> Program:
        payout = self.payout
        addition = substitute(payout.increase, {ALLOWANCE: ex.ZERO})
        growth = ex.subtract(ex.add(ex.ONE, substitute(payout.increase, {ALLOWANCE: ex.ONE})), addition)
        before = running.accumulation(SINCE_EXIT, payout.first_allowance, growth, addition)
        given = substitution({ALLOWANCE: before})
        allowance = funded = ex.add(before, given(payout.increase))
        if payout.funded_increase != payout.increase:
            funded = ex.add(payout.first_allowance, running.total_so_far(SINCE_EXIT, given(payout.funded_increase)))
        amount = substitute(payout.amount, {ALLOWANCE: allowance, FUNDED_ALLOWANCE: funded})
        return Program([amount, payout.at_start, payout.at_end])

    def _payments(self, keys: Sequence[Array], count: int) -> Iterator[tuple[slice, Array, Array]]:
        for first in range(0, count, _KEYS_AT_ONCE):
            some = slice(first, min(first + _KEYS_AT_ONCE, count))
            values = {symbol: key[:, some] for symbol, key in zip(self.symbols, keys, strict=True)}
            years = self.timeline(values)
            amount, *shares = self._program({**values, SINCE_EXIT: years})
            shape = (len(years), some.stop - first)
            at_start, at_end = (np.broadcast_to(np.where(share == 0, 0.0, amount * share), shape) for share in shares)
            yield some, at_start, at_end

    def __call__(self, *arguments: Array) -> Array:
        keys, which = _distinct(arguments)
        values = np.empty(int(which.max()) + 1)
        for some, at_start, at_end in self._payments(keys, len(values)):
            discounts = self.discount ** np.arange(len(at_start))
            values[some] = discounts @ at_start + (self.discount * discounts) @ at_end
        return values.take(which)

    def flows(self, weight: Array, exit_year: Array, *arguments: Array) -> Array:
        flows, paid = np.zeros((2, FLOW_YEARS)), weight != 0
        if not paid.any():
            return flows
        weight, exit_year, *cells = (
            np.broadcast_to(array, paid.shape)[paid] for array in (weight, exit_year, *arguments)
        )
        keys, which = _distinct([*cells, np.zeros(len(weight))])
        count, exits = int(which.max()) + 1, int(exit_year.max()) + 1
        weights = np.bincount(which * exits + exit_year.astype(np.intp), weight, count * exits).reshape(count, exits)
        for some, *payments in self._payments(keys[:-1], count):
            years = np.add.outer(np.arange(len(payments[0])), np.arange(exits)).ravel()
            flows += [np.bincount(years, (amounts @ weights[some]).ravel(), FLOW_YEARS) for amounts in payments]
        return flows


class SteppedStream(Stream):
    """For other increases, such as capped ones. Every allowance is followed through every year.

    It takes one more argument: whether the value is needed at all.
    """

    def __init__(
        self,
        payout: Payout,
        symbols: Sequence[Expr],
        interest: Fraction,
        places: Mapping[Expr, Place],
        personal: frozenset[Expr],
    ) -> None:
        super().__init__(payout, symbols, interest, places)
        chances = (payout.years, payout.at_start, payout.at_end)
        self._personal = [
            symbol for symbol in symbols if symbol in personal and not any(uses(c, {symbol}) for c in chances)
        ]
        inner = {ALLOWANCE, FUNDED_ALLOWANCE, *self._personal}
        steps, lifted = hoist([payout.increase, payout.funded_increase, payout.amount], inner, "yearly")
        may_increase = ex.YES if uses(payout.may_increase, inner) else payout.may_increase
        self._lifted = list(lifted)
        self._by_year = Program([payout.at_start, payout.at_end, may_increase, *lifted.values()])
        varies = dict.fromkeys(inner, Varies.BY_CELL)
        self._increase, self._amount = Program(steps[:2], varies), Program(steps[2:], varies)
        self._first = Program([payout.first_allowance])

    def _follow(self, needed: Array, arguments: Sequence[Array]) -> Iterator[tuple[int, slice, Array, Array, Array]]:
        """For each year with payments: the rows that have any, their amounts, and their shares at its start and end."""
        values = {symbol: np.atleast_2d(argument) for symbol, argument in zip(self.symbols, arguments, strict=True)}
        shared = [symbol for symbol in values if symbol not in self._personal]
        keys, which = _distinct([*(values[symbol] for symbol in shared), np.atleast_2d(needed)])
        shape = np.broadcast_shapes(which.shape, *(value.shape for value in values.values()))
        which = np.broadcast_to(which, (shape[0], which.shape[1]))
        by_key = dict(zip(shared, keys, strict=False))
        years = self.timeline(by_key)
        yearly = [np.broadcast_to(a, (len(years), keys[0].size)) for a in self._by_year({**by_key, SINCE_EXIT: years})]
        at_start, at_end = (np.where(keys[-1], share, 0.0) for share in yearly[:2])
        worth = np.abs(at_start + at_end) * self.discount**years
        # What is left by then is below the precision of the total.
        still_paid = ~(np.cumsum(worth[::-1], axis=0)[::-1] <= 1e-15 * worth.sum(axis=0))
        paid, increased = (_rows(flags & still_paid, which) for flags in (worth != 0, yearly[2] != 0))
        allowance = np.array(np.broadcast_to(self._first(values)[0], shape), np.float64)
        funded = allowance if self.payout.funded_increase == self.payout.increase else allowance.copy()
        personal = {symbol: np.broadcast_to(values[symbol], shape) for symbol in self._personal}
        personal |= {ALLOWANCE: allowance, FUNDED_ALLOWANCE: funded}

        def run(program: Program, year: int, rows: slice) -> list[Array]:
            given = {symbol: value[rows] for symbol, value in personal.items() if symbol in program.inputs}
            for symbol, value in zip(self._lifted, yearly[3:], strict=True):
                if symbol in program.inputs:
                    given[symbol] = value[year].take(which[rows])
            return program(given, (rows.stop - rows.start, shape[1]))

        for year in range(len(years)):
            if rows := increased[year]:
                increase, funded_increase = run(self._increase, year, rows)
                if funded is not allowance:
                    funded[rows] += funded_increase
                allowance[rows] += increase
            if rows := paid[year]:
                amount = funded[rows] if self.payout.amount == FUNDED_ALLOWANCE else run(self._amount, year, rows)[0]
                yield year, rows, amount, at_start[year].take(which[rows]), at_end[year].take(which[rows])

    def __call__(self, *arguments: Array) -> Array:
        shape = np.broadcast_shapes((1, 1), *(argument.shape for argument in arguments))
        value, scratch = np.zeros(shape), np.empty(shape)
        for year, rows, amount, at_start, at_end in self._follow(arguments[-1], arguments[:-1]):
            worth = (at_start + self.discount * at_end) * self.discount**year
            value[rows] += np.multiply(amount, worth, out=scratch[rows])
        return value

    def flows(self, weight: Array, exit_year: Array, *arguments: Array) -> Array:
        flows, exit_year = np.zeros((2, FLOW_YEARS)), np.broadcast_to(exit_year, weight.shape).astype(np.intp)
        for year, rows, amount, *shares in self._follow((weight != 0).any(axis=1, keepdims=True), arguments[:-1]):
            paid = np.where(weight[rows] == 0, 0.0, weight[rows] * amount)
            for flow, share in zip(flows, shares, strict=True):
                flow += np.bincount(
                    exit_year[rows].ravel() + year, np.where(paid == 0, 0, paid * share).ravel(), FLOW_YEARS
                )
        return flows


def _rows(flags: Array, which: Array) -> list[slice | None]:
    """For each year, the span of rows that have a flagged key."""
    by_row = np.asarray(flags[:, which].any(axis=2))
    first, last = by_row.argmax(axis=1).tolist(), (by_row.shape[1] - by_row[:, ::-1].argmax(axis=1)).tolist()
    return [slice(*span) if found else None for found, *span in zip(by_row.max(axis=1), first, last, strict=True)]
