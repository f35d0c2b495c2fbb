"""A list with a row for each member or group of members."""

from dataclasses import dataclass, replace

import numpy as np

from rules_engine import limits
from rules_engine.data.amounts import settle_basis
from rules_engine.data.cells import Body, Cells
from rules_engine.data.census_options import Reading
from rules_engine.data.column_values import ColumnReader, choice_code, date_order
from rules_engine.data.headers import Column, Header, settled
from rules_engine.data.list_rows import ListRows, sort_rows
from rules_engine.data.members import ACTIVE, AMOUNTS, Census, joined
from rules_engine.data.rate_table import Floats
from rules_engine.data.sheets import Sheet, column_letter
from rules_engine.data.vocabulary import sex_of, status_of
from rules_engine.errors import Place, error, suggest
from rules_engine.formula.values import SEXES, STATUSES, date_number

_YEARS = ("years_in_pay", "starts_at_age", "ends_at_age")
_YOUNGEST_ACTIVE = 12


@dataclass(frozen=True)
class MemberList:
    """The census may also have `birth_date` and, where ages or service are bands, `age_to` or `service_to`."""

    census: Census
    ids: ColumnReader | None = None
    statuses: ColumnReader | None = None
    rows: Body | None = None
    unused: tuple[tuple[str, Cells], ...] = ()  # the other columns, each with its heading


def read_list(sheet: Sheet, header: Header, reading: Reading) -> MemberList:
    header = settled(header, sheet, reading)
    reading.note(f"{sheet.file} is read as a list: {sheet.form}, with its header on line {sheet.lines[header.row]}.")
    for column in header.columns:
        times = f", times {column.scale.times:.4g}" if column.scale.times != 1 else ""
        of = f" ({column.group})" if column.group else ""
        reading.note(f"Column {column_letter(column.index)}, `{column.heading}`, is {column.field}{of}{times}.")
    rows = sort_rows(sheet, header, reading)
    if not len(rows.members):
        reading.problems.raise_errors()
        raise error("There are no members under this header.", sheet.place(header.row), "Add a row for each member.")
    parts = [_Part(sheet, rows, columns, group, reading) for group, columns in header.groups().items()]
    used, readers = {column.index for column in header.columns}, parts[0].readers
    columns = enumerate(zip(header.headings, rows.members.columns, strict=True))
    unused = tuple((heading, cells) for index, (heading, cells) in columns if heading and index not in used)
    census = joined([part.census() for part in parts])
    return MemberList(census, readers.get("id"), readers.get("status"), rows.members, unused)


