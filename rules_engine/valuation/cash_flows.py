"""Expected benefit payments, year by year, from the items that a group is owed."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rules_engine.formula.expression import Array, Expr
from rules_engine.valuation.fast.annuity_tables import FLOW_YEARS
from rules_engine.valuation.fast.cases import cells_where
from rules_engine.valuation.fast.member_sums import MemberSums
from rules_engine.valuation.fast.summation import Expected
from rules_engine.valuation.life import YEARS_ON, is_personal
from rules_engine.valuation.model import Item
from rules_engine.valuation.payouts import Annuity

_CELLS_AT_ONCE = 100_000


class Source(NamedTuple):
    """All that is paid through one stream with the same arguments. Without a stream it is paid at exit."""

    stream: Annuity | None
    arguments: tuple[Expr, ...]
    weights: tuple[Expected, ...]

    @property
    def is_personal(self) -> bool:
        return any(map(is_personal, self.arguments))


def sources_of(items: Sequence[Item]) -> list[Source]:
    weights: dict[tuple[Annuity | None, tuple[Expr, ...], bool], list[Expected]] = {}
    for item in items:
        for holds, arguments in item.term.tiers():
            weight = Expected((*item.chances, item.term.guard, holds), item.term.amount, item.subject)
            # The weights say where a stream is needed, so any argument for that is dropped.
            stream = item.term.stream
            key = stream, arguments[: len(stream.symbols)] if stream else (), item.term.insured
            weights.setdefault(key, []).append(weight)
    return [Source(stream, arguments, tuple(found)) for (stream, arguments, _), found in weights.items()]


def cohort_weights(sources: Sequence[Source]) -> list[Expected]:
    """Where a cohort shares a stream's arguments, its members' weights can be added up before the stream is run."""
    return [weight for source in sources if not source.is_personal for weight in source.weights]


def payments(run: MemberSums, sources: Sequence[Source], exits: int = 0) -> Array:
    """At the start and at the end of each year. With `exits`, for each of that many years of exit apart."""
    kind, store, none = ("payments", run.population, exits), run.results, _no_flows(exits)
    shared, by_stream = [s for s in sources if not s.is_personal], dict[Annuity | None, list[Source]]()
    for source in filter(lambda source: source.is_personal, sources):
        by_stream.setdefault(source.stream, []).append(source)
    personal = [tuple(alike) for alike in by_stream.values()]
    flows = store.each(kind, shared, lambda missing: _by_cohort(run, missing, exits), none.nbytes)
    flows += store.each(kind, personal, lambda missing: _by_member(run, missing, exits), none.nbytes)
    return sum(flows, none)


def _no_flows(exits: int) -> Array:
    return np.zeros((2, exits, FLOW_YEARS) if exits else (2, FLOW_YEARS))


def _flows(stream: Annuity, exits: int, *arrays: Array) -> Array:
    return stream.flows_by_exit(exits, *arrays) if exits else stream.flows(*arrays)


def _by_cohort(run: MemberSums, sources: Sequence[Source], exits: int) -> Iterator[Array]:
    weights, needed = iter(run.totals(by_point=cohort_weights(sources))), _arguments(sources)
    given = dict(zip(needed, map(np.atleast_2d, run.passes().at_points(needed)), strict=True))
    exit_year = run.population.points[YEARS_ON]
    for stream, arguments, products in sources:
        weight = np.sum([next(weights) for _ in products], axis=0)
        if stream:
            yield _flows(stream, exits, weight, exit_year, *(given[argument] for argument in arguments))
        else:
            at_exit: Array = np.bincount(exit_year.astype(np.intp).ravel(), weight.ravel(), FLOW_YEARS)
            at_exit = at_exit * np.eye(exits, FLOW_YEARS) if exits else at_exit
            yield np.array([at_exit, np.zeros_like(at_exit)])


def _by_member(run: MemberSums, by_stream: Sequence[tuple[Source, ...]], exits: int) -> list[Array]:
    """A stream is run on many cells at once, from all its sources, so that it meets each of its cases seldom."""
    sources = [(index, source) for index, alike in enumerate(by_stream) for source in alike]
    flows, waiting = [_no_flows(exits) for _ in by_stream], [list[Array]() for _ in by_stream]
    needed = _arguments([source for _, source in sources])

    def run_stream(index: int) -> None:
        if (stream := by_stream[index][0].stream) and waiting[index]:
            flows[index] += _flows(stream, exits, *np.concatenate(waiting[index], axis=1)[:, None])
            waiting[index].clear()

    evaluate = run.passes().start(needed)
    for block, cells in run.by_cell([weight for _, source in sources for weight in source.weights]):
        given, weights = dict(zip(needed, evaluate(block), strict=True)), iter(cells)
        exit_year = block.part.cohorts.start[block.cohorts] + np.arange(block.years)[:, None]
        for index, (_, arguments, products) in sources:
            weight = run.group.count[block.members] * sum(next(weights) for _ in products)
            if (paid := weight != 0).any():
                arrays = (weight, exit_year, *(given[argument] for argument in arguments))
                waiting[index].append(np.array(cells_where(paid, *arrays)))
            if sum(part.shape[1] for part in waiting[index]) >= _CELLS_AT_ONCE:
                run_stream(index)
    for index in range(len(by_stream)):
        run_stream(index)
    return flows


def _arguments(sources: Sequence[Source]) -> list[Expr]:
    return list(dict.fromkeys(argument for source in sources for argument in source.arguments))
