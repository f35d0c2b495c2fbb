"""Adding up products of expressions over years and members.

Each product is split by what its factors depend on. Factors that a cohort shares are worked out once for all cohorts,
factors that do not change with the year once for each member, and only the rest for every member in every year.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from rules_engine.errors import Place, Problem
from rules_engine.formula import expression as ex
from rules_engine.formula.algebra import factors_of, symbols_in, uses
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.faults import TOO_LARGE, find_fault
from rules_engine.progress import tracked
from rules_engine.valuation.cohorts import Block, in_batches
from rules_engine.valuation.life import ROW, YEARS_ON, is_personal
from rules_engine.valuation.staging import YEARLY, Pass, Population, Staged

_COHORTS, _COUNTS, _FIRSTS = (ex.Symbol(f"{name} of the block") for name in ("cohorts", "counts", "firsts"))


@dataclass(frozen=True)
class Product:
    """Where one of the `weights` is zero the product is too, even if another factor has no value."""

    weights: tuple[Expr, ...]
    value: Expr
    subject: str  # what to call it in an error

    def times(self, *weights: Expr, value: Expr = ex.ONE) -> "Product":
        return Product((*self.weights, *weights), ex.multiply(self.value, value), self.subject)

    @property
    def expression(self) -> Expr:
        """As one expression, which is slower to add up."""
        result = ex.multiply(self.value, *self.weights)
        return ex.where(ex.any_of(*(ex.equal(weight, ex.ZERO) for weight in self.weights)), ex.ZERO, result)


class UndefinedValue(Exception):
    """A product has no value for a member. `cause` is a problem, or the symbol of a fact that is missing."""

    def __init__(self, subject: str, member: int, years_on: int, cause: Problem | Expr) -> None:
        self.subject, self.member, self.years_on, self.cause = subject, member, years_on, cause


@lru_cache(maxsize=5_000)
def _split(product: Product) -> tuple[tuple[Expr, ...], tuple[Expr, Expr]]:
    """The value and the weights that a cohort shares; and the rest, as cells by year and a factor for all years."""
    weights, values = [f for weight in product.weights for f in factors_of(weight)], factors_of(product.value)
    shared = ex.multiply(*(f for f in values if not is_personal(f))), *(f for f in weights if not is_personal(f))
    personal = [factor for factor in (*weights, *values) if is_personal(factor)]
    cells, factor = (ex.multiply(*(f for f in personal if uses(f, YEARLY) == by_year)) for by_year in (True, False))
    return shared, (cells, factor)


class _SumOverYears(ex.Function):
    """Of weights by product, year and cohort, times cells by year and member, times a factor by member."""

    def __call__(self, *arguments: Array) -> Array:
        weights, cohorts, cells, factor = arguments
        sums: Array
        if cells.ndim == 0:
            return weights.take(cohorts, axis=2).sum(axis=1) * factor  # type: ignore[no-any-return]
        if len(cohorts) > 1:
            sums = np.einsum("pym,ym->pm", weights.take(cohorts, axis=2), cells)
        elif len(weights) > 2:
            sums = weights[:, :, cohorts[0]].copy() @ cells
        else:  # BLAS takes one row three times as fast as it takes two.
            sums = (weights[:, None, :, cohorts[0]] @ cells)[:, 0]
        return sums if factor.ndim == 0 else np.multiply(sums, factor, sums)


class _SumOverMembers(ex.Function):
    """By year and cohort, where `firsts` are the columns at which the cohorts start."""

    def __call__(self, *arguments: Array) -> Array:
        counts, firsts, cells, factor = arguments
        if len(firsts) == 1 and cells.ndim:
            return cells @ (factor * counts).T  # type: ignore[no-any-return]
        return np.add.reduceat(cells * (factor * counts), firsts, axis=1)


_OVER_YEARS, _OVER_MEMBERS = _SumOverYears("sum over years").label, _SumOverMembers("sum over members").label


class Summation:
    """Products that differ only in what a cohort shares form one group, whose cells are worked out once.

    Each group's cells are added up as soon as they are made, while they are still in the cache.
    """

    def __init__(self, products: Sequence[Product], places: Mapping[Expr, Place]) -> None:
        self.products, self.places = products, places
        shared: dict[Expr, int] = {}
        self._groups: dict[tuple[Expr, Expr], list[int]] = {}
        self._shared_parts: list[list[int]] = []
        for index, (common, personal) in enumerate(map(_split, products)):
            self._shared_parts.append([shared.setdefault(factor, len(shared)) for factor in common])
            self._groups.setdefault(personal, []).append(index)
        self._shared = list(shared)

    @cached_property
    def _over_years(self) -> Staged:
        weights = [ex.Symbol(f"weights {index}") for index in range(len(self._groups))]
        sums = [ex.Lookup(_OVER_YEARS, w, _COHORTS, *group) for w, group in zip(weights, self._groups, strict=True)]
        return Staged(sums, self._shared, [_COHORTS, *weights])

    @cached_property
    def _over_members(self) -> Staged:
        sums = [ex.Lookup(_OVER_MEMBERS, _COUNTS, _FIRSTS, *group) for group in self._groups]
        return Staged(sums, self._shared, [_COUNTS, _FIRSTS])

    @cached_property
    def _factor_by_factor(self) -> Staged:
        return Staged([factor for product in self.products for factor in (product.value, *product.weights)])

    def by_member(self, population: Population) -> Iterator[tuple[Array, Array]]:
        """For each batch of members: their rows, and each product's sum over the years for each of them."""
        summing, carefully = Pass(self._over_years, population), _Careful(self, population)
        rows = [np.array(indices) for indices in self._groups.values()]
        weights = [np.empty((len(indices), *population.shape)) for indices in rows]
        for indices, group in zip(self._groups.values(), weights, strict=True):
            for position, index in enumerate(indices):
                group[position] = _product(*(summing.shared[part] for part in self._shared_parts[index]))
        for batch in tracked(list(in_batches(population.cohorts.blocks(population.years))), "Valuing members"):
            members = np.concatenate([block.members for block, _ in batch])
            sums = np.empty((len(self.products), len(members)))
            for block, columns in batch:
                outputs = summing(block, block.cohorts, *(group[:, : block.years] for group in weights))
                for their_rows, output in zip(rows, outputs, strict=True):
                    sums[their_rows, columns] = output
            for block, columns in () if np.isfinite(sums).all() else batch:
                if not np.isfinite(sums[:, columns]).all():
                    sums[:, columns] = [values.sum(axis=0) for values in carefully.cells(block)]
            yield members, sums

    def by_cohort(self, population: Population, counts: Array) -> list[Array]:
        """Each product by year and cohort, added up over the members, who count `counts` times."""
        summing, blocks = Pass(self._over_members, population), list(population.cohorts.blocks(population.years))
        totals: dict[int, Array] = {}
        by_group = np.zeros((len(self._groups), *population.shape))
        with np.errstate(all="ignore"):
            for block in tracked(blocks, "Projecting members"):
                for total, sums in zip(
                    by_group, summing(block, counts[None, block.members], block.firsts), strict=True
                ):
                    block.add_to(total, sums)
            for total, indices in zip(by_group, self._groups.values(), strict=True):
                for index in indices:
                    value, *weights = (summing.shared[part] for part in self._shared_parts[index])
                    totals[index] = _product(value * total, *weights)
        if unsound := [index for index, total in totals.items() if not np.isfinite(total).all()]:
            totals |= {index: np.zeros(population.shape) for index in unsound}
            for block, cells in Summation([self.products[index] for index in unsound], self.places).by_cell(population):
                for index, values in zip(unsound, cells, strict=True):
                    block.add_to(totals[index], np.add.reduceat(values * counts[block.members], block.firsts, axis=1))
        return [totals[index] for index in range(len(self.products))]

    def by_cell(self, population: Population) -> Iterator[tuple[Block, list[Array]]]:
        """For each block, each product by year and member."""
        carefully = _Careful(self, population)
        for block in tracked(list(population.cohorts.blocks(population.years)), "Projecting members"):
            yield block, carefully.cells(block)


