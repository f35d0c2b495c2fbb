"""Fitting the calendar of a law to the yearly steps of a valuation."""

import datetime
import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import ClassVar, NamedTuple

from rules_engine.formula import expression as ex
from rules_engine.formula import tree
from rules_engine.formula.algebra import substitute, thresholds_in
from rules_engine.formula.expression import Expr
from rules_engine.formula.tree import Timing
from rules_engine.formula.values import date_number

HALF = Fraction(1, 2)

_PAY_DAY = ex.Symbol("pay day")


@dataclass(frozen=True)
class Trigger:
    """The kind of day on which a rule is read, and where in the year its law is looked up."""

    first: Fraction | None  # the first such day, in years from the valuation date
    law_after: Fraction = Fraction(0)  # the law is that of so many years after the day
    # The same for a window shorter than a year. Without it, one that a valuation would step over is moved.
    window_after: Fraction | None = None

    EXIT: ClassVar["Trigger"]
    DEATH: ClassVar["Trigger"]
    ANNIVERSARY: ClassVar["Trigger"]
    ANY_DAY: ClassVar["Trigger"]

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        """A trigger is in the key of every reader, and fractions are slow to hash."""
        return hash((self.first, self.law_after, self.window_after))


Trigger.EXIT, Trigger.DEATH, Trigger.ANNIVERSARY = map(Trigger, (Fraction(0), HALF, Fraction(1)))
Trigger.ANY_DAY = Trigger(None)


class Window(NamedTuple):
    """A section is in force on a day if the day plus `shift` is from `opens` and before `closes`."""

    opens: Fraction
    closes: Fraction | None
    shift: Fraction


def window(timing: Timing, trigger: Trigger, origin: Fraction, has_own_rates: bool = False) -> Window:
    opens, closes = date_number(timing.effective), date_number(timing.until) if timing.until else None
    if not closes or trigger.first is None or closes <= origin:
        return Window(opens, closes, trigger.law_after)
    first = origin + trigger.first
    step = first + max(math.ceil(opens - first), 0)
    if is_stepped_over := step >= closes and opens >= origin:
        step = first + max(math.floor((opens + closes) / 2 - first + HALF), 0)
    if has_own_rates and trigger.first == 0:
        # Its rates are read on anniversaries, and whoever they bring out there finds it open.
        last = step if is_stepped_over else first + math.ceil(closes - first) - 1
        closes = last + HALF if is_stepped_over else max(closes, last + HALF)
        return Window(opens if opens < origin else step, closes, trigger.law_after)
    if closes - opens < 1 and trigger.window_after is not None:
        return Window(opens, closes, trigger.window_after)
    if is_stepped_over and trigger.window_after is None:
        return Window(step, step + HALF, trigger.law_after)
    return Window(opens, closes, trigger.law_after)


def hired_from(condition: tree.Formula | None) -> datetime.date | None:
    """The first day of hire, where that is all that a condition asks."""
    match condition:
        case tree.Operation(operator=">" | ">=", operands=(tree.Name(name="hire_date"), tree.Day(value=day))):
            return day + datetime.timedelta(days=condition.operator == ">" and day < datetime.date.max)
    return None


def is_for_later_hires(timing: Timing) -> bool:
    """Then it is in force on every day on which one of them can leave, and its date need not be looked up."""
    first = hired_from(timing.applies_to)
    return bool(first and first >= timing.effective and not timing.until)


def plan_year_start(day: Expr, origin: Fraction | None) -> Expr:
    """The last anniversary of the valuation date. Without a valuation, plan years start on July 1."""
    first = ex.number(HALF if origin is None else origin)
    return ex.add(first, ex.floor(ex.subtract(day, first)))


def over_the_year(read: Callable[[Expr], Expr], start: Expr, origin: Fraction) -> Expr:
    """The mean of a yearly amount over the plan year from `start`, where the law may change on any day of it."""
    amount = read(_PAY_DAY)
    changes = sorted({Fraction(0), *((day - origin) % 1 for day in thresholds_in([amount], _PAY_DAY))})
    shares: dict[Expr, Fraction] = {}
    for opens, closes in pairwise([*changes, Fraction(1)]):
        then = substitute(amount, {_PAY_DAY: ex.add(start, ex.number(opens))})
        shares[then] = shares.get(then, Fraction(0)) + closes - opens
    return ex.add(*(ex.multiply(ex.number(share), then) for then, share in shares.items()))
