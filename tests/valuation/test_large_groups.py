"""Large groups take short cuts, and small ones reuse sums. Neither may change a figure."""

from dataclasses import astuple

import numpy as np
import pytest

from rules_engine.cache import Store
from rules_engine.errors import InputError
from rules_engine.spec.valuation import load_valuation
from rules_engine.valuation import groups
from rules_engine.valuation.engine import Basis, Engine
from rules_engine.valuation.fast import curved_streams, population
from rules_engine.valuation.fast import member_sums as runs
from tests.benchmarks import censuses, job

BILL = """
    format: 1
    bill: trial
    title: Trial
    amends: speed
    effective: 2028-07-01
    sections:
      - title: Change
        add: {%s}
"""


@pytest.fixture
def treat_as_large(monkeypatch):
    def treat_as_large():
        monkeypatch.setattr(groups, "LARGE", 0)
        monkeypatch.setattr(runs, "LARGE", 0)
        monkeypatch.setattr(population, "_PART_CELLS", 200)
        monkeypatch.setattr(population, "_LEAST_CELLS_ALONE", 0)
        monkeypatch.setattr(population, "_BATCH_MEMBERS", 20)
        monkeypatch.setattr(curved_streams, "_WORTH_CURVES", 0)
        monkeypatch.setattr(curved_streams, "_WORTH_A_CURVE", 0)

    return treat_as_large


@pytest.fixture
def valuation(tmp_path):
    return load_valuation(censuses.write_job(tmp_path) / "valuation.yaml")


def few_cohorts():
    members = job.members(1_000)
    return members.take(np.flatnonzero(np.isin(members.age, (31, 58))))


def figures(engine, basis):
    valued, flows = engine.value(basis), engine.cash_flows(basis)
    by_member = valued.accrued_by_member, valued.normal_cost_by_member, valued.present_value_by_member
    return np.concatenate([*by_member, *astuple(flows)])


@pytest.mark.parametrize("method", ["projected_unit_credit", "entry_age_normal"])
def test_a_plan_with_tiers_and_member_facts(treat_as_large, method):
    valuation, census = load_valuation(censuses.FILES / "state-police.yaml"), censuses.of_police(600)
    census = census.take(np.flatnonzero(np.isin(census.columns["age"], (28, 50, 70))))
    small = Engine(valuation, census)
    expected = figures(small, Basis(valuation, method))
    treat_as_large()
    found = figures(Engine(valuation, census, small.compiled), Basis(valuation, method))
    assert np.allclose(found, expected, rtol=1e-10, atol=1e-6)


@pytest.mark.parametrize(
    "added",
    [
        "increases.a: {amount: 'max(min(3% * allowance, $900), $200)', when: years_in_pay >= 2}",
        "increases.a: {amount: 'max($20000 - allowance, 0)'}, increases.b: {amount: 2% * allowance, outside_fund: yes}",
        "increases.a: {amount: 'min(3% * allowance, max(original_allowance * 1.4 - allowance, 0))'}",
        "increases.a: {amount: 3% * allowance, when: allowance < $40000}",
    ],
)
def test_caps_floors_and_thresholds(treat_as_large, monkeypatch, valuation, write, added):
    monkeypatch.setattr(curved_streams, "_WORTH_CURVES", np.inf)
    basis, census = Basis(valuation.with_bills([write("trial.yaml", BILL % added)])), censuses.of_job(few_cohorts())
    expected = figures(Engine(valuation, census), basis)
    treat_as_large()
    # Going year by year passes over the last hundredths of a cent.
    assert np.allclose(figures(Engine(valuation, census), basis), expected, rtol=1e-10, atol=1e-4)


def test_a_fault_names_the_right_row_after_the_members_are_sorted(treat_as_large, valuation, write):
    members = few_cohorts()
    members.pay[7] = 50_000
    odd = "benefits.odd: {event: retirement, lump_sum: 'pay * $1 / (as_of(2025-07-01, pay) - $50000)'}"
    bill = write("trial.yaml", BILL % odd)
    treat_as_large()
    with pytest.raises(InputError, match=r"divides by zero.* at census:8,"):
        Engine(valuation, censuses.of_job(members)).value(Basis(valuation.with_bills([bill])))


@pytest.mark.parametrize("room", [1e9, 50_000])
def test_a_bill_has_the_same_figures_whatever_was_valued_before_it(valuation, write, monkeypatch, room):
    monkeypatch.setattr("rules_engine.valuation.fast.passes._ROOM", room)
    monkeypatch.setattr("rules_engine.valuation.fast.passes._ROOM_FOR_A_ROW", 0)
    census, engine = censuses.of_job(few_cohorts()), Engine(valuation, censuses.of_job(few_cohorts()))
    for share in ("0.5%", "1.5%", "0.5%"):
        added = f"benefits.other: {{event: retirement, pension: {share} * service * pay}}"
        basis = Basis(valuation.with_bills([write("trial.yaml", BILL % added)]))
        assert np.allclose(figures(engine, basis), figures(Engine(valuation, census), basis), rtol=1e-12)


def test_a_full_store_forgets_what_was_used_longest_ago():
    store, made = Store(room=40, least_size=10), []
    for letters in ("abcd", "a", "ef", "ab"):
        assert store.each("letter", letters, lambda missing: made.extend(missing) or missing) == list(letters)
    assert "".join(made) == "abcdefb"
