"""Cases worked on paper, with q65 = 0.2, q66 = 0.5, q67 = 1 and 25% interest unless they say otherwise."""

import pytest
from pytest import approx

import rules_engine
from rules_engine import InputError
from tests.small_plan import DEATHS, RETIREMENT, active, pensioner


@pytest.fixture
def worth(small):
    return lambda *members, **more: (
        rules_engine.value(small.valuation(*members, **more)).present_value_of_benefits.total
    )


def rates(**by_event):
    return {"rates": by_event}


def test_a_yearly_annuity(worth):
    assert worth(pensioner()) == approx(1.896)


def test_a_pensioner_is_valued_from_the_age_reached(worth):
    assert worth(pensioner(66, years_in_pay=1)) == approx(1.4)


def test_the_last_year_counts_for_two_lives(worth):
    assert worth(pensioner(), plan={"survivors": {"spouse": {"spouse_pension": "benefit"}}}) == approx(2.1776)


def test_everyone_dies_exactly_once(worth):
    lump_sum = {"survivors": {"burial": {"lump_sum": "$1"}}}
    assert worth(pensioner(), plan=lump_sum, interest="0%") - (1 + 0.8 + 0.4) == approx(1, abs=1e-12)


def test_monthly_payments_and_the_report_names_the_method(small, pension):
    valuation = small.valuation(pensioner(benefit=1_000_000), payments="monthly")
    shown = " ".join(pension("value", valuation).stdout.split())
    assert "1,437,667" in shown
    assert "monthly payments" in shown and "13/24" in shown


def test_a_deferred_monthly_pension(worth):
    assert worth(pensioner(status="deferred", starts_at_age=66), payments="monthly") == approx(0.602667, abs=5e-7)


def test_a_scaled_table_still_closes(worth):
    halved = {"tables": {"deaths": {"file": "deaths.csv", "times": "50%"}}}
    assert worth(pensioner(), **halved) == approx(2.152)
    assert worth(pensioner(), plan={"increases": {"cola": {"amount": "25% * allowance"}}}, **halved) == approx(2.575)


def test_an_age_below_the_table_is_an_error(worth):
    with pytest.raises(InputError, match=r"`deaths`.*64.*(?i:splice)"):
        worth(pensioner(64))


def test_blank_rows_after_the_table_are_no_rates(worth):
    assert worth(pensioner(), deaths=DEATHS + "68,\n69,\n") == approx(1.896)


def test_no_last_age_is_built_in(worth):
    deaths = "age,rate\n" + "".join(f"{age},{int(age == 120)}\n" for age in range(100, 121))
    assert worth(pensioner(109), deaths=deaths, interest="0%") == approx(12)


def test_a_table_that_does_not_close_is_refused_for_pensioners(worth):
    with pytest.raises(InputError, match="does not close"):
        worth(pensioner(), tables={"deaths": {"table": "pubg-2010-employee"}})


def test_select_rates_follow_service(worth):
    leaving = {"cases": [{"when": "service < 2", "then": "20%"}, {"otherwise": "5%"}]}
    plan = {"benefits": {"stayed": {"event": "retirement", "lump_sum": "$1"}}}
    assert worth(active(63, 1), plan=plan, interest="0%", **rates(withdrawal=leaving)) == approx(0.76)


def test_the_normal_cost_rate_is_weighted_by_pay(small, pension):
    lump_sum = {"cases": [{"when": "pay > $75,000", "then": "10% * pay"}, {"otherwise": "20% * pay"}]}
    plan = {"benefits": {"left": {"event": "retirement", "lump_sum": lump_sum}}}
    valuation = small.valuation(active(64, 0, 100_000), active(64, 0, 50_000), plan=plan, interest="0%")
    assert "13.33%" in pension("value", valuation).stdout


def test_projected_unit_credit_prorates_by_service(small):
    result = rules_engine.value(small.valuation(active(), salary_increase="10%"))
    whole = 0.02 * 10 * 55_000 * 1.896 * 0.8
    assert (result.accrued_liability.active, result.normal_cost.total) == approx((0.9 * whole, 0.1 * whole))


