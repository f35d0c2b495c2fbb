"""Expressions compiled in two stages: what a cohort shares, for all cohorts at once, and the rest block by block."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from rules_engine.formula.algebra import hoist, uses
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.program import BY_COLUMN, BY_ROW, NEVER, Buffers, Program
from rules_engine.valuation.cohorts import Block, Cohorts
from rules_engine.valuation.life import AGE, ROW, SERVICE_YEARS, SEX, START, YEARS_ON, member_symbols

YEARLY = frozenset({ROW, YEARS_ON})


@dataclass(frozen=True, eq=False)
class Population:
    cohorts: Cohorts
    years: Array  # for each cohort, until all have left
    columns: Mapping[str, Array]
    service_years: int = 0

    @property
    def shape(self) -> tuple[int, int]:
        """Of an array by year and cohort."""
        return int(self.years.max()), len(self.cohorts)

    def cohort_values(self, only: Array | slice = slice(None)) -> dict[Expr, Array]:
        cohorts, years = self.cohorts, self.years[only]
        rows = np.arange(years.max(), dtype=np.float64)[:, None]
        # Past its last year a cohort stands still, so that no rule is read at an age that nobody reaches.
        years_on = cohorts.start[only] + np.minimum(rows, years - 1)
        shared = {AGE: cohorts.age[None, only], SEX: cohorts.sex[None, only], START: cohorts.start[None, only]}
        return shared | {ROW: rows, YEARS_ON: years_on, SERVICE_YEARS: np.full((1, 1), float(self.service_years))}


class Staged:
    """`shared` are further expressions for the first stage.

    The symbols in `supplied` are no census columns: the caller gives their values for each block.
    """

    def __init__(self, outputs: Sequence[Expr], shared: Sequence[Expr] = (), supplied: Sequence[Expr] = ()) -> None:
        personal = member_symbols(*outputs)
        inner, lifted = hoist(outputs, personal, "cohort")
        self.by_cohort, self.lifted_count = Program([*lifted.values(), *shared]), len(lifted)
        varies = {symbol: BY_ROW if uses(part, YEARLY) else NEVER for symbol, part in lifted.items()}
        self.by_member = Program(inner, varies | dict.fromkeys(personal, BY_COLUMN))
        self.columns = [symbol for symbol in self.by_member.inputs if symbol in personal and symbol not in supplied]
        positions = {symbol: position for position, symbol in enumerate((*lifted, *self.columns, *supplied))}
        self.order = [positions[symbol] for symbol in self.by_member.inputs]


class Pass:
    """Staged expressions at work on one population. What it gives for a block is good only until the next."""

    def __init__(self, staged: Staged, population: Population) -> None:
        values = [np.atleast_2d(value) for value in staged.by_cohort(population.cohort_values())]
        self._lifted, self.shared = values[: staged.lifted_count], values[staged.lifted_count :]
        self._columns = [population.columns[symbol.name] for symbol in staged.columns]
        self._staged, self._buffers = staged, Buffers()

    def __call__(self, block: Block, *supplied: object) -> list[Array]:
        given: list[Any] = [block.part_of(value) for value in self._lifted]
        given += [column[block.members][None, :] for column in self._columns]
        given += supplied
        inputs = [given[position] for position in self._staged.order]
        return self._staged.by_member.run(inputs, self._buffers, (block.years, len(block.members)))
