"""What bills cost the State year by year, over thirty years."""

from dataclasses import dataclass

import numpy as np

from rules_engine import limits
from rules_engine.analysis.outlook.forecast import Forecast, Shares
from rules_engine.analysis.outlook.profile import NewHire
from rules_engine.analysis.outlook.projected import Outlook
from rules_engine.analysis.outlook.scenario import Assumed, read_scenario
from rules_engine.analysis.valued import ValuationResult
from rules_engine.formula.expression import Array
from rules_engine.formula.values import years_after
from rules_engine.funding.projection import FundingProjection

YEARS = 30
IN_FULL: Shares = (1.0,)


@dataclass(frozen=True)
class CostYear:
    """What the State pays without and with the bills. The last three are the parts of `change`."""

    fiscal_year: int
    before: float
    after: float
    change: float
    contribution: float
    shortfall: float  # benefits that an empty fund cannot meet
    outside_fund: float


@dataclass(frozen=True)
class StateCost:
    """Every amount but those of `before` and `after` is a change, and a saving is negative."""

    years: tuple[CostYear, ...]
    total: float
    present_value: float  # on the valuation date, at the assumed interest
    unfunded_at_end: float  # at the valuation after the last of `years`: what is still to be paid
    unfunded_at_end_present_value: float
    before: Outlook
    after: Outlook


@dataclass(frozen=True)
class LongRun:
    """`cost` has the State pay each contribution in full, so its first year is the day-one change in contribution.

    `as_paid` has it pay the legal minimum, or the valuation's `projection.share_paid`. It is None if that is the same.
    """

    cost: StateCost
    as_paid: StateCost | None
    new_hires: tuple[NewHire, ...]
    assumed: tuple[Assumed, ...]

    @property
    def expected(self) -> StateCost:
        """The one to take the funding test, the funded ratio and the year that the money runs out from."""
        return self.as_paid or self.cost


def forecasts(before: ValuationResult, after: ValuationResult) -> tuple[Forecast, Forecast]:
    """Long enough for the last year's payments and for the plan's funding test."""
    study = after.study
    scenario, years = read_scenario(study.baseline.document), YEARS + max(int(_delay(before)), 1)
    for side in (before, after):
        for year in (0, YEARS):
            years = max(years, study.policy(side.basis, years_after(side.date, year)).target_years or 0)
    years = min(years, limits.PROJECTION_YEARS)
    return Forecast(before, scenario, years), Forecast(after, scenario, years)


def _delay(opening: ValuationResult) -> float:
    return float(opening.study.policy(opening.basis).due_after_years)


def long_run(before: Forecast, after: Forecast) -> LongRun:
    shares = after.scenario.share_paid or (None,)
    least = min(policy.minimum_share for side in (before, after) for policy in side.policies)
    pays_in_full = all((least if share is None else share) == 1 for share in shares)
    assumed = (*after.members.assumed, after.returns_assumed())
    if not pays_in_full:
        assumed += (min(after, before, key=lambda side: side.policies[0].minimum_share).share_assumed(),)
    return LongRun(
        state_cost(before, after, IN_FULL),
        None if pays_in_full else state_cost(before, after, shares),
        after.members.profile,
        assumed,
    )


def state_cost(before: Forecast, after: Forecast, shares: Shares) -> StateCost:
    old, new = before.fund(shares), after.fund(shares)
    old_paid, new_paid = (payments(side, run, before)[:, 0] for side, run in ((before, old), (after, new)))
    outlooks = before.outlook(old, YEARS + 1), after.outlook(new, YEARS + 1)
    first, parts = outlooks[0].years[0].fiscal_year or 0, new_paid - old_paid
    amounts = np.array([old_paid.sum(axis=0), new_paid.sum(axis=0), parts.sum(axis=0), *parts]).T.tolist()
    unfunded = float(new.unfunded_liability[0, YEARS] - old.unfunded_liability[0, YEARS])
    worth = present_values(after, new, before, before.interest) - present_values(before, old, before, before.interest)
    return StateCost(
        tuple(CostYear(first + year, *row) for year, row in enumerate(amounts)),
        float(parts.sum()),
        float(worth[0]),
        unfunded,
        unfunded / (1 + before.interest) ** YEARS,
        *outlooks,
    )


def payments(side: Forecast, funding: FundingProjection, before: Forecast) -> Array:
    """Contributions, shortfalls and benefits from outside the fund: (3, paths, fiscal years).

    The first fiscal year is the one in which the first contribution is due, and takes in anything paid earlier.
    """
    lag, members = int(before.policies[0].due_after_years), side.members
    outside = np.broadcast_to(members.outside_at_start + members.outside_at_end, funding.shortfall.shape)
    found = np.array(
        [funding.contribution_paid[:, :YEARS], *(x[:, lag : lag + YEARS] for x in (funding.shortfall, outside))]
    )
    found[1:, :, 0] += [amounts[:, :lag].sum(axis=1) for amounts in (funding.shortfall, outside)]
    return found


def present_values(side: Forecast, funding: FundingProjection, before: Forecast, interest: float) -> Array:
    """Of the same payments, by path. A shortfall counts at the middle of its year."""
    years, members = YEARS + int(before.policies[0].due_after_years), side.members
    due = np.arange(YEARS) + [policy.due_after_years for policy in side.policies[:YEARS]]
    discount = (1 + interest) ** -np.arange(years, dtype=np.float64)
    outside = (members.outside_at_start + members.outside_at_end / (1 + interest))[:years] @ discount
    shortfall = funding.shortfall[:, :years] @ discount / (1 + interest) ** 0.5
    return np.asarray(funding.contribution_paid[:, :YEARS] @ (1 + interest) ** -due + shortfall + outside)
