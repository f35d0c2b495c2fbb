"""A member who has left: who is alive in each year since, and how the rules see those who are paid."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

from rules_engine.errors import Problem
from rules_engine.formula import expression as ex
from rules_engine.formula import tree
from rules_engine.formula.expression import Expr
from rules_engine.spec.names import facts_used
from rules_engine.spec.plan import Plan, wordings
from rules_engine.spec.provisions import AFTER_EXIT
from rules_engine.valuation import recurrences
from rules_engine.valuation.life import DEFERRED, DISABLED, RETIRED, SURVIVOR, Life
from rules_engine.valuation.lookups import TableRates
from rules_engine.valuation.payouts import SINCE_EXIT, Chance, Conversion, share_of_year
from rules_engine.valuation.rules import MemberReader, Rules
from rules_engine.valuation.years import Trigger

Found = TypeVar("Found")


class AfterExit:
    """The life has its exit, its status after it, its benefit and the day that starts, `wait` years after the exit."""

    def __init__(self, rules: Rules, life: Life, wait: Expr = ex.ZERO, increases_end: Expr | None = None) -> None:
        self.rules, self.life, self.wait, self.increases_end = rules, life, wait, increases_end
        self.is_in_pay = life.pay_is_final and life.status != DEFERRED  # as the census has it
        self.day = ex.add(life.exit, SINCE_EXIT)
        self.started = ex.at_least(SINCE_EXIT, wait) if wait != ex.ZERO else ex.YES
        self.at_exit = self.under_law(life.exit, Trigger.EXIT)

    def once(self, key: tuple[Hashable, ...], work: Callable[[], Found]) -> Found:
        """For work that is the same under every benefit and form that leads to this life."""
        rules = self.rules.fingerprint(AFTER_EXIT)
        return self.rules.compiled.once((*key, rules, self.life, self.wait, self.increases_end), work)

    def under_law(self, law: Expr, trigger: Trigger, **known: Expr) -> MemberReader:
        """With the facts of the exit, and the wording of another day."""
        in_pay = ex.ZERO if self.life.status == DEFERRED else ex.subtract(self.life.exit, self.life.pension_start)
        facts = {"status": self.life.status, "years_in_pay": in_pay, **known}
        return self.rules.reader(self.life, self.life.exit, law, trigger, facts)

    def in_pay(self, payee: Life, day: Expr | None = None, **known: Expr) -> MemberReader:
        """On each anniversary, or on one day."""
        status = SURVIVOR if payee.payee else RETIRED if payee.status == DEFERRED else payee.status
        trigger, day = (Trigger.ANNIVERSARY, self.day) if day is None else (Trigger.ANY_DAY, day)
        facts = {"status": status, "years_in_pay": ex.subtract(day, payee.pension_start), **known}
        return self.rules.reader(payee, day, day, trigger, facts)

    @property
    def mortality(self) -> TableRates:
        return self.rules.mortality({DISABLED: "disabled", SURVIVOR: "survivor"}.get(self.life.status, "retired"))

    @cached_property
    def member_alive(self) -> Chance:
        return self.alive(self.mortality, self.life.age, self.life.sex, is_member=True)

    def share_before(self, age: Expr) -> Expr:
        """Of each year, in which the member is still under that age."""
        return share_of_year(ex.subtract(age, self.life.age_on(self.day)))

    def stages(self, conversion: Conversion | None) -> list[tuple[Expr, Expr]]:
        """Each multiple of the first pension, with the share of each year for which it is paid."""
        if conversion is None:
            return [(ex.ONE, ex.ONE)]
        before = self.share_before(conversion.age)
        return [(ex.ONE, before), (conversion.multiple, ex.subtract(ex.ONE, before))]

    def deaths(self, alive: Chance) -> Expr:
        """The chance of dying in each year, once the pension has started."""
        return ex.where(self.started, ex.subtract(alive.at_start, alive.at_end), ex.ZERO)

    def alive(
        self,
        table: TableRates,
        age: Expr,
        sex: Expr,
        leaving: Expr = ex.ZERO,
        is_member: bool = False,
        from_start: bool = False,
    ) -> Chance:
        """`age` is that at the origin. `leaving` is a yearly rate at which the living are lost, as by remarriage."""
        origin = self.life.origin
        age = ex.add(age, ex.subtract(self.life.exit, origin))
        years_left, dying = ex.subtract(table.last_age(sex), age), table.ahead(SINCE_EXIT, age, sex, self.life.exit)
        staying = ex.multiply(ex.subtract(ex.ONE, dying), ex.subtract(ex.ONE, leaving))
        staying = ex.where(self.started, staying, ex.ONE) if from_start else staying
        if is_member:
            message = f"Table `{table.table.name}` ends before this age."
            too_old = Problem(message, table.table.place, "Check the age, or splice in a table that goes further.")
            staying = ex.where(ex.below(years_left, ex.ZERO), ex.undefined(too_old), staying)
        at_start = recurrences.survival(SINCE_EXIT, staying)
        return Chance(at_start, ex.multiply(at_start, staying), ex.add(years_left, ex.number(2)))

    def relative(self, age_at_exit: Expr, sex: Expr) -> Life:
        """The member's life, with someone else as the payee."""
        age = ex.subtract(age_at_exit, ex.subtract(self.life.exit, self.life.origin))
        return replace(self.life, payee=(age, sex))

    @cached_property
    def spouse(self) -> Life:
        life, gap = self.life, self.at_exit.assumption("husband_older_by")
        age = ex.add(life.age, ex.where(ex.equal(life.sex, ex.ONE), gap, ex.subtract(ex.ZERO, gap)))
        return replace(life, payee=(age, ex.subtract(ex.ONE, life.sex)))

    def relative_alive(self, relative: Life, leaving: Expr = ex.ZERO) -> Chance:
        assert relative.payee
        return self.alive(self.rules.mortality("survivor"), *relative.payee, leaving)


