"""Paying off the unfunded liability, for one valuation or a run of them, on any number of paths at once."""

import datetime
import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from rules_engine.formula.values import date_number
from rules_engine.funding.finances import PriorYear
from rules_engine.funding.policy import FundingPolicy

Array: TypeAlias = NDArray[np.float64]


def payment_growth(policy: FundingPolicy) -> float:
    return (policy.payroll_growth or 0.0) if policy.amortization_method == "level_percent" else 0.0


def annuity_due(policy: FundingPolicy, interest: float, years: float) -> float:
    """The value of yearly payments that start today at 1. A last part of a year is paid at once."""
    step, years = (1 + payment_growth(policy)) / (1 + interest), max(years, 1.0)
    return years if math.isclose(step, 1) else (1 - step**years) / (1 - step)


def scheduled_years(policy: FundingPolicy, day: datetime.date) -> float:
    """The years left at a valuation. Once a closed period has ended, whatever is unfunded is due at once."""
    years = policy.amortization_years or 1.0
    if policy.amortization_period == "closed" and policy.amortization_start:
        years -= max(round(date_number(day) - date_number(policy.amortization_start)), 0)
    return max(years, 1.0)


def years_to_pay(policy: FundingPolicy, interest: float, unfunded: float, payment: float) -> float:
    """The period over which a payment clears a positive unfunded liability: the inverse of `annuity_due`."""
    step, factor = (1 + payment_growth(policy)) / (1 + interest), unfunded / payment
    return factor if math.isclose(step, 1) else math.log(1 - factor * (1 - step)) / math.log(step)


class Amortization:
    """Holds what one valuation hands to the next: its payment, and its layers."""

    def __init__(self, prior: PriorYear, interest: float, paths: int = 1, valuations: int = 1) -> None:
        self._interest = interest
        self._last_payment = np.full(paths, prior.amortization_payment or 0.0)
        # A layer runs off alike on every path, so its balance is its first amount times one number.
        self._first_amounts = np.zeros((len(prior.layers) + valuations, paths))
        self._outstanding = [1.0 for _ in prior.layers]
        self._years_left = [layer.years for layer in prior.layers]
        for row, layer in enumerate(prior.layers):
            self._first_amounts[row] = layer.balance

    def next_payment(self, policy: FundingPolicy, day: datetime.date, unfunded: Array) -> Array:
        """The payment at the valuation date. Call it once for each valuation, in order."""
        years = scheduled_years(policy, day)
        if policy.amortization_period == "layered":
            payment = self._pay_layers(policy, years, unfunded)
        else:
            self._outstanding, self._years_left = [], []
            payment = unfunded / annuity_due(policy, self._interest, years)
        if policy.amortization_period == "floating":
            # Holding the payment is what lets gains and losses move the period, up to its cap.
            held = np.minimum(self._last_payment * (1 + payment_growth(policy)), unfunded)
            payment = np.where(unfunded > 0, np.maximum(payment, held), payment)
        if policy.surplus != "amortize":
            credit = unfunded if policy.surplus == "offset_in_full" else 0.0
            payment = np.where(unfunded > 0, np.maximum(payment, 0.0), credit)
            self._first_amounts[: len(self._years_left), unfunded <= 0] = 0.0
        self._last_payment = payment
        return payment

    def _pay_layers(self, policy: FundingPolicy, years: float, unfunded: Array) -> Array:
        count = len(self._years_left)
        self._first_amounts[count] = unfunded - self._sum_of_layers(np.array(self._outstanding))
        outstanding, years_left = np.array([*self._outstanding, 1.0]), [*self._years_left, years]
        paid = outstanding / np.array([annuity_due(policy, self._interest, left) for left in years_left])
        self._outstanding = list((outstanding - paid) * (1 + self._interest))
        self._years_left = [left - 1 for left in years_left]
        return self._sum_of_layers(paid)

    def _sum_of_layers(self, weights: Array) -> Array:
        total: Array = np.einsum("l,lp->p", weights, self._first_amounts[: len(weights)])
        return total
