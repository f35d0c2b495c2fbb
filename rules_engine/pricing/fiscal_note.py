"""What a fiscal note needs beyond the price: the changes in words, who is affected, and how sure the price is."""

from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby

from rules_engine.drafting.comparing.comparison import Comparison, compare
from rules_engine.drafting.english.assumptions import assumed_in_words
from rules_engine.drafting.english.provisions import Line
from rules_engine.errors import InputError, Problem, warning
from rules_engine.files import InputFile
from rules_engine.pricing.both_sides import Paid, paid_on_both_sides
from rules_engine.pricing.gains import Gains, gains_and_losses
from rules_engine.pricing.noise import is_noise
from rules_engine.pricing.opening import reopened
from rules_engine.pricing.price import IN_GROUPS, PATHS, section_prices, sections_with_costs, with_accounting, with_risk
from rules_engine.pricing.priced import PriceResult, SectionPrice
from rules_engine.pricing.sides import Pricing
from rules_engine.pricing.typical import TypicalMember, typical_members
from rules_engine.projection.long_run import CostYear
from rules_engine.spec.bill import Bill
from rules_engine.spec.document import as_mapping
from rules_engine.spec.valuation import Valuation
from rules_engine.workers import meanwhile

_WORTH_NAMING = 0.05  # of the larger amount beside it
_OF_THE_FUND = ("funding.", "assumptions.expenses")
_KINDS = ("outside_fund", "insurance_premium", "member_accounts")


@dataclass(frozen=True)
class Closeness:
    """Current law, as the actuary published it and as we value it."""

    title: str
    published: float
    ours: float
    relative_gap: float


@dataclass(frozen=True)
class FiscalNote:
    """`gains` is None without a census. `benefits` is the change in their present value, whoever pays them."""

    price: PriceResult
    valuation: Valuation  # under current law
    bills: tuple[Bill, ...]
    comparison: Comparison
    gains: Gains | None
    typical: tuple[TypicalMember, ...]
    benefits: float | None
    years_at_work: int  # the change in how long today's members go on working, all together
    benefits_of_hires: float  # the change in present value; 0 where it would only show that more are hired, or fewer
    is_only_funding: bool  # whether nothing that a member gets or pays is changed
    assumes_behavior: bool  # so that a value may move though no rule takes anything away
    both_sides: tuple[Paid, ...]
    assumptions: tuple[Line, ...]
    closeness: tuple[Closeness, ...]
    inputs: tuple[InputFile, ...]

    @property
    def remarks(self) -> dict[str, str]:
        """What the drafter noted of each section, by its title."""
        sections = (as_mapping(node) for bill in self.bills for node in bill.source.document.sequence("sections"))
        return {section.text("title"): " ".join(section.text("note").split()) for section in sections}

    @property
    def turns(self) -> tuple[CostYear, ...]:
        """The first budget year of each run in which more is paid, or less."""
        years = self.price.long_run.budget_years if self.price.long_run else ()
        largest = max((abs(year.change) for year in years), default=0.0)
        changing = (y for y in years if self.price.is_clear(y) and not is_noise(y.change, [_WORTH_NAMING * largest]))
        return tuple(next(run) for _, run in groupby(changing, lambda year: year.change > 0))

    @property
    def totals(self) -> dict[str, float]:
        """Over the years, the change in each kind of payment that does not pass through the fund."""
        years = self.price.long_run.cost.every_year if self.price.long_run else ()
        return {kind: sum(getattr(year, kind) for year in years) for kind in _KINDS}

    @property
    def has_new_accounts(self) -> bool:
        return self.totals["member_accounts"] > 0.5

    @property
    def contributed(self) -> float:
        """The change in what members pay: over the years if they are projected, and otherwise in present value."""
        if long_run := self.price.long_run:
            return sum(year.member_contributions for year in long_run.cost.every_year)
        return self.gains.by_status["total"].contributions if self.gains else 0.0

    @property
    def bearer(self) -> str:
        """Who pays, where the money plainly goes one way: public, members, both, surplus or unfunded. Or else empty."""
        benefits, contributed, long_run = self.benefits or 0.0, self.contributed, self.price.long_run
        later = 0.0 if round(benefits) else self.benefits_of_hires
        public = long_run.cost.present_value_with_unfunded if long_run else benefits - contributed
        slight = max(_WORTH_NAMING * abs(public), 0.5)
        is_for_hires = later > 0 or self.has_new_accounts
        if public > 0.5 and long_run and not self.turns:
            return "surplus" if (long_run.cost.after.years[0].unfunded_liability or 0) < 0 else "unfunded"
        if public > 0.5 and benefits > -slight and (benefits > slight or contributed < -slight or is_for_hires):
            return "public" if contributed < slight else "both"
        # Nothing need be taken from members for their longer careers to save money.
        is_taken = (benefits < -slight or contributed > slight or later < 0) and self.years_at_work <= 0
        return "members" if public < -0.5 and is_taken else ""


