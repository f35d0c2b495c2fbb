"""A table as lines of text. A number is never cut or wrapped, and no line ends in spaces."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from rich.cells import cell_len, chop_cells

from rules_engine.report.blocks import Table
from rules_engine.report.words import harmless, shown

_GAP = 2
_NARROWEST_TEXT = 14
_HANGING = "  "
_WORD = re.compile(r"\$[\d.,]+ (?:m|b|tr)illion\S*|\S+")  # an amount stays on one line


@dataclass(frozen=True)
class _Column:
    title: str
    cells: list[str]
    is_text: bool
    least: int
    longest: int


def wrapped(text: str, width: int, hanging: str = "") -> list[str]:
    """Lines of at most `width` columns. The first line's indent is kept, and `hanging` is added on the others."""
    if cell_len(text) <= width and "\n" not in text and "\t" not in text:
        return [text.rstrip()]
    lines = []
    for paragraph in text.split("\n"):
        indent = " " * min(len(paragraph) - len(paragraph.lstrip(" ")), width // 2)
        room = max(width - len(indent + hanging), 2)
        line = indent
        for word in _WORD.findall(paragraph):
            for piece in (
                [word]
                if cell_len(word) <= room or (not line.strip() and cell_len(line + word) <= width)
                else chop_cells(word, room)
            ):
                longer = f"{line} {piece}" if line.strip() else line + piece
                if cell_len(longer) > width and line.strip():
                    lines.append(line)
                    longer = indent + hanging + piece
                line = longer
        lines.append(line.rstrip())
    return lines


def table_lines(table: Table, width: int) -> Iterator[tuple[str, bool]]:
    """Each line, and whether it is stressed. Columns that do not fit go on below, beside the first again."""
    rows = [[shown(cell) for cell in table.cells(row)] for row in table.rows]
    columns = [_column(table, index, [row[index] for row in rows]) for index in range(len(table.columns))]
    for position, part in enumerate(_parts(columns, width)):
        if position:
            yield "", False
        widths = _widths(part, width)
        if any(column.title for column in part):
            titles = [_heading(column.title, size) for column, size in zip(part, widths, strict=True)]
            depth = max(map(len, titles))
            yield from ((line, False) for line in _joined([[""] * (depth - len(t)) + t for t in titles], part, widths))
        yield "─" * (sum(widths) + _GAP * (len(widths) - 1)), False
        for row in range(len(rows)):
            cells = [wrapped(column.cells[row], size, _HANGING) for column, size in zip(part, widths, strict=True)]
            yield from ((line, table.is_strong(row)) for line in _joined(cells, part, widths))


def _column(table: Table, index: int, cells: list[str]) -> _Column:
    title, is_text = harmless(table.columns[index].title), table.columns[index].kind == "text"
    longest = max(map(cell_len, cells), default=0)
    word = max(map(cell_len, title.split()), default=1)
    numbers = (cell_len(cell) for cell, row in zip(cells, table.rows, strict=True) if not isinstance(row[index], str))
    text = min(longest, _NARROWEST_TEXT if is_text else 2 * _NARROWEST_TEXT)
    return _Column(title, cells, is_text, max(text, min(word, 2 * _NARROWEST_TEXT), *numbers), longest)


def _parts(columns: list[_Column], width: int) -> list[list[_Column]]:
    parts = [[columns[0]]]
    for column in columns[1:]:
        if sum(other.least + _GAP for other in parts[-1]) + column.least > width and len(parts[-1]) > 1:
            parts.append([columns[0]])
        parts[-1].append(column)
    return parts


def _widths(columns: list[_Column], width: int) -> list[int]:
    """Spare room goes to headings on two lines, then to text, and last to headings on one line."""
    widths = [column.least for column in columns]

    def spare() -> int:
        return width - sum(widths) - _GAP * (len(widths) - 1)

    def widen_together(wanted: list[int], keeping: int = 0) -> None:
        more = [max(new - old, 0) for new, old in zip(wanted, widths, strict=True)]
        if sum(more) <= spare() - keeping:
            widths[:] = map(sum, zip(widths, more, strict=True))

    is_crowded = any(column.longest > column.least for column in columns)
    widen_together([_halved(column.title) for column in columns], _NARROWEST_TEXT // 2 if is_crowded else 0)
    while spare() > 0 and (short := [index for index, c in enumerate(columns) if widths[index] < c.longest]):
        widths[min(short, key=widths.__getitem__)] += 1
    widen_together([cell_len(column.title) for column in columns])
    return widths


def _halved(title: str) -> int:
    """The least width at which a title takes two lines."""
    words = title.split()
    halves = ((" ".join(words[:cut]), " ".join(words[cut:])) for cut in range(len(words) + 1))
    return min(max(map(cell_len, pair)) for pair in halves)


def _heading(title: str, width: int) -> list[str]:
    return wrapped(title, width if cell_len(title) <= width else min(width, _halved(title)))


def _joined(cells: Sequence[list[str]], columns: Sequence[_Column], widths: Sequence[int]) -> Iterator[str]:
    for pieces in zip_longest(*cells, fillvalue=""):
        padded = (
            piece + " " * (size - cell_len(piece)) if column.is_text else " " * (size - cell_len(piece)) + piece
            for piece, column, size in zip(pieces, columns, widths, strict=True)
        )
        yield (" " * _GAP).join(padded).rstrip()
