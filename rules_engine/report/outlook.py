"""Sentences and tables about the years ahead, which a projection and a price share."""

from collections.abc import Iterable, Iterator
from dataclasses import astuple
from datetime import date

from rules_engine.analysis.outlook.long_run import LongRun, StateCost
from rules_engine.analysis.outlook.projected import Band, FundingTest, Simulation
from rules_engine.analysis.outlook.risk import Risk, SimulatedPrice
from rules_engine.analysis.outlook.scenario import Assumed
from rules_engine.report.blocks import Block, Cell, Column, Kind, Paragraph, Table, Value
from rules_engine.report.common import listed_under
from rules_engine.report.words import about, long_date

_PERCENTILES = ("5th", "25th", "Median", "75th", "95th")


def verdict(test: FundingTest) -> str:
    """What follows "the fund"."""
    ratio = "" if test.funded_ratio is None else f"{test.funded_ratio:.1%} against a target of {test.target_ratio:.1%}"
    if test.first_failure:
        text = (
            f"fails the plan's {test.years}-year funding test, first on {long_date(test.first_failure)}, with {ratio}."
        )
        return text + (f" It is on target from {test.on_target_from.year}." if test.on_target_from else "")
    closest = f" At its closest it has {ratio}." if ratio else ""
    if test.passes:
        return f"passes the plan's funding test: it is on target in each of {test.years} years.{closest}"
    return f"is on target for {test.years_tested} years, but the plan's test needs {test.years}."


def running_out(day: date) -> str:
    return f"money runs out in the year from {long_date(day)}, and the State then pays benefits as they fall due."


def chance(share: float) -> str:
    return "under 1%" if 0 < share < 0.01 else "over 99%" if 0.99 < share < 1 else f"{share:.0%}"


def chances(simulation: Simulation) -> str:
    text = f"the money runs out on {chance(simulation.chance_of_running_out)}"
    failing = simulation.chance_of_failing_test
    return text if failing is None else f"{text}, and the funding test fails on {chance(failing)}"


def assumed_blocks(assumed: Iterable[Assumed], heading: str) -> list[Block]:
    lines = (f"{item.subject}{'' if item.stated else ' (default)'}: {item.text}" for item in assumed)
    return listed_under(heading, lines)


def band_table(title: str, label: Column, rows: Iterable[tuple[Value, Band]], kind: Kind, note: str = "") -> Table:
    columns = (label, *(Column(name, kind) for name in _PERCENTILES))
    return Table(title, columns, tuple((name, *astuple(band)) for name, band in rows), note=note)


def cost_summary(long_run: LongRun) -> str:
    cost = long_run.cost
    if not (round(cost.total) or round(cost.present_value)):
        return f"Over {len(cost.years)} years the State pays the same."
    total, worth = ("more" if amount > 0 else "less" for amount in (cost.total, cost.present_value))
    return (
        f"Over {len(cost.years)} years the State pays {about(cost.total)} {total}, "
        f"or {about(cost.present_value)} {worth} in present value."
    )


def cost_in_brief(cost: StateCost) -> dict[str, float]:
    count = len(cost.years)
    return {f"Year {n} (fiscal {year.fiscal_year})": year.change for n, year in enumerate(cost.years[:3], 1)} | {
        f"Total over {count} years": cost.total,
        "  its present value": cost.present_value,
        f"Unfunded liability after {count} years": cost.unfunded_at_end,
        "  present value of that": cost.unfunded_at_end_present_value,
    }


def long_run_blocks(long_run: LongRun) -> Iterator[Block]:
    costs = [long_run.cost, *([long_run.as_paid] if long_run.as_paid else [])]
    briefs = [cost_in_brief(cost) for cost in costs]
    titles = ("If paid in full", "As paid") if long_run.as_paid else ("Change",)
    notes = ['"As paid" follows the payments assumed below.'] if long_run.as_paid else []
    if any(round(year.outside_fund) for year in long_run.cost.years):
        notes.append("Benefits paid from outside the fund are included.")
    if any(round(year.shortfall) for cost in costs for year in cost.years):
        notes.append("Benefits that an empty fund cannot meet are included.")
    if round(long_run.cost.unfunded_at_end):
        notes.append("The change in the unfunded liability at the end is in addition to the total.")
    yield Table(
        "The change in the State's cost",
        (Column("Dollars", "text"), *(Column(title, "change") for title in titles)),
        tuple((label, *(brief[label] for brief in briefs)) for label in briefs[0]),
        (3,),
        " ".join(notes),
    )
    expected = long_run.expected
    for side, outlook in (("Without the change", expected.before), ("With the change", expected.after)):
        if outlook.funding_test:
            yield Paragraph(f"{side}, the fund {verdict(outlook.funding_test)}")
        if outlook.money_runs_out:
            yield Paragraph(f"{side}, the {running_out(outlook.money_runs_out)}")


def risk_blocks(risk: Risk) -> Iterator[Block]:
    if cases := risk.sensitivities:
        titles = {"accrued_liability": "Accrued liability", "normal_cost": "Normal cost"}
        if cases[0].total_cost is None:
            titles["present_value_of_benefits"] = "Present value of benefits"
        else:
            del titles["normal_cost"]
            titles |= {"first_year_cost": "Year 1", "total_cost": "30 years", "present_value_of_cost": "Present value"}
        columns = (Column("Dollars", "text"), *(Column(title, "change") for title in titles.values()))
        rows = tuple((case.title, *(getattr(case, name) for name in titles)) for case in cases)
        flips = [case for case in cases if case.passes_funding_test != cases[0].passes_funding_test]
        note = "Each line holds for good, with and without the change."
        if flips:
            outcome = "passed" if flips[0].passes_funding_test else "failed"
            note += f" The funding test is {outcome} with: {'; '.join(case.title.lower() for case in flips)}."
        yield Table("The change under other assumptions", columns, rows, (0,), note)
    if risk.simulation:
        yield from _simulation_blocks(risk.simulation)


def _simulation_blocks(simulated: SimulatedPrice) -> Iterator[Block]:
    def millions(band: Band) -> tuple[Value, ...]:
        return tuple(Cell(None if amount is None else amount / 1e6, "cents") for amount in astuple(band))

    before, after = simulated.before, simulated.after
    end = after.years[-1].date.year
    rows = (
        ("Cost over 30 years, $ million", *millions(simulated.total_cost)),
        ("  its present value", *millions(simulated.present_value_of_cost)),
        (f"Funded in {end}, before", *astuple(before.years[-1].funded_ratio)),
        (f"Funded in {end}, after", *astuple(after.years[-1].funded_ratio)),
    )
    columns = (Column("Percentile", "text"), *(Column(name, "rate") for name in _PERCENTILES))
    note = f"Without the change {chances(before)} of paths. With it {chances(after)}."
    yield Table(f"On {after.paths:,} paths of random returns (seed {after.seed})", columns, rows, note=note)
