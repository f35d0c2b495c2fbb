"""Finding the header of a list of members, and what each of its columns holds."""

import re
from collections import defaultdict
from dataclasses import dataclass

from rules_engine.data.census_options import Reading
from rules_engine.data.members import COLUMNS
from rules_engine.data.numbers import is_number
from rules_engine.data.sheets import HEAD_ROWS, Sheet, column_letter, words
from rules_engine.data.vocabulary import Scale, field_of, is_total, scale_of, sex_of, spaced, status_of
from rules_engine.errors import Problems, error, suggest

FIELDS = ("id", "status", "birth_date", "retirement_date", "total_pay", "total_benefit", *COLUMNS)
_TIMES_FOR = {"pay": ["pay"], "benefit": ["benefit"], "original_benefit": ["benefit"], "amount": ["pay", "benefit"]}
_UNIT = re.compile(
    r"[(\[]?(?:in )?(?:\$|usd|dollars|%|years|yrs|months|monthly|annual|\$? ?000'?s?|\$? ?thousands|\$? ?millions"
    r"|\$? ?(?:per |/)(?:month|year)|[mdy]{2,4}[-/][mdy]{2}[-/][mdy]{2,4})[)\]]?|[(\[][^\d()]+[)\]]",
    re.IGNORECASE,
)
_PER_GROUP = ("count", "pay", "benefit", "amount")


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    field: str
    scale: Scale
    group: str = ""  # a sex or a status printed over it, as in a report's table of men and women side by side
    rank: int = 0  # 2 if the user chose it, 1 if it has the column's own name


@dataclass(frozen=True)
class Header:
    row: int
    headings: list[str]
    columns: list[Column]

    @property
    def fields(self) -> set[str]:
        return {column.field for column in self.columns}

    def groups(self) -> dict[str, list[Column]]:
        """The columns to read for each group of members on a row. Most files have one, with no name."""
        names = dict.fromkeys(column.group for column in self.columns if column.group) or {"": None}
        shared = [column for column in self.columns if not column.group]
        if "" not in names:
            shared = [column for column in shared if column.field not in _PER_GROUP]
        return {name: shared + [column for column in self.columns if name and column.group == name] for name in names}


