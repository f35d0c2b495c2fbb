"""One side of a comparison, with or without bills: its members and its funding rules, ready for any returns."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rules_engine.analysis.outlook.members import Membership, project_members
from rules_engine.analysis.outlook.projected import FundingTest, Outlook, ProjectedYear
from rules_engine.analysis.outlook.scenario import Assumed, Scenario, percent, year_by_year
from rules_engine.analysis.study import Study
from rules_engine.analysis.valued import ValuationResult
from rules_engine.formula.expression import Array
from rules_engine.formula.values import years_after
from rules_engine.funding.fund_paths import LEAST_SHORTFALL
from rules_engine.funding.policy import FundingPolicy
from rules_engine.funding.projection import NEVER, FundingProjection, project_funding

Shares = tuple[float | None, ...]


@dataclass(frozen=True, eq=False)
class Forecast:
    """`years` valuations, of which `opening` is the first."""

    opening: ValuationResult
    scenario: Scenario
    years: int

    @property
    def study(self) -> Study:
        return self.opening.study  # type: ignore[no-any-return]

    @property
    def interest(self) -> float:
        return self.opening.methods.interest

    @cached_property
    def members(self) -> Membership:
        return project_members(self.opening, self.scenario, self.years)

    @cached_property
    def policies(self) -> list[FundingPolicy]:
        days = (years_after(self.opening.date, year) for year in range(self.years))
        return [self.study.policy(self.opening.basis, day) for day in days]

    @cached_property
    def returns(self) -> Array:
        given = [self.interest if rate is None else rate for rate in self.scenario.returns or (None,)]
        return np.array(given)[np.minimum(np.arange(self.years), len(given) - 1)]

    def fund(self, share_paid: Shares = (), returns: Array | None = None) -> FundingProjection:
        """On the scenario's own shares and returns, unless others are given. Returns are (paths, years)."""
        finances = self.study.finances
        assert finances
        if finances.prior_year.interest is None:
            # Last year's interest, and so today's smoothed assets, stay as they were when the rate is varied.
            own = self.interest - float(self.opening.basis.variation.interest)
            finances = replace(finances, prior_year=replace(finances.prior_year, interest=own))
        returns = self.returns[None, :] if returns is None else returns
        shares = share_paid or self.scenario.share_paid or (None,)
        costs = self.members.costs
        return project_funding(finances, self.policies, costs, self.interest, self.opening.date, returns, shares)

    def outlook(self, funding: FundingProjection | None, years: int | None = None) -> Outlook:
        """Of the first path, for the first `years` valuations."""
        members, costs, count = self.members, self.members.costs, years or self.years
        amounts = (
            members.active_members,
            members.new_hires,
            costs.payroll,
            costs.benefits_at_start + costs.benefits_at_end,
            members.outside_at_start + members.outside_at_end,
            costs.member_contributions - members.other_employers,
            members.other_employers,
            costs.normal_cost,
            costs.accrued_liability,
        )
        rows = [
            ProjectedYear(years_after(self.opening.date, year), *row)
            for year, row in enumerate(np.array(amounts).T[:count].tolist())
        ]
        if funding is None:
            return Outlook(tuple(rows), None, None)
        empty = int(funding.year_money_runs_out[0])
        return Outlook(
            tuple(self._with_funding(row, year, funding) for year, row in enumerate(rows)),
            funding.dates[empty] if empty != NEVER and empty < count else None,
            self._test(funding),
        )

    def _with_funding(self, row: ProjectedYear, year: int, funding: FundingProjection) -> ProjectedYear:
        names = ("market_assets", "actuarial_assets", "unfunded_liability", "contribution", "contribution_paid")
        figures = {name: float(getattr(funding, name)[0, year]) for name in (*names, "total_loss", "investment_loss")}
        policy, ratio, shortfall = self.policies[year], funding.funded_ratio[0, year], funding.shortfall[0, year]
        year_end = years_after(row.date, int(policy.due_after_years) + 1)
        return replace(
            row,
            funded_ratio=None if np.isnan(ratio) else float(ratio),
            target_ratio=policy.target_ratio,
            due_date=funding.due_dates[year],
            fiscal_year=year_end.year - ((year_end.month, year_end.day) == (1, 1)),
            shortfall=float(shortfall) if shortfall >= LEAST_SHORTFALL else 0.0,
            investment_return=float(self.returns[year]),
            **figures,  # type: ignore[arg-type]
        )

    def _test(self, funding: FundingProjection) -> FundingTest | None:
        if not (test := funding.target_test):
            return None
        tested, first = test.years_tested, int(test.first_failing_year[0])
        targets = np.array([np.nan if target is None else target for target in test.targets[:tested]])
        ratios, liability = funding.funded_ratio[0, :tested], self.members.costs.accrued_liability[:tested]
        margins = np.nan_to_num(ratios - targets, nan=np.inf)
        shown = first if first != NEVER else int(margins.argmin())
        failing = np.flatnonzero(funding.actuarial_assets[0, :tested] <= targets * liability - LEAST_SHORTFALL)
        recovery = int(failing.max(initial=tested)) if first == NEVER else int(failing.max(initial=first)) + 1
        return FundingTest(
            years=test.years,
            years_tested=tested,
            passes=False if first != NEVER else True if tested == test.years else None,
            first_failure=None if first == NEVER else funding.dates[first],
            funded_ratio=None if np.isnan(ratios[shown]) else float(ratios[shown]),
            target_ratio=test.targets[shown],
            on_target_from=funding.dates[recovery] if recovery < tested else None,
        )

    def returns_assumed(self) -> Assumed:
        def word(rate: float | None) -> str:
            return f"the assumed {percent(self.interest)}" if rate is None else percent(rate)

        text = year_by_year(self.scenario.returns or (None,), word)
        return Assumed("Returns", f"The fund earns {text}.", bool(self.scenario.returns))

    def share_assumed(self) -> Assumed:
        shares = self.scenario.share_paid
        if not shares and all(policy.minimum_share == 1 for policy in self.policies):
            return Assumed("Payments", "The State pays each contribution in full.", False)
        text = year_by_year(shares or (None,), lambda share: "the legal minimum" if share is None else percent(share))
        return Assumed("Payments", f"Of each contribution, the State pays {text}.", bool(shares))
