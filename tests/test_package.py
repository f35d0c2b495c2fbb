"""The package as a whole: what it names, what it imports, and what its wheel holds."""

import json
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).parent.parent
SOURCES = [path for path in (ROOT / "rules_engine").rglob("*") if path.is_file() and path.suffix != ".pyc"]


def lines_matching(pattern):
    found = ((path, re.search(pattern, path.read_text(encoding="utf-8"))) for path in SOURCES)
    return [f"{path.relative_to(ROOT)}: {match[0]}" for path, match in found if match]


def test_the_engine_names_no_plan_state_or_law():
    names = r"(?i)\b(jrs|sprs|cpfpf|new.jersey|n\.j\.|judges?|judicial|police|troopers?|firemen|chapter.?\d+)\b"
    assert lines_matching(names) == []


def test_nothing_can_run_a_users_text():
    assert lines_matching(r"(?<![\w.])(eval|exec|compile)\(|\b(sympify|parse_expr)\(|yaml\.(unsafe_|full_)?load") == []


def test_help_imports_no_heavy_library():
    script = "import sys, rules_engine.cli.app; print(sorted({'numpy', 'sympy', 'jsonschema'} & set(sys.modules)))"
    ran = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True)
    assert ran.stdout.strip() == "[]"


def test_the_wheel_prices_a_shipped_law_from_another_folder(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "installed")
        packed = {name.replace("rules_engine/_shipped/", "") for name in archive.namelist()}
    shipped = [path for folder in ("plans", "schema") for path in (ROOT / folder).rglob("*") if path.is_file()]
    assert {path.relative_to(ROOT).as_posix() for path in (*shipped, *SOURCES)} <= packed
    command = [sys.executable, "-c", "from rules_engine.cli.app import main; main()"]
    ran = subprocess.run(
        [*command, "price", "jrs-2010", "chapter-78", "--json"],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": str(tmp_path / "installed")},
        capture_output=True,
        check=True,
    )
    priced = json.loads(ran.stdout)
    assert priced["change"]["accrued_liability"]["total"] == pytest.approx(-65_387_362, rel=0.05)
    assert all(str(tmp_path / "installed") in file["path"] for file in priced["provenance"]["inputs"])
