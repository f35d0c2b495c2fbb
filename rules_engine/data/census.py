"""A valuation's `census:`: its files, read and joined."""

import csv
import datetime
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rules_engine import limits
from rules_engine.data.members import ACTIVE, COLUMNS, Census, MemberFact, joined
from rules_engine.errors import Place
from rules_engine.files import read_input
from rules_engine.formula.values import date_number, parse_date, text_code
from rules_engine.spec.document import FLAGS, Mapping, Scalar

__all__ = ["Census", "MemberFact", "read_census"]


def read_census(node: Mapping, valuation_date: datetime.date, facts: Sequence[MemberFact]) -> Census:
    files = [item.scalar("file") if isinstance(item, Mapping) else item for item in node.sequence("files")]
    return joined(
        [_read(file, float(date_number(valuation_date)), facts) for file in files if isinstance(file, Scalar)]
    )


def _read(named: Scalar, today: float, facts: Sequence[MemberFact]) -> Census:
    content, source = read_input(named.path(), limits.DATA_BYTES, named.place)
    rows = list(csv.DictReader(content.decode("utf-8-sig").splitlines()))
    units = dict.fromkeys((*COLUMNS, "total_pay", "total_benefit"), "number") | {"sex": "text", "hire_date": "date"}
    units |= {fact.name: fact.unit for fact in facts}

    def value(text: str, unit: str) -> float:
        if unit == "date":
            return float(date_number(parse_date(text)))
        return text_code(text) if unit == "text" else FLAGS[text] if unit == "yes/no" else float(text)

    got = {n: np.array([value(row[n], u) if row.get(n) else np.nan for row in rows], float) for n, u in units.items()}
    got["count"] = np.nan_to_num(got["count"], nan=1)
    for name in ("pay", "benefit"):
        got[name] = np.where(np.isnan(got[name]), got.pop(f"total_{name}") / got["count"], got[name])
    census = Census.from_arrays([row["status"] for row in rows], **got)
    for name, other in (("service", "hire_date"), ("hire_date", "service")):
        got[name] = np.where(np.isnan(got[name]) & (census.status == ACTIVE), today - got[other], got[name])
    return replace(census, columns=got, inputs=(source,), origin=lambda row: (Place(source.path, row + 2), ""))
