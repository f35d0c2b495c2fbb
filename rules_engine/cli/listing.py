"""`pension list`"""

import rules_engine
from rules_engine.cli.common import JsonOption, run


def command(as_json: JsonOption = False) -> None:
    """List the shipped plans, versions, bills, valuations and tables."""
    run(lambda: rules_engine.list_shipped(), as_json)
