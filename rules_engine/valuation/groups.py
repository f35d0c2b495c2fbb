"""The members of one status, as a population that products can be added up over."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from rules_engine import limits
from rules_engine.data.census import Census
from rules_engine.data.members import COLUMNS
from rules_engine.errors import InputError, Problem
from rules_engine.formula import expression as ex
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.values import STATUSES, number_date
from rules_engine.valuation.cohorts import Block, Cohorts
from rules_engine.valuation.life import is_personal
from rules_engine.valuation.products import Product, Summation, UndefinedValue
from rules_engine.valuation.rules import Rules
from rules_engine.valuation.staging import Pass, Population, Staged
from rules_engine.valuation.store import Store
from rules_engine.valuation.streams import FLOW_YEARS

# With more rows than this, the work on members outweighs that on rules, and sums by member are too many to keep.
_LARGE = 10_000


@dataclass(frozen=True, eq=False)
class Group:
    """`start` is each member's first year from the valuation date, if that is not 0."""

    status: str
    census: Census
    start: Array | None = None
    known_cohorts: Cohorts | None = None

    @cached_property
    def cohorts(self) -> Cohorts:
        columns = self.census.columns
        return self.known_cohorts or Cohorts(
            columns["age"], columns["sex"], columns["service"] if self.status == "active" else None, self.start
        )

    @property
    def count(self) -> Array:
        return self.census.columns["count"]

    @cached_property
    def common_facts(self) -> tuple[tuple[str, Expr], ...]:
        """The plan's own facts in which a large group's members are all alike, as they are when left to a default.

        Rules read with these as plain numbers are much shorter. For a small group that would not repay the reading.
        """
        if len(self.census) <= _LARGE:
            return ()
        found = {name: _exact(values) for name, values in self.census.columns.items() if name not in COLUMNS}
        return tuple((name, ex.number(value)) for name, value in found.items() if value is not None)

    @cached_property
    def from_entry(self) -> "Group":
        """The same members, followed from their completed years of service ago."""
        entry = -np.floor(self.census.columns["service"] + 1e-9)
        return Group(self.status, self.census, entry) if self.start is None else self


def _exact(values: Array) -> Fraction | None:
    """Their one value, if it is plainly a simple fraction: between plain numbers, a comparison allows no slack."""
    if not -math.inf < values.min() == values.max() < math.inf:
        return None
    simple = Fraction(values[0]).limit_denominator(100_000)
    return simple if float(simple) == values[0] else None


def divided(census: Census) -> dict[str, tuple[Array, Group]]:
    """By status: the census rows, and the members in them."""
    groups = {}
    for code, status in enumerate(STATUSES):
        if not (chosen := census.status == code).any():
            continue
        rows = None if chosen.all() else np.flatnonzero(chosen)
        group = Group(status, census if rows is None else census.take(rows))
        if len(group.census) > _LARGE:
            # Members who are valued together are put side by side, or fetching them takes as long as a formula.
            order = group.cohorts.order
            rows = order if rows is None else rows[order]
            group = Group(status, census.take(rows), None, group.cohorts.in_order())
        groups[status] = np.flatnonzero(chosen) if rows is None else rows, group
    return groups


