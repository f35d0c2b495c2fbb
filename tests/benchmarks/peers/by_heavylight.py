"""heavylight, with an array of all members for each quantity and year."""

import heavylight
import numpy as np

from tests.benchmarks import job
from tests.benchmarks.peers import tables


class Job(heavylight.Model):
    def exit_age(self, t):
        return self.age + t

    def carried_pay(self, t):
        return self.carried_pay(t - 1) * tables.CARRIED.take(self.exit_age(t - 1)) if t else self.pay

    def cost_per_year(self, t):
        age, served = self.exit_age(t), self.service + t
        share = np.minimum(np.maximum(0.0167 * served, 0.023 * served - 0.126), 0.75) * (served >= 5)
        ordinary = tables.UNREDUCED.take(age) - tables.REDUCTION.take(age) * (served < 30)
        return (share * ordinary + np.maximum(share, 0.30) * tables.DISABILITY.take(age)) * self.carried_pay(t) / served


def liabilities(age, service, pay):
    model = Job(age=age, service=service, pay=pay, proj_len=job.RETIREMENT_AGE + 1 - int(age.min()))
    return model.cost_per_year.sum() * service
