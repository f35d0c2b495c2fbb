"""The members in a report's grid of head counts and amounts by age and service."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from rules_engine import limits
from rules_engine.data.amounts import PrintedTotal, check_count, settle_basis
from rules_engine.data.bands import Band, parse_band, without_shared_ends
from rules_engine.data.cells import TextCells, reported
from rules_engine.data.census_options import Reading
from rules_engine.data.grid_layout import Block
from rules_engine.data.grouping import band_ends
from rules_engine.data.member_lists import stated_status
from rules_engine.data.members import Census, Flags, joined
from rules_engine.data.numbers import DASHES, is_number, read_numbers
from rules_engine.data.rate_table import Floats
from rules_engine.data.vocabulary import Scale, scale_of, sex_named_in, spaced
from rules_engine.errors import Place, error
from rules_engine.formula.values import SEXES

_COUNTS = re.compile(r"\b(?:number|(?:head ?)?counts?|no|n|nactives)\b")
_AMOUNTS = re.compile(r"salar|\bpay|compensation|earnings|wage|benefit|allowance|amount")
_LEAST_YEARLY_AMOUNT = 1_000


@dataclass(frozen=True)
class _Figures:
    """A block's cells, with its margins as further columns and as a last row. An empty cell is NaN."""

    block: Block
    rows: list[int | None]
    columns: list[int]
    values: Floats

    @property
    def cells(self) -> Floats:
        return self.values[:-1, : len(self.block.across)]

    def place(self, row: int, column: int) -> Place:
        return self.block.sheet.place(self.rows[row] or self.block.header, self.columns[column])

    def refuse(self, bad: Flags, message: str, remedy: str, reading: Reading) -> None:
        def place(at: int) -> Place:
            return self.place(*divmod(at, bad.shape[1]))

        for at in reported(bad.ravel(), place, reading.problems):
            reading.problems.error(message, place(at), remedy)

    def margins(self) -> list[tuple[float, tuple[int | slice, int | slice], Place]]:
        """Each printed total, the cells that it covers, and its place."""
        height, width = self.cells.shape
        every = slice(None)
        return [
            (
                float(self.values[row, column]),
                (row if row < height else every, column if column < width else every),
                self.place(row, column),
            )
            for row, column in np.argwhere(~np.isnan(self.values)).tolist()
            if row >= height or column >= width
        ]


def holds_amounts(block: Block) -> bool:
    """By the block's own words if they tell, or else by the size of its figures."""
    for caption in block.captions[:1] + block.captions[1:] * (not block.captions[0]):
        counts, amounts = (bool(pattern.search(spaced(caption))) for pattern in (_COUNTS, _AMOUNTS))
        if counts != amounts and (counts or _has_large_figures(block) or scale_of(caption, "pay").times > 1):
            return amounts
        if counts:
            break
    return _has_large_figures(block, every=True)


def _has_large_figures(block: Block, every: bool = False) -> bool:
    cells = [block.sheet.cell(row, column) for row in block.down for column in block.across]
    values = read_numbers(TextCells([cell for cell in cells if is_number(cell)]), "count")
    given = values.values[values.values > 0]
    if (
        values.mark == "point"
        and len(given)
        and all(re.search(r"\.\d{3}$", cell) for cell in cells if is_number(cell) and cell != "0")
    ):
        return True
    return bool(len(given) and np.quantile(given, 0.1 if every else 0.5) >= _LEAST_YEARLY_AMOUNT)


def read_grid(blocks: list[Block], more_amounts: list[Block], reading: Reading) -> Census:
    """The census has a row for each cell that holds anyone, with `age_to` and `service_to`."""
    pairs = _pairs(blocks, more_amounts)
    for block in blocks + more_amounts:
        for row in block.strays:
            remedy = "If they are members, give the row a label like `25 to 29`."
            if row < max(block.down):
                reading.problems.error("The figures on this line have no label.", block.sheet.place(row), remedy)
            else:
                reading.warn(
                    "The figures on this line lie outside the grid, and are not used.", block.sheet.place(row), remedy
                )
    if len(pairs) > 1:
        by_sex = {_sex(counts): (counts, amounts) for counts, amounts in pairs}
        if len(by_sex) < len(pairs) or not {0, 1} <= by_sex.keys():
            remedy = "Put each on a sheet or in a file of its own, and name those that you need."
            second = pairs[1][0]
            message = f"There are {len(pairs)} grids of head counts here, and one may repeat another's members."
            raise error(message, second.sheet.place(min(second.down)), remedy)
        if None in by_sex:
            reading.note("The grid of men and women together is passed over.")
        pairs = [by_sex[0], by_sex[1]]
    return joined([_members(counts, amounts, reading) for counts, amounts in pairs])


