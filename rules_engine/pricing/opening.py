"""The owner of opened studies, so that pricing one draft after another does the work on the baseline once."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from rules_engine import limits
from rules_engine.baseline.study import Study
from rules_engine.baseline.valued import Origin
from rules_engine.errors import InputError
from rules_engine.files import InputFile, keeping_reads, read_input
from rules_engine.memory import release_freed_memory
from rules_engine.projection.rolling import open_study
from rules_engine.spec.catalog import find_file
from rules_engine.spec.versions import Reference
from rules_engine.valuation.engine import Basis

_MOST_KEPT = 3
_WORTH_RELEASING = 0.2  # seconds of work, below which little memory was used
_MOST_BYTES = 20_000_000  # of a kept study's files, since its memory follows the size of its census


class Shelf:
    """Studies that nobody is using, each with the files that it has read.

    A study is lent to one caller at a time, and only while every one of those files has the same content. A caller
    who finds none opens another, so no thread waits for a slow one.
    """

    def __init__(self) -> None:
        self._idle: list[tuple[str, Study, tuple[InputFile, ...]]] = []
        self._lock = threading.Lock()

    def take(self, path: str) -> Study | None:
        with self._lock:
            if not (entry := next((entry for entry in reversed(self._idle) if entry[0] == path), None)):
                return None
            self._idle = [other for other in self._idle if other is not entry]
        return entry[1] if all(map(_is_unchanged, entry[2])) else None

    def put(self, path: str, study: Study, files: tuple[InputFile, ...]) -> None:
        if sum(len(file.content) for file in files) <= _MOST_BYTES:
            with self._lock:
                self._idle = [*self._idle, (path, study, files)][-_MOST_KEPT:]

    def clear(self) -> None:
        with self._lock:
            self._idle = []


SHELF = Shelf()


def _is_unchanged(file: InputFile) -> bool:
    with suppress(InputError):
        now = read_input(Path(file.path), limits.DATA_BYTES)[1]
        return (now.sha256, now.location) == (file.sha256, file.location)
    return False


@contextmanager
def opened(valuation: Reference, files: tuple[InputFile, ...] = ()) -> Iterator[Study]:
    """A study for the block's use alone. `files` stand in for what is on the disk."""
    began = time.process_time()
    with keeping_reads(files) as read:
        path = str(find_file(str(valuation), "valuation"))
        study, fault = SHELF.take(path) or open_study(valuation), None
        try:
            yield study
        except InputError as failure:
            fault = failure  # a slip in a draft leaves the study sound, which an interruption may not
        for store in (study.engine.compiled, study.engine.results):
            store.end_call()
        inputs = tuple(file for file in read.values() if not study.is_draft(file))
        study.drafts.clear()
        SHELF.put(path, study, inputs)  # from here another thread may have it
        if time.process_time() - began > _WORTH_RELEASING:
            release_freed_memory()
        if fault:
            raise fault


@contextmanager
def reopened(origin: Origin) -> Iterator[tuple[Study, Basis]]:
    """What a result came from, whatever has since become of its files."""
    with opened(origin.valuation, origin.files) as study:
        yield study.as_at(origin)
