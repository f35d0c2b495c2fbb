"""A list of numpy calls as it is being written. Each fills a slot, and none is made twice."""

from collections.abc import Callable
from typing import Any

from rules_engine.formula.expression import Array

Kernel = Callable[..., Array]

# Along which axes an array is expected to vary, as bits. Calls are ordered so that small arrays combine first.
NEVER, BY_ROW, BY_COLUMN, BY_CELL = range(4)


class Calls:
    def __init__(self) -> None:
        self.start: list[Any] = []  # by slot: a constant, or None
        self.varies: list[int] = []
        self.made: dict[tuple[Kernel, tuple[int, ...]], int] = {}  # in order, each with the slot that it fills
        self.into_buffer: set[int] = set()

    def slot(self, start: object = None, varies: int = NEVER) -> int:
        self.start.append(start)
        self.varies.append(varies)
        return len(self.start) - 1

    def call(self, kernel: Kernel, *operands: int) -> int:
        """For a kernel that makes its own result."""
        if (result := self.made.get((kernel, operands))) is None:
            varies = NEVER
            for operand in operands:
                varies |= self.varies[operand]
            result = self.made[kernel, operands] = self.slot(varies=varies)
        return result

    def fill(self, kernel: Kernel, *operands: int) -> int:
        """For one that can fill a buffer of floats."""
        if self.varies[result := self.call(kernel, *operands)] == BY_CELL:
            self.into_buffer.add(result)
        return result

    def smallest_first(self, slot: int) -> tuple[int, int]:
        """Among equals the older go first, so that a product is found again inside a longer one."""
        return self.varies[slot], slot