class _Careful:
    """The slow way, factor by factor. Something that has no value is then an error only if it has any weight."""

    def __init__(self, summation: Summation, population: Population) -> None:
        self.summation, self.population = summation, population

    @cached_property
    def _factors(self) -> Pass:
        return Pass(self.summation._factor_by_factor, self.population)

    def cells(self, block: Block) -> list[Array]:
        factors, products = iter(self._factors(block)), self.summation.products
        values = [_product(next(factors), *(next(factors) for _ in product.weights)) for product in products]
        cells = [np.broadcast_to(value, (block.years, len(block.members))) for value in values]
        if not all(np.isfinite(value).all() for value in values):
            # The earliest year holds the cause, and later ones its consequences.
            column, row, index = np.argwhere(~np.isfinite(cells).transpose(2, 1, 0))[0]
            raise self._explain(products[index], int(block.members[column]), int(row))
        return cells

    def _explain(self, product: Product, member: int, row: int) -> UndefinedValue:
        expression, population = product.expression, self.population
        values = population.cohort_values(population.cohorts.of_member[member : member + 1])
        for symbol in symbols_in(expression) - values.keys():
            values[symbol] = np.full((1, 1), population.columns[symbol.name][member])
        row, places = min(row, len(values[ROW]) - 1), self.summation.places
        cause = find_fault(expression, values, row, places) if expression.args or expression.is_Symbol else TOO_LARGE
        return UndefinedValue(product.subject, member, int(values[YEARS_ON][row, 0]), cause)


def _product(value: Array, *weights: Array) -> Array:
    result: Array = np.atleast_2d(value)
    with np.errstate(all="ignore"):
        for weight in weights:
            result = result * weight
    if not np.isfinite(result).all():
        for weight in weights:
            result = np.where(weight == 0, 0.0, result)
    return result
