"""Payments whose increases are not linear, such as capped ones: every allowance is followed through every year."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction

import numpy as np

from rules_engine.errors import Place
from rules_engine.formula import expression as ex
from rules_engine.formula.algebra import hoist, uses
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.program import BY_CELL, Program
from rules_engine.valuation.streams import ALLOWANCE, FLOW_YEARS, FUNDED_ALLOWANCE, SINCE_EXIT, Payout, Stream, distinct

# Years that together hold less than this share of a pension's value, a cent in $100 billion, are passed over.
_NEGLIGIBLE = 1e-13


class SteppedStream(Stream):
    """`personal` holds the symbols that differ within a cohort. A last argument says whether a value is needed."""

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
        self.personal = [s for s in symbols if s in personal and not any(uses(chance, {s}) for chance in chances)]
        inner = {ALLOWANCE, FUNDED_ALLOWANCE, *self.personal}
        steps, lifted = hoist([payout.increase, payout.funded_increase, payout.amount], inner, "yearly")
        may_increase = ex.YES if uses(payout.may_increase, inner) else payout.may_increase
        self.lifted = list(lifted)
        self.by_year = Program([payout.at_start, payout.at_end, may_increase, *lifted.values()])
        varies = dict.fromkeys(inner, BY_CELL)
        self.increase, self.amount = Program(steps[:2], varies), Program(steps[2:], varies)
        self.first = Program([payout.first_allowance])

    def __call__(self, *arguments: Array) -> Array:
        walk = _Walk(self, arguments[-1], arguments[:-1])
        if self.payout.amount != FUNDED_ALLOWANCE:
            value = np.zeros(walk.allowance.shape)
            for year, paid, amount in walk.payments():
                value[paid] += amount * walk.for_cells(walk.worth[year], paid)
            return value
        # Each increase is a pension of its own, from its year on.
        value = walk.allowance * walk.for_cells(walk.worth_from[0])
        for year in range(len(walk.worth)):
            if rows := walk.increased[year]:
                increase = walk.raise_allowance(year, rows)
                scratch = increase if self.increase.owns(increase) else None
                np.add(
                    part := value[rows],
                    np.multiply(increase, walk.for_cells(walk.worth_from[year], rows), scratch),
                    part,
                )
        return value

    def flows(self, weight: Array, exit_year: Array, *arguments: Array) -> Array:
        walk = _Walk(self, weight != 0, arguments[:-1])
        flows, exit_year = np.zeros((2, FLOW_YEARS)), np.broadcast_to(exit_year, weight.shape).astype(np.intp)
        for year, rows, amount in walk.payments():
            paid = np.where(weight[rows] == 0, 0.0, weight[rows] * amount)
            for flow, chance in zip(flows, (walk.at_start, walk.at_end), strict=True):
                expected = paid * walk.for_cells(chance[year], rows)
                flow += np.bincount(exit_year[rows].ravel() + year, expected.ravel(), FLOW_YEARS)
        return flows


class _Walk:
    """One block's allowances, going through the years. What does not depend on them is tabled by year and key."""

    def __init__(self, stream: SteppedStream, needed: Array, arguments: Sequence[Array]) -> None:
        self.stream = stream
        values = {symbol: np.atleast_2d(argument) for symbol, argument in zip(stream.symbols, arguments, strict=True)}
        shared = [symbol for symbol in values if symbol not in stream.personal]
        keys, which = distinct([*(values[symbol] for symbol in shared), np.atleast_2d(needed)])
        shape = np.broadcast_shapes(which.shape, *(value.shape for value in values.values()))
        self.which = np.broadcast_to(which, (shape[0], which.shape[1]))
        by_key = dict(zip(shared, keys, strict=False))
        years = stream.timeline(by_key)
        yearly = [np.broadcast_to(a, (len(years), keys[0].size)) for a in stream.by_year({**by_key, SINCE_EXIT: years})]
        self.at_start, self.at_end = (np.where(keys[-1], chance, 0.0) for chance in yearly[:2])
        self.worth = (self.at_start + stream.discount * self.at_end) * stream.discount**years
        self.worth_from = np.cumsum(self.worth[::-1], axis=0)[::-1]
        self.still_paid = ~(self.worth_from <= _NEGLIGIBLE * self.worth_from[0])
        self.increased = self._spans((yearly[2] != 0) & self.still_paid)
        self.allowance = np.array(np.broadcast_to(stream.first(values)[0], shape), np.float64)
        self.personal = {symbol: np.broadcast_to(values[symbol], shape) for symbol in stream.personal}
        self.personal[ALLOWANCE], self.personal[FUNDED_ALLOWANCE] = self.allowance, self.allowance.copy()
        self.tabled = dict(zip(stream.lifted, yearly[3:], strict=True))
        self._increase = self._runner(stream.increase)

    def for_cells(self, by_key: Array, rows: slice = slice(None)) -> Array:
        return by_key.take(self.which[rows])

    def raise_allowance(self, year: int, rows: slice) -> Array:
        """Gives the fund's part of the increase."""
        increase, funded = self._increase(year, rows)
        np.add(part := self.allowance[rows], increase, part)
        return funded

    def payments(self) -> Iterator[tuple[int, slice, Array]]:
        """For each year with payments: the rows that have any, and their amounts."""
        amount, funded = self._runner(self.stream.amount), self.personal[FUNDED_ALLOWANCE]
        for year, paid in enumerate(self._spans((self.worth != 0) & self.still_paid)):
            if rows := self.increased[year]:
                funded[rows] += self.raise_allowance(year, rows)
            if paid:
                yield year, paid, amount(year, paid)[0]

    def _runner(self, program: Program) -> Callable[[int, slice], list[Array]]:
        sources = [(symbol in self.personal, (self.tabled | self.personal)[symbol]) for symbol in program.inputs]
        return lambda year, rows: program.run(
            [array[rows] if is_personal else self.for_cells(array[year], rows) for is_personal, array in sources],
            (rows.stop - rows.start, self.allowance.shape[1]),
        )

    def _spans(self, flags: Array) -> list[slice | None]:
        """For each year, the span of rows that have a flagged key."""
        by_row = np.asarray(flags[:, self.which].any(axis=2))
        first, last = by_row.argmax(axis=1).tolist(), (by_row.shape[1] - by_row[:, ::-1].argmax(axis=1)).tolist()
        return [slice(*span) if found else None for found, *span in zip(by_row.max(axis=1), first, last, strict=True)]
