"""Rate tables and a plan's own annuity factors, as functions that expressions can call."""

from fractions import Fraction
from functools import cached_property

import numpy as np

from rules_engine import limits
from rules_engine.data.tables.entries import RateTable
from rules_engine.errors import Problem
from rules_engine.formula import expression as ex
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.values import text_code
from rules_engine.valuation.fast.cases import distinct
from rules_engine.valuation.fast.rates_ahead import RatesAhead

# A year's payments are worth this much of one at its start, and the rest of one at its end.
_SHARES_AT_START = {"yearly": Fraction(1), "monthly_in_arrears": Fraction(11, 24), "mid_year": Fraction(1, 2)}
MONTHLY_SHARE_AT_START = ex.number(Fraction(13, 24))


def share_at_start(payments: Expr) -> Expr:
    """From the word for when pensions are paid. Without one, they are paid monthly in advance."""
    share = MONTHLY_SHARE_AT_START
    for word, other in _SHARES_AT_START.items():
        share = ex.where(ex.equal(payments, ex.number(text_code(word))), ex.number(other), share)
    return share


class TableRates(ex.Function):
    is_slow = False

    def __init__(self, table: RateTable) -> None:
        super().__init__(table.name)
        self.table = table

    def __call__(self, *arguments: Array) -> Array:
        return self.table.rates(*arguments)

    def problem(self, *arguments: float) -> Problem | None:
        missing = np.isnan(arguments[:2]).any()
        return None if missing else self.table.problem_at(*arguments[:3])

    def at(self, age: Expr, sex: Expr, service: Expr | None, day: Expr) -> Expr:
        """Facts that the table ignores are left out, so that the rate is seen not to depend on them."""
        if service is None and "service" in self.table.uses:
            service = ex.undefined(self.table.problem_at(0, 0, np.nan))
        facts = {"age": age, "sex": sex, "service": service, "year": ex.floor(day)}
        return ex.lookup(self, *(fact if name in self.table.uses else ex.ZERO for name, fact in facts.items()))

    def ahead(self, years: Expr, age: Expr, sex: Expr, day: Expr) -> Expr:
        """For someone who has left, so many whole years after a day on which that was the age."""
        facts = {"age": age, "sex": sex, "year": ex.floor(day)}
        return ex.lookup(self._ahead, years, *(f if name in self.table.uses else ex.ZERO for name, f in facts.items()))

    @cached_property
    def _ahead(self) -> RatesAhead:
        return RatesAhead(self.table)

    def last_age(self, sex: Expr) -> Expr:
        return ex.where(ex.equal(sex, ex.ONE), ex.number(self.table.last_age(1)), ex.number(self.table.last_age(0)))


class PlanAnnuity(ex.Function):
    """The value at one age of 1 a year for life from another. Between whole ages, factors lie on a straight line."""

    def __init__(self, table: RateTable) -> None:
        super().__init__("annuity")
        self.table = table.closed()
        self._last: tuple[Array, Array] | None = None

    def __call__(self, *arguments: Array) -> Array:
        age, starting_age, *basis = arguments
        starting_age = np.maximum(starting_age, age)
        bases, which = distinct(basis)
        if self._last is None or not np.array_equal(self._last[0], bases):
            self._last = np.array(bases), self._factors(*(column[0] for column in bases))
        factors = self._last[1]
        total = np.zeros(())
        for whole_age, age_weight in _either_side(age):
            for whole_start, start_weight in _either_side(starting_age):
                # Someone already past the starting age stays so, at both of the whole ages around.
                start = np.where(starting_age <= age, whole_age, np.maximum(whole_start, whole_age))
                weight = age_weight * start_weight
                total = total + np.where(weight == 0, 0.0, weight * factors[whole_age, start, which])
        return total

    def _factors(self, sex: Array, year: Array, interest: Array, share_at_start: Array) -> Array:
        """By age, starting age and basis. A generational table is read as it stands in the given year."""
        ages = np.arange(limits.OLDEST_AGE + 2)
        rates = np.broadcast_to(self.table.rates(ages[:, None], sex, np.nan, year), (len(ages), len(sex)))
        a_year_on = (1 - rates) / (1 + interest)
        factors = np.zeros((len(ages), len(ages), len(sex)))
        for age in ages[-2::-1]:
            factors[age] = a_year_on[age] * factors[age + 1]
            factors[age, : age + 1] += share_at_start + (1 - share_at_start) * a_year_on[age]
        return factors

    def problem(self, *arguments: float) -> Problem | None:
        age, _, sex = arguments[:3]
        return None if np.isnan(arguments).any() else self.table.problem_at(np.floor(age), sex, np.nan)


def _either_side(age: Array) -> list[tuple[Array, Array]]:
    within = np.where((age >= 0) & (age <= limits.OLDEST_AGE), age, np.nan)
    below = np.floor(np.nan_to_num(within)).astype(np.intp)
    return [(below, 1 - (within - below)), (below + 1, within - below)]
