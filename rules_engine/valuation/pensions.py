"""All that follows from one pension: its payments in each form, and what the pensioner's death leaves."""

from dataclasses import dataclass, replace
from functools import partial

from rules_engine.formula import expression as ex
from rules_engine.formula.algebra import substitute
from rules_engine.formula.expression import Expr
from rules_engine.formula.values import text_code
from rules_engine.valuation.after_exit import AfterExit
from rules_engine.valuation.buyouts import after_buyouts
from rules_engine.valuation.equivalents import factor_of
from rules_engine.valuation.fast.linear_increases import fold
from rules_engine.valuation.forms import Form, Leg, form_at_exit, shares_choosing, shares_holding
from rules_engine.valuation.life import AGE, BENEFIT, SURVIVOR, census_life
from rules_engine.valuation.payees import paid_by_leg
from rules_engine.valuation.payments import annuity, on_death, paid_early, supplement
from rules_engine.valuation.payouts import NEEDED, SINCE_EXIT, Chance, Conversion, Payout, Term
from rules_engine.valuation.rolled_columns import (
    CONVERTS_AT_AGE,
    CONVERTS_BY,
    INCREASES_FOR,
    SUPPLEMENT,
    SUPPLEMENT_UNTIL_AGE,
    is_rolled,
)
from rules_engine.valuation.rules import Rules
from rules_engine.valuation.survivors import left_by_pensioner, lump_sum_left
from rules_engine.valuation.years import Trigger


@dataclass(frozen=True)
class Pension:
    """Its terms, beside the life's `benefit`."""

    event: Expr  # of its benefit, which says what forms it can take
    trigger: Trigger = Trigger.EXIT  # under whose law they are offered
    original: Expr = BENEFIT  # its first amount
    conversion: Conversion | None = None
    supplement: tuple[Expr, Expr] = (ex.ZERO, ex.ZERO)  # the amount, and the age at which it stops
    ends_at_age: Expr | None = None


def pension_terms(after: AfterExit, pension: Pension) -> list[Term]:
    terms = after_buyouts(after, partial(_owed, pension), pension.original)
    return [term for term in terms if ex.ZERO not in (term.amount, term.guard)]


def _owed(pension: Pension, after: AfterExit, alive: Chance) -> list[Term]:
    life, plan = after.life, after.rules.plan
    for_life = Leg("pension", life, ex.ONE, alive)
    if life.status == SURVIVOR:
        return _leg_terms(after, pension, "", for_life, ex.ONE)
    forms = [form_at_exit(after, rule, pension.trigger) for rule in plan.rules("forms")]
    shares, rest = shares_holding(after, forms) if after.is_in_pay else shares_choosing(after, forms, pension.event)
    terms = [term.scaled(share=rest) for term in _leg_terms(after, pension, "", for_life, ex.ONE)]
    for form, share in zip(forms, shares, strict=True):
        if share != ex.ZERO:
            terms += [term.scaled(ex.below(ex.ZERO, share), share) for term in _in_form(after, pension, form, alive)]
    terms += supplement(after, "", *pension.supplement, alive)
    for rule in plan.rules("survivors"):
        terms += after.once(("left", rule, alive), partial(left_by_pensioner, after, rule, alive))
    return terms


def _leg_terms(after: AfterExit, pension: Pension, rule: str, leg: Leg, factor: Expr) -> list[Term]:
    life = after.life
    paid = ex.YES if pension.ends_at_age is None else ex.below(life.age_on(after.day), pension.ends_at_age)
    terms = paid_by_leg(after, pension, rule, leg, factor, paid)
    for multiple, share in after.stages(pension.conversion):
        amount, original = (
            ex.multiply(factor, leg.multiple, multiple, one) for one in (life.benefit, pension.original)
        )
        given = (leg.part, rule, leg.payee, amount, leg.payable.during(share), paid, original, False)
        terms = [*terms, *after.once(("annuity", *given), partial(annuity, after, *given))]
    return terms


