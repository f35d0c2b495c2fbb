"""The fund's market and smoothed assets, stepped a year at a time on many paths of returns at once."""

from dataclasses import dataclass

import numpy as np

from rules_engine.funding.amortization import Array
from rules_engine.funding.assets import deferred_gains, recent_gains
from rules_engine.funding.finances import Finances
from rules_engine.funding.policy import FundingPolicy

# Less than this is rounding, as when a closed fund pays its last pension with its last dollar.
LEAST_SHORTFALL = 1.0


@dataclass(frozen=True)
class YearEnd:
    """`employer_money` is the contribution and the shortfall, with assumed interest to the end of the year."""

    shortfall: Array
    shortfall_value: Array  # at the start of the year
    employer_money: Array
    expected_actuarial: Array


class FundPaths:
    """`market` and `actuarial` are those of the latest valuation, and include what is receivable."""

    def __init__(self, finances: Finances, policy: FundingPolicy, actuarial: float, interest: float, paths: int):
        self.market, self.actuarial = np.full(paths, finances.market), np.full(paths, actuarial)
        self._interest = interest
        # The opening receivable is paid on the first day, and so is invested with the rest.
        self._invested = self.market
        self._receivables: list[tuple[float, Array]] = []  # with the years until each is due
        self._gains: list[Array] = []  # newest first
        self._never_ran_out = np.ones(paths)
        last_interest = interest if finances.prior_year.interest is None else finances.prior_year.interest
        self._opening_gains = recent_gains(finances, policy, last_interest)
        explained = policy.smoothing_method == "recognize_gains" and finances.actuarial is None
        self._opening_difference = None if explained else finances.market - actuarial

    def pass_year(
        self, at_start: float, at_end: float, contribution: Array, due_after_years: float, returns: Array
    ) -> YearEnd:
        """Move the market value on a year. `at_start` and `at_end` are members' net payments into the fund."""
        assumed, earned = 1 + self._interest, 1 + returns
        owed = [*self._receivables, (due_after_years, contribution)]
        cash = self._invested + at_start + sum(amount for wait, amount in owed if wait == 0)
        early_shortfall = np.maximum(-cash, 0.0)
        arriving = sum(amount * earned ** (1 - wait) for wait, amount in owed if 0 < wait <= 1)
        cash = (cash + early_shortfall) * earned + arriving + at_end
        late_shortfall = np.maximum(-cash, 0.0)
        self._invested = cash + late_shortfall
        self._receivables = [(wait - 1, amount) for wait, amount in owed if wait > 1]

        employer_money = contribution * assumed ** (1 - due_after_years) + early_shortfall * assumed + late_shortfall
        flows = at_start * assumed + at_end + employer_money
        expected_market = self.market * assumed + flows
        self.market = self._invested + sum(amount / assumed**wait for wait, amount in self._receivables)
        self._gains.insert(0, self.market - expected_market)
        shortfall, worth = early_shortfall + late_shortfall, early_shortfall + late_shortfall / assumed
        return YearEnd(shortfall, worth, employer_money, self.actuarial * assumed + flows)

    def smooth(self, policy: FundingPolicy, year: YearEnd) -> None:
        """Set the actuarial value at the end of the year just passed."""
        actuarial = self.market
        if policy.smoothing_method == "share_of_difference":
            expected = year.expected_actuarial
            actuarial = expected + (policy.smoothing_share or 0.0) * (self.market - expected)
        elif policy.smoothing_method == "recognize_gains":
            actuarial = self.market - self._deferred(policy.smoothing_years or 1)
        if policy.corridor is not None:
            actuarial = np.clip(actuarial, self.market * (1 - policy.corridor), self.market * (1 + policy.corridor))
        # An empty fund has no losses left to defer.
        if (empty := year.shortfall >= LEAST_SHORTFALL).any():
            actuarial = np.where(empty, self.market, actuarial)
            self._never_ran_out[empty] = 0.0
            for gain in self._gains[: policy.smoothing_years or 0]:
                gain[empty] = 0.0
        self.actuarial = np.maximum(actuarial, 0.0)

    def _deferred(self, years: int) -> Array:
        elapsed = len(self._gains)
        opening = deferred_gains(self._opening_gains, years, elapsed)
        if self._opening_difference is not None and elapsed < years - 1:
            # A difference that no listed gain explains is recognized evenly, over the years that a gain has left.
            opening += (self._opening_difference - deferred_gains(self._opening_gains, years)) * (
                1 - elapsed / (years - 1)
            )
        recent = (gain * ((years - 1 - age) / years) for age, gain in enumerate(self._gains[: years - 1]))
        return sum(recent, opening * self._never_ran_out)
