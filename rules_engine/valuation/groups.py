"""The members of one status, and what they have in common."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rules_engine.data.census.files import Census
from rules_engine.formula.expression import Array
from rules_engine.formula.values import STATUSES
from rules_engine.valuation.fast.cohorts import Cohorts, cohorts_of
from rules_engine.valuation.fast.large_groups import LARGE, CommonFacts, common_facts, side_by_side

__all__ = ["LARGE", "Group", "divided"]


@dataclass(frozen=True, eq=False)
class Group:
    """`start` is each member's first year from the valuation date, if that is not 0."""

    status: str
    census: Census
    start: Array | None = None
    known_cohorts: Cohorts | None = None

    @cached_property
    def cohorts(self) -> Cohorts:
        columns = self.census.columns
        return self.known_cohorts or cohorts_of(
            columns["age"], columns["sex"], columns["service"] if self.status == "active" else None, self.start
        )

    @property
    def count(self) -> Array:
        return self.census.columns["count"]

    @cached_property
    def common_facts(self) -> CommonFacts:
        return common_facts(self.census)


def divided(census: Census) -> dict[str, tuple[Array, Group]]:
    """By status: the census rows, and the members in them."""
    groups = {}
    for code, status in enumerate(STATUSES):
        if not (chosen := census.status == code).any():
            continue
        rows = None if chosen.all() else np.flatnonzero(chosen)
        group = Group(status, census if rows is None else census.take(rows))
        if len(group.census) > LARGE:
            rows, members, cohorts = side_by_side(census, rows, group.cohorts)
            group = Group(status, members, None, cohorts)
        groups[status] = np.flatnonzero(chosen) if rows is None else rows, group
    return groups
