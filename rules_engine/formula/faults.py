"""From a result that does not exist back to the step that failed."""

from collections.abc import Mapping

import numpy as np

from rules_engine.errors import Place, Problem
from rules_engine.formula import expression as ex
from rules_engine.formula.algebra import subexpressions
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.program import Program

TOO_LARGE = Problem("A number grows too large to work with.", None, "Check the powers, rates and increases.")


def find_fault(
    expression: Expr, values: Mapping[Expr, Array], row: int, places: Mapping[Expr, Place]
) -> Problem | Expr:
    """Why the expression has no value in this row of a one-column block: a problem, or the symbol that is missing."""
    parts = [part for part in subexpressions([expression]) if not isinstance(part, ex.Label)]
    columns = {part: np.ravel(value) for part, value in zip(parts, Program(parts)(values), strict=True)}

    def value(part: Expr) -> float:
        return float(columns[part][min(row, len(columns[part]) - 1)])

    part = expression
    while not part.is_Symbol:
        if isinstance(part, ex.Undefined):
            return part.args[0].held
        arguments = [argument for argument in part.args if not isinstance(argument, ex.Label)]
        if isinstance(part, ex.Where) and np.isfinite(value(arguments[0])):
            arguments = [arguments[1 if value(arguments[0]) else 2]]
        cause = part.args[0].held.problem(*map(value, arguments)) if isinstance(part, ex.Lookup) else None
        if isinstance(cause, Problem):
            return cause
        arguments = arguments if cause is None else [arguments[cause]]
        failed = next((argument for argument in arguments if not np.isfinite(value(argument))), None)
        if failed is None and isinstance(part, ex.Inverse):
            return Problem("This divides by zero.", places.get(part), "Use `cases` to say what holds when it is zero.")
        if failed is None and isinstance(part, ex.Power):
            return Problem(
                "This power has no value, or is too large.", places.get(part), "Check its base and exponent."
            )
        if failed is None:
            return TOO_LARGE
        part = failed
    return part
