"""Pension plans and bills as YAML: compare them, value them and price them.

The names in `__all__` are the public interface, and keep working in later releases. Everything else may change.
Each function is what the command of the same name calls, and returns a frozen result.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from rules_engine.errors import InputError, Place, Problem
from rules_engine.shipped import VERSION as __version__

if TYPE_CHECKING:
    from rules_engine.analysis.alternatives import price_each
    from rules_engine.analysis.benefit import benefit
    from rules_engine.analysis.check import check
    from rules_engine.analysis.diff import diff
    from rules_engine.analysis.importing import import_census, import_table
    from rules_engine.analysis.listing import list_shipped
    from rules_engine.analysis.new import new
    from rules_engine.analysis.price import price
    from rules_engine.analysis.project import project
    from rules_engine.analysis.reconcile import reconcile, reconcile_each
    from rules_engine.analysis.show import show
    from rules_engine.analysis.solve import solve
    from rules_engine.analysis.sweep import sweep
    from rules_engine.analysis.value import value
    from rules_engine.report.saving import save

# Imported on first use, since sympy and numpy take most of a second.
_HOMES = {
    "benefit": "analysis.benefit",
    "check": "analysis.check",
    "diff": "analysis.diff",
    "import_census": "analysis.importing",
    "import_table": "analysis.importing",
    "list_shipped": "analysis.listing",
    "new": "analysis.new",
    "price": "analysis.price",
    "price_each": "analysis.alternatives",
    "project": "analysis.project",
    "reconcile": "analysis.reconcile",
    "reconcile_each": "analysis.reconcile",
    "save": "report.saving",
    "show": "analysis.show",
    "solve": "analysis.solve",
    "sweep": "analysis.sweep",
    "value": "analysis.value",
}

__all__ = [
    "InputError",
    "Place",
    "Problem",
    "__version__",
    "benefit",
    "check",
    "diff",
    "import_census",
    "import_table",
    "list_shipped",
    "new",
    "price",
    "price_each",
    "project",
    "reconcile",
    "reconcile_each",
    "save",
    "show",
    "solve",
    "sweep",
    "value",
]


def _render(form: str, result: object) -> Any:
    return getattr(import_module("rules_engine.report.notebook"), form)(result)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    import_module("rules_engine.analysis.result").Result._render = staticmethod(_render)
    return getattr(import_module(f"rules_engine.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
