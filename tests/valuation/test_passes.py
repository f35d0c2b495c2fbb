"""What one pass over the members keeps for the next may not change a figure."""

from dataclasses import astuple, replace
from fractions import Fraction

import numpy as np
import pytest

from rules_engine.data.census.members import Census
from rules_engine.spec.valuation import load_valuation
from rules_engine.valuation import groups
from rules_engine.valuation.engine import Basis, Engine
from rules_engine.valuation.fast import curved_streams, large_groups, member_sums
from rules_engine.valuation.fast.cases import CaseNumbers
from rules_engine.valuation.fast.nonlinear_increases import SteppedStream
from rules_engine.valuation.fast.rates_ahead import RatesAhead
from rules_engine.valuation.hires import hires_to_fill
from rules_engine.valuation.rules import Variation
from tests.benchmarks import censuses, drafts, job


def figures(engine, basis, hires=None):
    profile = Census.from_arrays("active", **hires) if hires else None
    group = profile and hires_to_fill(engine, basis, profile, np.ones(3), np.array([0.0, 10, 20]))
    valued, flows = engine.value(basis), engine.cash_flows(basis, 30, group)
    return np.concatenate([valued.accrued_by_member, valued.normal_cost_by_member, *astuple(flows)])


@pytest.mark.thorough(one_in=2)
@pytest.mark.parametrize("room", [150e6, 300e3])
def test_a_large_census_through_the_passes_of_a_fiscal_note(monkeypatch, room):
    valuation, census = load_valuation(censuses.FILES / "state-police.yaml"), censuses.of_police(5_000)
    census = census.take(np.flatnonzero((census.status == 0) & np.isin(census.columns["age"], (30, 50))))
    variations = Variation(), Variation(count_insured=True), Variation(pay_growth=Fraction(1, 100))
    bases = [Basis(valuation, variation=variation) for variation in variations]
    hire = {name: values[:1] for name, values in Engine(valuation, census).census(bases[0]).columns.items()}
    hire |= {"age": 25, "service": 0, "hire_date": 2020.5}
    for module in (groups, member_sums):
        monkeypatch.setattr(module, "LARGE", 0)
    afresh = Engine(valuation, census)
    expected = [figures(afresh, basis, hires) for basis in bases for hires in (None, hire)]

    monkeypatch.setattr(large_groups, "LARGE", 0)
    monkeypatch.setattr("rules_engine.valuation.fast.passes._LEAST_ROOM_FOR_CELLS", room)
    keeping = Engine(valuation, census)
    keeping.results.expects_more_passes = True
    found = [figures(keeping, basis, hires) for basis in bases for hires in (None, hire)]
    assert np.allclose(found, expected, rtol=1e-11, atol=1e-6)
    assert not np.allclose(found[0], found[2])


def test_kept_totals_give_cash_flows_worth_the_plain_loops_benefits(tmp_path):
    members = job.members(4_000)
    members = members.take(np.flatnonzero(np.isin(members.age, (45, 62))))
    valuation = load_valuation(censuses.write_job(tmp_path) / "valuation.yaml")
    engine, basis = Engine(valuation, censuses.of_job(members)), Basis(valuation)
    engine.value(basis)
    flows = engine.cash_flows(basis)
    discounts = (1 + job.INTEREST) ** -np.arange(len(flows.normal_cost))
    owed = (flows.benefits_at_start - flows.normal_cost) @ discounts
    assert owed == pytest.approx(job.liabilities(members).sum(), rel=1e-10)


def test_deferred_pensions_share_a_curve_whatever_their_wait(tmp_path, monkeypatch):
    monkeypatch.delattr(SteppedStream, "_walk")
    monkeypatch.setattr(curved_streams, "_WORTH_CURVES", 0)
    monkeypatch.setattr(curved_streams, "_WORTH_A_CURVE", 0)
    members, folder = job.members(60), censuses.write_job(tmp_path)
    valuation = load_valuation(folder / "valuation.yaml")
    engine, basis = Engine(valuation, censuses.of_job(members)), Basis(valuation.with_bills([folder / "capped.yaml"]))
    expected = job.liabilities(members, job.capped_increase)
    assert engine.value(basis).accrued_by_member == pytest.approx(expected, rel=1e-10)
    flows = engine.cash_flows(basis)
    owed = (flows.benefits_at_start - flows.normal_cost) @ (1 + job.INTEREST) ** -np.arange(len(flows.normal_cost))
    assert owed == pytest.approx(expected.sum(), rel=1e-10)


