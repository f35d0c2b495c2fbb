"""Seeded conditions on amounts with gaps, against three-valued logic on one cell at a time."""

import random

import numpy as np
import pytest

from rules_engine.formula import expression as ex
from rules_engine.formula.calls import BY_CELL, BY_COLUMN, BY_ROW, NEVER
from rules_engine.formula.program import Buffers, Program

SHAPES = {BY_CELL: (4, 5), BY_ROW: (4, 1), BY_COLUMN: (1, 5), NEVER: (1, 1)}
VARIES = {ex.MaybeMissing(f"amount {varies}"): varies for varies in SHAPES}


def condition(draw, depth):
    """An expression, and a function of a cell's amounts that gives True, False or None."""
    if not depth or draw.random() < 0.1:
        symbol, least = draw.choice(list(VARIES)), draw.randint(1, 2)
        return ex.at_least(symbol, ex.number(least)), lambda cell: None if np.isnan(x := cell[symbol]) else x >= least
    (first, a), (second, b), (third, c) = (condition(draw, depth - 1) for _ in range(3))

    def settled_by(answer):
        return lambda cell: answer if answer in (found := (a(cell), b(cell))) else None if None in found else not answer

    return draw.choice(
        [
            (ex.all_of(first, second), settled_by(False)),
            (ex.any_of(first, second), settled_by(True)),
            (ex.negate(first), lambda cell: None if a(cell) is None else not a(cell)),
            (ex.Where(first, second, third), lambda cell: None if a(cell) is None else (b if a(cell) else c)(cell)),
            (ex.Where(first, ex.YES, third), lambda cell: None if a(cell) is None else a(cell) or c(cell)),
        ]
    )


@pytest.mark.parametrize("has_buffers", [False, True])
def test_a_condition_is_undefined_only_where_a_gap_could_decide_it(has_buffers):
    draw, numbers, answers = random.Random(0), np.random.default_rng(0), set()
    amount = next(iter(VARIES))
    for _ in range(200):
        expression, meaning = condition(draw, 3)
        choices = [0.0, 1.0, 2.0, np.nan][: draw.randint(3, 4)]
        given = {symbol: numbers.choice(choices, SHAPES[varies]) for symbol, varies in VARIES.items()}
        chosen = ex.where(expression, ex.add(amount, ex.ONE), ex.multiply(amount, ex.number(3)))
        program = Program([expression, chosen], VARIES)
        found = program.run([given[s] for s in program.inputs], Buffers() if has_buffers else None, SHAPES[BY_CELL])
        for at in np.ndindex(SHAPES[BY_CELL]):
            cell = {symbol: float(np.broadcast_to(values, SHAPES[BY_CELL])[at]) for symbol, values in given.items()}
            answers.add(answer := meaning(cell))
            wanted = [np.nan] * 2 if answer is None else [answer, cell[amount] + 1 if answer else 3 * cell[amount]]
            assert np.array_equal([np.broadcast_to(v, SHAPES[BY_CELL])[at] for v in found], wanted, equal_nan=True)
    assert answers == {True, False, None}


@pytest.mark.parametrize("base", [1.025, -2.0, 0.0])
@pytest.mark.parametrize("step", [1.0, 0.5, np.nan])
def test_many_powers_of_one_base(base, step):
    exponents = np.tile([-3.0, 0.0, 2.0, 2.0 + step, 40.0], (2, 300))
    rate, years = ex.Symbol("rate"), ex.MaybeMissing("years")
    (found,) = Program([ex.power(rate, years)])({rate: np.full((1, 1), base), years: exponents})
    wanted = [np.nan if (base < 0 and n % 1) or (base == 0 and n < 0) else base**n for n in exponents[0].tolist()]
    assert found[1] == pytest.approx(wanted, rel=1e-14, nan_ok=True)
