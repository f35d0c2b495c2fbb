"""Allowances going through the years together. What does not depend on them comes in tables by year and key."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.kernels import has_gaps
from rules_engine.formula.program import Buffers, Program
from rules_engine.valuation.streams import ALLOWANCE, FUNDED_ALLOWANCE

# Years that together hold less than this share of a pension's value, a cent in $100 billion, are passed over.
_NEGLIGIBLE = 1e-13
# An allowance within this of a cap or floor, in dollars, is on it.
_ON_THE_BEND = 1e-8
_MOST_CORNERS_A_KEY = 500


class Steps(NamedTuple):
    increases: Program  # the whole increase, and the fund's part of it
    amount: Program | None  # what is paid, if that is not just the fund's part of the allowance


class Chances:
    """Of payment at the start and at the end of each year."""

    def __init__(self, at_start: Array, at_end: Array, discount: float) -> None:
        self.at_start, self.at_end, self.discount = at_start, at_end, discount
        self.worth_from = np.cumsum(self.worth()[::-1], axis=0)[::-1]
        self.years_paid = np.count_nonzero(~(self.worth_from <= _NEGLIGIBLE * self.worth_from[0]), axis=0)

    def worth(self) -> Array:
        """The value at exit of each year's payment of 1."""
        discounts = self.discount ** np.arange(len(self.at_start))[:, None]
        return (self.at_start + self.discount * self.at_end) * discounts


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
            value, worth = np.zeros(allowance.shape), chances.worth()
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

    def flows(self, weight: Array, exit_year: Array, years: int) -> Array:
        """Expected payments at the start and at the end of each year from the valuation date."""
        weight, chances = weight[self._order], self._years.chances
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
        exits = np.arange(exit_year.max() + 1)
        of_exit, when = (exit_year[firsts, None] == exits) * 1.0, np.add.outer(np.arange(len(paid)), exits).ravel()
        expected = (paid * chance[: len(paid)].take(keys[firsts], 1) for chance in (chances.at_start, chances.at_end))
        return np.array([np.bincount(when, (amounts @ of_exit).ravel(), years) for amounts in expected])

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


def corners(
    steps: Steps, years: Years, bends: Sequence[Program], first: Expr, end: float
) -> tuple[Array, Array] | None:
    """Keys, and first allowances from 0 to `end`, between which no cap or floor is met in any year.

    Between two neighbours everything so far is a straight line, so where a bend changes sign is found exactly.
    """
    keys = len(years.chances.years_paid)
    # Columns for the key, the first allowance and the allowance now.
    points = np.array([(key, amount, amount) for key in range(keys) for amount in (0.0, end)])

    def run(program: Program, year: int) -> Array:
        inputs = years.inputs(
            program, year, points[:, 0].astype(np.intp), {first: points[:, 1], ALLOWANCE: points[:, 2]}
        )
        return np.broadcast_to(program.run(inputs)[0], len(points))

    for year in np.flatnonzero(years.increasing[: years.chances.years_paid.max()]).tolist():
        for bend in bends:
            gap = run(bend, year)
            side = np.sign(gap) * (np.abs(gap) > _ON_THE_BEND)
            before = np.flatnonzero((side[:-1] * side[1:] < 0) & (points[:-1, 0] == points[1:, 0]))
            share = gap[before] / (gap[before] - gap[before + 1])
            between = points[before] + share[:, None] * (points[before + 1] - points[before])
            points = np.insert(points, before + 1, between, axis=0)
        if len(points) > _MOST_CORNERS_A_KEY * keys:
            return None
        points[:, 2] += run(steps.increases, year)
    return points[:, 0].astype(np.intp), points[:, 1].copy()
