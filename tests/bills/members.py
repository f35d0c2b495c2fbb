"""Census rows for the tests of the example bills, and the comparison of their costs."""

from numpy.testing import assert_allclose


def at_work(age, service, pay):
    return {"status": "active", "age": age, "service": service, "pay": pay}


def retired(age, benefit, pay, years_in_pay=5, **more):
    return {"status": "retired", "age": age, "benefit": benefit, "pay": pay, "years_in_pay": years_in_pay, **more}


def widower(age, benefit, years_in_pay=5):
    return {"status": "survivor", "age": age, "benefit": benefit, "years_in_pay": years_in_pay}


def assert_costs(result, *expected):
    rows = sorted(result.by_member, key=lambda row: row.source)
    found = [(row.present_value_of_benefits, row.accrued_liability, row.normal_cost) for row in rows]
    assert_allclose(found, expected, rtol=0, atol=0.01)
