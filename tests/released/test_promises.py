"""What was released keeps working."""

from pathlib import Path

from pytest import approx

import rules_engine
from tests.released import interface

FORMAT_1 = Path(__file__).with_name("format-1")


def as_pairs(listed):
    return {(subject, word) for subject, words in listed.items() for word in words}


def test_no_released_name_is_gone():
    assert as_pairs(interface.released()) - as_pairs(interface.current()) == set()


def test_every_public_name_is_on_record():
    assert as_pairs(interface.current()) - as_pairs(interface.released()) == set(), interface.__doc__


def test_files_in_format_1_open_whole():
    checked = rules_engine.check(sorted(FORMAT_1.glob("*.yaml")))
    assert (checked.errors, checked.examples) == ((), 2)
    priced = rules_engine.price(FORMAT_1 / "valuation.yaml", FORMAT_1 / "bill.yaml")
    # Pensions of 1,000 with 25% increases and half for a spouse; and two of 3% x 10 x 50,000, a year from now.
    with_increases, to_spouse = 1 + 0.8 + 0.4, 0.8 * 0.2 + 0.4 * 0.6
    pensions = 1_000 + 2 * 15_000 * 0.8 * 0.9
    before = pensions * (with_increases + 0.5 * to_spouse)
    assert priced.before.accrued_liability.total == approx(before)
    assert priced.after.accrued_liability.total == approx(pensions * (1.896 + 0.5 * (2.1776 - 1.896)))
    normal_cost = 2 * 15_000 * 0.8 * 0.1 * (with_increases + 0.5 * to_spouse)
    assert priced.before.contribution.total == approx(1.25 * (normal_cost - 5_000 + (before - 20_000) / 1.8))
    assert priced.calibrated.before.accrued_liability.total == approx(55_000)
