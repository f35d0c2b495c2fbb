"""The functions that build the sympy expressions that formulas become.

Yes is 1 and no is 0. A value that does not exist, such as a quotient by zero, is NaN in arrays, and is an error only
if a result depends on it.
"""

import math
import sys
from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from operator import is_
from typing import Any, TypeAlias

import numpy as np
import sympy
from numpy.typing import NDArray

from rules_engine import limits
from rules_engine.errors import Problem, error
from rules_engine.formula.nodes import ORDER, Node, in_order
from rules_engine.formula.nodes import All as All
from rules_engine.formula.nodes import AnyOf as AnyOf
from rules_engine.formula.nodes import AtLeast as AtLeast
from rules_engine.formula.nodes import Equal as Equal
from rules_engine.formula.nodes import Expr as Expr
from rules_engine.formula.nodes import Floor as Floor
from rules_engine.formula.nodes import Greatest as Greatest
from rules_engine.formula.nodes import Inverse as Inverse
from rules_engine.formula.nodes import Label as Label
from rules_engine.formula.nodes import Least as Least
from rules_engine.formula.nodes import Lookup as Lookup
from rules_engine.formula.nodes import MaybeMissing as MaybeMissing
from rules_engine.formula.nodes import Not as Not
from rules_engine.formula.nodes import Power as Power
from rules_engine.formula.nodes import Product as Product
from rules_engine.formula.nodes import Steps as Steps
from rules_engine.formula.nodes import Sum as Sum
from rules_engine.formula.nodes import Symbol as Symbol
from rules_engine.formula.nodes import Undefined as Undefined
from rules_engine.formula.nodes import Where as Where
from rules_engine.formula.nodes import WholePower as WholePower
from rules_engine.formula.sums import factors_of, fraction, offset_and_rest, product_of, sum_of, whole_power

Array: TypeAlias = NDArray[Any]

NO = ZERO = sympy.S.Zero
YES = ONE = sympy.S.One
CONDITIONS = (AtLeast, Equal, All, AnyOf, Not)

# Expressions are walked recursively, and are deeper than their formulas, whose depth is limited.
sys.setrecursionlimit(max(sys.getrecursionlimit(), 10_000))


class Function(ABC):
    """Something that formulas cannot say, such as a mortality table, as a function of arrays."""

    may_be_undefined = True
    is_slow = True  # so that its results are worth keeping

    def __init__(self, name: str) -> None:
        self.label = Label(name, self)

    @abstractmethod
    def __call__(self, *arguments: Array) -> Array: ...

    def problem(self, *arguments: float) -> Problem | int | None:
        """Why there is no value for these arguments, or the position of the one that is to blame, if that is known."""
        return None


def number(value: Fraction | int | float) -> Expr:
    exact = Fraction(repr(value)) if isinstance(value, float) else value
    return fraction(exact.numerator, exact.denominator)


def constant(expression: Expr) -> Fraction | None:
    return Fraction(expression.p, expression.q) if expression.is_Rational else None


def undefined(problem: Problem) -> Expr:
    """The same fault is the same expression, so that rules that a bill leaves alone are seen to be unchanged."""
    return Undefined(Label(problem.message, problem, (problem, problem.place and problem.place.source)))


def lookup(function: Function, *arguments: Expr) -> Expr:
    if all(argument.is_Rational for argument in arguments):
        with np.errstate(all="ignore"):
            value = float(np.ravel(function(*(np.full((1, 1), float(argument)) for argument in arguments)))[0])
        if math.isfinite(value):
            return number(value)
    return Lookup(function.label, *arguments)


def _bounded(expression: Expr) -> Expr:
    coefficient = expression.args[0] if expression.is_Add or expression.is_Mul else expression
    if coefficient.is_Rational and (abs(coefficient.p) | coefficient.q).bit_length() > limits.EXACT_BITS:
        raise error("This number has too many digits to work with.", None, "Use smaller numbers or powers.")
    return expression


def add(*terms: Expr) -> Expr:
    terms = tuple([term for term in terms if term is not ZERO])
    return _bounded(terms[0] if len(terms) == 1 else sum_of(terms))


def multiply(*factors: Expr) -> Expr:
    factors = tuple([factor for factor in factors if factor is not ONE])
    return _bounded(factors[0] if len(factors) == 1 else product_of(factors))


def subtract(left: Expr, right: Expr) -> Expr:
    if right.is_Rational:
        return add(left, fraction(-right.p, right.q))
    return ZERO if left is right else add(left, multiply(sympy.S.NegativeOne, right))


def mean(values: Sequence[Expr]) -> Expr:
    """With common factors taken out, so that average pay is today's pay times one factor for the whole cohort."""
    factors = [factors_of(value) for value in values]
    common = [factor for factor in factors[0] if all(factor in others for others in factors)]
    rests = [multiply(*(factor for factor in each if factor not in common)) for each in factors]
    return multiply(*common, add(*rests), number(Fraction(1, len(values))))


def inverse(value: Expr) -> Expr:
    return 1 / value if value.is_Rational and value != ZERO else Inverse(value)


def one_over(value: Expr) -> Expr:
    """For a value that cannot be zero, which saves the search for that."""
    return whole_power(value, sympy.S.NegativeOne)


def divide(left: Expr, right: Expr) -> Expr:
    return multiply(left, inverse(right))


