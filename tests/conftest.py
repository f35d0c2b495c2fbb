import gc
import json
import os
import textwrap
from collections import Counter
from dataclasses import dataclass

import pytest
from typer.testing import CliRunner

from rules_engine import workers
from rules_engine.cli.app import app
from tests.small_plan import SmallPlan

# As the command sets them. Threads would only fight the other test processes for the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(200_000, 10, 10)
# So would more processes, which also lose what they cache. `test_workers.py` starts its own.
workers._room_for_processes = lambda: 1
# Or each command that a test starts would compile the whole package again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


def pytest_addoption(parser):
    parser.addoption("--thorough", action="store_true", help="also run the slow cases")


def pytest_collection_modifyitems(config, items):
    seen, kept = Counter(), []
    for item in items:
        if mark := not config.option.thorough and item.get_closest_marker("thorough"):
            one_in, test = mark.kwargs.get("one_in"), (item.path, item.originalname)
            seen[test] += 1
            if not one_in or (seen[test] - 1) % one_in:
                continue
        kept.append(item)
    config.hook.pytest_deselected(items=[*set(items) - set(kept)])
    items[:] = kept


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
        return path

    return write


@pytest.fixture
def small(write):
    return SmallPlan(write)


@dataclass
class Outcome:
    exit_code: int
    stdout: str
    stderr: str

    @property
    def json(self):
        return json.loads(self.stdout)


@pytest.fixture
def pension():
    def pension(*arguments):
        ran = CliRunner().invoke(app, [str(word) for word in arguments], env={"COLUMNS": "80"}, catch_exceptions=False)
        return Outcome(ran.exit_code, ran.stdout, ran.stderr)

    return pension
