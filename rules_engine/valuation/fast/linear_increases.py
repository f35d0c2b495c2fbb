"""From a payout to terms of the form amount x factor, where the factor holds all that a cohort has in common."""

from collections.abc import Iterable, Sequence
from dataclasses import fields, replace
from fractions import Fraction

from rules_engine.formula import expression as ex
from rules_engine.formula.algebra import (
    hoist,
    may_be_undefined,
    parts_using,
    proportional_form,
    substitute,
    substitution,
    uses,
)
from rules_engine.formula.expression import Expr
from rules_engine.valuation.fast.annuity_tables import TabledStream
from rules_engine.valuation.fast.cases import CaseNumbers
from rules_engine.valuation.fast.curved_streams import CurvedStream
from rules_engine.valuation.fast.nonlinear_increases import SteppedStream
from rules_engine.valuation.life import is_personal
from rules_engine.valuation.payouts import ALLOWANCE, FUNDED_ALLOWANCE, NEEDED, SINCE_EXIT, Annuity, Payout, Term
from rules_engine.valuation.rules import Rules

_UNIT = ex.Symbol("unit")
_MONEY = ("amount", "first_allowance", "increase", "funded_increase")
_INNER = frozenset({SINCE_EXIT, ALLOWANCE, FUNDED_ALLOWANCE})


def fold(rules: Rules, payout: Payout, part: str, rule: str, interest: Fraction | None = None) -> list[Term]:
    """At the valuation's interest, unless another rate is given."""
    if payout.amount == ex.ZERO or payout.at_start == payout.at_end == ex.ZERO:
        return []
    interest = rules.interest if interest is None else interest
    inner, settled = hoist(_with_waits(_expressions(payout)), _INNER, "settled")
    payout = Payout(*inner)
    if payout.first_allowance.is_Rational and payout.first_allowance != ex.ZERO:
        settled[first := ex.Symbol("first allowance")] = payout.first_allowance
        payout = replace(payout, first_allowance=first)
    symbols, compiled = tuple(settled), rules.compiled
    personal = frozenset(symbol for symbol in symbols if is_personal(settled[symbol]))
    amounts = [symbol for symbol in symbols if symbol == payout.first_allowance]
    if (linear := _proportional(payout, amounts)) is None:
        key = ("stepped", payout, symbols, interest, personal)
        stepped = compiled.once(key, lambda: SteppedStream(payout, symbols, interest, compiled, personal))
        stream, arguments = _quickest(rules, stepped, settled)
        return [Term(part, rule, ex.YES, ex.ONE, stream, (*arguments, NEEDED))]
    for symbol in (symbol for symbol in symbols if symbol in personal and symbol not in amounts):
        if wider := _proportional(payout, [*amounts, symbol]):
            linear, amounts = wider, [*amounts, symbol]
    terms, settled = [], {**settled, _UNIT: ex.ONE}
    for symbol in (*amounts, _UNIT):
        # The value is the sum of each amount times the value of the payout in which it is 1 and the others are 0.
        put = substitution(dict.fromkeys((*amounts, _UNIT), ex.ZERO) | {symbol: ex.ONE})
        unit = Payout(*map(put, _expressions(linear)))
        sources = (unit.first_allowance, *(substitute(getattr(unit, name), _NO_ALLOWANCE) for name in _MONEY))
        if any(source != ex.ZERO for source in sources):
            keys = tuple(key for key in symbols if any(uses(expression, {key}) for expression in _expressions(unit)))
            stream = _tabled(rules, unit, keys, interest)
            terms.append(Term(part, rule, ex.YES, settled[symbol], stream, tuple(settled[key] for key in keys)))
    return terms


_NO_ALLOWANCE = {ALLOWANCE: ex.ZERO, FUNDED_ALLOWANCE: ex.ZERO}


def _quickest(rules: Rules, stepped: SteppedStream, settled: dict[Expr, Expr]) -> tuple[Annuity, Iterable[Expr]]:
    """A stream with its arguments."""
    if not (curves := stepped.curves):
        return stepped, settled.values()
    facts, numbers = [settled[symbol] for symbol in stepped.shared], None
    if not any(is_personal(fact) or may_be_undefined(fact) for fact in facts):
        numbers = rules.compiled.once(("case numbers", *facts), CaseNumbers)
        facts = [ex.lookup(numbers, *facts)]
    curved = rules.compiled.once(("curved", stepped, numbers), lambda: CurvedStream(stepped, curves, numbers))
    return curved, (settled[stepped.payout.first_allowance], *facts)


def _with_waits(expressions: list[Expr]) -> list[Expr]:
    """Each test of a date, an age or the years in pay becomes a wait in whole years from the exit.

    Every exit after a threshold then has the same wait, which is none, and so shares one annuity.
    """
    waits = {}
    for part in parts_using(expressions, SINCE_EXIT):
        if isinstance(part, ex.AtLeast):
            left, right = part.args
            if not uses(to_go := ex.add(ex.subtract(right, left), SINCE_EXIT), _INNER):
                waits[part] = ex.at_least(SINCE_EXIT, ex.greatest(ex.ceiling(to_go), ex.ZERO))
            elif not uses(last := ex.add(ex.subtract(left, right), SINCE_EXIT), _INNER):
                waits[part] = ex.below(SINCE_EXIT, ex.greatest(ex.add(ex.floor(last), ex.ONE), ex.ZERO))
    return list(map(substitution(waits), expressions)) if waits else expressions


def _tabled(rules: Rules, payout: Payout, keys: tuple[Expr, ...], interest: Fraction) -> TabledStream:
    compiled = rules.compiled
    key = ("tabled", payout, keys, interest)
    return compiled.once(key, lambda: TabledStream(payout, keys, interest, compiled))


def _expressions(payout: Payout) -> list[Expr]:
    return [getattr(payout, field.name) for field in fields(payout)]


def _proportional(payout: Payout, amounts: Sequence[Expr]) -> Payout | None:
    """The payout in a form proportional to the amounts and the unit together, if it is linear in them."""
    if any(uses(chance, amounts) for chance in (payout.years, payout.at_start, payout.at_end)):
        return None
    varying = {ALLOWANCE, FUNDED_ALLOWANCE, *amounts}
    forms = {name: proportional_form(getattr(payout, name), varying, _UNIT) for name in _MONEY}
    return None if any(form is None for form in forms.values()) else replace(payout, **forms, may_increase=ex.YES)
