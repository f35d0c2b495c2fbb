"""The numpy function behind each kind of expression. Each takes `out`, an array to fill if it can, or None.

Floats miss thresholds: 2/3 of 90,000 must reach 60,000. So comparisons and `floor` allow a slack far smaller than
a cent or a day.
"""

import numpy as np

from rules_engine.formula.expression import Array

ABSOLUTE_SLACK, RELATIVE_SLACK = 1e-9, 1e-12
_WORTH_WIDENING, _MOST_TABLED = 2_000, 500


def slack(value: Array) -> Array:
    return ABSOLUTE_SLACK + RELATIVE_SLACK * np.abs(value)


def has_gaps(value: Array) -> bool:
    return value.dtype.kind == "f" and bool(np.isnan(np.minimum.reduce(value, axis=None, initial=0.0)))


def less_slack(value: Array, out: Array | None) -> Array:
    if out is None:
        return value - slack(value)
    np.multiply(np.abs(value, out), RELATIVE_SLACK, out)
    return np.subtract(value, np.add(out, ABSOLUTE_SLACK, out), out)


def at_least(left: Array, right: Array, out: Array | None) -> Array:
    if right.size <= left.size:
        return np.greater_equal(left, right - slack(right))  # type: ignore[no-any-return]
    return np.greater_equal(left + slack(left), right)  # type: ignore[no-any-return]


def equal(left: Array, right: Array, out: Array | None) -> Array:
    return at_least(left, right, None) & at_least(right, left, None)


def _with_whole_rows(left: Array, right: Array) -> tuple[Array, Array]:
    """numpy uses vector instructions for `minimum` and `maximum` only if both sides run along the last axis."""
    left, right = (left, right) if left.size <= right.size else (right, left)
    if right.size < _WORTH_WIDENING or right.ndim != 2 or left.shape[1:] not in ((), (1,)):
        return left, right
    rows = np.empty(right.shape if right.shape[1] == 1 else (left.size, right.shape[1]))
    rows[:] = left
    return rows, right


def least(left: Array, right: Array, out: Array | None) -> Array:
    return np.minimum(*_with_whole_rows(left, right), out=out)


def greatest(left: Array, right: Array, out: Array | None) -> Array:
    return np.maximum(*_with_whole_rows(left, right), out=out)


def where(condition: Array, then: Array, otherwise: Array, out: Array | None) -> Array:
    if out is then or out is otherwise:
        np.copyto(out, otherwise if out is then else then, where=~condition if out is then else condition)
        return out
    # A masked copy is quick only over what it skips, so it is used for the rarer case.
    if 2 * (count := np.count_nonzero(condition)) > condition.size:
        condition, then, otherwise, count = ~condition, otherwise, then, condition.size - count
    if out is None:
        shape = np.broadcast(condition, then, otherwise).shape
        if not count and otherwise.dtype.kind == "f" and otherwise.shape == shape:
            return otherwise
        out = np.empty(shape)
    np.copyto(out, otherwise)
    if count:
        np.copyto(out, then, where=condition)
    return out


def as_number(value: Array, out: Array | None) -> Array:
    return value.astype(np.float64, copy=False)


def floor(value: Array, out: Array | None) -> Array:
    return np.floor(value + slack(value), out)  # type: ignore[no-any-return]


def inverse(value: Array, out: Array | None) -> Array:
    """Undefined at zero: an infinity could hide inside a `min`."""
    zero = np.abs(value) < 1e-12
    return np.divide(1.0, np.where(zero, np.nan, value) if zero.any() else value, out)


def power(base: Array, exponent: Array, out: Array | None) -> Array:
    if base.size == 1 and exponent.size >= _WORTH_WIDENING and exponent.dtype.kind == "f":
        # Most powers are of one rate, over whole years.
        least, most = exponent.min(), exponent.max()
        if most - least < _MOST_TABLED and ((whole := (exponent - least).astype(np.intp)) + least == exponent).all():
            return np.asarray(power(base.reshape(()), least + np.arange(most - least + 1), None).take(whole))
    result = np.power(base, exponent)
    return np.where(np.isinf(result) | np.isnan(base + exponent), np.nan, result)


def steps(value: Array, thresholds: Array, values: Array, out: Array | None) -> Array:
    return values[np.searchsorted(thresholds - slack(thresholds), value, side="right")]
