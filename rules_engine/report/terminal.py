"""Reports and problems on a terminal. Everything goes through `Text`, so that nothing a user wrote is markup."""

from collections.abc import Iterable

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table as Grid
from rich.text import Text

from rules_engine.errors import Problem
from rules_engine.report.blocks import Block, Bullets, Document, Heading, Outline, Paragraph, Table
from rules_engine.report.words import harmless, shown

_WIDEST = 100
_QUOTED = 70  # characters of a long line
_MOST_PROBLEMS = 100


def console_for(errors: bool = False) -> Console:
    console = Console(stderr=errors, markup=False, emoji=False, highlight=False)
    console.width = min(console.width, _WIDEST)
    return console


def print_document(document: Document, console: Console) -> None:
    console.print(_text(document.title, "bold"))
    if document.subtitle:
        console.print(_text(document.subtitle, "dim"))
    previous: Block | None = None
    for block in document.blocks:
        if isinstance(block, Heading | Paragraph | Bullets | Outline | Table):
            if not isinstance(previous, Heading) or isinstance(block, Table):
                console.print()
            _print_block(block, console)
            previous = block


def _text(text: str, style: str = "") -> Text:
    return Text(harmless(text), style, overflow="fold")


def _print_block(block: Block, console: Console) -> None:
    match block:
        case Heading():
            console.print(_text(block.text, "bold"))
        case Paragraph():
            console.print(_text(block.text, "bold" if block.strong else ""))
        case Bullets():
            grid = Grid.grid(padding=(0, 1))
            for item in block.items:
                grid.add_row("-", _text(item))
            console.print(grid)
        case Outline():
            for depth, line in block.lines:
                console.print(Padding(_text(line), (0, 0, 0, min(2 * depth, console.width // 2)), expand=False))
        case Table():
            _print_table(block, console)


def _print_table(table: Table, console: Console) -> None:
    """A number is never cut short: columns that do not fit go on below, beside the first again."""
    rows = [[shown(cell) for cell in table.cells(row)] for row in table.rows]
    least = []
    for index, column in enumerate(table.columns):
        longest = max((len(row[index]) for row in rows), default=0)
        heading = max(map(len, column.title.split()), default=0)
        least.append(max(min(longest, 14) if column.kind == "text" else longest, heading))
    parts, used = [[0]], least[0]
    for index in range(1, len(least)):
        if used + 2 + least[index] > console.width and len(parts[-1]) > 1:
            parts, used = [*parts, [0]], least[0]
        parts[-1].append(index)
        used += 2 + least[index]
    if table.title:
        console.print(_text(table.title, "bold"))
    for part in parts:
        grid = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1), header_style="")
        for index in part:
            column = table.columns[index]
            if column.kind == "text":
                grid.add_column(_text(column.title), overflow="fold", min_width=least[index])
            else:
                grid.add_column(_text(column.title), justify="right", overflow="fold", width=least[index])
        for position, row in enumerate(rows):
            grid.add_row(*(Text(row[index]) for index in part), style="bold" if table.is_strong(position) else "")
        console.print(grid)
        if part is not parts[-1]:
            console.print()
    if table.note:
        console.print(_text(table.note, "dim"))


def print_problems(problems: Iterable[Problem], console: Console) -> None:
    problems = list(problems)
    for problem in problems[:_MOST_PROBLEMS]:
        colour, place = "bold red" if problem.severity == "error" else "bold yellow", problem.place
        console.print(Text.assemble((f"{problem.severity}: ", colour), harmless(problem.message)), soft_wrap=True)
        if place:
            console.print(_text(f"  --> {place}"), soft_wrap=True)
        if place and place.source and place.line:
            skipped = max((place.column or 1) - _QUOTED + 20, 0) if len(place.source) > _QUOTED else 0
            line, number = place.source.replace("\t", " ")[skipped : skipped + _QUOTED], f"{place.line:>4}"
            console.print(_text(f"{number} | {line}"), soft_wrap=True)
            if place.column:
                before = place.column - 1 - skipped
                marks = "^" * max(min(place.length, len(line) - before), 1)
                console.print(Text.assemble(f"{' ' * len(number)} | {' ' * before}", (marks, colour)), soft_wrap=True)
        if problem.remedy:
            console.print(_text(f"  {problem.remedy}"), soft_wrap=True)
        console.print()
    if len(problems) > _MOST_PROBLEMS:
        console.print(f"There are {len(problems) - _MOST_PROBLEMS:,} more. Put these right first.")
