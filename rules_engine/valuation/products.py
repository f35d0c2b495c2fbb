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
from rules_engine.formula.program import BY_COLUMN, BY_ROW, NEVER, Program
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
    """Expressions compiled in two stages: what cohorts share, and then the rest, block by block.

    The symbols in `supplied` are no census columns: the caller gives their arrays for each block.
    """

    def __init__(self, outputs: Sequence[Expr], shared: Sequence[Expr] = (), supplied: Sequence[Expr] = ()) -> None:
        personal = member_symbols(*outputs)
        inner, lifted = hoist(outputs, personal, "cohort")
        self._by_cohort, self._lifted_count = Program([*lifted.values(), *shared]), len(lifted)
        varies = {symbol: BY_ROW if uses(part, _YEARLY) else NEVER for symbol, part in lifted.items()}
        self._by_member = Program(inner, varies | dict.fromkeys(personal, BY_COLUMN))
        self._columns = [symbol for symbol in self._by_member.inputs if symbol in personal and symbol not in supplied]
        positions = {symbol: position for position, symbol in enumerate((*lifted, *self._columns, *supplied))}
        self._order = [positions[symbol] for symbol in self._by_member.inputs]

    def for_cohorts(self, population: Population) -> tuple[list[Array], list[Array]]:
        """What the second stage needs, and the shared expressions."""
        values = [np.atleast_2d(value) for value in self._by_cohort(population.cohort_values())]
        return values[: self._lifted_count], values[self._lifted_count :]

    def for_block(self, population: Population, lifted: list[Array], block: Block, *supplied: Array) -> list[Array]:
        years, cohorts = block.years, block.cohorts
        given = [value[:years] if value.shape[1] == 1 else value[:years].take(cohorts, axis=1) for value in lifted]
        given += [population.columns[symbol.name][block.members][None, :] for symbol in self._columns]
        given += supplied
        return self._by_member.run([given[position] for position in self._order], (years, len(block.members)))


class _SumOverYears(ex.Function):
    """Of weights by cohort, product and year, times cells by year and member, times a factor by member."""

    def __call__(self, *arguments: Array) -> Array:
        weights, cells, factor = arguments
        if cells.ndim == 0:
            return weights.sum(axis=2).T * (cells * factor)  # type: ignore[no-any-return]
        sums: Array = weights[0] @ cells if len(weights) == 1 else np.einsum("mpy,ym->pm", weights, cells)
        return sums if factor.ndim == 0 else np.multiply(sums, factor, sums)


_SUM_OVER_YEARS = _SumOverYears("sum over years")


class Summation:
    def __init__(self, products: Sequence[Product], places: Mapping[Expr, Place]) -> None:
        self.products, self.places = products, places
        self._careful: tuple[Population, list[Array]] | None = None
        shared: dict[Expr, int] = {}
        groups: dict[tuple[Expr, Expr], list[int]] = {}
        self._shared_parts: list[tuple[list[int], int]] = []
        for index, product in enumerate(products):
            weights = [factor for weight in product.weights for factor in factors_of(weight)]
            value = ex.multiply(*(factor for factor in factors_of(product.value) if not member_symbols(factor)))
            common = [shared.setdefault(weight, len(shared)) for weight in weights if not member_symbols(weight)]
            self._shared_parts.append((common, shared.setdefault(value, len(shared))))
            personal = [factor for factor in (*weights, *factors_of(product.value)) if member_symbols(factor)]
            cell, yearless = (
                ex.multiply(*(f for f in personal if uses(f, _YEARLY) == by_year)) for by_year in (True, False)
            )
            groups.setdefault((cell, yearless), []).append(index)
        self._shared, self._groups = list(shared), groups

    @cached_property
    def _summing(self) -> Staged:
        """Each group's cells are added up as soon as they are made, while they are still in the cache."""
        weights = [ex.Symbol(f"weights {index}") for index in range(len(self._groups))]
        sums = [
            ex.Lookup(_SUM_OVER_YEARS.label, weight, *group)
            for weight, group in zip(weights, self._groups, strict=True)
        ]
        return Staged(sums, self._shared, weights)

    @cached_property
    def _cell_by_cell(self) -> Staged:
        return Staged([factor for group in self._groups for factor in group], self._shared)

    def by_member(self, population: Population) -> Iterator[tuple[Array, Array]]:
        """For each block: its members, and each product's sum over the years for each of them."""
        rows = [np.array(indices) for indices in self._groups.values()]
        for block, outputs, _ in self._blocks(self._summing, population):
            sums = np.empty((len(self.products), len(block.members)))
            for indices, output in zip(rows, outputs, strict=True):
                sums[indices] = output
            yield block.members, sums if np.isfinite(sums).all() else self.with_care(population, block).sum(axis=1)

    def by_start_and_year(self, population: Population, scale: Array, years: int, into: Array) -> Array:
        """The sums over the members, each times `scale`, by their first year and by the year itself."""
        starts = int(population.cohorts.start.max()) + 1
        totals = np.zeros((len(into), starts * years))
        for block, values in self.by_cell(population, into):
            first = population.cohorts.start[block.cohorts].astype(np.intp)
            cell = first * (years + 1) + np.arange(block.years)[:, None]
            for total, value in zip(totals, values, strict=True):
                scaled = value @ scale[block.members, None] if len(block.cohorts) == 1 else value * scale[block.members]
                total += np.bincount(cell.ravel(), scaled.ravel(), len(total))[: len(total)]
        return totals.reshape(len(into), starts, years)

    def by_cell(self, population: Population, into: Array) -> Iterator[tuple[Block, Array]]:
        """For each block, by year and member: the sums of products that the rows of `into` pick out."""
        shares = [into[:, indices] for indices in self._groups.values()]
        rows = [np.flatnonzero(share.any(axis=1)) for share in shares]
        mixes = [share[used] for share, used in zip(shares, rows, strict=True)]
        for block, outputs, weights in self._blocks(self._cell_by_cell, population, mixes):
            values = np.zeros((len(into), block.years, len(block.members)))
            with np.errstate(all="ignore"):
                for used, shared, cell, factor in zip(rows, weights, outputs[::2], outputs[1::2], strict=True):
                    personal = cell * factor
                    for position, row in enumerate(used):
                        values[row] += shared[:, position].T * personal
            is_sound = np.isfinite(values).all()
            yield block, values if is_sound else np.tensordot(into, self.with_care(population, block), 1)

    def _blocks(
        self, staged: Staged, population: Population, mixes: Sequence[Array] = ()
    ) -> Iterator[tuple[Block, list[Array], list[Array]]]:
        lifted, parts = staged.for_cohorts(population)
        by_group = []
        for indices in self._groups.values():
            by_group.append(np.empty((len(population.cohorts), len(indices), int(population.years.max()))))
            for position, index in enumerate(indices):
                weights, value = self._shared_parts[index]
                by_group[-1][:, position] = _product([parts[weight] for weight in weights], parts[value]).T
        with np.errstate(all="ignore"):
            by_group = [mix @ group for mix, group in zip(mixes, by_group, strict=True)] if mixes else by_group
        for block in tracked(list(population.cohorts.blocks(population.years)), "Valuing members"):
            shared = [group[block.cohorts, :, : block.years] for group in by_group]
            yield block, staged.for_block(population, lifted, block, *shared), shared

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
