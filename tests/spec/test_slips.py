"""Slips that people make in writing rules. Each is read as meant, or gets an error with its place and a remedy."""

from fractions import Fraction

import pytest

import rules_engine
from rules_engine import InputError
from rules_engine.spec.versions import load_plan
from rules_engine.spec.yaml_reader import parse_yaml
from tests.small_plan import active

PLAN = """\
format: 1
plan: small
parameters:
  member_rate: 3%
definitions:
  final_pay: pay
benefits:
  retirement:
    event: retirement
    when: age >= 60
    pension: 2% * service * final_pay
contributions:
  member:
    paid_by: member
    amount: member_rate * pay
"""


@pytest.fixture
def plan_with(write):
    def plan_with(old, new):
        assert old in PLAN
        return write("plan.yaml", PLAN.replace(old, new))

    return plan_with


def the_error(path):
    (found,) = rules_engine.check(path).errors
    assert found.place.file == str(path) and found.remedy
    return found


def pension_under(plan, **member):
    return rules_engine.benefit(plan, event="retirement", **{"age": 60, "service": 10, "pay": 90_000, **member}).pension


@pytest.mark.parametrize(
    ("old", "new", "line", "column", "said"),
    [
        ("    when:", "    pension: pay\n    when:", 12, 5, "on line 10 and line 12"),
        ("pension:", "pensoin:", 11, 5, "Did you mean `pension`?"),
        ("* final_pay", "* final_pya", 11, 29, "Did you mean `final_pay`?"),
        ("event: retirement", "event: retirment", 9, 12, "Did you mean `retirement`?"),
        ("member_rate: 3%", "member_rate: yes", 4, 16, "A rate is needed"),
        ("final_pay: pay", "final_pay: min(pay, 75,000)", 6, 23, "`$75,000` or `75000`"),
        ("final_pay: pay", "final_pay: min(pay, $75,000", 6, 17, "bracket is not closed"),
        ("final_pay: pay", "final_pay: [pay", 6, 14, "`[` here is not closed"),
        ("final_pay: pay", "final_pay: age + pay", 6, 18, "cannot join a number of years and an amount in dollars"),
        ("age >= 60", "date >= 2011-06-31", 10, 19, "June 2011 has 30 days"),
        ("age >= 60", "birth_date < 1970-01-01", 10, 11, "`date - age`"),
        ("age >= 60", "not service", 10, 15, "Yes or no is needed"),
        ("age >= 60", "age = 60", 10, 15, "Compare with `==`"),
        ("age >= 60", 'sex == "W"', 10, 18, "is never"),
        ("age >= 60", "allowance > $5", 10, 11, "only in `increases`"),
        ("age >= 60", "age § 60", 10, 15, "section sign"),
        ("age >= 60", "{cases: [{when: age > 1, then: yes}]}", 10, 12, "no `otherwise`"),
        ("    when", "\twhen", 10, 1, "A tab"),
        ("    when", "\xa0\xa0  when", 10, 1, "no-break space"),
        ("    when", "   when", 10, 4, "does not line up"),
        ("format: 1", "```yaml\nformat: 1", 1, 1, "backticks"),
        ("format: 1", "format: 2", 1, 9, "newer release"),
        ("final_pay: pay", "final_pay: other\n  other: final_pay", 6, 14, "final_pay -> other -> final_pay"),
        ("final_pay: pay", 'final_pay: __import__("os")', 6, 14, "not a function"),
        ("final_pay: pay", "final_pay: !!python/object/apply:os.getcwd []", 6, 14, "Tags"),
        ("final_pay: pay", "final_pay: 9^9^9^9 * pay", 6, 17, "past the limit"),
        ("final_pay: pay", f"final_pay: {'-(' * 400}pay{')' * 400}", 6, 14, "nested past the limit"),
    ],
)
def test_a_slip_in_a_plan(plan_with, old, new, line, column, said):
    found = the_error(plan_with(old, new))
    assert said in str(found)
    assert (found.place.line, found.place.column) == (line, column)


