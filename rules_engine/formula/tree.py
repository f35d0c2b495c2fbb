"""A formula as it was written, with the place of every part. Nodes are equal only to themselves."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from functools import cached_property
from itertools import chain

from rules_engine.errors import Place


@dataclass(frozen=True, eq=False)
class Formula:
    place: Place

    @cached_property
    def inside(self) -> tuple["Formula", ...]:
        found, waiting, seen = list[Formula](), [self], {self}
        while waiting:
            found.append(part := waiting.pop())
            unseen = [child for child in children(part) if child not in seen]
            seen.update(unseen)
            waiting.extend(reversed(unseen))
        return tuple(found[1:])

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset(part.name for part in parts(self) if isinstance(part, Name | Call))


@dataclass(frozen=True, eq=False)
class Number(Formula):
    value: Fraction
    text: str  # as typed, with its $ or %


@dataclass(frozen=True, eq=False)
class Day(Formula):
    value: date


@dataclass(frozen=True, eq=False)
class Text(Formula):
    value: str


@dataclass(frozen=True, eq=False)
class Flag(Formula):
    value: bool


@dataclass(frozen=True, eq=False)
class Name(Formula):
    name: str


@dataclass(frozen=True, eq=False)
class Call(Formula):
    name: str
    arguments: tuple[Formula, ...]


@dataclass(frozen=True, eq=False)
class Operation(Formula):
    """One of + - * / ^, a comparison, `and`, `or`, `not` or `negative`."""

    operator: str
    operands: tuple[Formula, ...]


@dataclass(frozen=True, eq=False)
class Cases(Formula):
    cases: tuple[tuple[Formula, Formula], ...]
    otherwise: Formula


@dataclass(frozen=True, eq=False)
class Dated(Formula):
    """Each value holds from its date. `earlier` is what a bill's schedule replaces, and holds until the first."""

    values: tuple[tuple[date, Formula], ...]
    earlier: Formula | None = None


@dataclass(frozen=True, eq=False)
class Absent(Formula):
    """A provision before it is added or after it is repealed."""


@dataclass(frozen=True, eq=False)
class Previous(Formula):
    """`previous`, once its bill is applied."""

    formula: Formula


@dataclass(frozen=True, eq=False)
class Timing:
    """When and for whom a section of a bill is in force."""

    bill: str
    title: str
    place: Place
    effective: date
    until: date | None
    applies_to: Formula | None
    cite: str = ""


@dataclass(frozen=True, eq=False)
class Amended(Formula):
    """`new` while the section is in force for the member, and `old` otherwise."""

    timing: Timing
    new: Formula
    old: Formula


@dataclass(frozen=True, eq=False)
class Definition:
    """A parameter or a definition. One with `arguments` is used like a function."""

    name: str
    arguments: tuple[str, ...]
    formula: Formula


COMPARISONS = ("==", "!=", "<", "<=", ">", ">=")


def map_children(formula: Formula, change: Callable[[Formula], Formula]) -> Formula:
    match formula:
        case Call():
            return replace(formula, arguments=tuple(map(change, formula.arguments)))
        case Operation():
            return replace(formula, operands=tuple(map(change, formula.operands)))
        case Cases():
            cases = tuple((change(when), change(then)) for when, then in formula.cases)
            return replace(formula, cases=cases, otherwise=change(formula.otherwise))
        case Dated():
            values = tuple((day, change(value)) for day, value in formula.values)
            return replace(formula, values=values, earlier=formula.earlier and change(formula.earlier))
        case Previous():
            return replace(formula, formula=change(formula.formula))
        case Amended():
            return replace(formula, new=change(formula.new), old=change(formula.old))
    return formula


def children(formula: Formula) -> tuple[Formula, ...]:
    match formula:
        case Call():
            return formula.arguments
        case Operation():
            return formula.operands
        case Cases():
            return (*(part for case in formula.cases for part in case), formula.otherwise)
        case Dated():
            return (*(value for _, value in formula.values), *filter(None, [formula.earlier]))
        case Previous():
            return (formula.formula,)
        case Amended():
            return (formula.new, formula.old, *filter(None, [formula.timing.applies_to]))
    return ()


def parts(formula: Formula) -> Iterator[Formula]:
    """The formula and everything in it, each once."""
    return chain((formula,), formula.inside)


def names_in(formula: Formula) -> frozenset[str]:
    return formula.names
