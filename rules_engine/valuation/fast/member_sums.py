"""Adding products up over a group of members, with each fault traced to its member."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from rules_engine import limits
from rules_engine.errors import InputError, Problem
from rules_engine.formula import expression as ex
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.values import number_date
from rules_engine.valuation.fast.annuity_tables import FLOW_YEARS
from rules_engine.valuation.fast.passes import Passes, Results
from rules_engine.valuation.fast.population import Block, Part, Population
from rules_engine.valuation.fast.summation import Expected, Summation, UndefinedValue
from rules_engine.valuation.groups import LARGE, Group
from rules_engine.valuation.life import YEARS_ON, is_personal
from rules_engine.valuation.rules import Rules

_USUALLY_GONE_BY = 82
_FEWER_TOTALS = 20


@dataclass(frozen=True, eq=False)
class MemberSums:
    """A group under one set of rules. Active members are followed until `must_leave` holds, and others not at all.

    Sums are kept in `results` product by product, so that a bill is charged only for the products that it changes.
    """

    group: Group
    rules: Rules
    results: Results
    must_leave: Expr = ex.YES

    @cached_property
    def population(self) -> Population:
        return self.results.once(("population", self.group, self.must_leave), self._population)

    def _population(self) -> Population:
        cohorts, columns = self.group.cohorts, dict(self.group.census.columns)
        if self.group.status != "active":
            columns["ends_at_age"] = np.nan_to_num(columns["ends_at_age"], nan=2 * limits.OLDEST_AGE)
            return Population(cohorts, np.ones_like(cohorts.sizes), columns)
        longest = np.maximum(limits.OLDEST_AGE + 1 - cohorts.age - cohorts.start, 1).astype(np.intp)
        reasons = self.must_leave.args if isinstance(self.must_leave, ex.AnyOf) else (self.must_leave,)
        # What ends a whole cohort's careers is cheap to find, and bounds the search through its members.
        for_all = ex.any_of(*(reason for reason in reasons if not is_personal(reason)))
        years = self._years_until(for_all, Population(cohorts, longest, columns))
        if for_all != self.must_leave:
            usual = np.clip(longest - (limits.OLDEST_AGE - _USUALLY_GONE_BY), 2, years)
            found = self._years_until(self.must_leave, Population(cohorts, usual, columns))
            if ((found == usual) & (usual < years)).any():
                found = self._years_until(self.must_leave, Population(cohorts, years, columns))
            years = found
        return Population(cohorts, years, columns)

    def _years_until(self, must_leave: Expr, population: Population) -> Array:
        years, passes = np.ones_like(population.years), Passes(population, self.rules.compiled)
        if is_personal(must_leave):
            evaluate = passes.start([must_leave])
            for block in population.blocks:
                rows = _rows_to_first(evaluate(block)[0], block.years)
                np.maximum.at(years, block.part.chosen[block.cohorts], rows.max() if len(block.cohorts) == 1 else rows)
        else:
            evaluate = passes.start((), [must_leave])
            for part in population.parts:
                years[part.chosen] = _rows_to_first(evaluate.shared(part)[0], part.shape[0])
        return np.minimum(years, population.years)

    def passes(self, service_years: int = 0) -> Passes:
        population, compiled = self.population, self.rules.compiled
        if not self.results.expects_more_passes and len(self.group.census) > LARGE:
            return Passes(population, compiled, service_years=service_years)
        # Totals are small beside the cells only where cohorts are large, and are of no use for careers from entry.
        is_worth = self.group.start is None and population.cells > _FEWER_TOTALS * population.cells_of_cohorts
        counts = self.group.count if is_worth and not service_years and self.group.status == "active" else None
        return Passes(population, compiled, self.results.cells, counts, service_years)

    def _summation(self, products: Sequence[Expected]) -> Summation:
        compiled = self.rules.compiled
        return compiled.once(("summation", *products), lambda: Summation(products, compiled.places))

    def by_member(self, products: Sequence[Expected], service_years: int = 0) -> Iterator[tuple[Array, Array]]:
        """For each batch of members: their rows, and each product's sum over the years for each of them."""
        population, rows = self.population, len(self.group.census)

        def for_everyone(missing: list[Expected]) -> list[Array]:
            sums = np.empty((len(missing), rows))
            for members, found in self._summation(missing).by_member(self.passes(service_years)):
                sums[:, members] = found
            return [row.copy() for row in sums]

        with self._located():
            if rows > LARGE:
                yield from self._summation(products).by_member(self.passes(service_years))
            else:
                kept = self.results.each(("by member", population, service_years), products, for_everyone, 8 * rows)
                yield np.arange(rows), np.array(kept).reshape(len(products), rows)

    def totals(self, by_point: Sequence[Expected] = (), by_start: Sequence[Expected] = ()) -> list[Array]:
        """Over all the members that the rows count: some products by point, and others by first year and year."""
        wanted = [*((product, True) for product in by_point), *((product, False) for product in by_start)]
        kind, counts, size = ("totals", self.population), self.group.count, self.population.points[YEARS_ON].nbytes
        return self.results.each(kind, wanted, lambda missing: self._totals(missing, counts), size)

    def _totals(self, wanted: Sequence[tuple[Expected, bool]], counts: Array) -> list[Array]:
        population, starts = self.population, int(self.group.cohorts.start.max()) + 1
        years_on = population.points[YEARS_ON]
        years = int(years_on.max()) + 1
        totals = [np.zeros(years_on.shape if by_point else (starts, years)) for _, by_point in wanted]

        @lru_cache(maxsize=2)
        def bins(part: Part, by_point: bool) -> Array:
            return (part.points() if by_point else part.cohorts.start.astype(np.intp) * years + part.years_on).ravel()

        with self._located():
            summation = self._summation([product for product, _ in wanted])
            for part, index, sums in summation.by_cohort(self.passes(), counts):
                total = totals[index]
                total += np.bincount(bins(part, wanted[index][1]), sums.ravel(), total.size).reshape(total.shape)
        return totals

    def by_cell(self, products: Sequence[Expected]) -> Iterator[tuple[Block, list[Array]]]:
        with self._located():
            yield from self._summation(products).by_cell(self.passes())

    def by_start_and_year(self, products: Sequence[Expected], scale: Array | None = None) -> Array:
        """The total of the products, by the members' first year and by the year itself. `scale` is by census row."""
        if scale is None:
            totals = self.totals(by_start=products)
        else:
            totals = self._totals([(product, False) for product in products], self.group.count * scale)
        whole = np.zeros((int(self.group.cohorts.start.max()) + 1, FLOW_YEARS))
        for total in totals:
            whole[:, : total.shape[1]] += total
        return whole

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
            remedy = "Give it in the census, or a formula for it under `fill`."
            if self.group.status != "active" and cause.name in ("service", "hire_date", "pay"):
                remedy += ' If a bill is only for those at work, start its `applies_to` with `status == "active" and`.'
            return Problem(message, census.place(row), remedy)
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
