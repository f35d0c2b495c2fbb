"""Short cuts that repay their cost only in a large group of members."""

import math
from fractions import Fraction

import numpy as np

from rules_engine.data.census.files import Census
from rules_engine.data.census.members import COLUMNS
from rules_engine.formula import expression as ex
from rules_engine.formula.expression import Array, Expr
from rules_engine.spec.plan import Plan
from rules_engine.valuation.fast.cohorts import Cohorts

# With more rows than this, the work on members outweighs that on rules, and sums by member are too many to keep.
LARGE = 10_000

CommonFacts = tuple[tuple[str, Expr], ...]


def common_facts(census: Census) -> CommonFacts:
    """The plan's own facts in which a large group's members are all alike, as they are when left to a default.

    Rules read with these as plain numbers are much shorter. For a small group that would not repay the reading.
    """
    if len(census) <= LARGE:
        return ()
    found = {name: _exact(values) for name, values in census.columns.items() if name not in COLUMNS}
    return tuple((name, ex.number(value)) for name, value in found.items() if value is not None)


def shared_by_hires(facts: CommonFacts, hires: Census, plan: Plan) -> CommonFacts:
    """Where those are all of them, hires need no model of their own. A date moves with the hire."""
    dates = [name for name, fact in plan.base.facts.items() if fact.unit == "date"]
    return tuple(
        (name, value)
        for name, value in facts
        if name not in dates and np.allclose(hires.columns.get(name, np.nan), float(value), 1e-13, 0)
    )


def _exact(values: Array) -> Fraction | None:
    """Their one value, if it is plainly a simple fraction: between plain numbers, a comparison allows no slack."""
    if not -math.inf < values.min() == values.max() < math.inf:
        return None
    simple = Fraction(values[0]).limit_denominator(100_000)
    return simple if float(simple) == values[0] else None


def side_by_side(census: Census, rows: Array | None, cohorts: Cohorts) -> tuple[Array, Census, Cohorts]:
    """Some rows, cohort by cohort. Fetching scattered members takes as long as a formula."""
    assert cohorts.order is not None
    rows = cohorts.order if rows is None else rows[cohorts.order]
    return rows, census.take(rows), cohorts.in_order()
