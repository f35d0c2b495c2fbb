"""Members of the same age and sex, in blocks small enough to stay in the cache."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rules_engine.formula.expression import Array

BLOCK_CELLS = 40_000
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
        return rows if rows.shape[1] == 1 else rows.take(self.cohorts, axis=1)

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
        key = (age - youngest) * 2 + sex
        key = (key if start is None else key + (start - earliest) * 2 * ages).astype(np.intp)
        sizes = np.bincount(key)
        found = np.flatnonzero(sizes)
        if service is not None and len(sizes) <= 2**10:
            key = key * 2**6 + np.clip(service, 0, 2**6 - 1).astype(np.intp)
        # numpy sorts 16-bit keys in linear time.
        self.order = np.argsort(key.astype(np.uint16) if len(sizes) <= 2**16 else key, kind="stable")
        self.ends = np.cumsum(sizes[found])
        self.sizes = sizes[found]
        self.age, self.sex = found // 2 % ages + youngest, (found % 2).astype(np.float64)
        self.start = found // (2 * ages) + earliest

    def __len__(self) -> int:
        return len(self.sizes)

    @cached_property
    def of_member(self) -> Array:
        cohorts = np.empty(len(self.order), np.intp)
        cohorts[self.order] = np.repeat(np.arange(len(self)), self.sizes)
        return cohorts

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
        return self.order[self.ends[cohort] - self.sizes[cohort] : self.ends[cohort]]
