"""Valuing a valuation's members, under its own plan or with bills applied."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rules_engine.data.census import Census
from rules_engine.errors import Problem, error, suggest, warning
from rules_engine.formula import expression as ex
from rules_engine.formula.expression import Array
from rules_engine.formula.values import STATUSES, years_after
from rules_engine.spec.valuation import Valuation
from rules_engine.valuation import cost_methods
from rules_engine.valuation.cost_methods import COST_METHODS, CostMethod, Key, Measured, gathering, key_of, measured
from rules_engine.valuation.groups import Group, Run
from rules_engine.valuation.members import completed, members_of
from rules_engine.valuation.model import FIRST_YEAR, ActiveModel, InactiveModel
from rules_engine.valuation.payments import cohort_weights, payments, sources_of
from rules_engine.valuation.products import Product
from rules_engine.valuation.results import CashFlows, Liabilities, Line
from rules_engine.valuation.rules import AFTER_EXIT, AT_WORK, Rules, Variation
from rules_engine.valuation.store import Store
from rules_engine.valuation.streams import FLOW_YEARS
from rules_engine.valuation.workshop import Workshop

# Amounts of the first year that are added up along with the liabilities.
_FIRST_YEAR = ("member", "employer", "offsetting", "insured", "without benefit")
# No real plan comes near this, at any likely rate of interest.
_MOST_YEARS_OF_PAY = 50


@dataclass(frozen=True)
class Basis:
    """What to value: a valuation, perhaps with bills, and any departure from its plan's method or its assumptions."""

    valuation: Valuation
    method: str | None = None
    variation: Variation = Variation()


class _Valued(NamedTuple):
    lines: tuple[Line, ...]
    by_member: Array
    first_year: dict[str, Array]  # by member
    negative: tuple[Key, int] | None  # a line that is worth less than nothing, and to whom


