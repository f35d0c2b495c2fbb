"""What bills do to a plan, on a plan small enough to value on paper."""

import pytest
from pytest import approx

import rules_engine
from rules_engine import InputError
from tests.small_plan import PLAN, active, as_yaml, pensioner

SPOUSE = {"survivors": {"spouse": {"spouse_pension": "50% * benefit"}}}


def worth(valuation, *bills):
    return rules_engine.value(valuation, bills).present_value_of_benefits.total


def warnings_of(result):
    return " ".join(map(str, result.warnings))


def test_two_bills_that_change_different_rules_both_apply(small):
    valuation = small.valuation(active(65, 10))
    higher = small.bill("higher", set={"parameters.accrual": "3%"})
    bonus = small.bill("bonus", add={"benefits.retirement.lump_sum": "$500"})
    assert worth(valuation, higher, bonus) == approx(15_000 * 1.896 + 500)


def test_two_bills_that_set_one_rule_conflict_unless_the_later_builds_on_previous(small):
    valuation, first = small.valuation(active(65, 10)), small.bill("first", set={"parameters.accrual": "3%"})
    with pytest.raises(InputError, match=r"of second and .* of first"):
        worth(valuation, first, small.bill("second", set={"parameters.accrual": "4%"}))
    second = small.bill("second", set={"parameters.accrual": "previous + 1%"})
    assert worth(valuation, first, second) == approx(20_000 * 1.896)


def test_the_baseline_is_the_same_after_a_bill(small):
    valuation = small.valuation(active(65, 10))
    priced = rules_engine.price(valuation, small.bill(set={"parameters.accrual": "3%"}))
    assert priced.before.accrued_liability.total == worth(valuation) == approx(10_000 * 1.896)
    assert priced.change.accrued_liability.total == approx(5_000 * 1.896)


def test_nothing_changes_before_the_effective_day(small):
    valuation = small.valuation(active(61), active(60))
    bill = small.bill(effective="2030-01-01", set={"parameters.accrual": "3%"})
    before, after = (rules_engine.value(valuation, bills, cash_flows=True).cash_flows for bills in ([], [bill]))
    changes = [new.benefit_payments - old.benefit_payments for old, new in zip(before, after, strict=True)]
    assert changes == approx([0, 0, 0, 0, 0, 7_000, 5_600, 2_800])


@pytest.mark.parametrize(
    ("section", "said"),
    [
        ({"set": {"parameters.accrual": "1/50"}}, "changes nothing"),
        ({"set": {"parameters.spare": "5%"}}, "No rule uses `spare`"),
    ],
)
def test_a_bill_with_no_effect_warns(small, section, said):
    valuation = small.valuation(active(), plan={"parameters": {"accrual": "2%", "spare": "1%"}})
    assert said in warnings_of(rules_engine.price(valuation, small.bill(**section)))


def test_a_cap_on_grouped_averages_warns_and_a_spread_can_be_assumed(small):
    cap = small.bill(set={"benefits.retirement.pension": "min(previous, $10,000)"})
    group = {"status": "active", "age": 65, "service": 10, "count": 20, "total_pay": 1_000_000}
    on_averages = rules_engine.price(small.valuation(group), cap)
    assert on_averages.change.accrued_liability.total == approx(0, abs=1e-6)
    assert "biases its cost" in warnings_of(on_averages) and "spread: 25%" in warnings_of(on_averages)
    spread = rules_engine.price(small.valuation(group, census={"spread": "25%"}), cap)
    # The mean excess of a lognormal over its own mean, at this spread, is 9.8% of that mean.
    assert spread.change.accrued_liability.total == approx(-0.098 * 200_000 * 1.896, rel=0.1)
    assert spread.before.accrued_liability.total == approx(200_000 * 1.896)


def test_applies_to_is_tested_once(small):
    bill = small.bill(applies_to="service < 10", set={"parameters.accrual": "1%"})
    assert worth(small.valuation(active(54, 9)), bill) == approx(0.01 * 20 * 50_000 * 1.896 * 0.8**11)
    assert worth(small.valuation(active(54, 10)), bill) == approx(0.02 * 21 * 50_000 * 1.896 * 0.8**11)


