"""How cells and tables read on a page, the same in HTML and in Word."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from rules_engine.report.blocks import Cell, Table
from rules_engine.report.words import harmless, shown, significant

MINUS = "\u2212"
# Nobody reads more on a page, and a word processor is slow to open them.
MOST_ROWS = 1000
_DOLLARS = ("dollars", "cents", "change")


@dataclass(frozen=True)
class Printed:
    text: str
    is_number: bool
    depth: int = 0


def printed(cell: Cell, digits: int = 0) -> Printed:
    """Spaces before a label, two to a step, become its depth."""
    value = cell.value
    if isinstance(value, str):
        text = harmless(value).lstrip(" ")
        return Printed(text, cell.kind != "text", (len(value) - len(text)) // 2)
    if value is None or isinstance(value, date) or not math.isfinite(value):
        return Printed(shown(cell), cell.kind != "text")
    if cell.kind in _DOLLARS and digits:
        cell = replace(cell, value=significant(value, digits))
    text = shown(cell).replace("-", MINUS)
    unsigned = text.lstrip(f"+{MINUS}")
    return Printed(f"{text.removesuffix(unsigned)}${unsigned}" if cell.kind in _DOLLARS else text, True)


def printed_rows(table: Table) -> list[list[Printed]]:
    return [[printed(cell, table.digits) for cell in table.cells(row)] for row in table.rows[:MOST_ROWS]]


def is_subheading(row: list[Printed]) -> bool:
    """A row with a label alone, which may run across the table."""
    return len(row) > 1 and not row[0].is_number and not any(cell.text for cell in row[1:])


def printed_note(table: Table) -> str:
    notes = [table.note, "Figures are rounded." if table.digits else ""]
    if len(table.rows) > MOST_ROWS:
        notes += [f"These are the first {MOST_ROWS:,} of {len(table.rows):,} rows. A workbook or CSV file has all."]
    return harmless(" ".join(filter(None, notes)))


def headers_of(table: Table) -> list[str]:
    """Headers for a program to read: none is empty, and no two are alike."""
    return distinct(harmless(column.title) or "Item" for column in table.columns)


def distinct(names: Iterable[str], longest: int = 1000) -> list[str]:
    """The names, cut to length, with a number after any that has been used in either case."""
    found: dict[str, str] = {}
    for name in names:
        candidate, count = name[:longest].rstrip(" '"), 1
        while candidate.casefold() in found:
            count += 1
            candidate = f"{name[: longest - len(str(count)) - 1].rstrip()} {count}"
        found[candidate.casefold()] = candidate
    return list(found.values())
