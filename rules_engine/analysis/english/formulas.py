"""A formula as a phrase. Brackets are kept wherever the words could be read in two ways."""

import datetime
from enum import IntEnum
from typing import NamedTuple

from rules_engine.analysis.english.periods import Period, during
from rules_engine.analysis.member.wording import money, percent, spoken
from rules_engine.errors import Problems
from rules_engine.formula import tree, units
from rules_engine.formula.checker import Checker
from rules_engine.formula.tree import Formula, Timing
from rules_engine.formula.units import Units
from rules_engine.spec.names import facts_used, vocabulary_of
from rules_engine.spec.plan import Plan

# Stands for the assumption that a bill's own builds on. No name of a plan's has a space.
VALUATIONS_OWN = "the valuation's own"

_BUILT_IN = {
    "hire_date": "the hire date",
    "date": "the date",
    "cpi": "the year's rise in prices",
    "price_index": "the price index",
    "benefit": "the member's pension",
    "allowance": "the allowance",
    "original_allowance": "the original allowance",
    "years_in_pay": "the number of years in pay",
    "pension_start_date": "the day the pension started",
    "take_up": "the assumed take-up",
    "children": "the number of children",
    "parents": "the number of dependent parents",
}
_COMPARED = {">=": "at least", ">": "over", "<=": "at most", "<": "under", "==": "", "!=": "not"}
_DATES_COMPARED = _COMPARED | {">=": "on or after", ">": "after", "<=": "on or before", "<": "before"}
_MIRRORED = {">=": "<=", ">": "<", "<=": ">=", "<": ">", "==": "==", "!=": "!="}
_ROUNDED = {"floor": "rounded down", "ceiling": "rounded up", "round": "rounded to a whole number"}
_LONG_AGO = datetime.date(1900, 1, 1)


class Binding(IntEnum):
    """How well a phrase holds together inside another."""

    LOOSE = 0
    COMPARISON = 1
    SUM = 2
    TRAILING = 3  # it would swallow whatever came next, as `the lesser of A and B` does
    PRODUCT = 4
    WORD = 5


class Phrase(NamedTuple):
    text: str
    binding: Binding = Binding.WORD

    def within(self, binding: Binding) -> str:
        return self.text if self.binding >= binding else f"({self.text})"


def long_date(day: datetime.date) -> str:
    return f"{day:%B} {day.day}, {day.year}"


def listing(items: list[str], word: str = "and") -> str:
    return f"{', '.join(items[:-1])} {word} {items[-1]}" if len(items) > 1 else "".join(items)


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def from_when(period: Period) -> str:
    first, until = period.first > _LONG_AGO, period.until != datetime.date.max
    if first and until:
        return f"from {long_date(period.first)} through {long_date(period.until - datetime.timedelta(1))}"
    return f"from {long_date(period.first)}" if first else f"before {long_date(period.until)}" if until else ""


def _is(formula: Formula, operator: str) -> tuple[Formula, ...]:
    """Its operands, if it is that operation."""
    return formula.operands if isinstance(formula, tree.Operation) and formula.operator == operator else ()


def _is_fraction(formula: Formula) -> bool:
    operands = _is(formula, "/")
    return bool(operands) and all(isinstance(part, tree.Number) and part.text.isdecimal() for part in operands)


