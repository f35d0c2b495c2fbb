"""Telling when two sets of rules are alike, so that what a bill leaves alone is valued once."""

from collections.abc import Hashable
from dataclasses import replace
from fractions import Fraction

from rules_engine.formula import tree
from rules_engine.spec.names import definitions_reached
from rules_engine.spec.provisions import NAMED_GROUPS, is_within
from rules_engine.valuation.assumptions import Assumptions, Variation


def _assumed(rules: Assumptions) -> list[tree.Formula]:
    """The formulas that are read beside the plan's own."""
    shares = [fact.share for fact in rules.plan.base.facts.values() if fact.share]
    return [*shares, *(rules.valuation.assumptions.values() if rules.valuation else ())]


def as_formulas_see_it(rules: Assumptions) -> Variation:
    """Pensioners' mortality enters no formula, and interest only as `fund_return`."""
    variation, formulas = rules.variation, [*rules.plan.formulas.values(), *_assumed(rules)]
    reads_return = any("fund_return" in tree.names_in(formula) for formula in formulas)
    return replace(variation, interest=variation.interest * reads_return, mortality=Fraction(1))


def fingerprint_of(rules: Assumptions, groups: tuple[str, ...]) -> Hashable:
    plan, valuation, assumed = rules.plan, rules.valuation, _assumed(rules)
    used = {p: f for p, f in plan.formulas.items() if p.partition(".")[0] in (*groups, "actuarial_basis")}
    names = definitions_reached([*used.values(), *assumed], plan.definitions)
    reached = (*used.values(), *assumed, *(d.formula for name, d in plan.definitions.items() if name in names))
    if any(f"accounts.{name}" in plan.formulas for formula in reached for name in tree.names_in(formula)):
        used |= {path: formula for path, formula in plan.formulas.items() if path.startswith("accounts.")}
        names = definitions_reached([*used.values(), *assumed], plan.definitions)
    paths = {*used, *(f"{group}.{name}" for group in NAMED_GROUPS for name in names)}
    return (
        *(formula for path, formula in plan.base.formulas.items() if path in paths),
        *(c for c in plan.changes if c.verb == "assume" or any(is_within(path, c.path) for path in paths)),
        *plan.base.facts.values(),
        *rules.tables.items(),
        *(valuation.own_assumptions.formulas.values() if valuation else rules.assumed.items()),
        *(rules.origin, valuation and valuation.day_assumed, rules.variation, rules.looks_back),
    )
