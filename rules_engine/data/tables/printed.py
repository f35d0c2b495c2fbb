"""A table's rates as its source gives them, and their checks, before any shift or improvement."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from rules_engine import limits
from rules_engine.data.arrays import Floats
from rules_engine.data.sheets.bands import Band
from rules_engine.data.sheets.cells import MOST_REPORTED
from rules_engine.data.tables.arithmetic import NEGLIGIBLE, Layer, carried_on, nearest_filled
from rules_engine.data.tables.rate_table import AGES, YEARS
from rules_engine.errors import Place, Problem, Problems, warning
from rules_engine.files import InputFile

EVERY = Band(None, None)
UNITS = {
    "": 1,
    "fraction": 1,
    "factor": 1,
    "percent": 100,
    "per_thousand": 1_000,
    "per_ten_thousand": 10_000,
    "per_hundred_thousand": 100_000,
}
LARGEST_IMPROVEMENT = 0.25
_Label = tuple[Band, float, Place]


@dataclass(frozen=True)
class Series:
    """Rates down the ages, for one sex or both, one band of service and one band of years."""

    ages: list[Band]
    rates: list[float]
    places: list[Place]
    sex: int | None = None
    service: Band = EVERY
    years: Band = EVERY
    select: bool = False  # these rates lie over the ultimate ones

    @classmethod
    def of(
        cls, points: list[tuple[Band, float, Place]], sex: int | None, service: Band, years: Band, select: bool
    ) -> "Series":
        ages, rates, places = zip(*points, strict=True)
        return cls(list(ages), list(rates), list(places), sex, service, years, select)


@dataclass(frozen=True)
class PrintedTable:
    series: tuple[Series, ...]
    place: Place
    is_scale: bool | None = None  # None if the source does not say
    title: str = ""
    notes: tuple[str, ...] = ()  # how the source was read
    inputs: tuple[InputFile, ...] = ()
    warnings: tuple[Problem, ...] = ()
    factors: bool = False  # not chances, so not held between 0 and 1
    sex_named: int | None = None  # by the heading of its only column, or by the name of its sheet
    by_entry_age: bool = False  # its ages are ages at entry, and not attained ages

    @property
    def first_year(self) -> int:
        return min(series.years.start for series in self.series)

    def of_sex(self, sex: int) -> "PrintedTable":
        """One sex's rates, for everyone."""
        return replace(self, series=tuple(replace(one, sex=None) for one in self.series if one.sex in (sex, None)))

    def in_unit(self, unit: str) -> "PrintedTable":
        series = (replace(one, rates=[rate / UNITS[unit] for rate in one.rates]) for one in self.series)
        return replace(self, series=tuple(series))

    def checked(self, scale: bool, gaps_allowed: bool) -> "PrintedTable":
        """The table, with warnings of ages left out or repeated; or an error for every rate that cannot be used."""
        problems = Problems()
        problems.add(*self.warnings)
        past = [one for one in self.series if one.service.start > limits.LONGEST_SERVICE]
        if 0 < len(past) < len(self.series):
            message = f"The rates for more than {limits.LONGEST_SERVICE} years of service are not used."
            problems.add(warning(message, past[0].places[0], "Nobody serves so long."))
            kept = tuple(one for one in self.series if one.service.start <= limits.LONGEST_SERVICE)
            return replace(self, series=kept, warnings=problems.warnings).checked(scale, gaps_allowed)
        if not self.series:
            problems.error("There are no rates here.", self.place, "Give a column of ages and a column of rates.")
        labels = list(dict.fromkeys(_label_problems(self.series, gaps_allowed)))
        kinds = [[problem for problem in labels if problem.severity == kind] for kind in ("error", "warning")]
        for found in (list(_range_problems(self.series, self.factors, scale)), *kinds):
            problems.add(*found[:MOST_REPORTED])
            if rest := found[MOST_REPORTED:]:
                problems.add(replace(rest[0], message=f"{len(rest):,} more faults of this kind start here."))
        problems.raise_errors()
        return replace(self, warnings=problems.warnings)

    def layer(self, between: str = "", flat: bool = False) -> Layer:
        """With `flat`, points are joined and the ends carried on, as for rates written in the YAML itself."""
        ends = [max(one.service.start, one.service.high or 0) for one in self.series if one.service != EVERY]
        grid = np.full((2, len(AGES), max(ends) + 3 if ends else 1, 1), np.nan)
        for one in sorted(self.series, key=lambda one: one.select):
            # In a table by age too, the open last band of service holds the ultimate rates.
            ultimate = one.service.high is None and (one.ages[0] != EVERY or one.service == EVERY)
            service = _span(one.service, 0, grid.shape[2] - (not ultimate))
            for age, rate in zip(one.ages, one.rates, strict=True):
                grid[_sexes(one), _span(age, -1, len(AGES)), service] = rate
        if between or flat:
            _join(grid, 1, between)
            _join(grid[:, :, :-1], 2, between)
        first_ages, last_ages = zip(*(self._ends(sex) for sex in range(2)), strict=True)
        if self.by_entry_age:
            grid, last_ages = _by_attained_age(grid), (limits.OLDEST_AGE,) * 2
        layer = Layer(grid, (first_ages[0], first_ages[1]), (last_ages[0], last_ages[1]), self.factors)
        if not flat:
            return layer
        layer = carried_on(layer)
        if ends and self.series[0].ages[0] != EVERY:
            layer.grid[:, :, -1] = layer.grid[:, :, -2]
        return layer

    def scale(self, between: str = "") -> Floats:
        """Yearly improvement by sex, `AGES` and `YEARS`. Ages and years outside the scale take its nearest."""
        dated = any(one.years != EVERY for one in self.series)
        grid = np.full((2, len(AGES), len(YEARS) if dated else 1), np.nan)
        for one in self.series:
            sexes, years = _sexes(one), _span(one.years, int(YEARS[0]), len(YEARS))
            for age, rate in zip(one.ages, one.rates, strict=True):
                grid[sexes, _span(age, -1, len(AGES)), years] = rate
        _join(grid, 1, between)
        grid = nearest_filled(nearest_filled(grid, 1), 2)
        return np.broadcast_to(grid, (2, len(AGES), len(YEARS)))

    def _ends(self, sex: int) -> tuple[int, int]:
        bands = [age for one in self.series if one.sex in (sex, None) for age in one.ages]
        named = [end for age in bands for end in (age.low, age.high) if end is not None]
        return (min(named), max(named)) if named else (0, limits.OLDEST_AGE)


