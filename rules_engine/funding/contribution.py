"""The employer's contribution for one valuation."""

import datetime

import numpy as np

from rules_engine.funding.amortization import Amortization, scheduled_years, years_to_pay
from rules_engine.funding.costs import Costs
from rules_engine.funding.finances import PriorYear
from rules_engine.funding.policy import FundingPolicy
from rules_engine.funding.results import Contribution, SharesOfPay


def amortize(
    unfunded: float, prior: PriorYear, policy: FundingPolicy, interest: float, day: datetime.date
) -> tuple[float, float]:
    """The payment at the valuation date, and its period: that of the newest layer, if there are layers."""
    payment = float(Amortization(prior, interest).next_payment(policy, day, np.array([unfunded]))[0])
    floats = policy.amortization_period == "floating" and unfunded > 0
    years = years_to_pay(policy, interest, unfunded, payment) if floats else scheduled_years(policy, day)
    return policy.rounded(payment), years


def employer_contribution(
    unfunded: float, prior: PriorYear, policy: FundingPolicy, costs: Costs, interest: float, day: datetime.date
) -> Contribution:
    payment, years = amortize(unfunded, prior, policy, interest, day)
    normal_cost = costs.normal_cost - costs.member_contributions
    to_due_date = (1 + interest) ** policy.due_after_years
    normal, amortization = policy.rounded(normal_cost * to_due_date), policy.rounded(payment * to_due_date)
    least_normal, least_amortization = (policy.rounded(part * policy.minimum_share) for part in (normal, amortization))
    # The fund never pays the employer.
    total, minimum = max(normal + amortization, 0.0), max(least_normal + least_amortization, 0.0)
    amounts = (normal, amortization, total, least_normal, least_amortization, minimum, costs.insurance_premium)
    return Contribution(
        gross_normal_cost=costs.normal_cost,
        member_contributions=costs.member_contributions,
        employer_normal_cost=normal_cost,
        amortization_years=years,
        amortization_payment=payment,
        normal=normal,
        amortization=amortization,
        total=total,
        minimum_share=policy.minimum_share,
        minimum_normal=least_normal,
        minimum_amortization=least_amortization,
        minimum=minimum,
        insurance_premium=costs.insurance_premium,
        share_of_pay=SharesOfPay(*(amount / costs.payroll for amount in amounts)) if costs.payroll else None,
    )
