"""Models of what members are owed, each built once and no larger than its members need."""

import numpy as np

from rules_engine.formula import expression as ex
from rules_engine.formula.expression import Expr
from rules_engine.spec.provisions import AFTER_EXIT
from rules_engine.valuation.fast.large_groups import CommonFacts
from rules_engine.valuation.fast.member_sums import MemberSums
from rules_engine.valuation.fast.passes import Results
from rules_engine.valuation.fast.summation import Expected
from rules_engine.valuation.groups import Group
from rules_engine.valuation.model import ActiveModel, Arrival, InactiveModel
from rules_engine.valuation.rules import AT_WORK, Rules
from rules_engine.valuation.years import Trigger


class _LeanModel(ActiveModel):
    """Leaves out the benefits of an event that has no rate and is only fallen back on.

    It is right for the members for whom every product in `left_out` is zero, which is usually all of them.
    """

    def __init__(self, rules: Rules, common_facts: CommonFacts) -> None:
        self.left_out: list[Expected] = []
        super().__init__(rules, common_facts)

    def _add_event(self, event: str, arrivals: list[Arrival]) -> dict[Trigger, Expr]:
        if self.career.leavers[event]:
            return super()._add_event(event, arrivals)
        self.left_out += [Expected((one.chance,), ex.ONE, event) for one in arrivals]
        return {one.law: ex.NO for one in arrivals}


def lean_model(rules: Rules, facts: CommonFacts) -> _LeanModel:
    return rules.compiled.once(("lean model", rules.fingerprint(AT_WORK), facts), lambda: _LeanModel(rules, facts))


def active_model(rules: Rules, facts: CommonFacts, group: Group, results: Results) -> ActiveModel:
    """For just the group, whose members all have the `facts`."""
    if not rules.variation.from_entry:
        lean = lean_model(rules, facts)
        if not lean.left_out or not _is_reached(lean, group, results):
            return lean
    return rules.compiled.once(("active model", rules.fingerprint(AT_WORK), facts), lambda: ActiveModel(rules, facts))


def _is_reached(lean: _LeanModel, group: Group, results: Results) -> bool:
    run, products = MemberSums(group, lean.rules, results, lean.staff.all_gone), [lean.headcount, *lean.left_out]
    return results.once(
        ("reached", run.population, *products), lambda: any(sums[1:].any() for _, sums in run.by_member(products))
    )


def inactive_model(rules: Rules, group: Group) -> InactiveModel:
    some_end = not np.isnan(group.census.columns["ends_at_age"]).all()
    return rules.compiled.once(
        ("inactive model", rules.fingerprint(AFTER_EXIT), group.status, some_end),
        lambda: InactiveModel(rules, group.status, some_end),
    )
