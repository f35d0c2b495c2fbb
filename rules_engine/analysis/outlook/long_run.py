"""What bills cost the State year by year, over thirty years."""

from dataclasses import dataclass

import numpy as np

from rules_engine.analysis.outlook.forecast import Forecast, Shares, forecasts_of, policy_in
from rules_engine.analysis.outlook.profile import NewHire
from rules_engine.analysis.outlook.projected import Outlook
from rules_engine.analysis.outlook.scenario import Assumed, read_scenario
from rules_engine.analysis.valued import ValuationResult
from rules_engine.formula.expression import Array
from rules_engine.funding.projection import FundingProjection

YEARS = 30
IN_FULL: Shares = (1.0,)


@dataclass(frozen=True)
class CostYear:
    """What the State pays without and with the bills. The three after `change` are its parts."""

    fiscal_year: int
    before: float
    after: float
    change: float
    contribution: float
    shortfall: float  # benefits that an empty fund cannot meet
    outside_fund: float
    member_contributions: float  # the change in what others pay, which is no part of `change`
    other_employer_contributions: float


@dataclass(frozen=True)
class StateCost:
    """Every amount but those of `before` and `after` is a change, and a saving is negative."""

    years: tuple[CostYear, ...]
    total: float
    present_value: float  # on the valuation date, at the assumed interest
    unfunded_at_end: float  # at the valuation after the last of `years`: what is still to be paid
    unfunded_at_end_present_value: float
    present_value_with_unfunded: float  # the two present values together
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
    """Long enough for the last year's payments."""
    scenario = read_scenario(after.study.baseline.document)
    return forecasts_of(before, after, scenario, YEARS + max(int(policy_in(before, 0).due_after_years), 1))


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
    old, new, lag = before.fund(shares), after.fund(shares), _lag(before)
    old_paid, new_paid = (payments(side, run, before)[:, 0] for side, run in ((before, old), (after, new)))
    parts, others = new_paid - old_paid, _by_fiscal_year(_paid_by_others(after) - _paid_by_others(before), lag)
    amounts = np.array([old_paid.sum(axis=0), new_paid.sum(axis=0), parts.sum(axis=0), *parts, *others]).T.tolist()
    unfunded = float(new.unfunded_liability[0, YEARS] - old.unfunded_liability[0, YEARS])
    worth = float((present_values(after, new, before) - present_values(before, old, before))[0])
    unfunded_worth = unfunded / (1 + before.interest) ** YEARS
    return StateCost(
        tuple(CostYear(before.fiscal_year(lag + year), *row) for year, row in enumerate(amounts)),
        float(parts.sum()),
        worth,
        unfunded,
        unfunded_worth,
        worth + unfunded_worth,
        before.outlook(old, YEARS + 1),
        after.outlook(new, YEARS + 1),
    )


def _lag(before: Forecast) -> int:
    """The years from the valuation to the first fiscal year, in which the first contribution is due."""
    return int(before.policies[0].due_after_years)


def _paid_by_others(side: Forecast) -> Array:
    members = side.members
    return np.array([members.costs.member_contributions - members.other_employers, members.other_employers])


def _by_fiscal_year(amounts: Array, lag: int) -> Array:
    """From rows of amounts by year of the projection. The first fiscal year takes in anything paid earlier."""
    found = amounts[:, lag : lag + YEARS].copy()
    found[:, 0] += amounts[:, :lag].sum(axis=1)
    return found


def payments(side: Forecast, funding: FundingProjection, before: Forecast) -> Array:
    """Contributions, shortfalls and benefits from outside the fund: (3, paths, fiscal years)."""
    lag, members, contributions = _lag(before), side.members, funding.contribution_paid[:, :YEARS]
    if (moved := np.array([int(policy.due_after_years) - lag for policy in side.policies[:YEARS]])).any():
        # A contribution that is moved out of the thirty years still counts, in the nearest of them.
        contributions = contributions @ np.eye(YEARS)[np.clip(np.arange(YEARS) + moved, 0, YEARS - 1)]
    outside = np.broadcast_to(members.outside_at_start + members.outside_at_end, funding.shortfall.shape)
    return np.array([contributions, _by_fiscal_year(funding.shortfall, lag), _by_fiscal_year(outside, lag)])


def present_values(side: Forecast, funding: FundingProjection, before: Forecast) -> Array:
    """Of the same payments, by path. A shortfall counts at the middle of its year."""
    years, members, interest = YEARS + _lag(before), side.members, before.interest
    due = np.arange(YEARS) + [policy.due_after_years for policy in side.policies[:YEARS]]
    discount = (1 + interest) ** -np.arange(years, dtype=np.float64)
    outside = (members.outside_at_start + members.outside_at_end / (1 + interest))[:years] @ discount
    shortfall = funding.shortfall[:, :years] @ discount / (1 + interest) ** 0.5
    return np.asarray(funding.contribution_paid[:, :YEARS] @ (1 + interest) ** -due + shortfall + outside)
