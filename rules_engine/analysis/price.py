"""`pension price`: a valuation before and after some bills, section by section."""

import datetime
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest
from typing import Any

from rules_engine.analysis import cautions
from rules_engine.analysis.calibration import Factor
from rules_engine.analysis.outlook.long_run import LongRun, forecasts, long_run
from rules_engine.analysis.outlook.paths import check_paths
from rules_engine.analysis.outlook.risk import Risk, sensitivities, simulate_price
from rules_engine.analysis.result import Provenance, Result, private
from rules_engine.analysis.study import LIABILITY_SOURCES, Bills, Study, check_choice, listed
from rules_engine.analysis.value import member_values
from rules_engine.analysis.valued import ValuationResult, change_between
from rules_engine.errors import InputError, Problem, error, warning
from rules_engine.formula.tree import Timing
from rules_engine.funding.published import Column
from rules_engine.progress import tracked
from rules_engine.spec.bill import Bill, Change
from rules_engine.spec.source import Inference
from rules_engine.spec.versions import Reference
from rules_engine.valuation.engine import Basis


@dataclass(frozen=True)
class Comparison:
    before: ValuationResult
    after: ValuationResult
    change: ValuationResult


@dataclass(frozen=True)
class SectionPrice:
    """What a section adds to those before it. Assumptions that it carries have a line of their own."""

    title: str
    bill: str
    effective: datetime.date
    change: ValuationResult
    calibrated_change: ValuationResult | None


@dataclass(frozen=True)
class PublishedTotals:
    accrued_liability: float
    normal_cost: float
    contribution: float | None


@dataclass(frozen=True)
class PublishedPrice:
    """The actuary's own price of the same bills. It is shown beside ours, and feeds none of it."""

    before: PublishedTotals
    after: PublishedTotals
    change: PublishedTotals


@dataclass(frozen=True)
class BillTitle:
    name: str
    title: str


@dataclass(frozen=True)
class PriceResult(Result):
    """`before`, `after` and `change` are never adjusted. `calibrated` carries the change to the published baseline."""

    layout = "price"

    bills: tuple[BillTitle, ...]
    before: ValuationResult
    after: ValuationResult
    change: ValuationResult
    sections: tuple[SectionPrice, ...]
    calibrated: Comparison | None
    factors: tuple[Factor, ...]
    published: PublishedPrice | None
    notes: tuple[str, ...]
    inferred: tuple[Inference, ...]
    warnings: tuple[Problem, ...]
    provenance: Provenance
    long_run: LongRun | None = None  # on the headline's figures; None without assets or a census
    risk: Risk | None = None
    forecasts: Any = private()  # the two that `long_run` came from

    @property
    def headline(self) -> Comparison:
        """The figures to quote."""
        return self.calibrated or Comparison(self.before, self.after, self.change)


@dataclass(frozen=True)
class _Step:
    title: str
    timing: Timing
    changes: tuple[Change, ...]


def price(
    valuation: Reference,
    bills: Bills,
    *,
    method: str | None = None,
    liability: str = "computed",
    by_member: bool = False,
    risk: bool = False,
    paths: int = 0,
    seed: int = 0,
) -> PriceResult:
    """Price one bill, or several together, on a valuation. Each is a shipped name or a path.

    `risk` adds the price under other assumptions, and `paths` that many seeded paths of random returns. The other
    options are those of `value`.
    """
    check_options(references := listed(bills), method, liability, by_member)
    check_paths(paths, seed)
    if risk and liability == "published":
        raise error("A published liability cannot be had on other assumptions.", None, "Leave one of the options out.")
    study = Study(valuation)
    result = price_in(study, study.basis(references, method), liability == "published", by_member)
    if paths and not result.long_run:
        result = _warned(result, warning("There are no random paths without a cost by year.", None, "See the notes."))
    return with_risk(result, paths, seed, vary_assumptions=risk) if risk or paths else result