def test_by_benefit_formula_a_frozen_plan_has_no_normal_cost(small):
    frozen = RETIREMENT | {"pension": "accrual * as_of(2025-07-01, service) * pay"}
    plan = {"benefits": {"retirement": frozen}, "funding": {"attribution": "benefit_formula"}}
    result = rules_engine.value(small.valuation(active(60), plan=plan))
    assert (result.accrued_liability.total, result.normal_cost.total) == approx((9_000 * 1.896 * 0.8**5, 0))


def test_generational_improvement_runs_from_the_base_year(worth):
    improving = {"deaths": {"file": "deaths.csv", "improvement": {"rate": "10%", "base_year": 2024}}}
    first, second = 1 - 0.2 * 0.9, 1 - 0.5 * 0.9**2
    assert worth(pensioner(), tables=improving) == approx(1 + 0.8 * first + 0.64 * first * second)


def test_a_spouse_who_is_left_nothing_gets_no_flat_increase(worth):
    plan = {"survivors": {"spouse": {"when": "age > 80", "spouse_pension": "benefit"}}}
    plan["increases"] = {"flat": {"amount": "$1"}}
    assert worth(pensioner(), plan=plan) == approx(1 + 2 * 0.64 + 3 * 0.256)


def test_an_insured_lump_sum_is_a_term_cost_outside_the_liability(small):
    plan = {"benefits": {"died": {"event": "death", "insured_lump_sum": "2 * pay"}}}
    result = rules_engine.value(small.valuation(active(60), plan=plan, **rates(death="1%")))
    assert (result.insurance_premium, result.present_value_of_benefits.total) == approx((1_000, 0))


def test_increases_from_outside_the_fund_are_reported_apart(small):
    plan = {"increases": {"cola": {"amount": "25% * allowance", "outside_fund": "yes"}}}
    result = rules_engine.value(small.valuation(pensioner(), plan=plan))
    assert (result.accrued_liability.total, result.outside_fund.accrued_liability) == approx((1.896, 2.2 - 1.896))


def test_children_are_paid_to_an_age_and_a_spouse_until_remarriage(worth):
    died = {"event": "death", "children_pension": "$100", "spouse_pension": "$1", "spouse_until_remarriage": "yes"}
    plan = {"benefits": {"died": died}, "mandatory_retirement": "age >= 70"}
    found = worth(active(65), plan=plan, children=1, child_age=16, remarriage="50%", **rates(death="100%"))
    assert found == approx(100 * (1 + 0.8) + 1 + 0.64 * 0.5 + 0.256 * 0.25)


def test_parents_are_paid_where_there_is_no_spouse_or_child(worth):
    plan = {"benefits": {"died": {"event": "death", "parents_pension": "$1"}}}
    found = worth(active(40), plan=plan, married="75%", parents=1, parent_age="age + 25", **rates(death="100%"))
    assert found == approx(0.25 * 1.896)


def test_a_retirement_with_no_benefit_open_is_a_withdrawal_and_warns(small):
    plan = {"benefits": {"retirement": RETIREMENT, "refund": {"event": "withdrawal", "lump_sum": "$7"}}}
    result = rules_engine.value(small.valuation(active(60), plan=plan, **rates(retirement="100%")))
    assert result.accrued_liability.total == approx(7)
    assert "can pass for a saving" in result.warnings[0].message


def test_rates_that_add_up_to_more_than_one_are_an_error(worth):
    with pytest.raises(InputError, match="more than 100%"):
        worth(active(60), **rates(withdrawal="60%", death="50%"))


def test_a_window_between_two_anniversaries_is_valued_at_the_nearer(small):
    window = {"benefits.window": {"event": "retirement", "lump_sum": "$1,000"}}
    bill = small.bill(effective="2026-03-01", until="2026-06-01", add=window, assumptions=rates(retirement="40%"))
    result = rules_engine.value(small.valuation(active(60, 0, 0)), bill)
    assert result.present_value_of_benefits.total == approx(0.4 * 1_000 * 0.8)
