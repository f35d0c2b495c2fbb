"""A set of ages and lengths of service as a few rectangles."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from rules_engine.analysis.member.wording import years
from rules_engine.formula.expression import Array


@dataclass(frozen=True)
class Range:
    """Each runs from its first figure to just below its second. None is no bound."""

    age_from: float | None
    age_below: float | None
    service_from: float | None
    service_below: float | None
    text: str


def range_of(*bounds: float | None) -> Range:
    age, service = _span("age", *bounds[:2]), _span("service", *bounds[2:])
    return Range(bounds[0], bounds[1], bounds[2], bounds[3], f"{age}, with {service}")


def _span(name: str, first: float | None, below: float | None) -> str:
    if first and first <= 1 / 12:
        return f"some {name}" if below is None else f"some {name}, under {years(below)}"
    if first is None:
        return f"any {name}" if below is None else f"{name} under {years(below)}"
    return f"{name} {years(first)} or more" if below is None else f"{name} {years(first)} to under {years(below)}"


def ranges_of(hit: Array, possible: Array, ages: Sequence[Fraction], services: Sequence[Fraction]) -> tuple[Range, ...]:
    """The masks are by age and service. A rectangle runs on through cells in which nobody can be."""

    def at(axis: Sequence[Fraction], position: int) -> float | None:
        return float(axis[position]) if 0 < position < len(axis) else None

    found: list[Range] = []
    growing: dict[tuple[int, int], int] = {}  # from each run of service to the age that it stays below
    # The oldest first, since they show how far the service goes.
    for row in reversed(range(-1, len(ages))):
        most = int(np.flatnonzero(possible[row]).max(initial=-1)) + 1 if row >= 0 else len(services)
        edges = np.flatnonzero(np.diff(np.r_[False, hit[row], False])).tolist() if row >= 0 else []
        runs = set(zip(edges[::2], edges[1::2], strict=True))
        for (first, below), oldest in list(growing.items()):
            if (first, min(below, most)) in runs or first >= most:
                runs.discard((first, min(below, most)))
            else:
                found.append(range_of(at(ages, row + 1), at(ages, oldest), at(services, first), at(services, below)))
                del growing[first, below]
        growing |= {(first, len(services) if below == most else below): row + 1 for first, below in runs}
    return tuple(sorted(found, key=lambda one: (one.age_from or 0, one.service_from or 0)))
