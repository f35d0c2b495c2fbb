"""Things worked out once and kept, for as long as there is room. Nothing is ever written to disk."""

import itertools
import math
from collections import deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

Made = TypeVar("Made")
Thing = TypeVar("Thing", bound=Hashable)

_CALLS_KEPT = 3


@dataclass(slots=True)
class _Entry:
    made: Any
    size: int
    last_used: int
    is_lasting: bool


class Store:
    """Past `room`, it forgets what was used longest ago, so that a long sweep does not fill the memory.

    Sizes are rough numbers of bytes, and nothing counts for less than `least_size`.
    """

    def __init__(self, room: float = math.inf, least_size: int = 10_000) -> None:
        self.room, self._least_size, self._size = room, least_size, 0
        self._entries: dict[Hashable, _Entry] = {}
        self._clock, self._ends_of_calls = itertools.count(), deque[int](maxlen=_CALLS_KEPT + 1)

    def once(self, key: Hashable, make: Callable[[], Made], size: int = 0) -> Made:
        entry = self._entries.get(key) or self._add(key, make(), size)
        entry.last_used = next(self._clock)
        made: Made = entry.made
        return made

    def each(
        self, kind: Hashable, things: Sequence[Thing], make: Callable[[list[Thing]], Iterable[Made]], size: int = 0
    ) -> list[Made]:
        """One result for each thing. Those that are missing are made in one go, and so can share their work."""
        found = [self._entries.get((kind, thing)) for thing in things]
        for entry in filter(None, found):
            entry.last_used = next(self._clock)
        missing = list(dict.fromkeys(thing for thing, entry in zip(things, found, strict=True) if not entry))
        made = zip(missing, make(missing) if missing else (), strict=True)
        added = {thing: self._add((kind, thing), result, size) for thing, result in made}
        return [(entry or added[thing]).made for thing, entry in zip(things, found, strict=True)]

    def held(self, kind: Hashable, things: Sequence[Thing]) -> dict[Thing, Any]:
        """Those for which `each` has a result."""
        found = [thing for thing in things if (kind, thing) in self._entries]
        return dict(zip(found, self.each(kind, found, list), strict=True))

    def end_call(self) -> None:
        """For a store that outlives a call. Keeps what the first call made, and what the last few have used."""
        self._ends_of_calls.append(next(self._clock))
        since = self._ends_of_calls[0]
        self._entries = {key: e for key, e in self._entries.items() if e.is_lasting or e.last_used > since}
        self._size = sum(entry.size for entry in self._entries.values())

    def clear(self) -> None:
        self._entries, self._size = {}, 0

    def _add(self, key: Hashable, made: object, size: int) -> _Entry:
        size = max(size, self._least_size)
        if self._size + size > self.room:
            for old, entry in sorted(self._entries.items(), key=lambda item: item[1].last_used):
                if self._size + size > 0.75 * self.room:
                    self._size -= entry.size
                    del self._entries[old]
        self._size += size
        entry = self._entries[key] = _Entry(made, size, next(self._clock), is_lasting=not self._ends_of_calls)
        return entry
