"""Functions that run down the years. Each takes the row numbers first, and so always has a row for every year."""

from itertools import pairwise

import numpy as np

from rules_engine.formula import expression as ex
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.kernels import has_gaps

# From this many columns, a loop down the rows is several times faster than numpy's own running sums and products.
_WIDE = 150


def _by_year(rows: Array, *values: Array) -> list[Array]:
    shape = np.broadcast(rows, *values).shape
    return [value if value.shape == shape else np.broadcast_to(value, shape) for value in values]


def accumulate(first: Array | float, growth: Array, addition: Array) -> Array:
    """Balances, one more than there are years: each is the last one times its year's growth, plus its addition."""
    shape = np.broadcast(growth, addition, first).shape
    balances = np.empty((shape[0] + 1, *shape[1:]))
    balances[:1] = first
    if not _once_each(addition).any():
        balances[1:] = growth
        return _running(np.multiply, balances)
    balances[1:] = addition
    if (_once_each(growth) == 1).all():
        return _running(np.add, balances)
    for before, grown, after in zip(balances, np.broadcast_to(growth, shape), balances[1:], strict=False):
        after += before * grown
    return balances


def _once_each(values: Array) -> Array:
    """Without the repeats that broadcasting makes."""
    return values[tuple(slice(None if stride else 1) for stride in values.strides)]


def _running(operation: np.ufunc, rows: Array) -> Array:
    """In place: each row with all those before it."""
    if rows[0].size < _WIDE:
        return operation.accumulate(rows, axis=0, out=rows)
    for before, after in pairwise(rows):
        operation(before, after, after)
    return rows


def running_product(factors: Array) -> Array:
    """1, and then the product of the rows so far."""
    products = np.empty((len(factors) + 1, *factors.shape[1:]))
    products[0], products[1:] = 1.0, factors
    return _running(np.multiply, products)


class _Running(ex.Function):
    may_be_undefined = False


class _Survival(_Running):
    def __call__(self, *arguments: Array) -> Array:
        (staying,) = _by_year(*arguments)
        present = running_product(staying[:-1])
        if has_gaps(staying):
            # A missing rate matters only if someone gets as far as its year, and then shows in that year.
            gone = np.logical_or.accumulate(present == 0, axis=0)
            present = np.where(gone, 0.0, np.where(np.isnan(staying), np.nan, present))
        return present


class _YearBefore(_Running):
    is_slow = False

    def __call__(self, *arguments: Array) -> Array:
        (values,) = _by_year(*arguments)
        before = np.empty(values.shape, values.dtype)
        before[0], before[1:] = 0, values[:-1]
        return before


class _TotalSoFar(_Running):
    def __call__(self, *arguments: Array) -> Array:
        return _running(np.add, np.array(_by_year(*arguments)[0], np.float64, order="C"))


class _Accumulation(_Running):
    def __call__(self, *arguments: Array) -> Array:
        rows, first, growth, addition = arguments
        return accumulate(first, *_by_year(rows, growth, addition))[:-1]


_SURVIVAL, _YEAR_BEFORE = _Survival("survival"), _YearBefore("year before")
_TOTAL_SO_FAR, _ACCUMULATION = _TotalSoFar("total so far"), _Accumulation("accumulation")


def survival(row: Expr, staying: Expr) -> Expr:
    """The chance of reaching the start of each year."""
    return ex.lookup(_SURVIVAL, row, staying)


def year_before(row: Expr, value: Expr) -> Expr:
    return value if value == ex.ZERO else ex.lookup(_YEAR_BEFORE, row, value)


def total_so_far(row: Expr, value: Expr) -> Expr:
    """This year's included."""
    return value if value == ex.ZERO else ex.lookup(_TOTAL_SO_FAR, row, value)


def accumulation(row: Expr, first: Expr, growth: Expr, addition: Expr) -> Expr:
    """The balance before each year's growth and addition."""
    if growth == ex.ONE and addition == ex.ZERO:
        return first
    return ex.lookup(_ACCUMULATION, row, first, growth, addition)
