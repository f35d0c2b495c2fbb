"""What is measured. Each part checks its results, and then yields rows of the table."""

import json
from functools import partial
from importlib import import_module

import numpy as np

from rules_engine.spec.valuation import load_valuation
from rules_engine.valuation.engine import Basis, Engine
from rules_engine.valuation.fast.compiled_rules import CompiledRules
from tests.benchmarks import censuses, drafts, everyday, job
from tests.benchmarks.timing import FLOOR, PENSION, Row

MILLION = 1_000_000
SWEEPS = {
    "a member rate": ("jrs-2013", "higher-member-rate", "basic_rate_rise=0.05%..5% by 0.05%"),
    "a cap on increases": ("jrs-2013", "restore-increases-capped", "increase_base_limit=1000..100000 by 1000"),
}


def agree(what, ours, theirs):
    if not np.allclose(ours, theirs, rtol=1e-9, atol=1e-6):
        raise SystemExit(f"The results differ: {what}.")


def peer(name):
    return import_module(f"tests.benchmarks.peers.by_{name}").liabilities


def valuing(valuation, census, bills=(), method=None):
    """Only compiled rules last from round to round. Each has a new engine, other pay and no annuity tables."""
    baseline, compiled = load_valuation(valuation), CompiledRules()
    basis = Basis(baseline.with_bills(bills), method)

    def prepare(number):
        members = census.with_columns(pay=census.columns["pay"] * (1 + number / 1_000))
        compiled.annuities.clear()
        return lambda: Engine(baseline, members, compiled).value(basis).accrued_by_member

    return prepare


def by_peer(name, members):
    return lambda number: partial(peer(name), *members)


def in_memory(watch):
    members = job.members()
    ours = valuing(watch.folder / "valuation.yaml", censuses.of_job(members))
    engine, by_numpy, by_numba = watch.calls(
        ours, by_peer("numpy", members), by_peer("numba", members), rounds=4 * watch.rounds + 1
    )
    # heavylight takes so much memory that it would slow whatever came next.
    (by_heavylight,) = watch.calls(by_peer("heavylight", members), rounds=2 * watch.rounds + 1)
    agree("the engine and the job's total", engine.result.sum(), job.TOTAL)
    agree(
        "the engine and the definition",
        engine.result[:500],
        job.liabilities(members.take(range(500))),
    )
    for times in (by_numpy, by_numba, by_heavylight):
        agree("the engine and a peer", engine.result, times.result)
    best = min(by_heavylight.seconds)
    yield Row("The job, 100,000 members in memory", engine.median, "hand-tuned numpy", engine.over(by_numpy), 1.5)
    yield Row("The same", engine.median, "heavylight's best run", engine.median / best, 1)
    yield Row("The same", engine.median, "hand-written numba", engine.over(by_numba))


def capped(watch):
    members, valuation = job.members(), watch.folder / "valuation.yaml"
    census = censuses.of_job(members)
    plain, ours = watch.calls(valuing(valuation, census), valuing(valuation, census, [watch.folder / "capped.yaml"]))
    expected = job.liabilities(members.take(range(500)), job.capped_increase)
    agree("the capped increase and its definition", ours.result[:500], expected)
    yield Row("The job with a capped increase", ours.median, "the job", ours.over(plain), 4)
    valuation, census = watch.folder / "entry-age.yaml", censuses.of_job(members, both_sexes=True)
    bills = [], [drafts.conditional_increase(watch.folder)]
    plain, ours = watch.calls(*(valuing(valuation, census, each, "entry_age_normal") for each in bills))
    yield Row("A conditional increase under entry age normal", ours.median, "the plan without it", ours.over(plain), 5)


