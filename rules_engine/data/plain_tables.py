"""Plain tables of rates: by age, by service or both, in one column or many, and improvement scales."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rules_engine.data.bands import Band, parse_band, without_shared_ends
from rules_engine.data.cells import TextCells, reported
from rules_engine.data.numbers import is_number, read_numbers
from rules_engine.data.printed import EVERY, UNITS, PrintedTable, Series
from rules_engine.data.sheets import SEPARATORS, Sheet, column_letter
from rules_engine.data.table_layout import Layout, RateColumn
from rules_engine.data.vocabulary import is_total, says, sex_of, spaced
from rules_engine.errors import Place, Problems, error, warning

_FIRST_YEAR = 1900


@dataclass(frozen=True)
class TableOptions:
    sheet: str = ""
    column: str = ""
    decimal: str = ""
    encoding: str = ""
    unit: str = ""
    sex: int | None = None


def read_rates(
    sheet: Sheet, cells: list[tuple[int, int]], options: TableOptions, unit: str, problems: Problems
) -> dict[tuple[int, int], float]:
    """The fractions in those cells that hold one. `unit` is what the headings say."""
    texts = [sheet.cell(row, column) for row, column in cells]
    found = read_numbers(TextCells(texts), "small", options.decimal)
    for at in reported(found.unreadable, lambda at: sheet.place(*cells[at]), problems):
        fault, remedy = found.fault(at, texts[at])
        problems.error(
            f"`{texts[at][:40]}` {fault}.",
            sheet.place(*cells[at]),
            remedy.replace("1234.5 or $1,234.50", "0.0125 or 1.25%"),
        )
    signed = np.array(["%" in text for text in texts], bool)
    bare = ~signed & (found.values > 0) & (found.values < 1)
    if signed.any() and bare.any() and not (options.unit or unit):
        message = "Other rates here have a % sign, so this one could be a percentage or a fraction."
        problems.error(message, sheet.place(*cells[int(bare.argmax())]), "Add `unit: percent` or `unit: fraction`.")
    values = found.values / np.where(signed, 1, UNITS[options.unit or unit])
    return {cell: value for cell, value in zip(cells, values.tolist(), strict=True) if value == value}


def read_plain(layout: Layout, options: TableOptions) -> PrintedTable:
    sheet, problems = layout.sheet, Problems()
    columns = _chosen(layout, options.column)
    if options.sex is not None:
        columns = [column for column in columns if column.sex == options.sex] or columns
    across = _across(layout, columns)
    unit = _unit_named([heading for column in columns for heading in column.headings] + layout.titles)
    _check_entry_ages(layout, columns, across)
    rows = _rows(layout, columns, problems)
    rates = read_rates(sheet, [(row, column.index) for column in columns for row in rows], options, unit, problems)
    labels = {at: _labels(sheet, rows, at, axis) for at, axis in _label_columns(columns).items()}
    bands = [column.band or EVERY for column in columns]
    points: dict[tuple[int | None, Band, Band], list[tuple[Band, float, Place]]] = defaultdict(list)
    by_sex = len({column.sex for column in columns}) > 1
    for column, band in zip(columns, without_shared_ends(bands), strict=True):
        for row in rows:
            if (rate := rates.get((row, column.index))) is None:
                continue
            at = {axis: labels[index].get(row) for axis, index in column.labels.items()} | (
                {across: band} if across else {}
            )
            if None in at.values():
                for axis in (axis for axis, index in column.labels.items() if at[axis] is None):
                    _refuse_label(sheet, row, column.labels[axis], axis, problems)
                continue
            known = {axis: band for axis, band in at.items() if band}
            sex = known["sex"].low if "sex" in known else column.sex if by_sex else None
            age, service = _age_and_service(known, bands, across == "duration" or "duration" in known)
            points[sex, service, known.get("year", EVERY)].append((age, rate, sheet.place(row, column.index)))
    problems.raise_errors()
    series = tuple(Series.of(listed, *key, select=key[1] != EVERY) for key, listed in points.items())
    notes = _notes(layout, columns, [across, "sex" * by_sex], options.unit or unit)
    if layout.headless:
        remedy = "Head it `age` or `service`."
        problems.add(warning("The first column is taken to hold ages.", sheet.place(layout.first_row), remedy))
    dated = any(one.years != EVERY for one in series)
    title = next((title for title in layout.titles if len(title) > 3), "")
    return PrintedTable(series, Place(sheet.label), dated or None, title, notes, warnings=problems.warnings)


def _notes(layout: Layout, columns: list[RateColumn], across: list[str], unit: str) -> tuple[str, ...]:
    sheet, letters = layout.sheet, [column_letter(column.index) for column in columns]
    axes = " and ".join(dict.fromkeys([*columns[0].labels, *filter(None, across)]))
    where = f"columns {letters[0]} to {letters[-1]}" if len(columns) > 6 else _listed(columns)
    start = "running across" if sheet.turned else f"from line {sheet.lines[layout.first_row]}"
    return (
        f"{sheet.file} is read as a table by {axes}: {sheet.form}, {start}.",
        f"The rates are in {', '.join(f'`{column.title}`' for column in columns) if sheet.turned else where}.",
        f"Numbers with no % sign are in this unit: {(unit or 'fraction').replace('_', ' ')}.",
    )


def _chosen(layout: Layout, wanted: str) -> list[RateColumn]:
    if not wanted:
        return layout.columns
    tests: tuple[Callable[[RateColumn], bool], ...] = (
        lambda column: spaced(wanted) in map(spaced, [*column.headings, column.title]),
        lambda column: wanted == column_letter(column.index),
        lambda column: says(column.title, wanted),
    )
    for test in tests:
        if columns := list(filter(test, layout.columns)):
            return columns
    place = layout.sheet.place(max(layout.first_row - 1, 0))
    raise error(f"No column of rates is headed `{wanted[:60]}`.", place, f"Choose from: {_listed(layout.columns)}.")


def _listed(columns: list[RateColumn]) -> str:
    listed = ", ".join(f"{column_letter(column.index)} `{column.title[:80]}`" for column in columns[:16])
    return listed + (", ..." if len(columns) > 16 else "")


def _across(layout: Layout, columns: list[RateColumn]) -> str:
    """What tells the columns apart, beside sex: age, service, duration, year, or nothing."""
    down = set(columns[0].labels)
    keys = {(column.sex, *column.labels.values()) for column in columns}
    one_each = len(keys) == len(columns)
    sexes_sound = len({column.sex is None for column in columns}) == 1
    bands = [column.band for column in columns if not column.is_ultimate]
    if (
        one_each
        and sexes_sound
        and (len({column.sex for column in columns}) > 1 or len({column.title for column in columns}) == 1)
    ):
        return ""
    if None not in bands and sexes_sound and len({(column.sex, column.band) for column in columns}) == len(columns):
        years = [max(band.start, band.high or 0) >= _FIRST_YEAR for band in bands if band]
        if all(years) and down - {"sex"} == {"age"}:
            return "year"
        if not any(years) and len(down - {"sex"}) == 1:
            if down & {"age", "entry age"}:
                said = spaced(" ".join([*columns[0].headings, *layout.titles]))
                return (
                    "duration" if "duration" in said and min(band.start for band in bands if band) == 1 else "service"
                )
            return "age"
    remedy = f"Choose by words of the headings or by letter, like `column: {_example(layout, columns[0])}`."
    place = layout.sheet.place(max(layout.first_row - 1, 0))
    raise error(f"There are several columns of rates: {_listed(columns)}.", place, remedy)


def _example(layout: Layout, column: RateColumn) -> str:
    """A heading that picks this column, and at most the other sex's; or else its letter."""
    for heading in column.headings:
        sexes = [other.sex for other in layout.columns if heading in other.headings]
        if len(set(sexes)) == len(sexes):
            return heading
    return column_letter(column.index)