def with_risk(result: PriceResult, paths: int = 0, seed: int = 0, vary_assumptions: bool = True) -> PriceResult:
    """The price with its `risk` filled in, as far as its valuation allows. What it already has is kept."""
    check_paths(paths, seed)
    risk, sides, warnings = result.risk or Risk((), None), result.headline, list[Problem]()
    if vary_assumptions and not risk.sensitivities and sides.after.methods.liability != "published":
        risk = replace(risk, sensitivities=sensitivities(sides.before, sides.after, bool(result.long_run), warnings))
    if paths and result.forecasts and not risk.simulation:
        risk = replace(risk, simulation=simulate_price(result.forecasts[0], result.forecasts[1], paths, seed))
    return _warned(replace(result, risk=risk if risk.sensitivities or risk.simulation else None), *warnings)


def _warned(result: PriceResult, *warnings: Problem) -> PriceResult:
    return replace(result, warnings=(*result.warnings, *warnings))


def check_options(bills: Sequence[Reference], method: str | None, liability: str, by_member: bool) -> None:
    check_choice("the liability", liability, LIABILITY_SOURCES)
    if not bills:
        raise error("There is no bill to price.", None, "Name at least one.")
    if liability == "published" and (method or by_member):
        raise error("A published liability has no other cost method, and no rows by member.", None, "Leave one out.")


def price_in(study: Study, basis: Basis, on_published: bool = False, by_member: bool = False) -> PriceResult:
    bills, start = study.bills_in(basis), replace(basis, valuation=study.baseline)
    appraise = study.on_published if on_published else study.computed
    before, after = appraise(start), appraise(basis)
    is_own_method = before.methods.cost_method == study.engine.method(Basis(study.baseline))
    calibration = study.calibration if is_own_method and not on_published else None
    stages = list(_stages(list(_steps(bills, basis)), basis, appraise))
    results = [before, *(result for _, result in stages)]
    changes = [change_between(*pair) for pair in pairwise(results)]
    scaled = [study.computed(result.basis, calibrated=True) for result in results] if calibration else []
    scaled_changes = [change_between(*pair) for pair in pairwise(scaled)]
    sections = tuple(
        SectionPrice(step.title, step.timing.bill, step.timing.effective, change, scaled_change)
        for (step, _), change, scaled_change in zip_longest(stages, changes, scaled_changes)
    )
    if by_member:
        before, after = (replace(side, by_member=member_values(study, side.basis)) for side in (before, after))
    change = change_between(before, after)
    result = PriceResult(
        bills=tuple(BillTitle(bill.name, bill.title) for bill in bills),
        before=before,
        after=after,
        change=change,
        sections=sections,
        calibrated=Comparison(scaled[0], scaled[-1], change_between(scaled[0], scaled[-1])) if scaled else None,
        factors=calibration.factors if calibration else (),
        published=_published(study, bills) if is_own_method else None,
        notes=tuple(_notes(basis, bills, change)),
        inferred=after.inferred,
        warnings=tuple(dict.fromkeys((*before.warnings, *after.warnings))),
        provenance=after.provenance,
    )
    result = _with_long_run(result, study)
    return _warned(result, *_cautions(study, basis, change, result.long_run))


def _with_long_run(result: PriceResult, study: Study) -> PriceResult:
    """A fault that shows only in later years, such as a table that new hires fall outside, leaves today's price."""
    if not (study.finances and "census" in study.baseline.document):
        lacking = "a `census`" if study.finances else "`assets`"
        return replace(result, notes=(*result.notes, f"Without {lacking} in the valuation, there is no cost by year."))
    try:
        sides = forecasts(result.headline.before, result.headline.after)
        return replace(result, long_run=long_run(*sides), forecasts=sides)
    except InputError as failure:
        faults = (warning(f"There is no cost by year. {p.message}", p.place, p.remedy) for p in failure.problems)
        return _warned(replace(result, notes=(*result.notes, "The cost by year could not be worked out.")), *faults)


