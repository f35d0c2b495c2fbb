"""Seeded plans and bills. For a longer run, set RANDOM_PLANS to the number of them."""

import os
from dataclasses import replace

import numpy as np
import pytest

import rules_engine
from rules_engine.analysis.study import Study
from tests.valuation.random_plans import World

METHODS = ("projected_unit_credit", "entry_age_normal")
SEEDS = range(int(os.environ.get("RANDOM_PLANS", 28)))


def totals(result):
    return [result.accrued_liability.total, result.normal_cost.total, result.present_value_of_benefits.total]


@pytest.mark.parametrize("seed", SEEDS)
def test_every_member_agrees_with_plain_loops(seed, tmp_path):
    world, method = World.drawn(seed), METHODS[seed % 2]
    rows = rules_engine.value(*world.write(tmp_path), method=method, by_member=True).by_member
    ours = np.array([(row.accrued_liability, row.normal_cost, row.present_value_of_benefits) for row in rows])
    assert ours == pytest.approx(np.array(world.by_loops(method)), rel=1e-9, abs=1e-4)


@pytest.mark.parametrize("seed", SEEDS[::4])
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
