"""The price of some bills: before and after, section by section and year by year."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, zip_longest

from rules_engine.baseline.details import member_changes
from rules_engine.baseline.study import LIABILITY_SOURCES, check_choice
from rules_engine.baseline.valued import ValuationResult, change_between
from rules_engine.errors import InputError, Problem, error
from rules_engine.pricing.direction import against_members
from rules_engine.pricing.disclosures import with_gasb_68
from rules_engine.pricing.noise import is_noise
from rules_engine.pricing.priced import BillTitle, Comparison, PriceResult, SectionPrice
from rules_engine.pricing.published import published_price
from rules_engine.pricing.ranges import Outcome, ends_to_try, plausible_ranges
from rules_engine.pricing.remarks import changing_nothing, remarks_on, warnings_at
from rules_engine.pricing.sections import stages_of
from rules_engine.pricing.sides import Pricing
from rules_engine.pricing.tied_rules import changes_tied_rules
from rules_engine.projection.long_run import IN_FULL, forecasts, long_run, state_cost
from rules_engine.projection.paths import check_paths
from rules_engine.projection.period import period_change
from rules_engine.projection.risk import Risk, sensitivities, simulate_price
from rules_engine.spec.versions import Reference
from rules_engine.valuation.engine import Basis
from rules_engine.workers import all_done, meanwhile

PATHS = 1000  # of random returns, where they are needed and their number is not given
IN_GROUPS = "Sections are priced in groups, so one that changes nothing may go unnoticed. `--detail` tries each."


def check_options(bills: Sequence[Reference], method: str | None, liability: str, by_member: bool) -> None:
    check_choice("the liability", liability, LIABILITY_SOURCES)
    if not bills:
        raise error("There is no bill to price.", None, "Name at least one.")
    if liability == "published" and (method or by_member):
        raise error("A published liability has no other cost method, and no rows by member.", None, "Leave one out.")


def warned(result: PriceResult, *warnings: Problem) -> PriceResult:
    return replace(result, warnings=tuple(dict.fromkeys((*result.warnings, *warnings))))


def section_prices(pricing: Pricing) -> tuple[SectionPrice, ...]:
    unadjusted = [pricing.sides[0], *(stage[0] for _, stage in pricing.stages)]
    changes = [change_between(*pair) for pair in pairwise(unadjusted)]
    scaled = [pricing.headline[0], *(stage[1] for _, stage in pricing.stages)] if pricing.is_calibrated else []
    return tuple(
        SectionPrice(step.title, step.timing.bill, step.timing.effective, change, pair and change_between(*pair))
        for (step, _), change, pair in zip_longest(pricing.stages, changes, pairwise(scaled))
    )


def priced(pricing: Pricing, by_member: bool = False) -> PriceResult:
    study, basis, bills, (before, after) = pricing.study, pricing.basis, pricing.bills, pricing.sides
    change, (old, new) = change_between(before, after), pricing.headline

    def of_today() -> tuple[tuple[SectionPrice, ...], tuple[list[str], list[Problem]], list[Outcome]]:
        sections = section_prices(pricing)
        steps = zip(pricing.stages, sections, strict=True)
        remarks = remarks_on(pricing, [step for (step, _), one in steps if not one.change.accrued_liability.total])
        return sections, remarks, _likeliest_ends(pricing, not pricing.lacking)

    with meanwhile(of_today, pricing.seconds_beside) as rest:
        if by_member:
            was, will_be, moved = member_changes(study, before.basis, after.basis)
            before, after = replace(before, by_member=was), replace(after, by_member=will_be)
            change = replace(change, by_member=moved)
        ahead, faults = pricing.projected(long_run)
        sections, (notes, warnings), ends = rest()
    ends = _likeliest_ends(pricing, has_long_run=False) if faults else ends
    if pricing.steps_together > 1:
        notes.append(IN_GROUPS)
    result = PriceResult(
        baseline=study.described(),
        bills=tuple(BillTitle(bill.name, bill.title) for bill in bills),
        before=before.result,
        after=after.result,
        change=change,
        sections=sections,
        calibrated=Comparison(old.result, new.result, change_between(old, new)) if pricing.is_calibrated else None,
        factors=study.calibration.factors if pricing.is_calibrated and study.calibration else (),
        published=published_price(study, bills) if study.is_own_method(basis) else None,
        notes=(*notes, *["The cost by year could not be worked out."] * bool(faults)),
        inferred=after.inferred,
        warnings=(),
        provenance=after.provenance,
        long_run=ahead,
        statutory_rate=period_change(*pricing.headline, ahead),
        depends_on_returns=changes_tied_rules(basis.valuation.plan, bills)
        or bool(ahead and ahead.cost.nature == "borrowing"),
    )
    result = replace(result, within_noise=tuple(_within_noise(result)))
    reasons, unexplained = against_members(pricing, result)
    idle = () if result.depends_on_returns else changing_nothing(bills, change, ahead)
    result = warned(result, *warnings_at(pricing), *faults, *warnings, *idle)
    return with_ranges(pricing, warned(replace(result, reasons=tuple(reasons)), *unexplained), False, ends)


def _likeliest_ends(pricing: Pricing, has_long_run: bool) -> list[Outcome]:
    return all_done([ends_to_try(pricing, False, has_long_run)], "Trying plausible values", pricing.rows)[0]


def _within_noise(result: PriceResult) -> Iterator[str]:
    whole, parts = result.headline.change, [s.calibrated_change or s.change for s in result.sections]
    for name in ("accrued_liability", "normal_cost", "contribution"):
        if (figure := getattr(whole, name)) and round(figure.total):
            by_section = [getattr(part, name).total for part in parts]
            within = (figure.normal, figure.amortization) if name == "contribution" else ()
            if is_noise(figure.total, by_section) or is_noise(figure.total, within):
                yield name


def with_accounting(pricing: Pricing, result: PriceResult) -> PriceResult:
    """With GASB 67 and 68 on each side, where the valuation asks for them. Their depletion test is slow."""
    if result.after.gasb68:
        return result
    found = with_gasb_68(pricing.sides, pricing.headline)
    result = warned(result, *(one for side in found for one in side.warnings if one not in warnings_at(pricing)))
    if not found[0].gasb68:
        return result

    def having(sides: Comparison, old: ValuationResult, new: ValuationResult) -> Comparison:
        pairs = zip((sides.before, sides.after, sides.change), (old, new, change_between(old, new)), strict=True)
        return Comparison(*(replace(side, gasb68=other.gasb68) for side, other in pairs))

    ours = having(Comparison(result.before, result.after, result.change), *found[:2])
    return replace(result, **vars(ours), calibrated=result.calibrated and having(result.calibrated, *found[2:]))


def with_ranges(pricing: Pricing, result: PriceResult, in_full: bool, ends: list[Outcome]) -> PriceResult:
    if pricing.on_published:
        return result
    warnings: list[Problem] = []
    return warned(replace(result, ranges=plausible_ranges(pricing, result, in_full, ends, warnings)), *warnings)


def with_risk(
    pricing: Pricing, result: PriceResult, paths: int = 0, seed: int = 0, vary_assumptions: bool = True
) -> PriceResult:
    """The price with its `risk` filled in, as far as its valuation allows. What it already has is kept."""
    check_paths(paths, seed)
    risk, has_long_run = result.risk or Risk((), None), bool(result.long_run)
    varies = vary_assumptions and not risk.sensitivities and not pricing.on_published
    simulates = paths and has_long_run and not risk.simulation
    works = (
        sensitivities(*pricing.headline, has_long_run) if varies else [],
        ends_to_try(pricing, True, has_long_run) if varies else [],
        [lambda: simulate_price(*pricing.forecasts, paths, seed)] if simulates else [],
    )
    cases, ends, simulations = all_done(works, "Varying assumptions", pricing.rows)
    warnings = [case for case in cases if isinstance(case, Problem)]
    if varies:
        risk = replace(risk, sensitivities=tuple(case for case in cases if not isinstance(case, Problem)))
        result = with_ranges(pricing, result, True, ends)
    if simulates:
        risk = replace(risk, simulation=simulations[0])
        # Advice to add paths has been taken.
        found = (replace(one, remedy="") if "--paths" in one.remedy else one for one in result.warnings)
        result = replace(result, warnings=tuple(found))
    return warned(replace(result, risk=risk if risk.sensitivities or risk.simulation else None), *warnings)


def sections_with_costs(pricing: Pricing, result: PriceResult) -> tuple[SectionPrice, ...]:
    """Each with its part of the cost by year, which takes a projection for each section."""
    if not result.long_run or len(result.sections) < 2:
        return result.sections

    def cost_after(basis: Basis) -> tuple[float, ...]:
        stage = pricing.quoted(basis)
        try:
            cost = state_cost(*forecasts(pricing.headline[0], stage), IN_FULL)
        except InputError:
            return ()  # a section may need a later one before its later years can be worked out
        return cost.total, cost.present_value

    costs = [cost for *_, cost in stages_of(pricing.bills, pricing.basis, cost_after, pricing.rows)]
    if not all(costs):
        return result.sections
    so_far = pairwise([(0.0, 0.0), *costs])
    return tuple(
        replace(section, total_cost=new[0] - old[0], present_value_of_cost=new[1] - old[1])
        for section, (old, new) in zip(result.sections, so_far, strict=True)
    )
