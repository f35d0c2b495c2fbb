"""Reasoning about expressions: what they depend on, and how they can be rearranged.

Expressions share their parts heavily, so every walk here visits a part once, where sympy's own would visit it once
for each use.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations

from rules_engine.formula import expression as ex
from rules_engine.formula.expression import Expr
from rules_engine.formula.sums import factors_of as factors_of
from rules_engine.formula.sums import multiple_and_rest, offset_and_rest

_REGROUPABLE = (ex.All, ex.AnyOf, ex.Least, ex.Greatest)
# On either side of the slack that a comparison of floats allows.
_JUST_HOLDS, _JUST_FAILS, _JUST_FAILS_BY = map(ex.number, (5e-10, 1e-5, 1e-12))


def symbols_in(expression: Expr) -> frozenset[Expr]:
    return frozenset() if expression.is_Rational else expression.symbols


def sorted_symbols(*expressions: Expr) -> list[Expr]:
    return sorted(frozenset().union(*map(symbols_in, expressions)), key=lambda symbol: symbol.name)


def uses(expression: Expr, symbols: Collection[Expr]) -> bool:
    return not symbols_in(expression).isdisjoint(symbols)


def may_be_undefined(expression: Expr) -> bool:
    return not expression.is_Rational and expression.may_be_undefined


def subexpressions(expressions: Iterable[Expr], whole: Collection[Expr] = ()) -> Iterator[Expr]:
    """Every part once, each after its own parts. Those in `whole` are not taken apart."""
    seen: set[Expr] = set()
    waiting = [(expression, False) for expression in reversed(list(expressions))]
    while waiting:
        part, ready = waiting.pop()
        if ready:
            yield part
        elif part not in seen:
            seen.add(part)
            waiting.append((part, True))
            if part.args and part not in whole:
                waiting += [(argument, False) for argument in reversed(part.args)]


def parts_using(expressions: Iterable[Expr], symbol: Expr) -> set[Expr]:
    found, waiting = set(), list(expressions)
    while waiting:
        if (part := waiting.pop()) not in found and not part.is_Rational and symbol in part.symbols:
            found.add(part)
            waiting += part.args
    return found


def largest_parts_without(expressions: Iterable[Expr], symbols: Collection[Expr]) -> list[Expr]:
    found, seen, waiting = [], set(), list(expressions)
    while waiting:
        if (part := waiting.pop()) not in seen:
            seen.add(part)
            if uses(part, symbols):
                waiting += part.args
            else:
                found.append(part)
    return found


class _Replaced(dict[Expr, Expr]):
    """Each part with the replacements made, worked out when it is first asked for."""

    def __init__(self, replacements: Mapping[Expr, Expr]) -> None:
        super().__init__(replacements)
        # A part that lacks every symbol of what is replaced cannot hold it.
        tell_tale = [symbols_in(part) for part in replacements]
        self._wanted = frozenset().union(*tell_tale) if all(tell_tale) else None

    def __missing__(self, part: Expr) -> Expr:
        if self._wanted is not None and self._wanted.isdisjoint(symbols_in(part)):
            found = part
        elif isinstance(part, ex.Where) and (condition := self[part.args[0]]).is_Rational:
            found = self[part.args[1 if condition else 2]]
        else:
            found = ex.rebuild(part, [self[argument] for argument in part.args])
        self[part] = found
        return found


def substitution(replacements: Mapping[Expr, Expr]) -> Callable[[Expr], Expr]:
    """A function that replaces whole parts of an expression and works out what follows."""
    return _Replaced(replacements).__getitem__


def substitute(expression: Expr, replacements: Mapping[Expr, Expr]) -> Expr:
    return substitution(replacements)(expression)


def hoist(
    expressions: Sequence[Expr], inner: Collection[Expr], prefix: str, whole: Collection[Expr] = ()
) -> tuple[list[Expr], dict[Expr, Expr]]:
    """Lift out the largest parts that use no `inner` symbol, so that they can be worked out once, beforehand.

    Returns the expressions with a new symbol for each such part, and the part that each new symbol stands for.
    Parts in `whole` are left as they are.
    """
    inner = frozenset(inner)
    lifted: dict[Expr, Expr] = {}

    @cache
    def visit(part: Expr) -> Expr:
        if part.is_Rational or isinstance(part, ex.Label | ex.Undefined) or part in whole:
            return part
        if not uses(part, inner):
            symbol = (ex.MaybeMissing if may_be_undefined(part) else ex.Symbol)(f"{prefix} {len(lifted)}")
            lifted[symbol] = part
            return symbol
        arguments = list(part.args)
        if isinstance(part, ex.Where) and ex.ZERO in arguments[1:] and not uses(arguments[0], inner):
            # A switch on the small factor is cheaper than a switch on the large product.
            outer, rest = split_product(ex.add(*arguments[1:]), inner)
            if not may_be_undefined(rest):
                branches = (ex.ZERO if branch == ex.ZERO else outer for branch in arguments[1:])
                return ex.multiply(visit(ex.where(arguments[0], *branches)), visit(rest))
        if part.is_Add or part.is_Mul or isinstance(part, _REGROUPABLE):
            outside = [argument for argument in arguments if not uses(argument, inner)]
            if len(outside) > 1:
                arguments = [ex.rebuild(part, outside), *(argument for argument in arguments if uses(argument, inner))]
        return ex.rebuild(part, [visit(argument) for argument in arguments])

    return [visit(expression) for expression in expressions], lifted


def split_product(expression: Expr, inner: Collection[Expr]) -> tuple[Expr, Expr]:
    """The factors that use no `inner` symbol, and those that do."""
    factors = factors_of(expression)
    return (
        ex.multiply(*(factor for factor in factors if not uses(factor, inner))),
        ex.multiply(*(factor for factor in factors if uses(factor, inner))),
    )


def proportional_form(expression: Expr, symbols: Collection[Expr], unit: Expr) -> Expr | None:
    """Proves an expression linear in the symbols, or gives None.

    In the form returned each constant term is a multiple of `unit`, so that it is proportional to them all together.
    """

    @cache
    def visit(part: Expr) -> Expr | None:
        if not uses(part, symbols):
            return ex.multiply(part, unit)
        if part.is_Symbol:
            return part
        if part.is_Mul:
            varying = [factor for factor in part.args if uses(factor, symbols)]
            arguments = [visit(factor) if factor in varying else factor for factor in part.args]
            is_linear = len(varying) == 1 and all(argument is not None for argument in arguments)
            return ex.rebuild(part, arguments) if is_linear else None
        if not (part.is_Add or (isinstance(part, ex.Where) and not uses(part.args[0], symbols))):
            return None
        kept = 0 if part.is_Add else 1
        arguments = [*part.args[:kept], *map(visit, part.args[kept:])]
        return None if any(argument is None for argument in arguments) else ex.rebuild(part, arguments)

    return visit(expression)


def bends_in(expressions: Sequence[Expr], symbols: Collection[Expr]) -> list[Expr] | None:
    """Proves the expressions runs of straight lines in the symbols, or gives None.

    They can bend only where one of the differences returned changes sign. Inner ones come first. A comparison gives
    two, close together, between which they may jump.
    """
    bends, sloping = list[Expr](), set(symbols)
    for part in subexpressions(expressions):
        varying = [argument for argument in part.args if argument in sloping]
        if not varying:
            continue
        if isinstance(part, ex.AtLeast):
            gap = ex.subtract(*part.args)
            bends += [
                ex.add(gap, _JUST_HOLDS),
                ex.add(gap, _JUST_FAILS, ex.multiply(_JUST_FAILS_BY, ex.add(*part.args))),
            ]
            continue
        if isinstance(part, ex.Least | ex.Greatest):
            differences = (ex.subtract(*pair) for pair in combinations(part.args, 2))
            bends += [difference for difference in differences if uses(difference, symbols)]
        elif not (part.is_Add or (part.is_Mul and len(varying) == 1) or _chooses(part, sloping)):
            return None
        sloping.add(part)
    return list(dict.fromkeys(bends))


def _chooses(part: Expr, sloping: Collection[Expr]) -> bool:
    return isinstance(part, ex.Where) and part.args[0] not in sloping


def map_cases(expression: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """Apply a change to each of the values among which an expression's cases choose."""

    @cache
    def visit(part: Expr) -> Expr:
        return ex.where(part.args[0], *map(visit, part.args[1:])) if isinstance(part, ex.Where) else change(part)

    return visit(expression)


def thresholds_in(expressions: Iterable[Expr], symbol: Expr) -> list[Fraction]:
    """The values of the symbol at which a comparison or a schedule that depends on it alone changes."""
    found: set[Expr] = set()
    for part in parts_using(expressions, symbol):
        if isinstance(part, ex.AtLeast | ex.Equal | ex.Steps) and symbols_in(part) == {symbol}:
            for bound in part.args[2::2] if isinstance(part, ex.Steps) else part.args[1:]:
                offset, rest = offset_and_rest(ex.subtract(part.args[0], bound))
                slope, variable = multiple_and_rest(rest)
                if variable == symbol:
                    found.add(-offset / slope)
    return sorted(Fraction(value.p, value.q) for value in found)
