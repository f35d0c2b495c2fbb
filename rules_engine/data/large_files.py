"""Columns of a large CSV file, held in pyarrow. It gives what the plain reader gives, only sooner."""

from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from rules_engine.data.cells import Body, seen_before, transposed
from rules_engine.data.members import Flags, Indices
from rules_engine.data.rate_table import Floats
from rules_engine.data.sheets import Sheet, parse_rows

_BATCH_ROWS = 20_000
_EITHER_WAY = r"^[-+]?\$? ?[1-9]\d{0,2}[.,]\d{3}$"
_SHOWS = {
    "point": (r"^-?\$? ?(?:\d+|[1-9]\d{0,2}(?:,\d{3})+)\.\d+$", ",", "."),
    "comma": (r"^-?\$? ?(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+),\d+$", ".", ","),
}


# Arrays cross to and from numpy as raw buffers: pyarrow's own conversions import pandas, if it is installed.
def _numpy(array: Any, kind: type) -> Any:
    return np.frombuffer(array.buffers()[1] or b"", kind, len(array), array.offset * np.dtype(kind).itemsize)


def _flags(array: Any) -> Flags:
    flags: Flags = _numpy(pc.cast(array, pa.uint8()), np.bool_).copy()
    return flags


def _strings(texts: list[str]) -> Any:
    encoded = [text.encode() for text in texts]
    ends = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
    return pa.Array.from_buffers(pa.string(), len(texts), [None, pa.py_buffer(ends), pa.py_buffer(b"".join(encoded))])


@dataclass(frozen=True)
class ArrowCells:
    array: Any

    def __len__(self) -> int:
        return len(self.array)

    def text(self, row: int) -> str:
        return str(self.array[row].as_py())

    def take(self, rows: Indices) -> "ArrowCells":
        positions = pa.py_buffer(np.ascontiguousarray(rows, np.int64))
        return ArrowCells(self.array.take(pa.Array.from_buffers(pa.int64(), len(rows), [None, positions])))

    def filled(self) -> Flags:
        filled: Flags = _numpy(pc.binary_length(self.array), np.int32) > 0
        return filled

    def matches(self, pattern: str) -> Flags:
        return _flags(pc.match_substring_regex(self.array, pattern, ignore_case=True))

    def distinct(self) -> tuple[list[str], Indices]:
        encoded = self.array.dictionary_encode()
        return encoded.dictionary.to_pylist(), _numpy(encoded.indices, np.int32).astype(np.intp)

    def repeats(self) -> Flags:
        return seen_before(_numpy(self.array.dictionary_encode().indices, np.int32))

    def plain_numbers(self) -> tuple[Floats, dict[str, int]]:
        values = np.full(len(self), np.nan)
        filled = self.filled()
        given = self if filled.all() else self.take(np.flatnonzero(filled))
        try:
            # One cell tells whether trying them all is worth the time.
            pc.cast(given.array[:1], pa.float64())
            numbers = _numpy(pc.cast(given.array, pa.float64()), np.float64)
        except pa.ArrowInvalid:
            return values, self._marked_numbers(values)
        values[filled] = np.where(np.isfinite(numbers), numbers, np.nan)
        # Only a short cell can be one like 58.000, which needs the rest of its column to settle it.
        lengths = _numpy(pc.binary_length(self.array), np.int32)
        short = np.flatnonzero((lengths >= 5) & (lengths <= 8) & (np.abs(values) < 1000))
        values[short[self.take(short).matches(_EITHER_WAY)]] = np.nan
        return values, {"point": int((_flags(pc.match_substring(self.array, ".")) & ~np.isnan(values)).sum())}

    def _marked_numbers(self, values: Floats) -> dict[str, int]:
        one_way, shown = ~self.matches(_EITHER_WAY), {}
        for mark, (pattern, thousands, decimal) in _SHOWS.items():
            rows = np.flatnonzero(self.matches(pattern) & one_way)
            texts = self.take(rows).array
            for old, new in (("$", ""), (" ", ""), (thousands, ""), (decimal, ".")):
                texts = pc.replace_substring(texts, old, new)
            values[rows], shown[mark] = _numpy(pc.cast(texts, pa.float64()), np.float64), len(rows)
        return shown


def large_body(sheet: Sheet, text: bytes, header: int, width: int) -> Body:
    arrays, lines, overlong = _in_one_pass(sheet, text, header, width) or _row_by_row(sheet, text, header, width)
    for column, chunks in enumerate(arrays):
        arrays[column] = pc.utf8_trim_whitespace(chunks).combine_chunks()
    pa.default_memory_pool().release_unused()
    return Body(sheet.label, [ArrowCells(array) for array in arrays], lines, overlong)


def _in_one_pass(sheet: Sheet, text: bytes, header: int, width: int) -> tuple[list[Any], Indices, Flags] | None:
    """None unless every line is one row of the header's width."""
    if header + 1 >= len(sheet.lines) or f'{sheet.separator} "'.encode() in text or b'  "' in text:
        return None
    first, start = sheet.lines[header + 1], 0
    for _ in range(first - 1):
        start = text.index(b"\n", start) + 1
    names = [str(column) for column in range(width)]
    try:
        table = csv.read_csv(
            pa.BufferReader(pa.py_buffer(text).slice(start)),
            csv.ReadOptions(column_names=names, use_threads=False),
            csv.ParseOptions(delimiter=sheet.separator, ignore_empty_lines=False, newlines_in_values=b'"' in text),
            csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
    except pa.ArrowInvalid:
        return None
    rows = text.count(b"\n", start) + (not text.endswith(b"\n"))
    if table.num_rows != rows or text[text.rfind(b"\n", 0, -1) :].count(b'"') % 2:
        return None
    return table.columns, np.arange(first, first + rows), np.zeros(rows, bool)


def _row_by_row(sheet: Sheet, text: bytes, header: int, width: int) -> tuple[list[Any], Indices, Flags]:
    rows = islice(parse_rows(text, sheet.separator, sheet.file), header + 1, None)
    batches = []
    while True:
        batch = list(islice(rows, _BATCH_ROWS))
        columns, lines, overlong = transposed(batch, width)
        batches.append(([_strings(texts) for texts in columns], lines, overlong))
        if len(batch) < _BATCH_ROWS:
            break
    arrays, every_line, every_overlong = zip(*batches, strict=True)
    chunked = [pa.chunked_array(list(chunks)) for chunks in zip(*arrays, strict=True)]
    return chunked, np.concatenate(every_line), np.concatenate(every_overlong)