class Wording:
    """A parameter that has one plain value throughout the period is given by that value."""

    def __init__(self, plan: Plan, period: Period = Period()) -> None:  # noqa: B008
        self.plan, self.period = plan, period
        self._checker = Checker(vocabulary_of(plan), Problems())

    def of(self, formula: Formula, unit: Units = units.ANY) -> str:
        return self.phrase(formula, unit).text

    def units_of(self, formula: Formula) -> Units:
        return self._checker.units(formula)

    def plain_value(self, formula: Formula) -> Formula | None:
        """The number, date or word that a formula is, or that it names."""
        if isinstance(formula, tree.Name) and f"parameters.{formula.name}" in self.plan.formulas:
            formula = during(self.plan.definitions[formula.name].formula, self.period)
        is_plain = isinstance(formula, tree.Number | tree.Day | tree.Text) or _is_fraction(formula)
        return formula if is_plain else None

    def for_whom(self, timing: Timing) -> str:
        if not (condition := timing.applies_to):
            return ""
        words = self.of(condition)
        if words.startswith("the hire date is ") and self.phrase(condition).binding == Binding.COMPARISON:
            return f"for members hired {words.removeprefix('the hire date is ')}"
        if facts_used(condition, self.plan.definitions).keys() <= {"hire_date", "sex", *self.plan.base.facts}:
            return f"where {words}"
        return f"where {words} (as of {long_date(timing.effective)}, or of a later hire)"

    def when_and_for_whom(self, timing: Timing) -> str:
        return ", ".join(filter(None, (from_when(Period.of(timing)), self.for_whom(timing))))

    def phrase(self, formula: Formula, unit: Units = units.ANY) -> Phrase:
        match formula := self.plain_value(formula) or formula:
            case tree.Number(value=value, text=text):
                if "$" in text or (unit == units.DOLLARS and "%" not in text and round(value, 2) == value):
                    return Phrase(money(value) if round(value, 2) == value else text)
                return Phrase(percent(value) if unit == units.RATE and round(value, 8) == value else text)
            case tree.Day():
                return Phrase(long_date(formula.value))
            case tree.Text():
                return Phrase(spoken(formula.value))
            case tree.Flag():
                return Phrase("yes" if formula.value else "no")
            case tree.Name():
                return self._name(formula, holds=True)
            case tree.Call():
                return self._call(formula, unit)
            case tree.Operation():
                return self._operation(formula, unit)
            case tree.Previous():
                return self.phrase(formula.formula, unit)
            case tree.Cases() | tree.Dated() | tree.Amended():
                return Phrase("; ".join(self.branches(formula, unit)), Binding.LOOSE)
        return Phrase("not set")

    def branches(self, formula: Formula, unit: Units, by_line: bool = False) -> list[str]:
        """Each case, each dated value, or each tier."""

        def value(part: Formula, binding: Binding = Binding.LOOSE) -> str:
            is_branched = isinstance(part, tree.Cases | tree.Dated | tree.Amended)
            return self.phrase(part, unit).within(Binding.COMPARISON if is_branched else binding)

        if isinstance(formula, tree.Cases):
            cases = [
                f"if {self.of(when)}: {value(then)}"
                if by_line
                else f"{value(then, Binding.TRAILING)} if {self.of(when)}"
                for when, then in formula.cases
            ]
            later = (f"otherwise{',' * by_line} {case}" for case in cases[1:])
            return [*cases[:1], *later, f"otherwise{':' * by_line} {value(formula.otherwise)}"]
        if isinstance(formula, tree.Amended):
            return [f"{value(formula.new)} {self.when_and_for_whom(formula.timing)}", f"otherwise {value(formula.old)}"]
        assert isinstance(formula, tree.Dated)
        earlier = [f"{value(formula.earlier)} at first"] if formula.earlier else []
        return earlier + [f"{value(part)} {from_when(Period(day)) or 'at first'}" for day, part in formula.values]

    def _name(self, formula: tree.Name, holds: bool) -> Phrase:
        name, own = formula.name, (*self.plan.definitions, *self.plan.base.facts, *self.plan.base.tables)
        if name == "has_spouse" and name not in own:
            return Phrase(f"there is {'a' if holds else 'no'} spouse", Binding.COMPARISON)
        if not holds or self.units_of(formula) == units.YES_NO:
            return Phrase(f'"{spoken(name)}" is {"yes" if holds else "no"}', Binding.COMPARISON)
        if name in self.plan.base.tables:
            return Phrase(f"the rate in the {spoken(name)} table")
        if f"accounts.{name}" in self.plan.formulas:
            return Phrase(f'the balance of "{spoken(name)}"')
        return Phrase(spoken(name) if name in own else _BUILT_IN.get(name, spoken(name)))

    def _call(self, formula: tree.Call, unit: Units) -> Phrase:
        name, given = formula.name, formula.arguments
        first, last = (self.phrase(part, unit) for part in (given[0], given[-1]))
        if name in self.plan.definitions and self.plan.definitions[name].arguments:
            passed = listing([self.phrase(part).within(Binding.WORD) for part in given])
            return Phrase(f"the {spoken(name)} for {passed}", Binding.PRODUCT)
        if name in ("min", "max"):
            return self._bounded(formula, unit)
        if name == "average":
            years = self.phrase(given[1]).within(Binding.WORD)
            return Phrase(f"the average of {first.within(Binding.WORD)} over the last {years} years", Binding.PRODUCT)
        if name == "as_of":
            day = self.phrase(given[0]).within(Binding.WORD)
            return Phrase(f"{last.within(Binding.WORD)} as of {day}", Binding.SUM)
        if name == "annuity":
            ages = [self.phrase(part).within(Binding.WORD) for part in given]
            at, start = ("today" if age == "age" else f"at age {age}" for age in (ages[0], ages[-1]))
            return Phrase(f"the value {at} of $1 a year for life starting {start}", Binding.TRAILING)
        return Phrase(f"{first.within(Binding.WORD)}, {_ROUNDED.get(name, spoken(name))}", Binding.LOOSE)

    def _bounded(self, formula: tree.Call, unit: Units) -> Phrase:
        is_least, given = formula.name == "min", sorted(formula.arguments, key=lambda p: bool(self.plain_value(p)))
        unit = found if len(found := self.units_of(formula)) == 1 else unit
        phrases, bound = [self.phrase(part, unit) for part in given], self.plain_value(given[-1])
        if unit == units.DATE or len(given) > 2 or not bound:
            word = (("greater", "lesser"), ("later", "earlier"), ("greatest", "least"), ("latest", "earliest"))[
                2 * (len(given) > 2) + (unit == units.DATE)
            ][is_least]
            among = listing([phrase.within(Binding.PRODUCT) for phrase in phrases])
            return Phrase(f"the {word} of {among}", Binding.TRAILING)
        if not is_least and isinstance(bound, tree.Number) and not bound.value and (sides := _is(given[0], "-")):
            above, below = (self.phrase(side, unit) for side in sides)
            if self.plain_value(sides[1]) and above.binding == Binding.WORD and unit != units.DOLLARS:
                return Phrase(f"{above.text} over {below.text}", Binding.PRODUCT)
            words = f"any excess of {above.within(Binding.PRODUCT)} over {below.within(Binding.PRODUCT)}"
            return Phrase(words, Binding.TRAILING)
        if is_least and phrases[0].binding == Binding.WORD:
            return Phrase(f"{phrases[0].text} up to {phrases[1].text}", Binding.PRODUCT)
        limit = f"but no {'more' if is_least else 'less'} than {phrases[1].text}"
        return Phrase(
            f"{phrases[0].within(Binding.SUM)}, {limit}{' in all' * (phrases[0].binding == Binding.SUM)}", Binding.LOOSE
        )

    def _operation(self, formula: tree.Operation, unit: Units) -> Phrase:
        operator, first, last = formula.operator, formula.operands[0], formula.operands[-1]
        if operator in ("and", "or"):
            parts = [self.phrase(part) for part in flattened(formula)]
            joined = f" {operator} ".join(part.within(Binding.COMPARISON) for part in parts)
            return Phrase(joined, Binding.LOOSE) if len(parts) > 1 else parts[0]
        if operator == "not":
            if isinstance(first, tree.Name):
                return self._name(first, holds=False)
            return Phrase(f"it is not so that ({self.of(first)})", Binding.COMPARISON)
        if operator in tree.COMPARISONS:
            flip = self.plain_value(first) and not self.plain_value(last)
            return self._compared(last, _MIRRORED[operator], first) if flip else self._compared(first, operator, last)
        if operator == "negative":
            return Phrase(f"minus {self.phrase(first, unit).within(Binding.WORD)}", Binding.SUM)
        if operator == "^":
            base, exponent = (self.phrase(part).within(Binding.WORD) for part in (first, last))
            return Phrase(f"{base} to the power of {exponent}", Binding.SUM)
        return self._sum(formula, unit) if operator in "+-" else self._product(formula)

    def _compared(self, left: Formula, operator: str, right: Formula) -> Phrase:
        unit = self.units_of(left)
        sides = [
            self.phrase(side, unit).within(Binding.SUM if side is right else Binding.PRODUCT) for side in (left, right)
        ]
        if isinstance(left, tree.Name) and left.name in ("status", "sex") and isinstance(right, tree.Text):
            sides = ["the person", {"survivor": "a survivor", "M": "male", "F": "female"}.get(sides[1], sides[1])]
        words = (_DATES_COMPARED if unit == units.DATE else _COMPARED)[operator]
        return Phrase(" ".join(filter(None, (sides[0], "is", words, sides[1]))), Binding.COMPARISON)

    def _sum(self, formula: tree.Operation, unit: Units) -> Phrase:
        (first, last), word = formula.operands, "plus" if formula.operator == "+" else "less"
        left, right = self.phrase(first, unit), self.phrase(last, unit)
        if self.units_of(first) == units.DATE and isinstance(years := self.plain_value(last), tree.Number):
            right = Phrase(f"{years.text} year{'s' * (years.value != 1)}")
        lead = left.text if _is(first, "+") or _is(first, "-") else left.within(Binding.TRAILING)
        comma = "," * (min(left.binding, right.binding) < Binding.WORD)
        return Phrase(f"{lead}{comma} {word} {right.within(Binding.TRAILING)}", Binding.SUM)

    def _product(self, formula: tree.Operation) -> Phrase:
        first, last = formula.operands
        if formula.operator == "/":
            return self._quotient(formula)
        if self._is_share(last) and not self._is_share(first):
            first, last = last, first
        left, right = self.phrase(first, units.RATE if self._is_share(first) else units.ANY), self.phrase(last)
        if self.plain_value(first) and _counts_service(last) and right.binding >= Binding.PRODUCT:
            return Phrase(f"{left.text} for each year of {right.text}", Binding.TRAILING)
        word = "of" if self._is_share(first) and self.units_of(last) != units.YEARS else "times"
        lead = left.text if _is(first, "*") and left.binding == Binding.PRODUCT else left.within(Binding.WORD)
        if right.binding == Binding.TRAILING:
            return Phrase(f"{lead} {word} {right.text}", Binding.TRAILING)
        return Phrase(f"{lead} {word} {right.within(Binding.WORD)}", Binding.PRODUCT)

    def _quotient(self, formula: tree.Operation) -> Phrase:
        above, below = formula.operands
        if _is_fraction(formula):
            return Phrase("/".join(part.text for part in formula.operands if isinstance(part, tree.Number)))
        if factors := _is(above, "*"):
            # `9% * 1/7` is parsed as `(9% * 1) / 7`.
            part = tree.Operation(formula.place, "/", (factors[1], below))
            if _is_fraction(part) or _reduced_from(part):
                return self._product(
                    tree.Operation(formula.place, "*", (part, factors[0])[:: 1 if _is_fraction(part) else -1])
                )
        if start := _reduced_from(formula):
            age = self.phrase(start).within(Binding.WORD)
            return Phrase(f"the actuarial factor for starting today instead of at age {age}", Binding.TRAILING)
        left, right = (self.phrase(part).within(Binding.WORD) for part in (above, below))
        return Phrase(f"{left} divided by {right}", Binding.PRODUCT)

    def _is_share(self, formula: Formula) -> bool:
        value = self.plain_value(formula)
        if isinstance(value, tree.Number):
            return "%" in value.text or ("$" not in value.text and 0 < value.value < 1)
        return isinstance(value, tree.Operation)


def _reduced_from(quotient: tree.Operation) -> Formula | None:
    """The 60 of `annuity(age, 60) / annuity(age)`."""
    match quotient.operands:
        case (
            tree.Call(name="annuity", arguments=(tree.Name(name="age"), start)),
            tree.Call(name="annuity", arguments=(tree.Name(name="age"),)),
        ):
            return start
    return None


def flattened(formula: tree.Operation) -> list[Formula]:
    """The conditions that an `and` or an `or` joins, with those of any nested in it."""
    return [
        inner
        for part in formula.operands
        for inner in (flattened(part) if isinstance(part, tree.Operation) and _is(part, formula.operator) else [part])
    ]


def _counts_service(formula: Formula) -> bool:
    """A kind of service, perhaps up to or over some number of years."""
    inner = (
        formula.arguments if isinstance(formula, tree.Call) and formula.name in ("min", "max") else _is(formula, "-")
    )
    return _counts_service(inner[0]) if inner else isinstance(formula, tree.Name) and formula.name.endswith("service")