def test_members_who_must_leave_only_at_a_great_age_are_followed_to_it(tmp_path):
    path = censuses.write_job(tmp_path) / "valuation.yaml"
    text = path.read_text()
    rates = "  rates:\n    retirement: {cases: [{when: service >= 30, then: 100%}, {otherwise: 0%}]}\n"
    path.write_text(text[: text.index("  rates:")] + rates)
    valuation, members = load_valuation(path), job.Members(np.array([60, 60]), np.array([25.0, 2.0]), np.full(2, 5e4))
    share = 0.0167 * 20 + 0.023 * 10
    expected = [
        job.pension_value(share * 5e4 * (1 + job.PAY_GROWTH) ** years, 60 + years) / (1 + job.INTEREST) ** years
        for years in (5, 28)
    ]
    valued = Engine(valuation, censuses.of_job(members)).value(Basis(valuation))
    assert valued.present_value_by_member == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize(
    ("ages", "years"), [((0, 64, 119), 2025), ((64.5, 70), 2025), ((64, np.nan), 2025), ((64,), 2390)]
)
def test_rates_along_the_diagonal_are_the_tables_own(tmp_path, ages, years):
    valuation = load_valuation(censuses.write_job(tmp_path) / "entry-age.yaml")
    closed = Engine(valuation).rules(Basis(valuation)).mortality("retired").table
    since, age, year = np.arange(130.0)[:, None], np.array([ages], float), np.full((1, 1), float(years))
    for table in (closed, replace(closed, grid=closed.grid[..., :1]), closed.scaled(0.5)):
        for sex in np.zeros((1, 1)), np.ones((1, 1)):
            wanted = table.rates(age + since, sex, np.nan, year + since)
            assert np.array_equal(RatesAhead(table)(since, age, sex, year), wanted, equal_nan=True)


def test_a_case_keeps_its_number_and_its_facts():
    numbers, draw, known = CaseNumbers(), np.random.default_rng(0), {}
    for _ in range(5):
        facts = draw.integers(20, 25, (30, 1)) * 1.0, draw.choice([0.5, 1, np.nan, np.inf, 1e300], (1, 8))
        found = numbers(*facts)
        cells = np.broadcast_arrays(*facts)
        assert np.array_equal(numbers.facts_of(found)[:2], cells, equal_nan=True)
        for age, other, number in zip(*(each.ravel().tolist() for each in (*cells, found)), strict=True):
            assert other > 1 or other != other or known.setdefault((age, other), number) == number


def test_a_rule_that_reads_the_assumed_return_is_read_again_at_another_rate(tmp_path):
    valuation = load_valuation(censuses.write_job(tmp_path) / "valuation.yaml")
    increase = {"add": {"increases.shared": {"amount": "(fund_return(5) - 6.25%) * allowance"}}}
    valuation = valuation.with_bills([drafts.bill(tmp_path / "shared.yaml", "speed", [increase])])
    engine = Engine(valuation, Census.from_arrays("retired", sex=1, age=70, benefit=1_000))
    for points in (0, 1, -1):
        rise, interest = 0.02 + points / 100, job.INTEREST + points / 100
        alive = np.cumprod([1, *(1 - job.dying(age) for age in range(70, job.LAST_AGE))])
        expected = 1_000 * alive @ ((1 + rise) / (1 + interest)) ** np.arange(len(alive))
        valued = engine.value(Basis(valuation, variation=Variation(interest=Fraction(points, 100))))
        assert valued.accrued_liability == pytest.approx(expected, rel=1e-10)
