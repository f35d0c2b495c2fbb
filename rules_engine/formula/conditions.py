"""The numpy functions behind conditions. Each takes `out`, which it ignores.

A condition is two arrays of booleans: where it holds, and its gaps, where it is undefined. It does not hold at a gap.
"""

import numpy as np

from rules_engine.formula.expression import Array
from rules_engine.formula.kernels import has_gaps

NO_GAPS = np.array(False)


def holding(value: Array, out: None) -> Array:
    """From yes and no as numbers."""
    return value if value.dtype.kind == "b" else np.asarray(value > 0)


def gaps_in(value: Array, out: None) -> Array:
    return np.asarray(np.isnan(value)) if has_gaps(value) else NO_GAPS


def marked(result: Array, gaps: Array, out: None) -> Array:
    """The result, made undefined at the gaps."""
    if gaps is NO_GAPS:
        return result
    result = np.array(np.broadcast_to(result, np.broadcast(result, gaps).shape), np.float64, order="C")
    np.copyto(result, np.nan, where=gaps)
    return result


def both(left: Array, right: Array, out: None) -> Array:
    left, right = (left, right) if left.size <= right.size else (right, left)
    if left.size == 1 and left.ndim <= right.ndim:
        return right if left else np.zeros_like(right)
    return np.asarray(np.bitwise_and(left.view(np.uint8), right.view(np.uint8))).view(np.bool_)


def either(left: Array, right: Array, out: None) -> Array:
    if left is NO_GAPS or right is NO_GAPS:
        return right if left is NO_GAPS else left
    return np.asarray(np.bitwise_or(left.view(np.uint8), right.view(np.uint8))).view(np.bool_)


def fails(holds: Array, gaps: Array, out: None) -> Array:
    return np.asarray(~either(holds, gaps, None))


def gaps_where(gaps: Array, holds: Array, out: None) -> Array:
    if gaps is NO_GAPS:
        return NO_GAPS
    found = both(gaps, holds, None)
    return found if found.any() else NO_GAPS


def gaps_unless(gaps: Array, holds: Array, out: None) -> Array:
    return NO_GAPS if gaps is NO_GAPS else gaps_where(gaps, np.asarray(~holds), None)


def gaps_of_both(left: Array, left_gaps: Array, right: Array, right_gaps: Array, out: None) -> Array:
    """No if either is no, even where the other is undefined."""
    if left_gaps is NO_GAPS and right_gaps is NO_GAPS:
        return NO_GAPS
    may_hold = both(either(left, left_gaps, None), either(right, right_gaps, None), None)
    return gaps_where(either(left_gaps, right_gaps, None), may_hold, None)
