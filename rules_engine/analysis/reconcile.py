"""`pension reconcile`: every published figure beside ours."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace

from rules_engine.analysis.membership import Membership, headcount, membership_of, rows_of
from rules_engine.analysis.result import Provenance, Result
from rules_engine.analysis.study import LIABILITY_SOURCES, Bills, Study, check_choice, listed
from rules_engine.analysis.valued import Methods, ValuationResult
from rules_engine.data.census import Census
from rules_engine.errors import Problem, error
from rules_engine.funding.figures import Kind, figure_patterns, figures_of, named_figure
from rules_engine.funding.matching import PublishedLine, match_lines
from rules_engine.funding.published import Column, Published, PublishedFigure
from rules_engine.funding.results import Funding
from rules_engine.spec.source import Inference
from rules_engine.spec.versions import Reference
from rules_engine.valuation.engine import Basis


@dataclass(frozen=True)
class Gap:
    """`gap` is ours less the published figure. A side is None where it has no such figure."""

    title: str
    kind: Kind
    published: float | None
    ours: float | None
    gap: float | None
    relative_gap: float | None  # as a share of the published figure's size, for amounts and counts
    agrees: bool  # to the last digit printed
    section: str = ""
    slip: str = ""  # why the published figure is known to be wrong


@dataclass(frozen=True)
class ReconcileResult(Result):
    """`totals` and `figures` are by name. With the actuary's liability, its lines are inputs, and not compared."""

    layout = "reconcile"

    valuation: str
    title: str
    date: datetime.date
    plan: str
    column: str
    methods: Methods
    totals: dict[str, Gap]
    accrued_liability: tuple[Gap, ...]
    normal_cost: tuple[Gap, ...]
    members: tuple[Gap, ...]
    figures: dict[str, Gap]
    carried: dict[str, str]  # published, and compared with nothing
    movements: dict[str, dict[str, float]]
    membership: Membership | None
    notes: tuple[str, ...]
    inferred: tuple[Inference, ...]
    warnings: tuple[Problem, ...]
    provenance: Provenance


def reconcile(valuation: Reference, bills: Bills = (), *, liability: str = "computed") -> ReconcileResult:
    """Set a valuation's published figures beside ours. Nothing is calibrated.

    `bills` choose the published column that has them. With `liability="published"`, or where there is no census,
    the funding and accounting rest on the actuary's liability.
    """
    check_choice("the liability", liability, LIABILITY_SOURCES)
    study = Study(valuation)
    basis = study.basis(listed(bills))
    published, column = _published(study, basis)
    has_census = "census" in study.baseline.document
    on_ours = liability == "computed" and (has_census or not column.accrued_liability)
    result = study.computed(basis, in_full=True) if on_ours else study.on_published(basis)
    census = study.engine.census(basis) if has_census else None
    figures = _figures(column, result, on_ours)
    lines = {
        measure: tuple(_lines(getattr(column, measure), result, measure)) if on_ours else ()
        for measure in ("accrued_liability", "normal_cost")
    }
    notes = [] if has_census else ["There is no census, so the funding and accounting rest on the actuary's liability."]
    notes += [
        f"The column `{other.title}` is also published: use {_options(other)}."
        for other in (published.baseline, *published.columns)
        if other is not column
    ]
    if any(gap.ours is None for gap in figures.values()):
        notes.append("Ours is blank where the valuation file lacks the inputs of a figure, such as its `assets`.")
    return ReconcileResult(
        valuation=result.valuation,
        title=result.title,
        date=result.date,
        plan=result.plan,
        column=column.title,
        methods=result.methods,
        totals=dict(_totals(study, column, result, lines, figures)) if on_ours else {},
        accrued_liability=lines["accrued_liability"],
        normal_cost=lines["normal_cost"],
        members=() if census is None else tuple(_members(published, census)),
        figures=figures,
        carried=dict(_carried(published, column, on_ours, has_census)),
        movements=published.movements,
        membership=None if census is None else membership_of(census),
        notes=(*notes, *result.notes),
        inferred=result.inferred if on_ours else _of_funding(basis),
        warnings=result.warnings,
        provenance=study.provenance(basis),
    )


def _published(study: Study, basis: Basis) -> tuple[Published, Column]:
    document = study.baseline.document
    if not study.published:
        remedy = "Add the actuary's figures under `published`. A few are enough."
        raise error("This valuation has no published figures.", document.place_of("valuation"), remedy)
    if not (column := study.column_for(study.bills_in(basis))):
        choices = ", or ".join(_options(other) for other in (study.published.baseline, *study.published.columns))
        remedy = f"Use {choices}. To price a bill that has no published results, use `price`."
        raise error(
            "This valuation has no published figures with just these bills.", document.place_of("published"), remedy
        )
    return study.published, column


def _options(column: Column) -> str:
    return "`" + " ".join(f"--with {bill}" for bill in column.bills) + "`" if column.bills else "no `--with`"


def _of_funding(basis: Basis) -> tuple[Inference, ...]:
    """All that a result on the actuary's liability rests on."""
    return tuple(
        one for one in basis.valuation.inferences if one.subject.startswith(("funding", "assumptions.interest"))
    )


def _gap(title: str, published: float | None, ours: float | None, kind: Kind = "dollars") -> Gap:
    if published is None or ours is None:
        return Gap(title, kind, published, ours, None, None, False)
    gap = ours - published
    relative = gap / abs(published) if published and kind in ("dollars", "count") else None
    return Gap(title, kind, published, ours, gap, relative, abs(gap) <= (0.5 if kind == "dollars" else 0.005))


