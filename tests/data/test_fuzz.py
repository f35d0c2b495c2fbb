"""Damaged files end in a result or in a located error. Set FUZZ_ROUNDS for a long run."""

import datetime
import os
import random

import numpy as np
import pytest

from rules_engine.data import sheets
from rules_engine.data.census import MemberFact, read_census
from rules_engine.data.tables import read_table
from rules_engine.errors import InputError
from rules_engine.spec.yaml_reader import parse_yaml

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "40"))
CELLS = [
    *(
        "",
        " ",
        "-",
        "0",
        "1",
        "-1",
        "7",
        "45",
        "151",
        "9999",
        "1e308",
        "1e-320",
        "nan",
        "inf",
        "9" * 400,
        "²",
        "٣",
        "\u00a0",
    ),
    *("1,234", "1.234", "1.234,5", "$5", "(5)", "5%", ".", "1/2/03", "13/1/1980", "2/30/1980", "1980-01-01", "99999"),
    *("Total", "Average", "Age", "Service", "count", "pay", "Male", "retired", "child", "Number", "Salary", "ultimate"),
    *(
        "under 0",
        "Under 25",
        "5 to 10",
        "10-5",
        "65+",
        "over 200",
        "0-9999",
        "2030+",
        '"',
        '""',
        '"a,b"',
        "\n",
        "\0",
        ";",
        "é",
    ),
]
CENSUSES = [
    (
        "id,status,sex,dob,hire_date,pay,benefit,tier\n"
        "1,active,F,3/25/1980,2005-09-01,58000.5,,a\n2,retired,M,1950-06-14,,,900,b\n"
    ),
    "status,sex,age,service,count,total_pay\nactive,F,30-34,0-4,2,9000\nactive,,40,9.5,3,12000\nTotal,,,,5,21000\n",
    "Age,Men,,Women,\n,Number,Amount,Number,Amount\n70,2,300,,\n71+,1,50,4,800\nTotal,3,350,4,800\n",
    (
        "Age,,0-4,5+,Total\n25-29,Number,2,,2\n,Salary,8000,,8000\n"
        "30-34,Number,4,6,10\n,Salary,9000,9000,18000\nTotal,Number,6,6,12\n"
    ),
    (
        "Age,Under 5,5 to 10\nUnder 30,2,\n30 and over,4,6\n\nAverage pay\n"
        "Age,Under 5,5 to 10\nUnder 30,4000,\n30 and over,5000,6000\n"
    ),
]
CENSUS_OPTIONS = ["", "status: retired", "amounts: total", "dates: day_first", "decimal: comma", "amounts_in: f.csv"]
CENSUS_OPTIONS += ["by_age: ages.csv", "by_age: ages.csv, by_service: ages.csv", "by_service: f.csv"]
TABLES = [
    "age,rate\n65,0.2\n66,0.5\n67,1\n",
    "Title\n,Males,,Females,\nAge,A,B,A,B\n≤ 65,0.1,0.2,0.1,0.2\n66,0.1,0.5,NA,0.5\n",
    "sex,age,2011,2012+\nmale,65,0.01,0.02\nfemale,65,0.01,-0.02\n",
    "Issue age,Duration,,\n,1,2,Ultimate\n64,0.1,0.1,0.5\n65,0.1,0.2,1\n",
    "service,under 40,40+\n0,0.1,0.2\n1-4,0.1,0.2\n5+,0.1,0.5\n",
    (
        "Table Name:,T\nAxisName:,Age,Duration\nRow\\Column,1,2\n"
        "65,0.1,0.2\nTable # ,2\nAxisName:,Age\nRow\\Column,1\n66,0.5\n"
    ),
    (
        '<XTbML>\n<Table>\n<MetaData>,<AxisDef id="Age"/>,</MetaData>\n<Values><Axis>\n'
        '<Y t="65">0.5</Y>\n<Y t="66">1</Y>\n</Axis></Values>\n</Table>\n</XTbML>\n'
    ),
]
TABLE_ENTRIES = [
    "file: f.csv",
    "file: f.csv, column: B, set_back: 3",
    "file: f.csv, between: geometric, beyond: nearest",
]
TABLE_ENTRIES += [
    "by_age: {60: 50%}, improvement: {file: f.csv, base_year: 2010}",
    "by_age: {65: 1%}, beyond: {file: f.csv}",
]


