"""`pension check`"""

from typing import Annotated

import typer

import rules_engine
from rules_engine.cli.common import JsonOption, run


def command(
    files: Annotated[list[str], typer.Argument(metavar="FILE", help="Plans, bills or valuations.", show_default=False)],
    valuation: Annotated[
        str | None,
        typer.Option(
            "--valuation", metavar="VALUATION", help="Check bills as they would be priced on this. Default: the latest."
        ),
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Find errors and drafting mistakes, and run the examples."""
    if run(lambda: rules_engine.check(files, valuation=valuation), as_json).errors:
        raise typer.Exit(1)