def ten_times(watch):
    """Each in a process of its own, for its peak memory."""
    drafts.conditional_increase(watch.folder)
    cases = {
        "The job": "'valuation.yaml', census",
        "The capped increase": "'valuation.yaml', census, ['capped.yaml']",
        "The conditional increase": "'entry-age.yaml', census, ['conditional.yaml'], 'entry_age_normal'",
    }
    script = "from tests.benchmarks.parts import *; census = censuses.of_job(job.members({}), True); valuing({})(0)()"
    for what, arguments in cases.items():
        commands = (("-c", script.format(count, arguments)) for count in (job.MEMBERS, MILLION))
        yield from everyday.growth(f"{what}, 1,000,000 members, as a process", *watch.commands(*commands, rounds=1))


def real_plans(watch):
    members, folder = job.members(MILLION), watch.folder
    cases = {
        "State Police, 1,000,000 in memory": (folder / "state-police.yaml", censuses.of_police(MILLION), None),
        "Entry age normal, generational, 1,000,000 in memory": (
            folder / "entry-age.yaml",
            censuses.of_job(members, both_sexes=True),
            "entry_age_normal",
        ),
    }
    plain, *others = watch.calls(
        valuing(folder / "valuation.yaml", censuses.of_job(members)),
        *(valuing(valuation, census, method=method) for valuation, census, method in cases.values()),
        rounds=min(watch.rounds, 3),
    )
    agree("the engine and numpy", plain.result, peer("numpy")(*members))
    for (what, (valuation, census, method)), times in zip(cases.items(), others, strict=True):
        rows = np.arange(0, MILLION, 5_000)
        alone = valuing(valuation, census.take(rows), method=method)(0)()
        agree(f"{what}, and 200 of them alone", times.result[rows], alone)
        yield Row(what, times.median, "the job with as many", times.over(plain))


def large_file(watch):
    sizes = [job.members(), job.members(MILLION)]
    folders = [censuses.write_job(watch.folder / str(len(members.age)), members) for members in sizes]
    floor, small, large = watch.commands(FLOOR, *((*PENSION, "value", f / "valuation.yaml", "--json") for f in folders))
    for members, times in zip(sizes, (small, large), strict=True):
        total = json.loads(times.result)["accrued_liability"]["total"]
        agree("`pension value` and numpy", total, peer("numpy")(*members).sum())
    yield Row("`pension value`, 1,000,000 rows of CSV", large.median, "100,000 rows", large.over(small), 12)
    yield Row("The same", large.median, "the floor", large.over(floor), 8)
    yield Row(
        f"The same, peak memory of {large.peak_bytes / 1e6:,.0f} MB", large.median, "1 GB", large.peak_bytes / 1e9, 1
    )


def start_up(watch):
    floor, price, helping = watch.commands(FLOOR, (*PENSION, "price", "jrs-2010", "chapter-78"), (*PENSION, "--help"))
    yield Row("The floor", floor.median)
    yield Row("`pension price jrs-2010 chapter-78`", price.median, "the floor", price.over(floor), 2.5)
    yield Row("`pension --help`", helping.median, "the floor", helping.over(floor), 1)


def paths(watch):
    one, many = watch.commands(
        *((*PENSION, "project", "sprs-2009", "--years", "30", "--paths", n) for n in ("1", "10000"))
    )
    yield Row("`pension project sprs-2009`, 10,000 paths", many.median, "one path", many.over(one), 2)


def sweep(watch):
    for what, (*bill, varied) in SWEEPS.items():
        one, many = watch.commands(
            (*PENSION, "price", *bill), (*PENSION, "sweep", *bill, "--vary", varied), is_warm=True
        )
        yield Row(f"`pension sweep`, 100 values of {what}", many.median, "one `pension price`", many.over(one), 6)
        yield Row("The same, in CPU time on all cores", many.cpu.median, "one `pension price`", many.cpu.over(one.cpu))


_PARTS = in_memory, capped, ten_times, real_plans, large_file, start_up, paths, sweep
_PARTS += everyday.large_plans, everyday.fund_linked, everyday.workbench
_PARTS += everyday.diff, everyday.sections, everyday.large_price
PARTS = {part.__name__.replace("_", "-"): part for part in _PARTS}
