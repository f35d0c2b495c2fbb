"""Expressions compiled to a flat list of numpy calls.

`lambdify` would write and run Python source, and make a new array for every step. A list of calls runs no text,
works out each shared part once, and fills the same few arrays over and over, which keeps them in the cache.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from operator import itemgetter
from typing import Any

import numpy as np

from rules_engine.formula import conditions, kernels
from rules_engine.formula.calls import Calls, Kernel
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.translation import Translation
from rules_engine.memory import keep_freed_memory

# A kernel, what fetches its arguments from the slots, the slot of its result, and those that are then finished with.
_Step = tuple[Kernel, Callable[..., Any], int, list[int]]

_HAND_ON = (conditions.marked, kernels.as_number)  # which may give back their operand
_IN_PLACE = (kernels.least, kernels.greatest, kernels.where)  # which may fill an operand, as any ufunc may

keep_freed_memory()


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


class Program:
    """Call it with an array for each of its `inputs`: the symbols, and any parts that are `given` ready-made."""

    def __init__(
        self, outputs: Sequence[Expr], varies: Mapping[Expr, int] | None = None, given: Collection[Expr] = ()
    ) -> None:
        calls = Translation(outputs, varies or {}, given)
        self.inputs, self._start, self._outputs = calls.inputs, calls.start, [calls.slots[part] for part in outputs]
        self._plan, self._buffer_count = _scheduled(calls, self._outputs)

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


def _scheduled(calls: Calls, outputs: Sequence[int]) -> tuple[list[_Step], int]:
    """Drops the calls that nothing uses, and gives each of the others a buffer that is free at the time."""
    last_use: dict[int, int] = dict.fromkeys(outputs, len(calls.made))
    owner_use, needed = dict(last_use), []
    for position, ((kernel, operands), result) in reversed(list(enumerate(calls.made.items()))):
        if result in last_use:
            needed.append((position, kernel, operands, result))
            for operand in operands:
                last_use.setdefault(operand, position)
                owner_use.setdefault(operand, position)
            if kernel in _HAND_ON:
                owner_use[operands[0]] = max(owner_use[operands[0]], owner_use[result])
    free, freed_after, plan, count = list[int](), dict[int, list[int]](), list[_Step](), 0
    for position, kernel, operands, result in reversed(needed):
        if isinstance(kernel, np.ufunc) or kernel in _IN_PLACE:
            free += freed_after.pop(position, [])
        buffer = -1
        if result in calls.into_buffer:
            buffer, count = (free.pop(), count) if free else (count, count + 1)
            freed_after.setdefault(owner_use[result], []).append(buffer)
        free += freed_after.pop(position, [])
        # The buffers follow the slots, and the last of all is None.
        out = buffer if buffer < 0 else len(calls.start) + buffer
        arguments = itemgetter(*operands, out) if operands else itemgetter(slice(-1, None))
        plan.append((kernel, arguments, result, [slot for slot in operands if last_use[slot] == position]))
    return plan, count


def evaluate(expression: Expr, values: Mapping[Expr, Array]) -> Array:
    return Program([expression])(values)[0]
