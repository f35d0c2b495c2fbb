"""The search for drafting mistakes: in full for `pension check`, and the part that bears on a price."""

from collections.abc import Collection, Iterator

import numpy as np

from rules_engine.analysis.mistakes.amounts import negative_amounts, undefined_benefits
from rules_engine.analysis.mistakes.draft import Draft
from rules_engine.analysis.mistakes.eligibility import forced_out, never_chosen
from rules_engine.analysis.mistakes.falling import falling_pensions
from rules_engine.analysis.mistakes.idle import idle_sections, unused_names
from rules_engine.analysis.mistakes.rates import touches_eligibility, unused_retirements
from rules_engine.analysis.mistakes.survey import Survey, expressions_of
from rules_engine.analysis.study import Study
from rules_engine.analysis.trials.layout import Trials
from rules_engine.errors import InputError, Problem
from rules_engine.formula.tree import Timing
from rules_engine.formula.values import STATUSES
from rules_engine.spec.valuation import Valuation
from rules_engine.valuation.engine import Basis
from rules_engine.valuation.workshop import Workshop


def mistakes_in(draft: Draft, study: Study | None, valuation: Valuation | None) -> Iterator[Problem]:
    """`valuation` is the study's, with the draft's plan. Of a bill, only what the plan did not already have."""
    by_version = [expressions_of(reader) for reader in draft.readers]
    if not draft.bills or by_version[0] != by_version[1]:
        trials = Trials.around([draft.plan], [part for parts in by_version for part in parts], draft.days)
        after = Survey(trials, draft.readers[0])
        before = Survey(trials, draft.readers[1]) if draft.bills else None
        for search in (forced_out, never_chosen, falling_pensions, undefined_benefits):
            yield from search(draft, after, before)
    yield from negative_amounts(draft)
    yield from idle_sections(draft, valuation) if draft.bills else unused_names(draft.plan, valuation)
    if study and valuation:
        yield from _free_retirements(draft, study, valuation)


def mistakes_in_price(study: Study, basis: Basis, costless: Collection[Timing]) -> list[Problem]:
    """Those that make a bill look free. Only the `costless` sections are tried for an effect."""
    valuation = basis.valuation
    draft = Draft(valuation.plan, study.bills_in(basis), Workshop())
    try:
        return [*idle_sections(draft, valuation, costless), *_free_retirements(draft, study, valuation)]
    except InputError:  # rules too large to try on every kind of member can still be priced
        return []


def _free_retirements(draft: Draft, study: Study, valuation: Valuation) -> Iterator[Problem]:
    if not touches_eligibility(draft):
        return
    hired_at = np.zeros(1)
    if "census" in study.baseline.document:
        census = study.engine.census(Basis(study.baseline))
        hired_at = (census.columns["age"] - census.columns["service"])[census.status == STATUSES.index("active")]
    if len(hired_at):
        yield from unused_retirements(draft, valuation, float(hired_at.min()))
