"""Expressions compiled to a flat list of numpy calls.

`lambdify` would write and run Python source, and make a new array for every step. A list of calls runs no text,
works out each shared part once, and fills the same few arrays over and over, which keeps them in the cache.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial, reduce
from operator import itemgetter, or_
from typing import Any, NamedTuple

import numpy as np

from rules_engine.formula import conditions, kernels
from rules_engine.formula import expression as ex
from rules_engine.formula.algebra import may_be_undefined, subexpressions
from rules_engine.formula.expression import Array, Expr

Kernel = Callable[..., Array]

# Once it has been handed back a large array, the C library keeps freed memory in place of asking the system anew for
# that of every step. That asking can take longer than the arithmetic.
np.empty(4_000_000)


# Along which axes an array is expected to vary, as bits. Steps are ordered so that small arrays combine first.
NEVER, BY_ROW, BY_COLUMN, BY_CELL = range(4)

_FOLDS: dict[type, Kernel] = {
    ex.Sum: np.add,
    ex.Product: np.multiply,
    ex.Least: kernels.least,
    ex.Greatest: kernels.greatest,
}
_KERNELS: dict[type, Kernel] = {
    ex.WholePower: np.power,
    ex.Floor: kernels.floor,
    ex.Power: kernels.power,
    ex.Inverse: kernels.inverse,
}


class Buffers:
    """Memory that a program fills over and over, for as long as its caller goes through blocks."""

    def __init__(self) -> None:
        self._memory = np.empty(0)

    def arrays(self, count: int, shape: tuple[int, int]) -> Array:
        size = count * shape[0] * shape[1]
        if len(self._memory) < size:
            # Vector instructions are fastest on whole cache lines, of 64 bytes.
            memory = np.empty(size + size // 4 + 8)
            self._memory = memory[-memory.ctypes.data % 64 // 8 :]
        return self._memory[:size].reshape(count, *shape)

    def hold(self, array: Array) -> bool:
        return bool(np.may_share_memory(self._memory, array))


class _Condition(NamedTuple):
    """Two slots."""

    holds: int
    gaps: int


class Program:
    """Call it with an array for each of its `inputs`: the symbols, and any parts that are `given` ready-made."""

    def __init__(
        self, outputs: Sequence[Expr], varies: Mapping[Expr, int] | None = None, given: Collection[Expr] = ()
    ) -> None:
        self.inputs: dict[Expr, int] = {}
        self._start: list[Any] = []
        self._varies: list[int] = []
        self._steps: list[tuple[Kernel, tuple[int, ...], int]] = []
        self._emitted: dict[tuple[Kernel, tuple[int, ...]], int] = {}
        self._into_buffer: set[int] = set()
        self._slots: dict[Expr, int] = {}
        self._conditions: dict[Expr, _Condition] = {}
        self._no_gaps = self._slot(conditions.NO_GAPS)
        for part in subexpressions(outputs, given):
            if given and part in given:
                self._slots[part] = self.inputs[part] = self._slot(varies=(varies or {}).get(part, NEVER))
            elif not isinstance(part, ex.Label):
                self._slots[part] = self._compile(part, varies or {})
        self._outputs = [self._slots[output] for output in outputs]
        self._plan, self._buffer_count = self._schedule()

    def __call__(self, values: Mapping[Expr, Array]) -> list[Array]:
        return self.run([values[symbol] for symbol in self.inputs])

    def run(
        self, inputs: Sequence[Array], buffers: Buffers | None = None, shape: tuple[int, int] = (0, 0)
    ) -> list[Array]:
        """With the arrays in the order of `inputs`, which saves looking them up.

        Steps that vary by cell fill the `buffers`, in the `shape` of a full block, until these are next used.
        """
        slots = self._start.copy()
        for slot, value in zip(self.inputs.values(), inputs, strict=True):
            slots[slot] = value
        slots += list(buffers.arrays(self._buffer_count, shape)) if buffers else [None] * self._buffer_count
        slots.append(None)
        with np.errstate(all="ignore"):
            if 256 <= shape[1] < 8192:
                # With a buffer longer than a row, numpy copies a broadcast operand into it, at three times the cost.
                np.setbufsize(shape[1] // 16 * 16)
            for kernel, arguments, result, finished in self._plan:
                slots[result] = kernel(*arguments(slots))
                for slot in finished:
                    slots[slot] = None
        return [slots[slot] for slot in self._outputs]

    def _slot(self, start: object = None, varies: int = NEVER) -> int:
        self._start.append(start)
        self._varies.append(varies)
        return len(self._start) - 1

    def _emit(self, kernel: Kernel, *operands: int, buffered: bool = True) -> int:
        if (kernel, operands) not in self._emitted:
            varies = reduce(or_, (self._varies[operand] for operand in operands), NEVER)
            result = self._emitted[kernel, operands] = self._slot(varies=varies)
            self._steps.append((kernel, operands, result))
            if buffered and varies == BY_CELL:
                self._into_buffer.add(result)
        return self._emitted[kernel, operands]

    def _compile(self, part: Expr, varies: Mapping[Expr, int]) -> int:
        if part.is_Rational:
            return self._slot(np.array(_to_float(part)))
        if isinstance(part, ex.Undefined):
            return self._slot(np.array(np.nan))
        if part.is_Symbol:
            self.inputs[part] = self._slot(varies=varies.get(part, NEVER))
            return self.inputs[part]
        operands = [self._slots[argument] for argument in part.args if not isinstance(argument, ex.Label)]
        if isinstance(part, ex.Lookup):
            function = part.args[0].held
            return self._emit(lambda *given: function(*given[:-1]), *operands, buffered=False)
        if isinstance(part, ex.Steps):
            schedule = np.array([_to_float(argument) for argument in part.args[1:]])
            found = self._emit(kernels.steps, operands[0], self._slot(schedule[1::2]), self._slot(schedule[::2]))
            return self._marked(found, self._gaps_in(part.args[:1]))
        if part.is_Add:
            return self._sum(part)
        if part.is_Pow and part.args[1] == -1:
            return self._emit(np.divide, self._slot(np.array(1.0)), operands[0])
        if isinstance(part, ex.CONDITIONS):
            return self._marked(*self._condition(part))
        if isinstance(part, ex.Where):
            holds, gaps = self._condition(part.args[0])
            return self._marked(self._emit(kernels.where, holds, *operands[1:]), gaps)
        if type(part) in _FOLDS:
            # Among equals the older go first, so that a product is found again inside a longer one.
            ordered = sorted(operands, key=lambda slot: (self._varies[slot], slot))
            return reduce(lambda left, right: self._emit(_FOLDS[type(part)], left, right), ordered)
        return self._emit(_KERNELS[type(part)], *operands)

    def _condition(self, part: Expr) -> _Condition:
        if part not in self._conditions:
            self._conditions[part] = self._compile_condition(part)
        return self._conditions[part]

    def _compile_condition(self, part: Expr) -> _Condition:
        emit = partial(self._emit, buffered=False)
        if part.is_Rational:
            return _Condition(self._slot(np.array(part.p > 0)), self._no_gaps)
        if part in self.inputs or not isinstance(part, (*ex.CONDITIONS, ex.Where)):
            return _Condition(emit(conditions.holding, self._slots[part]), emit(conditions.gaps_in, self._slots[part]))
        if isinstance(part, ex.AtLeast | ex.Equal):
            return _Condition(self._compared(part), self._gaps_in(part.args))
        first, *rest = found = [self._condition(argument) for argument in part.args]
        if isinstance(part, ex.Not):
            return _Condition(emit(conditions.fails, *first), first.gaps)
        if isinstance(part, ex.Where):
            cases = list(zip((first.holds, emit(conditions.fails, *first)), rest, strict=True))
            holds = emit(conditions.either, *(emit(conditions.both, when, then.holds) for when, then in cases))
            gaps = (self._gaps(conditions.gaps_where, then.gaps, when) for when, then in cases)
            return _Condition(holds, reduce(self._joined, gaps, first.gaps))
        ordered = sorted(found, key=lambda one: (self._varies[one.holds], one.holds))
        if isinstance(part, ex.All):
            return reduce(self._both, ordered)
        holds = reduce(partial(emit, conditions.either), (one.holds for one in ordered))
        return _Condition(
            holds, self._gaps(conditions.gaps_unless, reduce(self._joined, (c.gaps for c in found)), holds)
        )

    def _compared(self, part: Expr) -> int:
        left, right = (self._slots[argument] for argument in part.args)
        kernel: Kernel = kernels.equal if isinstance(part, ex.Equal) else kernels.at_least
        if isinstance(part, ex.AtLeast) and part.args[1].is_Rational:
            kernel, right = np.greater_equal, self._slot(np.array(kernels.less_slack(self._start[right], None)))
        elif isinstance(part, ex.AtLeast) and isinstance(part.args[1], ex.Greatest):
            # Each of the values is set against their greatest, whose slack is then found once.
            kernel, right = np.greater_equal, self._emit(kernels.less_slack, right)
        return self._emit(kernel, left, right, buffered=False)

    def _both(self, left: _Condition, right: _Condition) -> _Condition:
        holds, gaps = self._emit(conditions.both, left.holds, right.holds, buffered=False), self._no_gaps
        if left.gaps != gaps or right.gaps != gaps:
            gaps = self._emit(conditions.gaps_of_both, *left, *right, buffered=False)
        return _Condition(holds, gaps)

    def _gaps(self, kernel: Kernel, gaps: int, other: int) -> int:
        return gaps if gaps == self._no_gaps else self._emit(kernel, gaps, other, buffered=False)

    def _joined(self, gaps: int, more: int) -> int:
        return (
            gaps
            if more in (self._no_gaps, gaps)
            else more
            if gaps == self._no_gaps
            else self._gaps(conditions.either, gaps, more)
        )

    def _gaps_in(self, operands: Sequence[Expr]) -> int:
        undefined = (self._slots[operand] for operand in operands if may_be_undefined(operand))
        return reduce(
            self._joined, (self._emit(conditions.gaps_in, slot, buffered=False) for slot in undefined), self._no_gaps
        )

    def _marked(self, result: int, gaps: int) -> int:
        return result if gaps == self._no_gaps else self._emit(conditions.marked, result, gaps, buffered=False)

    def _sum(self, part: Expr) -> int:
        total, *rest = sorted(part.args, key=lambda term: self._varies[self._slots[term]])
        # Adding two arrays of booleans would give their `or`.
        result = self._slots[total]
        if _may_be_boolean(total):
            result = self._emit(kernels.as_number, result, buffered=False)
        for term in rest:
            if term.is_Mul and len(term.args) == 2 and term.args[0] == -1 and term not in self.inputs:
                result = self._emit(np.subtract, result, self._slots[term.args[1]])
            else:
                result = self._emit(np.add, result, self._slots[term])
        return result

    def _schedule(self) -> tuple[list[tuple[Kernel, Callable[..., Any], int, list[int]]], int]:
        """Drop the steps that nothing uses, and give each of the others a buffer that is free at the time."""
        last_use: dict[int, int] = dict.fromkeys(self._outputs, len(self._steps))
        owner_use: dict[int, int] = dict(last_use)
        needed = []
        for position in reversed(range(len(self._steps))):
            kernel, operands, result = self._steps[position]
            if result in last_use:
                needed.append(position)
                for operand in operands:
                    last_use.setdefault(operand, position)
                    owner_use.setdefault(operand, position)
                if kernel in (conditions.marked, kernels.as_number):  # these may hand their operand on
                    owner_use[operands[0]] = max(owner_use[operands[0]], owner_use[result])
        free: list[int] = []
        freed_after: dict[int, list[int]] = {}
        plan, count = list[tuple[Kernel, Callable[..., Any], int, list[int]]](), 0
        for position in reversed(needed):
            kernel, operands, result = self._steps[position]
            in_place = isinstance(kernel, np.ufunc) or kernel in (kernels.least, kernels.greatest, kernels.where)
            if in_place:
                free += freed_after.pop(position, [])
            buffer = -1
            if result in self._into_buffer:
                buffer, count = (free.pop(), count) if free else (count, count + 1)
                freed_after.setdefault(owner_use[result], []).append(buffer)
            free += freed_after.pop(position, [])
            # The buffers follow the slots, and the last of all is None.
            out = buffer if buffer < 0 else len(self._start) + buffer
            arguments = itemgetter(*operands, out) if operands else itemgetter(slice(-1, None))
            plan.append((kernel, arguments, result, [slot for slot in operands if last_use[slot] == position]))
        return plan, count


def _may_be_boolean(part: Expr) -> bool:
    if part.is_Mul:
        return all(map(_may_be_boolean, part.args))
    return bool(part.is_Symbol or isinstance(part, ex.CONDITIONS))


def _to_float(value: Expr) -> float:
    try:
        return float(value.p / value.q)
    except OverflowError:
        return np.nan


def evaluate(expression: Expr, values: Mapping[Expr, Array]) -> Array:
    return Program([expression])(values)[0]