def _pairs(blocks: list[Block], more_amounts: list[Block]) -> list[tuple[Block, Block | None]]:
    counts = [block for block in blocks if not holds_amounts(block)]
    amounts = [block for block in blocks if block not in counts]
    if more_amounts:
        amounts = [block for block in more_amounts if holds_amounts(block)] or more_amounts
        counts = counts or blocks
    if not counts:
        remedy = "Name the grid of head counts as the `file`, and this one under `amounts_in`."
        raise error("This grid holds amounts, and no head counts.", blocks[0].sheet.place(blocks[0].header), remedy)
    if len(amounts) == 2 * len(counts):
        amounts = [block for block in amounts if _scale(block).basis == "total"] or amounts
    if amounts and len(amounts) != len(counts):
        message = f"The grids of amounts here ({len(amounts)}) do not pair with those of head counts ({len(counts)})."
        raise error(message, amounts[-1].sheet.place(min(amounts[-1].down)), "Keep one of each on the sheet.")
    return [(block, amounts[at] if amounts else None) for at, block in enumerate(counts)]


def _sex(block: Block) -> int | None:
    return next((sex for caption in block.captions if (sex := sex_named_in(caption)) is not None), None)


def _scale(block: Block) -> Scale:
    captions = [*block.captions, Path(block.sheet.file).stem]
    scales = [
        scale_of(caption, "pay") for caption in captions if _AMOUNTS.search(spaced(caption)) or caption == captions[0]
    ]
    thousands = any(scale_of(caption, "pay").times >= 1000 for caption in block.captions)
    times = next((scale.times for scale in scales if scale.times != 1), 1)
    return Scale(
        times * (1000 if thousands and times < 1000 else 1), next((one.basis for one in scales if one.basis), "")
    )


def _figures(block: Block, kind: str, reading: Reading) -> _Figures:
    sheet = block.sheet
    rows, columns = [*block.down, block.margin_row], [*block.across, *block.margin_columns]
    texts = ["" if row is None else sheet.cell(row, column) for row in rows for column in columns]
    found = read_numbers(TextCells(texts), kind, reading.options.text("decimal"), sheet.separator)
    figures = _Figures(block, rows, columns, found.values.reshape(len(rows), len(columns)))

    def place(at: int) -> Place:
        return figures.place(*divmod(at, len(columns)))

    withheld = np.array([kind == "count" and bool(text) and text not in DASHES for text in texts]) & np.isnan(
        found.values
    )
    bad = found.unreadable | (withheld & ~found.doubtful) | (found.doubtful & (found.doubtful.cumsum() == 1))
    for at in reported(bad, place, reading.problems):
        fault, remedy = found.fault(at, texts[at])
        reading.problems.error(f"`{texts[at][:40]}` {fault}.", place(at), remedy)
    figures.refuse(figures.values < 0, "This figure is negative.", "Correct it.", reading)
    _check_other_columns(block, columns, reading)
    return figures


def _check_other_columns(block: Block, used: list[int], reading: Reading) -> None:
    """Figures beside the grid would be members left out. Only a row's own label, or its midpoint, may be a number."""
    sheet = block.sheet
    for column in set(range(max(len(sheet.rows[row]) for row in block.down))) - set(used):
        for row, label in block.down.items():
            text, band = sheet.cell(row, column), parse_band(label) or Band(None, None)
            point = parse_band(text) if column < min(used) else None
            if is_number(text) and not (
                point and band.start <= point.start <= (band.high if band.high is not None else point.start)
            ):
                remedy = "Give the column a label like `5 to 9` or `Total`, or remove it."
                reading.problems.error(
                    "This figure is in a column with no known label.", sheet.place(row, column), remedy
                )
                break


def _bands(block: Block, axis: str, reading: Reading) -> list[Band]:
    across = (axis == "age") == block.ages_across
    labels = block.across if across else block.down
    bands = without_shared_ends([band for label in labels.values() if (band := reading.band(axis, label))])
    ordered = sorted(zip(bands, labels, strict=True), key=lambda pair: pair[0].start)
    for (before, _), (band, at) in zip([(Band(-2, -2), 0), *ordered], ordered, strict=False):
        place = block.sheet.place(block.header, at) if across else block.sheet.place(at)
        if max(band.start, band.high or 0) > limits.OLDEST_AGE:
            reading.problems.error(f"The {axis} {band} is past {limits.OLDEST_AGE}.", place, "Correct the label.")
        elif before.high is None or band.start <= before.high:
            reading.problems.error(f"The {axis} bands {before} and {band} overlap.", place, "Correct one label.")
    return bands


