"""A member's pay in each year, from the census and the salary scale."""

from dataclasses import replace

from rules_engine.formula import expression as ex
from rules_engine.formula.expression import Expr
from rules_engine.valuation.assumptions import Assumptions
from rules_engine.valuation.histories import growth, in_each_year
from rules_engine.valuation.law import LawReader
from rules_engine.valuation.life import Life


def pay_of(reader: LawReader) -> Expr:
    """The yearly rate on the reader's day, or on the day of leaving if that came first."""
    life, variation = reader.life, reader.rules.variation
    if life.pay_is_final:
        return life.pay

    def since_today(years: Expr) -> Expr:
        if (years := ex.least(years, ex.ZERO) if variation.frozen_pay else years) == ex.ZERO:
            return ex.ONE
        working = replace(life.at_work, service_counts_until=None, pay_over_year=False)
        rise = ex.add(in_each_year(reader, working).assumption("salary_increase"), ex.number(variation.pay_growth))
        return growth(reader, "pay", rise, years)

    years = ex.floor(reader.years_worked())
    scale = since_today(years)
    if life.pay_over_year:
        scale = ex.mean([scale, since_today(ex.add(years, ex.ONE))])
    if life.retiring:
        to_go = ex.subtract(life.retiring.day, reader.day)
        in_last_year = ex.all_of(ex.below(ex.ZERO, to_go), ex.at_least(ex.ONE, to_go))
        scale = ex.multiply(scale, ex.add(ex.ONE, ex.where(in_last_year, life.retiring.extra_pay, ex.ZERO)))
    return ex.multiply(life.pay, ex.one_over(since_today(ex.number(-1))) if life.pay_is_last_years else ex.ONE, scale)


def over_a_year(rules: Assumptions, life: Life) -> Life:
    """The member, for an amount that builds up through a plan year."""
    return replace(life, pay_over_year=True) if rules.choice("pay_rises") == "mid_year" else life