def _in_form(after: AfterExit, pension: Pension, form: Form, alive: Chance) -> list[Term]:
    rules, life, rule, terms = after.rules, after.life, form.rule, []
    spouse = None if form.is_joint == ex.NO else form.spouse_alive(after, rules.mortality("survivor"))
    # The census gives the pension as it is paid, and so already reduced.
    factor = ex.ONE if after.is_in_pay else factor_of(form, after, pension.conversion)
    for leg in form.legs(after, alive, spouse):
        in_full = ex.inverse(factor_of(form, after)) if after.is_in_pay and not leg.is_reduced else ex.ONE
        terms += _leg_terms(after, pension, rule, leg, factor if leg.is_reduced else in_full)
    if (guaranteed := form["guaranteed_total"]) != ex.ZERO:
        reduced = ex.multiply(factor, life.benefit)
        if after.is_in_pay:
            guaranteed = ex.subtract(guaranteed, ex.multiply(reduced, ex.subtract(life.exit, life.pension_start)))
        deaths, paid = form.refunds(after, alive, spouse, ex.divide(guaranteed, reduced), paid_early(rules))
        for amount, times in ((guaranteed, ex.ONE), (ex.subtract(ex.ZERO, reduced), paid)):
            terms += [term.scaled(share=amount) for term in on_death(after, rule, times, deaths, alive.years)]
    if not after.is_in_pay:
        at_start = ex.where(ex.equal(SINCE_EXIT, after.wait), alive.at_start, ex.ZERO)
        terms += fold(rules, Payout(alive.years, at_start, ex.ZERO, form["lump_sum"]), "lump_sum", rule)
        terms += supplement(after, rule, form["supplement"], form["supplement_until_age"], alive)
    return terms


def already_left(rules: Rules, status: str, some_end: bool) -> list[Term]:
    """For the census's members of one status. `some_end` says whether any has an `ends_at_age`."""
    pension = Pension(
        ex.number(text_code("withdrawal")),
        original=BENEFIT if status == "deferred" else ex.MaybeMissing("original_benefit"),
        ends_at_age=ex.Symbol("ends_at_age") if some_end else None,
    )
    after = in_census(rules, status)
    if is_rolled(rules, after.life, "converts_at_age", "offset_from_age"):
        pension = replace(pension, conversion=Conversion(ex.Symbol(CONVERTS_AT_AGE), ex.Symbol(CONVERTS_BY)))
    if is_rolled(rules, after.life, "supplement"):
        pension = replace(pension, supplement=(ex.Symbol(SUPPLEMENT), ex.Symbol(SUPPLEMENT_UNTIL_AGE)))
    return [term.given({NEEDED: ex.YES}) for term in pension_terms(after, pension)]


def first_year_claims(rules: Rules, status: str) -> Expr:
    """The lump sums that an insurer expects to pay in the first year, on the death of one who has already left."""
    after = in_census(rules, status)
    lump_sums = ex.add(*(lump_sum_left(after, rule, "insured_lump_sum") for rule in rules.plan.rules("survivors")))
    if lump_sums == ex.ZERO or after.life.status == SURVIVOR:
        return ex.ZERO
    dying = after.mortality.at(after.life.age, after.life.sex, None, rules.today)
    return substitute(ex.where(after.started, ex.multiply(dying, lump_sums), ex.ZERO), {SINCE_EXIT: ex.ZERO})


def in_census(rules: Rules, status: str) -> AfterExit:
    life = census_life(rules.today, rules.plan.base.facts, complete=False)
    wait, start = ex.ZERO, ex.subtract(rules.today, ex.MaybeMissing("years_in_pay"))
    if status == "deferred":
        wait = ex.greatest(ex.ceiling(ex.subtract(ex.Symbol("starts_at_age"), AGE)), ex.ZERO)
        start = ex.add(rules.today, wait)
    code = ex.number(text_code(status))
    life = replace(life, exit=rules.today, pay_is_final=True, status=code, benefit=BENEFIT, pension_start=start)
    sold = ex.add(rules.today, ex.Symbol(INCREASES_FOR)) if is_rolled(rules, life, "gives_up") else None
    return AfterExit(rules, life, wait, sold)
