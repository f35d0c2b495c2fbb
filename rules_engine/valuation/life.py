"""A member as the rules see one: facts that are numbers for one person, or symbols for a whole census."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import NamedTuple

from rules_engine.formula import expression as ex
from rules_engine.formula.algebra import symbols_in
from rules_engine.formula.expression import Expr
from rules_engine.formula.values import text_code

ACTIVE, DEFERRED, RETIRED, DISABLED, SURVIVOR = (
    ex.number(text_code(status)) for status in ("active", "deferred", "retired", "disabled", "survivor")
)

# What a cohort shares. A symbol for anything else stands for the census column of its name.
AGE = ex.Symbol("age", integer=True)
SEX = ex.Symbol("sex", integer=True)
YEARS_ON = ex.Symbol("years on", integer=True)  # from the valuation date
START = ex.Symbol("first year valued", integer=True)  # from the valuation date
ROW = ex.Symbol("row", integer=True)  # years from the first one valued
SERVICE_YEARS = ex.Symbol("years of service counted", integer=True)  # from the valuation date
COHORT_SYMBOLS = frozenset({AGE, SEX, YEARS_ON, START, ROW, SERVICE_YEARS})

BENEFIT = ex.Symbol("benefit")
AGE_OVER = ex.Symbol("exact age less age")
OWN_SERVICE = ex.Symbol("service in the census")  # where entry age normal has put whole years for `service`


class Drop(NamedTuple):
    """For its first `years`, a `share` of the pension goes into an account that earns `interest`."""

    years: Expr
    share: Expr
    interest: Expr


class Retiring(NamedTuple):
    """What counts only for one who retires on `day`: more service, and a share more of the last year's pay."""

    day: Expr
    service: Expr
    extra_pay: Expr


@dataclass(frozen=True)
class Life:
    """The first facts are those on the day `origin`. Days are date numbers."""

    origin: Expr
    age: Expr
    sex: Expr
    service: Expr
    pay: Expr
    hire_date: Expr
    facts: tuple[tuple[str, Expr], ...] = ()
    exit: Expr | None = None  # the day on which service ends; the origin for those who have already left
    pay_is_final: bool = False
    service_counts_until: Expr | None = None
    status: Expr = ACTIVE  # after the exit
    benefit: Expr = ex.ZERO
    pension_start: Expr | None = None
    payee: tuple[Expr, Expr] | None = None  # the age at the origin and the sex of a survivor who is paid
    age_over: Expr = ex.ZERO  # the exact age less `age`, where a date of birth is given
    drop: Drop | None = None
    retiring: Retiring | None = None
    pay_is_last_years: bool = False  # and so has a rise to come on the day `origin`
    pay_over_year: bool = False  # `pay` stands for what is paid in the plan year, with its rise half-way

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """A life is in the key of every reader."""
        return hash(tuple(getattr(self, field.name) for field in fields(self)))

    @cached_property
    def at_work(self) -> "Life":
        """The same member, had the exit never come."""
        return replace(
            self, exit=None, status=ACTIVE, benefit=ex.ZERO, pension_start=None, payee=None, drop=None, retiring=None
        )

    def age_on(self, day: Expr) -> Expr:
        return ex.add(self.age, ex.subtract(day, self.origin))

    def exact_age_on(self, day: Expr) -> Expr:
        return ex.add(self.age_on(day), self.age_over)


def census_life(origin: Expr, facts: Iterable[str], complete: bool) -> Life:
    """Everyone in a census at once. Only active members are sure to have service, pay and a hire date."""
    column = ex.Symbol if complete else ex.MaybeMissing
    own = tuple((name, ex.MaybeMissing(name)) for name in facts)
    return Life(origin, AGE, SEX, column("service"), column("pay"), column("hire_date"), own, age_over=AGE_OVER)


def is_personal(expression: Expr) -> bool:
    """Whether members of one cohort can differ in it."""
    return not symbols_in(expression) <= COHORT_SYMBOLS


def member_symbols(*expressions: Expr) -> frozenset[Expr]:
    """The symbols in which members of one cohort can differ."""
    return frozenset().union(*map(symbols_in, expressions)) - COHORT_SYMBOLS
