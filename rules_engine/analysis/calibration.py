"""Carrying a change over to the actuary's published baseline, group by group and in the open."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

from rules_engine.formula.values import STATUSES
from rules_engine.funding.matching import PublishedLine, match_lines, merged_lines
from rules_engine.funding.published import Column
from rules_engine.valuation.results import Liabilities, Line

# Beyond this, the two figures hardly measure the same thing, and their ratio says nothing about a change.
_WIDEST_FACTOR = 2.0


@dataclass(frozen=True)
class Factor:
    """A calibrated amount is the published one, plus `factor` times the change in ours."""

    measure: str
    group: str
    published: float
    computed: float
    factor: float

    @property
    def unexplained(self) -> float:
        """What the factor leaves of the gap: nothing, unless it had to be taken as 1."""
        return self.published - self.factor * self.computed

    def applied_to(self, amount: float) -> float:
        return self.published + self.factor * (amount - self.computed)


def _factor(measure: str, group: str, published: float, computed: float) -> Factor:
    ratio = published / computed if computed else 0.0
    return Factor(measure, group, published, computed, ratio if 1 / _WIDEST_FACTOR <= ratio <= _WIDEST_FACTOR else 1.0)


def status_of(line: PublishedLine) -> str:
    """A line that spans several statuses is counted under the first."""
    return next((status for status in STATUSES if status in line.status), "active")


class Calibration:
    """Made from the baseline alone. No bill's published result comes near it."""

    def __init__(self, column: Column, ours: Liabilities) -> None:
        self.column = column
        self._applied: WeakKeyDictionary[Liabilities, Liabilities] = WeakKeyDictionary()
        self._groups = {"accrued_liability": column.accrued_liability, "normal_cost": column.normal_cost}
        self._factors = {
            measure: {
                match.title: _factor(measure, match.title, match.published or 0.0, match.ours)
                for match in match_lines(published, [(line, getattr(line, measure)) for line in ours.lines])
            }
            for measure, published in self._groups.items()
            if published
        }
        costs = column.costs
        self.contributions = _factor(
            "member_contributions",
            "Member contributions",
            costs.member_contributions or ours.offsetting_contributions,
            ours.offsetting_contributions,
        )
        self.premium = _factor("insurance_premium", "Insurance premium", costs.insurance_premium, ours.insured_claims)

    @property
    def factors(self) -> tuple[Factor, ...]:
        every = (*(f for factors in self._factors.values() for f in factors.values()), self.contributions, self.premium)
        return tuple(factor for factor in every if factor.published or abs(factor.computed) > 0.005)

    def scales(self, measure: str, lines: Sequence[Line]) -> list[float]:
        """The factor for each line, for `accrued_liability` or `normal_cost`."""
        scales, factors = [1.0] * len(lines), self._factors.get(measure, {})
        for match in match_lines(self._groups[measure], [(line, 0.0) for line in lines]):
            for position in match.results if match.title in factors else ():
                scales[position] = factors[match.title].factor
        return scales

    def apply(self, ours: Liabilities) -> Liabilities:
        """What is not yet accrued is scaled like the normal cost. Amounts by member stay as computed."""
        if ours not in self._applied:
            self._applied[ours] = self._apply(ours)
        return self._applied[ours]

    def _apply(self, ours: Liabilities) -> Liabilities:
        lines = []
        for line, accrued, normal in zip(ours.lines, *(self.scales(m, ours.lines) for m in self._groups), strict=True):
            liability, to_come = (
                accrued * line.accrued_liability,
                line.present_value_of_benefits - line.accrued_liability,
            )
            amounts = liability, normal * line.normal_cost, liability + normal * to_come
            lines.append(Line(line.status, line.event, line.benefit, line.part, *amounts))
        for measure, factors in self._factors.items():
            statuses = {line.title: status_of(line) for line in merged_lines(self._groups[measure])}
            for title, factor in factors.items():
                if abs(gap := factor.unexplained) > 0.005:
                    amounts = (gap, 0.0, gap) if measure == "accrued_liability" else (0.0, gap, 0.0)
                    lines.append(Line(statuses.get(title, "active"), "", title, f"unscaled_{measure}", *amounts))
        offsetting = self.contributions.applied_to(ours.offsetting_contributions)
        return replace(
            ours,
            lines=tuple(lines),
            offsetting_contributions=offsetting,
            member_contributions=max(self.contributions.applied_to(ours.member_contributions), 0.0),
            insured_claims=max(self.premium.applied_to(ours.insured_claims), 0.0),
        )
