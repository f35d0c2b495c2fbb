"""Dates as spreadsheets write them, and whether the day or the month comes first."""

import datetime
import re
from collections.abc import Iterable
from dataclasses import dataclass

_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
_PLAIN = re.compile(r"(\d{4})-(\d\d)-(\d\d)", re.ASCII)
_TIME = re.compile(r"(?:t|,? +|:)\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)? ?(?:[ap]m)? ?(?:z|utc|[-+]\d\d:?\d\d)?$")
# A number like 1985 is far more likely a year than the spreadsheet's number for a day in 1905.
_ROUGH = re.compile(
    r"(?:(?P<month>\d\d?)[-/])?(?P<year>(?:18|19|20|21)\d\d)|(?P<first>(?:19|20)\d\d)[-/](?P<last>\d\d?)", re.ASCII
)
DAY_ZERO = datetime.date(1899, 12, 30)
DAY_ZERO_1904 = datetime.date(1904, 1, 1)  # in workbooks begun on older Macs
# What databases and spreadsheets write where nobody entered a date.
NO_DATE = re.compile(r"0+(?:[-/.]0+){0,2}|1899-12-3[01]|1900-01-01|0?1/0?[01]/1900|12/3[01]/(?:1899|9999)|9999-12-31")


@dataclass(frozen=True)
class WrittenDate:
    """What a cell means if the month comes first, and if the day does. None where there is no such date."""

    month_first: datetime.date | None = None
    day_first: datetime.date | None = None
    short_year: bool = False
    rough: bool = False  # only a year, or a month and a year, was written

    @property
    def is_ambiguous(self) -> bool:
        return None not in (self.month_first, self.day_first) and self.month_first != self.day_first


def read_date(text: str, latest: datetime.date, day_zero: datetime.date = DAY_ZERO) -> WrittenDate:
    """A year of two digits is the last such year that does not put the date after `latest`."""
    if plain := _PLAIN.fullmatch(text):
        day = _date(plain[1], int(plain[2]), int(plain[3]), latest)
        return WrittenDate(day, day)
    text = _TIME.sub("", text[:60].lower().strip("'=\"")).strip()
    text = text.removesuffix(".0")
    if re.fullmatch(r"(?:18|19|20|21)\d\d[01]\d[0-3]\d", text, re.ASCII) and text[4:6] <= "12":
        text = f"{text[:4]}-{text[4:6]}-{text[6:8]}"
    elif re.fullmatch(r"\d{3,4}(?:19|20)\d\d", text, re.ASCII):
        text = f"{text[:-6]}/{text[-6:-4]}/{text[-4:]}"
    elif match := _ROUGH.fullmatch(text):
        return _middle(match["year"] or match["first"], match["month"] or match["last"], latest)
    elif re.fullmatch(r"\d{3,5}(?:[.,]\d+)?", text, re.ASCII):
        day = day_zero + datetime.timedelta(int(re.split("[.,]", text)[0]))
        return WrittenDate(day, day)
    text = re.sub(r"(?<=\d)(?:st|nd|rd|th)\b|^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|\bof\b", "", text)
    parts = re.findall(r"[0-9]+|[^\W0-9_]+", text)
    named = [part for part in parts if not part.isascii() or not part.isdigit()]
    numbers = [part for part in parts if part not in named]
    if len(parts) != 3 or len(named) > 1:
        return WrittenDate()
    if named:
        month = next((at for at, name in enumerate(_MONTHS, 1) if len(named[0]) > 2 and name.startswith(named[0])), 0)
        year, day_of_month = numbers if len(numbers[0]) == 4 else reversed(numbers)
        orders = [(month, int(day_of_month))] * 2
    elif len(numbers[0]) == 4:
        year, orders = numbers[0], [(int(numbers[1]), int(numbers[2]))] * 2
    else:
        year, orders = numbers[2], [(int(numbers[0]), int(numbers[1])), (int(numbers[1]), int(numbers[0]))]
    month_first, day_first = (_date(year, month, day, latest) for month, day in orders)
    return WrittenDate(month_first, day_first, len(year) == 2)


def _middle(year: str, month: str | None, latest: datetime.date) -> WrittenDate:
    day = _date(year, int(month), 15, latest) if month else _date(year, 7, 1, latest)
    return WrittenDate(day, day, rough=True)


def _date(written_year: str, month: int, day: int, latest: datetime.date) -> datetime.date | None:
    year = int(written_year)
    if len(written_year) == 2:
        year += latest.year // 100 * 100
        year -= 100 * ((year, month, day) > (latest.year, latest.month, latest.day))
    try:
        return datetime.date(year, month, day) if 1800 <= year <= 2500 else None
    except (ValueError, OverflowError):
        return None


def order_shown(dates: Iterable[WrittenDate]) -> str:
    """`month_first` or `day_first`, whichever more of the dates need; empty if none needs either."""
    lead = [1 if date.month_first else -1 for date in dates if (date.month_first is None) != (date.day_first is None)]
    return "" if not lead else "month_first" if sum(lead) >= 0 else "day_first"
