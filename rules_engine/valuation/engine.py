"""Valuing a valuation's members, under its own plan or with bills applied."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, fields, replace

import numpy as np

from rules_engine.cache import Store
from rules_engine.data.census.files import Census
from rules_engine.errors import error, suggest
from rules_engine.formula import expression as ex
from rules_engine.formula.expression import Array
from rules_engine.formula.values import years_after
from rules_engine.spec.valuation import Valuation
from rules_engine.valuation.cash_flows import cohort_weights, payments, sources_of
from rules_engine.valuation.cautions import cautions_about
from rules_engine.valuation.choice import is_vested
from rules_engine.valuation.cost_methods import COST_METHODS, CostMethod
from rules_engine.valuation.elections import Split, split_by_choice
from rules_engine.valuation.entry_age_normal import EntryAgeNormal
from rules_engine.valuation.fast import models
from rules_engine.valuation.fast.annuity_tables import FLOW_YEARS
from rules_engine.valuation.fast.compiled_rules import CompiledRules
from rules_engine.valuation.fast.large_groups import CommonFacts, shared_by_hires
from rules_engine.valuation.fast.member_sums import MemberSums
from rules_engine.valuation.fast.passes import Results
from rules_engine.valuation.fast.summation import Expected
from rules_engine.valuation.groups import Group, divided
from rules_engine.valuation.liability_lines import Valued, gather, value_inactive, warnings_about
from rules_engine.valuation.members import completed, members_of
from rules_engine.valuation.model import FIRST_YEAR, ActiveModel, InactiveModel
from rules_engine.valuation.projected_unit_credit import BenefitFormula, ServiceProrate
from rules_engine.valuation.results import CashFlows, Liabilities, Line
from rules_engine.valuation.rules import AT_WORK, Rules, Variation


@dataclass(frozen=True)
class Basis:
    """What to value: a valuation, perhaps with bills, and any departure from its plan's method or its assumptions."""

    valuation: Valuation
    method: str | None = None
    variation: Variation = Variation()
    attribution: str | None = None  # `service_prorate` is also the plain kind of entry age normal


def _uninsured(basis: Basis) -> Basis:
    return replace(basis, variation=replace(basis.variation, count_insured=False))


