"""Telling apart the cases of an annuity, such as its ages and years, so that each is worked out once."""

import math
from collections.abc import Sequence

import numpy as np

from rules_engine.formula import expression as ex
from rules_engine.formula.expression import Array

_ROOM = 50_000


def cells_where(chosen: Array, *arrays: Array) -> list[Array]:
    """The same cells of each array, in a line."""
    return [np.broadcast_to(array, chosen.shape)[chosen] for array in arrays]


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
    if (
        most - least < min(values.size + 200, _ROOM)
        and ((whole := (values - least).astype(np.int64)) + least == values).all()
    ):
        return whole, int(most - least) + 1
    found, which = np.unique(values, return_inverse=True)
    return which.reshape(values.shape), len(found)


class CaseNumbers(ex.Function):
    """Numbers each combination of its arguments, in the order in which they are first met."""

    may_be_undefined = is_slow = False

    def __init__(self) -> None:
        super().__init__("case")
        self.count = 0
        self._marks, self._numbers, self._cases = np.empty(0), np.empty(0, np.intp), np.empty((0, 0))

    def __call__(self, *arguments: Array) -> Array:
        keys, which = distinct([*arguments, np.zeros(())])
        cases = np.concatenate(keys, dtype=np.float64)
        marks, numbers = _marks(cases), np.full(cases.shape[1], -1)
        if self.count:
            # A case whose mark another has taken gets a new number each time, which does no harm.
            found = self._numbers.take(self._marks.searchsorted(marks), mode="clip")
            is_same = self._cases.take(found, axis=1).view(np.int64) == cases.view(np.int64)
            numbers = np.where(is_same.all(axis=0), found, -1)
        if len(new := np.flatnonzero(numbers < 0)):
            numbers[new], marks = self.count + np.arange(len(new)), np.concatenate((self._marks, marks[new]))
            order, cases = marks.argsort(kind="stable"), cases.take(new, axis=1)
            self._marks, self._numbers = marks[order], np.concatenate((self._numbers, numbers[new]))[order]
            self._cases = np.concatenate((self._cases, cases), axis=1) if self.count else cases
            self.count += len(new)
        return numbers.take(which)

    def facts_of(self, numbers: Array) -> Array:
        """A row for each argument, and a last one of zeros, so that there is always one."""
        return self._cases.take(numbers.astype(np.intp), axis=1)


def _marks(cases: Array) -> Array:
    """One number for each. No sum of whole multiples of these weights is zero, so unlike cases seldom share one."""
    marks = np.zeros(cases.shape[1])
    for index, row in enumerate(cases if np.isfinite(cases).all() else np.where(np.isfinite(cases), cases, -1.0)):
        marks += row * math.exp(index / 7)
    return marks
