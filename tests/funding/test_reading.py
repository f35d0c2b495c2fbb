"""Faults in a valuation's finances and published figures, and the matching of lines."""

from collections import namedtuple

import pytest

from rules_engine.errors import InputError
from rules_engine.funding.finances import read_finances
from rules_engine.funding.matching import match_lines
from rules_engine.funding.published import read_published
from rules_engine.spec.yaml_reader import parse_yaml

Result = namedtuple("Result", "status event benefit part")
PUBLISHED = """\
published:
  normal_cost: []
  accrued_liability:
    - {title: Active, amount: 50, status: [active]}
    - {title: Not contributing, amount: 5, status: [active]}
    - {title: Disability, amount: 20, status: [active], event: [disability]}
    - {title: Lump sum, amount: 3, status: [active], part: [death_lump_sum]}
    - {title: Retired, amount: 22, status: [retired]}
"""


def document(text):
    return parse_yaml(text, "valuation.yaml")


def test_absent_sections_are_none():
    assert read_finances(document("format: 1")) is None
    assert read_published(document("format: 1")) is None


def test_amounts_may_be_written_as_in_a_report():
    assert read_finances(document("assets:\n  market: $1,250,000")).market == 1_250_000


@pytest.mark.parametrize(
    ("text", "faults"),
    [
        ("assets:\n  actuarial: 5", [(1, "no market value")]),
        ("assets:\n  market: 5\n  receivable: 9", [(2, "too small")]),
        ("assets:\n  market: 100\n  statement:\n    holdings: {cash: 90}", [(3, "differ by $10")]),
        ("assets:\n  market: 9\n  reconciliation: {opening_market: 5, investment_income: 1}", [(3, "differ by $3")]),
        (
            "assets:\n  market: lots\n  actuarial: 80%\n  receivable: -1\nprior_year:\n  interest: 8.25",
            [(2, "not a number"), (3, "is a rate"), (4, "negative"), (6, "8.25%")],
        ),
        (PUBLISHED + "  figures:\n    contribution.totl: 5", [(10, "`contribution.total`?")]),
        (PUBLISHED + "  figures:\n    funded_ratios.market: 59.3", [(10, "% sign")]),
        (PUBLISHED + "  figures:\n    assets.market: 1\n    assets: {market: 2}", [(11, "line 10")]),
        (PUBLISHED + "  figures:\n    balance_sheet.accrued_liability: 101", [(3, "add up to $100")]),
        (PUBLISHED + "  slips:\n    - {figures: [assets.market], note: wrong}", [(10, "not among")]),
        (
            PUBLISHED + "    - {title: A, amount: 1, event: [death, disability]}\n"
            "    - {title: B, amount: 1, event: [death, withdrawal]}",
            [(10, "equally well")],
        ),
    ],
)
def test_faults_come_with_their_lines(text, faults):
    with pytest.raises(InputError) as failure:
        (read_finances if text.startswith("assets") else read_published)(document(text))
    assert [problem.place.line for problem in failure.value.problems] == [line for line, _ in faults]
    assert all(words in str(problem) for problem, (_, words) in zip(failure.value.problems, faults, strict=True))


def test_each_result_goes_to_the_most_specific_line_in_any_order():
    column = read_published(document(PUBLISHED)).baseline
    assert (column.costs.accrued_liability, column.costs.liability_in_pay) == (100, 22)
    results = [
        (Result("active", "retirement", "full", "pension"), 1),
        (Result("active", "disability", "sick", "pension"), 2),
        (Result("active", "disability", "sick", "death_lump_sum"), 4),
        (Result("active", "withdrawal", "refund", "lump_sum"), 8),
        (Result("survivor", "", "", "pension"), 16),
    ]
    matches = match_lines(column.accrued_liability, results)
    assert [(match.title, match.published, match.ours) for match in matches] == [
        ("Active + Not contributing", 55, 9),
        ("Disability", 20, 2),
        ("Lump sum", 3, 4),
        ("Retired", 22, 0),
        ("Not in the report", None, 16),
    ]
    backwards = match_lines(column.accrued_liability[::-1], results)
    assert {(it.published, it.results) for it in backwards} == {(it.published, it.results) for it in matches}


def test_a_figure_agrees_only_to_its_printed_digits():
    text = PUBLISHED + "  figures:\n    assets.market: 100\n    funded_ratios.market: 59.3%"
    dollars, rate = read_published(document(text)).baseline.figures.values()
    assert [dollars.agrees_with(ours) for ours in (99, 100.4, 100.9)] == [False, True, False]
    assert [rate.agrees_with(ours) for ours in (0.5924, 0.5926, 0.5934, 0.5936)] == [False, True, True, False]