def _by_attained_age(grid: Floats) -> Floats:
    """Rates are joined between entry ages first. Each entry age keeps its last rate for longer service."""
    service = np.arange(limits.LONGEST_SERVICE + 1)
    entry = np.maximum(np.arange(len(AGES))[:, None] - service, 0)
    moved = nearest_filled(grid[:, :, :-1], 2)[:, entry, np.minimum(service, grid.shape[2] - 2)]
    return np.concatenate([moved, np.full_like(grid[:, :, :1], np.nan)], axis=2)


def _sexes(series: Series) -> slice:
    return slice(None) if series.sex is None else slice(series.sex, series.sex + 1)


def _span(band: Band, origin: int, size: int) -> slice:
    return slice(0 if band.low is None else band.low - origin, size if band.high is None else band.high - origin + 1)


def _join(grid: Floats, axis: int, between: str) -> None:
    """Fill the gaps along an axis, in place."""
    lines = np.moveaxis(grid, axis, -1)
    known = np.isfinite(lines)
    runs = (known[..., 1:] & ~known[..., :-1]).sum(axis=-1) + known[..., :1].sum(axis=-1)
    for index in np.argwhere(runs > 1):
        line = lines[tuple(index)]
        points = np.flatnonzero(np.isfinite(line))
        for left, right in (pair for pair in pairwise(points.tolist()) if pair[1] > pair[0] + 1):
            part = np.arange(right - left) / (right - left)
            if between == "steps":
                line[left:right] = line[left]
            elif between == "geometric" and min(line[left], line[right]) > NEGLIGIBLE:
                line[left:right] = line[left] * (line[right] / line[left]) ** part
            else:
                line[left:right] = line[left] + (line[right] - line[left]) * part


