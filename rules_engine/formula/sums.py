"""Sums and products in canonical form: like terms and equal factors gathered, as sympy gathers them.

sympy's constructors also look for matrices, tensors, orders and infinities, none of which a formula can hold.
"""

from collections.abc import Iterable
from functools import lru_cache, reduce

import sympy

from rules_engine.formula.nodes import ORDER, Expr, Product, Sum, WholePower

_ZERO, _ONE = sympy.S.Zero, sympy.S.One


@lru_cache(maxsize=4_096)
def fraction(above: int, below: int) -> Expr:
    """Arithmetic on the whole numbers, and then this, is several times faster than sympy's operators."""
    return sympy.Rational(above, below)


def factors_of(expression: Expr) -> tuple[Expr, ...]:
    return expression.args if expression.is_Mul else (expression,)


def offset_and_rest(expression: Expr) -> tuple[Expr, Expr]:
    """The number in a sum, and all else."""
    if expression.is_Add and expression.args[0].is_Rational:
        return expression.args[0], _joined(Sum, expression.args[1:], _ZERO)
    return (expression, _ZERO) if expression.is_Rational else (_ZERO, expression)


def multiple_and_rest(expression: Expr) -> tuple[Expr, Expr]:
    """The number in a product, and all else."""
    if expression.is_Mul and expression.args[0].is_Rational:
        return expression.args[0], _joined(Product, expression.args[1:], _ONE)
    return (expression, _ONE) if expression.is_Rational else (_ONE, expression)


def sum_of(terms: Iterable[Expr]) -> Expr:
    constant = _ZERO
    alike: dict[tuple[Expr, ...], list[Expr]] = {}
    for given in terms:
        for term in given.args if given.is_Add else (given,):
            if not term.is_Rational:
                factors = term.args if term.is_Mul else (term,)
                alike.setdefault(factors[1:] if factors[0].is_Rational else factors, []).append(term)
            elif term.p:
                constant = _plus(constant, term) if constant.p else term
    parts = [found[0] if len(found) == 1 else _gathered(found, factors) for factors, found in alike.items()]
    parts = sorted([part for part in parts if part is not _ZERO], key=ORDER)
    return _joined(Sum, [constant, *parts] if constant.p else parts, _ZERO)


def _plus(left: Expr, right: Expr) -> Expr:
    return fraction(left.p * right.q + right.p * left.q, left.q * right.q)


def _gathered(terms: list[Expr], factors: tuple[Expr, ...]) -> Expr:
    multiple = reduce(_plus, [first if (first := factors_of(term)[0]).is_Rational else _ONE for term in terms])
    return _times(multiple, factors) if multiple.p else _ZERO


def product_of(factors: Iterable[Expr]) -> Expr:
    multiple = _ONE
    powers: dict[Expr, int] = {}
    for given in factors:
        for factor in given.args if given.is_Mul else (given,):
            if not factor.is_Rational:
                base, exponent = (factor.args[0], factor.args[1].p) if factor.is_Pow else (factor, 1)
                powers[base] = powers.get(base, 0) + exponent
            elif not factor.p:
                return _ZERO
            else:
                multiple = factor if multiple is _ONE else fraction(multiple.p * factor.p, multiple.q * factor.q)
    parts = [base if n == 1 else WholePower(base, fraction(n, 1)) for base, n in powers.items() if n]
    if len(parts) == 1 and parts[0].is_Add:
        return parts[0] if multiple is _ONE else sum_of([product_of((multiple, term)) for term in parts[0].args])
    return _times(multiple, sorted(parts, key=ORDER))


def whole_power(base: Expr, exponent: Expr) -> Expr:
    """Of a base that is not zero, if the exponent is negative."""
    return product_of(
        factor**exponent
        if factor.is_Rational
        else WholePower(*((factor.args[0], factor.args[1] * exponent) if factor.is_Pow else (factor, exponent)))
        for factor in factors_of(base)
    )


def _times(multiple: Expr, factors: Iterable[Expr]) -> Expr:
    return _joined(Product, [*factors] if multiple is _ONE else [multiple, *factors], _ONE)


def _joined(kind: type, parts: list[Expr] | tuple[Expr, ...], empty: Expr) -> Expr:
    return empty if not parts else parts[0] if len(parts) == 1 else kind(*parts)
