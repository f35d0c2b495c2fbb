"""Percent signs left out, or put in by mistake. Units cannot catch these, since a bare number may be a rate."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from rules_engine.errors import Problems, warning
from rules_engine.formula import tree, units
from rules_engine.formula.checker import Checker
from rules_engine.formula.tree import Definition, Formula
from rules_engine.spec.names import definitions_reached, facts_used
from rules_engine.spec.plan import Plan
from rules_engine.spec.provisions import units_of

_GROWTH_RATES = ("interest", "cpi", "salary_increase", "growth")


def check_percent_signs(path: str, formula: Formula, plan: Plan, problems: Problems) -> None:
    if path.endswith("pension") or (path.startswith("contributions.") and path.endswith(".amount")):
        _warn_of_multiples_of_pay(path, formula, plan, problems)
    if units_of(path) == units.RATE:
        for number in _plain_results(formula, plan.definitions):
            if number.value > 1 or (number.value == 1 and path.endswith(_GROWTH_RATES)):
                _report_missing_percent(number, problems)


def _plain_results(formula: Formula, definitions: Mapping[str, Definition]) -> Iterator[tree.Number]:
    """The bare numbers that a formula can give as they stand."""
    waiting, seen = [formula], set()
    while waiting:
        if (part := waiting.pop()) in seen:
            continue
        seen.add(part)
        match part:
            case tree.Number() if "%" not in part.text and "$" not in part.text:
                yield part
            case tree.Name() if part.name in definitions:
                waiting.append(definitions[part.name].formula)
            case tree.Cases():
                waiting += [*(then for _, then in part.cases), part.otherwise]
            case tree.Amended():
                waiting += [part.new, part.old]
            case tree.Dated():
                waiting += tree.children(part)


def _report_missing_percent(number: tree.Number, problems: Problems) -> None:
    message = f"As a rate, {number.text} is {float(number.value):,.0%}."
    problems.error(
        message, number.place, f"Write `{number.text}%`, or `{float(number.value * 100):g}%` if that is meant."
    )


def check_percent_signs_kept(definition: Definition, checker: Checker) -> None:
    """A bare number may be a rate, but `7.5` in the place of `3%` is a slip, and so is `72%` in the place of `70`."""
    if definition.arguments or checker.definition(definition) != units.RATE:
        return
    formula = definition.formula
    while isinstance(formula, tree.Amended):
        new, formula = formula.new, formula.old
        if any(number.value >= 2 for number in _plain_results(formula, {})) and isinstance(new, tree.Number):
            if "%" in new.text:
                message = f"`{definition.name}` is a number, not a rate, in the plan."
                checker.problems.error(message, new.place, f"Write `{new.text.rstrip('% ')}`.")
                return
        elif isinstance(new, tree.Number | tree.Dated):
            for number in _plain_results(new if isinstance(new, tree.Number) else replace(new, earlier=None), {}):
                if number.value >= 1:
                    _report_missing_percent(number, checker.problems)
    for number in _plain_results(definition.formula, {}):
        if number.value >= 2:
            _report_missing_percent(number, checker.problems)


def _warn_of_multiples_of_pay(path: str, formula: Formula, plan: Plan, problems: Problems) -> None:
    """`2 * service * pay` is sound in its units, and a hundred times what was meant."""
    branches = [tree.children(part) for part in tree.parts(formula) if not isinstance(part, tree.Operation | tree.Call)]
    for value in (formula, *(branch for some in branches for branch in some)):
        numbers, times_pay, others = [], False, False
        for factor in _factors(value):
            found = [number for number in _plain_results(factor, plan.definitions) if number.value > 1]
            is_name = isinstance(factor, tree.Name)
            names = facts_used(factor, plan.definitions, sections=False) if is_name and not found else {}
            numbers += found
            times_pay |= "pay" in names
            others |= not (found or "pay" in names or getattr(factor, "name", "") == "service")
        if numbers and times_pay and not others and _is_pay_itself(value, plan):
            message = f"This makes `{path}` {numbers[0].text} times pay, or more."
            problems.add(warning(message, numbers[0].place, f"If a percentage is meant, write `{numbers[0].text}%`."))


def _is_pay_itself(formula: Formula, plan: Plan) -> bool:
    """Whether nothing in the definitions used scales pay down, as a monthly pension would."""
    reached = (plan.definitions[name].formula for name in definitions_reached([formula], plan.definitions))
    scaled = (part for found in reached if "pay" in facts_used(found, plan.definitions) for part in tree.parts(found))
    return not any(isinstance(part, tree.Operation) and part.operator in ("*", "/") for part in scaled)


def _factors(formula: Formula) -> list[Formula]:
    if isinstance(formula, tree.Operation) and formula.operator == "*":
        return [factor for operand in formula.operands for factor in _factors(operand)]
    return [formula]