def _lines(published: tuple[PublishedLine, ...], result: ValuationResult, measure: str) -> Iterator[Gap]:
    """The total is of the published lines alone, so that a partial list is not set against our whole."""
    if not published:
        return
    matches = match_lines(published, [(line, getattr(line, measure)) for line in result.lines])
    printed = [match for match in matches if match.published is not None]
    left_over = [match for match in matches if match.published is None and abs(match.ours) >= 0.5]
    yield from (_gap(match.title, match.published, match.ours) for match in (*left_over, *printed))
    title = "Total of the published lines" if left_over else "Total"
    yield _gap(title, sum(line.amount for line in published), sum(match.ours for match in printed))


def _figures(column: Column, result: ValuationResult, on_ours: bool) -> dict[str, Gap]:
    ours = {
        "balance_sheet.accrued_liability": result.accrued_liability.total,
        "contribution.gross_normal_cost": result.normal_cost.total,
    }
    computed = figures_of(Funding(**{part.name: getattr(result, part.name) for part in fields(Funding)}))
    ours |= {name: figure.value for name, figure in computed.items()}
    printed = (_accumulated_benefits(column) if on_ours else {}) | column.figures
    # In the order of a valuation report, whatever the order of the file.
    order = {name: position for position, name in enumerate(computed or figure_patterns(Funding))}
    gaps = {}
    for name, figure in sorted(printed.items(), key=lambda item: order.get(item[0], len(order))):
        gap = _gap(figure.title, figure.value, ours.get(name), figure.kind)
        agrees = name in ours and figure.agrees_with(ours[name])
        gaps[name] = replace(gap, agrees=agrees, section=figure.section, slip=figure.slip)
    return gaps


def _accumulated_benefits(column: Column) -> dict[str, PublishedFigure]:
    given = column.costs.accumulated_benefits
    amounts = {**vars(given), "total": sum(vars(given).values())} if given else {}
    figures = (named_figure(Funding, f"accumulated_benefit_obligation.{key}", value) for key, value in amounts.items())
    return {figure.name: PublishedFigure(**vars(figure), precision=1.0) for figure in figures if figure}


def _totals(
    study: Study, column: Column, result: ValuationResult, lines: dict[str, tuple[Gap, ...]], figures: dict[str, Gap]
) -> Iterator[tuple[str, Gap]]:
    def total(name: str, title: str, found: Gap | None) -> Iterator[tuple[str, Gap]]:
        if found:
            yield name, _gap(title, found.published, found.ours)

    for measure, title, figure in (
        ("accrued_liability", "Accrued liability", "balance_sheet.accrued_liability"),
        ("normal_cost", "Normal cost", "contribution.gross_normal_cost"),
    ):
        is_whole = lines[measure] and all(gap.published is not None for gap in lines[measure])
        yield from total(measure, title, lines[measure][-1] if is_whole else figures.get(figure))
    baseline = study.published.baseline if study.published else column
    if baseline.accrued_liability and baseline.accrued_liability is not column.accrued_liability and column.bills:
        theirs = column.costs.accrued_liability - baseline.costs.accrued_liability
        ours = result.accrued_liability.total - study.engine.value(Basis(study.baseline)).accrued_liability
        yield "change_in_accrued_liability", _gap("Change in accrued liability", theirs, ours)
    yield from total(
        "accumulated_benefits", "Accumulated benefits", figures.get("accumulated_benefit_obligation.total")
    )
    offsetting = study.engine.value(result.basis).offsetting_contributions
    for name, title, amount in (
        ("payroll", "Payroll", result.payroll),
        ("member_contributions", "Member contributions that offset the cost", offsetting),
        ("insurance_premium", "Insurance term cost", result.insurance_premium),
    ):
        if theirs := getattr(column.costs, name):
            yield name, _gap(title, theirs, amount)
    yield from total("contribution", "State contribution", figures.get("contribution.total"))


def _members(published: Published, census: Census) -> Iterator[Gap]:
    """Groups that the census cannot tell apart are compared as one."""
    for status, sex in dict.fromkeys((group.status, group.sex) for group in published.membership):
        groups = [group for group in published.membership if (group.status, group.sex) == (status, sex)]
        ours = headcount(census, " + ".join(group.title for group in groups), rows_of(census, status, sex))
        yield _gap(ours.group, sum(group.count for group in groups), ours.count, "count")
        if all(group.amount is not None for group in groups):
            title = f"{ours.group}: yearly {'pay' if status == {'active'} else 'benefits'}"
            yield _gap(title, sum(group.amount or 0.0 for group in groups), ours.amount)


def _carried(published: Published, column: Column, on_ours: bool, has_census: bool) -> Iterator[tuple[str, str]]:
    if not on_ours:
        yield from ((f"Accrued liability: {line.title}", f"${line.amount:,.0f}") for line in column.accrued_liability)
        yield from ((f"Normal cost: {line.title}", f"${line.amount:,.0f}") for line in column.normal_cost)
        for name in ("member_contributions", "insurance_premium", "payroll"):
            if amount := getattr(column.costs, name):
                yield name.replace("_", " ").capitalize(), f"${amount:,.0f}"
    for group in () if has_census else published.membership:
        yield group.title, f"{group.count:,.0f}" + ("" if group.amount is None else f", with ${group.amount:,.0f}")
    yield from published.other.items()
