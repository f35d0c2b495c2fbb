import csv
import hashlib
import json
import zipfile

import pytest

import rules_engine
from rules_engine.report.forms import page, plain

ENDINGS = (".html", ".docx", ".xlsx", ".csv", ".json")


def everything_in(path):
    if path.suffix in (".docx", ".xlsx"):
        with zipfile.ZipFile(path) as archive:
            return " ".join(archive.read(name).decode() for name in archive.namelist() if name.endswith(".xml"))
    return path.read_text(encoding="utf-8")


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_file_records_its_inputs_and_holds_no_id_or_folder(office, valued, ending, tmp_path):
    rules_engine.save(valued, out := tmp_path / f"out{ending}")
    text = everything_in(out)
    assert rules_engine.__version__ in text
    for name in ("plan.yaml", "valuation.yaml", "census.csv"):
        assert name in text
        assert hashlib.sha256((office / name).read_bytes()).hexdigest() in text
    assert "ID-7" not in text
    assert office.name not in text


@pytest.mark.parametrize("command", ["value", "price"])
def test_rows_by_member_come_only_when_asked_for(office, pension, tmp_path, command):
    files = [office / "valuation.yaml", *([office / "richer.yaml"] if command == "price" else [])]
    ran = pension(command, *files, "--by-member", "--json", "--out", out := tmp_path / "members.csv")
    rows = list(csv.DictReader(out.open(encoding="utf-8-sig")))
    assert [row["Id"] for row in rows] == ["ID-701", "ID-702", "ID-703", "ID-704"]
    column, side = (
        ("Accrued liability", ran.json)
        if command == "value"
        else ("Change in accrued liability", ran.json.get("change"))
    )
    assert sum(float(row[column]) for row in rows) == pytest.approx(side["accrued_liability"]["total"])


def test_a_warning_reaches_the_file_without_its_folder(office, write, tmp_path):
    text = (
        (office / "plan.yaml")
        .read_text()
        .replace("parameters:\n", "parameters:\n  unused: 1%\n")
        .replace("5% * pay", "5 * pay")
    )
    write("private/plan.yaml", text)
    write("private/census.csv", (office / "census.csv").read_text())
    result = rules_engine.value(write("private/valuation.yaml", (office / "valuation.yaml").read_text()))
    assert any("private" in problem.message for problem in result.warnings)
    for ending in (".html", ".json"):
        rules_engine.save(result, out := tmp_path / f"out{ending}")
        assert "more than all of pay" in out.read_text()
        assert "private" not in out.read_text()
        assert "ID-7" not in out.read_text()


@pytest.mark.parametrize("failure", [KeyboardInterrupt(), OSError(28, "No space left on device")])
def test_a_write_that_stops_leaves_the_old_file_and_no_other(office, pension, tmp_path, monkeypatch, failure):
    def write_half(document, stamp, path):
        path.write_text("<html>half")
        raise failure

    monkeypatch.setattr(page, "write", write_half)
    (out := tmp_path / "report.html").write_text("last week's")
    ran = pension("value", office / "valuation.yaml", "--out", out)
    assert ran.exit_code == (1 if isinstance(failure, OSError) else 130)
    assert ("No space left" if isinstance(failure, OSError) else "Stopped") in ran.stderr
    assert out.read_text() == "last week's"
    assert list(tmp_path.iterdir()) == [out]


@pytest.mark.parametrize("way", ["itself", "link", "unread"])
def test_no_input_is_written_over(office, pension, write, tmp_path, way):
    for name in ("plan.yaml", "valuation.yaml", "census.csv"):
        write(name, (office / name).read_text())
    out = census = tmp_path / "census.csv"
    if way == "link":
        (out := tmp_path / "other.csv").symlink_to(census)
    options = ["--liability", "published"] if way == "unread" else []
    ran = pension("value", tmp_path / "valuation.yaml", *options, "--out", out)
    assert ran.exit_code == 1
    assert "one of the inputs" in ran.stderr
    assert census.read_text() == (office / "census.csv").read_text()


def test_a_census_that_only_the_report_reads_is_recorded(office, tmp_path):
    rules_engine.save(rules_engine.value(office / "valuation.yaml", liability="published"), out := tmp_path / "r.html")
    assert hashlib.sha256((office / "census.csv").read_bytes()).hexdigest() in out.read_text()


@pytest.mark.parametrize(
    ("name", "remedy"), [("note.pdf", "print it from a browser"), ("note", ".docx"), ("none/note.html", "no folder")]
)
def test_a_name_that_cannot_be_written_is_refused_before_the_work(pension, tmp_path, name, remedy):
    ran = pension("price", "no-such-valuation", "no-such-bill", "--out", tmp_path / name)
    assert ran.exit_code == 1
    assert remedy in ran.stderr


def test_a_json_file_has_the_figures_of_the_json_option(valued, tmp_path):
    plain.write_json(valued.to_dict(), valued.provenance, out := tmp_path / "out.json")
    assert json.loads(out.read_text())["accrued_liability"] == valued.to_dict()["accrued_liability"]


def test_a_notebook_gets_tables_and_records(valued):
    assert "<table>" in valued._repr_html_()
    assert valued.provenance.inputs[0].sha256 in valued._repr_html_()
    total = valued.records()["Liabilities"][-1]
    assert (total["Status"], total["Members"]) == ("Total", 4)
    assert total["Accrued liability"] == valued.accrued_liability.total
