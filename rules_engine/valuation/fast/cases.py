"""Telling apart the cases of an annuity, such as its ages and years, so that each is worked out once."""

import math
from collections.abc import Sequence

import numpy as np

from rules_engine.formula.expression import Array

_ROOM = 50_000


def distinct(arguments: Sequence[Array]) -> tuple[list[Array], Array]:
    """Each combination of the arguments once, as rows, and which of them each cell has."""
    shape = np.broadcast_shapes(*(argument.shape for argument in arguments))
    codes, room = np.zeros(shape, np.int64), 1
    for argument in (argument for argument in arguments if argument.size > 1):
        if 1 < room <= _ROOM and argument.shape == shape:
            # Most arguments follow from those before them, as a spouse's age does from the member's.
            of_code = np.empty(room, argument.dtype)
            of_code[codes] = argument
            if (of_code.take(codes) == argument).all():
                continue
        which, count = _numbered(argument)
        if room * count > _ROOM:
            codes, room = _numbered(codes)
        codes, room = codes * count + which, room * count
    if room > _ROOM:
        codes, room = _numbered(codes)
    cell_of = np.full(room, -1)
    cell_of[codes.ravel()] = np.arange(codes.size)
    is_used = cell_of >= 0
    cells = np.unravel_index(cell_of[is_used], shape or (1,))
    keys = [np.broadcast_to(argument, shape or (1,))[cells][None, :] for argument in arguments]
    return keys, np.asarray((np.cumsum(is_used) - 1)[codes])


def _numbered(values: Array) -> tuple[Array, int]:
    """Whole numbers that tell the values apart, and a bound on them. Ages and years need no sorting."""
    values = values.view(np.uint8) if values.dtype.kind == "b" else values
    least, most = values.min(), values.max()
    if most - least < 200 and ((whole := (values - least).astype(np.int64)) + least == values).all():
        return whole, int(most - least) + 1
    found, which = np.unique(values, return_inverse=True)
    return which.reshape(values.shape), len(found)


class KnownCases:
    """Numbers cases in the order in which they are first met. A case is a column of numbers."""

    def __init__(self) -> None:
        self.count = 0
        self._marks, self._numbers, self._cases = np.empty(0), np.empty(0, np.intp), np.empty((0, 0), np.int64)

    def numbers_of(self, cases: Array) -> Array:
        """-1 for any that is not known. One whose mark another has taken is never known, which only costs time."""
        if not self.count:
            return np.full(cases.shape[1], -1)
        numbers = self._numbers.take(self._marks.searchsorted(_marks(cases)), mode="clip")
        return np.where((self._cases.take(numbers, axis=1) == cases.view(np.int64)).all(axis=0), numbers, -1)

    def add(self, cases: Array) -> Array:
        """Their new numbers."""
        numbers, marks = self.count + np.arange(cases.shape[1]), np.concatenate((self._marks, _marks(cases)))
        order, bits = marks.argsort(kind="stable"), cases.view(np.int64)
        self._marks, self._numbers = marks[order], np.concatenate((self._numbers, numbers))[order]
        self._cases = np.concatenate((self._cases, bits), axis=1) if self.count else bits
        self.count += len(numbers)
        return numbers


def _marks(cases: Array) -> Array:
    """One number for each. No sum of whole multiples of these weights is zero, so unlike cases seldom share one."""
    marks = np.zeros(cases.shape[1])
    for index, row in enumerate(cases if np.isfinite(cases).all() else np.where(np.isfinite(cases), cases, -1.0)):
        marks += row * math.exp(index / 7)
    return marks
