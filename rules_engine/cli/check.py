"""`pension check`"""

from typing import Annotated

import typer

import rules_engine
from rules_engine.cli.common import JsonOption, run


def command(
    files: Annotated[
        list[str], typer.Argument(metavar="FILE...", help="Plans, bills or valuations.", show_default=False)
    ],
    as_json: JsonOption = False,
) -> None:
    """Report every error and warning, with its file, line and column."""
    if run(lambda: rules_engine.check(files), as_json).errors:
        raise typer.Exit(1)