def _range_problems(series: tuple[Series, ...], factors: bool, scale: bool) -> Iterator[Problem]:
    low, high = (-LARGEST_IMPROVEMENT, LARGEST_IMPROVEMENT) if scale else (0.0, 1.0)
    if factors and not scale:
        low, high = -limits.LARGEST_AMOUNT, limits.LARGEST_AMOUNT
    remedy = "Correct it. If the rates are percentages, add `unit: percent`; if per 1,000, `unit: per_thousand`"
    remedy += "." if scale else "; if they are factors and not chances, `unit: factor`."
    for one in series:
        for rate, place in zip(one.rates, one.places, strict=True):
            if not low <= rate <= high:
                fault = f"above {high:g}" if rate > high else f"below {low:g}"
                yield Problem(f"The {'yearly improvement' if scale else 'rate'} {rate:g} is {fault}.", place, remedy)


def _label_problems(series: tuple[Series, ...], gaps_allowed: bool) -> Iterator[Problem]:
    down: dict[tuple[int | None, Band, Band], list[_Label]] = defaultdict(list)
    across: dict[tuple[str, int | None], dict[Band, _Label]] = defaultdict(dict)
    for one in series:
        down[one.sex, one.service, one.years].extend(zip(one.ages, one.rates, one.places, strict=True))
        for axis, band in (("year", one.years), ("service", one.service)):
            if band != EVERY:
                across[axis, one.sex][band] = band, math.nan, one.places[0]
    for (_, service, _), labels in down.items():
        if labels[0][0] == EVERY:
            yield from (_repeated(f"Service {service}", labels[0], other) for other in labels[1:])
        else:
            yield from _run_problems("age", labels, gaps_allowed)
    for (axis, _), bands in across.items():
        yield from _run_problems(axis, list(bands.values()), gaps_allowed)


def _repeated(what: str, first: _Label, second: _Label) -> Problem:
    also = f", here and on line {first[2].line}" if first[2].line not in (None, second[2].line) else ""
    place, remedy = replace(second[2], column=None), "Remove or correct one of them."
    if first[:2] == second[:2] and not math.isnan(first[1]):
        return warning(f"{what} appears twice{also}, with the same rate.", place, remedy)
    return Problem(f"{what} appears twice{also}.", place, remedy)


def _run_problems(axis: str, labels: list[_Label], gaps_allowed: bool) -> Iterator[Problem]:
    bounds = {"age": (0, limits.OLDEST_AGE), "service": (0, limits.LONGEST_SERVICE), "year": (YEARS[0], YEARS[-1])}
    least, most = bounds[axis]
    before: _Label | None = None
    for label in sorted(labels, key=lambda label: label[0].start):
        band, _, place = label
        if not least <= (least if band.low is None else band.low) <= (most if band.high is None else band.high) <= most:
            yield Problem(f"The {axis} {band} is outside {least} to {most}.", place, "Correct it, or remove its row.")
            continue
        reached = before[0].high if before else None
        if before and (reached is None or band.start <= reached):
            yield _repeated(f"{axis.capitalize()} {max(band.start, 0)}", before, label)
        elif reached is not None and band.start > reached + 1:
            message, line = (
                f"There is no rate for {axis} {Band(reached + 1, band.start - 1)}.",
                replace(place, column=None),
            )
            if axis == "year":
                yield Problem(message, line, "Give a column for every year.")
            elif not gaps_allowed:
                yield warning(message, line, "Add it, or join the rates that are given with `between: linear`.")
        before = label
