"""Adding up products of expressions over years and members.

Each product is split by what its factors depend on. Factors that a cohort shares are worked out once for all cohorts,
factors that do not change with the year once for each member, and only the rest for every member in every year.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rules_engine.errors import Place, Problem
from rules_engine.formula import expression as ex
from rules_engine.formula.algebra import factors_of, hoist, symbols_in, uses
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.faults import TOO_LARGE, find_fault
from rules_engine.formula.program import Program, Varies
from rules_engine.progress import tracked
from rules_engine.valuation.cohorts import Block, Cohorts
from rules_engine.valuation.life import AGE, ROW, SERVICE_YEARS, SEX, YEARS_ON, member_symbols

_YEARLY = frozenset({ROW, YEARS_ON})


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


@dataclass(frozen=True)
class Population:
    cohorts: Cohorts
    years: Array  # for each cohort, until all have left
    columns: Mapping[str, Array]
    service_years: int = 0

    def cohort_values(self, only: Array | slice = slice(None)) -> dict[Expr, Array]:
        cohorts, years = self.cohorts, self.years[only]
        rows = np.arange(years.max(), dtype=np.float64)[:, None]
        # Past its last year a cohort stands still, so that no rule is read at an age that nobody reaches.
        years_on = cohorts.start[only] + np.minimum(rows, years - 1)
        shared = {AGE: cohorts.age[None, only], SEX: cohorts.sex[None, only], ROW: rows, YEARS_ON: years_on}
        return shared | {SERVICE_YEARS: np.full((1, 1), float(self.service_years))}


class Staged:
    """Expressions compiled in two stages: what cohorts share, and then the rest, block by block."""

    def __init__(self, outputs: Sequence[Expr], shared: Sequence[Expr] = ()) -> None:
        self.personal = sorted(member_symbols(*outputs), key=str)
        inner, lifted = hoist(outputs, self.personal, "cohort")
        self._lifted = list(lifted)
        self._by_cohort = Program([*lifted.values(), *shared])
        varies = {symbol: Varies.BY_ROW if uses(part, _YEARLY) else Varies.NEVER for symbol, part in lifted.items()}
        self._by_member = Program(inner, varies | dict.fromkeys(self.personal, Varies.BY_COLUMN))

    def for_cohorts(self, population: Population) -> tuple[list[Array], list[Array]]:
        """What the second stage needs, and the shared expressions."""
        values = [np.atleast_2d(value) for value in self._by_cohort(population.cohort_values())]
        return values[: len(self._lifted)], values[len(self._lifted) :]

    def for_block(self, population: Population, lifted: list[Array], block: Block) -> list[Array]:
        given = {symbol: for_members(value, block) for symbol, value in zip(self._lifted, lifted, strict=True)}
        given |= {symbol: population.columns[symbol.name][block.members][None, :] for symbol in self.personal}
        return self._by_member(given, (block.years, len(block.members)))


def for_members(by_cohort: Array, block: Block) -> Array:
    return by_cohort[: block.years] if by_cohort.shape[1] == 1 else by_cohort[: block.years].take(block.cohorts, axis=1)


class Summation:
    def __init__(self, products: Sequence[Product], places: Mapping[Expr, Place]) -> None:
        self.products, self.places = products, places
        self._careful: tuple[Population, list[Array]] | None = None
        shared: dict[Expr, int] = {}
        yearless: dict[Expr, list[int]] = {}
        cells: dict[Expr, list[int]] = {}
        self._shared_parts: list[tuple[list[int], int]] = []
        for index, product in enumerate(products):
            weights = [factor for weight in product.weights for factor in factors_of(weight)]
            value = ex.multiply(*(factor for factor in factors_of(product.value) if not member_symbols(factor)))
            common = [shared.setdefault(weight, len(shared)) for weight in weights if not member_symbols(weight)]
            self._shared_parts.append((common, shared.setdefault(value, len(shared))))
            personal = [factor for factor in (*weights, *factors_of(product.value)) if member_symbols(factor)]
            yearless.setdefault(ex.multiply(*(f for f in personal if not uses(f, _YEARLY))), []).append(index)
            cells.setdefault(ex.multiply(*(f for f in personal if uses(f, _YEARLY))), []).append(index)
        self._cell_rows = [np.array(rows) for rows in cells.values()]
        self._member_rows = [np.array(rows) for rows in yearless.values()]
        self._staged = Staged([*cells, *yearless], list(shared))

    def by_member(self, population: Population) -> Iterator[tuple[Array, Array]]:
        """For each block: its members, and each product's sum over the years for each of them."""
        for block, shared, cells, yearless in self._blocks(population):
            sums = np.empty((len(self.products), len(block.members)))
            with np.errstate(all="ignore"):
                for rows, cell in zip(self._cell_rows, cells, strict=True):
                    if cell.ndim == 0:
                        sums[rows] = shared[:, rows].sum(axis=2).T * cell
                    elif len(shared) == 1:
                        sums[rows] = shared[0, rows] @ cell
                    else:
                        sums[rows] = np.einsum("mpy,ym->pm", shared[:, rows], cell)
                for rows, factor in zip(self._member_rows, yearless, strict=True):
                    sums[rows] *= factor
            yield block.members, sums if np.isfinite(sums).all() else self.with_care(population, block).sum(axis=1)

    def by_start_and_year(self, population: Population, scale: Array, years: int) -> Array:
        """Each product's sum over the members, each times `scale`, by their first year and by the year itself."""
        starts = int(population.cohorts.start.max()) + 1
        totals = np.zeros((len(self.products), starts * years))
        for block, values in self.by_cell(population):
            cell = (population.cohorts.start[block.cohorts] * (years + 1) + np.arange(block.years)[:, None]).astype(
                np.intp
            )
            for total, value in zip(totals, values, strict=True):
                scaled = value @ scale[block.members, None] if len(block.cohorts) == 1 else value * scale[block.members]
                total += np.bincount(cell.ravel(), scaled.ravel(), len(total))[: len(total)]
        return totals.reshape(len(self.products), starts, years)

    def by_cell(self, population: Population) -> Iterator[tuple[Block, Array]]:
        """For each block: each product, by year and member."""
        for block, shared, cells, yearless in self._blocks(population):
            values = np.empty((len(self.products), block.years, len(block.members)))
            with np.errstate(all="ignore"):
                for rows, cell in zip(self._cell_rows, cells, strict=True):
                    values[rows] = shared[:, rows].transpose(1, 2, 0) * cell
                for rows, factor in zip(self._member_rows, yearless, strict=True):
                    values[rows] *= factor
            yield block, values if np.isfinite(values).all() else self.with_care(population, block)

    def _blocks(self, population: Population) -> Iterator[tuple[Block, Array, list[Array], list[Array]]]:
        lifted, parts = self._staged.for_cohorts(population)
        shared = np.empty((len(population.cohorts), len(self.products), int(population.years.max())))
        for index, (weights, value) in enumerate(self._shared_parts):
            shared[:, index] = _product([parts[weight] for weight in weights], parts[value]).T
        for block in tracked(list(population.cohorts.blocks(population.years)), "Valuing members"):
            outputs = self._staged.for_block(population, lifted, block)
            cells, yearless = outputs[: len(self._cell_rows)], outputs[len(self._cell_rows) :]
            yield block, shared[block.cohorts, :, : block.years], cells, yearless

    @cached_property
    def _factor_by_factor(self) -> Staged:
        return Staged([factor for product in self.products for factor in (*product.weights, product.value)])

    def with_care(self, population: Population, block: Block) -> Array:
        """The slow way, for a block in which something has no value: that is an error only if it has any weight."""
        staged = self._factor_by_factor
        if self._careful is None or self._careful[0] is not population:
            self._careful = population, staged.for_cohorts(population)[0]
        factors = iter(staged.for_block(population, self._careful[1], block))
        values = np.empty((len(self.products), block.years, len(block.members)))
        for index, product in enumerate(self.products):
            values[index] = _product([next(factors) for _ in product.weights], next(factors))
        if (gaps := ~np.isfinite(values)).any():
            # The earliest year holds the cause, and later ones its consequences.
            column, row, index = np.argwhere(gaps.transpose(2, 1, 0))[0]
            raise self._explain(population, self.products[index], int(block.members[column]), int(row))
        return values

    def _explain(self, population: Population, product: Product, member: int, row: int) -> UndefinedValue:
        expression, cohort = product.expression, population.cohorts.of_member[member : member + 1]
        values = population.cohort_values(cohort)
        values |= {
            s: np.full((1, 1), population.columns[s.name][member]) for s in symbols_in(expression) - values.keys()
        }
        row = min(row, len(values[ROW]) - 1)
        cause = (
            find_fault(expression, values, row, self.places) if expression.args or expression.is_Symbol else TOO_LARGE
        )
        return UndefinedValue(product.subject, member, int(values[YEARS_ON][row, 0]), cause)


def _product(weights: Sequence[Array], value: Array) -> Array:
    result: Array = np.atleast_2d(value)
    with np.errstate(all="ignore"):
        for weight in weights:
            result = result * weight
    if not np.isfinite(result).all():
        for weight in weights:
            result = np.where(weight == 0, 0.0, result)
    return result
