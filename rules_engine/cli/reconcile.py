"""`pension reconcile`"""

import rules_engine
from rules_engine.cli import common


def command(
    valuation: common.ValuationArgument,
    bills: common.WithOption = None,
    liability: common.LiabilityOption = common.Liability.computed,
    out: common.OutOption = None,
    as_json: common.JsonOption = False,
) -> None:
    """Set the actuary's published figures beside ours, with the gaps."""
    common.run(lambda: rules_engine.reconcile(valuation, bills or (), liability=liability.value), as_json, out)