class Engine:
    """Made from the valuation before any bill. It keeps what it works out, and is not for use by several threads.

    Compiled rules are in the workshop, which engines can share. Whatever depends on the members is the engine's own.
    """

    def __init__(self, baseline: Valuation, census: Census | None = None, workshop: Workshop | None = None) -> None:
        self.baseline, self.workshop, self._given = baseline, workshop or Workshop(), census
        self._members, self.results = Store(), Store(room=400e6)

    def rules(self, basis: Basis, looks_back: bool = False) -> Rules:
        valuation, variation = basis.valuation, basis.variation
        return self.workshop.once(
            ("rules", valuation, variation, looks_back),
            lambda: Rules(
                valuation.plan,
                valuation.date,
                valuation,
                variation=variation,
                workshop=self.workshop,
                looks_back=looks_back,
            ),
        )

    def census(self, basis: Basis) -> Census:
        """With the member facts that the basis's bills add."""
        rules, facts = self.rules(Basis(self.baseline)), tuple(basis.valuation.plan.base.facts.values())
        given = self._given
        return self._members.once(
            ("census", facts), lambda: members_of(rules, facts) if given is None else completed(given, rules, facts)
        )

    def method(self, basis: Basis) -> str:
        return basis.method or self._funding_word(basis, "cost_method") or COST_METHODS[0]

    def attribution(self, basis: Basis) -> str:
        return self._funding_word(basis, "attribution") or "service_prorate"

    def _funding_word(self, basis: Basis, name: str) -> str:
        rules, day = self.rules(basis), basis.valuation.date
        delay = rules.setting("funding.due_after_years", day)
        due = years_after(day, 1 if delay is None or isinstance(delay, str) else delay)
        return str(rules.setting(f"funding.{name}", due) or "")

    def groups(self, basis: Basis) -> dict[str, tuple[Array | slice, Group]]:
        """By status: the census rows, and the members in them."""
        census = self.census(basis)

        def divide() -> dict[str, tuple[Array | slice, Group]]:
            sizes = np.bincount(census.status, minlength=len(STATUSES))
            if len(census) and sizes.max() == len(census):
                return {STATUSES[sizes.argmax()]: (slice(None), Group(STATUSES[sizes.argmax()], census))}
            rows = {STATUSES[code]: np.flatnonzero(census.status == code) for code in np.flatnonzero(sizes)}
            return {status: (found, Group(status, census.take(found))) for status, found in rows.items()}

        return self._members.once(("groups", census), divide)

    def active_model(self, basis: Basis, group: Group | None = None, looks_back: bool = False) -> ActiveModel:
        """Its items are whole for the group, if one is given. Its career serves for any members."""
        rules = self.rules(basis, looks_back)

        def model(lean: bool) -> ActiveModel:
            return self.workshop.once(
                ("active model", rules.fingerprint(AT_WORK), lean), lambda: ActiveModel(rules, lean)
            )

        if looks_back:
            return model(lean=False)
        lean = model(lean=True)
        if group is None or not lean.left_out:
            return lean
        run, products = self.run(lean, group), [lean.headcount, *lean.left_out]
        is_reached = self.results.once(
            ("reached", run.population, *products), lambda: any(sums[1:].any() for _, sums in run.by_member(products))
        )
        return model(lean=False) if is_reached else lean

    def run(self, model: ActiveModel, group: Group) -> Run:
        return Run(group, model.rules, self.results, model.career.must_leave)

    def cost_method(self, basis: Basis, group: Group | None = None) -> CostMethod:
        model, method = self.active_model(basis, group), self.method(basis)
        if method not in COST_METHODS:
            raise error(f"There is no cost method `{method}`.", None, suggest(method, COST_METHODS))

        def make() -> CostMethod:
            if method == "entry_age_normal":
                return cost_methods.EntryAgeNormal(model, self.active_model(basis, looks_back=True))
            by_formula = self.attribution(basis) == "benefit_formula"
            return (cost_methods.BenefitFormula if by_formula else cost_methods.ServiceProrate)(model)

        return self.workshop.once(("cost method", model, method, self.attribution(basis)), make)

    def inactive_model(self, basis: Basis, group: Group) -> InactiveModel:
        rules, some_end = self.rules(basis), not np.isnan(group.census.columns["ends_at_age"]).all()
        return self.workshop.once(
            ("inactive model", rules.fingerprint(AFTER_EXIT), group.status, some_end),
            lambda: InactiveModel(rules, group.status, some_end),
        )

    def value(self, basis: Basis) -> Liabilities:
        key = ("liabilities", self.rules(basis).fingerprint(AT_WORK), self.method(basis), self.attribution(basis))
        return self.results.once(key, lambda: self._value(basis), 8 * 3 * len(self.census(basis)))

    def _value(self, basis: Basis) -> Liabilities:
        by_member, lines = np.zeros((3, len(self.census(basis)))), list[Line]()
        first_year, warnings = dict.fromkeys(_FIRST_YEAR, 0.0), list[Problem]()
        for rows, group in self.groups(basis).values():
            valued = self.value_group(basis, group)
            by_member[:, rows] = valued.by_member
            lines += valued.lines
            for name, amounts in valued.first_year.items():
                first_year[name] += float(amounts @ group.count)
            warnings += _warnings(basis.valuation, group, valued)
        amounts_due = (first_year[name] for name in _FIRST_YEAR[:4])
        return Liabilities(tuple(lines), *by_member, *amounts_due, warnings=tuple(warnings))  # type: ignore[misc]

    def value_group(self, basis: Basis, group: Group) -> _Valued:
        """A group whose rules are as they were under some earlier basis is not valued again."""
        size = 8 * (3 + len(_FIRST_YEAR)) * len(group.census)
        if group.status != "active":
            inactive = self.inactive_model(basis, group)
            key = ("valued", group, *inactive.items, *inactive.insured_claims)
            return self.results.once(
                key, lambda: _value_inactive(inactive, Run(group, self.rules(basis), self.results)), size
            )
        method = self.cost_method(basis, group)
        model = method.model
        others = [
            ("", model.headcount),
            *((kind, paid.times(FIRST_YEAR)) for kind, paid in model.contributions.items()),
        ]
        others += [("insured", claims) for claims in model.insured_claims]
        others += [("without benefit", retiring) for retiring in model.retiring_without_benefit]
        others = [(name, product) for name, product in others if ex.ZERO not in (product.value, *product.weights)]

        def value() -> _Valued:
            parts = method.measure(self.run(model, group), [product for _, product in others])
            return _gather(group, method.keys, method.into_lines, parts, [name for name, _ in others])

        return self.results.once(("valued", group, type(method), *method.all_items(), *others), value, size)

    def vested(self, basis: Basis) -> Array:
        """By census row. Where the plan does not say, a member is vested if leaving today would give a pension."""
        vested = np.ones(len(self.census(basis)), bool)
        if found := self.groups(basis).get("active"):
            model, (rows, group) = self.active_model(basis), found
            answers = np.zeros(len(group.census), bool)
            for members, sums in Run(group, model.rules, self.results).by_member(
                [Product((FIRST_YEAR,), model.is_vested, "`vested`")]
            ):
                answers[members] = sums[0] > 0
            vested[rows] = answers
        return vested

    def cash_flows(self, basis: Basis, years: int = 0, hires: Group | None = None) -> CashFlows:
        """Of today's members, or else of `hires`. Normal costs after `years` may be gathered into that year."""
        benefits, others = np.zeros((2, FLOW_YEARS)), np.zeros((6, FLOW_YEARS))
        if hires is None:
            self.value(basis)  # any fault shows here, where it is explained
        for group in [hires] if hires else [group for _, group in self.groups(basis).values()]:
            if group.status != "active":
                items = self.inactive_model(basis, group).items
                benefits += payments(Run(group, self.rules(basis), self.results), sources_of(items))
                continue
            method = self.cost_method(basis, group)
            run, model, sources = self.run(method.model, group), method.model, sources_of(method.model.items)
            yearly = [
                Product((model.career.present,), model.pay, "pay"),
                model.headcount,
                *model.contributions.values(),
            ]
            # Asked for together, these share the work of one pass, and are then at hand.
            run.by_cohort([*cohort_weights(sources), *method.cost_products, *yearly])
            benefits += payments(run, sources)
            others[0] = method.normal_costs(run, years)
            others[1:] = [run.by_start_and_year([product]).sum(axis=0) for product in yearly]
        if not np.isfinite(benefits).all():
            raise error(
                "Some new hire's benefits have no value.",
                basis.valuation.place,
                "Check that the tables cover their ages.",
            )
        return CashFlows(*benefits, *others)