def test_a_higher_spouses_pension_from_tomorrow_costs_as_much_as_from_today(small):
    valuation = small.valuation(pensioner(), plan=SPOUSE)
    for day in ("2025-07-01", "2025-07-02"):
        bill = small.bill(effective=day, set={"survivors.spouse.spouse_pension": "100% * benefit"})
        assert worth(valuation, bill) == approx(2.1776)


def test_a_repeal_ends_a_rule_and_until_brings_it_back(small):
    valuation = small.valuation(pensioner(), plan={"increases": {"cola": {"amount": "$1"}}})
    assert worth(valuation, small.bill(repeal=["increases.cola"])) == approx(1.896)
    assert worth(valuation, small.bill(repeal=["increases.cola"], until="2027-01-01")) == approx(1.896 + 0.256)


def test_a_bills_assumptions_have_their_own_line(small):
    refund = {"benefits.refund": {"event": "withdrawal", "lump_sum": "$100"}}
    bill = small.bill(add=refund, assumptions={"rates": {"withdrawal": "50%"}})
    sections = rules_engine.price(small.valuation(active()), bill).sections
    assert [section.title for section in sections] == ["Section of draft", "Section of draft: assumptions"]
    changes = [section.change.present_value_of_benefits.total for section in sections]
    assert changes == approx([0, 50 - 0.5 * 10_000 * 1.896 * 0.8])


def test_a_laws_assumptions_no_longer_apply(small):
    small.bill("law", set={"parameters.accrual": "3%"}, assumptions={"rates": {"withdrawal": "50%"}})
    assert worth(small.valuation(active(), plan={"laws": ["law.yaml"]})) == approx(15_000 * 1.896 * 0.8)


@pytest.mark.parametrize(
    ("version", "accrual"),
    [("", 4), ("@base", 2), ("@first", 3), ("@2010-12-31", 2), ("@2011-01-01", 3), ("@first+draft.yaml", 3.5)],
)
def test_versions(small, write, version, accrual):
    small.bill("first", "2011-01-01", set={"parameters.accrual": "3%"})
    small.bill("second", "2015-01-01", set={"parameters.accrual": "4%"})
    draft = small.bill("draft", set={"parameters.accrual": "previous + 0.5%"})
    plan = write("plan.yaml", as_yaml(plan="small", laws=["first.yaml", "second.yaml"], **PLAN))
    reference = f"{plan}{version}".replace("draft.yaml", str(draft))
    found = rules_engine.benefit(reference, event="retirement", age=65, service=10, pay=1_000, date="2026-01-01")
    assert found.pension == accrual * 100


CAP = {"benefits.*.pension": "min(previous, $8,000)"}
RICHER = {"benefits.richer": {"event": "retirement", "pension": "pay"}}


def test_a_star_takes_in_the_rules_that_its_own_bill_adds(small):
    assert worth(small.valuation(active(65, 10)), small.bill(add=RICHER, set=CAP)) == approx(8_000 * 1.896)


def test_a_star_takes_in_a_rule_until_its_repeal(small):
    repeal = small.bill("repeal", effective="2040-07-01", repeal=["benefits.retirement"])
    other = small.bill("other", add={"benefits.refund": {"event": "withdrawal", "lump_sum": "$1"}})
    assert worth(small.valuation(active(65, 10)), repeal, other, small.bill(set=CAP)) == approx(8_000 * 1.896)


def test_a_rule_that_a_later_bill_adds_beyond_a_star_is_pointed_out(small):
    valuation, cap, richer = small.valuation(active(65, 10)), small.bill("cap", set=CAP), small.bill("new", add=RICHER)
    assert "`benefits.*.pension` in cap does not reach" in warnings_of(rules_engine.value(valuation, [cap, richer]))
    assert "does not reach" not in warnings_of(rules_engine.value(valuation, [richer, cap]))


def test_a_number_of_years_given_as_the_kind_of_period_is_sent_to_its_own_key(small):
    with pytest.raises(InputError, match="The length of the period is `years`"):
        worth(small.valuation(active()), small.bill(set={"funding.amortization.period": "40"}))