def _check_entry_ages(layout: Layout, columns: list[RateColumn], across: str) -> None:
    labels = columns[0].labels
    by_single_years = across and all(
        column.is_ultimate or bool(column.band and column.band.is_point) for column in columns
    )
    if "entry age" in labels and not by_single_years and not {"service", "duration"} & set(labels):
        remedy = "Give a column for each single year of service, or give the rates by attained age."
        raise error(
            "These rates are by age at entry alone, or by bands of service.",
            layout.sheet.place(layout.first_row),
            remedy,
        )


def _unit_named(headings: list[str]) -> str:
    text = " ".join(headings).lower()
    if re.search(r"per ?(?:1[,. ]?000\b(?![,. ]\d)|thousand|mille)|\b1,?000 ?[x*]? ?q|‰", text):
        return "per_thousand"
    return "percent" if re.search(r"(?<!\d)(?<!\d )(?:%|\bper ?cent\b|(?<![a-z])pct\b)(?! of)", text) else ""


def _label_columns(columns: list[RateColumn]) -> dict[int, str]:
    return {index: axis for column in columns for axis, index in column.labels.items()}


def _rows(layout: Layout, columns: list[RateColumn], problems: Problems) -> list[int]:
    """The rows that hold rates, without footnotes, totals and repeated headings."""
    sheet, rows = layout.sheet, []
    labels = _label_columns(columns)
    width = max(map(len, sheet.rows[: layout.first_row]), default=0)
    for row in range(layout.first_row, len(sheet.rows)):
        side = [sheet.cell(row, index) for index in labels]
        if not any(map(parse_band, side)):
            if not any(is_number(sheet.cell(row, column.index)) for column in columns):
                continue
            if any(map(is_total, side)) or sheet.rows[row] == sheet.rows[layout.first_row - 1]:
                problems.add(warning("This line holds no rates of its own, and is not used.", sheet.place(row)))
                continue
        if sheet.separator and width and any(sheet.rows[row][width:]) and not layout.headless:
            remedy = f"A cell that holds {SEPARATORS[sheet.separator]} needs quotation marks around it."
            problems.error("This row has more cells than the header has.", sheet.place(row), remedy)
        rows.append(row)
    return rows