@pytest.mark.parametrize(
    ("section", "said"),
    [
        ({"set": {"parameters.acrual": "3%"}}, "Did you mean `parameters.accrual`?"),
        ({"set": {"benefits.retirement.pensoin": "pay"}}, "Did you mean `benefits.retirement.pension`?"),
        ({"set": {"benefits.retirement_at_55.pension": "pay"}}, "For something new, use `add`"),
        ({"set": "parameters.accrual:3%"}, "a space after the colon"),
        ({"add": {f"definitions.d{n + 1}": f"d{n} + $1" if n else "pay" for n in range(999)}}, "nested past the limit"),
        ({"set": {"accrual": "3%"}}, "`parameters.accrual`"),
        ({"add": {"parameters.accrual": "3%"}}, "Use `set` to change `parameters.accrual`"),
        ({"repeal": ["benefits.retirment"]}, "Did you mean `benefits.retirement`?"),
        ({"set": {"parameters.accrual": "2.5"}}, "Write `2.5%`"),
        ({"set": {"parameters.accrual": "accrual + 1%"}}, "`previous` is the formula being replaced"),
        ({"effective": "July 1, 2028", "set": {"parameters.accrual": "3%"}}, "like 2028-07-01"),
        ({"until": "2020-01-01", "set": {"parameters.accrual": "3%"}}, "Make `until` later"),
    ],
)
def test_a_slip_in_a_bill(small, section, said):
    small.valuation(active())
    assert said in str(the_error(small.bill(**section)))


def test_an_interest_rate_without_its_sign(small):
    assert "`8.25%`" in the_error(small.valuation(active(), interest=8.25)).remedy


def test_all_of_a_files_errors_come_at_once_and_quote_their_lines(write, pension):
    slips = PLAN.replace("pension:", "pensoin:").replace("age >= 60", "agee >= 60").replace("rate * pay", "rate * (pay")
    ran = pension("check", write("plan.yaml", slips))
    assert ran.exit_code == 1
    assert all(f"plan.yaml:{place}" in ran.stderr.replace("\n", "") for place in ("10:11", "11:5", "15:27"))
    quoted = ran.stderr.splitlines().index(next(line for line in ran.stderr.splitlines() if "agee >= 60" in line))
    line, pointer = ran.stderr.splitlines()[quoted : quoted + 2]
    assert pointer.index("^^^^") == line.index("agee")


def test_values_are_read_as_typed(write):
    typed = parse_yaml("cite: 43:6\nten: 010\nrate: 2.10\nword: NO\nsmall: 1e-2\nday: 2011-6-28", "file.yaml")
    assert [typed.text(key) for key in ("cite", "rate", "word")] == ["43:6", "2.10", "NO"]
    assert (typed.number("ten"), typed.number("small"), str(typed.date("day"))) == (10, Fraction(1, 100), "2011-06-28")
    rule = "cite: 43:6\n    title: NO\n    note: 2.10\n    when: age >= 060 and date >= 2011-6-28"
    plan = write(
        "plan.yaml", PLAN.replace("when: age >= 60", rule).replace("2% *", "1e-2 * 010 *").replace("t: 1", 't: "1"')
    )
    assert [load_plan(plan).annotations[f"benefits.retirement.{k}"] for k in ("cite", "title", "note")] == [
        "43:6",
        "NO",
        "2.10",
    ]
    assert (pension_under(plan), pension_under(plan, age=59), pension_under(plan, date="2011-06-27")) == (90_000, 0, 0)


def test_characters_pasted_from_a_bill_are_read_as_meant(write):
    pasted = PLAN.replace("age >= 60", "age\xa0≥ 60 and sex == “F”").replace("2% * service", "2% × (service — 1)")
    assert pension_under(write("plan.yaml", pasted), sex="F") == 0.02 * 9 * 90_000


@pytest.mark.parametrize(("when", "service"), [("2/3 * pay >= 60000", 10), ("service >= 20", "240 months")])
def test_thresholds_are_met_exactly(plan_with, when, service):
    assert pension_under(plan_with("age >= 60", when), service=service) > 0


def test_thresholds_are_met_in_a_valuation_too(small):
    rule = {"event": "retirement", "when": "2/3 * pay >= 60000 and service >= 20", "lump_sum": "$1"}
    months = sum([1 / 12] * 240)
    valuation = small.valuation(active(65, repr(months), 90_000), plan={"benefits": {"rule": rule}})
    assert rules_engine.value(valuation).accrued_liability.total == 1


def test_a_division_by_zero_matters_only_in_the_case_taken(small):
    def valued(guard):
        amount = {"cases": [{"when": guard, "then": "pay / service"}, {"otherwise": "$1"}]}
        plan = {"benefits": {"severance": {"event": "retirement", "lump_sum": amount}}}
        return rules_engine.value(small.valuation(active(65, 10), active(65, 0), plan=plan))

    safe = valued("service > 0")
    assert (safe.accrued_liability.total, safe.warnings) == (5_001, ())
    with pytest.raises(InputError, match=r"(?s)divides by zero.*severance.*census\.csv:3"):
        valued("age > 0")


def test_aliases_that_expand_a_billionfold_are_refused(write):
    levels = [f"n{level}: &n{level} [{', '.join([f'*n{level - 1}'] * 10)}]" for level in range(1, 10)]
    assert "passes the limit" in the_error(write("plan.yaml", "\n".join(["n0: &n0 x", *levels]))).message
