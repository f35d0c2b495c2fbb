"""What the law says of one valuation's contribution: its rate, its payers, and the other money that comes in."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

from rules_engine.errors import error
from rules_engine.formula import expression as ex
from rules_engine.formula.algebra import substitute
from rules_engine.formula.values import date_number, number_date
from rules_engine.funding.formulas import FundFormula, FundReader
from rules_engine.funding.sums import SPONSOR, Sum, entries, sum_on, sums_in_year
from rules_engine.valuation.rules import Rules

_KEYS = tuple(f"funding.{key}" for key in ("employer_rate", "payers", "revenue", "appropriations", "bonds"))
_MONTHS = 12
_UNSET = ex.Symbol("unset")


@dataclass(frozen=True, eq=False)
class Statute:
    """Without an `employer_rate`, employers pay the actuarial contribution."""

    employer_rate: FundFormula | None = None
    payers: dict[str, FundFormula] = field(default_factory=dict)
    revenue: tuple[tuple[Sum, bool], ...] = ()  # each with whether it offsets the contribution
    sums: tuple[Sum, ...] = ()  # of the year that starts on the valuation date
    later: Callable[[int], "Statute"] | None = None

    def after(self, years: int) -> "Statute":
        """For the valuation that many years on, or back."""
        return self.later(years) if self.later else self


NO_STATUTE = Statute()


def statute_of(rules: Rules, start: Fraction, due_after: Fraction, through_year: bool) -> Statute:
    """For a valuation on the day `start`."""
    given = start, due_after, through_year
    return rules.once(("statute", *given), lambda: _read(rules, *given))


def _read(rules: Rules, start: Fraction, due_after: Fraction, through_year: bool) -> Statute:
    plan, due = rules.plan, start + due_after
    if not any(path.startswith(_KEYS) for path in plan.paths_in("funding")):
        return NO_STATUTE

    def read(path: str, otherwise: str = "") -> FundFormula | None:
        return _over_the_year(rules, path, due, _MONTHS if through_year else 1, otherwise)

    payers = {}
    for path in entries(plan, "payers", "pays"):
        if (name := path.rpartition(".")[2]) == SPONSOR:
            message = f"`{SPONSOR}` pays whatever the other payers do not."
            raise error(message, plan.place_of(path), "Leave it out, and say what the others pay.")
        if pays := read(f"{path}.pays"):
            payers[name] = pays
    return Statute(
        read("funding.employer_rate", "actuarial_rate"),
        payers,
        tuple(
            (sum_on(rules, path, due, 0.0), rules.setting(f"{path}.offsets_contribution", number_date(due)) != 0)
            for path in entries(plan, "revenue", "amount")
        ),
        tuple(sums_in_year(rules, start)),
        lambda years: statute_of(rules, start + years, due_after, through_year),
    )


def _over_the_year(rules: Rules, path: str, due: Fraction, months: int, otherwise: str) -> FundFormula | None:
    """What is paid through the year follows a change in the law from the month in which it is made.

    In a month when the provision is not in force it is the fund's figure named `otherwise`, or else nothing.
    """
    first = FundReader(rules, due)
    found = [first.provision(path, _UNSET)]
    for month in reversed(range(1, months)):
        reader = FundReader(rules, due + Fraction(month, _MONTHS))
        found.append(reader.provision(path, _UNSET))
        first.readings |= reader.readings
        if month == months - 1 and found[0] == found[1] and not _changes_within(rules, due):
            break
    if set(found) == {_UNSET}:
        return None
    mean = ex.multiply(ex.add(*found), ex.number(Fraction(1, len(found))))
    stand_in = first.symbol(otherwise) if otherwise else ex.ZERO
    return first.formula(substitute(mean, {_UNSET: stand_in}), rules.plan.place_of(path))


def _changes_within(rules: Rules, due: Fraction) -> bool:
    """Whether a section ends within the year, so that the year's first and last months may hide it."""
    return any(
        change.timing.until and due < date_number(change.timing.until) < due + 1 for change in rules.plan.changes
    )
