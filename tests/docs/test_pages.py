"""Every `$ pension` line of the README and the docs runs, and prints what the page shows under it."""

import re
from pathlib import Path

import pytest
from typer.testing import CliRunner

from rules_engine.cli.app import app
from tests.docs.pages import Command, File, steps_of

ROOT = Path(__file__).parents[2]
PAGES = {path.name: path for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))}
STEPS = {name: list(steps_of(path.read_text(encoding="utf-8"))) for name, path in PAGES.items()}


@pytest.mark.parametrize("page", [page for page, steps in STEPS.items() if any(type(s) is Command for s in steps)])
def test_the_commands_print_what_the_page_shows(page, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    faults = []
    for step in STEPS[page]:
        if isinstance(step, File):
            write(step.name, step.text)
            continue
        ran = CliRunner().invoke(app, step.arguments, env={"COLUMNS": "80"}, catch_exceptions=False)
        # Problems are printed before results.
        output, where = ran.stderr + ran.stdout, f"{page}:{step.line}: $ {step.typed}"
        if "$" in re.sub("'[^']*'", "", step.typed):
            faults.append(f"{where}\nA shell would drop this `$`: put it in single quotes.")
        elif ran.exit_code != step.exit_code:
            faults.append(f"{where}\nexits with {ran.exit_code}, not {step.exit_code}:\n{output}")
        elif (missing := step.first_missing(ran.output)) and step.first_missing(output):
            faults.append(f"{where}\ndoes not print\n{missing}\nbut:\n{ran.output}")
    if faults:
        pytest.fail("\n\n".join(faults), pytrace=False)


def test_a_page_is_read_as_files_and_commands():
    page = "Save `a.csv`:\n\n```csv\nx\n```\n```yaml\n# b.yaml\ny: 1\n```\n```yaml\nz: 2\n```\n"
    page += "```console\n$ pension check \\\n  b.yaml  # both\nerror: No.\n$ ls\na.csv\n```\n"
    first, second, command = steps_of(page)
    assert (first, second) == (File("a.csv", "x\n"), File("b.yaml", "# b.yaml\ny: 1\n"))
    assert (command.arguments, command.shown, command.exit_code) == (["check", "b.yaml"], ["error: No."], 1)


@pytest.mark.parametrize(
    ("shown", "missing"),
    [
        (["Cost 31,200", "...", "Rate ... 7%"], None),
        (["1,200"], "1,200"),
        (["Cost 31"], "Cost 31"),
        (["Rate", "Cost"], "Cost"),
    ],
)
def test_shown_lines_are_matched_in_order_with_whole_numbers(shown, missing):
    assert Command(1, "pension", shown).first_missing("Cost    31,200\nOther\nRate of\n interest 7%") == missing