def find_header(sheet: Sheet, reading: Reading) -> Header | None:
    """The first of the rows that name the most columns."""
    best: Header | None = None
    for row, cells in enumerate(sheet.rows[: HEAD_ROWS // 2]):
        numbers = sum(map(is_number, cells[:50]))
        if numbers and best and len(best.fields) > 2:
            break
        if sum(map(bool, cells)) > max(1, 2 * numbers):
            header = _header_at(sheet, row, reading)
            if len(header.fields) >= 2 and (best is None or _score(header) > _score(best)):
                best = header
    return best


def units_under(sheet: Sheet, row: int) -> list[str]:
    """The next row, if it holds nothing but the units of the headings."""
    below = sheet.rows[row + 1] if row + 1 < len(sheet.rows) else []
    return below if any(below) and all(_UNIT.fullmatch(cell) for cell in below if cell) else []


def _score(header: Header) -> tuple[int, int]:
    return len(header.fields), len(header.columns)


def _header_at(sheet: Sheet, row: int, reading: Reading) -> Header:
    above = sheet.rows[row - 1] if row and sum(map(bool, sheet.rows[row - 1])) > 1 else []
    headings = list(sheet.rows[row])
    chosen = reading.options.mapping("columns")
    facts = {words(fact.name): fact.name for fact in reading.facts}
    columns, group, units = [], "", units_under(sheet, row)
    for index, heading in enumerate(headings):
        over = above[index] if index < len(above) else ""
        group = (over if sex_of(over) is not None or status_of(over) or is_total(over) else "") if over else group
        stacked = f"{over} {heading}".strip()
        if not group and over and (not heading or field_of(stacked)):
            heading = headings[index] = stacked
        own = spaced(heading).replace(" ", "_")
        wanted = [name for name in chosen.entries if _is_named(chosen.text(name), index, headings)]
        names = wanted or [facts.get(words(heading)) or facts.get(spaced(heading)) or (own if own in FIELDS else "")]
        for name in names:
            rank = 2 if wanted else 1 if name else 0
            field, of = name.removeprefix("total_") if name in FIELDS else name, group
            if not field:
                field, of = _recognised(heading, group)
            scale = scale_of(f"{heading} {''.join(units[index : index + 1])}", field)
            if name != field and name:
                scale = Scale(scale.times, "total")
            elif rank == 1 and not reading.options.text("amounts"):
                scale = Scale(scale.times, "average")
            if field == "service":
                scale = Scale(reading.times("service") or scale.times)
            elif any(map(reading.times, _TIMES_FOR.get(field, ()))):
                scale = Scale(1, scale.basis)
            if field:
                columns.append(
                    Column(index, heading or column_letter(index), field, scale, of * (field in _PER_GROUP), rank)
                )
    # A column of totals beside men's and women's is not a third group of members.
    side_by_side = len({column.group for column in columns if column.group and not is_total(column.group)}) > 1
    if side_by_side:
        return Header(row, headings, [column for column in columns if not is_total(column.group)])
    ungrouped = [Column(one.index, one.heading, one.field, one.scale, "", one.rank) for one in columns]
    return Header(
        row, headings, [column for column in ungrouped if _recognised(column.heading, "")[1] == "" or column.rank]
    )


def _recognised(heading: str, group: str) -> tuple[str, str]:
    if field := field_of(heading):
        return field, group
    parts = spaced(heading).split()
    sexes = [part for part in parts if len(part) > 1 and sex_of(part) is not None]
    if len(sexes) == 1:
        rest = " ".join(part for part in parts if part != sexes[0])
        field = field_of(rest) if rest else "count"
        if field in _PER_GROUP:
            return field, ("men", "women")[sex_of(sexes[0]) or 0]
    return "", ""


def _is_named(wanted: str, index: int, headings: list[str]) -> bool:
    if words(wanted) and words(wanted) == words(headings[index]):
        return True
    return wanted == column_letter(index) and all(words(wanted) != words(heading) for heading in headings)


def check_chosen_names(reading: Reading) -> None:
    chosen = reading.options.mapping("columns")
    known = [*FIELDS, *(fact.name for fact in reading.facts)]
    for name in chosen.entries:
        if name not in known:
            raise error(f"`{name[:60]}` is not a census column.", chosen.place_of(name), suggest(name, known))


def settled(header: Header, sheet: Sheet, reading: Reading) -> Header:
    """The header with one column for each thing, or an error that asks which."""
    problems, chosen = Problems(), reading.options.mapping("columns")
    for name in chosen.entries:
        if not any(_is_named(chosen.text(name), index, header.headings) for index in range(len(header.headings))):
            remedy = suggest(chosen.text(name), filter(None, header.headings))
            problems.error(f"{sheet.label} has no column `{chosen.text(name)[:60]}`.", chosen[name].place, remedy)
    rivals: dict[tuple[str, str], list[Column]] = defaultdict(list)
    for column in header.columns:
        rivals[column.field, column.group].append(column)
    kept = []
    for (field, _), columns in rivals.items():
        best = [column for column in columns if column.rank == max(column.rank for column in columns)]
        # A total and an average are two views of one amount.
        if len(best) > 1 and sorted(column.scale.basis for column in best) != ["average", "total"]:
            listed = " and ".join(
                f"`{column.heading[:40]}` (column {column_letter(column.index)})" for column in best[:4]
            )
            remedy = f"Say which, like `columns: {{{field.replace('amount', 'pay')}: {column_letter(best[0].index)}}}`."
            problems.error(f"{listed} could each be `{field}`.", sheet.place(header.row, best[1].index), remedy)
        kept.extend(best)
    problems.raise_errors()
    used = {column.index for column in kept}
    if ignored := [heading for index, heading in enumerate(header.headings) if heading and index not in used]:
        listed = ", ".join(f"`{heading[:40]}`" for heading in ignored[:30]) + (", ..." if len(ignored) > 30 else "")
        remedy = "If one is needed, say what it holds, like `columns: {pay: Gross Wages}`."
        reading.warn(f"These columns are not used: {listed}.", sheet.place(header.row), remedy)
    for column in kept:
        if (
            re.search("hourly|per hour|daily", column.heading.lower())
            and column.field == "pay"
            and not reading.times("pay")
        ):
            remedy = "Name a column of yearly pay, or give the hours or days in a year, like `times: {pay: 2080}`."
            raise error(
                f"`{column.heading[:40]}` is not a yearly amount.", sheet.place(header.row, column.index), remedy
            )
    return Header(header.row, header.headings, sorted(kept, key=lambda column: column.index))
