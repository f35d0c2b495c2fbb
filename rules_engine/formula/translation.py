"""From expressions to the numpy calls that work them out."""

from collections.abc import Collection, Mapping, Sequence
from functools import partial, reduce
from typing import NamedTuple

import numpy as np

from rules_engine.formula import conditions, kernels
from rules_engine.formula import expression as ex
from rules_engine.formula.algebra import may_be_undefined, subexpressions
from rules_engine.formula.calls import NEVER, Calls, Kernel
from rules_engine.formula.expression import Expr

_FOLDS: dict[type, Kernel] = {ex.Product: np.multiply, ex.Least: kernels.least, ex.Greatest: kernels.greatest}
_KERNELS: dict[type, Kernel] = {
    ex.WholePower: np.power,
    ex.Floor: kernels.floor,
    ex.Power: kernels.power,
    ex.Inverse: kernels.inverse,
}


class _Condition(NamedTuple):
    """Two slots."""

    holds: int
    gaps: int


class Translation(Calls):
    """`slots` has one for each part of the outputs. `inputs` has those of the symbols and of the `given` parts."""

    def __init__(self, outputs: Sequence[Expr], varies: Mapping[Expr, int], given: Collection[Expr]) -> None:
        super().__init__()
        self.inputs: dict[Expr, int] = {}
        self.slots: dict[Expr, int] = {}
        self._conditions: dict[Expr, _Condition] = {}
        self._no_gaps = self.slot(conditions.NO_GAPS)
        for part in subexpressions(outputs, given):
            if isinstance(part, ex.Label):
                continue
            if part.is_Symbol or (given and part in given):
                self.slots[part] = self.inputs[part] = self.slot(varies=varies.get(part, NEVER))
            else:
                self.slots[part] = self._value(part)

    def _value(self, part: Expr) -> int:
        if part.is_Rational:
            return self.slot(np.array(_to_float(part)))
        if isinstance(part, ex.Undefined):
            return self.slot(np.array(np.nan))
        if isinstance(part, ex.CONDITIONS):
            return self._marked(*self._condition(part))
        if part.is_Add:
            return self._sum(part)
        operands = [self.slots[argument] for argument in part.args if not isinstance(argument, ex.Label)]
        if isinstance(part, ex.Lookup):
            function = part.args[0].held
            return self.call(lambda *given: function(*given[:-1]), *operands)
        if isinstance(part, ex.Steps):
            schedule = np.array([_to_float(argument) for argument in part.args[1:]])
            found = self.fill(kernels.steps, operands[0], self.slot(schedule[1::2]), self.slot(schedule[::2]))
            return self._marked(found, self._gaps_in(part.args[:1]))
        if part.is_Pow and part.args[1] == -1:
            return self.fill(np.divide, self.slot(np.array(1.0)), operands[0])
        if isinstance(part, ex.Where):
            holds, gaps = self._condition(part.args[0])
            return self._marked(self.fill(kernels.where, holds, *operands[1:]), gaps)
        if type(part) in _FOLDS:
            return reduce(partial(self.fill, _FOLDS[type(part)]), sorted(operands, key=self.smallest_first))
        return self.fill(_KERNELS[type(part)], *operands)

    def _sum(self, part: Expr) -> int:
        total, *rest = sorted(part.args, key=lambda term: self.varies[self.slots[term]])
        # Adding two arrays of booleans would give their `or`.
        result = self.call(kernels.as_number, self.slots[total]) if _may_be_boolean(total) else self.slots[total]
        for term in rest:
            if term.is_Mul and len(term.args) == 2 and term.args[0] == -1 and term not in self.inputs:
                result = self.fill(np.subtract, result, self.slots[term.args[1]])
            else:
                result = self.fill(np.add, result, self.slots[term])
        return result

    def _condition(self, part: Expr) -> _Condition:
        if part not in self._conditions:
            self._conditions[part] = self._new_condition(part)
        return self._conditions[part]

    def _new_condition(self, part: Expr) -> _Condition:
        if part.is_Rational:
            return _Condition(self.slot(np.array(part.p > 0)), self._no_gaps)
        if part in self.inputs or not isinstance(part, (*ex.CONDITIONS, ex.Where)):
            value = self.slots[part]
            return _Condition(self.call(conditions.holding, value), self.call(conditions.gaps_in, value))
        if isinstance(part, ex.AtLeast | ex.Equal):
            return _Condition(self._compared(part), self._gaps_in(part.args))
        first, *rest = found = [self._condition(argument) for argument in part.args]
        if isinstance(part, ex.Not):
            return _Condition(self.call(conditions.fails, *first), first.gaps)
        if isinstance(part, ex.Where):
            cases = list(zip((first.holds, self.call(conditions.fails, *first)), rest, strict=True))
            holding = [self.call(conditions.both, when, then.holds) for when, then in cases]
            gaps = [self._narrowed(conditions.gaps_where, then.gaps, when) for when, then in cases]
            return _Condition(self.call(conditions.either, *holding), self._joined([first.gaps, *gaps]))
        found.sort(key=lambda one: self.smallest_first(one.holds))
        if isinstance(part, ex.All):
            return reduce(self._both, found)
        holds = reduce(partial(self.call, conditions.either), (one.holds for one in found))
        return _Condition(holds, self._narrowed(conditions.gaps_unless, self._joined([c.gaps for c in found]), holds))

    def _compared(self, part: Expr) -> int:
        left, right = (self.slots[argument] for argument in part.args)
        if isinstance(part, ex.Equal):
            return self.call(kernels.equal, left, right)
        if part.args[1].is_Rational:
            return self.call(np.greater_equal, left, self.slot(np.array(kernels.less_slack(self.start[right], None))))
        if isinstance(part.args[1], ex.Greatest):
            # Each of the values is set against their greatest, whose slack is then found once.
            return self.call(np.greater_equal, left, self.fill(kernels.less_slack, right))
        return self.call(kernels.at_least, left, right)

    def _both(self, left: _Condition, right: _Condition) -> _Condition:
        holds, are_whole = self.call(conditions.both, left.holds, right.holds), left.gaps == right.gaps == self._no_gaps
        return _Condition(holds, self._no_gaps if are_whole else self.call(conditions.gaps_of_both, *left, *right))

    def _narrowed(self, kernel: Kernel, gaps: int, holds: int) -> int:
        return gaps if gaps == self._no_gaps else self.call(kernel, gaps, holds)

    def _joined(self, gaps: Sequence[int]) -> int:
        some = [slot for slot in dict.fromkeys(gaps) if slot != self._no_gaps]
        return reduce(partial(self.call, conditions.either), some) if some else self._no_gaps

    def _gaps_in(self, operands: Sequence[Expr]) -> int:
        return self._joined([self.call(conditions.gaps_in, self.slots[o]) for o in operands if may_be_undefined(o)])

    def _marked(self, result: int, gaps: int) -> int:
        return result if gaps == self._no_gaps else self.call(conditions.marked, result, gaps)


def _may_be_boolean(part: Expr) -> bool:
    if part.is_Mul:
        return all(map(_may_be_boolean, part.args))
    return bool(part.is_Symbol or isinstance(part, ex.CONDITIONS))


def _to_float(value: Expr) -> float:
    try:
        return float(value.p / value.q)
    except OverflowError:
        return np.nan
