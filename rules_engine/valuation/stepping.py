"""Payments whose increases are not linear, such as capped ones: allowances are followed through every year."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from rules_engine.formula import expression as ex
from rules_engine.formula.algebra import bends_in, hoist, uses
from rules_engine.formula.expression import Array, Expr
from rules_engine.formula.program import BY_CELL, Program
from rules_engine.valuation.streams import ALLOWANCE, FLOW_YEARS, FUNDED_ALLOWANCE, SINCE_EXIT, Payout, Stream, distinct
from rules_engine.valuation.walking import Chances, Steps, Walk, Years, corners
from rules_engine.valuation.workshop import Workshop

# With this many members to a key, it pays to draw their value as a curve in the first allowance.
_WORTH_A_CURVE = 200
_END_OF_CURVE = 1e9


class SteppedStream(Stream):
    """`personal` holds the symbols that differ within a cohort. A last argument says whether a value is needed."""

    def __init__(
        self, payout: Payout, symbols: Sequence[Expr], interest: Fraction, workshop: Workshop, personal: frozenset[Expr]
    ) -> None:
        super().__init__(payout, symbols, interest, workshop)
        chances = (payout.years, payout.at_start, payout.at_end)
        self._personal = [s for s in symbols if s in personal and not any(uses(chance, {s}) for chance in chances)]
        self._shared = [symbol for symbol in symbols if symbol not in self._personal]
        inner = {ALLOWANCE, FUNDED_ALLOWANCE, *self._personal}
        (*increases, amount), lifted = hoist([payout.increase, payout.funded_increase, payout.amount], inner, "yearly")
        self._lifted = list(lifted)
        self._chances = workshop.once(("chances", *chances), lambda: Program(chances[1:]))
        self._yearly = Program([ex.YES if uses(payout.may_increase, inner) else payout.may_increase, *lifted.values()])
        self._first, varies = Program([payout.first_allowance]), dict.fromkeys(inner, BY_CELL)
        is_plain = payout.amount == FUNDED_ALLOWANCE
        self._steps = Steps(Program(increases, varies), None if is_plain else Program([amount], varies))
        bends = bends_in(increases, inner) if is_plain and self._personal == [payout.first_allowance] else None
        self._bends = None if bends is None else [Program([bend]) for bend in bends]

    def __call__(self, *arguments: Array) -> Array:
        *given, needed = map(np.atleast_2d, arguments)
        if all(values.shape[1] == 1 for values in given):
            needed = np.asarray(needed.any(axis=1, keepdims=True))
        arrays = (*given, needed != 0)
        if all(values.shape[1] == 1 for s, values in zip(self.symbols, given, strict=True) if s not in self._personal):
            return self._value(*arrays)
        # A block of small cohorts comes by several times: for liabilities, for normal costs and for the choice.
        name = tuple((values.shape, values.tobytes()) for values in arrays)
        return self.kept.once((self, name), lambda: self._value(*arrays), 2 * sum(values.nbytes for values in arrays))

    def _value(self, *arguments: Array) -> Array:
        lanes = _Lanes(self, arguments, arguments[-1])
        value = np.zeros(lanes.layout)
        if len(lanes.chosen):
            from_curves = self._from_curves(lanes) if lanes.layout[1] >= _WORTH_A_CURVE else None
            value[lanes.chosen] = self._walk(lanes).value() if from_curves is None else from_curves
        return value.reshape(lanes.shape)

    def flows(self, weight: Array, exit_year: Array, *arguments: Array) -> Array:
        lanes = _Lanes(self, arguments, weight != 0, by_row=exit_year.shape[1] == 1)
        if not len(lanes.chosen):
            return np.zeros((2, FLOW_YEARS))
        exits = lanes.take(exit_year)[:, 0].astype(np.intp)
        return self._walk(lanes).flows(lanes.take(weight), exits, FLOW_YEARS)

    def _walk(self, lanes: "_Lanes") -> Walk:
        personal = {symbol: lanes.take(lanes.values[symbol]) for symbol in self._personal}
        personal[ALLOWANCE] = lanes.take(self._first(lanes.values)[0])
        return Walk(self._steps, self._tables(lanes.keys), lanes.which, personal)

    def _tables(self, keys: Array) -> Years:
        by_key = dict(zip(self._shared, keys[:, None, :], strict=False))
        by_key[SINCE_EXIT] = years = self.timeline(by_key)
        shape = len(years), keys.shape[1]

        def chances() -> Chances:
            at_start, at_end = (np.broadcast_to(chance, shape) for chance in self._chances(by_key))
            return Chances(at_start, at_end, self.discount)

        # Bills that differ only in their increases have these in common.
        name = (self._chances, *self._shared, self.discount, keys.tobytes())
        may_increase, *lifted = (np.atleast_2d(values) for values in self._yearly(by_key))
        increasing = np.broadcast_to((may_increase != 0).any(axis=1), len(years))
        tabled = dict(zip(self._lifted, lifted, strict=True))
        return Years(self.kept.once(name, chances, 3 * 8 * shape[0] * shape[1]), increasing, tabled)

    def _from_curves(self, lanes: "_Lanes") -> Array | None:
        """Caps and floors leave the value a run of straight lines in the first allowance, so its corners fix it."""
        if self._bends is None:
            return None
        first = lanes.take(lanes.values[self.payout.first_allowance])
        if not 0 <= first.min() <= first.max() <= _END_OF_CURVE:
            return None
        curves = self.kept.each(self, [key.tobytes() for key in lanes.keys.T[lanes.which]], self._curves)
        if any(curve is None for curve in curves):
            return None
        return np.array([np.interp(row, *curve) for row, curve in zip(first, filter(None, curves), strict=True)])

    def _curves(self, names: list[bytes]) -> Iterator[tuple[Array, Array] | None]:
        """For each key, the first allowances at the corners and their values. None if there are too many."""
        years, symbol = (
            self._tables(np.frombuffer(b"".join(names)).reshape(len(names), -1).T),
            self.payout.first_allowance,
        )
        if (found := corners(self._steps, years, self._bends or [], symbol, _END_OF_CURVE)) is None:
            yield from [None] * len(names)
            return
        which, first = found
        values = Walk(self._steps, years, which, dict.fromkeys((symbol, ALLOWANCE), first[:, None])).value()[:, 0]
        starts = np.flatnonzero(np.diff(which)) + 1
        yield from zip(np.split(first, starts), np.split(values, starts), strict=True)


class _Lanes:
    """A block's cells in lanes with one key each: its rows if the members share their keys, and else its cells.

    Only lanes with a `wanted` cell are `chosen`. `keys` has a column for each key, and `which` is each chosen lane's.
    """

    def __init__(self, stream: SteppedStream, arguments: Sequence[Array], wanted: Array, by_row: bool = True) -> None:
        self.values = {symbol: np.atleast_2d(given) for symbol, given in zip(stream.symbols, arguments, strict=False)}
        self.shape = np.broadcast_shapes(wanted.shape, *(value.shape for value in self.values.values()))
        shared = [*(self.values[symbol] for symbol in stream._shared), np.zeros((1, 1))]
        by_row = by_row and all(value.shape[1] == 1 for value in shared)
        self.layout = self.shape if by_row else (self.shape[0] * self.shape[1], 1)
        self.chosen = np.flatnonzero(np.broadcast_to(wanted, self.shape).reshape(self.layout).any(axis=1))
        if len(self.chosen):
            keys, which = distinct([self.take(value)[:, 0] if value.size > 1 else value[0] for value in shared])
            self.keys, self.which = np.concatenate(keys, dtype=np.float64), np.broadcast_to(which, self.chosen.shape)

    def take(self, cells: Array) -> Array:
        """The chosen lanes."""
        return np.broadcast_to(cells, self.shape).reshape(self.layout).take(self.chosen, axis=0)
