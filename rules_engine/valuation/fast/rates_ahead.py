"""A pensioner's rates in each year to come, which lie along a diagonal of the table."""

import numpy as np

from rules_engine.data.tables.rate_table import AGES, YEARS, RateTable
from rules_engine.errors import Problem
from rules_engine.formula import expression as ex
from rules_engine.formula.expression import Array


class RatesAhead(ex.Function):
    """Of the whole years since a day, and of the age, sex and year on that day. Service is not known."""

    is_slow = False

    def __init__(self, table: RateTable) -> None:
        super().__init__(table.name)
        self.table, grid = table, table.grid[:, :, -1]
        # With ages first, a diagonal that runs past the last age runs off the end, and is read as the last rate.
        self._flat = grid.transpose(1, 0, 2).ravel() if (grid[:, -1] == grid[-1, -1, -1]).all() else None

    def __call__(self, *arguments: Array) -> Array:
        since, age, sex, year = arguments
        years = self.table.grid.shape[3]
        column = year - YEARS[0] if years > 1 else np.zeros(())
        is_plain = (age == np.floor(age)) & (age >= 0) & (age < AGES[-1]) & ((sex == 0) | (sex == 1))
        is_within = years == 1 or 0 <= column.min() <= column.max() < years - since.max()
        if self._flat is None or not (is_within and is_plain.all()):
            return self.table.rates(age + since, sex, np.nan, year + since)
        first = ((age - AGES[0]) * 2 + sex) * years + column
        step = 2 * years * ("age" in self.table.uses) + (years > 1)
        return np.asarray(self._flat.take(first.astype(np.intp) + since.astype(np.intp) * step, mode="clip"))

    def problem(self, *arguments: float) -> Problem | None:
        since, age, sex, _ = arguments
        return None if np.isnan(age + sex) else self.table.problem_at(age + since, sex, np.nan)
