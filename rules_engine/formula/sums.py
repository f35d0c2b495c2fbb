"""Sums and products in sympy's own canonical form, built directly.

sympy's constructors also look for matrices, tensors, orders and infinities, none of which a formula can hold.
Loading and running that search took a tenth of the time that it takes to price a bill.
"""

from collections.abc import Iterable
from typing import Any

import sympy
from sympy.core.add import _addsort

_ZERO, _ONE = sympy.S.Zero, sympy.S.One


def in_order(parts: Iterable[Any]) -> list[Any]:
    """sympy's order for terms and factors, which is the same in every run."""
    ordered = list(parts)
    _addsort(ordered)
    return ordered


def sum_of(terms: Iterable[Any]) -> Any:
    constant, multiples = _ZERO, dict[Any, Any]()
    for term in (part for given in terms for part in (given.args if given.is_Add else (given,))):
        if term.is_Rational:
            constant += term
        else:
            multiple, rest = term.as_coeff_Mul()
            multiples[rest] = multiples[rest] + multiple if rest in multiples else multiple
    parts = in_order(_times(multiple, sympy.Mul.make_args(rest)) for rest, multiple in multiples.items() if multiple.p)
    return sympy.Add._from_args([constant, *parts] if constant.p else parts, True)


def product_of(factors: Iterable[Any]) -> Any:
    multiple, parts = _ONE, []
    for factor in (part for given in factors for part in (given.args if given.is_Mul else (given,))):
        if factor.is_Rational:
            multiple *= factor
        else:
            parts.append(factor)
    if not multiple.p:
        return _ZERO
    if len({part.base if part.is_Pow else part for part in parts}) < len(parts):
        return sympy.Mul(multiple, *parts)  # which makes powers of equal factors
    if len(parts) == 1 and parts[0].is_Add:
        return parts[0] if multiple is _ONE else sum_of(product_of((multiple, term)) for term in parts[0].args)
    return _times(multiple, in_order(parts))


def _times(multiple: Any, factors: Iterable[Any]) -> Any:
    return sympy.Mul._from_args([*factors] if multiple is _ONE else [multiple, *factors], True)
