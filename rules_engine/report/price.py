"""A price, in brief."""

from collections.abc import Iterator
from dataclasses import astuple
from typing import Any

from rules_engine.analysis.outlook.scenario import Assumed
from rules_engine.analysis.price import Comparison, PriceResult
from rules_engine.analysis.valued import ValuationResult
from rules_engine.report import outlook
from rules_engine.report.blocks import Block, Cell, Column, Document, Paragraph, Table, Value
from rules_engine.report.common import describe_methods, inferred_blocks, listed_under
from rules_engine.report.words import long_date, moves

# Titles, with the dotted names of the figures.
_LIABILITY = ("Accrued liability", "accrued_liability.total")
_NORMAL_COST = ("Normal cost", "normal_cost.total")
_BENEFITS = ("Present value of benefits", "present_value_of_benefits.total")
_CONTRIBUTION = ("State contribution", "contribution.total")
_MAIN = (_LIABILITY, _NORMAL_COST, _BENEFITS, _CONTRIBUTION)
_DETAILS = (
    ("  for normal cost", "contribution.normal"),
    ("  for amortization", "contribution.amortization"),
    ("  minimum to be paid", "contribution.minimum"),
    ("Member contributions", "member_contributions"),
    ("Insurance term cost", "insurance_premium"),
    ("Owed outside the fund", "outside_fund.present_value_of_benefits"),
    ("Funded ratio", "funded_ratios.actuarial"),
)
_MEASURE_NAMES = {"accrued_liability": "Liability: ", "normal_cost": "Normal cost: "}


def document(result: PriceResult) -> Document:
    before = result.before
    subtitle = f"Priced on {before.valuation}, {long_date(before.date)}. {describe_methods(result.after.methods)}"
    blocks = [
        Paragraph(summary(result), strong=True),
        *tables(result),
        *outlook.assumed_blocks(assumed_ahead(result), "Assumed for the years ahead"),
        *listed_under("Notes", result.notes),
        *inferred_blocks(result.inferred),
    ]
    return Document("; ".join(bill.title for bill in result.bills), subtitle, tuple(blocks))


def summary(result: PriceResult) -> str:
    change = result.headline.change
    text = f"The accrued liability {moves(change.accrued_liability.total)}, "
    text += f"and the normal cost {moves(change.normal_cost.total)}."
    if change.contribution:
        text += f" The State's next contribution {moves(change.contribution.total, 2)}."
    return f"{text} {outlook.cost_summary(result.long_run)}" if result.long_run else text


def assumed_ahead(result: PriceResult) -> tuple[Assumed, ...]:
    random = (result.risk.simulation.assumed,) if result.risk and result.risk.simulation else ()
    return (*result.long_run.assumed, *random) if result.long_run else ()


def tables(result: PriceResult) -> Iterator[Block]:
    title = "The change, applied to the published baseline" if result.calibrated else "The change"
    yield comparison(title, result.headline, result, in_detail=True)
    if result.long_run:
        yield from outlook.long_run_blocks(result.long_run)
    yield by_section(result)
    if result.risk:
        yield from outlook.risk_blocks(result.risk)
    if result.calibrated:
        unadjusted = Comparison(result.before, result.after, result.change)
        yield comparison("Our own figures, unadjusted", unadjusted, result, in_detail=False)
        yield factors(result)


def _figure(result: ValuationResult, name: str) -> float | None:
    found: Any = result
    for step in name.split("."):
        found = getattr(found, step, None)
    return None if found is None else float(found)


def changes_in_brief(result: PriceResult) -> dict[str, float]:
    """The headline changes in dollars, by title, for setting beside those of other bills."""
    found = {(label, name): _figure(result.headline.change, name) for label, name in (*_MAIN, *_DETAILS[3:-1])}
    brief = {key[0]: amount for key, amount in found.items() if amount is not None and (amount or key in _MAIN)}
    if result.long_run:
        cost = result.long_run.cost
        brief |= {"State's cost in year 1": cost.years[0].change, f"  over {len(cost.years)} years": cost.total}
        brief["  in present value"] = cost.present_value
    return brief


def comparison(title: str, figures: Comparison, result: PriceResult, in_detail: bool) -> Table:
    columns = [Column("Dollars", "text"), Column("Before"), Column("After"), Column("Change", "change")]
    theirs: dict[tuple[str, str], float | None] = {}
    if result.published:
        columns.append(Column("Actuary's change", "change"))
        theirs = dict(zip((_LIABILITY, _NORMAL_COST, _CONTRIBUTION), astuple(result.published.change), strict=True))
    rows: list[tuple[Value, ...]] = []
    sides = (figures.before, figures.after, figures.change)
    for label, name in (*_MAIN, *(_DETAILS if in_detail else ())):
        amounts = [_figure(side, name) for side in sides]
        is_repeat = name == "contribution.minimum" and amounts == [_figure(side, _CONTRIBUTION[1]) for side in sides]
        if (any(amounts) or name == _LIABILITY[1]) and not is_repeat:
            cells = [Cell(amount, "rate") if "ratio" in name else amount for amount in amounts]
            rows.append((label, *cells, theirs.get((label, name)))[: len(columns)])
    strong = tuple(index for index, row in enumerate(rows) if row[0] in (_LIABILITY[0], _CONTRIBUTION[0]))
    return Table(title, tuple(columns), tuple(rows), strong)


def by_section(result: PriceResult) -> Table:
    total = result.headline.change
    measures = [(label, name) for label, name in _MAIN if _figure(total, name) is not None]
    changes = [(section.title, section.calibrated_change or section.change) for section in result.sections]
    rows = tuple(
        (title, *(_figure(change, name) for _, name in measures)) for title, change in (*changes, ("Total", total))
    )
    columns = (Column("Section", "text"), *(Column(label, "change") for label, _ in measures))
    note = "Each line is what the section adds to those above it." if len(changes) > 1 else ""
    return Table("By section", columns, rows, (-1,), note)


def factors(result: PriceResult) -> Table:
    rows = tuple(
        (_MEASURE_NAMES.get(factor.measure, "") + factor.group, factor.published, factor.computed, factor.factor)
        for factor in result.factors
    )
    columns = (Column("Group", "text"), Column("Published"), Column("Ours"), Column("Factor", "factor"))
    note = (
        "Each group's change is multiplied by its factor and added to the published figure. "
        "Where one figure is over twice the other, the change is not scaled."
    )
    return Table("Calibration, from the baseline alone", columns, rows, note=note)