class Engine:
    """Made from the valuation before any bill. It keeps what it works out, and is not for use by several threads.

    Engines can share `compiled`. Whatever depends on the members is the engine's own.
    """

    def __init__(
        self, baseline: Valuation, census: Census | None = None, compiled: CompiledRules | None = None
    ) -> None:
        self.baseline, self.compiled, self._given = baseline, compiled or CompiledRules(), census
        self._members, self.results = Store(), Results()
        self.funded_ratio: Callable[[], float] | None = None  # today's, asked for only if a member's rule reads it

    def rules(self, basis: Basis, looks_back: bool = False) -> Rules:
        valuation, variation = basis.valuation, basis.variation
        return self.compiled.once(
            ("rules", valuation, variation, looks_back),
            lambda: Rules(
                valuation.plan,
                valuation.first_day,
                valuation,
                variation=variation,
                compiled=self.compiled,
                looks_back=looks_back,
                funded_ratio=self.funded_ratio,
            ),
        )

    def census(self, basis: Basis) -> Census:
        """With the member facts that the basis's bills add."""
        rules, facts = self.rules(Basis(self.baseline)), tuple(basis.valuation.plan.base.facts.values())
        given = self._given
        census = self._members.once(
            ("census", facts), lambda: members_of(rules, facts) if given is None else completed(given, rules, facts)
        )
        self.results.make_room(len(census))
        return census

    def method(self, basis: Basis) -> str:
        return basis.method or self._funding_word(basis, "cost_method") or COST_METHODS[0]

    def attribution(self, basis: Basis) -> str:
        return basis.attribution or self._funding_word(basis, "attribution") or "service_prorate"

    def _funding_word(self, basis: Basis, name: str) -> str:
        rules, day = self.rules(basis), basis.valuation.first_day
        delay = rules.setting("funding.due_after_years", day)
        due = years_after(day, 1 if delay is None or isinstance(delay, str) else delay)
        return str(rules.setting(f"funding.{name}", due) or "")

    def groups(self, basis: Basis) -> dict[str, tuple[Array, Group]]:
        """By status: the census rows, and the members in them."""
        census = self.census(basis)
        return self._members.once(("groups", census), lambda: divided(census))

    def active_model(self, basis: Basis, group: Group, looks_back: bool = False) -> ActiveModel:
        facts = group.common_facts if group.start is None else self._facts_of_hires(basis, group.census)
        model = models.active_model(self.rules(_uninsured(basis), looks_back), facts, group, self.results)
        return model.with_insured if basis.variation.count_insured else model

    def model_of_hires(self, basis: Basis, people: Census) -> ActiveModel:
        """Its career serves for people like these in any year of hire, but its items may not."""
        return models.lean_model(self.rules(_uninsured(basis)), self._facts_of_hires(basis, people))

    def _facts_of_hires(self, basis: Basis, people: Census) -> CommonFacts:
        actives = self.groups(basis).get("active")
        return shared_by_hires(actives[1].common_facts, people, basis.valuation.plan) if actives else ()

    def run(self, model: ActiveModel, group: Group) -> MemberSums:
        return MemberSums(group, model.rules, self.results, model.staff.all_gone)

    def cost_method(self, basis: Basis, group: Group) -> CostMethod:
        model, method = self.active_model(basis, group), self.method(basis)
        if method not in COST_METHODS:
            raise error(f"There is no cost method `{method}`.", None, suggest(method, COST_METHODS))

        attribution, is_hires = self.attribution(basis), group.start is not None

        def make() -> CostMethod:
            if method != "entry_age_normal":
                return (BenefitFormula if attribution == "benefit_formula" else ServiceProrate)(model)
            past = replace(basis.variation, from_entry=True, as_new_hires=attribution == "new_hire_tier")
            looks_back = attribution == "law_of_each_day"
            from_entry = model if is_hires else self.active_model(replace(basis, variation=past), group, looks_back)
            return EntryAgeNormal(model, from_entry, attribution == "level_dollar")

        return self.compiled.once(("cost method", model, method, attribution, is_hires), make)

    def split(self, basis: Basis, group: Group) -> Split:
        return split_by_choice(group, self.rules(basis), self.results)

    def inactive_model(self, basis: Basis, group: Group) -> InactiveModel:
        model = models.inactive_model(self.rules(_uninsured(basis)), group)
        return model.with_insured if basis.variation.count_insured else model

    def value(self, basis: Basis) -> Liabilities:
        size = 8 * 3 * len(self.census(basis))
        return self.results.once(("liabilities", self.fingerprint(basis)), lambda: self._value(basis), size)

    def fingerprint(self, basis: Basis) -> Hashable:
        """Equal for any two bases on which the members are valued alike."""
        return self.rules(basis).fingerprint(AT_WORK), self.method(basis), self.attribution(basis)

    def _value(self, basis: Basis) -> Liabilities:
        by_group, lines = list[tuple[Array, Array]](), list[Line]()
        first_year = defaultdict[str, float](float)
        warnings = list(cautions_about(self.rules(basis), self.method(basis), self.attribution(basis)))
        for rows, members in self.groups(basis).values():
            split = self.split(basis, members)
            valued = self.value_group(basis, split.group)
            by_group.append((rows, split.expected(valued.by_member)))
            lines += valued.lines
            for name, amounts in valued.first_year.items():
                first_year[name] += float(amounts @ split.group.count)
            warnings += warnings_about(basis.valuation, split.group, valued)
        return Liabilities(
            tuple(lines),
            tuple(by_group),
            first_year["member"],
            first_year["employer"],
            first_year["offsetting"],
            first_year["insured"],
            warnings=tuple(warnings),
            offsetting_by_employers=first_year["offsetting by employers"],
            to_member_accounts={payer: first_year[f"{payer} to accounts"] for payer in ("state", "employer", "member")},
            payroll=first_year["payroll"],
            normal_cost_pay=first_year["counted pay"],
        )

    def value_group(self, basis: Basis, group: Group) -> Valued:
        """A group whose rules are as they were under some earlier basis is not valued again."""
        size = 8 * 10 * len(group.census)
        if group.status != "active":
            inactive = self.inactive_model(basis, group)
            key: tuple[object, ...] = ("valued", group, *inactive.items, *inactive.insured_claims)
            return self.results.once(
                key, lambda: value_inactive(inactive, MemberSums(group, self.rules(basis), self.results)), size
            )
        method = self.cost_method(basis, group)
        model = method.model
        others = [
            ("", model.headcount),
            *((kind, paid.times(FIRST_YEAR)) for kind, paid in model.contributions.items()),
        ]
        others += [("payroll", model.yearly["covered_payroll"].times(FIRST_YEAR))]
        others += [("counted pay", model.counted_pay.times(FIRST_YEAR))]
        others += [("insured", claims) for claims in model.insured_claims]
        others += [("without benefit", retiring) for retiring in model.retiring_without_benefit]
        others = [(name, product) for name, product in others if ex.ZERO not in (product.value, *product.weights)]

        def value() -> Valued:
            parts = method.measure(self.run(model, group), [product for _, product in others])
            return gather(group, method.keys, method.into_lines, parts, [name for name, _ in others])

        key = ("valued", group, type(method), self.attribution(basis), *method.all_items(), *others)
        return self.results.once(key, value, size)

    def vested(self, basis: Basis) -> Array:
        """By census row. Where the plan does not say, a member is vested if leaving today would give a pension."""
        share = self._by_active(
            basis, lambda model: Expected((FIRST_YEAR,), is_vested(model.career.reader), "`vested`"), 1.0
        )
        return share >= 0.5

    def contributions_ahead(self, basis: Basis, kind: str) -> Array:
        """By census row, the present value of one of the kinds in `contributions.py`."""
        return self._by_active(basis, lambda model: model.contributions[kind].times(value=model.discount), 0.0)

    def _by_active(self, basis: Basis, product: Callable[[ActiveModel], Expected], others: float) -> Array:
        found = np.full(len(self.census(basis)), others)
        if actives := self.groups(basis).get("active"):
            split = self.split(basis, actives[1])
            model, amounts = self.active_model(basis, split.group), np.zeros((1, len(split.group.census)))
            if (wanted := product(model)).value != ex.ZERO:
                for members, sums in self.run(model, split.group).by_member([wanted]):
                    amounts[:, members] = sums
            found[actives[0]] = split.expected(amounts)[0]
        return found

    def cash_flows(self, basis: Basis, years: int = 0, hires: Group | None = None) -> CashFlows:
        """Of today's members, or else of `hires`. Normal costs after `years` may be gathered into that year."""
        benefits = np.zeros((2, FLOW_YEARS))
        flows = {part.name: np.zeros(FLOW_YEARS) for part in fields(CashFlows)[2:]}
        for members in [hires] if hires else [group for _, group in self.groups(basis).values()]:
            group = self.split(basis, members).group
            if group.status != "active":
                items = self.inactive_model(basis, group).items
                benefits += payments(MemberSums(group, self.rules(basis), self.results), sources_of(items))
                continue
            method = self.cost_method(basis, group)
            run, model, sources = self.run(method.model, group), method.model, sources_of(method.model.items)
            yearly = {name: product for name, product in model.yearly.items() if product.value != ex.ZERO}
            # Asked for together, these share the work of one pass, and are then at hand.
            run.totals(by_point=cohort_weights(sources), by_start=[*method.cost_products, *yearly.values()])
            benefits += payments(run, sources)
            flows["normal_cost"] = method.normal_costs(run, years)
            flows |= {name: run.by_start_and_year([product]).sum(axis=0) for name, product in yearly.items()}
        if not np.isfinite(benefits).all():
            self.value(basis)  # a fault of today's members shows here, where it is explained
            remedy = "Check that the tables cover their ages."
            raise error("Some new hire's benefits have no value.", basis.valuation.place, remedy)
        return CashFlows(*benefits, **flows)
