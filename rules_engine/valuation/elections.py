"""Members who choose: a yes/no fact with a `share` splits each member whose answer the census does not give."""

from functools import partial
from typing import NamedTuple

import numpy as np

from rules_engine.errors import Problem, error
from rules_engine.formula import expression as ex
from rules_engine.formula.expression import Array
from rules_engine.formula.values import text_code
from rules_engine.spec.names import facts_used
from rules_engine.valuation.fast.member_sums import MemberSums
from rules_engine.valuation.fast.passes import Results
from rules_engine.valuation.fast.summation import Expected
from rules_engine.valuation.groups import Group
from rules_engine.valuation.life import YEARS_ON, census_life
from rules_engine.valuation.rules import Rules

MOST_ELECTIONS = 4


class Split(NamedTuple):
    """A group with a row for each way in which a member may choose."""

    group: Group
    rows: Array | None = None  # of the group that was split, unless nobody has a choice
    shares: Array | None = None

    def expected(self, amounts: Array) -> Array:
        """From amounts by the rows of the split group, those by the rows of the group before."""
        if self.rows is None:
            return amounts
        return np.array([np.bincount(self.rows, row * self.shares) for row in amounts])


def split_by_choice(group: Group, rules: Rules, results: Results) -> Split:
    facts = [fact for fact in rules.plan.base.facts.values() if fact.share]
    if len(facts) > MOST_ELECTIONS:
        message = f"At most {MOST_ELECTIONS} member facts can have a `share`."
        raise error(message, facts[-1].place, "Give one of them in the census.")
    life = census_life(rules.today, rules.plan.base.facts, complete=group.status == "active")
    reader, split = (
        rules.reader(life, ex.add(rules.today, YEARS_ON), known={"status": ex.number(text_code(group.status))}),
        Split(group),
    )
    for fact in facts:
        assert fact.share
        share = reader.read(fact.share)
        if "take_up" not in facts_used(fact.share, rules.plan.definitions):
            share = ex.where(
                ex.at_least(ex.ONE, share),
                ex.least(ex.multiply(share, ex.number(rules.variation.take_up)), ex.ONE),
                share,
            )
        problem = Problem("This share is not between 0% and 100%.", fact.share.place, "Write it like 30%.")
        share = ex.where(
            ex.all_of(ex.at_least(share, ex.ZERO), ex.at_least(ex.ONE, share)), share, ex.undefined(problem)
        )
        product = Expected((), share, f"`{fact.name}`")
        split = results.once(
            ("split", split.group, product), partial(_split, split, fact.name, product, rules, results)
        )
    return split


def _split(before: Split, name: str, share: Expected, rules: Rules, results: Results) -> Split:
    group, size = before.group, len(before.group.census)
    yes = np.array(group.census.columns[name])
    for members, sums in MemberSums(group, rules, results).by_member([share]):
        yes[members] = np.where(np.isnan(yes[members]), sums[0], yes[members])
    shares = np.concatenate([yes, 1 - yes])
    kept = np.flatnonzero(shares > 0)
    rows, shares = kept % size, shares[kept]
    census = group.census.take(rows).with_columns(
        count=group.count[rows] * shares, **{name: (kept < size).astype(np.float64)}
    )
    chosen = Group(group.status, census, None if group.start is None else group.start[rows])
    if before.rows is None or before.shares is None:
        return Split(chosen, rows, shares)
    return Split(chosen, before.rows[rows], before.shares[rows] * shares)
