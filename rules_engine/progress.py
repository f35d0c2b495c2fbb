"""How long work tells a display how far it has come, without knowing of any display."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")
Listener = Callable[[str, float], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def reporting_to(listener: Listener | None) -> Iterator[None]:
    """Within the block, `listener` is told what is being done and what share of it is finished."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def tracked(items: Sequence[Item], doing: str) -> Iterator[Item]:
    """The items, one by one, with the progress through them reported."""
    listener = _listener.get()
    try:
        for done, item in enumerate(items):
            if listener:
                listener(doing, done / len(items))
            yield item
    finally:
        if listener:
            listener(doing, 1.0)
