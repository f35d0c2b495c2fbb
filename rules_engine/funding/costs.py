"""What the funding rules need to know of the members' benefits, whoever valued them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class AccumulatedBenefits:
    """The value of benefits earned to date, on today's pay."""

    vested_in_pay: float
    vested_other: float
    non_vested: float


@dataclass(frozen=True)
class Costs:
    """Amounts at the valuation date. The normal cost is gross, and leaves out the insurance premium."""

    accrued_liability: float
    normal_cost: float
    member_contributions: float  # only those that offset the employer's cost
    insurance_premium: float
    payroll: float
    liability_in_pay: float | None = None  # the part for the retired, the disabled and survivors
    accumulated_benefits: AccumulatedBenefits | None = None
