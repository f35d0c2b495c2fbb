"""What the peers work out before they are timed: each exit's chance times its annuity, by age at exit."""

import numpy as np

from tests.benchmarks import job

# Past the retirement age everything is zero, so that a peer may run all members for the same number of years.
_AGES = range(job.LAST_AGE)
_retiring, _withdrawing, _disabled, _dying = np.array([job.exit_rates(age) for age in _AGES]).T
_annuity = np.array([job.pension_value(1, age) for age in _AGES])
_deferred = np.array([job.pension_value(1, age, job.DEFERRED_AGE) for age in _AGES])

# Staying a year, with a year's rise in pay and a year's discount.
CARRIED = (1 - _retiring - _withdrawing - _disabled - _dying) * (1 + job.PAY_GROWTH) / (1 + job.INTEREST)
UNREDUCED = (_retiring + _dying / 2) * _annuity + _withdrawing * _deferred
REDUCTION = _retiring * _annuity * 0.06 * np.maximum(60 - np.array(_AGES), 0)
DISABILITY = _disabled * _annuity


def cohorts(age):
    """For each age: its members' rows, and the three tables for each year to come, as seen from today."""
    order, first = np.argsort(age.astype(np.uint8), kind="stable"), 0
    for today, size in enumerate(np.bincount(age).tolist()):
        if size:
            years = slice(today, job.RETIREMENT_AGE + 1)
            reaching = np.ones(years.stop - today)
            np.cumprod(CARRIED[years][:-1], out=reaching[1:])
            yield order[first : first + size], *(reaching * t[years] for t in (UNREDUCED, REDUCTION, DISABILITY))
            first += size