def _members(of_counts: Block, of_amounts: Block | None, reading: Reading) -> Census:
    sheet, status = of_counts.sheet, stated_status(reading) or "active"
    name = "pay" if status == "active" else "benefit"
    reading.note(
        f"{sheet.file} is read as a grid of {status} members: {sheet.form}, with "
        f"{'age' if of_counts.ages_across else 'service'} across line {sheet.lines[of_counts.header]} and head counts "
        f"on lines {sheet.lines[min(of_counts.down)]} to {sheet.lines[max(of_counts.down)]}."
    )
    figures = _figures(of_counts, "count", reading)
    reading.problems.raise_errors()
    bands = {axis: _bands(of_counts, axis, reading) for axis in ("age", "service")}
    reading.problems.raise_errors()
    counts = np.nan_to_num(figures.cells)
    for value, covered, place in figures.margins():
        if not re.search("av(era)?g|mean", sheet.cell(of_counts.header, (place.column or 1) - 1).lower()):
            check_count(value, counts[covered].ravel(), place, reading)
    if of_amounts:
        amounts = _amounts(of_amounts, figures, counts, name, reading)
    else:
        amounts = np.full(counts.shape, np.nan)
        if name not in reading.filled and not {"by_age", "by_service"} & set(reading.options.entries):
            remedy = "If they are in another file or sheet, name it under `amounts_in`."
            reading.warn("This grid has head counts and no amounts.", sheet.place(of_counts.header), remedy)
    down, across = np.nonzero(counts > 1e-12)
    columns = {"count": counts[down, across], name: amounts[down, across]}
    for axis, labels in bands.items():
        if all(band.is_point for band in labels) and labels[-1].start - labels[0].start >= len(labels):
            reading.note(f"Each {axis} label is taken as the exact {axis}; `{axis}_bands` can make bands of them.")
        at = across if (axis == "age") == of_counts.ages_across else down
        ends = band_ends(labels, axis, reading)
        if f"by_{axis}" in reading.options:
            ends = np.array(
                [(max(band.start, 0), limits.OLDEST_AGE if band.high is None else band.high) for band in labels], float
            )
        columns[axis], columns[f"{axis}_to"] = ends[at].T
    impossible = np.zeros(counts.shape, bool)
    impossible[down, across] = columns["service"] > columns["age_to"]
    figures.refuse(impossible, "These members' service is more than their age.", "Check the labels.", reading)
    sex = SEXES.get(reading.options.text("sex"), _sex(of_counts))
    if sex is not None:
        reading.note(f"The grid's members are {('men', 'women')[sex]}.")
    census = Census.from_arrays(np.full(len(down), status), sex=np.nan if sex is None else sex, **columns)
    return replace(census, origin=lambda row: (figures.place(down[row], across[row]), ""))


def _amounts(block: Block, of_counts: _Figures, counts: Floats, name: str, reading: Reading) -> Floats:
    """Amounts per head, in the shape of the counts."""
    sheet, scale, other = block.sheet, _scale(block), of_counts.block
    lines = f"lines {sheet.lines[min(block.down)]} to {sheet.lines[max(block.down)]}"
    reading.note(f"Its {name} is on {lines} of {sheet.label}{f', times {scale.times:g}' if scale.times != 1 else ''}.")
    figures = _figures(block, "dollars", reading)
    reading.problems.raise_errors()
    positions = []
    for own, theirs in ((block.down, other.down), (block.across, other.across)):
        known = [parse_band(label) for label in theirs.values()]
        if block.ages_across != other.ages_across or any(parse_band(label) not in known for label in own.values()):
            message = "The labels of these amounts are not those of the head counts."
            raise error(message, sheet.place(block.header), "Give both grids the same ages and service.")
        positions.append([known.index(parse_band(label)) for label in own.values()])
    at = np.ix_(*positions)
    figures = replace(figures, values=np.where(figures.values > 0, figures.values * scale.times, np.nan))
    heads, cells = counts[at], figures.cells
    figures.refuse(
        (heads == 0) & (cells > 0), "There is an amount here, but no head count.", "Correct one of them.", reading
    )
    totals = [
        PrintedTotal(value / scale.times, heads[covered].ravel(), cells[covered].ravel() / scale.times, place)
        for value, covered, place in figures.margins()
        # Reports withhold the pay of very small groups, but count it in their totals.
        if not ((heads[covered] > 0) & np.isnan(cells[covered])).any()
    ]
    said = "" if totals or "amounts" in reading.options else scale.basis
    if not said and totals and all(total.fits(scale.basis) for total in totals) and "amounts" not in reading.options:
        said = scale.basis
    basis = settle_basis(
        f"The grid's {name}", said, heads.ravel(), cells.ravel(), totals, sheet.place(min(block.down)), reading
    )
    if not reading.notes[-1].startswith(f"The grid's {name}"):
        reading.note(f"The grid's {name} is each group's {basis}.")
    amounts = np.full(counts.shape, np.nan)
    amounts[at] = cells / np.where(heads > 1e-12, heads, np.nan) if basis == "total" else cells
    return amounts
