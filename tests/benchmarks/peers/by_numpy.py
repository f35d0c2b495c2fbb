"""numpy, tuned by hand for this one plan."""

import numpy as np

from tests.benchmarks import job
from tests.benchmarks.peers.tables import cohorts

_YEARS = np.arange(job.RETIREMENT_AGE + 1.0)[:, None]


def liabilities(age, service, pay):
    """Works with the share per year of service, which is a + b / service in each of its three stretches."""
    found = np.empty(len(age))
    memory = np.empty((2, np.bincount(age).max() * (job.RETIREMENT_AGE + 1 - age.min())))
    for rows, unreduced, reduction, disability in cohorts(age):
        years, today = len(unreduced), service[rows]
        per_year, share = memory[:, : years * len(rows)].reshape(2, years, len(rows))
        np.reciprocal(np.add(_YEARS[:years], today, out=per_year), out=per_year)
        np.multiply(per_year, -0.126, out=share)
        share += 0.023
        np.clip(share, 0.0167, 1, out=share)
        per_year *= 0.75
        np.minimum(share, per_year, out=share)
        share[:5] *= today >= 5 - _YEARS[: min(years, 5)]
        early = np.flatnonzero(reduction)
        total = unreduced @ share - reduction[early] @ (share[early] * (today < 30 - _YEARS[early]))
        per_year *= 0.30 / 0.75
        found[rows] = total + disability @ np.maximum(share, per_year, out=share)
    return found * service * pay
