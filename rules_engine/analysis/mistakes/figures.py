"""Figures that read as one thing to a drafter, and as another to the rules."""

from collections.abc import Iterator
from fractions import Fraction

from rules_engine.analysis.member.facts import Member
from rules_engine.analysis.member.reading import reader_for
from rules_engine.analysis.member.wording import percent
from rules_engine.analysis.mistakes.draft import Draft
from rules_engine.errors import Problem, warning
from rules_engine.formula import expression as ex
from rules_engine.formula import tree
from rules_engine.formula.values import text_code
from rules_engine.spec.names import definitions_reached
from rules_engine.spec.plan import Plan

_PAY = Fraction(100_000)
_MOST_OF_PAY = Fraction(1, 2)


def misread_figures(draft: Draft) -> list[Problem]:
    return [*_plus_signs(draft), *_missed_pay_days(draft), *_heavy_contributions(draft)]


def _plus_signs(draft: Draft) -> Iterator[Problem]:
    """`member_rate: +1%` looks like a rise."""
    for change in (change for change in draft.changes if change.verb == "set"):
        for formula in change.provisions.formulas.values():
            line, column = formula.place.source or "", formula.place.column or 1
            if isinstance(formula, tree.Number) and line[: column - 1].rstrip().endswith("+"):
                message = f"This sets `{change.path}` to {formula.text}. It does not add to it."
                yield warning(message, formula.place, f"Write `previous + {formula.text}`, or else drop the `+`.")


def _missed_pay_days(draft: Draft) -> Iterator[Problem]:
    for change in (change for change in draft.changes if change.verb == "add"):
        day, timing = draft.plan.base.formulas.get(f"{change.path}.paid_on"), change.timing
        if not isinstance(day, tree.Day) or day.place.file != change.place.file:
            continue
        if day.value < timing.effective or (timing.until and day.value >= timing.until):
            message = f'This is never paid, since "{timing.title}" is not in force on {day.value}.'
            yield warning(message, day.place, "Change this day, or the section's `effective` or `until`.")


def _heavy_contributions(draft: Draft) -> Iterator[Problem]:
    """`previous + 1` for one percent more. A valuation would show it only in later years, and as a saving."""
    plan = draft.plan
    amounts = [plan.formula(f"{rule}.amount") for rule in plan.rules("contributions")]
    names = definitions_reached(amounts, plan.definitions)
    reaching = (c for c in draft.changes if c.path.startswith("contributions.") or c.path.partition(".")[2] in names)
    for day in dict.fromkeys(change.timing.effective for change in reaching):
        # Hired that day, so that a tier for new members applies too.
        for service in (10, 0):
            member = Member("a member", Fraction(40), Fraction(service), _PAY, day)
            shares = _shares_paid(draft, plan, member)
            total = sum(shares.values(), Fraction(0))
            if total > _MOST_OF_PAY and draft.before and shares != _shares_paid(draft, draft.before, member):
                message = f"This has members contribute {percent(total)} of pay. {draft.example(member)}."
                place = draft.blame(f"{max(shares, key=shares.__getitem__)}.amount")
                yield warning(message, place, "Check for a rate written without its % sign.")
                return


def _shares_paid(draft: Draft, plan: Plan, member: Member) -> dict[str, Fraction]:
    reader = reader_for(plan, member, draft.workshop)
    return {
        rule: (ex.constant(reader.provision(f"{rule}.amount")) or 0) / _PAY
        for rule in plan.rules("contributions")
        if reader.is_open(rule) == ex.YES and reader.provision(f"{rule}.paid_by") == text_code("member")
    }
