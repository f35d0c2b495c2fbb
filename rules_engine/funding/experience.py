"""The year's gain or loss: how far the unfunded liability is from where last year's valuation expected it."""

from rules_engine.funding.finances import Finances
from rules_engine.funding.policy import FundingPolicy
from rules_engine.funding.results import Assets, GainAndLoss


def gain_and_loss(
    finances: Finances, policy: FundingPolicy, interest: float, assets: Assets, unfunded: float, from_bills: float
) -> GainAndLoss | None:
    """`interest` is the rate assumed for the year just ended."""
    prior, flows = finances.prior_year, finances.cash_flows
    if prior.accrued_liability is None or prior.actuarial_assets is None or prior.normal_cost is None:
        return None
    if flows is None or assets.smoothing is None:
        return None
    opening = prior.accrued_liability - prior.actuarial_assets
    on_opening = policy.rounded((opening + prior.normal_cost) * interest)
    # Cash that settles last year's receivable was already in last year's assets.
    settled = min(flows.employer_contributions, prior.receivable)
    new_cash = flows.employer_contributions - settled
    on_employer_cash = 0.0 if flows.employer_pays_at_year_end else interest / 2
    on_contributions = policy.rounded(flows.member_contributions * interest / 2 + new_cash * on_employer_cash)
    employer = new_cash + finances.receivable
    expected = opening + prior.normal_cost + on_opening - flows.member_contributions - employer - on_contributions
    shortfall = None
    if prior.separate_shortfall:
        shortfall = policy.rounded(prior.receivable * (1 + interest) - settled * (1 + on_employer_cash))
    loss = unfunded - expected - (shortfall or 0.0) - prior.assumption_change - from_bills
    investment_loss = 0.0 - assets.smoothing.recognized_difference
    return GainAndLoss(
        prior_unfunded_liability=opening,
        prior_normal_cost=prior.normal_cost,
        interest=on_opening,
        member_contributions=flows.member_contributions,
        employer_contributions=employer,
        interest_on_contributions=on_contributions,
        expected_unfunded_liability=expected,
        contribution_shortfall=shortfall,
        assumption_change=prior.assumption_change,
        change_from_bills=from_bills,
        unfunded_liability=unfunded,
        total_loss=loss,
        investment_loss=investment_loss,
        other_loss=loss - investment_loss,
    )
