"""The kinds of node that an expression is made of. Numbers are sympy's exact fractions.

Every other node is inert, because sympy's own reason as they are built, which takes exponential time on real rules.
Equal nodes are one object, so comparing two never goes deep. A node lasts only as long as something uses it.
"""

import itertools
import threading
import zlib
from collections.abc import Callable, Hashable, Iterable
from operator import attrgetter
from typing import TYPE_CHECKING, Any, TypeAlias
from weakref import WeakValueDictionary

import sympy

if TYPE_CHECKING:
    Expr: TypeAlias = Any
    _SympyExpr: Any
else:
    Expr = _SympyExpr = sympy.Expr

_NO_SYMBOLS = frozenset[Expr]()
ORDER = attrgetter("rank", "serial")

_in_use = WeakValueDictionary[tuple[object, ...], Any]()
_adding, _serials = threading.Lock(), itertools.count()


def _shared(key: tuple[object, ...], make: Callable[[], Expr]) -> Expr:
    """The key must hold no node, or the node could keep itself alive through it."""
    if (node := _in_use.get(key)) is None:
        made = make()
        with _adding:
            node = _in_use.setdefault(key, made)
    return node


class Node(_SympyExpr):  # type: ignore[misc]
    """`rank` follows from the content alone, so that terms are added in the same order in every run."""

    is_commutative = True
    args: tuple[Expr, ...] = ()
    symbols = _NO_SYMBOLS
    may_be_undefined = False
    rank: int
    serial: int

    def __new__(cls, *arguments: Expr) -> Expr:
        key = cls, *[(part.p, part.q) if part.is_Rational else part.serial for part in arguments]
        found = _in_use.get(key)
        return _shared(key, lambda: cls._made(cls.__name__, arguments)) if found is None else found

    @classmethod
    def _made(cls, name: str, arguments: tuple[Expr, ...] = ()) -> Expr:
        node = sympy.Expr.__new__(cls, *arguments)
        symbols, undefined, ranks = _NO_SYMBOLS, cls.may_be_undefined, [zlib.crc32(name.encode(errors="replace"))]
        for part in arguments:
            if part.is_Rational:
                ranks += part.p, part.q
            else:
                ranks.append(part.rank)
                undefined = undefined or part.may_be_undefined
                if not part.symbols <= symbols:
                    symbols = part.symbols if symbols <= part.symbols else symbols | part.symbols
        node.args, node.symbols, node.rank, node.serial = arguments, symbols, hash(tuple(ranks)), next(_serials)
        node.may_be_undefined = undefined or node.can_fail()
        return node

    def can_fail(self) -> bool:
        """Whether it can lack a value even where its arguments have one."""
        return False

    __hash__ = object.__hash__

    def __eq__(self, other: object) -> bool:
        return self is other

    def __ne__(self, other: object) -> bool:
        return self is not other

    def __str__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(str, self.args))})"

    def __repr__(self) -> str:
        return str(self)

    def _refuse(self, *other: object) -> Expr:
        raise TypeError("Build expressions with `add`, `multiply` and the like, which share their parts.")

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __rtruediv__ = _refuse
    __neg__ = __pow__ = _refuse


def in_order(parts: Iterable[Expr]) -> list[Expr]:
    """A number first, and the rest by rank."""
    return sorted(parts, key=lambda part: () if part.is_Rational else ORDER(part))


class Symbol(Node):
    is_Symbol = True
    name: str
    is_whole: bool

    def __new__(cls, name: str, integer: bool = False) -> Expr:
        def make() -> Expr:
            symbol = cls._made(name)
            symbol.name, symbol.is_whole, symbol.symbols = name, integer, frozenset({symbol})
            return symbol

        return _shared((cls, name, integer), make)

    def __str__(self) -> str:
        return self.name


class MaybeMissing(Symbol):
    """A symbol whose array may hold NaN."""

    may_be_undefined = True


class Label(Symbol):
    """Carries a Python object through an expression. It is no variable. Those with equal keys are one."""

    held: Any

    def __new__(cls, name: str, held: object, key: Hashable = None) -> Expr:
        def make() -> Expr:
            label = cls._made(name)
            label.name, label.is_whole, label.held = name, False, held
            return label

        return make() if key is None else _shared((cls, key), make)


class Sum(Node):
    """Of two or more terms, any number first."""

    is_Add = True


class Product(Node):
    """Of two or more factors, any number first."""

    is_Mul = True


class WholePower(Node):
    """A product of equal factors, or one over it where it cannot be zero."""

    is_Pow = True


class Where(Node): ...


class AtLeast(Node): ...


class Equal(Node): ...


class All(Node): ...


class AnyOf(Node): ...


class Not(Node): ...


class Least(Node): ...


class Greatest(Node): ...


class Floor(Node): ...


class Power(Node):
    def can_fail(self) -> bool:
        return not (self.args[0].is_Rational and self.args[0].p > 0)


class Inverse(Node):
    may_be_undefined = True


class Steps(Node):
    """Steps(x, first value, threshold, value, threshold, value, ...), all but x being numbers."""


class Undefined(Node):
    """Undefined(label): a value that does not exist, for the reason that the label holds."""

    may_be_undefined = True


class Lookup(Node):
    """Lookup(label, arguments...): the label holds the Function that computes it."""

    def can_fail(self) -> bool:
        return bool(self.args[0].held.may_be_undefined)
