"""Adding up products of expressions over years and members.

Each product is split by what its factors depend on. Factors that a cohort shares are worked out once for all cohorts,
factors that do not change with the year once for each member, and only the rest for every member in every year.
"""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby

import numpy as np

from rules_engine.errors import Place, Problem
from rules_engine.formula import expression as ex
from rules_engine.formula.algebra import factors_of, symbols_in, uses
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.faults import TOO_LARGE, find_fault
from rules_engine.formula.nodes import in_order
from rules_engine.progress import tracked
from rules_engine.valuation.fast.block_sums import OverMembers, OverYears
from rules_engine.valuation.fast.passes import Passes
from rules_engine.valuation.fast.population import Block, Part, in_batches
from rules_engine.valuation.fast.products import Factors, GroupCells
from rules_engine.valuation.fast.staging import YEARLY
from rules_engine.valuation.life import SERVICE_YEARS, YEARS_ON, is_personal


@dataclass(frozen=True)
class Expected:
    """An amount times the chances that it is paid. Where a weight is zero so is this, even if the rest has no value."""

    weights: tuple[Expr, ...]
    value: Expr
    subject: str  # what to call it in an error

    def times(self, *weights: Expr, value: Expr = ex.ONE) -> "Expected":
        return Expected((*self.weights, *weights), ex.multiply(self.value, value), self.subject)

    @property
    def expression(self) -> Expr:
        """As one expression, which is slower to add up."""
        result = ex.multiply(self.value, *self.weights)
        return ex.where(ex.any_of(*(ex.equal(weight, ex.ZERO) for weight in self.weights)), ex.ZERO, result)


class UndefinedValue(Exception):
    """A product has no value for a member. `cause` is a problem, or the symbol of a fact that is missing."""

    def __init__(self, subject: str, member: int, years_on: int, cause: Problem | Expr) -> None:
        self.subject, self.member, self.years_on, self.cause = subject, member, years_on, cause


def _split(product: Expected) -> tuple[tuple[Expr, ...], Factors]:
    """The value and the weights that a cohort shares, and the rest."""
    weights, values = [f for weight in product.weights for f in factors_of(weight)], factors_of(product.value)
    shared = ex.multiply(*(f for f in values if not is_personal(f))), *(f for f in weights if not is_personal(f))
    switches = {f: None for f in weights if isinstance(f, ex.CONDITIONS) and is_personal(f)}
    personal = [factor for factor in (*weights, *values) if is_personal(factor) and factor not in switches]
    yearly = tuple(in_order(factor for factor in personal if uses(factor, YEARLY)))
    level = ex.multiply(*(factor for factor in personal if not uses(factor, YEARLY)))
    return shared, Factors(tuple(in_order(switches)), yearly, level)


