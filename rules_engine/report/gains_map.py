"""The map of active members' gains and losses."""

from collections.abc import Iterator

from rules_engine.analysis.comparing.gains import Gains
from rules_engine.report.blocks import Chart, Column, Table
from rules_engine.report.plots import Axis, Map
from rules_engine.report.words import about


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
    return f"a {'gain' if dollars > 0 else 'loss'} of {about(dollars, 2)}" if round(dollars) else "no change"
