"""The shipped assumptions against the sample rates that the reports print, in lives per thousand."""

import pytest

import rules_engine

HEALTHY_2010 = {("M", 60): 3.62, ("M", 75): 22.21, ("M", 90): 110.76, ("F", 60): 3.48, ("F", 90): 96.34}
PRINTED = [
    ("jrs-2008", "retired", {("M", 60): 7.1, ("M", 80): 39.6, ("M", 90): 109.6, ("F", 60): 4.2, ("F", 90): 79.3}),
    ("jrs-2008", "disabled", {("M", 55): 11.1, ("F", 70): 54.8, ("M", 90): 264.0}),
    ("jrs-2008", "active", {("M", 30): 0.46, ("M", 65): 9.16, ("F", 30): 0.34, ("F", 65): 7.06}),
    ("jrs-2010", "retired", HEALTHY_2010),
    ("jrs-2010", "survivor", HEALTHY_2010),
    ("jrs-2010", "disabled", {("M", 55): 38.03, ("M", 90): 216.61, ("F", 55): 18.65, ("F", 90): 159.92}),
    ("jrs-2010", "active", {("M", 30): 0.38, ("M", 65): 6.75, ("F", 30): 0.22, ("F", 65): 6.66}),
    ("jrs-2013", "retired", HEALTHY_2010),  # in 2012, the base year of the improvement
    ("sprs-2009", "retired", {("M", 55): 2.7, ("M", 90): 136.0, ("F", 55): 2.7, ("F", 90): 131.7}),
    ("sprs-2009", "disabled", {("M", 55): 6.8, ("M", 90): 267.5, ("F", 55): 5.1, ("F", 90): 194.5}),
    ("cpfpf-2005", "retired", {("M", 50): 6.2, ("M", 70): 30.3, ("M", 85): 126.3}),
    ("cpfpf-2005", "disabled", {("M", 50): 12.8, ("M", 85): 182.0}),
    ("cpfpf-2005", "survivor", {("F", 50): 2.2, ("F", 70): 16.5, ("F", 85): 89.2}),
]


@pytest.mark.parametrize(("name", "status", "printed"), PRINTED)
def test_rates_of_death_are_as_printed(write, name, status, printed):
    """With no interest, the value of this plan shows the chance of dying in the first year."""
    write(
        "plan.yaml",
        """
        format: 1
        plan: probe
        member_facts: {contributing: {unit: yes/no, default: yes}, first_age: {unit: years}}
        mandatory_retirement: age > first_age
        benefits: {death: {event: death, lump_sum: 1000}}
        increases: {last: {when: years_in_pay >= 2, amount: -allowance}}
        """,
    )
    amounts = "1,1000,," if status == "active" else ",,1000,0"
    rows = [f"{status},{sex},{age},{age},{amounts}" for sex, age in printed]
    write("members.csv", "\n".join(["status,sex,age,first_age,service,pay,benefit,years_in_pay", *rows]))
    valuation = f"""
        format: 1
        valuation: probe
        plan: plan.yaml
        date: 2012-07-01
        census: {{files: [members.csv]}}
        assumptions: {{based_on: {name}-assumptions, interest: 0%, payments: yearly}}
        """
    members = rules_engine.value(write("probe.yaml", valuation), by_member=True).by_member
    # A pensioner gets $1,000 today, and again if alive in a year.
    found = {(row.sex, row.age): row.present_value_of_benefits for row in members}
    dying = found if status == "active" else {key: 2000 - value for key, value in found.items()}
    assert dying == pytest.approx(printed, abs=0.0051 if name in ("jrs-2010", "jrs-2013") else 0.06)
