"""Independent pieces of work spread over the cores, by processes that start with all that this one has worked out."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Future, ProcessPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from operator import call
from typing import Any, TypeVar

from rules_engine.progress import reporting_to, tracked

Task = TypeVar("Task")
Done = TypeVar("Done")

_WORTH_STARTING = 1.5  # seconds of work left, to repay the processes' start
_WORTH_ONE_PROCESS = 0.15
_LONG_FROM_ROWS = 50_000  # of a census, above which any task is worth a process
# Each process needs memory of its own.
_MOST_PROCESSES = 8
_ROWS_AT_ONCE = 2_000_000

_work: Callable[[int], Any]  # in a worker


def each_done(work: Callable[[Task], Done], tasks: Sequence[Task], doing: str, census_rows: int) -> list[Done]:
    """In order, in this process until the work proves long. Results and errors must be fit to pickle.

    What a task leaves behind it, as in a cache, may be lost, so only its result may count.
    """
    done, began = list[Done](), time.process_time()
    most = min(_room_for_processes(), _MOST_PROCESSES, _ROWS_AT_ONCE // max(census_rows, 1))
    with ExitStack() as stack:
        started: dict[int, Future[Done]] = {}
        for index in tracked(range(len(tasks)), doing):
            left = len(tasks) - index
            seconds = (time.process_time() - began) * left / index if index else 0.0
            if min(most, left) > 1 and (census_rows >= _LONG_FROM_ROWS or seconds >= _WORTH_STARTING):
                # Where processes cannot be started, or one is killed for its memory, this one does the work alone.
                with suppress(OSError, NotImplementedError, BrokenExecutor):
                    pool = stack.enter_context(_pool(lambda at: work(tasks[at]), min(most, left)))
                    started = {at: pool.submit(_do, at) for at in range(index, len(tasks))}
                most = 1
            future = started.get(index)
            is_lost = future is None or isinstance(future.exception(), BrokenExecutor)
            done.append(future.result() if future and not is_lost else work(tasks[index]))
    return done


def all_done(lists: Sequence[Sequence[Callable[[], Any]]], doing: str, census_rows: int) -> list[list[Any]]:
    """Several lists of work as one, so that no core stands idle between them."""
    done = iter(each_done(call, [work for works in lists for work in works], doing, census_rows))
    return [[next(done) for _ in works] for works in lists]


@contextmanager
def meanwhile(work: Callable[[], Done], seconds: float) -> Iterator[Callable[[], Done]]:
    """Starts work of about so many `seconds` beside the block, and gives a function that waits for its result.

    Where there is no core for it, or it fails there, that function does the work itself.
    """
    if seconds < _WORTH_ONE_PROCESS or _room_for_processes() < 2:
        yield work
        return
    context = multiprocessing.get_context("fork")
    receiving, sending = context.Pipe(duplex=False)

    def beside() -> None:
        _follow_parent()
        with suppress(Exception), reporting_to(None):
            sending.send(work())

    def result() -> Done:
        with suppress(EOFError, OSError):
            return receiving.recv()  # type: ignore[no-any-return]
        return work()

    process = context.Process(target=beside)
    with receiving:
        with sending, suppress(OSError):
            process.start()
        try:
            yield result
        finally:
            if process.pid:
                process.kill()
                process.join()


def _room_for_processes() -> int:
    """Forking is safe only on Linux, and only where no other thread may hold a lock. A worker starts no others."""
    if sys.platform != "linux" or threading.active_count() > 1 or multiprocessing.parent_process():
        return 1
    import resource

    # A worker may grow to three times what this process has needed.
    each = 3 * 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return min(len(os.sched_getaffinity(0)), os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // each)


@contextmanager
def _pool(work: Callable[[int], Any], processes: int) -> Iterator[ProcessPoolExecutor]:
    """After an error or Ctrl-C, a task that is under way ends as soon as it next reports its progress."""
    context = multiprocessing.get_context("fork")
    is_over = context.RawValue("b")

    def go_on(_: str = "", share: float = 0.0) -> None:
        if is_over.value and share < 1:
            raise CancelledError

    def do(index: int) -> Any:
        go_on()
        with reporting_to(go_on):
            return work(index)

    pool = ProcessPoolExecutor(processes, context, _start, (do,))
    try:
        yield pool
    finally:
        is_over.value = 1
        pool.shutdown(cancel_futures=True)


def _start(work: Callable[[int], Any]) -> None:
    global _work
    _work = work
    _follow_parent()


def _follow_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the first process stops the rest
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _do(index: int) -> Any:
    return _work(index)