def _value_inactive(model: InactiveModel, run: Run) -> _Valued:
    keys, count = list(dict.fromkeys(map(key_of, model.items))), len(model.items)
    into_lines = gathering(keys, model.items)

    def parts() -> Iterator[Measured]:
        for members, sums in run.by_member([*(item.present_value for item in model.items), *model.insured_claims]):
            whole = into_lines @ sums[:count]
            yield measured(
                run.group, members, np.array([whole, np.zeros_like(whole), whole]), sums[:count], sums[count:]
            )

    return _gather(run.group, keys, into_lines, parts(), ["insured"] * len(model.insured_claims))


def _gather(group: Group, keys: list[Key], into_lines: Array, parts: Iterator[Measured], names: list[str]) -> _Valued:
    by_member, by_line, negative = np.empty((3, len(group.census))), np.zeros((3, len(keys))), None
    first_year = {name: np.zeros(len(group.census)) for name in names if name}
    for part in parts:
        for amounts, found in zip(by_member, part.by_member, strict=True):
            amounts[part.members] = found
        by_line += part.by_line
        for name, found in zip(names, part.others, strict=True):
            if name:
                first_year[name][part.members] += found
        if negative is None and part.values.min(initial=0) < -0.005:
            for line, column in np.argwhere(into_lines @ part.values < -0.005)[:1]:
                negative = keys[line], int(part.members[column])
    lines = tuple(Line(group.status, *key, *amounts) for key, amounts in zip(keys, by_line.T.tolist(), strict=True))
    return _Valued(lines, by_member, first_year, negative)


def _warnings(valuation: Valuation, group: Group, valued: _Valued) -> Iterator[Problem]:
    census = group.census
    if (retiring := valued.first_year.get("without benefit")) is not None and retiring.max() > 1e-9:
        message = (
            f"The assumptions retire {retiring @ group.count:,.3g} members when no retirement benefit is open to them, "
            f"such as the one at {census.place(int(retiring.argmax()))}. They are valued as withdrawals, "
            "which can pass for a saving."
        )
        remedy = "Make the retirement rates zero where no benefit is open. A bill can do so under `assumptions`."
        yield warning(message, valuation.assumption("rates.retirement").place, remedy)
    if (paid := valued.first_year.get("member")) is not None and (over := paid > census.columns["pay"] + 0.005).any():
        message = f"The member at {census.place(int(over.argmax()))} contributes more than all of pay."
        yield warning(message, valuation.plan.place_of("contributions"), "Check for a rate written without its % sign.")
    payroll, worth = census.columns["pay"] @ group.count, valued.by_member[2] @ group.count
    if group.status == "active" and 0 < _MOST_YEARS_OF_PAY * payroll < worth:
        message = f"Active members' benefits are worth {worth / payroll:,.0f} times their yearly pay."
        yield warning(
            message, valuation.plan.place_of("benefits"), "Check for a rate without its % sign, and that pay is yearly."
        )
    if valued.negative:
        (_, benefit, part), row = valued.negative
        message = f"The {part.replace('_', ' ')} of the member at {census.place(row)} is worth less than nothing."
        yield warning(message, valuation.plan.place_of(f"benefits.{benefit}"), "Bound the amount with `max(..., 0)`.")
