"""Ways in which a price can be right by the method and still mislead."""

from collections.abc import Iterator, Sequence

from rules_engine.errors import Problem, warning
from rules_engine.formula import tree
from rules_engine.spec.bill import Bill
from rules_engine.spec.checks import definitions_reached
from rules_engine.spec.names import facts_used
from rules_engine.spec.plan import Plan

_AMOUNTS = {"pay", "benefit", "allowance", "original_allowance"}


def _touched(plan: Plan, bills: Sequence[Bill]) -> Iterator[tree.Formula]:
    """The parts of formulas that the bills write, and those that use a name that they change."""
    changes = [change for bill in bills for change in bill.changes]
    written = [formula for change in changes for formula in change.provisions.formulas.values()]
    written += [change.timing.applies_to for change in changes if change.timing.applies_to]
    for formula in written:
        yield from tree.parts(formula)
    names = {change.path.partition(".")[2] for change in changes} & plan.definitions.keys()
    for formula in plan.formulas.values() if names else ():
        for part in tree.parts(formula):
            if isinstance(part, tree.Call | tree.Operation) and names & definitions_reached([part], plan.definitions):
                yield part


def grouping_bias(plan: Plan, bills: Sequence[Bill]) -> list[Problem]:
    """For a census of group averages: a cap or a floor does not bite on an average as it does on the people in it."""
    for part in _touched(plan, bills):
        is_bound = isinstance(part, tree.Call) and part.name in ("min", "max")
        if is_bound or (isinstance(part, tree.Operation) and part.operator in tree.COMPARISONS):
            sides = [
                _AMOUNTS & facts_used(side, plan.definitions, sections=False).keys() for side in tree.children(part)
            ]
            if any(sides) and not all(sides):
                message = "This bound is applied to the averages of a grouped census, which biases its cost."
                remedy = "Use a census by member, or assume a spread within groups, like `spread: 25%` under `census`."
                return [warning(message, part.place, remedy)]
    return []


def changes_future_service(plan: Plan, bills: Sequence[Bill]) -> bool:
    """Whether the bills treat service or pay after some day differently from what came before."""
    if any(change.path.startswith("accounts.") for bill in bills for change in bill.changes):
        return True
    calls = (part for part in _touched(plan, bills) if isinstance(part, tree.Call) and part.name == "as_of")
    return any({"service", "pay"} & facts_used(call.arguments[1], plan.definitions).keys() for call in calls)
