"""The pensions that a group's exits and deaths have led to, some years on, as rows of a census."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rules_engine import limits
from rules_engine.data.census.members import Census
from rules_engine.formula import expression as ex
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.program import Program
from rules_engine.formula.values import STATUSES, text_code
from rules_engine.valuation import rolled_columns as rolled
from rules_engine.valuation.fast.cases import cells_where
from rules_engine.valuation.fast.member_sums import MemberSums
from rules_engine.valuation.fast.summation import Expected
from rules_engine.valuation.life import ROW, START
from rules_engine.valuation.model import Item
from rules_engine.valuation.payees import Course, Payee
from rules_engine.valuation.payouts import ALLOWANCE, SINCE_EXIT

# Unlike the years on, these go on counting in the rows past the end of a cohort's careers.
YEARS_SO_FAR = ex.add(START, ROW)
NOBODY = 1e-9  # as a share of the members in a row
_DEFERRED, _RETIRED = STATUSES.index("deferred"), STATUSES.index("retired")


class _Followed(NamedTuple):
    chance: Array
    allowance: Array  # the fund's part
    years_left: Array  # NaN for life


def pensions_after(years: int, run: MemberSums, items: Sequence[Item]) -> Iterator[tuple[bool, Census]]:
    """A row for each kind of pension, census row and year of exit; and whether the rows are the members themselves.

    The column of spouses' increases holds, for now, the pension that a spouse would be left.
    """
    so_far, chances = ex.at_least(ex.number(years), YEARS_SO_FAR), dict[Payee, list[Expected]]()
    for item in items:
        if isinstance(term := item.term, Payee):
            chance = Expected((so_far, *item.chances, term.guard), term.amount, item.subject)
            chances.setdefault(replace(term, guard=ex.YES, amount=ex.ONE, rule=""), []).append(chance)
    if not chances:
        return
    needed = list(dict.fromkeys(argument for payee in chances for argument in payee.arguments))
    evaluate, cells = run.passes().start(needed), {payee: list[Array]() for payee in chances}
    for block, by_cell in run.by_cell([product for products in chances.values() for product in products]):
        given, weights = dict(zip(needed, evaluate(block), strict=True)), iter(by_cell)
        exit_year = block.part.cohorts.start[block.cohorts] + np.arange(block.years)[:, None]
        for payee, products in chances.items():
            weight = np.sum([next(weights) for _ in products], axis=0)
            if (leaving := (weight > NOBODY) & (run.group.count[block.members] > 0)).any():
                values = (weight, block.members, exit_year, *(given[argument] for argument in payee.arguments))
                cells[payee].append(np.array(cells_where(leaving, *values)))
    for payee, found in cells.items():
        if found:
            yield payee.part == "pension", _rows(payee, years, run, *np.concatenate(found, axis=1))


def _rows(
    payee: Payee, years: int, run: MemberSums, weight: Array, row: Array, left: Array, *arguments: Array
) -> Census:
    census, day = run.group.census.take(row.astype(np.intp)), float(run.rules.origin) + years
    columns = {name: np.full(len(census), float(value)) for name, value in rolled.PLAIN.items()}
    columns |= dict(zip(payee.facts, arguments, strict=False))
    values = dict(zip(payee.symbols, arguments[len(payee.facts) :], strict=True))
    followed = {name: _follow(course, values, (years - left).astype(np.intp)) for name, course in payee.courses}
    own, age = followed.pop("benefit"), columns["age"] + years
    in_pay = np.round(day - columns.pop("pension start"), 9)
    waits, status = in_pay < 0, columns.pop("status") - text_code(STATUSES[0])
    status = np.where(waits, _DEFERRED, np.where(status == _DEFERRED, _RETIRED, status)).astype(np.int8)
    # Those who wait have yet to take a form, and a conversion that is past is part of the pension.
    has_converted, factor = age >= columns[rolled.CONVERTS_AT_AGE], columns.pop("form factor", 1.0)
    multiple = np.where(has_converted, columns[rolled.CONVERTS_BY], 1.0) / np.where(waits, factor, 1.0)
    columns |= {name: np.where(waits & (name != rolled.SPOUSE_SURVIVAL), 0.0, c.chance) for name, c in followed.items()}
    columns |= {
        "count": census.columns["count"] * weight * own.chance,
        "age": age,
        "benefit": own.allowance * multiple,
        "original_benefit": columns["original_benefit"] * multiple,
        "years_in_pay": np.where(waits, 0.0, in_pay),
        "starts_at_age": np.where(waits, age - in_pay, np.nan),
        "ends_at_age": age + own.years_left,
        rolled.CONVERTS_AT_AGE: np.where(has_converted, rolled.NEVER, columns[rolled.CONVERTS_AT_AGE]).clip(
            0, rolled.NEVER
        ),
        rolled.CONVERTS_BY: np.where(has_converted, 1.0, columns[rolled.CONVERTS_BY]),
        rolled.SUPPLEMENT: np.where(age < columns[rolled.SUPPLEMENT_UNTIL_AGE], columns[rolled.SUPPLEMENT], 0.0),
        rolled.SUPPLEMENT_UNTIL_AGE: np.where(age < (until := columns[rolled.SUPPLEMENT_UNTIL_AGE]), until, 0.0),
        rolled.INCREASES_FOR: np.where(columns.pop("increases end", np.inf) <= day, 0.0, columns[rolled.INCREASES_FOR]),
        rolled.SPOUSE_INCREASES: followed[rolled.SPOUSE_SURVIVAL].allowance
        if rolled.SPOUSE_SURVIVAL in followed
        else 0 * age,
    }
    is_paid = (weight * own.chance > NOBODY) & (own.years_left != 0)
    is_paid &= (columns["benefit"] != 0) | (columns[rolled.SUPPLEMENT] != 0)
    return replace(census.with_columns(**columns), status=status).take(np.flatnonzero(is_paid))


def _follow(course: Course, arguments: dict[Expr, Array], years: Array) -> _Followed:
    """For each entry of the arguments, on the anniversary that is its `years` from exit."""
    values = {symbol: argument[None, :] for symbol, argument in arguments.items()}
    timeline, cells = np.arange(years.max() + 1.0)[:, None], np.arange(len(years))
    chance, allowance = (
        np.asarray(np.broadcast_to(by_year, (len(timeline), len(years)))[years, cells], np.float64)
        for by_year in Program([course.chance, course.first])(values | {SINCE_EXIT: timeline})
    )
    funded, years_left = allowance, np.full(len(years), np.nan)
    if course.increase != ex.ZERO:
        increases = Program([course.increase, course.funded_increase])
        for year in range(len(timeline)):
            found = increases(values | {SINCE_EXIT: timeline[year : year + 1], ALLOWANCE: allowance[None, :]})
            whole, of_fund = (np.where(year <= years, np.ravel(amount), 0.0) for amount in found)
            allowance, funded = allowance + whole, funded + of_fund
    if course.lasts != ex.YES:
        ahead = years[None, :] + np.arange(float(limits.OLDEST_AGE))[:, None]
        ended = np.broadcast_to(Program([course.lasts])(values | {SINCE_EXIT: ahead})[0] == 0, ahead.shape)
        years_left = np.where(ended.any(axis=0), ended.argmax(axis=0), np.nan)
    return _Followed(chance, funded, years_left)
