"""Allowances under caps, floors and conditions, without following each one.

These leave the allowance of every later year a run of straight lines in the first allowance. Once the
corners are found, a pension's value and its payments follow from which stretch it starts on.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rules_engine.cache import Store
from rules_engine.formula import expression as ex
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.program import Program
from rules_engine.valuation.payouts import ALLOWANCE

FIRST_ALLOWANCE = ex.Symbol("allowance at the start")
LARGEST_ALLOWANCE = 1e9

# An allowance within this of a cap or floor, in dollars, is on it.
_ON_THE_BEND = 1e-8
_NARROW = 1e-4  # dollars
_MOST_CORNERS = 1_000


class Curve(NamedTuple):
    """The fund's part of the allowance, by year and stretch, is a base plus a slope times the first allowance."""

    corners: Array  # between the stretches
    lines: Array  # by year and stretch, the base and the slope

    def after(self, wait: int) -> "Curve":
        """With its first year repeated so many more times."""
        return self._replace(lines=self.lines[np.maximum(np.arange(len(self.lines)) - wait, 0)]) if wait else self

    def payments(self, years: int, weight: Array, which: Array, first: Array) -> Array:
        """The allowances times their weights, by year and key."""
        low, high = self.corners.searchsorted([first.min(), first.max()])
        keys, lines = which.max() + 1, self.lines[:years, low : high + 1].reshape(years, -1)
        cell = 2 * self.corners[low:high].searchsorted(first) + which * lines.shape[1]
        totals = np.bincount(np.append(cell, cell + 1), np.append(weight, weight * first), keys * lines.shape[1])
        return np.asarray(lines @ totals.reshape(keys, -1).T)


class Curves:
    """For increases in `ALLOWANCE`, `FIRST_ALLOWANCE` and symbols that are `tabled` by year."""

    def __init__(self, increases: Sequence[Expr], bends: Sequence[Expr], tabled: Sequence[Expr], kept: Store) -> None:
        self._increases, self._bends = Program(increases), [Program([bend]) for bend in bends]
        self._tabled, self._kept = tabled, kept

    def of(self, tables: Array) -> list[Curve | None]:
        """From tables by key, symbol and year. A curve is None if it has gaps or too many corners."""

        def drawn(names: list[bytes]) -> Iterator[Curve | None]:
            return self._drawn(np.frombuffer(b"".join(names)).reshape(len(names), *tables.shape[1:]))

        return self._kept.each((self, tables.shape[2]), [table.tobytes() for table in tables], drawn, 200_000)

    def _drawn(self, tables: Array) -> Iterator[Curve | None]:
        if (points := self._corners(tables)) is None:
            yield from [None] * len(tables)
            return
        # The middle of each stretch is followed too, to be sure that it is straight.
        first = np.insert(points[1], np.arange(1, points.shape[1]), (points[1, :-1] + points[1, 1:]) / 2)
        points = np.array([points[0].repeat(2)[:-1], first, first])
        by_year, funded = np.empty((tables.shape[2], len(first))), first
        for year, row in enumerate(by_year):
            whole, funded_part = self._run(self._increases, tables, year, points)
            funded = np.add(funded, funded_part, row)
            points[2] += whole
        # Between one key's last point and the next one's first lies a middle that belongs to neither.
        for start, end in pairwise(points[0].searchsorted(np.arange(len(tables) + 1))):
            columns = slice(start, end - 1 + (end - start) % 2)
            yield _through(first[columns], by_year[:, columns])

    def _corners(self, tables: Array) -> Array | None:
        """Rows for the key, the first allowance and the latest allowance.

        Between two neighbours everything so far is a straight line, so where a bend changes sign is found exactly.
        """
        points = np.array([(key, end, end) for key in range(len(tables)) for end in (0.0, LARGEST_ALLOWANCE)]).T.copy()
        for year in range(tables.shape[2]):
            for bend in self._bends:
                gap = self._run(bend, tables, year, points)[0]
                side = np.sign(gap) * (np.abs(gap) > _ON_THE_BEND)
                # From one key's last point to the next one's first, the allowance falls.
                is_wide = points[1, 1:] - points[1, :-1] > _NARROW
                if len(before := np.flatnonzero((side[:-1] * side[1:] < 0) & is_wide)):
                    share = gap[before] / (gap[before] - gap[before + 1])
                    between = points[:, before] + share * (points[:, before + 1] - points[:, before])
                    order = np.concatenate((np.arange(len(gap)), before)).argsort(kind="stable")
                    points = np.concatenate((points, between), axis=1).take(order, axis=1)
            if points.shape[1] > _MOST_CORNERS * len(tables):
                return None
            points[2] += self._run(self._increases, tables, year, points)[0]
        return points

    def _run(self, program: Program, tables: Array, year: int, points: Array) -> list[Array]:
        now = tables[:, :, year].T
        values = dict(
            zip(self._tabled, now if len(tables) == 1 else now.take(points[0].astype(np.intp), 1), strict=True)
        )
        return program(values | {FIRST_ALLOWANCE: points[1], ALLOWANCE: points[2]})


def _through(first: Array, later: Array) -> Curve | None:
    """From the ends and the middle of each stretch in turn. A jump lies within a narrow one, which is left out."""
    ends, at_ends = first[::2], later[:, ::2]
    is_wide = (widths := np.diff(ends)) > _NARROW
    off_the_line = np.abs(later[:, 1::2] - (at_ends[:, :-1] + at_ends[:, 1:]) / 2) > 1e-6 + 1e-9 * later[:, 1::2]
    if not np.isfinite(later).all() or off_the_line[:, is_wide].any():
        return None
    kept = np.flatnonzero(is_wide | (ends[:-1] == 0))
    slope = np.diff(at_ends)[:, kept] / np.maximum(widths[kept], _ON_THE_BEND)
    lines = np.stack((at_ends[:, kept] - slope * ends[kept], slope), axis=2)
    return Curve((ends[kept[:-1] + 1] + ends[kept[1:]]) / 2, lines)
