"""Seeded damage to formulas and files ends in a result or in our own located error. FUZZ_ROUNDS makes it longer."""

import json
import os
import random
import re

import pytest

import rules_engine
from rules_engine import InputError
from rules_engine.formula.parser import parse_formula
from rules_engine.spec.yaml_reader import parse_yaml
from tests.small_plan import PLAN, active, pensioner
from tests.valuation.random_plans import World

ROUNDS = range(int(os.environ.get("FUZZ_ROUNDS", 1)))
VALUES = [
    "0",
    "1",
    "0.5",
    "-1",
    "1e30",
    "1e-30",
    "999",
    "65",
    "2%",
    "100%",
    "$75,000",
    "2011-06-28",
    "2500-12-31",
    "yes",
]
VALUES += ["age", "service", "pay", "date", "hire_date", "cpi", "sex", "status", "benefit", "allowance", "previous"]
VALUES += ['"F"', "price_index", "years_in_pay", "accrual", "pension_start_date"]
SIGNS = [*"+-*/^<>", ">=", "==", " and ", " or "]
FUNCTIONS = ["min", "max", "floor", "average", "as_of", "annuity", "round"]
SCRAPS = [
    *"()[]{}:,#&*!|>'\"%$@`-.\t\n\r\0\\",
    "\ufeff",
    "\u2028",
    "≥",
    "é",
    ": ",
    "\n  - ",
    "&a ",
    "*a",
    "<<: ",
    "---\n",
]


def formula(draw, depth=3):
    if depth == 0 or draw.random() < 0.3:
        return draw.choice(VALUES)
    parts = [formula(draw, depth - 1) for _ in range(2)]
    if draw.random() < 0.7:
        return f"({parts[0]} {draw.choice(SIGNS)} {parts[1]})"
    return f"{draw.choice(FUNCTIONS)}({', '.join(parts[: draw.choice([1, 2, 2])])})"


def scratched(draw, text):
    for _ in range(draw.randint(1, 3)):
        at = draw.randrange(len(text) + 1)
        text = text[:at] + draw.choice([*SCRAPS, "", ""]) + text[at + draw.choice([0, 0, 1, 5]) :]
    return text


def miswritten(draw, text):
    """Still YAML, as a rule: a value, a word or a line is changed."""
    lines = text.splitlines()
    row, other = draw.randrange(len(lines)), draw.choice(lines)
    key, words = lines[row].partition(": ")[0], re.findall(r"[\w.%]+", lines[row]) or [" "]
    changed = [f"{key}: {value}" for value in (draw.choice(VALUES), formula(draw, 2), "[]", "{}", "[1, {a: b}]", "")]
    changed += ["", f"{key}: {other.partition(': ')[2]}", f"{lines[row]}\n{other}"]
    changed += [lines[row].replace(draw.choice(words), draw.choice(VALUES)) for _ in range(6)]
    return "\n".join([*lines[:row], draw.choice(changed), *lines[row + 1 :]])


def survives(attempt, subject):
    """Whether there was a result."""
    try:
        result = attempt()
    except InputError as failure:
        assert failure.problems and all(found.place and found.remedy for found in failure.problems), (subject, failure)
        return False
    except Exception as failure:
        failure.add_note(str(subject))
        raise
    if hasattr(result, "to_dict"):
        totals = result.to_dict()
        assert "null" not in json.dumps([totals[key] for key in ("accrued_liability", "normal_cost")]), subject
    return True


@pytest.mark.parametrize("seed", ROUNDS)
def test_the_formula_parser(seed):
    draw = random.Random(seed)
    texts = [scratched(draw, formula(draw)) for _ in range(2_000)]
    assert 0 < sum(survives(lambda text=text: parse_formula(text), text) for text in texts) < len(texts)


@pytest.mark.parametrize("seed", ROUNDS)
def test_the_yaml_reader(seed, small):
    draw, text = random.Random(seed), small.valuation(active()).read_text()
    texts = [scratched(draw, text) for _ in range(500)]
    assert 0 < sum(survives(lambda text=text: parse_yaml(text, "file.yaml"), text) for text in texts) < len(texts)


@pytest.mark.parametrize("seed", ROUNDS)
def test_any_formula_in_a_valuation(seed, small):
    draw, results = random.Random(seed), 0
    members = active(60), active(64, 0), pensioner(pay=9, years_in_pay=2, hire_date="1990-01-01", service=30)
    for _ in range(60):
        text, where = formula(draw, 2), draw.choice(["pension", "starts_at_age", "amount", "lump_sum", "rate", "pay"])
        rule = PLAN["benefits"]["retirement"] | ({where: text} if where in ("pension", "starts_at_age") else {})
        plan = {"benefits": {"retirement": rule}}
        plan |= {"increases": {"cola": {"amount": text}}} if where == "amount" else {}
        plan |= {"survivors": {"left": {"lump_sum": text}}} if where == "lump_sum" else {}
        assumed = {"rate": {"rates": {"death": text}}, "pay": {"salary_increase": text}}.get(where, {})
        valuation = small.valuation(*members, plan=plan, cpi="3%", **assumed)
        results += survives(lambda path=valuation: rules_engine.value(path), (where, text))
    assert results > 0


@pytest.mark.parametrize("seed", ROUNDS)
def test_miswritten_plans_bills_and_valuations(seed, tmp_path):
    draw, world = random.Random(seed), World.drawn(seed)
    world.sections.append({"title": "More", "effective": "2026-01-01", "set": {"parameters.pay_cap": "2 * previous"}})
    valuation, bills = world.write(tmp_path)
    for path in [valuation, bills[0], tmp_path / "plan.yaml"] * 8:
        whole = path.read_text()
        path.write_text(damaged := miswritten(draw, whole))
        survives(lambda: rules_engine.value(valuation, bills), set(damaged.splitlines()) ^ set(whole.splitlines()))
        path.write_text(whole)
    assert survives(lambda: rules_engine.value(valuation, bills), "whole")
