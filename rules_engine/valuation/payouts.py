"""What is paid after an exit: the payments of each year since it, and their value on its day."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from rules_engine.formula import expression as ex
from rules_engine.formula.algebra import substitution
from rules_engine.formula.expression import Array, Expr

SINCE_EXIT = ex.Symbol("years since exit", integer=True)
ALLOWANCE = ex.Symbol("allowance")
FUNDED_ALLOWANCE = ex.Symbol("allowance paid by the fund")
# Where this is zero nobody leaves, and a value that is slow to work out may be given as zero.
NEEDED = ex.Symbol("needed")


@dataclass(frozen=True)
class Chance:
    """That something is payable at the start of each year since exit, and at its end; and for how many years."""

    at_start: Expr
    at_end: Expr
    years: Expr

    def times(self, other: "Chance") -> "Chance":
        return Chance(ex.multiply(self.at_start, other.at_start), ex.multiply(self.at_end, other.at_end), self.years)

    def during(self, share: Expr) -> "Chance":
        """For that share of each year."""
        return self.times(Chance(share, share, self.years))

    def where(self, holds: Expr) -> "Chance":
        return Chance(ex.where(holds, self.at_start, ex.ZERO), ex.where(holds, self.at_end, ex.ZERO), self.years)

    def otherwise(self) -> "Chance":
        return Chance(ex.subtract(ex.ONE, self.at_start), ex.subtract(ex.ONE, self.at_end), self.years)


CERTAIN = Chance(ex.ONE, ex.ONE, ex.ZERO)


def share_of_year(years_to_go: Expr) -> Expr:
    """That comes before some day."""
    return ex.least(ex.greatest(years_to_go, ex.ZERO), ex.ONE)


class Conversion(NamedTuple):
    """From an age on, a pension is this multiple of what it was."""

    age: Expr
    multiple: Expr


@dataclass(frozen=True)
class Payout:
    """Expressions in the years since exit. Only `amount` and the increases can use the allowance.

    Each year pays `amount` times `at_start` at its start, and `amount` times `at_end` at its end.
    """

    years: Expr  # after which nothing is paid
    at_start: Expr
    at_end: Expr
    amount: Expr
    first_allowance: Expr = ex.ZERO
    increase: Expr = ex.ZERO  # on the anniversary that starts the year, from the allowance before it
    funded_increase: Expr = ex.ZERO
    may_increase: Expr = ex.NO  # no in the years in which there is surely no increase


class Annuity(ex.Function):
    """A payout's value at exit, as a function of `symbols`: the facts settled by then on which it depends."""

    symbols: Sequence[Expr]

    @abstractmethod
    def flows(self, weight: Array, exit_year: Array, *arguments: Array) -> Array:
        """Expected payments at the start and at the end of each year from the valuation date."""

    def flows_by_exit(self, exits: int, weight: Array, exit_year: Array, *arguments: Array) -> Array:
        """The same, for each of the first years of exit apart: (start or end, year of exit, year)."""
        each = (self.flows(weight * (exit_year == year), exit_year, *arguments) for year in range(exits))
        return np.stack(list(each), axis=1)

    def tiers(self, arguments: tuple[Expr, ...]) -> list[tuple[Expr, tuple[Expr, ...]]]:
        """Conditions that divide the members, each with the arguments as they are where it holds."""
        return [(ex.YES, arguments)]


@dataclass(frozen=True)
class Term:
    """Worth `amount` at exit, times the stream's value for `arguments` if it has one, wherever `guard` holds."""

    part: str
    rule: str
    guard: Expr
    amount: Expr
    stream: Annuity | None = None
    arguments: tuple[Expr, ...] = ()
    insured: bool = False  # paid by an insurer, and no liability of the fund

    def given(self, replacements: dict[Expr, Expr]) -> "Term":
        put = substitution(replacements)
        return replace(self, guard=put(self.guard), amount=put(self.amount), arguments=tuple(map(put, self.arguments)))

    def scaled(self, guard: Expr = ex.YES, share: Expr = ex.ONE) -> "Term":
        return replace(self, guard=ex.all_of(self.guard, guard), amount=ex.multiply(self.amount, share))

    def tiers(self) -> list[tuple[Expr, tuple[Expr, ...]]]:
        return self.stream.tiers(self.arguments) if self.stream else [(ex.YES, ())]

    @property
    def value(self) -> Expr:
        """Where the guard holds."""
        if self.stream is None:
            return self.amount
        *others, (_, last) = self.tiers()
        factor = ex.lookup(self.stream, *last)
        for holds, arguments in others:
            factor = ex.where(holds, ex.lookup(self.stream, *arguments), factor)
        return ex.multiply(self.amount, factor)


def value_of(terms: Sequence[Term]) -> Expr:
    return ex.add(*(ex.where(term.guard, term.value, ex.ZERO) for term in terms))
