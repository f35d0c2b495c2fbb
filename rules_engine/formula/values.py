"""Numbers, dates and labels as users write them, and the exact numbers that stand for them."""

import calendar
import math
import re
import zlib
from datetime import date
from fractions import Fraction
from functools import lru_cache

from rules_engine import limits
from rules_engine.errors import Place, error

STATUSES = ("active", "deferred", "retired", "disabled", "survivor")
EVENTS = ("retirement", "withdrawal", "disability", "accidental_disability", "death", "accidental_death", "drop")
SEXES = {"M": 0, "male": 0, "F": 1, "female": 1}

# Every month has 31 days here, so that the same day of two months is a whole number of months apart.
MONTH_DAYS = 31

DASHES = str.maketrans("‐‑‒–—−", "------")

_NUMBER = re.compile(
    r"(?P<sign>[-+]?)\$?(?P<digits>\d{1,3}(?:,\d{3})+(?:\.\d*)?|\d+\.?\d*|\.\d+)"
    r"(?:[eE](?P<exponent>[-+]?\d+))?\s*(?P<percent>%?)",
    re.ASCII,
)
_DATE = re.compile(r"(\d{4})-(\d{1,2})-(\d{1,2})", re.ASCII)
_MONTHS = "january february march april may june july august september october november december"
_DATE_IN_WORDS = re.compile(r"(?:(\d{1,2}) )?([a-z]{3,9})\.? (?:(\d{1,2}),? )?(\d{4})", re.ASCII)


def parse_number(text: str, place: Place | None = None) -> Fraction:
    """The exact value of `12`, `-0.5`, `1e-2`, `8.25%`, `$75,000` or `2/3`."""
    above, slash, below = text.partition("/")
    if slash and "/" not in below and (divisor := parse_number(below, place)):
        return parse_number(above, place) / divisor
    match = _NUMBER.fullmatch(text.strip().translate(DASHES))
    if not match:
        raise error(f"`{text[:60]}` is not a number.", place, "Write it like 12, 0.5, 2/3, 8.25% or $75,000.")
    digits, exponent = match["digits"].replace(",", ""), match["exponent"] or "0"
    if len(exponent) > 4 or max(len(digits.replace(".", "")), abs(int(exponent))) > limits.NUMBER_DIGITS:
        raise error(f"This number is past the limit of {limits.NUMBER_DIGITS} digits.", place, "Round it.")
    whole, _, decimals = digits.partition(".")
    tens = int(exponent) - len(decimals) - (2 if match["percent"] else 0)
    value = Fraction(int(whole + decimals) * 10 ** max(tens, 0), 10 ** max(-tens, 0))
    return -value if match["sign"] == "-" else value


def parse_date(text: str, place: Place | None = None) -> date:
    match = _DATE.fullmatch(text.strip().translate(DASHES))
    if not match:
        raise error(f"`{text[:60]}` is not a date.", place, f"Write year-month-day, like {_in_digits(text)}.")
    year, month, day = map(int, match.groups())
    if not 1 <= month <= 12 or not 1800 <= year <= 2500:
        raise error(f"There is no date {text}.", place, "Write year-month-day, with a year from 1800 to 2500.")
    last = calendar.monthrange(year, month)[1]
    if not 1 <= day <= last:
        raise error(f"There is no date {text}.", place, f"{calendar.month_name[month]} {year} has {last} days.")
    return date(year, month, day)


def _in_digits(text: str) -> str:
    """A date as a bill words it, the way to write it here; or else any date."""
    if words := _DATE_IN_WORDS.fullmatch(" ".join(text.lower().split())):
        for number, month in enumerate(_MONTHS.split(), 1):
            if month.startswith(words[2]):
                return f"{words[4]}-{number:02}-{int(words[1] or words[3] or 1):02}"
    return "2011-06-28"


@lru_cache(maxsize=10_000)
def date_number(day: date) -> Fraction:
    """A date in years, each month a twelfth: 2010-07-01 is 2010.5."""
    return day.year + (day.month - 1 + Fraction(day.day - 1, MONTH_DAYS)) / 12


def number_date(number: Fraction | float) -> date:
    """The day in which a date number falls."""
    months = float(number) * 12 + 1e-7
    year, month = divmod(math.floor(months), 12)
    year = min(max(year, 1), 9999)
    day = math.floor(months % 1 * MONTH_DAYS) + 1
    return date(year, month + 1, min(day, calendar.monthrange(year, month + 1)[1]))


def years_after(day: date, years: Fraction | float) -> date:
    return number_date(date_number(day) + Fraction(years))


def text_code(text: str) -> int:
    """The number that stands for a label in arrays and expressions."""
    if text in SEXES:
        return SEXES[text]
    return 10 + STATUSES.index(text) if text in STATUSES else 100 + zlib.crc32(text.encode(errors="replace"))
