"""What the reader of a price should be told beside its figures."""

from collections.abc import Iterator, Sequence

from rules_engine.analysis import cautions
from rules_engine.analysis.mistakes.search import mistakes_in_price
from rules_engine.analysis.outlook.long_run import LongRun
from rules_engine.analysis.pricing.sections import Step
from rules_engine.analysis.study import Study
from rules_engine.analysis.valued import ValuationResult
from rules_engine.errors import Problem, warning
from rules_engine.spec.bill import Bill
from rules_engine.valuation.engine import Basis


def notes_on(basis: Basis, bills: Sequence[Bill], change: ValuationResult) -> Iterator[str]:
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
    yield from cautions.no_catch_up(basis.valuation.plan, bills)
    if change.outside_fund and abs(change.outside_fund.present_value_of_benefits) >= 0.5:
        yield "Part of the change is paid from outside the fund. It is in neither the liability nor the contribution."
    if abs(change.insurance_premium) >= 0.5:
        yield "The insurance term cost changes too. It is in neither the contribution nor the cost by year."


def lacking_for_cost_by_year(study: Study) -> str:
    """Empty if the valuation lacks nothing."""
    if study.finances and "census" in study.baseline.document:
        return ""
    return f"Without {'a `census`' if study.finances else '`assets`'} in the valuation, there is no cost by year."


def mistakes_in_steps(study: Study, basis: Basis, costless: Sequence[Step]) -> list[Problem]:
    """Slips that make a bill look free. A change in who pays, or when, is not meant to move the liability."""
    suspects = [
        step.timing
        for step in costless
        if not any(change.path.startswith(("funding.", "contributions.")) for change in step.changes)
    ]
    return mistakes_in_price(study, basis, suspects)


def warnings_on(study: Study, basis: Basis, change: ValuationResult, ahead: LongRun | None) -> Iterator[Problem]:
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