def died_so_far(deaths: Expr, years: Expr) -> Chance:
    """From the chance of dying in each year."""
    dead = recurrences.total_so_far(SINCE_EXIT, deaths)
    return Chance(recurrences.year_before(SINCE_EXIT, dead), dead, years)


def from_the_fund(reader: MemberReader, rule: str) -> Expr:
    return ex.YES if reader.rules.variation.count_outside else ex.negate(reader.provision(f"{rule}.outside_fund"))


def is_owed(reader: MemberReader, rule: str) -> Expr:
    return ex.all_of(reader.is_open(rule), from_the_fund(reader, rule))


def take_up_of(reader: MemberReader, rule: str) -> Expr:
    """A variation scales it, unless it already does so through the assumption of that name."""
    plan, scale, path = reader.rules.plan, reader.rules.variation.take_up, f"{rule}.take_up"
    take_up = reader.provision(path, absent=ex.ZERO)
    if scale == 1 or "take_up" in facts_used(plan.formula(path), plan.definitions):
        return take_up
    return ex.least(ex.multiply(take_up, ex.number(scale)), ex.ONE)


def days_set(rules: Rules, path: str) -> list[Fraction]:
    """The days that some wording of a provision names, but for those already past.

    What happens on one day is no part of a career's normal cost, so there are none for careers followed from entry.
    """
    if rules.variation.from_entry:
        return []
    written = (formula for formula in wordings(rules.plan.formula(path)) if not isinstance(formula, tree.Absent))
    days = {rules.exact(rules.for_whole_plan().read(formula)) for formula in written}
    return sorted(day for day in days if rules.looks_back or day >= rules.origin)


def exit_fact(plan: Plan, life: Life, name: str, otherwise: Expr = ex.ZERO) -> Expr:
    """One of the built-in facts about a pension, unless the plan has no use for it, or a name of its own like it."""
    fact = plan.base.facts.get(name)
    return dict(life.facts)[name] if fact and fact.built_in else otherwise


def with_exit_facts(plan: Plan, life: Life, **facts: Expr) -> Life:
    given = {name: value for name, value in facts.items() if name in plan.base.facts and plan.base.facts[name].built_in}
    return replace(life, facts=tuple((dict(life.facts) | given).items())) if given else life
