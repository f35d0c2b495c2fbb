"""Who gains and who loses."""

from collections.abc import Iterator

from rules_engine.analysis.comparing.gains import Gains
from rules_engine.analysis.fiscal_note import FiscalNote
from rules_engine.report.blocks import Block, Chart, Column, Paragraph, Table
from rules_engine.report.common import STATUS_TITLES
from rules_engine.report.note.wording import TABLE_DIGITS, roughly
from rules_engine.report.plots import Axis, Map


def in_brief(note: FiscalNote) -> Iterator[str]:
    if not note.gains or note.is_only_funding:
        return
    total = note.gains.by_status["total"]
    groups = ((total.gaining, "gain", total.average_gain), (total.losing, "lose", total.average_loss))
    everyone = f"{total.members:,.0f} members and pensioners"
    parts = [
        (round(count), f"{verb}, on average about {roughly(average)}")
        for count, verb, average in groups
        if round(count)
    ]
    if len(parts) == 1 and parts[0][0] == round(total.members):
        yield f"All {everyone} {parts[0][1]} in present value."
    elif parts:
        said = (f"{count:,} {text.replace(',', 's,', 1) if count == 1 else text}" for count, text in parts)
        yield f"Of {everyone}, {', and '.join(said)}, in present value."


def gains_and_losses(note: FiscalNote) -> Iterator[Block]:
    if not (gains := note.gains):
        return
    total = gains.by_status["total"]
    if not (total.gaining or total.losing):
        yield Paragraph(f"None of today's {total.members:,.0f} members and pensioners gains or loses.")
        return
    yield Paragraph(" ".join(gains.notes))
    columns = (
        Column("Status", "text"),
        *(Column(title, "whole") for title in ("Members", "Gain", "Lose")),
        *(Column(title, "change") for title in ("Change in benefits", "Change in contributions", "Net, per member")),
    )
    rows = tuple(
        (STATUS_TITLES[status], t.members, t.gaining, t.losing, t.benefits, t.contributions, t.net / t.members)
        for status, t in gains.by_status.items()
    )
    text = "These are our own figures, before calibration." if note.price.calibrated else ""
    yield Table(
        "Today's members, in present value", columns, rows, (-1,), text, digits=TABLE_DIGITS, name="Who gains and loses"
    )
    yield from gains_map(gains)


def gains_map(gains: Gains) -> Iterator[Chart]:
    bands = gains.by_age_and_service
    if not any(band.tally.gaining or band.tally.losing for band in bands):
        return
    ages = {band.age_from: _span(band.age_from, band.age_below) for band in bands}
    services = {band.service_from: _span(band.service_from, band.service_below) for band in bands}
    averages = {(band.age_from, band.service_from): band.tally.net / band.tally.members for band in bands}
    values = tuple(tuple(averages.get((age, service)) for service in sorted(services)) for age in sorted(ages))
    rows, columns = (tuple(spans[start] for start in sorted(spans)) for spans in (ages, services))
    ends = dict.fromkeys(pick(averages, key=averages.__getitem__) for pick in (min, max))
    said = " to ".join(
        f"{_gain(averages[age, service])} at ages {ages[age]} with {services[service]} years of service"
        for age, service in ends
    )
    title = "Active members' average gain or loss, by age and service"
    headers = (Column("Age", "text"), *(Column(f"Service {span}", "change") for span in columns))
    figures = Table(
        title, headers, tuple((age, *row) for age, row in zip(rows, values, strict=True)), name="By age and service"
    )
    plot = Map(Axis("Present value per member"), "Age", rows, "Years of service", columns, values)
    note = "A plus is a gain and a minus a loss. The darker the cell, the larger it is. A blank has no members."
    yield Chart(title, f"Map. The average {'runs from' if len(ends) > 1 else 'is'} {said}.", plot, note, figures)


def _span(start: float, below: float) -> str:
    return f"{start:g}\u2013{below - 1:g}"


def _gain(dollars: float) -> str:
    return f"a {'gain' if dollars > 0 else 'loss'} of {roughly(dollars)}" if round(dollars) else "no change"
