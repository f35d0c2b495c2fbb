"""Telling what kind of table file this is."""

import csv
from dataclasses import dataclass

from rules_engine.data.bands import Band
from rules_engine.data.printed import PrintedTable, Series
from rules_engine.data.xtbml import read_xtbml
from rules_engine.errors import Place


@dataclass(frozen=True)
class TableOptions:
    sheet: str = ""
    column: str = ""
    decimal: str = ""
    encoding: str = ""
    unit: str = ""
    sex: int | None = None


def parse_table(content: bytes, file: str, options: TableOptions) -> PrintedTable:
    if content.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"<"):
        return read_xtbml(content, file)
    header, *rows = csv.reader(content.decode("utf-8-sig").splitlines())
    series = []
    for column, name in enumerate(header[1:], 1):
        given = [(line, row) for line, row in enumerate(rows, 2) if row[column:] and row[column]]
        ages = [Band(int(row[0]), int(row[0])) for _, row in given]
        places = [Place(file, line) for line, _ in given]
        sex = {"male": 0, "female": 1}.get(name)
        series.append(Series(ages, [float(row[column]) for _, row in given], places, sex))
    return PrintedTable(tuple(series), Place(file))
