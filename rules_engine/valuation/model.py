"""All that a group of members is owed and pays, as products to be added up over the years."""

import copy
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

from rules_engine.formula import expression as ex
from rules_engine.formula.expression import Expr
from rules_engine.valuation.after_exit import from_the_fund
from rules_engine.valuation.benefits import paid_under
from rules_engine.valuation.choice import FALLS_BACK_TO, Option, options_on
from rules_engine.valuation.contributions import IN_CASH_FLOWS, contributions_of
from rules_engine.valuation.exits import Leavers, career_of
from rules_engine.valuation.fast.summation import Expected
from rules_engine.valuation.life import AGE_OVER, ROW, SERVICE_YEARS, YEARS_ON, census_life
from rules_engine.valuation.pay import over_a_year
from rules_engine.valuation.payouts import Term
from rules_engine.valuation.pensions import already_left, first_year_claims
from rules_engine.valuation.rules import MemberReader, Rules
from rules_engine.valuation.staff import Staff, staff_of
from rules_engine.valuation.years import Trigger

FIRST_YEAR = ex.below(ROW, ex.ONE)


@dataclass(frozen=True)
class Item:
    """One term of what is owed after an exit on the anniversary `YEARS_ON`, with the chance that it is owed."""

    event: str
    benefit: str
    term: Term
    chances: tuple[Expr, ...]
    discount: Expr = ex.ONE

    @property
    def present_value(self) -> Expected:
        return Expected((*self.chances, self.term.guard), ex.multiply(self.term.value, self.discount), self.subject)

    @property
    def subject(self) -> str:
        return f"`{self.term.rule}`" if self.term.rule else "the pension"


@dataclass(frozen=True)
class Arrival:
    """Leavers who take an event's benefits where `holds`."""

    law: Trigger
    leavers: Leavers
    holds: Expr = ex.YES

    @property
    def chance(self) -> Expr:
        return ex.where(self.holds, self.leavers.chance, ex.ZERO)

    @property
    def in_first_year(self) -> Expr:
        at_end = ex.where(ex.equal(ROW, ex.ONE), self.leavers.at_end, ex.ZERO)
        return ex.where(self.holds, ex.where(FIRST_YEAR, self.leavers.at_start, at_end), ex.ZERO)

    def only_if(self, condition: Expr) -> "Arrival":
        return replace(self, holds=ex.all_of(self.holds, condition))


class _Taken(NamedTuple):
    event: str
    law: Trigger
    option: Option
    chance: Expr  # of leaving by the event under this law
    needed: Expr  # and under any


def is_covered(reader: MemberReader) -> Expr:
    """A member for whom every benefit is repealed, as in a closed plan, is on the staff but not in the plan."""
    plan = reader.rules.plan
    if not any(change.verb == "repeal" and change.path.startswith("benefits.") for change in plan.changes):
        return ex.YES
    return ex.any_of(*map(reader.provision, plan.rules("benefits")))


class _Model:
    """`items` are what the fund owes, and so leave out insured sums."""

    _every_item: list[Item]
    _counts_insured = False

    def _counted(self, items: list[Item]) -> list[Item]:
        return [item for item in items if self._counts_insured or not item.term.insured]

    @property
    def items(self) -> list[Item]:
        return self._counted(self._every_item)

    @cached_property
    def with_insured(self) -> Self:
        """As if the fund paid those too."""
        model = copy.copy(self)
        model._counts_insured = True
        return model


