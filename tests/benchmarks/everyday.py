"""Ordinary work on real plans and real bills, as whole commands: at the usual size, and at ten times it."""

from tests.benchmarks import drafts
from tests.benchmarks.timing import FLOOR, PENSION, Row, Times
from tests.workbench.running import seconds_from_edit_to_price

USUAL = 100_000
LARGE_PLANS = {
    "oh-strs-2022": "ongoing-cola-3",
    "tx-trs-2024": "two-percent-once",
    "ms-pers-2022": "higher-employer-rate",
}


def growth(what, usual, larger):
    """Ten times the work may take at most ten times the time and the memory."""
    yield Row(what, larger.median, "the usual size", larger.over(usual), 10)
    memory = f"The same, peak memory of {larger.peak_bytes / 1e6:,.0f} MB"
    yield Row(memory, None, "the usual size", larger.peak_bytes / usual.peak_bytes, 10)


def large_price(watch):
    """A bill of three sections, on the State Police plan."""
    found = []
    for count, rounds in ((USUAL, watch.rounds), (10 * USUAL, 1)):
        valuation, bill = drafts.police(watch.folder / f"police-{count}", count)
        price = (*PENSION, "price", valuation, bill)
        commands = price, (*price, "--out", "note.html"), (*price, "--by-member", "--out", "members.csv")
        found.append(watch.commands(*commands, (*PENSION, "value", valuation), rounds=rounds, is_warm=True))
    (price, note, by_member, _), (*larger, value) = found
    yield Row("The fiscal note, 100,000 members", note.median, "the price", note.over(price), 2.5)
    yield from growth("The same, 1,000,000 members", note, larger[1])
    yield Row("`price --by-member`, 100,000 members", by_member.median, "the price", by_member.over(price), 1.5)
    yield from growth("The same, 1,000,000 members", by_member, larger[2])
    yield Row("`price`, 1,000,000 members", larger[0].median, "`value`", larger[0].over(value), 4)
    yield from growth("The same", price, larger[0])


def sections(watch):
    bills = (drafts.many_sections(watch.folder, count) for count in (5, 50))
    prices = [(*PENSION, "price", "sprs-2009", bill) for bill in bills]
    for what, flags, rounds in (
        ("`price`, 50 sections", (), 3),
        ("The same with `--json`, each priced", ("--json",), 1),
    ):
        few, many = watch.commands(*((*price, *flags) for price in prices), rounds=rounds, is_warm=True)
        yield Row(what, many.median, "5 sections", many.over(few), 8)
        yield list(growth("", few, many))[1]


def diff(watch):
    plans = (drafts.many_benefits(watch.folder, count) for count in (3, 30))
    few, many = watch.commands(*((*PENSION, "diff", *pair) for pair in plans))
    yield Row("`diff`, 30 changed benefits", many.median, "3 benefits", many.over(few), 3)
    yield list(growth("", few, many))[1]


def fund_linked(watch):
    price = (*PENSION, "price", "jrs-2013", drafts.shared_return(watch.folder))
    one, many = watch.commands(*((*price, "--paths", count) for count in ("1", "1000")), rounds=min(watch.rounds, 3))
    yield Row("`price`, 1,000 paths with a fund-linked increase", many.median, "one path", many.over(one), 5)


def workbench(watch):
    """Each edit gives the bill a rate that the server has not seen."""
    (folder := watch.folder / "workbench").mkdir()
    texts = [drafts.yearly_increase(watch.folder, 1 + step / 10).read_text() for step in range(watch.rounds + 1)]
    (price,) = watch.commands((*PENSION, "price", "jrs-2026", watch.folder / "yearly.yaml"))
    edits = Times(seconds_from_edit_to_price(folder, "jrs-2026", texts), None)
    yield Row("The workbench, from an edit to its price", edits.median, "`pension price`", edits.over(price), 0.33)


def large_plans(watch):
    floor, *prices = watch.commands(FLOOR, *((*PENSION, "price", *pair) for pair in LARGE_PLANS.items()))
    for (valuation, bill), times in zip(LARGE_PLANS.items(), prices, strict=True):
        yield Row(f"`price {valuation} {bill}`", times.median, "the floor", times.over(floor), 6)
