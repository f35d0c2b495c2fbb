"""`pension show`"""

from typing import Annotated

import typer

import rules_engine
from rules_engine.cli import common


def command(
    plan: Annotated[str, typer.Argument(metavar="PLAN", help="A version, a plan file or a bill.", show_default=False)],
    date: Annotated[
        str | None, typer.Option(metavar="YYYY-MM-DD", help="Show only what is in force on this day.")
    ] = None,
    out: common.OutOption = None,
    as_json: common.JsonOption = False,
) -> None:
    """Print a plan's provisions in plain English."""
    common.run(lambda: rules_engine.show(plan, date=date), as_json, out)
