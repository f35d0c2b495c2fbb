"""An Excel workbook: the report's text on the first sheet, a sheet for each table, and the record of inputs."""

import math
import re
import textwrap
from dataclasses import replace
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError
from xlsxwriter.utility import quote_sheetname

from rules_engine.progress import tracked
from rules_engine.report.blocks import Bullets, Cell, Chart, Column, Document, Facts, Heading, Outline, Paragraph, Table
from rules_engine.report.forms.printed import distinct, headers_of, printed
from rules_engine.report.stamp import TITLE, Stamp
from rules_engine.report.words import harmless

# Excel's limits.
MOST_ROWS = 1_048_575  # under the header
_LONGEST_NAME = 31
_NOT_IN_NAMES = re.compile(r"[\[\]:*?/\\\s'\"]+")

_NUMBER_FORMATS = {
    "text": "@",
    "dollars": "$#,##0;-$#,##0;$0",
    "cents": "$#,##0.00;-$#,##0.00",
    "change": "+$#,##0;-$#,##0;$0",
    "rate": "0.00%",
    "fine_rate": "0.000%",
    "points": "+0.00%;-0.00%;0.00%",
    "factor": "0.000",
    "whole": "#,##0",
    "count": "#,##0.00",
    "years": "#,##0.00",
    "year": "0",
    "date": "yyyy-mm-dd",
}
_NAVY, _QUIET = "#17406B", "#555C66"
_TEXT_WIDTH, _WIDEST_COLUMN = 86, 60  # characters
_MEASURED_ROWS = 500
_FONT, _FONT_SIZE, _TALLEST_ROW = "Arial", 10, 409  # points
_DEFAULT = {"font_name": _FONT, "font_size": _FONT_SIZE}


def write(document: Document, stamp: Stamp, path: Path) -> None:
    # Rows go to disk as they are written, and must not stay there if the write fails.
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        book = _Book(
            xlsxwriter.Workbook(
                path, {"constant_memory": True, "tmpdir": folder, "default_format_properties": _DEFAULT}
            )
        )
        book.workbook.set_properties({"title": harmless(document.title), "comments": f"Made by {stamp.product}"})
        book.fill(document, stamp)
        try:
            book.workbook.close()
        except FileCreateError as failure:
            raise failure.args[0] from None


def _parts(table: Table) -> list[Table]:
    """A table too long for one sheet goes on in the next."""
    starts = range(0, max(len(table.rows), 1), MOST_ROWS)
    if len(starts) == 1:
        return [table]
    return [replace(table, rows=table.rows[start : start + MOST_ROWS], strong=()) for start in starts]


def _tab(table: Table) -> str:
    name = _NOT_IN_NAMES.sub(" ", harmless(table.name or table.title).replace("'", "\u2019")).strip()
    # Excel counts a character beyond the basic plane as two.
    name = "".join(letter for letter in name if ord(letter) < 0x10000).strip() or "Table"
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME + 1].rsplit(" ", 1)[0].rstrip(",; ")


