"""The published figures beside ours."""

from collections.abc import Iterable, Iterator

from rules_engine.analysis.reconcile import Gap, ReconcileResult
from rules_engine.report import membership
from rules_engine.report.blocks import Block, Cell, Column, Document, Kind, Paragraph, Table, Value
from rules_engine.report.common import describe_methods, inferred_blocks, listed_under
from rules_engine.report.words import long_date, spaced

_COLUMNS = (
    Column("Line", "text"),
    Column("Published"),
    Column("Ours"),
    Column("Gap", "change"),
    Column("Gap, %", "rate"),
)
_KINDS: dict[str, tuple[Kind, Kind]] = {
    "dollars": ("dollars", "change"),
    "rate": ("rate", "rate"),
    "count": ("count", "count"),
    "years": ("years", "years"),
    "year": ("year", "years"),
}


def document(result: ReconcileResult) -> Document:
    subtitle = f"{result.plan}, valued on {long_date(result.date)}. {describe_methods(result.methods)}"
    return Document(f"{result.title}: published figures beside ours", subtitle, tuple(_blocks(result)))


def _blocks(result: ReconcileResult) -> Iterator[Block]:
    yield Paragraph(_in_brief(result), strong=True)
    if result.totals:
        yield _table(
            "Totals", result.totals.values(), note="Nothing is calibrated. The gap is ours less the published."
        )
    for title, lines in (("Accrued liability", result.accrued_liability), ("Normal cost", result.normal_cost)):
        if lines:
            yield _table(title, lines, strong=(-1,))
    if result.members:
        yield _table("Members", result.members)
    sections = dict.fromkeys(gap.section for gap in result.figures.values())
    for section in sections:
        yield _table(section, (gap for gap in result.figures.values() if gap.section == section))
    yield from listed_under("Slips in the report, marked * above", (g.slip for g in result.figures.values() if g.slip))
    if result.carried:
        columns = (Column("Figure", "text"), Column("As published", "text"))
        yield Table("Carried as published, and compared with nothing", columns, tuple(result.carried.items()))
    if result.movements:
        yield _movements(result.movements)
    if result.membership:
        yield from membership.tables(result.membership)
    yield from listed_under("Notes", result.notes)
    yield from inferred_blocks(result.inferred)


def _in_brief(result: ReconcileResult) -> str:
    sentences = []
    for name in ("accrued_liability", "normal_cost"):
        if (total := result.totals.get(name)) and (share := total.relative_gap) is not None:
            distance = (
                f"{abs(share):.1%} {'above' if share > 0 else 'below'}" if abs(share) >= 0.001 else "within 0.1% of"
            )
            sentences.append(f"Our {total.title.lower()} is {distance} the published one.")
    if gaps := result.figures.values():
        agreeing = sum(gap.agrees for gap in gaps)
        slips = sum(bool(gap.slip) and not gap.agrees for gap in gaps)
        sentences.append(f"Funding and accounting figures that agree as printed: {agreeing} of {len(gaps)}.")
        sentences += [f"Differences that are slips in the report: {slips}."] if slips else []
    return " ".join(sentences) or "No published total can be compared with ours."


def _table(title: str, gaps: Iterable[Gap], strong: tuple[int, ...] = (), note: str = "") -> Table:
    return Table(title, _COLUMNS, tuple(map(_row, gaps)), strong, note)


def _row(gap: Gap) -> tuple[Value, ...]:
    kind, kind_of_gap = _KINDS[gap.kind]
    # A rate printed to fewer digits than ours has no gap worth showing.
    difference = Cell(0.0 if gap.agrees else gap.gap, kind_of_gap)
    sides = Cell(gap.published, kind), Cell(gap.ours, kind)
    return gap.title + (" *" if gap.slip else ""), *sides, difference, None if gap.agrees else gap.relative_gap


def _movements(movements: dict[str, dict[str, float]]) -> Table:
    rows = tuple(
        (spaced(cause) if not position else "", spaced(group), count)
        for cause, counts in movements.items()
        for position, (group, count) in enumerate(counts.items())
    )
    columns = (Column("Movement", "text"), Column("Group", "text"), Column("Members", "count"))
    return Table("The year's movements, carried as published", columns, rows)
