"""The benchmark times the right sums. Nothing is timed here."""

import numpy as np
import pytest

import rules_engine
from tests.benchmarks import censuses, job, parts


def test_every_member_of_the_job_has_the_liability_of_the_plain_definition(tmp_path):
    members = job.members(300)
    result = rules_engine.value(censuses.write_job(tmp_path, members) / "valuation.yaml", by_member=True)
    assert [row.accrued_liability for row in result.by_member] == pytest.approx(job.liabilities(members), rel=1e-10)


def test_the_whole_job_comes_to_its_known_total_and_each_round_values_its_own_members(tmp_path):
    members = job.members()
    rounds = parts.valuing(censuses.write_job(tmp_path) / "valuation.yaml", censuses.of_job(members))
    valued = rounds(0)()
    assert valued.sum() == pytest.approx(job.TOTAL, abs=0.01)
    assert np.allclose(valued, parts.peer("numpy")(*members), rtol=1e-10)
    assert rounds(-100)().sum() == pytest.approx(0.9 * job.TOTAL)


@pytest.mark.parametrize("count", [40, 20_000])
def test_a_capped_increase_agrees_with_the_plain_definition_in_small_and_large_cohorts(tmp_path, count):
    members, folder = job.members(count), censuses.write_job(tmp_path)
    valued = parts.valuing(folder / "valuation.yaml", censuses.of_job(members), [folder / "capped.yaml"])(0)()
    expected = job.liabilities(members.take(range(40)), job.capped_increase)
    assert valued[:40] == pytest.approx(expected, rel=1e-10)
