"""Adding up one block's cells: down the years for each member, or across the members for each year."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from rules_engine.formula.expression import Array
from rules_engine.valuation.fast.population import Block, Part
from rules_engine.valuation.fast.products import Cells


class OverYears:
    """`weights` are by product, year and cohort. `groups` lists the products that share their cells."""

    def __init__(self, weights: Array, groups: Sequence[Sequence[int]]) -> None:
        self._weights, self._groups = weights, groups
        # Many products have weight in few years: in the first alone, or from the earliest age of retirement.
        counts = weights != 0
        self._first = counts.argmax(axis=1)
        self._end = np.where(counts.any(axis=1), weights.shape[1] - counts[:, ::-1].argmax(axis=1), 0)

    def add_up(self, block: Block, found: Iterable[tuple[int, Cells]], sums: Array) -> None:
        """Into `sums`, which are by product and member, and start at zero."""
        cohorts, is_one = block.cohorts, len(block.cohorts) == 1
        if is_one:
            weights = self._weights[:, :, cohorts[0]].copy()
            firsts, ends = self._first[:, cohorts[0]].tolist(), self._end[:, cohorts[0]].tolist()
        else:
            weights, present = self._weights, cohorts[block.firsts]
            firsts, ends = self._first[:, present].min(axis=1).tolist(), self._end[:, present].max(axis=1).tolist()
        for group, (years, cells, level) in found:
            cells = None if cells is None else cells.astype(np.float64, copy=False)
            for index in self._groups[group]:
                first, end = max(firsts[index], years.start), min(ends[index], years.stop)
                if first >= end:
                    continue
                weight, total = weights[index, first:end], sums[index]
                rows = slice(first - years.start, end - years.start)
                if cells is None:
                    total[:] = weight.sum() if is_one else weight.sum(axis=0)[cohorts]
                elif is_one:
                    np.dot(weight, cells[rows], total)
                else:
                    np.einsum("ym,ym->m", block.part_of(weight), cells[rows], out=total)
                if level is not None:
                    total *= level.reshape(-1)


class OverMembers:
    """Each group's totals by year and cohort, of members who count `counts` times. A part may have none."""

    def __init__(self, counts: Array, groups: int) -> None:
        self._counts, self.by_group = counts, [dict[Part, Array]() for _ in range(groups)]

    def counting(self, block: Block, found: Iterable[tuple[int, Cells]]) -> Iterator[tuple[int, Cells]]:
        """Passes the cells on."""
        counts, part = self._counts[block.members], block.part
        for group, (years, cells, level) in found:
            cells = None if cells is None else cells.astype(np.float64, copy=False)
            scale = counts[None] if level is None else np.atleast_2d(level * counts)
            if cells is not None:
                scale = cells @ scale.T if len(block.cohorts) == 1 else cells * scale
            if part not in (totals := self.by_group[group]):
                totals[part] = np.zeros(part.shape)
            block.add_to(totals[part], scale, years)
            yield group, Cells(years, cells, level)
