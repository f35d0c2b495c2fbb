"""How sure a price is: the same bills under other assumptions, and under random returns."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

import numpy as np

from rules_engine.baseline.study import Appraisal
from rules_engine.errors import InputError, Problem, warning
from rules_engine.formula.expression import Array
from rules_engine.formula.tree import names_in
from rules_engine.funding.years_ahead import FundingProjection
from rules_engine.projection.forecast import Forecast
from rules_engine.projection.long_run import forecasts
from rules_engine.projection.measures import Measures, measures_of
from rules_engine.projection.paths import bands, randomness_assumed, simulate
from rules_engine.projection.projected import Band, Simulation
from rules_engine.projection.scenario import Assumed
from rules_engine.projection.tally import YEARS, Tally
from rules_engine.valuation.engine import Basis
from rules_engine.valuation.rules import Variation

_POINT = Fraction(1, 100)


@dataclass(frozen=True)
class Sensitivity(Measures):
    """The change that the bills make under one set of assumptions."""

    name: str
    title: str


@dataclass(frozen=True)
class SimulatedPrice:
    """Both sides meet the same returns, and pay as in `LongRun.expected`. What is expected is the paths' mean."""

    before: Simulation
    after: Simulation
    total_cost: Band
    present_value_of_cost: Band
    assumed: Assumed
    present_value_with_unfunded: Band
    benefits_present_value: Band  # as in `StateCost`: it varies only where rules are tied to the fund or to prices
    contributions: Band  # over the thirty years, as is the next
    debt_service: Band
    expected_total_cost: float
    expected_cost: float  # `present_value_with_unfunded`
    expected_benefits: float
    expected_by_payer: dict[str, float]  # of the total
    chance_of_cost: float  # the share of paths on which `present_value_with_unfunded` is above zero


@dataclass(frozen=True)
class Risk:
    """The first of any `sensitivities` is the price itself, named `assumed`."""

    sensitivities: tuple[Sensitivity, ...]
    simulation: SimulatedPrice | None


def _variations(basis: Basis) -> Iterator[tuple[str, str, Variation]]:
    valuation = basis.valuation
    yield "assumed", "As assumed", Variation()
    yield "interest_down", "Interest 1 point lower", Variation(interest=-_POINT)
    yield "interest_up", "Interest 1 point higher", Variation(interest=_POINT)
    yield "longer_lives", "Pensioners' death rates 10% lower", Variation(mortality=Fraction(9, 10))
    if "assumptions.salary_increase" in valuation.assumptions:
        yield "pay_growth_down", "Pay growth 1 point lower", Variation(pay_growth=-_POINT)
        yield "pay_growth_up", "Pay growth 1 point higher", Variation(pay_growth=_POINT)
    formulas = valuation.plan.formulas | valuation.assumptions
    if any(path.endswith(".take_up") or "take_up" in names_in(formula) for path, formula in formulas.items()):
        yield "take_up_down", "Take-up half as high", Variation(take_up=Fraction(1, 2))
        yield "take_up_up", "Take-up half as high again", Variation(take_up=Fraction(3, 2))


def sensitivities(
    before: Appraisal, after: Appraisal, over_the_years: bool
) -> list[Callable[[], Sensitivity | Problem]]:
    """The work for each case. One that cannot be valued gives a warning."""
    study, calibrated = after.study, after.methods.liability != "computed"

    def priced(name: str, title: str, variation: Variation) -> Sensitivity | Problem:
        try:
            old, new = (
                study.computed(replace(side.basis, variation=variation), calibrated) for side in (before, after)
            )
            measures = measures_of(old, new, forecasts(old, new) if over_the_years else None)
        except InputError as failure:
            cause = failure.problems[0]
            return warning(f'The case "{title}" is left out. {cause.message}', cause.place, cause.remedy)
        return Sensitivity(name, title, **vars(measures))

    return [partial(priced, *case) for case in _variations(after.basis)]


def simulate_price(before: Forecast, after: Forecast, paths: int, seed: int) -> SimulatedPrice:
    def run(side: Forecast) -> tuple[Simulation, Array, dict[str, float]]:
        costs, by_payer = [], defaultdict[str, float](float)

        def gather(funding: FundingProjection) -> None:
            tally = Tally(side, funding, before)
            total, debt_service = tally.total().sum(axis=0), tally.total("debt_service").sum(axis=0)
            worth, contributions = tally.present_value, tally.total("contribution").sum(axis=0)
            costs.append([total, worth, worth + tally.left_to_pay, tally.benefits_cost(), contributions, debt_service])
            for (_, payer), amounts in tally.by_year.items():
                by_payer[payer] += float(amounts.sum()) / paths

        return simulate(side, paths, seed, YEARS + 1, gather), np.concatenate(costs, axis=1), by_payer

    (old, old_costs, old_payers), (new, new_costs, new_payers) = run(before), run(after)
    changes = new_costs - old_costs
    means, chance = changes.mean(axis=1).tolist(), float((changes[2] >= 1).mean())
    total, worth, whole, benefits, contributions, debt_service = bands(changes)
    return SimulatedPrice(
        before=old,
        after=new,
        total_cost=total,
        present_value_of_cost=worth,
        assumed=randomness_assumed(after),
        present_value_with_unfunded=whole,
        benefits_present_value=benefits,
        contributions=contributions,
        debt_service=debt_service,
        expected_total_cost=means[0],
        expected_cost=means[2],
        expected_benefits=means[3],
        expected_by_payer={payer: new_payers[payer] - old_payers[payer] for payer in [*old_payers, *new_payers]},
        chance_of_cost=chance,
    )
