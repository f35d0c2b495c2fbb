"""A formula's tree to a sympy expression, node by node, for one member on one day under the law of one day."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, MutableMapping
from dataclasses import dataclass, field, replace
from typing import Self

from rules_engine import limits
from rules_engine.errors import InputError, Place, Problem, error
from rules_engine.formula import expression as ex
from rules_engine.formula import tree
from rules_engine.formula.expression import Expr
from rules_engine.formula.tree import Definition, Formula
from rules_engine.formula.values import date_number, text_code


@dataclass(frozen=True, eq=False)
class Arguments:
    """Those of a definition in use. They stay formulas, since `average` and `as_of` read them on other days."""

    formulas: Mapping[str, Formula]
    caller: "Arguments | None"


@dataclass
class Record:
    """What the readers of one plan share: their work so far, and where each step that can fail was written."""

    steps: int = 0
    places: MutableMapping[Expr, Place] = field(default_factory=dict)
    schedules: dict[tree.Dated, list[tuple[Expr, Formula, list[Expr]]]] = field(default_factory=dict)


class Reader(ABC):
    """Facts that are numbers give an exact result, and facts that are symbols give an expression in them."""

    def __init__(self, definitions: Mapping[str, Definition], day: Expr, record: Record) -> None:
        self.definitions, self.day, self.record = definitions, day, record
        self.calendar_day = day  # for dated values
        self.readings: dict[tuple[Formula, Arguments | None, Expr], Expr] = {}

    @abstractmethod
    def fact(self, name: str, place: Place) -> Expr:
        """Any name that is not a definition."""

    @abstractmethod
    def on(self, day: Expr) -> Self:
        """The same member under the same law, on another day."""

    @abstractmethod
    def in_force(self, timing: tree.Timing) -> Expr: ...

    @abstractmethod
    def annuity(self, age: Expr, starting_age: Expr, place: Place) -> Expr: ...

    def of_fund(self, name: str, values: list[Expr], place: Place) -> Expr:
        """A function of the whole fund, such as `fund_return`. To a member it is one more fact."""
        return self.fact(name, place)

    def at_least(self, left: Expr, right: Expr) -> Expr:
        return ex.at_least(left, right)

    def read(self, formula: Formula, arguments: Arguments | None = None, absent: Expr = None) -> Expr:
        """`absent` stands in for a provision that is not in force; without it, that is a fault."""
        key = formula, arguments, absent
        if key not in self.readings:
            self.record.steps += 1
            try:
                if self.record.steps > limits.FORMULA_STEPS:
                    message = f"Written out in full, the rules pass the limit of {limits.FORMULA_STEPS:,} steps."
                    raise error(message, None, "Nest fewer averages and definitions in one another.")
                self.readings[key] = self._read(formula, arguments, absent)
            except InputError as failure:
                located = (replace(problem, place=problem.place or formula.place) for problem in failure.problems)
                raise InputError(*located) from None
        return self.readings[key]

    def _read(self, formula: Formula, arguments: Arguments | None, absent: Expr) -> Expr:
        match formula:
            case tree.Number():
                return ex.number(formula.value)
            case tree.Day():
                return ex.number(date_number(formula.value))
            case tree.Text():
                return ex.number(text_code(formula.value))
            case tree.Flag():
                return ex.YES if formula.value else ex.NO
            case tree.Name(name=name):
                if arguments and name in arguments.formulas:
                    return self.read(arguments.formulas[name], arguments.caller)
                if name in self.definitions:
                    return self.read(self.definitions[name].formula)
                return self.fact(name, formula.place)
            case tree.Call():
                return self._call(formula, arguments)
            case tree.Operation():
                return self._operation(formula, arguments)
            case tree.Cases():
                cases = ((self.read(when, arguments), then) for when, then in formula.cases)
                return self._first_match([*cases, (ex.YES, formula.otherwise)], arguments, absent)
            case tree.Dated():
                return self._dated(formula, arguments, absent)
            case tree.Previous():
                return self.read(formula.formula, arguments, absent)
            case tree.Amended():
                branches = [(self.in_force(formula.timing), formula.new), (ex.YES, formula.old)]
                return self._first_match(branches, arguments, absent)
        if absent is not None:
            return absent
        message = "This is not in force here, but a rule still uses it."
        return ex.undefined(Problem(message, formula.place, "Change or repeal the rules that use it, too."))

    def _first_match(self, cases: list[tuple[Expr, Formula]], arguments: Arguments | None, absent: Expr) -> Expr:
        reached = cases[: next(index for index, (when, _) in enumerate(cases) if when == ex.YES) + 1]
        result = ex.ZERO
        for when, then in reversed(reached):
            if when != ex.NO:
                result = ex.where(when, self.read(then, arguments, absent), result)
        return result

    def _dated(self, formula: tree.Dated, arguments: Arguments | None, absent: Expr) -> Expr:
        if formula.earlier:
            result = self.read(formula.earlier, arguments, absent)
        else:
            message = f"This has no value before {formula.values[0][0]}, and an earlier one is needed."
            result = ex.undefined(Problem(message, formula.place, "Add a value with an earlier date."))
        runs = self.record.schedules.get(formula) or self.record.schedules.setdefault(formula, _runs(formula))
        if self.calendar_day.is_Rational:
            runs = [run for run in runs if run[0] <= self.calendar_day][-1:]
        for start, written, schedule in runs:
            value = ex.steps(self.calendar_day, *schedule) if schedule else self.read(written, arguments, absent)
            result = ex.where(ex.at_least(self.calendar_day, start), value, result)
        return result

    def _call(self, formula: tree.Call, arguments: Arguments | None) -> Expr:
        name, given = formula.name, formula.arguments
        if (definition := self.definitions.get(name)) and definition.arguments:
            passed = Arguments(dict(zip(definition.arguments, given, strict=True)), arguments)
            return self.read(definition.formula, passed)
        if name == "as_of":
            return self.on(ex.least(self.read(given[0], arguments), self.day)).read(given[1], arguments)
        if name == "average":
            return self._average(given[0], arguments, self.read(given[1], arguments), given[1].place)
        values = [self.read(value, arguments) for value in given]
        if name == "annuity":
            return self.annuity(values[0], values[-1], formula.place)
        return _FUNCTIONS[name](*values) if name in _FUNCTIONS else self.of_fund(name, values, formula.place)

    def _average(self, formula: Formula, arguments: Arguments | None, years: Expr, place: Place) -> Expr:
        if isinstance(years, ex.Steps):
            day, chosen, *schedule = years.args
            for start, value in zip(schedule[::2], schedule[1::2], strict=True):
                chosen = ex.where(ex.at_least(day, start), value, chosen)
            years = chosen
        if isinstance(years, ex.Where):
            then, otherwise = (self._average(formula, arguments, branch, place) for branch in years.args[1:])
            return ex.where(years.args[0], then, otherwise)
        if isinstance(years, ex.Undefined):
            return years
        if not years.is_Integer or not 1 <= years <= limits.AVERAGE_YEARS:
            remedy = f"Give a whole number from 1 to {limits.AVERAGE_YEARS}, or `cases` of such numbers."
            raise error("An average cannot run over this many years.", place, remedy)
        earlier = (self.on(ex.add(self.day, ex.number(-back))) for back in range(1, int(years) + 1))
        return ex.mean([reader.read(formula, arguments) for reader in earlier])

    def _operation(self, formula: tree.Operation, arguments: Arguments | None) -> Expr:
        values = [self.read(operand, arguments) for operand in formula.operands]
        first, last = values[0], values[-1]
        match formula.operator:
            case "/":
                return ex.multiply(first, self._may_fail(ex.inverse(last), formula.place))
            case "^":
                return self._may_fail(ex.power(first, last), formula.place)
            case "negative":
                return ex.subtract(ex.ZERO, first)
            case ">=" | "<=":
                return self.at_least(*(values if formula.operator == ">=" else reversed(values)))
            case "<" | ">":
                return ex.negate(self.at_least(*(values if formula.operator == "<" else reversed(values))))
            case "!=":
                return ex.negate(ex.equal(first, last))
        return _OPERATIONS[formula.operator](*values)

    def _may_fail(self, expression: Expr, place: Place) -> Expr:
        if isinstance(expression, ex.Inverse | ex.Power):
            self.record.places.setdefault(expression, place)
        return expression


def _runs(formula: tree.Dated) -> list[tuple[Expr, Formula, list[Expr]]]:
    """Each value with its first day. Plain numbers in a row are one schedule, so that they take one look-up."""
    runs: list[tuple[Expr, Formula, list[Expr]]] = []
    for day, written in formula.values:
        start = ex.number(date_number(day))
        numbers = [ex.number(written.value)] if isinstance(written, tree.Number) else []
        if numbers and runs and runs[-1][2]:
            runs[-1][2].extend([start, *numbers])
        else:
            runs.append((start, written, numbers))
    return runs


_FUNCTIONS: dict[str, Callable[..., Expr]] = {
    "min": ex.least,
    "max": ex.greatest,
    "floor": ex.floor,
    "ceiling": ex.ceiling,
    "round": ex.rounded,
}
_OPERATIONS: dict[str, Callable[..., Expr]] = {
    "+": ex.add,
    "-": ex.subtract,
    "*": ex.multiply,
    "==": ex.equal,
    "and": ex.all_of,
    "or": ex.any_of,
    "not": ex.negate,
}
