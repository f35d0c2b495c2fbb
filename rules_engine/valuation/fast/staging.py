"""Expressions compiled in three stages, so that each step is taken as few times as what it depends on allows.

What follows from age, sex and year is worked out once for each point; what builds up over a career, once for each
cohort; and only the rest for every member.
"""

from collections.abc import Collection, Sequence

import numpy as np

from rules_engine.formula import expression as ex
from rules_engine.formula.algebra import hoist, largest_parts_without, subexpressions, uses
from rules_engine.formula.calls import BY_CELL, BY_COLUMN, BY_ROW, NEVER
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.program import Buffers, Program
from rules_engine.valuation.fast.population import Block, Part, Population
from rules_engine.valuation.life import ROW, SERVICE_YEARS, START, YEARS_ON, member_symbols

YEARLY = frozenset({ROW, YEARS_ON})


def is_worth_keeping(part: Expr) -> bool:
    return isinstance(part, ex.Lookup) and part.args[0].held.is_slow and not uses(part, {SERVICE_YEARS})


class Staged:
    """`shared` are further expressions, which are wanted by cohort.

    For each block the caller gives the values of the `known` parts that are used. After the outputs come the
    `kept` parts: those of `to_keep` that are worked out on the way.
    """

    def __init__(
        self,
        outputs: Sequence[Expr],
        shared: Sequence[Expr] = (),
        known: Collection[Expr] = (),
        to_keep: Collection[Expr] = (),
    ) -> None:
        personal, known, to_keep = member_symbols(*outputs), set(known), set(to_keep)
        used = [part for part in subexpressions(outputs, known) if part in to_keep] if to_keep else []
        self.known, self.kept = ([part for part in used if (part in known) == is_known] for is_known in (True, False))
        inner, lifted = hoist([*outputs, *self.kept], personal, "cohort", known)
        by_cohort, self.lifted_count = [*lifted.values(), *shared], len(lifted)
        at_points = largest_parts_without(by_cohort, {ROW, START})
        self.at_points = [part for part in at_points if part.args and uses(part, {YEARS_ON})]
        self.slow_at_points = [part for part in subexpressions(self.at_points) if is_worth_keeping(part)]
        self.by_point = Program(self.at_points, given=set(self.slow_at_points))
        self.by_cohort = Program(by_cohort, given=set(self.at_points))
        varies = {symbol: BY_ROW if uses(part, YEARLY) else NEVER for symbol, part in lifted.items()}
        varies |= dict.fromkeys(personal, BY_COLUMN) | dict.fromkeys(known, BY_CELL)
        self.by_member = Program(inner, varies, known)
        self.columns = [symbol for symbol in self.by_member.inputs if symbol in personal]
        positions = {part: position for position, part in enumerate((*lifted, *self.columns, *self.known))}
        self.order = [positions[symbol] for symbol in self.by_member.inputs]


class Pass:
    """Staged expressions at work on one population. What it gives for a block is good only until the next."""

    def __init__(self, staged: Staged, population: Population, slow_at_points: list[Array], service_years: int) -> None:
        self._staged, self._buffers = staged, Buffers()
        self._columns = [population.columns[symbol.name] for symbol in staged.columns]
        self._constants = {SERVICE_YEARS: np.full((1, 1), float(service_years))}
        self._at_points = staged.by_point(
            population.points | self._constants | dict(zip(staged.slow_at_points, slow_at_points, strict=True))
        )
        self._part: Part | None = None
        self._by_cohort: list[Array] = []

    def shared(self, part: Part) -> list[Array]:
        return self._for(part)[self._staged.lifted_count :]

    def __call__(self, block: Block, *known: Array) -> list[Array]:
        given = [block.part_of(value) for value in self._for(block.part)[: self._staged.lifted_count]]
        given += [column[block.members][None, :] for column in self._columns]
        given += known
        inputs = [given[position] for position in self._staged.order]
        return self._staged.by_member.run(inputs, self._buffers, (block.years, len(block.members)))

    def lasting(self, cells: Array) -> Array:
        return cells.copy() if self._buffers.hold(cells) else cells

    def _for(self, part: Part) -> list[Array]:
        if part is not self._part:
            self._part, self._by_cohort, points = None, [], part.points()  # which frees the last part's memory
            found = {key: a.take(points) for key, a in zip(self._staged.at_points, self._at_points, strict=True)}
            values = self._staged.by_cohort(part.values() | self._constants | found)
            self._part, self._by_cohort = part, [np.atleast_2d(value) for value in values]
        return self._by_cohort
