"""A valuation, in brief."""

from collections.abc import Iterator
from dataclasses import astuple

from rules_engine.analysis.valued import ValuationResult
from rules_engine.report.blocks import Block, Cell, Column, Document, Table, Value
from rules_engine.report.common import STATUS_TITLES, describe_methods, inferred_blocks, listed_under
from rules_engine.report.words import long_date, spaced

_MEASURES = (Column("Accrued liability"), Column("Normal cost"), Column("Present value of benefits"))


def document(result: ValuationResult) -> Document:
    subtitle = f"{result.plan}, valued on {long_date(result.date)}. {describe_methods(result.methods)}"
    blocks = [*tables(result), *listed_under("Notes", result.notes), *inferred_blocks(result.inferred)]
    return Document(result.title, subtitle, tuple(blocks))


def tables(result: ValuationResult) -> Iterator[Block]:
    yield by_status(result)
    if any(line.status == "active" for line in result.lines):
        yield by_benefit(result)
    yield costs(result)
    if result.cash_flows:
        columns = (
            Column("Year from", "date"),
            Column("Benefit payments"),
            Column("Member contributions"),
            Column("Payroll"),
        )
        yield Table(
            "Expected cash flows of today's members", columns, tuple(map(astuple, result.cash_flows)), main=True
        )
    if result.by_member:
        facts = [Column(title, "text") for title in ("Row", "Id", "Status", "Sex")]
        facts += [Column("Age", "years"), Column("Service", "years"), Column("Count", "count")]
        yield Table(
            "By member", (*facts, *_MEASURES), tuple(tuple(vars(row).values()) for row in result.by_member), main=True
        )


def by_status(result: ValuationResult) -> Table:
    parts = [
        part
        for part in (result.members, result.accrued_liability, result.normal_cost, result.present_value_of_benefits)
        if part
    ]
    rows = [(title, *(getattr(part, status) for part in parts)) for status, title in STATUS_TITLES.items()]
    columns = (Column("Status", "text"), Column("Members", "count"), *_MEASURES)[: len(parts) + 1]
    return Table("Liabilities", columns, tuple(row for row in rows if any(row[1:]) or row is rows[-1]), strong=(-1,))


def by_benefit(result: ValuationResult) -> Table:
    rows = tuple(
        (
            f"{spaced(line.benefit)}: {line.part.replace('_', ' ')}",
            line.accrued_liability,
            line.normal_cost,
            line.present_value_of_benefits,
        )
        for line in result.lines
        if line.status == "active" and abs(line.present_value_of_benefits) + abs(line.accrued_liability) >= 0.5
    )
    return Table("Active members, by benefit", (Column("Benefit", "text"), *_MEASURES), rows)


def costs(result: ValuationResult) -> Table:
    payroll = result.payroll

    def of_pay(title: str, amount: float) -> tuple[Value, ...]:
        return title, amount, amount / payroll if payroll else None

    rows: list[tuple[Value, ...]] = [("Payroll", payroll, None), of_pay("Normal cost", result.normal_cost.total)]
    rows += [of_pay("Expected member contributions", result.member_contributions)]
    rows += [of_pay("Insurance term cost", result.insurance_premium)] if result.insurance_premium else []
    if result.outside_fund:
        rows += [
            ("Liability paid from outside the fund, not counted above", result.outside_fund.accrued_liability, None)
        ]
    strong = []
    if result.assets and result.balance_sheet and result.funded_ratios and (due := result.contribution):
        rows += [
            ("Market value of assets", result.assets.market, None),
            ("Actuarial value of assets", result.assets.actuarial, None),
        ]
        rows += [("Unfunded liability", result.balance_sheet.unfunded_liability, None)]
        rows += [("Funded ratio", Cell(result.funded_ratios.actuarial, "rate"), None)]
        rows += [of_pay("State's normal contribution", due.normal), of_pay("Amortization", due.amortization)]
        strong.append(len(rows))
        rows += [of_pay("State contribution", due.total)]
        rows += [of_pay("Minimum that must be paid", due.minimum)] if due.minimum != due.total else []
    if result.accounting:
        rows += [of_pay("Annual required contribution (GASB)", result.accounting.annual_required_contribution)]
        if result.accounting.net_pension_obligation is not None:
            rows += [("Net pension obligation", result.accounting.net_pension_obligation, None)]
    columns = (Column("Item", "text"), Column("Amount"), Column("Share of payroll", "rate"))
    return Table("Cost and funding", columns, tuple(rows), tuple(strong))
