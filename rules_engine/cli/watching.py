"""Running a command again whenever one of its files is saved."""

import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

import typer

from rules_engine.files import noting_reads

_PAUSE_SECONDS = 0.3

Stamps = dict[Path, tuple[int, int] | None]


def watch(command: Callable[[], object]) -> None:
    """Until Ctrl-C. A fault in a file is shown, and waits for the next save like anything else."""
    with suppress(KeyboardInterrupt):
        while True:
            stamps = _run_once(command)
            typer.echo(f"\nWatching {len(stamps)} files. Save one to price again, or press Ctrl-C to stop.", err=True)
            _wait_for_change(stamps)
            typer.echo(f"\n{' Saved at ' + time.strftime('%X') + ' ':-^78}\n", err=True)


def _run_once(command: Callable[[], object]) -> Stamps:
    """Each file is stamped as it is read, so that a save during the run is not missed."""
    stamps: Stamps = {}
    with noting_reads(lambda path: stamps.setdefault(path, _stamp(path))):
        try:
            command()
        except typer.Exit as ending:
            if ending.exit_code != 1 or not stamps:
                raise
    return stamps


def _wait_for_change(stamps: Stamps) -> None:
    while _stamps(stamps) == stamps:
        time.sleep(_PAUSE_SECONDS)
    # Editors save in steps: wait until the files are still.
    while (latest := _stamps(stamps)) != stamps:
        stamps = latest
        time.sleep(_PAUSE_SECONDS / 3)


def _stamps(paths: Iterable[Path]) -> Stamps:
    return {path: _stamp(path) for path in paths}


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size
