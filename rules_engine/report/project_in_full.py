"""A projection with its charts, for a file."""

from collections.abc import Iterator
from dataclasses import replace

from rules_engine.analysis.project import ProjectionResult
from rules_engine.report import project, year_charts
from rules_engine.report.blocks import Chart, Document
from rules_engine.report.plots import Axis, Line


def document(result: ProjectionResult) -> Document:
    brief = project.document(result)
    summary, *rest = brief.blocks
    return replace(brief, blocks=(summary, *_charts(result), *rest), kind="Projection")


def _charts(result: ProjectionResult) -> Iterator[Chart]:
    years = tuple(year.date.year for year in result.years)

    def line(label: str, name: str, reference: bool = False) -> Line:
        return Line(label, tuple(getattr(year, name) for year in result.years), reference)

    balances = line("Accrued liability", "accrued_liability", True), line("Market value of assets", "market_assets")
    yield from year_charts.lines("Liability and assets", Axis("Amount"), "Valuation", years, balances)
    ratios = line("Funded ratio", "funded_ratio"), *year_charts.target(result.years)
    yield from year_charts.lines("Funded ratio", year_charts.FUNDED_RATIO, "Valuation", years, ratios)
    called, paid = line("Called for", "contribution"), line("Paid", "contribution_paid", True)
    contributions = (called,) if called.values == paid.values else (called, paid)
    yield from year_charts.lines("The State's contribution", Axis("Contribution"), "Valuation", years, contributions)
    if result.simulation:
        yield from year_charts.fan(
            "Funded ratio under random returns", result.simulation, year_charts.target(result.years)
        )
