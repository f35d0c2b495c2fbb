"""The members' side of a projection: today's members and new hires, year by year."""

from dataclasses import dataclass, fields, replace

import numpy as np

from rules_engine.analysis.outlook.profile import NewHire, profile_of
from rules_engine.analysis.outlook.scenario import Assumed, Scenario, percent
from rules_engine.analysis.study import Study
from rules_engine.analysis.valued import ValuationResult
from rules_engine.formula.expression import Array
from rules_engine.funding.projection import YearlyCosts
from rules_engine.valuation.engine import Basis
from rules_engine.valuation.hires import hires_to_fill
from rules_engine.valuation.results import CashFlows


@dataclass(frozen=True, eq=False)
class Membership:
    """One number for each year. `costs.member_contributions` takes in those of employers other than the State."""

    costs: YearlyCosts
    active_members: Array
    new_hires: Array
    other_employers: Array
    outside_at_start: Array  # benefits paid from outside the fund
    outside_at_end: Array
    profile: tuple[NewHire, ...]
    assumed: tuple[Assumed, ...]


def project_members(opening: ValuationResult, scenario: Scenario, years: int) -> Membership:
    """For `years` valuations, of which `opening` is the first: computed, calibrated or published."""
    study: Study = opening.study
    basis: Basis = opening.basis
    engine, discount = study.engine, 1 / (1 + opening.methods.interest)
    today = engine.cash_flows(basis, years)
    hires, profile, numbers = None, None, np.zeros(years)
    if today.active_members[0] > 0 and not scenario.closed:
        profile = profile_of(study, basis, scenario, years)
        wanted = today.active_members[0] * (1 + (scenario.headcount_growth or 0.0)) ** np.arange(years)
        hires = hires_to_fill(engine, basis, profile.people, profile.pay_index, wanted - today.active_members[:years])
    later = engine.cash_flows(basis, years, hires) if hires else _times(today, 0.0)
    if hires and hires.start is not None:
        numbers = numbers + np.bincount(hires.start.astype(np.intp), hires.count, years)
    outside = np.zeros((2, years))
    if any(path.endswith(".outside_fund") for path in basis.valuation.plan.formulas):
        counted = replace(basis, variation=replace(basis.variation, count_outside=True))
        for group, inside in ((None, today), (hires, later))[: 2 if hires else 1]:
            outside += (_benefits(engine.cash_flows(counted, years, group)) - _benefits(inside))[:, :years]
    if opening.methods.liability != "computed":
        today, later = _carried_over(today, later, opening)
    flows = CashFlows(*(getattr(today, part.name) + getattr(later, part.name) for part in fields(CashFlows)))
    liability = _values(flows.benefits_at_start + discount * flows.benefits_at_end - flows.normal_cost, discount)[
        :years
    ]
    # The same but for the last digits, which could turn a rounded dollar.
    liability[0], flows.normal_cost[0] = opening.accrued_liability.total, opening.normal_cost.total
    paid_in = flows.member_contributions + flows.employer_contributions
    yearly = (flows.normal_cost, flows.payroll, paid_in, flows.offsetting_contributions, *_benefits(flows))
    return Membership(
        YearlyCosts(np.where(np.abs(liability) < 0.005, 0.0, liability), *(amounts[:years] for amounts in yearly)),
        flows.active_members[:years],
        numbers,
        flows.employer_contributions[:years],
        outside[0],
        outside[1],
        profile.rows if profile else (),
        (_head_count(scenario, today.active_members[0]), *(profile.assumed if profile else ())),
    )


def _benefits(flows: CashFlows) -> Array:
    return np.array([flows.benefits_at_start, flows.benefits_at_end])


def _times(flows: CashFlows, factor: float) -> CashFlows:
    return CashFlows(*(getattr(flows, part.name) * factor for part in fields(CashFlows)))


def _values(amounts: Array, discount: float) -> Array:
    """At the start of each year, the value of its amount and of all later ones."""
    factors = discount ** np.arange(len(amounts))
    return np.asarray(np.cumsum((amounts * factors)[::-1])[::-1] / factors)


def _carried_over(today: CashFlows, later: CashFlows, opening: ValuationResult) -> tuple[CashFlows, CashFlows]:
    """Flows that start from the opening figures, and still leave no gain or loss.

    Normal costs and contributions take the baseline's factors, and what those leave of the opening figure runs off with
    the payroll of today's members. Their benefits are then scaled so as to give the opening liability.
    """
    calibration, discount = opening.study.calibration, 1 / (1 + opening.methods.interest)
    normal = [factor for factor in calibration.factors if factor.measure == "normal_cost"]
    ours = sum(factor.computed for factor in normal)
    normal_factor = sum(factor.factor * factor.computed for factor in normal) / ours if ours > 0 else 1.0
    paid_factor = calibration.contributions.factor
    run_off = today.payroll / today.payroll[0] if today.payroll[0] > 0 else np.eye(1, len(today.payroll))[0]

    def carried(amounts: Array, factor: float, first: float) -> Array:
        return np.asarray(factor * amounts + (first - factor * amounts[0]) * run_off)

    offsetting = calibration.contributions.applied_to(today.offsetting_contributions[0])
    offsetting = opening.contribution.member_contributions if opening.contribution else offsetting
    offsets = carried(today.offsetting_contributions, paid_factor, offsetting)
    # Whatever is added to the contributions that offset the State's cost must also reach the fund.
    added = offsets - today.offsetting_contributions
    normal_cost = carried(today.normal_cost, normal_factor, opening.normal_cost.total)
    owed = opening.accrued_liability.total + _values(normal_cost, discount)[0]
    benefits = _benefits(today)
    worth = _values(benefits[0] + discount * benefits[1], discount)[0]
    benefits = benefits * owed / worth if worth > 1 else owed * np.eye(1, benefits.size).reshape(benefits.shape)
    today = replace(
        today,
        benefits_at_start=benefits[0],
        benefits_at_end=benefits[1],
        normal_cost=normal_cost,
        member_contributions=today.member_contributions + added,
        offsetting_contributions=offsets,
    )
    return today, replace(
        later,
        benefits_at_start=later.benefits_at_start * normal_factor,
        benefits_at_end=later.benefits_at_end * normal_factor,
        normal_cost=later.normal_cost * normal_factor,
        member_contributions=later.member_contributions + (paid_factor - 1) * later.offsetting_contributions,
        offsetting_contributions=later.offsetting_contributions * paid_factor,
    )


def _head_count(scenario: Scenario, actives: float) -> Assumed:
    growth = scenario.headcount_growth
    if scenario.closed or actives <= 0:
        text = "Nobody is hired." if scenario.closed else "There are no active members, so nobody is hired."
    elif growth:
        text = f"Changes by {percent(growth)} a year from {actives:,.0f}, as far as hiring alone can bring that about."
    else:
        text = f"Stays at {actives:,.0f}. Those who leave are replaced on the next valuation date."
    return Assumed("Active members", text, scenario.closed or growth is not None)
