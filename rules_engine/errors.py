"""Faults in a user's input: where they are, what is wrong and what to do."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal


@dataclass(frozen=True)
class Place:
    """A spot in a file. Lines and columns count from 1; `source` is the line itself, for quoting."""

    file: str
    line: int | None = None
    column: int | None = None
    length: int = field(default=1, compare=False)
    source: str | None = field(default=None, compare=False, repr=False)

    def __str__(self) -> str:
        return ":".join(str(part) for part in (self.file, self.line, self.column) if part is not None)


@dataclass(frozen=True)
class Problem:
    """One error or warning."""

    message: str
    place: Place | None = None
    remedy: str = ""
    severity: Literal["error", "warning"] = "error"

    def __str__(self) -> str:
        where = f"{self.place}: " if self.place else ""
        return f"{where}{self.severity}: {self.message} {self.remedy}".rstrip()


class InputError(Exception):
    """The input cannot be used. `problems` holds every fault that was found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = tuple(dict.fromkeys(problems))

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def error(message: str, place: Place | None = None, remedy: str = "") -> InputError:
    return InputError(Problem(message, place, remedy))


def warning(message: str, place: Place | None = None, remedy: str = "") -> Problem:
    return Problem(message, place, remedy, "warning")


class Problems:
    """Gathers faults, so that all of a file's errors come at once."""

    def __init__(self) -> None:
        self.found: list[Problem] = []

    def add(self, *problems: Problem) -> None:
        self.found.extend(problems)

    def error(self, message: str, place: Place | None = None, remedy: str = "") -> None:
        self.add(Problem(message, place, remedy))

    @contextmanager
    def gathering(self) -> Iterator[None]:
        """Note an InputError raised in the block, and go on after it."""
        try:
            yield
        except InputError as failure:
            self.add(*failure.problems)

    @property
    def warnings(self) -> tuple[Problem, ...]:
        return tuple(dict.fromkeys(problem for problem in self.found if problem.severity == "warning"))

    def raise_errors(self) -> None:
        errors = [problem for problem in self.found if problem.severity == "error"]
        if errors:
            raise InputError(*sorted(errors, key=_file_order))


def _file_order(problem: Problem) -> tuple[str, int, int]:
    place = problem.place or Place("")
    return place.file, place.line or 0, place.column or 0


def suggest(word: str, known: Iterable[str]) -> str:
    """A remedy that offers the nearest valid name, or else lists the names."""
    names = sorted(set(known))
    if nearest := difflib.get_close_matches(word[:200].lower(), names, n=1):
        return f"Did you mean `{nearest[0]}`?"
    if not names:
        return "Remove it, or define it first."
    return "Choose from: " + ", ".join(names[:30]) + (", ..." if len(names) > 30 else ".")
