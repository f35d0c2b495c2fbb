"""Members not yet hired: one group, with a copy of a profile for each year of hire."""

from dataclasses import replace

import numpy as np

from rules_engine import limits
from rules_engine.data.census.files import Census
from rules_engine.formula import expression as ex
from rules_engine.formula.algebra import symbols_in
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.program import Program
from rules_engine.valuation.engine import Basis, Engine
from rules_engine.valuation.fast.member_sums import MemberSums
from rules_engine.valuation.fast.summation import Expected
from rules_engine.valuation.groups import Group
from rules_engine.valuation.life import AGE, AGE_OVER, SEX, YEARS_ON
from rules_engine.valuation.model import ActiveModel


def hires_to_fill(engine: Engine, basis: Basis, profile: Census, pay_index: Array, vacancies: Array) -> Group | None:
    """Those hired on each anniversary, so that hires still at work fill that year's `vacancies`.

    `profile` is of people hired on the valuation date, with counts that add up to 1. `pay_index` is each year's
    starting pay as a multiple of theirs. Nobody is dismissed.
    """
    if not (hire_years := np.flatnonzero(vacancies > 1e-9)).size:
        return None
    model = engine.model_of_hires(basis, _with_whole_ages(profile))
    # Most bills leave the hires as they were. The same group then serves, with all that is known of it.
    given = (array.tobytes() for array in (pay_index, vacancies, *profile.columns.values()))
    key = (
        "hires",
        model.pay,
        model.staff,
        *basis.valuation.plan.base.facts.values(),
        basis.variation.take_up,
        *date_columns(basis),
        *profile.columns,
        *given,
    )
    return engine.results.once(key, lambda: _hires(engine, basis, model, profile, pay_index, vacancies, hire_years))


def _hires(
    engine: Engine,
    basis: Basis,
    model: ActiveModel,
    profile: Census,
    pay_index: Array,
    vacancies: Array,
    hire_years: Array,
) -> Group:
    rows, start = np.tile(np.arange(len(profile)), len(hire_years)), np.repeat(hire_years, len(profile))
    hired = _as_of_valuation(basis, profile.take(rows), start)
    # With pay of 1 on the valuation date, pay at hire is what the salary scale has made of it.
    scale = np.empty(len(hired))
    unit_pay = Group("active", hired.with_columns(pay=np.ones(len(hired))), start.astype(np.float64))
    for members, sums in MemberSums(unit_pay, model.rules, engine.results).by_member([Expected((), model.pay, "pay")]):
        scale[members] = sums[0]
    group = replace(unit_pay, census=hired.with_columns(pay=hired.columns["pay"] * pay_index[start] / scale))
    staying = engine.run(model, engine.split(basis, group).group).by_start_and_year([model.yearly["active_members"]])
    numbers = np.zeros(len(staying))
    for year in hire_years:
        numbers[year] = max(vacancies[year] - numbers @ staying[:, year], 0.0)
    return replace(group, census=group.census.with_columns(count=group.count * numbers[start]))


def date_columns(basis: Basis) -> list[str]:
    return ["hire_date", *(name for name, fact in basis.valuation.plan.base.facts.items() if fact.unit == "date")]


def _as_of_valuation(basis: Basis, people: Census, start: Array) -> Census:
    """The engine takes every fact as of the valuation date, when a later hire is younger and has negative service."""
    columns = people.columns
    later = {name: columns[name] + start for name in date_columns(basis)}
    return _with_whole_ages(people).with_columns(age=columns["age"] - start, service=-start.astype(np.float64), **later)


def _with_whole_ages(people: Census) -> Census:
    return people.with_columns(**{AGE_OVER.name: np.zeros(len(people))})


def salary_increases(engine: Engine, basis: Basis, people: Census, years_on: Array) -> Array:
    """The assumed rise for each of `people` (across) in each of `years_on` (down). NaN where none is assumed."""
    people = _with_whole_ages(people)
    rate = engine.model_of_hires(basis, people).career.reader.assumption("salary_increase")
    rate = ex.add(rate, ex.number(basis.variation.pay_growth))
    values: dict[Expr, Array] = {symbol: people.columns[symbol.name][None, :] for symbol in (AGE, SEX)}
    values[YEARS_ON] = np.clip(years_on, -limits.OLDEST_AGE, None).astype(np.float64)
    values |= {symbol: people.columns[symbol.name][None, :] for symbol in symbols_in(rate) - values.keys()}
    (found,) = engine.compiled.once(("program", rate), lambda: Program([rate]))(values)
    return np.broadcast_to(found, np.broadcast_shapes(years_on.shape, (1, len(people))))
