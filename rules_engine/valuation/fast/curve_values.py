"""Pensions' values, read off their curves. For one case, such as an age and sex, each stretch is a line."""

import numpy as np

from rules_engine.formula.expression import Array
from rules_engine.valuation.fast.curves import LARGEST_ALLOWANCE, Curve

# A float's leading bits are a logarithm, and so sort allowances into bands a fifth of a percent wide with no search.
_SHIFT = 43
_FIRST_BAND, _LAST_BAND = (int(np.float64(end).view(np.int64)) >> _SHIFT for end in (64, LARGEST_ALLOWANCE))
_BAND_STARTS = np.append(0.0, (np.arange(_FIRST_BAND + 1, _LAST_BAND + 1) << _SHIFT).view(np.float64))
BYTES = 60_000_000
_LEAST_ROOM = 300_000


class _Growing:
    """An array that is added to at its end."""

    def __init__(self, first: Array) -> None:
        self.values, self.used = first, len(first)

    def room_for(self, count: int) -> Array:
        start, self.used = self.used, self.used + count
        if self.used > len(self.values):
            held, self.values = self.values[:start], np.empty(max(4 * self.used, _LEAST_ROOM), self.values.dtype)
            self.values[:start] = held
        return self.values[start : self.used]


class CurveValues:
    """By the number of the case. One that has not been added is worth nothing."""

    def __init__(self) -> None:
        # A case's bands lead to a stretch, counted through all curves, and its offset from there to a line.
        self._bands, self._offsets = np.zeros((2, 1), np.intp)
        self._stretch_of_band = _Growing(np.zeros(len(_BAND_STARTS), np.intp))
        self._ends, self._lines = _Growing(np.full(1, np.inf)), _Growing(np.zeros(1, np.complex128))
        self._curves: dict[bytes, tuple[int, int]] = {}

    @property
    def is_full(self) -> bool:
        return 16 * self._lines.used + 8 * self._stretch_of_band.used > BYTES

    def bands_of(self, cases: Array, count: int) -> Array:
        """Zero for a case that has not been added. `count` is how many cases there are."""
        if (more := count - len(self._bands)) > 0:
            self._bands, self._offsets = np.pad(self._bands, (0, more)), np.pad(self._offsets, (0, more))
        return self._bands.take(cases)

    def add(self, cases: Array, curve: Curve, worth: Array) -> None:
        """`worth` is that of each year's payment of 1, by year and case."""
        if (name := curve.corners.tobytes()) not in self._curves:
            self._curves[name] = self._stretch_of_band.used, self._ends.used
            stretches = self._ends.used + curve.corners.searchsorted(_BAND_STARTS)
            self._stretch_of_band.room_for(len(stretches))[:] = stretches
            self._ends.room_for(len(curve.corners) + 1)[:] = np.append(curve.corners, np.inf)
        (self._bands[cases], first_stretch), count = self._curves[name], len(curve.corners) + 1
        self._offsets[cases] = self._lines.used - first_stretch + count * np.arange(len(cases))
        # A line's base and slope lie side by side, and so are fetched in one step.
        lines = self._lines.room_for(count * len(cases)).view(np.float64).reshape(len(cases), 2 * count)
        np.matmul(worth.T, curve.lines[: len(worth)].reshape(len(worth), 2 * count), lines)

    def read(self, cases: Array, bands: Array, first: Array, out: Array) -> None:
        """Into `out`, for the `first` allowances."""
        band = first.view(np.int64) >> _SHIFT
        band -= _FIRST_BAND
        np.maximum(band, np.zeros((1, band.shape[1]), np.int64), out=band)
        band += bands
        stretch = self._stretch_of_band.values.take(band, mode="clip")
        cells, amounts, ends = stretch.ravel(), first.ravel(), self._ends.values
        beyond = np.flatnonzero(amounts > ends.take(cells, mode="clip"))
        while len(beyond):  # the few that lie past a corner within their band
            cells[beyond] += 1
            beyond = beyond[amounts[beyond] > ends[cells[beyond]]]
        stretch += self._offsets.take(cases)
        lines = self._lines.values.take(stretch, mode="clip")
        np.multiply(lines.imag, first, out)
        out += lines.real
