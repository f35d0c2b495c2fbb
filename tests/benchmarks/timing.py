"""Timing several things in turns, so that whatever else the machine is doing falls on all of them alike."""

import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
FLOOR = ("-c", "import sympy, numpy, yaml, jsonschema, rich.console")
PENSION = ("-c", "from rules_engine.cli.app import main; main()")

# A child's peak memory starts from that of its parent, so each command is started by a small process of its own.
_WATCHER = """
import json, os, subprocess, sys, time
with open(sys.argv[1], "w") as output:
    start = time.perf_counter()
    _, status, usage = os.wait4(subprocess.Popen(sys.argv[2:], stdout=output).pid, 0)
peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(json.dumps([status, time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak]))
"""


class Row(NamedTuple):
    what: str
    seconds: float | None
    against: str = ""
    ratio: float | None = None
    at_most: float | None = None


@dataclass(frozen=True)
class Times:
    seconds: Sequence[float]
    result: object  # of the last round
    peak_bytes: int = 0
    cpu: "Times | None" = None

    @property
    def median(self):
        return statistics.median(self.seconds)

    def over(self, other):
        """The median of the rounds' ratios, or the ratio of the medians if they did not take turns."""
        if len(self.seconds) != len(other.seconds):
            return self.median / other.median
        return statistics.median(ours / theirs for ours, theirs in zip(self.seconds, other.seconds, strict=True))


@dataclass(frozen=True)
class Stopwatch:
    """There is always one more round at the start, which is not counted."""

    folder: Path
    rounds: int
    by_cpu: bool

    def calls(self, *functions, rounds=None):
        """Each function is given the round's number, and returns the call to be timed."""
        clock = time.process_time if self.by_cpu else time.perf_counter
        seconds, results = [[] for _ in functions], [None] * len(functions)
        for number in range(-(rounds or self.rounds), 1):
            for index, function in enumerate(functions):
                call, start = function(number), clock()
                results[index] = call()
                seconds[index].append(clock() - start)
        return [Times(taken[1:], result) for taken, result in zip(seconds, results, strict=True)]

    def commands(self, *commands, rounds=None, is_warm=False):
        """Each is the arguments of a new Python process. Its result is what it prints."""
        turns = [[self._run(command) for command in commands] for _ in range((rounds or self.rounds) + (not is_warm))]
        turns = turns if is_warm else turns[1:]
        found = []
        for runs in zip(*turns, strict=True):
            wall, cpu, peaks, outputs = zip(*runs, strict=True)
            found.append(Times(cpu if self.by_cpu else wall, outputs[-1], max(peaks), Times(cpu, None)))
        return found

    def _run(self, arguments):
        # The first round compiles the modules, as installing them does.
        environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONPYCACHEPREFIX": str(self.folder / "bytecode")}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)
        output = self.folder / "output.txt"
        command = [sys.executable, "-c", _WATCHER, output, sys.executable, *arguments]
        ran = subprocess.run(command, cwd=self.folder, env=environment, capture_output=True, text=True, check=True)
        status, wall, cpu, peak = json.loads(ran.stdout)
        if status:
            raise SystemExit(f"This failed: {' '.join(map(str, arguments[2:]))}\n{ran.stderr}")
        return wall, cpu, peak, output.read_text()