class _Book:
    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self._formats: dict[tuple[object, ...], Any] = {}

    def fill(self, document: Document, stamp: Stamp) -> None:
        columns = (Column("File", "text"), Column("SHA-256", "text"))
        inputs = Table(TITLE, columns, stamp.inputs)
        shown = (block.figures if isinstance(block, Chart) else block for block in document.blocks)
        blocks = (*filter(None, shown), *document.sheets, Heading(TITLE), Paragraph(stamp.sentence), inputs)
        split = (part for block in blocks for part in (_parts(block) if isinstance(block, Table) else [block]))
        document = replace(document, blocks=tuple(split))
        # Excel keeps the name History for itself.
        names = distinct(("Report", "History", *map(_tab, document.tables)), _LONGEST_NAME)[2:]
        self._add_text(document, names)
        for name, table in zip(names, document.tables, strict=True):
            self._add_table(name, table)

    def _format(self, **properties: object) -> Any:
        key = tuple(properties.items())
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format({"valign": "top"} | properties)
        return self._formats[key]

    def _sheet(self, name: str) -> Any:
        sheet = self.workbook.add_worksheet(name)
        sheet.set_paper(1)
        sheet.fit_to_pages(1, 0)
        sheet.set_header("&L&A")
        sheet.set_footer("&RPage &P of &N")
        return sheet

    def _add_text(self, document: Document, names: list[str]) -> None:
        """The report in its order, with a link in the place of each table."""
        sheet, tabs = self._sheet("Report"), iter(names)
        sheet.hide_gridlines(2)
        sheet.set_column(0, 0, _TEXT_WIDTH)
        row = 0

        def add(text: str, gap: bool = False, link: str = "", **look: object) -> None:
            nonlocal row
            if text:
                row += gap
                form = self._format(text_wrap=True, align="left", **look)
                size = float(str(look.get("font_size", _FONT_SIZE)))
                sheet.set_row(row, _height(text, _TEXT_WIDTH * _FONT_SIZE / size, size))
                if link:
                    sheet.write_url(row, 0, f"internal:{quote_sheetname(link)}!A1", form)
                _write_text(sheet, row, 0, text, form)
                row += 1

        add(document.kind, bold=True, font_color=_QUIET)
        add(document.title, bold=True, font_size=16, font_color=_NAVY)
        add(document.subtitle, font_color=_QUIET)
        for block in document.blocks:
            match block:
                case Heading():
                    add(block.text, not block.minor, bold=True, font_color=_NAVY, font_size=11 if block.minor else 13)
                case Paragraph():
                    add(f"{block.label} {block.text}".strip(), bold=block.strong)
                case Bullets():
                    for item in block.items:
                        add(f"\u2022 {item}")
                case Outline():
                    for depth, line in block.lines:
                        add(line, indent=min(depth, 8))
                case Facts():
                    for label, text in block.items:
                        add(f"{label}: {text}")
                case Table():
                    add(f"Table: {block.title}", link=next(tabs), font_color=_NAVY, underline=1)
                    add(block.note, font_color=_QUIET, indent=1)

    def _add_table(self, name: str, table: Table) -> None:
        """The header is the first row and nothing else is on the sheet, so that it sorts, filters and loads."""
        sheet, headers = self._sheet(name), headers_of(table)
        sample = [table.cells(row) for row in (*table.rows[:_MEASURED_ROWS], *table.rows[-1:])]
        widths = []
        for index, (column, header) in enumerate(zip(table.columns, headers, strict=True)):
            cells = [printed(row[index]) for row in sample]
            lengths = [len(cell.text) + 2 * cell.depth for cell in cells] + [len(word) for word in header.split()]
            width = max((8, len(header) // 2 + 2, *lengths))
            width = min(width, _WIDEST_COLUMN) if name != TITLE else width + 4
            sheet.set_column(index, index, width + 3)
            widths.append(width)
            align = "left" if column.kind == "text" else "right"
            look = self._format(bold=True, font_color="white", bg_color=_NAVY, text_wrap=True, align=align)
            _write_text(sheet, 0, index, header, look)
        sheet.set_row(0, max(map(_height, headers, widths)))
        sheet.freeze_panes(1, 1)
        sheet.repeat_rows(0)
        if len(headers) > 5:
            sheet.set_landscape()
        for position, row in enumerate(tracked(table.rows, "Writing rows") if len(table.rows) > 10_000 else table.rows):
            is_strong = table.is_strong(position)
            texts = [(text, width) for text, width in zip(row, widths, strict=True) if isinstance(text, str)]
            if any(len(text) > width for text, width in texts):
                sheet.set_row(position + 1, max(_height(text, width) for text, width in texts))
            for index, cell in enumerate(table.cells(row)):
                self._write_cell(sheet, position + 1, index, cell, is_strong)

    def _write_cell(self, sheet: Any, row: int, column: int, cell: Cell, bold: bool) -> None:
        value = cell.value
        if isinstance(value, str):
            text, align = printed(cell), "left" if cell.kind == "text" else "right"
            # Excel shows a long text as hash signs under the format for text.
            form = "@" if len(value) < 256 else "General"
            look = self._format(num_format=form, bold=bold, indent=text.depth, text_wrap=True, align=align)
            _write_text(sheet, row, column, text.text, look)
        elif isinstance(value, date):
            sheet.write_datetime(row, column, value, self._format(num_format=_NUMBER_FORMATS["date"], bold=bold))
        elif value is not None and math.isfinite(value):
            is_whole = cell.kind in ("count", "years", "text") and abs(value - round(value)) < 0.005
            number_format = "#,##0" if is_whole else _NUMBER_FORMATS["count" if cell.kind == "text" else cell.kind]
            sheet.write_number(row, column, float(value), self._format(num_format=number_format, bold=bold))


def _height(text: str, width: float, size: float = _FONT_SIZE) -> float:
    """In points. Not every spreadsheet program fits a row to its wrapped text."""
    lines = sum(len(textwrap.wrap(line, max(int(width), 1))) or 1 for line in text.split("\n"))
    return min(1.3 * size * lines + 3, _TALLEST_ROW)


def _write_text(sheet: Any, row: int, column: int, text: str, look: Any) -> None:
    text = harmless(text)
    # XlsxWriter takes a string of this shape for its own markup, and writes it unescaped.
    sheet.write_string(row, column, f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text, look)