def _steps(bills: Sequence[Bill], basis: Basis) -> Iterator[_Step]:
    for timing in (section.timing for bill in bills for section in bill.sections):
        changes = [change for change in basis.valuation.plan.changes if change.timing is timing]
        assumed = tuple(change for change in changes if change.verb == "assume")
        if len(assumed) < len(changes) or not assumed:
            yield _Step(timing.title, timing, tuple(change for change in changes if change not in assumed))
        if assumed:
            yield _Step(
                timing.title if len(assumed) == len(changes) else f"{timing.title}: assumptions", timing, assumed
            )


def _stages(
    steps: list[_Step], basis: Basis, appraise: Callable[[Basis], ValuationResult]
) -> Iterator[tuple[_Step, ValuationResult]]:
    """The valuation after each step. A step that cannot stand without the next shares its line."""
    titles = []
    for index, step in enumerate(tracked(steps, "Pricing sections")):
        later = {change for other in steps[index + 1 :] for change in other.changes}
        titles.append(step.title)
        try:
            so_far = appraise(replace(basis, valuation=basis.valuation.without(later)))
        except InputError:
            continue
        yield replace(step, title="; ".join(titles)), so_far
        titles = []


def _published(study: Study, bills: Sequence[Bill]) -> PublishedPrice | None:
    if not (study.published and (column := study.column_for(bills))):
        return None

    def totals(found: Column) -> PublishedTotals:
        contribution = found.figures.get("contribution.total")
        return PublishedTotals(
            found.costs.accrued_liability, found.costs.normal_cost, contribution.value if contribution else None
        )

    old, new = totals(study.published.baseline), totals(column)
    contribution = None if old.contribution is None or new.contribution is None else new.contribution - old.contribution
    change = PublishedTotals(
        new.accrued_liability - old.accrued_liability, new.normal_cost - old.normal_cost, contribution
    )
    return PublishedPrice(old, new, change)


def _notes(basis: Basis, bills: Sequence[Bill], change: ValuationResult) -> Iterator[str]:
    methods = change.methods
    spreads = methods.cost_method == "entry_age_normal" or methods.attribution == "service_prorate"
    if (
        spreads
        and abs(change.accrued_liability.active) >= 0.5
        and cautions.changes_future_service(basis.valuation.plan, bills)
    ):
        yield (
            "The cost method spreads a change to future service over past service too, so the accrued liability moves "
            "though nothing already earned may have. The change in the present value of benefits is the whole effect. "
            "To count only what is earned, use projected unit credit with `attribution: benefit_formula`."
        )
    if change.outside_fund and abs(change.outside_fund.present_value_of_benefits) >= 0.5:
        yield "Part of the change is paid from outside the fund. It is in neither the liability nor the contribution."


def _cautions(study: Study, basis: Basis, change: ValuationResult, ahead: LongRun | None) -> Iterator[Problem]:
    bills = study.bills_in(basis)
    if change.methods.liability != "published" and study.engine.census(basis).grouped:
        yield from cautions.grouping_bias(basis.valuation.plan, bills)
    amounts = [change.member_contributions, change.insurance_premium, change.accrued_liability.total]
    amounts += [line.present_value_of_benefits for line in change.lines]
    amounts += [change.contribution.total, change.contribution.minimum] if change.contribution else []
    amounts += [change.outside_fund.present_value_of_benefits] if change.outside_fund else []
    if not any(bill.changes for bill in bills) or max(map(abs, amounts)) >= 0.005:
        return
    if ahead and ahead.expected.before == ahead.expected.after:
        message = "This changes nothing in today's valuation, or in the years projected."
        yield warning(message, bills[0].place, "To see what it does change, use `pension diff`.")
    elif not ahead:
        remedy = "If it is for new hires or later years, see `pension project`. If not, see `pension diff`."
        yield warning("This changes nothing in today's valuation.", bills[0].place, remedy)