class _Part:
    """The members in one group of columns."""

    def __init__(self, sheet: Sheet, rows: ListRows, columns: list[Column], group: str, reading: Reading) -> None:
        self.sheet, self.rows, self.group, self.reading = sheet, rows, group, reading
        self.every_reader = [ColumnReader(rows.members, column, reading, sheet.separator) for column in columns]
        self.readers = {reader.column.field: reader for reader in self.every_reader}
        self.empty: Floats = np.broadcast_to(np.nan, len(rows.members))
        self.values: dict[str, Floats] = {}
        self.today = float(date_number(reading.date))

    def census(self) -> Census:
        status = self._statuses()
        self._read_sexes()
        self._read_counts()
        self._read_amounts(status)
        self._read_years_and_dates()
        self._check(status)
        label, lines = self.rows.members.label, self.rows.members.lines
        ids: Cells | None = self.readers["id"].cells if "id" in self.readers else None
        census = replace(
            Census.from_arrays(np.nan_to_num(status), **self.values),
            origin=lambda row: (Place(label, int(lines[row])), ids.text(row) if ids else ""),
        )
        if (nobody := census.columns["count"] == 0).any():
            self.reading.note(f"Rows with a count of 0, which hold nobody: {nobody.sum():,}.")
            return census.take(np.flatnonzero(~nobody))
        return census

    def _statuses(self) -> Floats:
        options, reader = self.reading.options, self.readers.get("status")
        usual = stated_status(self.reading) or status_of(self.group)
        if reader:
            status = reader.statuses()
            if usual:
                return np.where(np.isnan(status), STATUSES.index(usual), status)
            remedy = "Give the member's status, or one for all such rows, like `status: active`."
            reader.refuse(np.isnan(status) & reader.cells.matches(_NO_WORD), "gives no status", remedy)
            return status
        usual = status_of(self.group) or usual
        if not usual and "status" not in options:
            usual = status_of(self.sheet.name)
            if not usual and "benefit" not in self.readers and {"service", "hire_date"} & set(self.readers):
                usual = "active"
            if usual:
                message = f"There is no status column, so everyone here is taken to be {usual}."
                self.reading.warn(message, Place(self.sheet.label), f"Confirm it with `status: {usual}`.")
        if not usual:
            remedy = (
                "Give one status for all, like `status: retired`, or name the column, like `columns: {status: Type}`."
            )
            raise error("There is no status column.", Place(self.sheet.label), remedy)
        return np.full(len(self.empty), float(STATUSES.index(usual)))

    def _read_sexes(self) -> None:
        sex = self.readers["sex"].sexes() if "sex" in self.readers else self.empty
        usual = sex_of(self.group)
        if (usual := SEXES.get(self.reading.options.text("sex")) if usual is None else usual) is not None:
            sex = np.where(np.isnan(sex), usual, sex)
        self.values["sex"] = sex

    def _read_counts(self) -> None:
        if not (reader := self.readers.get("count")):
            self.values["count"] = np.broadcast_to(1.0, len(self.empty))
            return
        # Where men and women stand side by side, an empty cell means that there are none.
        counts = self.values["count"] = reader.counts(empty=0 if self.group else 1)
        reader.refuse(counts < 0, "is negative", "Give the number of members.")
        if not np.isnan(counts).any():
            self.rows.check_counts(reader.column, counts, self.reading)

    def _read_amounts(self, status: Floats) -> None:
        counts = self.values["count"]
        for reader in sorted(self.every_reader, key=lambda reader: reader.column.scale.basis != "total"):
            column = reader.column
            if column.field not in (*AMOUNTS, "amount"):
                continue
            faults = len(self.reading.problems.found)
            amounts = reader.numbers("dollars")
            reader.refuse(amounts < 0, "is negative", "Give the yearly amount, or leave it empty.")
            sound = faults == len(self.reading.problems.found) and not np.isnan(counts).any()
            totals = self.rows.printed(column, counts, amounts, self.reading) if sound else []
            heading, place = f"`{column.heading[:40]}`", reader.place(0)
            if settle_basis(heading, column.scale.basis, counts, amounts, totals, place, self.reading) == "total":
                reader.refuse((counts == 0) & (amounts > 0), "is a total for nobody", "Give the row's head count.")
                amounts = amounts / np.where(counts > 1e-12, counts, np.nan)
            if column.field == "amount":
                self.values.setdefault("pay", np.where(status == ACTIVE, amounts, np.nan))
                self.values.setdefault("benefit", np.where(status == ACTIVE, np.nan, amounts))
            elif (other := self.values.get(column.field)) is None:
                self.values[column.field] = amounts
            else:
                differs = np.abs(amounts - other) > 1 + 0.005 * other
                reader.refuse(differs, "is not the row's total over its head count", "Correct one, or leave one empty.")
                self.values[column.field] = np.where(np.isnan(other), amounts, other)

    def _read_years_and_dates(self) -> None:
        facts = {fact.name: fact for fact in self.reading.facts}
        dated = ["birth_date", "hire_date", *(name for name, fact in facts.items() if fact.unit == "date")]
        order = date_order([self.readers[name] for name in dated if name in self.readers], self.reading)
        for name, reader in self.readers.items():
            if name in ("age", "service"):
                self.values[name], last = reader.years()
                if last is not None:
                    self.values[f"{name}_to"] = last
            elif name in _YEARS:
                self.values[name] = reader.numbers("small")
            elif name in dated:
                self.values[name] = reader.dates(order)
            elif name in facts and name not in self.values:
                self.values[name] = reader.fact(facts[name], order)
        for name, fact in facts.items():
            if name not in self.values and fact.unit == "text" and fact.choices and "status" in self.readers:
                texts, codes = self.readers["status"].cells.distinct()
                self.values[name] = np.array([choice_code(fact, text) for text in texts], float)[codes]
            self.values.setdefault(name, self.empty)

    def _check(self, status: Floats) -> None:
        values = self.values

        def refuse(name: str, bad: np.ndarray, fault: str, remedy: str = "Correct it.") -> None:
            if name in self.readers:
                self.readers[name].refuse(bad, fault, remedy)

        for name in ("age", "service", *_YEARS):
            if name in values:
                most = np.fmax(values[name], values.get(f"{name}_to", np.nan))
                impossible = (values[name] < 0) | (most > limits.OLDEST_AGE)
                refuse(name, impossible, f"is outside 0 to {limits.OLDEST_AGE}", "Give it in years.")
                values[name] = np.where(impossible, np.nan, values[name]) if impossible.any() else values[name]
        age = np.floor(values["age"] + 0.5) if "age" in values else self.empty
        if (born := values.get("birth_date")) is not None:
            exact = self.today - born
            refuse("birth_date", exact < 0, f"is after the valuation date, {self.reading.date}")
            refuse("birth_date", exact > limits.OLDEST_AGE, f"is over {limits.OLDEST_AGE} years ago")
            exact = np.where((exact < 0) | (exact > limits.OLDEST_AGE), np.nan, exact)
            if "age_to" not in values and self.reading.valuation_date:
                remedy = "Correct one of them, and check the valuation date."
                refuse("age", np.abs(exact - age) > 1.5, f"does not fit the birth date on {self.reading.date}", remedy)
            age = np.where(np.isnan(exact), age, np.floor(exact + 0.5 + 1e-9))
            if "age_to" in values:
                values["age_to"] = np.where(np.isnan(exact), values["age_to"], np.nan)
        values["age"] = age
        oldest = np.fmax(age, values["age_to"]) if "age_to" in values else age
        too_young = (status == ACTIVE) & (oldest < _YOUNGEST_ACTIVE)
        refuse("birth_date" if born is not None else "age", too_young, "is too young for an active member")
        # A survivor's service and dates are the late member's.
        oldest = np.where(status == STATUSES.index("survivor"), np.nan, oldest)
        for name, slack in (("service", 0), ("years_in_pay", 1)):
            if name in values:
                refuse(name, values[name] > oldest + slack, "is more than the member's age", "Correct one of them.")
        if "hire_date" in values:
            since = self.today - values["hire_date"]
            refuse("hire_date", since < 0, f"is after the valuation date, {self.reading.date}")
            refuse("hire_date", since > oldest + 0.5, "is before the member was born", "Correct it, or the age.")
        if "status" in self.readers and "ends_at_age" not in values:
            self._warn_of_children(self.readers["status"])

    def _warn_of_children(self, reader: ColumnReader) -> None:
        survivors = np.flatnonzero(self.values["age"] < 25)
        children = survivors[reader.cells.take(survivors).matches("child|orphan")]
        if len(children) and "ends_at_age" not in self.reading.filled:
            remedy = "Add a column `ends_at_age`, unless they are paid for life."
            self.reading.warn(
                "Children's pensions are given no age at which to end.", reader.place(children[0]), remedy
            )


_NO_WORD = r"^(?:|[-–—−.*$ ]+|n/?a|n\.a\.|nan|null|none|unknown|\\n)$"


def stated_status(reading: Reading) -> str:
    word = reading.options.text("status")
    if "status" in reading.options and not status_of(word):
        raise error(f"`{word[:40]}` is not a status.", reading.options["status"].place, suggest(word, STATUSES))
    return status_of(word)
