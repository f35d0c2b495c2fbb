"""Members of the same age and sex, in blocks small enough to stay in the cache."""

import math
from collections.abc import Iterable, Iterator
from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rules_engine.formula.expression import Array

BLOCK_CELLS = 60_000
# Smaller cohorts share a block, since each block has a fixed cost.
_LEAST_CELLS_ALONE = 3_000
_BATCH_MEMBERS = 4_000


@dataclass(frozen=True)
class Block:
    """Years down, members across. `cohorts` has one entry if they all share it, and else one for each member."""

    members: Array
    cohorts: Array
    years: int

    @cached_property
    def firsts(self) -> Array:
        """The columns at which its cohorts start."""
        return np.flatnonzero(np.diff(self.cohorts, prepend=-1))

    def part_of(self, by_year_and_cohort: Array) -> Array:
        rows = by_year_and_cohort[: self.years]
        if rows.shape[1] == 1:
            return rows
        return rows.take(self.cohorts, axis=1) if len(self.cohorts) > 1 else rows[:, self.cohorts[0], None]

    def add_to(self, by_year_and_cohort: Array, sums: Array) -> None:
        by_year_and_cohort[: self.years, self.cohorts[self.firsts]] += sums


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


class Cohorts:
    """`start` is each member's first year, counted from the valuation date, at which `age` is given.

    Within a cohort members go by service, so that a condition on it holds in runs, which numpy handles far faster.
    """

    def __init__(self, age: Array, sex: Array, service: Array | None = None, start: Array | None = None) -> None:
        youngest, earliest = age.min(), 0.0 if start is None else start.min()
        ages = int(age.max() - youngest) + 1
        key = (age.astype(np.int32) - int(youngest)) * 2 + sex.astype(np.int32)
        if start is not None:
            key += (start - earliest).astype(np.int32) * (2 * ages)
        sizes = np.bincount(key)
        found = np.flatnonzero(sizes)
        if service is not None and len(sizes) <= 2**10:
            key = key * 2**6 + np.clip(service.astype(np.int32), 0, 2**6 - 1)
        # numpy sorts 16-bit keys in linear time.
        self.order = np.argsort(key.astype(np.uint16) if len(sizes) <= 2**16 else key, kind="stable")
        self._is_in_order = False
        self.ends = np.cumsum(sizes[found])
        self.sizes = sizes[found]
        self.age, self.sex = found // 2 % ages + youngest, (found % 2).astype(np.float64)
        self.start = found // (2 * ages) + earliest

    def __len__(self) -> int:
        return len(self.sizes)

    def in_order(self) -> "Cohorts":
        """For the same members, once their rows are put in `order`."""
        ordered = copy(self)
        ordered._is_in_order = True
        return ordered

    def of_member(self, member: int) -> Array:
        """The one cohort, as an index."""
        position = [member] if self._is_in_order else np.flatnonzero(self.order == member)
        return np.searchsorted(self.ends, position, side="right")

    def blocks(self, years: Array) -> Iterator[Block]:
        """`years` is how many each cohort needs."""
        alone = self.sizes * years >= _LEAST_CELLS_ALONE
        for cohort in np.flatnonzero(alone).tolist():
            members, depth = self._members(cohort), int(years[cohort])
            # Equal widths, in whole cache lines of eight numbers.
            width = 8 * math.ceil(len(members) / math.ceil(len(members) * depth / BLOCK_CELLS) / 8)
            for first in range(0, len(members), width):
                yield Block(members[first : first + width], np.array([cohort]), depth)
        small = np.flatnonzero(~alone)
        small = small[np.argsort(-years[small], kind="stable")]
        while len(small):
            depth = int(years[small[0]])
            count = max(int(np.searchsorted(np.cumsum(self.sizes[small]), BLOCK_CELLS // depth, side="right")), 1)
            # Those with far fewer years to go get a shorter block, if that saves more than the block costs.
            shorter = np.arange(count)[years[small[:count]] <= depth // 2]
            if len(shorter) and self.sizes[small[shorter]].sum() * depth > 2 * _LEAST_CELLS_ALONE:
                count = int(shorter[0])
            sharing, small = small[:count], small[count:]
            members = np.concatenate([self._members(cohort) for cohort in sharing])
            yield Block(members, np.repeat(sharing, self.sizes[sharing]), depth)

    def _members(self, cohort: int) -> Array:
        first, end = self.ends[cohort] - self.sizes[cohort], self.ends[cohort]
        return np.arange(first, end) if self._is_in_order else self.order[first:end]
