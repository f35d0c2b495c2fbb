"""A price worked out again at the plausible ends of what is inferred."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from rules_engine.errors import InputError, Problem, warning
from rules_engine.pricing.noise import sign_of
from rules_engine.pricing.plausible import AtEnd, Doubt, bearing_on, doubts_in, written
from rules_engine.pricing.priced import End, PlausibleRange, PriceResult
from rules_engine.pricing.sides import Pricing
from rules_engine.projection.long_run import IN_FULL, StateCost, state_cost
from rules_engine.spec.document import Node

_MOST_BY_DEFAULT = 3
_FIGURES = ("accrued_liability", "normal_cost", "contribution", "present_value_with_unfunded")


Outcome = End | Problem | None


def _ends_wanted(pricing: Pricing, doubts: list[Doubt], in_full: bool) -> list[tuple[Doubt, Node]]:
    chosen = doubts if in_full else bearing_on(doubts, pricing.basis.valuation, pricing.bills)
    chosen = chosen if in_full else sorted(chosen, key=lambda doubt: not doubt.is_the_bills)[:_MOST_BY_DEFAULT]
    return [(doubt, node) for doubt in doubts if doubt in chosen for node in doubt.ends]


def ends_to_try(pricing: Pricing, in_full: bool, has_long_run: bool) -> list[Callable[[], Outcome]]:
    """Unless `in_full`, only a few that bear on the bills are tried, and on today's figures if those move at all."""
    if pricing.on_published or not (doubts := list(doubts_in(pricing.basis.valuation, pricing.bills))):
        return []
    projects = has_long_run and (in_full or not round(_end(pricing, "", None).accrued_liability))
    return [partial(_at, pricing, *end, projects) for end in _ends_wanted(pricing, doubts, in_full)]


def plausible_ranges(
    pricing: Pricing, result: PriceResult, in_full: bool, outcomes: list[Outcome], warnings: list[Problem]
) -> tuple[PlausibleRange, ...]:
    if not (doubts := list(doubts_in(pricing.basis.valuation, pricing.bills))):
        return ()
    assumed = _end(pricing, "", result.long_run.cost if result.long_run else None)
    wanted = _ends_wanted(pricing, doubts, in_full)
    warnings += (one for one in outcomes if isinstance(one, Problem))
    found = []
    for doubt in doubts:
        tried = [outcome for (of, _), outcome in zip(wanted, outcomes, strict=True) if of is doubt]
        if (ends := tuple(one for one in tried if isinstance(one, End))) or not tried:
            turns = tuple(name for name in _FIGURES if any(_turns(assumed, end, name) for end in ends))
            own = replace(assumed, value=written(doubt.node.entries.get("value")))
            found.append(PlausibleRange(doubt.subject, doubt.node.place_of("plausible"), own, ends, turns))
    return tuple(found)


def _turns(assumed: End, end: End, name: str) -> bool:
    return sign_of(getattr(assumed, name) or 0.0) * sign_of(getattr(end, name) or 0.0) < 0


def _at(pricing: Pricing, doubt: Doubt, node: Node, projects: bool) -> Outcome:
    """None if the value is not in use, and a warning if the end cannot be valued."""
    study, basis = pricing.study, pricing.basis
    try:
        at_end = AtEnd(doubt, node)
        if (valuation := at_end.valuation(basis.valuation)) is basis.valuation:
            return None
        laws = tuple(map(at_end.bill, study.later_laws))
        study = study.varied(at_end.valuation(study.valued), at_end.valuation(study.baseline), laws)
        varied = Pricing(study, replace(basis, valuation=valuation))
        return _end(varied, written(node), state_cost(*varied.forecasts, IN_FULL) if projects else None)
    except InputError as failure:
        cause = failure.problems[0]
        return warning(f"This plausible end is left out. {cause.message}", node.place, cause.remedy)


def _end(pricing: Pricing, value: str, cost: StateCost | None) -> End:
    old, new = pricing.headline
    return End(
        value,
        new.accrued_liability.total - old.accrued_liability.total,
        new.normal_cost.total - old.normal_cost.total,
        new.contribution.total - old.contribution.total if old.contribution and new.contribution else None,
        cost.present_value_with_unfunded if cost else None,
    )
