"""Seeded plans and bills. For a longer run, set RANDOM_PLANS to the number of them."""

import os
import random
from dataclasses import replace

import numpy as np
import pytest

import rules_engine
from rules_engine.baseline.study import Study
from tests.valuation.random_plans import World, members

METHODS = ("projected_unit_credit", "entry_age_normal")
SEEDS = range(int(os.environ.get("RANDOM_PLANS", 12)))


def totals(result):
    return [result.accrued_liability.total, result.normal_cost.total, result.present_value_of_benefits.total]


@pytest.mark.parametrize("change", ["window", "law of each day", "dated value"])
@pytest.mark.parametrize("day", ["2025-07-01", "2024-10-01"])
def test_a_career_from_entry_meets_a_past_change_on_its_own_day(tmp_path, day, change):
    """Last year's leavers are valued on the valuation date, but under the law of the day on which they left."""
    world = World.drawn(75)
    world.sections[0]["effective"] = day
    world.plan["funding"]["attribution"] = "law_of_each_day" if change == "law of each day" else "service_prorate"
    if change == "law of each day":
        del world.sections[0]["until"]
    if change == "dated value":
        del world.sections[0]
        world.plan["parameters"]["accrual"] = {"values": {"1900-01-01": "1/55", day: "2.5%"}}
    rows = rules_engine.value(*world.write(tmp_path), method="entry_age_normal", by_member=True).by_member
    expected = [normal_cost for _, normal_cost, _ in world.by_loops("entry_age_normal")]
    assert [row.normal_cost for row in rows] == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_member_agrees_with_plain_loops(seed, tmp_path):
    world, method = World.drawn(seed), METHODS[seed % 2]
    rows = rules_engine.value(*world.write(tmp_path), method=method, by_member=True).by_member
    ours = np.array([(row.accrued_liability, row.normal_cost, row.present_value_of_benefits) for row in rows])
    assert ours == pytest.approx(np.array(world.by_loops(method)), rel=1e-9, abs=1e-4)


@pytest.mark.parametrize("seed", SEEDS[3::9])
def test_members_of_a_large_census_agree_with_plain_loops(seed, tmp_path):
    draw, method = random.Random(seed), METHODS[seed % 2]
    everyone = [member for _ in range(400) for member in members(draw)]
    # One cohort is large enough to be valued in blocks of its own.
    everyone += [everyone[0] | {"service": draw.uniform(0, 22), "pay": draw.uniform(3e4, 12e4)} for _ in range(4_000)]
    world, sample = replace(World.drawn(seed), members=everyone), draw.sample(range(len(everyone)), 8)
    rows = rules_engine.value(*world.write(tmp_path), method=method, by_member=True).by_member
    ours = np.array([(rows[row].accrued_liability, rows[row].normal_cost) for row in sample])
    wanted = np.array(replace(world, members=[everyone[row] for row in sample]).by_loops(method))
    assert ours == pytest.approx(wanted[:, :2], rel=1e-9, abs=1e-4)


@pytest.mark.parametrize("seed", [seed for seed in SEEDS if len(World.drawn(seed).sections) == 3][::2])
@pytest.mark.thorough
def test_each_section_is_priced_on_those_before_it(seed, tmp_path):
    world, method = World.drawn(seed), METHODS[seed % 2]
    priced = rules_engine.price(*world.write(tmp_path), method=method)
    stages = [np.sum(replace(world, sections=world.sections[:count]).by_loops(method), axis=0) for count in range(4)]
    ours = np.array([totals(section.change) for section in priced.sections])
    assert ours == pytest.approx(np.diff(stages, axis=0), abs=1e-3)


@pytest.mark.parametrize("seed", SEEDS[::4])
@pytest.mark.thorough(one_in=2)
def test_discounted_cash_flows_equal_the_present_value_of_benefits(seed, tmp_path):
    world = World.drawn(seed)
    valuation, bills = world.write(tmp_path)
    study = Study(valuation)
    flows, v = study.engine.cash_flows(study.basis(bills)), 1 / (1 + float(world.assumptions["interest"][:-1]) / 100)
    discounted = (flows.benefits_at_start + v * flows.benefits_at_end) @ v ** np.arange(len(flows.benefits_at_start))
    assert discounted == pytest.approx(sum(whole for _, _, whole in world.by_loops(METHODS[0])), rel=1e-9)


@pytest.mark.parametrize("seed", SEEDS[1::7])
def test_splitting_members_in_two_and_reordering_rules_change_nothing(seed, tmp_path):
    world, method = World.drawn(seed), METHODS[seed % 2]
    whole = rules_engine.value(*world.write(tmp_path), method=method)
    halves = [member | {"count": share} for share in (0.3, 0.7) for member in reversed(world.members)]
    backwards = {
        key: dict(reversed(part.items())) if isinstance(part, dict) else part for key, part in world.plan.items()
    }
    split = rules_engine.value(*replace(world, members=halves, plan=backwards).write(tmp_path), method=method)
    assert totals(split) == pytest.approx(totals(whole), rel=1e-12)


@pytest.mark.parametrize("seed", SEEDS[2::7])
def test_an_empty_bill_costs_nothing(seed, tmp_path, write):
    valuation, _ = World.drawn(seed).write(tmp_path)
    empty = write("empty.yaml", "{format: 1, bill: empty, amends: drawn, effective: 2026-01-01, sections: []}")
    priced = rules_engine.price(valuation, empty, method=METHODS[seed % 2])
    assert totals(priced.change) == [0, 0, 0]
    assert totals(priced.before)[0] > 0
    assert any("changes nothing" in warning.message for warning in priced.warnings)
