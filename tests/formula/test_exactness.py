"""Seeded formulas, compiled to numpy, against an interpreter on fractions."""

import os
import random
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import pytest

from rules_engine.formula import expression as ex
from rules_engine.formula.calls import BY_CELL
from rules_engine.formula.parser import parse_formula
from rules_engine.formula.program import Buffers, Program
from rules_engine.formula.reader import Reader, Record
from tests.formula.interpreter import compiled

NAMES = ("age", "service", "pay")
NUMBERS = ("1", "2", "3", "10", "12", "25", "60", "0.1", "0.3", "2%", "8.25%", "(2/3)", "(1/55)", "$75,000", "$60,000")


@dataclass
class Member:
    facts: dict

    def name(self, name):
        return self.facts[name]


class FactReader(Reader):
    on = in_force = annuity = None

    def __init__(self, facts):
        super().__init__({}, ex.ZERO, Record())
        self.facts = facts

    def fact(self, name, place):
        return self.facts[name]


def amount(draw, depth):
    if depth == 0 or draw.random() < 0.15:
        return draw.choice(NAMES if draw.random() < 0.5 else NUMBERS)
    left, right = amount(draw, depth - 1), amount(draw, depth - 1)
    forms = [f"({left} {sign} {right})" for sign in "+-*/"] + [f"{left} {sign} {right}" for sign in "+-*"]
    forms += [f"min({left}, {right})", f"max({left}, {right})", f"(-{left})", f"({left})^2"]
    return draw.choice(forms + [f"{name}({left})" for name in ("floor", "ceiling", "round")])


def exactly(text, member):
    try:
        return Fraction(compiled(text)(member))
    except ZeroDivisionError:
        return None


def condition(draw, members, depth):
    if depth and draw.random() < 0.6:
        left, right = (condition(draw, members, depth - 1) for _ in range(2))
        return draw.choice([f"{left} and {right}", f"({left} or {right})", f"{left} or {right}", f"not ({left})"])
    left = amount(draw, 2)
    # The threshold is just what some member has, which is where floats go wrong.
    threshold = exactly(left, draw.choice(members)) or Fraction(0)
    # Arrays take amounts within a billionth of each other as equal, on purpose.
    if any(
        0 < abs((exactly(left, member) or 0) - threshold) < 1e-8 * max(abs(threshold) / 1000, 1) for member in members
    ):
        return condition(draw, members, 0)
    sign = draw.choice(["<", "<=", ">", ">=", "==", "!="])
    return f"{left} {sign} {threshold.numerator}/{threshold.denominator}"


def members_from(draw):
    def one():
        age, service = Fraction(draw.randint(20 * 12, 75 * 12), 12), Fraction(draw.randint(0, 40 * 12), 12)
        return Member({"age": age, "service": service, "pay": Fraction(draw.randrange(30_000, 150_000, 500))})

    return [one() for _ in range(12)]


@pytest.mark.parametrize("seed", range(int(os.environ.get("RANDOM_FORMULAS", 400)) // 100))
def test_compiled_formulas_agree_with_fractions(seed):
    draw, compared = random.Random(seed), 0
    symbols = {name: ex.Symbol(name) for name in NAMES}
    for _ in range(100):
        members = members_from(draw)
        text = amount(draw, 3) if draw.random() < 0.4 else condition(draw, members, 2)
        formula, wanted = parse_formula(text), [exactly(text, member) for member in members]
        columns = {symbols[name]: np.array([[float(member.facts[name]) for member in members]]) for name in NAMES}
        program = Program([FactReader(symbols).read(formula)], dict.fromkeys(columns, BY_CELL))
        (found,) = program.run([columns[symbol] for symbol in program.inputs], Buffers(), (1, len(members)))
        found = np.broadcast_to(found, (1, len(members)))[0]
        for member, exact, rounded in zip(members, wanted, found, strict=True):
            if exact is not None:
                numbers = {name: ex.number(value) for name, value in member.facts.items()}
                assert ex.constant(FactReader(numbers).read(formula)) == exact, (text, member)
                assert float(rounded) == pytest.approx(float(exact), rel=1e-9, abs=1e-9), (text, member)
                compared += 1
    assert compared > 1_000
