"""Allowances going through the years together. What does not depend on them comes in tables by year and key."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.kernels import has_gaps
from rules_engine.formula.program import Buffers, Program
from rules_engine.valuation.fast.annuity_tables import FLOW_YEARS
from rules_engine.valuation.fast.cases import distinct
from rules_engine.valuation.payouts import ALLOWANCE, FUNDED_ALLOWANCE

# Years that together hold less than this share of a pension's value, a cent in $100 billion, are passed over.
_NEGLIGIBLE = 1e-13


class Steps(NamedTuple):
    increases: Program  # the whole increase, and the fund's part of it
    amount: Program | None  # what is paid, if that is not just the fund's part of the allowance


class Chances:
    """Of payment at the start and at the end of each year."""

    def __init__(self, at_start: Array, at_end: Array, discount: float) -> None:
        self.at_start, self.at_end = at_start, at_end
        # The value at exit of each year's payment of 1.
        self.worth = (at_start + discount * at_end) * discount ** np.arange(len(at_start))[:, None]

    @cached_property
    def worth_from(self) -> Array:
        return np.cumsum(self.worth[::-1], axis=0)[::-1]

    @cached_property
    def years_paid(self) -> Array:
        return np.asarray(np.count_nonzero(~(self.worth_from <= _NEGLIGIBLE * self.worth_from[0]), axis=0))

    def flows(self, paid: Array, keys: Array | slice, exit_year: Array) -> Array:
        """At the start and the end of each year from the valuation date, from amounts by year since exit and column."""
        firsts = np.flatnonzero(np.diff(exit_year, prepend=-1))
        when = np.add.outer(np.arange(len(paid)), exit_year[firsts]).ravel()
        expected = (paid * chance[: len(paid), keys] for chance in (self.at_start, self.at_end))
        by_exit = (np.add.reduceat(amounts, firsts, axis=1) for amounts in expected)
        return np.array([np.bincount(when, amounts.ravel(), FLOW_YEARS) for amounts in by_exit])


class Years(NamedTuple):
    chances: Chances
    increasing: Array  # by year: whether anyone can have an increase
    tabled: Mapping[Expr, Array]

    def inputs(self, program: Program, year: int, which: Array, personal: Mapping[Expr, Array]) -> list[Array]:
        """For the first lanes, whose keys are the column `which`."""
        found = []
        for symbol in program.inputs:
            if (table := self.tabled.get(symbol)) is None:
                found.append(personal[symbol][: len(which)])
            else:
                row = table[year if len(table) > 1 else 0]
                found.append(row.take(which) if len(row) > 1 else row.reshape(()))
        return found


class Lanes:
    """A block's cells in lanes with one key each: its rows if the members share their keys, and else its cells.

    Only lanes with a `wanted` cell are `chosen`. `keys` has a column for each key, and `which` is each chosen lane's.
    """

    def __init__(self, values: Mapping[Expr, Array], in_key: Sequence[Expr], wanted: Array, by_row: bool) -> None:
        self.values = values
        self.shape = np.broadcast_shapes(wanted.shape, *(value.shape for value in self.values.values()))
        shared = [*(self.values[symbol] for symbol in in_key), np.zeros((1, 1))]
        by_row = by_row and all(value.shape[1] == 1 for value in shared)
        self.layout = self.shape if by_row else (self.shape[0] * self.shape[1], 1)
        self.chosen = np.flatnonzero(np.broadcast_to(wanted, self.shape).reshape(self.layout).any(axis=1))
        if len(self.chosen):
            keys, which = distinct([self.take(value)[:, 0] if value.size > 1 else value[0] for value in shared])
            self.keys, self.which = np.concatenate(keys, dtype=np.float64), np.broadcast_to(which, self.chosen.shape)

    def take(self, cells: Array) -> Array:
        """The chosen lanes."""
        return np.broadcast_to(cells, self.shape).reshape(self.layout).take(self.chosen, axis=0)


class Walk:
    """`personal` has lanes down and members across, and `which` each lane's key.

    Lanes go in order of how long they are paid, so that each year's work is on the first so many.
    """

    def __init__(self, steps: Steps, years: Years, which: Array, personal: Mapping[Expr, Array]) -> None:
        self._steps, self._years, self._buffers = steps, years, Buffers()
        years_paid = years.chances.years_paid[which]
        self._order = np.argsort(which - years_paid * len(years.chances.years_paid), kind="stable")
        self._which = which[self._order, None]
        self._still_paid = (len(which) - np.cumsum(np.bincount(years_paid))[:-1]).tolist()
        self._personal = {
            symbol: values[self._order].astype(np.float64, copy=False) for symbol, values in personal.items()
        }

    def value(self) -> Array:
        chances, allowance = self._years.chances, self._personal[ALLOWANCE]
        if self._steps.amount:
            value, worth = np.zeros(allowance.shape), chances.worth
            for year, which, amount in self._payments():
                value[: len(which)] += amount * worth[year].take(which)
        else:
            # Each increase is a pension of its own, from its year on.
            value = allowance * chances.worth_from[0].take(self._which)
            for year, which, increase in self._increases():
                if increase is not None:
                    value[: len(which)] += increase * chances.worth_from[year].take(which)
        in_given_order = np.empty_like(value)
        in_given_order[self._order] = value
        return in_given_order

    def flows(self, weight: Array, exit_year: Array) -> Array:
        """Expected payments at the start and at the end of each year from the valuation date."""
        weight = weight[self._order]
        keys, exit_year = self._which[:, 0], exit_year[self._order]
        # Neighbouring lanes with the same key and year of exit are added up before their chances are applied.
        firsts = np.flatnonzero((np.diff(keys, prepend=-1) != 0) | (np.diff(exit_year, prepend=-1) != 0))
        paid = np.zeros((len(self._still_paid), len(firsts)))
        for year, which, amount in self._payments():
            lanes, runs = weight[: len(which)], firsts[: firsts.searchsorted(len(which))]
            sums = np.add.reduceat((amounts := lanes * amount).ravel(), runs * weight.shape[1])
            if has_gaps(sums):  # which matter only for members with any weight
                sums = np.add.reduceat(np.where(lanes == 0, 0.0, amounts).ravel(), runs * weight.shape[1])
            paid[year, : len(runs)] = sums
        return self._years.chances.flows(paid, keys[firsts], exit_year[firsts])

    def _increases(self) -> Iterator[tuple[int, Array, Array | None]]:
        """For each year: the keys of the lanes still paid, and the fund's part of any increase, which is then made."""
        for year, lanes in enumerate(self._still_paid):
            which, funded = self._which[:lanes], None
            if self._years.increasing[year]:
                increase, funded = self._run(self._steps.increases, year, which)
                allowance = self._personal[ALLOWANCE][:lanes]
                # An increase of all the allowance is that very array.
                funded = funded.copy() if funded.base is allowance.base else funded
                np.add(allowance, increase, allowance)
            yield year, which, funded

    def _payments(self) -> Iterator[tuple[int, Array, Array]]:
        funded = self._personal[FUNDED_ALLOWANCE] = self._personal[ALLOWANCE].copy()
        chances, amount = self._years.chances, self._steps.amount
        is_paid = np.asarray(chances.at_start.any(axis=1) | chances.at_end.any(axis=1))
        for year, which, increase in self._increases():
            if increase is not None:
                funded[: len(which)] += increase
            if is_paid[year]:
                yield year, which, self._run(amount, year, which)[0] if amount else funded[: len(which)]

    def _run(self, program: Program, year: int, which: Array) -> list[Array]:
        inputs = self._years.inputs(program, year, which, self._personal)
        return program.run(inputs, self._buffers, (len(which), self._personal[ALLOWANCE].shape[1]))
