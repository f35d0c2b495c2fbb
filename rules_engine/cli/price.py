"""`pension price`"""

from typing import Annotated

import typer

import rules_engine
from rules_engine.cli import common


def command(
    valuation: common.ValuationArgument,
    bills: Annotated[list[str], typer.Argument(metavar="BILL...", help="Shipped names, or paths.", show_default=False)],
    method: common.MethodOption = None,
    liability: common.LiabilityOption = common.Liability.computed,
    by_member: common.ByMemberOption = False,
    out: common.OutOption = None,
    as_json: common.JsonOption = False,
) -> None:
    """Price bills: the change in liability, normal cost and contribution, by section."""
    common.run(
        lambda: rules_engine.price(
            valuation, bills, method=method and method.value, liability=liability.value, by_member=by_member
        ),
        as_json,
        out,
    )
