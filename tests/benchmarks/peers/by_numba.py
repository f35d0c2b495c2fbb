"""One compiled loop, written for this one plan: about the least time that the job can take on one thread."""

import numba
import numpy as np

from tests.benchmarks.peers.tables import cohorts


@numba.njit(fastmath=True, error_model="numpy")
def _per_dollar_and_year(service, unreduced, reduction, disability):
    totals = np.zeros(service.size)
    for year in range(unreduced.size):
        whole, cut, disabled = unreduced[year], reduction[year], disability[year]
        for member in range(service.size):
            served = service[member] + year
            share = 0.0 if served < 5 else min(max(0.0167 * served, 0.023 * served - 0.126), 0.75)
            ordinary = share * (whole - cut if served < 30 else whole)
            totals[member] += (ordinary + max(share, 0.30) * disabled) / served
    return totals


def liabilities(age, service, pay):
    found = np.empty(len(age))
    for rows, *tables in cohorts(age):
        found[rows] = _per_dollar_and_year(service[rows], *tables)
    return found * service * pay
