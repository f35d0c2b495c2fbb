"""Shifting, scaling, improving and joining tables, as operations on whole arrays."""

import math
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from rules_engine import limits
from rules_engine.data.arrays import Floats
from rules_engine.data.tables.rate_table import AGES, YEARS

NEGLIGIBLE = 1e-30  # a rate too small to divide by


@dataclass(frozen=True)
class Layer:
    """A table in the making. `grid` has the axes of `RateTable.grid`."""

    grid: Floats
    first_ages: tuple[int, int]
    last_ages: tuple[int, int]
    factors: bool = False  # not chances, so not held to 1
    # By sex and age, the position in AGES at which the source was read, which is where a scale is read too.
    read_at: Floats = field(default_factory=lambda: np.tile(np.arange(float(len(AGES))), (2, 1)))

    def with_rates(self, grid: Floats) -> "Layer":
        return replace(self, grid=grid if self.factors else np.minimum(grid, 1.0))


def _pair(ages: NDArray[np.intp]) -> tuple[int, int]:
    male, female = ages.clip(0, limits.OLDEST_AGE)
    return int(male), int(female)


def aligned(layers: list[Layer]) -> list[Floats]:
    """The layers' grids, brought to one shape."""
    services = max(layer.grid.shape[2] for layer in layers)
    grids = []
    for layer in layers:
        own = layer.grid.shape[2]
        steps = [*np.minimum(np.arange(services - 1), max(own - 2, 0)), own - 1]
        grids.append(layer.grid[:, :, steps])
    return list(np.broadcast_arrays(*grids))


def nearest_filled(grid: Floats, axis: int) -> Floats:
    """The grid with its first and last rates along an axis carried outwards. Gaps between them stay."""
    known = np.isfinite(grid)
    size = grid.shape[axis]
    first = known.argmax(axis=axis, keepdims=True)
    last = size - 1 - np.flip(known, axis).argmax(axis=axis, keepdims=True)
    steps = np.arange(size).reshape([size if dimension == axis else 1 for dimension in range(grid.ndim)])
    return np.take_along_axis(grid, np.clip(steps, first, last), axis)


def carried_on(layer: Layer) -> Layer:
    grid = nearest_filled(layer.grid, 1)
    if grid.shape[2] > 1:
        grid[:, :, :-1] = nearest_filled(grid[:, :, :-1], 2)
    return replace(layer, grid=grid)


def following(layer: Layer, guide: Layer) -> Layer:
    """Outside its own ages the layer follows the guide, scaled to meet the nearest of its own rates."""
    grid, shape = (grid.copy() for grid in aligned([layer, guide]))
    for sex in range(2):
        first, last = layer.first_ages[sex] + 1, layer.last_ages[sex] + 1
        for edge, outside in ((first, slice(first)), (last, slice(last + 1, None))):
            meets = np.where(shape[sex, edge] > NEGLIGIBLE, shape[sex, edge], np.nan)
            grid[sex, outside] = shape[sex, outside] * (grid[sex, edge] / meets)
    first_ages = _pair(np.minimum(layer.first_ages, guide.first_ages))
    last_ages = _pair(np.maximum(layer.last_ages, guide.last_ages))
    return replace(layer, first_ages=first_ages, last_ages=last_ages).with_rates(grid)


def shifted(layer: Layer, years: float) -> Layer:
    """Each age takes the rate of the age `years` older, on a straight line between whole ages."""
    whole = math.floor(years)
    lower = _shifted_by_whole_years(layer, whole)
    if not (part := years - whole):
        return lower
    upper = _shifted_by_whole_years(layer, whole + 1)
    return replace(blended([lower, upper], [1 - part, part]), read_at=(1 - part) * lower.read_at + part * upper.read_at)


def _shifted_by_whole_years(layer: Layer, years: int) -> Layer:
    """An age shifted below the table takes its first rate."""
    steps = np.arange(len(AGES))
    source = np.clip(steps + years, 0, len(AGES) - 1)
    grid = layer.grid[:, source]
    for sex, first in enumerate(layer.first_ages):
        pushed_below = (steps > first) & (source <= first)
        grid[sex, pushed_below] = layer.grid[sex, first + 1]
    first_ages = _pair(np.array(layer.first_ages) - max(years, 0))
    return Layer(grid, first_ages, _pair(np.array(layer.last_ages) - years), layer.factors, layer.read_at[:, source])


def multiplied(layer: Layer, factor: float | Floats) -> Layer:
    return layer.with_rates(layer.grid * factor)


def floored(layer: Layer, least: float) -> Layer:
    return layer.with_rates(np.maximum(layer.grid, least))


def improved(layer: Layer, scale: Floats, base_year: int, to_year: int | None) -> Layer:
    """`scale` is by sex, `AGES` and `YEARS`. With `to_year`, every year has the rates of that one."""
    at, sexes = layer.read_at, np.arange(len(scale))[:, None]
    rates, older = (scale[sexes, end(at).astype(np.intp)] for end in (np.floor, np.ceil))
    yearly = np.where(base_year < YEARS, 1 - rates - at[:, :, None] % 1 * (older - rates), 1.0)
    factors = np.cumprod(yearly, axis=2)
    if to_year is not None:
        factors = factors[:, :, [to_year - YEARS[0]]]
    return layer.with_rates(layer.grid * factors[:, :, None, :])


def by_sex(male: Layer, female: Layer) -> Layer:
    men, women = aligned([male, female])
    return Layer(
        np.stack([men[0], women[1]]),
        (male.first_ages[0], female.first_ages[1]),
        (male.last_ages[0], female.last_ages[1]),
        male.factors or female.factors,
        np.stack([male.read_at[0], female.read_at[1]]),
    )


def spliced(layers: list[Layer], spans: list[tuple[int, int]]) -> Layer:
    """At each age, the first layer that has a rate and whose span of ages allows it."""
    grids = aligned(layers)
    grid, read_at = np.full(grids[0].shape, np.nan), layers[0].read_at.copy()
    firsts, lasts = [], []
    for layer, own, (low, high) in reversed(list(zip(layers, grids, spans, strict=True))):
        gives = np.isfinite(own) & ((low <= AGES) & (high >= AGES))[:, None, None]
        np.copyto(grid, own, where=gives)
        np.copyto(read_at, layer.read_at, where=gives.any(axis=(2, 3)))
        firsts.append(np.maximum(layer.first_ages, low))
        lasts.append(np.minimum(layer.last_ages, high))
    factors = any(layer.factors for layer in layers)
    return Layer(grid, _pair(np.min(firsts, axis=0)), _pair(np.max(lasts, axis=0)), factors, read_at)


def blended(layers: list[Layer], weights: list[float]) -> Layer:
    """The weighted mean, at the ages that every layer has."""
    grids = aligned(layers)
    grid = sum((own * weight for own, weight in zip(grids, weights, strict=True)), np.zeros(grids[0].shape))
    first_ages = _pair(np.max([layer.first_ages for layer in layers], axis=0))
    last_ages = _pair(np.min([layer.last_ages for layer in layers], axis=0))
    factors = any(layer.factors for layer in layers)
    return Layer(grid, first_ages, last_ages, factors, layers[0].read_at).with_rates(grid)
