"""`pension value`: the liabilities of a valuation's members, and the funding that follows from them."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from rules_engine.analysis.study import LIABILITY_SOURCES, Bills, Study, check_choice, listed
from rules_engine.analysis.valued import MemberValue, ValuationResult, YearOfPayments
from rules_engine.errors import error
from rules_engine.formula.values import STATUSES, years_after
from rules_engine.spec.versions import Reference
from rules_engine.valuation.engine import Basis


def value(
    valuation: Reference,
    bills: Bills = (),
    *,
    method: str | None = None,
    liability: str = "computed",
    cash_flows: bool = False,
    by_member: bool = False,
) -> ValuationResult:
    """Value a valuation, given by shipped name or path, with any bills applied.

    `method` replaces the plan's cost method. With `liability="published"`, the funding and accounting rest on the
    actuary's figures. `cash_flows` adds the expected payments by year, and `by_member` a row for each census row.
    """
    check_choice("the liability", liability, LIABILITY_SOURCES)
    study = Study(valuation)
    basis = study.basis(listed(bills), method)
    if liability == "published":
        if method or cash_flows or by_member:
            message = "A published liability has no other cost method, no cash flows and no rows by member."
            raise error(message, None, "Leave out `--liability published`, or the other option.")
        return study.on_published(basis)
    result = study.computed(basis, in_full=True)
    return replace(
        result,
        cash_flows=_cash_flows(study, basis) if cash_flows else None,
        by_member=member_values(study, basis) if by_member else None,
    )


def _cash_flows(study: Study, basis: Basis) -> tuple[YearOfPayments, ...]:
    flows = study.engine.cash_flows(basis)
    paid = flows.benefits_at_start + flows.benefits_at_end
    years = np.flatnonzero(np.abs(paid) + flows.payroll >= 0.005).max(initial=-1) + 1
    amounts = np.array([paid, flows.member_contributions, flows.payroll]).T[:years].tolist()
    return tuple(YearOfPayments(years_after(study.baseline.date, year), *row) for year, row in enumerate(amounts))


def member_values(study: Study, basis: Basis) -> tuple[MemberValue, ...]:
    census, ours = study.engine.census(basis), study.engine.value(basis)
    facts = [census.columns[name] for name in ("sex", "age", "service", "count")]
    amounts = np.array([ours.accrued_by_member, ours.normal_cost_by_member, ours.present_value_by_member]) * facts[-1]
    rows = []
    for row, (sex, age, service, count, *values) in enumerate(np.vstack([facts, amounts]).T.tolist()):
        place, status = census.place(row), STATUSES[census.status[row]]
        source, known_service = f"{Path(place.file).name}:{place.line}", None if math.isnan(service) else service
        rows.append(
            MemberValue(source, census.member_id(row), status, "MF"[int(sex)], age, known_service, count, *values)
        )
    return tuple(rows)
