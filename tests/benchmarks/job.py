"""The job that is timed: `files/plan.yaml` under `files/valuation.yaml`, restated as tables and one plain loop."""

import math
from typing import NamedTuple

import numpy as np

MEMBERS = 100_000
TOTAL = 12_417_382_992.84  # for those members, from a separate implementation
INTEREST, PAY_GROWTH = 0.0825, 0.045
DEFERRED_AGE, RETIREMENT_AGE, LAST_AGE = 62, 70, 130


class Members(NamedTuple):
    age: np.ndarray
    service: np.ndarray
    pay: np.ndarray

    def take(self, rows):
        return Members(*(column[rows] for column in self))


def members(count=MEMBERS):
    random = np.random.default_rng(1)
    age = random.integers(25, 65, count)
    service = (1 - random.random(count)) * np.minimum(35, age - 20)
    return Members(age, service, random.uniform(30_000, 150_000, count))


def dying(age):
    """Makeham's law, with the constants of the Standard Ultimate Survival Model."""
    return 1.0 if age == LAST_AGE else 1 - math.exp(-0.00022 - 2.7e-6 * 1.124**age * 0.124 / math.log(1.124))


def exit_rates(age):
    """Retirement, withdrawal, disability and death, all at the start of the year."""
    if age >= RETIREMENT_AGE:
        return 1.0, 0.0, 0.0, 0.0
    retiring = 0.0 if age < 55 else 0.05 if age < 60 else 0.15 if age < 65 else 0.30
    return retiring, 0.10 * 0.94 ** (age - 25) if age < 55 else 0.0, 0.0003 * 1.07 ** (age - 25), dying(age)


def no_increase(allowance):
    return 0.0


def capped_increase(allowance):
    return 0.03 * min(allowance, 30_000)


def pension_value(allowance, age, starts_at=0, increase=no_increase):
    value, weight = 0.0, 1.0
    for reached in range(age, LAST_AGE + 1):
        if reached >= starts_at:
            value += weight * allowance
            allowance += increase(allowance)
        weight *= (1 - dying(reached)) / (1 + INTEREST)
    return value


def liability(age, service, pay, increase=no_increase):
    """One member's, by projected unit credit. This is the definition that everything else must agree with."""
    total, weight = 0.0, 1.0
    for year, exit_age in enumerate(range(age, RETIREMENT_AGE + 1)):
        served, final_pay = service + year, pay * (1 + PAY_GROWTH) ** year
        share = 0 if served < 5 else min(0.0167 * min(served, 20) + 0.023 * max(served - 20, 0), 0.75)
        early_factor = 1 if exit_age >= 60 or served >= 30 else 1 - 0.06 * (60 - exit_age)
        pensions = (share * early_factor, 0), (share, DEFERRED_AGE), (max(share, 0.30), 0), (share / 2, 0)
        rates = exit_rates(exit_age)
        for rate, (of_pay, starts_at) in zip(rates, pensions, strict=True):
            if rate:
                value = pension_value(of_pay * final_pay, exit_age, starts_at, increase)
                total += weight * rate * value * service / served
        weight *= (1 - sum(rates)) / (1 + INTEREST)
    return total


def liabilities(some, increase=no_increase):
    return np.array([liability(*member, increase) for member in zip(*(c.tolist() for c in some), strict=True)])
