"""Sums for the whole fund that come on days of their own: appropriations, and the proceeds of pension bonds."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from rules_engine import limits
from rules_engine.errors import error
from rules_engine.formula import expression as ex
from rules_engine.formula import tree
from rules_engine.formula.values import date_number, number_date
from rules_engine.funding.formulas import Amount, FundFormula, FundReader, FundRecord
from rules_engine.spec.plan import Plan
from rules_engine.valuation.rules import Rules

SPONSOR = "state"


@dataclass(frozen=True)
class Sum:
    """`wait` is the part of the plan year that has passed when it comes in. Only a bond has `debt_service`."""

    path: str
    payer: str
    wait: float
    formula: FundFormula
    debt_service: tuple[float, ...] = ()  # on each anniversary of the issue

    @property
    def proceeds(self) -> float:
        return float(ex.constant(self.formula.expression) or 0) if self.debt_service else 0.0

    def amount(self, record: FundRecord) -> Amount:
        amount = self.formula(record)
        if amount < 0 if isinstance(amount, float) else (amount < 0).any():
            remedy = "Nothing can be taken out of the fund this way. Put it inside `max(..., 0)`."
            raise error(f"`{self.path}.amount` is less than nothing.", self.formula.place, remedy)
        return amount


def entries(plan: Plan, group: str, *needed: str) -> list[str]:
    """The paths of a group's named entries, such as `funding.bonds.series_a`."""
    paths = sorted({path.rpartition(".")[0] for path in plan.paths_in(f"funding.{group}")})
    for path in paths:
        if lacking := [key for key in needed if f"{path}.{key}" not in plan.formulas]:
            given = next(other for other in plan.formulas if other.startswith(f"{path}."))
            raise error(f"`{path}` has no `{lacking[0]}`.", plan.place_of(given), f"Give the whole of `{path}`.")
    return paths


def sum_on(rules: Rules, path: str, day: Fraction, wait: float) -> Sum:
    """Of an entry with an `amount` and perhaps a `when`. It is nothing on a day when the entry is not in force."""
    reader = FundReader(rules, day)
    amount = ex.where(reader.provision(f"{path}.when", ex.YES), reader.provision(f"{path}.amount", ex.ZERO), ex.ZERO)
    return Sum(path, _payer(rules, path, day), wait, reader.formula(amount, rules.plan.place_of(f"{path}.amount")))


def sums_in_year(rules: Rules, start: Fraction) -> Iterator[Sum]:
    for path in entries(rules.plan, "appropriations", "amount", "paid_on"):
        for first in _days(rules, f"{path}.paid_on"):
            day = first + max(math.ceil(start - first), 0)
            is_due = day == first or rules.setting(f"{path}.every_year", number_date(day))
            if day < start + 1 and is_due and rules.setting(f"{path}.paid_on", number_date(day)) == first:
                yield sum_on(rules, path, day, float(day - start))
    for path in entries(rules.plan, "bonds", "amount", "issued_on", "interest", "years"):
        for day in _days(rules, f"{path}.issued_on"):
            if start <= day < start + 1 and rules.setting(f"{path}.issued_on", number_date(day)) == day:
                yield _bond(rules, path, day, float(day - start))


def _payer(rules: Rules, path: str, day: Fraction) -> str:
    return str(rules.setting(f"{path}.paid_by", number_date(day)) or SPONSOR)


def _days(rules: Rules, path: str) -> list[Fraction]:
    """The day that each version of a provision names. A day on which nothing could be counted is refused."""
    formula, days = rules.plan.formula(path), set()
    drafts = {section.timing for bill in rules.plan.bills for section in bill.sections}
    repeats = f"{path.rpartition('.')[0]}.every_year" in rules.plan.formulas
    while True:
        timing, written = (formula.timing, formula.new) if isinstance(formula, tree.Amended) else (None, formula)
        if not isinstance(written, tree.Absent):
            days.add(day := rules.exact(rules.for_whole_plan(timing.effective if timing else None).read(written)))
            if timing in drafts and timing and not repeats:
                _check_day(day, timing, written, rules.origin)
        if not isinstance(formula, tree.Amended):
            return sorted(days)
        formula = formula.old


def _check_day(day: Fraction, timing: tree.Timing, written: tree.Formula, origin: Fraction) -> None:
    if day < date_number(timing.effective) or (timing.until and day >= date_number(timing.until)):
        message = f"The section is not in force on {number_date(day)}, so nothing would be paid."
        raise error(message, written.place, "Change this day, or the section's `effective` or `until`.")
    if day < origin:
        message = f"{number_date(day)} is before the valuation, whose assets are taken as they stand."
        raise error(message, written.place, f"Give a day from {number_date(origin)} on, or use an earlier valuation.")


def _bond(rules: Rules, path: str, day: Fraction, wait: float) -> Sum:
    def number(key: str, most: float, wanted: str, least: float = 0) -> float:
        value = float(rules.setting(f"{path}.{key}", number_date(day)) or 0)
        if not least <= value <= most or (key == "years" and value % 1):
            raise error(f"`{path}.{key}` is out of range.", rules.plan.place_of(f"{path}.{key}"), f"Give {wanted}.")
        return value

    principal = number("amount", limits.LARGEST_AMOUNT, "an amount of $0 or more")
    rate = number("interest", 0.5, "a rate from 0% to 50%")
    years = int(number("years", limits.PROJECTION_YEARS, f"a whole number from 1 to {limits.PROJECTION_YEARS}", 1))
    if rules.setting(f"{path}.repayment", number_date(day)) == "at_maturity":
        service = (*[principal * rate] * (years - 1), principal * (1 + rate))
    else:
        service = (principal / sum((1 + rate) ** -year for year in range(1, years + 1)),) * years
    proceeds = ex.number(principal * (1 - number("issuance_cost", 1, "a share from 0% to 100%")))
    formula = FundReader(rules, day).formula(proceeds, rules.plan.place_of(f"{path}.amount"))
    return Sum(path, _payer(rules, path, day), wait, formula, service)