class ActiveModel(_Model):
    """`common_facts` are member facts that are known to be the same for everyone."""

    def __init__(self, rules: Rules, common_facts: Iterable[tuple[str, Expr]] = ()) -> None:
        life = census_life(rules.today, rules.plan.base.facts, complete=True)
        facts, is_last_years = dict((*life.facts, *common_facts)), rules.choice("census_pay") == "last_year"
        life = replace(life, age_over=facts.pop(AGE_OVER.name, AGE_OVER), pay_is_last_years=is_last_years)
        self.rules, self.life = rules, replace(life, facts=tuple(facts.items()))
        self.career = career = career_of(rules, self.life)
        self.discount = ex.power(ex.number(1 / (1 + rules.interest)), YEARS_ON)
        self.pay = rules.reader(over_a_year(rules, self.life), career.reader.day).fact("pay", rules.place)
        self.insured_claims: list[Expected] = []  # of the first year
        self.retiring_without_benefit: list[Expected] = []
        self._taken: list[_Taken] = []
        # By the event whose benefits are taken: those who come to it, by the event that happened or by falling back.
        arriving = {
            e: [Arrival(law, leavers) for law, leavers in career.leavers.get(e, {}).items()] for e in FALLS_BACK_TO
        }
        for event, fallback in FALLS_BACK_TO.items():
            none_open = self._add_event(event, arriving[event]) if arriving[event] else {}
            passed_on = [one.only_if(none_open[one.law]) for one in arriving[event] if none_open[one.law] != ex.NO]
            if fallback:
                arriving[fallback] += passed_on
            if event == "retirement":
                self.retiring_without_benefit = [
                    Expected((one.chance, is_covered(career.under(one.law))), ex.ONE, event) for one in passed_on
                ]
        self._every_item = self._items(lambda taken: taken.option.terms)

    def _add_event(self, event: str, arrivals: list[Arrival]) -> dict[Trigger, Expr]:
        """Gives, for each law, whether none of the event's benefits is open."""
        needed, none_open = ex.add(*(one.chance for one in arrivals)), {}
        for law in dict.fromkeys(one.law for one in arrivals):
            reader, these = self.career.under(law), [one for one in arrivals if one.law == law]
            chance = ex.add(*(one.chance for one in these))
            options, none_open[law] = options_on(reader, event, needed)
            for option in options:
                self._taken.append(_Taken(event, law, option, chance, needed))
                if (insured := reader.provision(f"{option.rule}.insured_lump_sum")) != ex.ZERO:
                    claims = ex.add(*(one.in_first_year for one in these))
                    self.insured_claims.append(Expected((claims, option.share), insured, f"`{option.rule}`"))
        return none_open

    def _items(self, terms_of_benefit: Callable[[_Taken], list[Term]]) -> list[Item]:
        """A term that is the same under several laws is valued once, with the sum of its chances."""
        chances: dict[tuple[str, str, Term, Expr, Expr], list[Expr]] = {}
        for taken in self._taken:
            rule, share = taken.option.rule, taken.option.share
            funded = from_the_fund(self.career.under(taken.law), rule)
            for term in terms_of_benefit(taken):
                chances.setdefault((taken.event, rule, term, share, funded), []).append(taken.chance)
        return [
            Item(event, rule, term, (ex.add(*found), share, funded), self.discount)
            for (event, rule, term, share, funded), found in chances.items()
        ]

    def earned_items(self) -> list[Item]:
        """The same exits and choices, with amounts that count service only to `SERVICE_YEARS` from now."""
        life = replace(self.life, service_counts_until=ex.add(self.rules.today, SERVICE_YEARS))

        def earned(taken: _Taken) -> list[Term]:
            reader = self.rules.reader(life, self.career.reader.day, trigger=taken.law)
            return paid_under(reader, taken.option.rule, taken.event, taken.needed)

        return self._counted(self._items(earned))

    @cached_property
    def staff(self) -> Staff:
        return staff_of(self.career)

    @cached_property
    def contributions(self) -> dict[str, Expected]:
        return contributions_of(self.career, self.staff)

    @property
    def yearly(self) -> dict[str, Expected]:
        """Heads, pay and contributions, by their names in `CashFlows`."""
        staff, covered = self.staff, is_covered(self.career.reader)
        return {
            "payroll": Expected((staff.present,), self.pay, "pay"),
            "covered_payroll": Expected((staff.present, covered), self.pay, "pay"),
            "working_payroll": Expected((staff.working,), self.pay, "pay"),
            "active_members": Expected((), staff.present, "the rates of exit"),
            "working_members": Expected((), staff.working, "the rates of exit"),
            **{IN_CASH_FLOWS[kind]: paid for kind, paid in self.contributions.items()},
        }

    @property
    def counted_pay(self) -> Expected:
        return Expected((self.career.working, is_covered(self.career.reader)), self.pay, "pay")

    @property
    def headcount(self) -> Expected:
        """Added up with everything else, this brings any fault in the rates to light."""
        return Expected((), self.career.present, "the rates of exit")


class InactiveModel(_Model):
    """Members of one status who have already left."""

    def __init__(self, rules: Rules, status: str, some_end: bool) -> None:
        self._every_item = [Item("", "", term, ()) for term in already_left(rules, status, some_end)]
        claims = first_year_claims(rules, status)
        self.insured_claims = [Expected((), claims, "the insured lump sum")] if claims != ex.ZERO else []