def fiscal_note(price: PriceResult) -> FiscalNote:
    assert price.after.origin
    with reopened(price.after.origin) as (study, basis):
        return _note(Pricing(study, basis, price.after.methods.liability == "published"), price)


def _note(pricing: Pricing, price: PriceResult) -> FiscalNote:
    study, before, after = pricing.study, pricing.start, pricing.for_members
    price = with_accounting(pricing, price)
    if len(price.sections) < pricing.step_count:
        notes = tuple(note for note in price.notes if note != IN_GROUPS)
        price = replace(price, sections=section_prices(pricing), notes=notes)
    with meanwhile(partial(_by_section_and_member, pricing, price), pricing.seconds_beside) as rest:
        price = with_risk(pricing, price, PATHS)
        sections, gains, years_at_work, faults = rest()
    price = replace(price, sections=sections, warnings=(*price.warnings, *faults))
    comparison = compare(before.valuation.plan, pricing.basis.valuation.plan)
    changes = [change for bill in pricing.bills for change in bill.changes]
    measuring = set(pricing.basis.valuation.plan.changes).difference(after.valuation.plan.changes)
    of_members = [c for c in changes if c not in measuring and not c.path.startswith(_OF_THE_FUND)]
    return FiscalNote(
        price=price,
        valuation=before.valuation,
        bills=study.bills_in(after),
        comparison=comparison,
        gains=gains,
        typical=typical_members(study, before, after, price.long_run.new_hires if price.long_run else ())
        if gains
        else (),
        benefits=_benefits(price, gains, is_remeasured=after is not pricing.basis),
        years_at_work=years_at_work,
        benefits_of_hires=0.0
        if years_at_work or not price.long_run or after is not pricing.basis
        else _benefits_of_hires(pricing),
        is_only_funding=bool(changes) and not of_members,
        assumes_behavior=any(change.verb == "assume" for change in of_members),
        both_sides=paid_on_both_sides(price.long_run) if price.long_run else (),
        assumptions=assumed_in_words(before.valuation) if study.has_members else (),
        closeness=_closeness(price),
        inputs=(*study.provenance(pricing.basis).inputs, *comparison.inputs),
    )


def _by_section_and_member(
    pricing: Pricing, price: PriceResult
) -> tuple[tuple[SectionPrice, ...], Gains | None, int, list[Problem]]:
    """The sections, who gains, the change in years at work, and any warnings."""
    study, sides, sections = pricing.study, (pricing.start, pricing.for_members), sections_with_costs(pricing, price)
    if not study.has_members:
        return sections, None, 0, []
    try:
        gains = gains_and_losses(study, *sides)
        old, new = (study.engine.cash_flows(basis).active_members.sum() for basis in sides)
    except InputError as failure:
        left_out = [warning(f"Who gains and loses is left out. {p.message}", p.place) for p in failure.problems]
        return sections, None, 0, left_out
    return sections, gains, round(new - old), []


def _benefits_of_hires(pricing: Pricing) -> float:
    old, new = (side.members.benefits_of_hires for side in pricing.forecasts)
    return float(round(new - old))


def _benefits(price: PriceResult, gains: Gains | None, is_remeasured: bool) -> float | None:
    """The headline's figure, with what it leaves out: benefits that are insured, or paid from outside the fund."""
    ours, headline = price.change.present_value_of_benefits, price.headline.change.present_value_of_benefits
    whole = gains.by_status["total"].benefits if gains else None
    if is_remeasured or not (ours and headline):
        return whole
    if whole is None:
        return headline.total
    # A benefit that only moves into or out of the fund must not show its calibration as a gain.
    return headline.total + whole - ours.total if abs(whole) > abs(headline.total - ours.total) else whole


def _closeness(price: PriceResult) -> tuple[Closeness, ...]:
    found = []
    for title, measure in (("Accrued liability", "accrued_liability"), ("Normal cost", "normal_cost")):
        if published := sum(factor.published for factor in price.factors if factor.measure == measure):
            ours = getattr(price.before, measure).total
            found.append(Closeness(title, published, ours, ours / published - 1))
    return tuple(found)
