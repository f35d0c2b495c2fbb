"""The members of one status, as a population that products can be added up over."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rules_engine import limits
from rules_engine.data.census import Census
from rules_engine.errors import InputError, Problem
from rules_engine.formula import expression as ex
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.values import number_date
from rules_engine.valuation.cohorts import Cohorts
from rules_engine.valuation.life import member_symbols
from rules_engine.valuation.model import Item
from rules_engine.valuation.products import Population, Product, Staged, Summation, UndefinedValue
from rules_engine.valuation.rules import Rules
from rules_engine.valuation.streams import FLOW_YEARS


@dataclass(frozen=True, eq=False)
class Group:
    """`start` is each member's first year from the valuation date, if that is not 0."""

    status: str
    census: Census
    start: Array | None = None

    @cached_property
    def cohorts(self) -> Cohorts:
        columns = self.census.columns
        return Cohorts(
            columns["age"], columns["sex"], columns["service"] if self.status == "active" else None, self.start
        )

    @property
    def count(self) -> Array:
        return self.census.columns["count"]


@dataclass(frozen=True, eq=False)
class Run:
    """A group under one set of rules. Active members are followed until `must_leave` holds, and others not at all."""

    group: Group
    rules: Rules
    must_leave: Expr = ex.YES

    @cached_property
    def population(self) -> Population:
        cohorts, columns = self.group.cohorts, dict(self.group.census.columns)
        if self.group.status != "active":
            columns["ends_at_age"] = np.nan_to_num(columns["ends_at_age"], nan=2 * limits.OLDEST_AGE)
            return Population(cohorts, np.ones(len(cohorts), np.intp), columns)
        longest = np.maximum(limits.OLDEST_AGE + 1 - cohorts.age - cohorts.start, 1).astype(np.intp)
        population = Population(cohorts, longest, columns)
        reasons = self.must_leave.args if isinstance(self.must_leave, ex.AnyOf) else (self.must_leave,)
        # What ends a whole cohort's careers is cheap to find, and bounds the search through its members.
        for must_leave in dict.fromkeys((ex.any_of(*(r for r in reasons if not member_symbols(r))), self.must_leave)):
            population = replace(population, years=self._years_until(must_leave, population))
        return population

    def _years_until(self, must_leave: Expr, population: Population) -> Array:
        staged = self.rules.workshop.once(
            ("staged", must_leave), lambda: Staged([must_leave], [] if member_symbols(must_leave) else [must_leave])
        )
        lifted, shared = staged.for_cohorts(population)
        if shared:
            return np.minimum(_rows_to_first(shared[0], int(population.years.max())), population.years)
        years = np.ones_like(population.years)
        for block in population.cohorts.blocks(population.years):
            rows = _rows_to_first(staged.for_block(population, lifted, block)[0], block.years)
            np.maximum.at(years, block.cohorts, rows.max() if len(block.cohorts) == 1 else rows)
        return np.minimum(years, population.years)

    def summation(self, products: Sequence[Product]) -> Summation:
        workshop = self.rules.workshop
        return workshop.once(("summation", *products), lambda: Summation(products, workshop.places))

    def by_member(self, products: Sequence[Product], service_years: int = 0) -> Iterator[tuple[Array, Array]]:
        with self._located():
            yield from self.summation(products).by_member(replace(self.population, service_years=service_years))

    def by_start_and_year(
        self, products: Sequence[Product], columns: dict[str, Array] | None = None, into: Array | None = None
    ) -> Array:
        """For each product, or for each sum of products that a row of `into` picks out."""
        population = replace(self.population, columns={**self.population.columns, **(columns or {})})
        into = np.eye(len(products)) if into is None else into
        with self._located():
            return self.summation(products).by_start_and_year(population, self.group.count, FLOW_YEARS, into)

    def payments(self, items: Sequence[Item]) -> Array:
        """Expected benefits at the start and at the end of each year."""
        flows = np.zeros((2, FLOW_YEARS))
        pieces = [(item, holds, arguments) for item in items for holds, arguments in item.term.tiers()]
        weights = [Product((*i.chances, i.term.guard, holds), i.term.amount, i.subject) for i, holds, _ in pieces]
        streams = list(dict.fromkeys((item.term.stream, arguments) for item, _, arguments in pieces))
        belongs = np.array(
            [[(i.term.stream, given) == stream for i, _, given in pieces] for stream in streams], np.float64
        )
        needed = list(dict.fromkeys(argument for _, arguments in streams for argument in arguments))
        shared = [argument for argument in needed if not member_symbols(argument)]
        staged = self.rules.workshop.once(("staged", *needed), lambda: Staged(needed, shared))
        population, cohorts = self.population, self.group.cohorts
        lifted, shared_values = staged.for_cohorts(population)
        by_cohort = np.zeros((len(streams), len(cohorts), int(population.years.max())))
        with self._located():
            for block, values in self.summation(weights).by_cell(population, belongs) if weights else ():
                given = dict(zip(needed, staged.for_block(population, lifted, block), strict=True))
                year = cohorts.start[block.cohorts] + np.arange(block.years)[:, None]
                by_stream = values * self.group.count[block.members]
                firsts = np.flatnonzero(np.diff(block.cohorts, prepend=-1))
                for index, ((stream, arguments), weight) in enumerate(zip(streams, by_stream, strict=True)):
                    if stream and member_symbols(*arguments):
                        flows += stream.flows(weight, year, *(given[argument] for argument in arguments))
                    else:
                        by_cohort[index, block.cohorts[firsts], : block.years] += np.add.reduceat(
                            weight, firsts, axis=1
                        ).T
        given, year = (
            dict(zip(shared, shared_values, strict=True)),
            cohorts.start + np.arange(by_cohort.shape[2])[:, None],
        )
        for (stream, arguments), weight in zip(streams, by_cohort, strict=True):
            if stream is None:
                flows[0] += np.bincount(year.astype(np.intp).ravel(), weight.T.ravel(), FLOW_YEARS)
            elif not member_symbols(*arguments):
                flows += stream.flows(weight.T, year, *(given[argument] for argument in arguments))
        return flows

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