def power(base: Expr, exponent: Expr) -> Expr:
    if exponent.is_Rational and abs(exponent) > limits.EXPONENT:
        raise error(f"This power is past the limit of {limits.EXPONENT:,}.", None, "Use a smaller one.")
    if exponent == ONE or base == ONE:
        return base
    if base.is_Rational and exponent.is_Rational and (base > 0 or (exponent.is_Integer and (base or exponent >= 0))):
        bits = (abs(base.p) | base.q).bit_length() * abs(exponent)
        if bits > limits.EXACT_BITS:
            raise error("This power has too many digits to work with.", None, "Use smaller numbers or powers.")
        return base**exponent if exponent.is_Integer else sympy.Rational(str((base.evalf(30) ** exponent).evalf(30)))
    return Power(base, exponent)


def where(condition: Expr, then: Expr, otherwise: Expr) -> Expr:
    if condition.is_Rational or then is otherwise or (then.is_Rational and otherwise.is_Rational and then == otherwise):
        return otherwise if condition is NO else then
    if isinstance(condition, Not):
        return where(condition.args[0], otherwise, then)
    if isinstance(then, Where) and then.args[0] == condition:
        return where(condition, then.args[1], otherwise)
    if isinstance(otherwise, Where) and otherwise.args[0] == condition:
        return where(condition, then, otherwise.args[2])
    return Where(condition, then, otherwise)


def at_least(left: Expr, right: Expr) -> Expr:
    (left_offset, left_rest), (right_offset, right_rest) = offset_and_rest(left), offset_and_rest(right)
    if left_rest is right_rest and (left_rest.is_Rational or type(left_rest) is Symbol):
        return YES if left_offset.p * right_offset.q >= right_offset.p * left_offset.q else NO
    return AtLeast(left, right)


def below(left: Expr, right: Expr) -> Expr:
    return negate(at_least(left, right))


def equal(left: Expr, right: Expr) -> Expr:
    if left.is_Rational and right.is_Rational:
        return YES if (left.p, left.q) == (right.p, right.q) else NO
    if isinstance(left, Where) and right.is_Rational and left.args[1].is_Rational:
        return where(left.args[0], equal(left.args[1], right), equal(left.args[2], right))
    return Equal(*in_order((left, right)))


def negate(condition: Expr) -> Expr:
    if condition.is_Rational:
        return YES if condition is NO else NO
    return condition.args[0] if isinstance(condition, Not) else Not(condition)


def _gather(kind: type[Node], arguments: Iterable[Expr], pick: Callable[..., Expr], neutral: Expr = None) -> Expr:
    others: dict[Expr, None] = {}
    numbers = []
    for given in arguments:
        for part in given.args if type(given) is kind else (given,):
            if not part.is_Rational:
                others[part] = None
            elif part is not neutral:
                numbers.append(part)
    picked = numbers if len(numbers) < 2 else [pick(numbers)]
    if picked and neutral is not None:
        return picked[0]
    kept = [*picked, *sorted(others, key=ORDER)]
    return neutral if not kept else kept[0] if len(kept) == 1 else kind(*kept)


def all_of(*conditions: Expr) -> Expr:
    return _gather(All, conditions, min, YES)


def any_of(*conditions: Expr) -> Expr:
    return _gather(AnyOf, conditions, max, NO)


def least(*values: Expr) -> Expr:
    return _gather(Least, values, min)


def greatest(*values: Expr) -> Expr:
    return _gather(Greatest, values, max)


def is_whole(value: Expr) -> bool:
    if value.is_Add or value.is_Mul or isinstance(value, Least | Greatest):
        return all(map(is_whole, value.args))
    return isinstance(value, Floor) or bool(value.is_whole if value.is_Symbol else value.is_Integer)


def floor(value: Expr) -> Expr:
    offset, rest = offset_and_rest(value)
    return add(rest, sympy.Integer(offset.p // offset.q)) if is_whole(rest) else Floor(value)


def ceiling(value: Expr) -> Expr:
    return subtract(ZERO, floor(subtract(ZERO, value)))


def rounded(value: Expr) -> Expr:
    return floor(add(value, number(0.5)))


def steps(value: Expr, *schedule: Expr) -> Expr:
    values, thresholds = schedule[::2], schedule[1::2]
    if value.is_Rational or not thresholds:
        return values[bisect_right(thresholds, value)]
    return Steps(value, *schedule)


def _whole_power(base: Expr, exponent: Expr) -> Expr:
    return power(base, exponent) if base.is_Rational else whole_power(base, exponent)


_BUILDERS: dict[type, Callable[..., Expr]] = {
    Sum: add,
    Product: multiply,
    WholePower: _whole_power,
    Where: where,
    AtLeast: at_least,
    Equal: equal,
    All: all_of,
    AnyOf: any_of,
    Not: negate,
    Least: least,
    Greatest: greatest,
    Floor: floor,
    Power: power,
    Inverse: inverse,
    Steps: steps,
}


def rebuild(expression: Expr, arguments: Sequence[Expr]) -> Expr:
    """The same operation on other arguments, worked out as far as they allow."""
    if all(map(is_, arguments, expression.args)) and len(arguments) == len(expression.args):
        return expression
    if isinstance(expression, Lookup):
        return lookup(arguments[0].held, *arguments[1:])
    return _BUILDERS[type(expression)](*arguments)
