"""On the actuary's liability, every printed asset, funding and accounting line must come out the same."""

from dataclasses import replace

import pytest

from rules_engine.funding.figures import figures_of
from rules_engine.funding.finances import read_finances
from rules_engine.funding.one_year import fund
from rules_engine.funding.policy import FundingPolicy
from rules_engine.funding.published import read_published
from rules_engine.shipped import PLANS
from rules_engine.spec.schemas import schema_problems
from rules_engine.spec.yaml_reader import read_yaml

LEVEL_PERCENT = FundingPolicy(
    amortization_method="level_percent",
    amortization_years=30,
    payroll_growth=0.04,
    smoothing_method="share_of_difference",
    smoothing_share=0.2,
    round_to_dollar=True,
)
LEVEL_DOLLAR = replace(LEVEL_PERCENT, amortization_method="level_dollar")


def reformed(sevenths):
    return replace(LEVEL_DOLLAR, minimum_share=sevenths / 7, target_ratio=0.75 + 0.05 * (sevenths - 1) / 7)


# The valuation, the column's bills, its policy, the least number of figures, and the report's slips (ours less theirs).
COLUMNS = [
    ("jrs-2008", (), LEVEL_PERCENT, 80, []),
    ("jrs-2010", (), replace(LEVEL_PERCENT, minimum_share=1 / 7), 35, []),
    ("jrs-2010", ("chapter-78",), reformed(1), 85, []),
    ("jrs-2012", (), reformed(3), 75, []),
    ("jrs-2012", ("offset-2012",), reformed(3), 75, [18450072 / 67497660 - 0.2734]),
    ("jrs-2013", (), reformed(4), 100, [-1, -1, 1, -1, 1]),
    ("sprs-2009", (), LEVEL_PERCENT, 90, []),
    ("cpfpf-2005", (), replace(LEVEL_DOLLAR, amortization_years=1), 65, [180]),
]


def valuation(name):
    return read_yaml(PLANS / name.split("-")[0] / "valuations" / f"{name}.yaml")[0]


@pytest.mark.parametrize(("name", "bills", "policy", "least", "slips"), COLUMNS)
def test_every_printed_line_is_reproduced(name, bills, policy, least, slips):
    document = valuation(name)
    published = read_published(document)
    column = published.column_for(bills)
    interest = {"jrs-2012": 0.079, "jrs-2013": 0.079, "cpfpf-2005": 0.02}.get(name, 0.0825)
    change = column.costs.accrued_liability - published.baseline.costs.accrued_liability
    result = fund(read_finances(document), policy, column.costs, interest, document.date("date"), change)
    ours = figures_of(result)
    printed = column.figures.values()
    assert len(printed) >= least
    assert not result.notes
    wrong = {it.name: (it.value, ours[it.name].value) for it in printed if not it.agrees_with(ours[it.name].value)}
    assert wrong.keys() == {it.name for it in printed if it.slip}, wrong
    assert [mine - theirs for theirs, mine in wrong.values()] == pytest.approx(slips)
    assert all(ours[it.name].value == it.value for it in printed if it.kind == "dollars" and not it.slip)
    assert all((ours[it.name].title, ours[it.name].section) == (it.title, it.section) for it in printed)


@pytest.mark.parametrize("name", sorted({column[0] for column in COLUMNS}))
def test_the_sections_fit_their_schemas_and_the_head_counts_add_up(name):
    document = valuation(name)
    for key in ("assets", "accounting", "prior_year", "published"):
        if key in document:
            assert schema_problems(document[key], f"parts/{key}.schema.json") == []
    published = read_published(document)
    pay = sum(group.amount for group in published.membership if "active" in group.status)
    assert pay == published.baseline.costs.payroll
    if published.movements:
        assert published.movements["ending"]["total"] == sum(group.count for group in published.membership)
