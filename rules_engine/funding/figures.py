"""Titles and kinds of a result's fields, and the result as a flat list of figures with dotted names."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from functools import cache
from typing import Any, Literal, get_args, get_origin, get_type_hints

# `year` is a calendar year and `years` a length of time. A `group` holds further fields, and `rows` a table of them.
Kind = Literal["dollars", "rate", "count", "years", "year", "group", "rows"]


def titled(title: str, kind: Kind = "dollars") -> Any:
    return field(metadata={"title": title, "kind": kind})


@dataclass(frozen=True)
class Figure:
    name: str  # such as `contribution.total`; a table's row is named by its year
    section: str
    title: str
    kind: Kind
    value: float


def figures_of(result: Any) -> dict[str, Figure]:
    """Every titled number of a result, in the order of its fields. Absent parts are left out."""
    return {figure.name: figure for figure in _figures(result, "", "", "")}


def _figures(result: Any, prefix: str, section: str, row: str) -> Iterator[Figure]:
    for part in fields(result)[1 if row else 0 :]:
        value, name = getattr(result, part.name), prefix + part.name
        if value is None or "title" not in part.metadata:
            continue
        title, kind = part.metadata["title"], part.metadata["kind"]
        if kind == "group":
            yield from _figures(value, f"{name}.", title, "")
        elif kind == "rows":
            for item in value:
                label = getattr(item, fields(item)[0].name)
                yield from _figures(item, f"{name}.{label}.", title, f"{label}: ")
        elif isinstance(value, Mapping):
            for key, amount in value.items():
                yield Figure(f"{name}.{key}", section, f"{title}: {key.replace('_', ' ')}", kind, amount)
        else:
            yield Figure(name, section, row + title, kind, value)


@cache
def figure_patterns(result: type, prefix: str = "", section: str = "") -> dict[str, Figure]:
    """The figures that a kind of result can have, without values, and with `YEAR` in place of a row's year."""
    found: dict[str, Figure] = {}
    hints = get_type_hints(result)
    for part in fields(result):
        hint, name = hints[part.name], prefix + part.name
        if "title" not in part.metadata or get_origin(hint) is dict:
            continue
        title, kind = part.metadata["title"], part.metadata["kind"]
        if kind in ("group", "rows"):
            inner: Any = next(option for option in (hint, *get_args(hint)) if is_dataclass(option))
            found |= figure_patterns(inner, f"{name}.YEAR." if kind == "rows" else f"{name}.", title)
        else:
            found[name] = Figure(name, section, title, kind, 0.0)
    return found


def named_figure(result: type, name: str, value: float) -> Figure | None:
    """The figure of that dotted name, or None if such a result has none."""
    year = re.search(r"\.(\d{4})\.", name)
    pattern = figure_patterns(result).get(name.replace(year[0], ".YEAR.") if year else name)
    if pattern is None or "YEAR" in name:
        return None
    return Figure(name, pattern.section, f"{year[1]}: {pattern.title}" if year else pattern.title, pattern.kind, value)
