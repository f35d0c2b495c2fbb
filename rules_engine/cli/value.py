"""`pension value`"""

from typing import Annotated

import typer

import rules_engine
from rules_engine.cli import common


def command(
    valuation: common.ValuationArgument,
    bills: common.WithOption = None,
    method: common.MethodOption = None,
    liability: common.LiabilityOption = common.Liability.computed,
    cash_flows: Annotated[bool, typer.Option("--cash-flows", help="Add the expected payments by year.")] = False,
    by_member: common.ByMemberOption = False,
    out: common.OutOption = None,
    as_json: common.JsonOption = False,
) -> None:
    """Value a plan's members, and work out the contribution."""
    common.run(
        lambda: rules_engine.value(
            valuation,
            bills or (),
            method=method and method.value,
            liability=liability.value,
            cash_flows=cash_flows,
            by_member=by_member,
        ),
        as_json,
        out,
    )
