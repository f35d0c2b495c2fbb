"""A plan's funding rules as they stand for one valuation."""

import datetime
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeAlias

from rules_engine import limits
from rules_engine.errors import Place, Problems
from rules_engine.formula.values import number_date, years_after

# A dotted path below `funding.` and the day on which it is read give a number, a word, or None if it is not set.
Settings: TypeAlias = Callable[[str, datetime.date], Fraction | str | None]

_LATEST_DUE_YEARS = 5


@dataclass(frozen=True)
class FundingPolicy:
    """The defaults are those of a plan that says nothing. Words are as in the schema of `funding`."""

    cost_method: str = "projected_unit_credit"
    attribution: str = "service_prorate"
    due_after_years: float = 1.0
    amortization_method: str | None = None
    amortization_years: float | None = None
    amortization_period: str = "open"
    amortization_start: datetime.date | None = None
    payroll_growth: float | None = None
    surplus: str = "amortize"
    smoothing_method: str | None = None
    smoothing_share: float | None = None
    smoothing_years: int | None = None
    corridor: float | None = None
    minimum_share: float = 1.0
    target_ratio: float | None = None
    target_years: int | None = None
    round_to_dollar: bool = False
    place: Place | None = field(default=None, compare=False, repr=False)

    def due_date(self, valuation_date: datetime.date) -> datetime.date:
        return years_after(valuation_date, self.due_after_years)

    def rounded(self, amount: float) -> float:
        """Half a dollar rounds away from zero, as in a spreadsheet, even where binary fractions fall just short."""
        return math.copysign(math.floor(abs(amount) + 0.500001), amount) + 0.0 if self.round_to_dollar else amount

    def check_complete(self) -> None:
        """A liability needs none of these rules, so they are asked for only when a contribution is worked out."""
        needs = [
            (True, self.amortization_method, "amortization.method", "level_dollar"),
            (True, self.amortization_years, "amortization.years", "30"),
            (self.amortization_method == "level_percent", self.payroll_growth, "amortization.payroll_growth", "4%"),
            (self.amortization_period == "closed", self.amortization_start, "amortization.start", "2019-07-01"),
            (self.smoothing_method == "share_of_difference", self.smoothing_share, "smoothing.share", "20%"),
            (self.smoothing_method == "recognize_gains", self.smoothing_years, "smoothing.years", "5"),
            (self.smoothing_share or self.smoothing_years, self.smoothing_method, "smoothing.method", "market_value"),
        ]
        problems = Problems()
        for needed, value, path, example in needs:
            if needed and value is None:
                parent, key = path.split(".")
                problems.error(
                    f"The contribution cannot be worked out without `funding.{path}`.",
                    self.place,
                    f"Add it under the plan's `{parent}`, like `{key}: {example}`, or `set` it in the bill.",
                )
        problems.raise_errors()


def read_policy(settings: Settings, valuation_date: datetime.date, place: Place | None = None) -> FundingPolicy:
    """The rules in force on the day that this valuation's contribution is due. Errors point at `place`."""
    problems = Problems()
    day = valuation_date

    def number(path: str, least: float, most: float, bounds: str = "", whole: bool = False) -> float | None:
        value = settings(path, day)
        if value is None:
            return None
        if isinstance(value, str) or not least <= value <= most or (whole and value % 1):
            shown = value if isinstance(value, str) else f"{float(value):g}"
            wanted = bounds or f"{'a whole number ' if whole else ''}from {least:g} to {most:g}"
            problems.error(f"`funding.{path}` is {shown} on {day}.", place, f"It must be {wanted}.")
            return None
        return float(value)

    def word(path: str) -> str | None:
        value = settings(path, day)
        return None if value is None else str(value)

    # The delay itself is read on the valuation date, since the due date is not known without it.
    delay = number("due_after_years", 0, _LATEST_DUE_YEARS)
    delay = 1.0 if delay is None else delay
    day = years_after(valuation_date, delay)
    longest, share = limits.PROJECTION_YEARS, "from 0% to 100%"
    start = number("amortization.start", 1800, 2501, "a date")
    smoothing_years = number("smoothing.years", 1, 30, whole=True)
    minimum_share = number("minimum_share", 0, 1, share)
    target_years = number("target.years", 1, longest, whole=True)
    policy = FundingPolicy(
        cost_method=word("cost_method") or FundingPolicy.cost_method,
        attribution=word("attribution") or FundingPolicy.attribution,
        due_after_years=delay,
        amortization_method=word("amortization.method"),
        amortization_years=number("amortization.years", 1, longest),
        amortization_period=word("amortization.period") or FundingPolicy.amortization_period,
        amortization_start=None if start is None else number_date(start),
        payroll_growth=number("amortization.payroll_growth", -0.25, 0.25, "from -25% to 25%, like 4%"),
        surplus=word("amortization.surplus") or FundingPolicy.surplus,
        smoothing_method=word("smoothing.method"),
        smoothing_share=number("smoothing.share", 0, 1, share),
        smoothing_years=None if smoothing_years is None else int(smoothing_years),
        corridor=number("smoothing.corridor", 0, 1, share),
        minimum_share=1.0 if minimum_share is None else minimum_share,
        target_ratio=number("target.funded_ratio", 0, 2, "from 0% to 200%"),
        target_years=None if target_years is None else int(target_years),
        round_to_dollar=word("rounding") == "dollar",
        place=place,
    )
    problems.raise_errors()
    return policy