@dataclass(frozen=True, eq=False)
class Run:
    """A group under one set of rules. Active members are followed until `must_leave` holds, and others not at all.

    Sums are kept in `results` product by product, so that a bill is charged only for the products that it changes.
    """

    group: Group
    rules: Rules
    results: Store
    must_leave: Expr = ex.YES

    @cached_property
    def population(self) -> Population:
        return self.results.once(("population", self.group, self.must_leave), self._population)

    def _population(self) -> Population:
        cohorts, columns = self.group.cohorts, dict(self.group.census.columns)
        if self.group.status != "active":
            columns["ends_at_age"] = np.nan_to_num(columns["ends_at_age"], nan=2 * limits.OLDEST_AGE)
            return Population(cohorts, np.ones(len(cohorts), np.intp), columns)
        longest = np.maximum(limits.OLDEST_AGE + 1 - cohorts.age - cohorts.start, 1).astype(np.intp)
        population = Population(cohorts, longest, columns)
        reasons = self.must_leave.args if isinstance(self.must_leave, ex.AnyOf) else (self.must_leave,)
        # What ends a whole cohort's careers is cheap to find, and bounds the search through its members.
        for must_leave in dict.fromkeys((ex.any_of(*(r for r in reasons if not is_personal(r))), self.must_leave)):
            population = replace(population, years=self._years_until(must_leave, population))
        return population

    def _years_until(self, must_leave: Expr, population: Population) -> Array:
        if not is_personal(must_leave):
            (holds,) = Pass(self._staged((), [must_leave]), population).shared
            return np.minimum(_rows_to_first(holds, population.shape[0]), population.years)
        years, evaluate = np.ones_like(population.years), Pass(self._staged([must_leave], ()), population)
        for block in population.cohorts.blocks(population.years):
            rows = _rows_to_first(evaluate(block)[0], block.years)
            np.maximum.at(years, block.cohorts, rows.max() if len(block.cohorts) == 1 else rows)
        return np.minimum(years, population.years)

    def _staged(self, outputs: Sequence[Expr], shared: Sequence[Expr]) -> Staged:
        return self.rules.workshop.once(("staged", tuple(outputs), tuple(shared)), lambda: Staged(outputs, shared))

    def start_pass(self, outputs: Sequence[Expr], shared: Sequence[Expr] = ()) -> Pass:
        return Pass(self._staged(outputs, shared), self.population)

    def _summation(self, products: Sequence[Product]) -> Summation:
        workshop = self.rules.workshop
        return workshop.once(("summation", *products), lambda: Summation(products, workshop.places))

    def by_member(self, products: Sequence[Product], service_years: int = 0) -> Iterator[tuple[Array, Array]]:
        """For each batch of members: their rows, and each product's sum over the years for each of them."""
        population, rows = replace(self.population, service_years=service_years), len(self.group.census)

        def for_everyone(missing: list[Product]) -> list[Array]:
            sums = np.empty((len(missing), rows))
            for members, found in self._summation(missing).by_member(population):
                sums[:, members] = found
            return [row.copy() for row in sums]

        with self._located():
            if rows > _LARGE:
                yield from self._summation(products).by_member(population)
            else:
                kept = self.results.each(
                    ("by member", self.population, service_years), products, for_everyone, 8 * rows
                )
                yield np.arange(rows), np.array(kept).reshape(len(products), rows)

    def by_cohort(self, products: Sequence[Product]) -> list[Array]:
        """Each product by year and cohort, for all the members that the rows count."""
        population = self.population
        with self._located():
            return self.results.each(
                ("by cohort", population),
                products,
                lambda missing: self._summation(missing).by_cohort(population, self.group.count),
                8 * math.prod(population.shape),
            )

    def by_cell(self, products: Sequence[Product]) -> Iterator[tuple[Block, list[Array]]]:
        with self._located():
            yield from self._summation(products).by_cell(self.population)

    def by_start_and_year(self, products: Sequence[Product], scale: Array | None = None) -> Array:
        """The total of the products, by the members' first year and by the year itself. `scale` is by census row."""
        if scale is None:
            totals = self.by_cohort(products)
        else:
            with self._located():
                totals = self._summation(products).by_cohort(self.population, self.group.count * scale)
        first, total = self.group.cohorts.start.astype(np.intp), sum(totals, np.zeros(self.population.shape))
        cells, size = first * (FLOW_YEARS + 1) + np.arange(len(total))[:, None], (first.max() + 1) * FLOW_YEARS
        return np.bincount(cells.ravel(), total.ravel(), size)[:size].reshape(-1, FLOW_YEARS)

    @contextmanager
    def _located(self) -> Iterator[None]:
        try:
            yield
        except UndefinedValue as fault:
            raise InputError(self._problem(fault)) from None

    def _problem(self, fault: UndefinedValue) -> Problem:
        census, row, cause = self.group.census, fault.member, fault.cause
        if not isinstance(cause, Problem):
            message = (
                f"This {self.group.status} member has no `{cause.name}`, which is needed to value {fault.subject}."
            )
            return Problem(message, census.place(row), "Give it in the census, or a formula for it under `fill`.")
        age = census.columns["age"][row] + fault.years_on
        who = f"the {self.group.status} member at {census.place(row)}, aged {age:g}"
        if self.group.status == "active":
            service, day = (
                census.columns["service"][row] + fault.years_on,
                number_date(self.rules.origin + fault.years_on),
            )
            who += f" with {service:.4g} years of service on {day}"
        message = f"{cause.message} It arises in valuing {fault.subject} for {who}."
        return Problem(message, cause.place or self.rules.place, cause.remedy)


def _rows_to_first(holds: Array, rows: int) -> Array:
    """How many rows it takes, in each column, to reach the first in which the condition surely holds."""
    holds = np.atleast_2d(holds) == 1
    return np.where(holds.any(axis=0), holds.argmax(axis=0) + 1, rows)