def damaged(text, chance):
    rows = [line.split(",") for line in text.splitlines()]
    for _ in range(chance.choice([1, 1, 2, 4])):
        row = chance.choice(rows)
        at, harm = chance.randrange(len(row)), chance.random()
        if harm < 0.65:
            row[at] = chance.choice(CELLS)
        elif harm < 0.75:
            row.insert(at, chance.choice(CELLS))
        elif harm < 0.82 and len(row) > 1:
            del row[at]
        elif harm < 0.9:
            rows.insert(chance.randrange(len(rows) + 1), list(row))
        elif len(rows) > 1:
            rows.remove(row)
    separator = chance.choice(",,;")
    data = "\n".join(separator.join(row) for row in rows).encode()
    return data[: chance.randrange(len(data) + 1)] if chance.random() < 0.05 else data


def outcome(read):
    try:
        return read()
    except InputError as failure:
        assert failure.problems
        assert all(problem.place for problem in failure.problems)
        return str(failure)


@pytest.mark.parametrize("sample", range(len(CENSUSES)))
def test_damaged_censuses_read_alike_by_both_routes(put, monkeypatch, sample):
    put("ages.csv", "sex,age,service,count\nM,27,1,2\nF,31,2,4\nF,33,6,6\n")
    facts = [MemberFact("tier", "text", ("a", "b"))]
    for seed in range(ROUNDS):
        chance = random.Random(f"{sample} {seed}")
        path = put("f.csv", content := damaged(CENSUSES[sample], chance))
        text = (
            f"files: [{{file: f.csv, {chance.choice(CENSUS_OPTIONS[:5] * 2 + CENSUS_OPTIONS[5:])}}}]\nmale_share: 40%"
        )
        node = parse_yaml(text, str(path.with_name("v.yaml")))

        def read(node=node):
            census = read_census(node, datetime.date(2025, 7, 1), facts)
            assert (census.columns["count"] > 0).all()
            assert not any(np.isinf(values).any() for values in census.columns.values())
            return census.status.tolist(), {name: repr(values.tolist()) for name, values in census.columns.items()}

        try:
            monkeypatch.setattr(sheets, "LARGE_BYTES", 10**9)
            small = outcome(read)
            monkeypatch.setattr(sheets, "LARGE_BYTES", 0)
            assert outcome(read) == small
        except Exception as failure:
            failure.add_note(f"{text}\n{content!r}")
            raise


@pytest.mark.parametrize("sample", range(len(TABLES)))
def test_damaged_tables(put, sample):
    for seed in range(ROUNDS):
        chance = random.Random(f"{sample} {seed}")
        path = put("f.csv", content := damaged(TABLES[sample], chance))
        node = parse_yaml(text := f"{{{chance.choice(TABLE_ENTRIES)}}}", str(path.with_name("v.yaml")))

        def read(node=node):
            table = read_table("t", node)
            rates = table.rates(np.arange(-2.0, 160)[:, None], 1.0, np.array([0, 3, np.nan]), 2030.0)
            assert not ((rates < 0) | (rates > 1)).any()
            assert table.problem_at(64, 1, 3).place
            return table.closed()

        try:
            outcome(read)
        except Exception as failure:
            failure.add_note(f"{text}\n{content!r}")
            raise


def test_damaged_workbooks(put):
    whole = put("f.xlsx", {"S": [["age", "rate"], [65, 0.5]]}).read_bytes()
    for seed in range(ROUNDS):
        chance, content = random.Random(seed), bytearray(whole)
        content[chance.randrange(len(content))] = chance.randrange(256)
        node = parse_yaml("file: f.xlsx", str(put("f.xlsx", bytes(content)).with_name("v.yaml")))
        result = outcome(lambda node=node: read_table("t", node))
        assert isinstance(result, str) or result.rates(65.0, 0.0, 0.0, 0.0) == 0.5