class Summation:
    """Products that differ only in what a cohort shares form one group, whose cells are worked out once."""

    def __init__(self, products: Sequence[Expected], places: Mapping[Expr, Place]) -> None:
        self.products, self.places = products, places
        shared: dict[Expr, int] = {}
        groups: dict[Factors, list[int]] = {}
        self._shared_parts: list[list[int]] = []
        for index, (common, personal) in enumerate(map(_split, products)):
            self._shared_parts.append([shared.setdefault(factor, len(shared)) for factor in common])
            groups.setdefault(personal, []).append(index)
        self._shared, self._groups, self._in_group = list(shared), list(groups), list(groups.values())

    def by_member(self, passes: Passes) -> Iterator[tuple[Array, Array]]:
        """For each batch of members: their rows, and each product's sum over the years for each of them."""
        evaluate, carefully = GroupCells(passes, self._groups, self._shared), _Careful(self, passes)
        totals = OverMembers(passes.counts, len(self._groups)) if passes.counts is not None else None

        @lru_cache(maxsize=1)
        def over_years(part: Part) -> OverYears:
            weights, shared = np.empty((len(self.products), *part.shape)), evaluate.shared(part)
            for weight, factors in zip(weights, self._shared_parts, strict=True):
                weight[:] = _product(*(shared[factor] for factor in factors))
            return OverYears(weights, self._in_group)

        for batch in tracked(list(in_batches(passes.population.blocks)), "Valuing members"):
            members = np.concatenate([block.members for block, _ in batch])
            sums = np.zeros((len(self.products), len(members)))
            with np.errstate(all="ignore"):
                for block, columns in batch:
                    adding, found = over_years(block.part), evaluate(block)
                    adding.add_up(block, totals.counting(block, found) if totals else found, sums[:, columns])
                is_sound = np.isfinite(sums.sum())
            for block, columns in () if is_sound else batch:
                if unsound := np.flatnonzero(~np.isfinite(sums[:, columns]).all(axis=1)).tolist():
                    sums[unsound, columns] = [values.sum(axis=0) for values in carefully.cells(block, unsound)]
            yield members, sums
        if totals:  # which cash flows will want
            passes.keep_totals(dict(zip(self._groups, totals.by_group, strict=True)))

    def by_cohort(self, passes: Passes, counts: Array) -> Iterator[tuple[Part, int, Array]]:
        """For each part and product: its sums by year and cohort over the members, who count `counts` times."""
        known = passes.kept_totals(self._groups) if counts is passes.counts else {}
        missing = [group for group in self._groups if group not in known]
        evaluate, carefully = GroupCells(passes, missing, self._shared), _Careful(self, passes)
        for part, blocks in groupby(tracked(passes.population.blocks, "Projecting members"), lambda block: block.part):
            totals, shared, unsound = OverMembers(counts, len(missing)), evaluate.shared(part), dict[int, Array]()
            with np.errstate(all="ignore"):
                for block in blocks:
                    deque(totals.counting(block, evaluate(block)), maxlen=0)
            of_group = known | dict(zip(missing, totals.by_group, strict=True))
            for group, indexes in zip(self._groups, self._in_group, strict=True):
                for index in indexes if part in of_group[group] else ():
                    value, *weights = (shared[factor] for factor in self._shared_parts[index])
                    if np.isfinite(sums := _product(value, *weights, times=of_group[group][part])).all():
                        yield part, index, sums
                    else:
                        unsound[index] = np.zeros(part.shape)
            for block in part.blocks if unsound else ():
                for index, cells in zip(sorted(unsound), carefully.cells(block, sorted(unsound)), strict=True):
                    block.add_to(unsound[index], cells * counts[block.members], slice(block.years))
            yield from ((part, index, sums) for index, sums in unsound.items())

    def by_cell(self, passes: Passes) -> Iterator[tuple[Block, list[Array]]]:
        """For each block, each product by year and member."""
        carefully = _Careful(self, passes)
        for block in tracked(passes.population.blocks, "Projecting members"):
            yield block, carefully.cells(block, range(len(self.products)))


class _Careful:
    """The slow way, factor by factor. Something that has no value is then an error only if it has any weight."""

    def __init__(self, summation: Summation, passes: Passes) -> None:
        self.summation, self.passes = summation, passes
        self._factors: dict[Expr, None] = {}

    def cells(self, block: Block, chosen: Sequence[int]) -> list[Array]:
        products = [self.summation.products[index] for index in chosen]
        wanted = dict.fromkeys(factor for product in products for factor in (product.value, *product.weights))
        if not wanted.keys() <= self._factors.keys():
            self._factors |= wanted
            self._evaluate = self.passes.start(list(self._factors))
        found = dict(zip(self._factors, self._evaluate(block), strict=True)) if wanted else {}
        values = [
            _product(found[product.value], *(found[weight] for weight in product.weights)) for product in products
        ]
        cells = [np.broadcast_to(value, (block.years, len(block.members))) for value in values]
        if not all(np.isfinite(value).all() for value in values):
            # The earliest year holds the cause, and later ones its consequences.
            column, row, index = np.argwhere(~np.isfinite(cells).transpose(2, 1, 0))[0]
            raise self._explain(products[index], block, int(column), int(row))
        return cells

    def _explain(self, product: Expected, block: Block, column: int, row: int) -> UndefinedValue:
        expression, population, member = product.expression, self.passes.population, int(block.members[column])
        alone = replace(block, cohorts=np.broadcast_to(block.cohorts, block.members.shape)[column : column + 1])
        values = {symbol: alone.part_of(array) for symbol, array in block.part.values().items()}
        values[SERVICE_YEARS] = np.full((1, 1), float(self.passes.service_years))
        for symbol in symbols_in(expression) - values.keys():
            values[symbol] = np.full((1, 1), population.columns[symbol.name][member])
        places = self.summation.places
        cause = find_fault(expression, values, row, places) if expression.args or expression.is_Symbol else TOO_LARGE
        return UndefinedValue(product.subject, member, int(values[YEARS_ON][row, 0]), cause)


def _product(value: Array, *weights: Array, times: Array | None = None) -> Array:
    with np.errstate(all="ignore"):
        result: Array = np.atleast_2d(value) if times is None else value * times
        for weight in weights:
            result = result * weight
    if not np.isfinite(result).all():
        for weight in weights:
            result = np.where(weight == 0, 0.0, result)
    return result
