"""Functions that run down the years. Each takes the row numbers first, and so always has a row for every year."""

import numpy as np

from rules_engine.formula import expression as ex
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.kernels import has_gaps


def _by_year(rows: Array, *values: Array) -> list[Array]:
    shape = np.broadcast_shapes(rows.shape, *(value.shape for value in values))
    return [np.broadcast_to(value, shape) for value in values]


def accumulate(first: Array | float, growth: Array, addition: Array) -> Array:
    """Balances, one more than there are years: each is the last one times its year's growth, plus its addition."""
    shape = np.broadcast_shapes(growth.shape, addition.shape, np.shape(first))
    growth, addition = np.broadcast_to(growth, shape), np.broadcast_to(addition, shape)
    balances = np.empty((shape[0] + 1, *shape[1:]))
    balances[:1] = first
    for before, grown, added, after in zip(balances, growth, addition, balances[1:], strict=False):
        np.add(np.multiply(before, grown, after), added, after)
    return balances


def running_product(factors: Array) -> Array:
    """1, and then the product of the rows so far."""
    products = np.empty((len(factors) + 1, *factors.shape[1:]))
    products[0] = 1.0
    if products[0].size < 200:
        np.cumprod(factors, axis=0, out=products[1:])
        return products
    # For wide rows this is several times faster.
    for before, factor, after in zip(products, factors, products[1:], strict=False):
        np.multiply(before, factor, after)
    return products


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
        return np.concatenate((np.zeros_like(values[:1]), values[:-1]))


class _TotalSoFar(_Running):
    def __call__(self, *arguments: Array) -> Array:
        return np.cumsum(_by_year(*arguments)[0], axis=0, dtype=np.float64)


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
