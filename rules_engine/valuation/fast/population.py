"""A group's cohorts over the years, cut into pieces small enough to stay in the cache.

A part is some cohorts, with arrays by year and cohort. A block is some members of a part, with arrays by year and
member. A point is an age and sex in one year, which cohorts that start in different years have in common.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rules_engine.formula.expression import Array, Expr
from rules_engine.valuation.fast.cohorts import Cohorts
from rules_engine.valuation.life import AGE, ROW, SEX, START, YEARS_ON

_PART_CELLS, _BLOCK_CELLS = 16_000, 120_000
# Smaller cohorts share a block, since each block has a fixed cost.
_LEAST_CELLS_ALONE = 14_000
_BATCH_MEMBERS = 4_000
_WORTH_REPEATING = 5  # members to a cohort


@dataclass(frozen=True, eq=False)
class Part:
    """`years` is how many each cohort needs, the most first. `first_point` is its point on the valuation date."""

    chosen: Array  # from the whole population's cohorts
    cohorts: Cohorts
    years: Array
    first_point: Array

    @property
    def shape(self) -> tuple[int, int]:
        return int(self.years[0]), len(self.years)

    @cached_property
    def years_on(self) -> Array:
        """Past its last year a cohort stands still, so that no rule is read at an age that nobody reaches."""
        rows = np.arange(self.years[0])[:, None]
        return np.asarray(self.cohorts.start.astype(np.intp) + np.minimum(rows, self.years - 1))

    def points(self) -> Array:
        return np.asarray(self.first_point + self.years_on)

    def values(self) -> dict[Expr, Array]:
        cohorts, rows = self.cohorts, np.arange(self.years[0], dtype=np.float64)[:, None]
        shared = {AGE: cohorts.age[None], SEX: cohorts.sex[None], START: cohorts.start[None]}
        return shared | {ROW: rows, YEARS_ON: self.years_on.astype(np.float64)}

    @cached_property
    def blocks(self) -> list["Block"]:
        return list(self._blocks())

    def _blocks(self) -> Iterator["Block"]:
        sizes, years = self.cohorts.sizes, self.years
        alone = sizes * years >= _LEAST_CELLS_ALONE
        for cohort in np.flatnonzero(alone).tolist():
            members, depth = self.cohorts.members(np.array([cohort])), int(years[cohort])
            # Equal widths, in whole cache lines of eight numbers.
            width = 8 * math.ceil(len(members) / math.ceil(len(members) * depth / _BLOCK_CELLS) / 8)
            for first in range(0, len(members), width):
                yield Block(self, members[first : first + width], np.array([cohort]), depth)
        small = np.flatnonzero(~alone)
        while len(small):
            depth = int(years[small[0]])
            count = max(int(np.searchsorted(np.cumsum(sizes[small]), _BLOCK_CELLS // depth, side="right")), 1)
            # Those with far fewer years to go get a shorter block, if that saves more than the block costs.
            shorter = np.arange(count)[years[small[:count]] <= depth // 2]
            if len(shorter) and sizes[small[shorter]].sum() * depth > 2 * _LEAST_CELLS_ALONE:
                count = int(shorter[0])
            sharing, small = small[:count], small[count:]
            yield Block(self, self.cohorts.members(sharing), np.repeat(sharing, sizes[sharing]), depth)


@dataclass(frozen=True, eq=False)
class Block:
    """Years down, members across. `cohorts` has one entry if they all share it, and else one for each member."""

    part: Part
    members: Array
    cohorts: Array
    years: int

    @cached_property
    def firsts(self) -> Array:
        """The columns at which its cohorts start."""
        return np.flatnonzero(np.diff(self.cohorts, prepend=-1))

    @cached_property
    def _span(self) -> slice | None:
        """Its cohorts, if they follow one another with a column each."""
        first, last, count = int(self.cohorts[0]), int(self.cohorts[-1]), len(self.cohorts)
        return slice(first, last + 1) if count == 1 or last - first + 1 == count == len(self.firsts) else None

    def part_of(self, by_year_and_cohort: Array) -> Array:
        rows = by_year_and_cohort[: self.years]
        if rows.shape[1] == 1:
            return rows
        if self._span:
            return rows[:, self._span]
        if len(self.cohorts) < _WORTH_REPEATING * len(self.firsts):
            return rows.take(self.cohorts, axis=1)
        return rows[:, self._own].repeat(self._sizes, axis=1)

    @cached_property
    def _sizes(self) -> Array:
        return np.diff(self.firsts, append=len(self.cohorts))

    def add_to(self, by_year_and_cohort: Array, cells: Array, years: slice) -> None:
        """Adds up the cells of each cohort's members."""
        sums = cells if cells.shape[1] == len(self.firsts) else np.add.reduceat(cells, self.firsts, axis=1)
        by_year_and_cohort[years, self._own] += sums

    @cached_property
    def _own(self) -> slice | Array:
        """Its cohorts, each once."""
        own = self.cohorts[self.firsts]
        return slice(own[0], own[-1] + 1) if own[-1] - own[0] + 1 == len(own) else own


class Population:
    """`years` is how many each cohort needs, until all have left."""

    def __init__(self, cohorts: Cohorts, years: Array, columns: Mapping[str, Array]) -> None:
        self.cohorts, self.years, self.columns = cohorts, years, columns
        # Each age and sex has a run of points, from the first year that any of its cohorts needs to the last.
        kinds, kind = np.unique(cohorts.age * 2 + cohorts.sex, return_inverse=True)
        first, end = np.full(len(kinds), np.inf), np.full(len(kinds), -np.inf)
        np.minimum.at(first, kind, cohorts.start)
        np.maximum.at(end, kind, cohorts.start + years)
        lengths = (end - first).astype(np.intp)
        first_point = (np.cumsum(lengths) - lengths - first).astype(np.intp)
        of_point = np.repeat(np.arange(len(kinds)), lengths)[None]
        years_on = np.arange(float(lengths.sum())) - first_point[of_point]
        self.points = {AGE: kinds[of_point] // 2, SEX: kinds[of_point] % 2, YEARS_ON: years_on}
        self.parts, waiting = list[Part](), np.argsort(-years, kind="stable")
        while len(waiting):
            chosen, waiting = np.split(waiting, [_PART_CELLS // years[waiting[0]]])
            self.parts.append(Part(chosen, cohorts.take(chosen), years[chosen], first_point[kind[chosen]]))

    @cached_property
    def blocks(self) -> list[Block]:
        return [block for part in self.parts for block in part.blocks]

    @cached_property
    def cells_of_cohorts(self) -> int:
        return sum(math.prod(part.shape) for part in self.parts)

    @cached_property
    def cells(self) -> int:
        return sum(block.years * len(block.members) for block in self.blocks)


def in_batches(blocks: Iterable[Block]) -> Iterator[list[tuple[Block, slice]]]:
    """Blocks side by side, each with its columns. Work by member has a fixed cost, which they then share."""
    batch, width = list[tuple[Block, slice]](), 0
    for block in blocks:
        batch.append((block, slice(width, width := width + len(block.members))))
        if width >= _BATCH_MEMBERS:
            yield batch
            batch, width = [], 0
    if batch:
        yield batch
