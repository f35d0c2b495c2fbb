"""A report as plain blocks, which the terminal and every kind of file can show. No text in them is markup."""

from dataclasses import dataclass
from datetime import date
from typing import Literal, TypeAlias

from rules_engine.errors import Problem
from rules_engine.files import InputFile
from rules_engine.report.plots import Plot

# `year` is a calendar year and `years` a length of time. `change` is dollars that show their sign, and `points`
# a change in a rate. A `fine_rate` is a small one, such as a chance of death. A `whole` is a count rounded off.
Kind = Literal[
    "text",
    "dollars",
    "cents",
    "change",
    "rate",
    "fine_rate",
    "points",
    "factor",
    "count",
    "whole",
    "years",
    "year",
    "date",
]


@dataclass(frozen=True)
class Cell:
    """A value whose kind is not its column's."""

    value: "float | str | date | None"
    kind: Kind


Value: TypeAlias = float | str | date | Cell | None


@dataclass(frozen=True)
class Column:
    title: str
    kind: Kind = "dollars"


@dataclass(frozen=True)
class Table:
    """`strong` holds the positions of rows to stress, such as totals; -1 is the last.

    A CSV file gets the table that is `main`, or else the first. A page shows dollars to `digits` significant
    digits, if that is given, while a workbook keeps them whole. `name` is a shorter title, for a sheet's tab.
    """

    title: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[Value, ...], ...]
    strong: tuple[int, ...] = ()
    note: str = ""
    main: bool = False
    digits: int = 0
    name: str = ""

    def cells(self, row: tuple[Value, ...]) -> list[Cell]:
        pairs = zip(row, self.columns, strict=True)
        return [value if isinstance(value, Cell) else Cell(value, column.kind) for value, column in pairs]

    def is_strong(self, position: int) -> bool:
        return position in self.strong or position - len(self.rows) in self.strong


@dataclass(frozen=True)
class Heading:
    text: str
    minor: bool = False


@dataclass(frozen=True)
class Paragraph:
    """A `label` runs in before the text of a strong paragraph, on a page."""

    text: str
    strong: bool = False
    quiet: bool = False
    label: str = ""


@dataclass(frozen=True)
class Bullets:
    items: tuple[str, ...]


@dataclass(frozen=True)
class Outline:
    """Lines, each with its depth."""

    lines: tuple[tuple[int, str], ...]


@dataclass(frozen=True)
class Facts:
    """Labels, each with its text. Not for the terminal."""

    items: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Chart:
    """`alternative` says in words what the picture shows. Not for the terminal.

    `figures` goes to a workbook in its place, and is for a chart whose numbers are in none of the report's tables.
    """

    title: str
    alternative: str
    plot: Plot
    note: str = ""
    figures: Table | None = None


Block: TypeAlias = Heading | Paragraph | Bullets | Outline | Table | Facts | Chart


@dataclass(frozen=True)
class Document:
    """`kind` stands above the title of a page. With `contents`, a page lists its headings before its blocks.

    `sheets` are tables that only a workbook, a CSV file and records get, such as one too wide for a page.
    `warnings` and `inputs` are those of any analysis that the report needed beyond its result.
    """

    title: str
    subtitle: str
    blocks: tuple[Block, ...]
    kind: str = ""
    contents: bool = False
    sheets: tuple[Table, ...] = ()
    warnings: tuple[Problem, ...] = ()
    inputs: tuple[InputFile, ...] = ()

    @property
    def tables(self) -> list[Table]:
        return [block for block in self.blocks if isinstance(block, Table)]
