"""Passes over one population, each of which starts from the slow steps that those before it have taken.

A price goes over the same members for their liability, their cash flows and their insurance, on each side and in each
sensitivity. Their pay, accounts, chances of staying and choices of benefit are the same in most of those passes.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rules_engine.cache import Store, Thing
from rules_engine.formula import expression as ex
from rules_engine.formula.algebra import subexpressions, uses
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.program import Program
from rules_engine.valuation.fast.population import Block, Part, Population
from rules_engine.valuation.fast.staging import YEARLY, Pass, Staged, is_worth_keeping
from rules_engine.valuation.life import SERVICE_YEARS, YEARS_ON, is_personal

# In bytes: however large the census, enough for a dozen valuations of it.
_ROOM, _ROOM_FOR_A_ROW = 100e6, 1_000
_LEAST_ROOM_FOR_CELLS = 150e6


class Results(Store):
    """What an engine has worked out for its members. Cells are kept apart, so as not to crowd out the totals."""

    def __init__(self) -> None:
        super().__init__(_ROOM)
        self.cells = Store(_LEAST_ROOM_FOR_CELLS)
        self.expects_more_passes = False  # to keep cells would only slow the one pass of a large valuation

    def make_room(self, rows: int) -> None:
        self.room = _ROOM + _ROOM_FOR_A_ROW * rows
        self.cells.room = _LEAST_ROOM_FOR_CELLS + _ROOM_FOR_A_ROW * rows / 2

    def end_call(self) -> None:
        super().end_call()
        self.cells.end_call()


@dataclass(frozen=True, eq=False)
class Passes:
    """Without a store for `cells`, each pass starts from nothing. With `counts`, it keeps totals by cohort too."""

    population: Population
    compiled: Store
    cells: Store | None = None
    counts: Array | None = None
    service_years: int = 0

    def start(self, outputs: Sequence[Expr], shared: Sequence[Expr] = ()) -> "Onward":
        return Onward(self, tuple(outputs), tuple(shared))

    def at_points(self, outputs: Sequence[Expr]) -> list[Array]:
        def found(missing: list[Expr]) -> list[Array]:
            return self.compiled.once(("program", *missing), lambda: Program(missing))(self.population.points)

        size = self.population.points[YEARS_ON].nbytes
        return self.cells.each(self.population, outputs, found, size) if self.cells else found(list(outputs))

    def keep_totals(self, totals: Mapping[Thing, dict[Part, Array]]) -> None:
        if self.cells and self.counts is not None:
            size = 8 * self.population.cells_of_cohorts
            self.cells.each(("totals", self.population), list(totals), lambda new: map(totals.get, new), size)

    def kept_totals(self, things: Sequence[Thing]) -> dict[Thing, dict[Part, Array]]:
        return self.cells.held(("totals", self.population), things) if self.cells else {}


def _worth_keeping(outputs: Sequence[Expr]) -> list[Expr]:
    """Slow functions, and the conditions among the outputs, since those take little room."""
    conditions = {
        output for output in outputs if isinstance(output, ex.CONDITIONS) and not uses(output, {SERVICE_YEARS})
    }
    return [
        part
        for part in subexpressions(outputs)
        if (part in conditions or is_worth_keeping(part)) and uses(part, YEARLY) and is_personal(part)
    ]


class _Kept(NamedTuple):
    values: Array
    packed_from: tuple[int, ...] | None  # the shape of a condition, which is kept as bits

    @classmethod
    def of(cls, cells: Array) -> "_Kept":
        return cls(np.packbits(cells), cells.shape) if cells.dtype.kind == "b" else cls(cells, None)

    def cells(self) -> Array:
        if (shape := self.packed_from) is None:
            return self.values
        return np.unpackbits(self.values, count=math.prod(shape)).view(np.bool_).reshape(shape)


class Onward:
    """One pass. What it gives for a block is good only until the next."""

    def __init__(self, passes: Passes, outputs: tuple[Expr, ...], shared: tuple[Expr, ...]) -> None:
        self._passes, self._wanted = passes, (outputs, shared)
        self._kept: dict[Expr, dict[Block, _Kept]] = {}
        self._by_known: dict[tuple[Expr, ...], tuple[Staged, Pass]] = {}
        if store := passes.cells:
            population, room = passes.population, store.room / 2
            for part in passes.compiled.once(("worth keeping", outputs), lambda: _worth_keeping(outputs)):
                size = population.cells * (8 if isinstance(part, ex.Lookup) else 1)
                if size <= room:
                    self._kept[part], room = (
                        store.once(("cells", population, part), dict[Block, _Kept], size),
                        room - size,
                    )

    def shared(self, part: Part) -> list[Array]:
        """By year and cohort. Ask before the part's blocks, so that the same steps serve for both."""
        return self._for(part.blocks[0])[1].shared(part)

    def __call__(self, block: Block) -> list[Array]:
        (staged, evaluate), count = self._for(block), len(self._wanted[0])
        found = evaluate(block, *(self._kept[part][block].cells() for part in staged.known))
        for part, cells in zip(staged.kept, found[count:], strict=True):
            self._kept[part][block] = _Kept.of(evaluate.lasting(cells))
        return found[:count]

    def _for(self, block: Block) -> tuple[Staged, Pass]:
        known = tuple(part for part, by_block in self._kept.items() if block in by_block)
        if known not in self._by_known:
            passes, given = self._passes, (*self._wanted, known, tuple(self._kept))
            staged = passes.compiled.once(("staged", *given), lambda: Staged(*given))
            self._by_known[known] = (
                staged,
                Pass(staged, passes.population, passes.at_points(staged.slow_at_points), passes.service_years),
            )
        return self._by_known[known]