def _labels(sheet: Sheet, rows: list[int], column: int, axis: str) -> dict[int, Band]:
    if axis == "sex":
        return {row: Band(sex, sex) for row in rows if (sex := sex_of(sheet.cell(row, column))) is not None}
    bands = {row: band for row in rows if (band := parse_band(sheet.cell(row, column)))}
    settled = without_shared_ends(list(bands.values()))
    if axis == "duration" and min((band.start for band in settled), default=0) == 0:
        settled = [_later(band, 1) for band in settled]
    ultimate = {row: EVERY for row in rows if axis != "age" and spaced(sheet.cell(row, column)) == "ultimate"}
    return dict(zip(bands, settled, strict=True)) | ultimate


def _refuse_label(sheet: Sheet, row: int, column: int, axis: str, problems: Problems) -> None:
    text = sheet.cell(row, column)
    message = f"`{text[:40]}` is not a valid {axis}." if text else f"The rate on this line has no {axis}."
    remedy = "Write male or female." if axis == "sex" else "Write whole years, like `55`, `55 to 59` or `70 and over`."
    if len(problems.found) < 100:
        problems.error(message, sheet.place(row, column), remedy)


def _later(band: Band, years: int) -> Band:
    low, high = (None if end is None else end + years for end in (band.low, band.high))
    return Band(low, high)


def _age_and_service(known: dict[str, Band], headings: list[Band], from_one: bool) -> tuple[Band, Band]:
    """Attained age and completed service. Duration 1 is the first year of service."""
    service = _later(known["duration"], -1) if "duration" in known else known.get("service", EVERY)
    if "entry age" not in known:
        return known.get("age", EVERY), service
    if service == EVERY:
        # The ultimate rate beside a row of select rates is that of the year after them.
        return _later(known["entry age"], max(band.start for band in headings) + (not from_one)), service
    return _later(known["entry age"], max(service.start, 0)), service
