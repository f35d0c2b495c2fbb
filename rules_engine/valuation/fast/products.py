"""Multiplying out one block's products, in only the years in which they count.

Most benefits are taken by few members of a block, or in few of its years, and a benefit's parts share most factors.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.program import Buffers
from rules_engine.valuation.fast.passes import Passes
from rules_engine.valuation.fast.population import Block


class Factors(NamedTuple):
    """Those of a product in which the members of a cohort can differ."""

    switches: tuple[Expr, ...]  # conditions without which it is zero
    yearly: tuple[Expr, ...]
    level: Expr  # the same in all years


class Cells(NamedTuple):
    """A product is zero outside its `years`. In those it is `by_year` times `level`; None stands for 1."""

    years: slice
    by_year: Array | None
    level: Array | None


class GroupCells:
    """One pass, which gives the cells of some products in each block, and the values of what a cohort shares."""

    def __init__(self, passes: Passes, products: Sequence[Factors], shared: Sequence[Expr]) -> None:
        self._products = passes.compiled.once(("products", *products), lambda: _Products(products))
        self._evaluate, self._buffers = passes.start(self._products.factors, shared), Buffers()
        self.shared = self._evaluate.shared

    def __call__(self, block: Block) -> Iterator[tuple[int, Cells]]:
        return self._products.of_block(self._evaluate(block), (block.years, len(block.members)), self._buffers)


class _Products:
    """The values of `factors` are wanted for each block."""

    def __init__(self, products: Sequence[Factors]) -> None:
        uses = Counter(factor for product in products for factor in (*product.switches, *product.yearly))
        levels = (product.level for product in products if not product.level.is_Rational)
        self.factors = [*(factor for factor, _ in uses.most_common()), *dict.fromkeys(levels)]
        place = {factor: index for index, factor in enumerate(self.factors)}
        # Neighbours in this order start with the same factors, whose product is then at hand.
        self._in_order = sorted(
            (
                sorted((place[switch] for switch in product.switches), reverse=True),
                sorted(place[factor] for factor in product.yearly),
                index,
                place.get(product.level),
            )
            for index, product in enumerate(products)
        )
        self._switches = {place[switch] for product in products for switch in product.switches}
        self._depth = max((len(product.switches) + len(product.yearly) for product in products), default=0)

    def of_block(
        self, values: Sequence[Array], shape: tuple[int, int], buffers: Buffers
    ) -> Iterator[tuple[int, Cells]]:
        """Each product that counts at all, by its place in the list. Its cells are good only until the next."""
        on = {switch: _years_on(values[switch], shape[0]) for switch in self._switches}
        memory, last, so_far = buffers.arrays(self._depth, shape), list[object](), list[Array]()
        for switches, yearly, index, level in self._in_order:
            first, end, chain = 0, shape[0], []
            for switch in switches:
                opens, closes, is_all_on = on[switch]
                first, end = max(first, opens), min(end, closes)
                if not is_all_on:
                    chain.append(switch)
            if first >= end:
                continue
            years, path, known = slice(first, end), [(first, end), *chain, *yearly], 0
            for old, new in zip(last, path, strict=False):
                if old != new:
                    break
                known += 1
            last = path
            del so_far[max(known - 1, 0) :]
            for factor in (*chain, *yearly)[len(so_far) :]:
                cells = values[factor]
                cells = cells[years] if cells.shape == shape else np.broadcast_to(cells, shape)[years]
                so_far.append(_times(so_far[-1], cells, memory[len(so_far), years]) if so_far else cells)
            yield index, Cells(years, so_far[-1] if so_far else None, None if level is None else values[level])


def _years_on(switch: Array, years: int) -> tuple[int, int, bool]:
    """From which and until which it holds for someone, and whether it holds for everyone in all of those."""
    if switch.dtype.kind != "b":  # it has gaps
        return 0, years, False
    if (count := np.count_nonzero(switch)) in (0, switch.size):
        return 0, years if count else 0, True
    if switch.ndim < 2 or len(switch) == 1:
        return 0, years, False
    first, end = int(switch.argmax()) // switch.shape[1], len(switch) - int(np.flip(switch.any(axis=1)).argmax())
    return first, end, count == (end - first) * switch.shape[1]


def _times(left: Array, right: Array, out: Array) -> Array:
    if left.dtype.kind == right.dtype.kind == "b":
        return left & right
    return np.multiply(left, right, out)
