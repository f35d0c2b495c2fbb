"""Which sections of the law are in force for a member on a day."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from typing import Self

from rules_engine.errors import Problem
from rules_engine.formula import expression as ex
from rules_engine.formula import tree
from rules_engine.formula.expression import Expr
from rules_engine.formula.reader import Arguments, Reader
from rules_engine.formula.values import date_number
from rules_engine.valuation.assumptions import Assumptions
from rules_engine.valuation.life import AGE, OWN_SERVICE, Life
from rules_engine.valuation.years import Trigger, is_for_later_hires

# A column of a rolled census: the hire date, or if that is not known, the eve of the first census.
HIRED_BY = "hired by"
_EXAMPLES = {"married": "80%", "husband_older_by": "3", "child_age": "10", "parent_age": "age + 28", "take_up": "30%"}


class LawReader(Reader):
    """Facts and dated values are those of `day`, and the wording is that of `law`.

    `known` gives facts that hold on that day only, such as `allowance`.
    """

    def __init__(
        self,
        rules: Assumptions,
        life: Life,
        day: Expr,
        law: Expr,
        trigger: Trigger,
        known: Mapping[str, Expr],
    ) -> None:
        super().__init__(rules.plan.definitions, day, rules.record)
        self.rules, self.life, self.known = rules, life, known
        self.law, self.trigger = law, trigger
        # Dated values are law too, but an earlier year in an average keeps its own.
        self.calendar_day = ex.add(day, ex.number(trigger.law_after)) if day == law else day

    @abstractmethod
    def another(
        self,
        life: Life,
        day: Expr,
        law: Expr | None = None,
        trigger: Trigger = Trigger.ANY_DAY,
        known: Mapping[str, Expr] | None = None,
    ) -> Self:
        """A reader of the same rules."""

    def on(self, day: Expr) -> Self:
        lasting = {name: value for name, value in self.known.items() if name in ("has_spouse", "age_at_death")}
        if day == self.day:
            return self
        return self.another(self.life, day, self.law, self.trigger, lasting)

    def read(self, formula: tree.Formula, arguments: Arguments | None = None, absent: Expr = None) -> Expr:
        for part, value in self.rules.variation.held:
            if part is formula:
                return ex.number(value)
        return super().read(formula, arguments, absent)

    def provision(self, path: str, absent: Expr = None) -> Expr:
        return self.read(self.rules.plan.formula(path), absent=absent)

    def is_open(self, rule: str) -> Expr:
        """Whether a rule is in force and its `when` holds."""
        in_force = self.provision(rule)
        return in_force if in_force == ex.NO else ex.all_of(in_force, self.provision(f"{rule}.when"))

    def _is_still_at_work(self) -> Expr:
        """Entry age normal follows exits that never took place. Nothing done for today's pensioners reaches those."""
        is_imagined = self.rules.variation.from_entry and self.life.exit is not None
        return ex.below(self.rules.today, self.life.exit) if is_imagined else ex.YES

    def assumption(self, name: str) -> Expr:
        if name in self.rules.assumed:
            return self.rules.assumed[name]
        remedy = f"Add it under the valuation's `assumptions`, like `{name}: {_EXAMPLES.get(name, '3%')}`."
        missing = ex.undefined(Problem(f"The assumptions give no `{name}`.", self.rules.place, remedy))
        return self.read(self.rules.assumption(name), absent=missing)

    def at_least(self, left: Expr, right: Expr) -> Expr:
        if right.is_Rational and not left.is_Rational:
            return ex.at_least(self._set_against(left, right), right)
        if left.is_Rational and not right.is_Rational:
            return ex.at_least(left, self._set_against(right, left))
        return ex.at_least(left, right)

    def _set_against(self, value: Expr, day: Expr) -> Expr:
        """What stands for today's date, or for the date of hire, where a rule compares it with a fixed day."""
        life, valuation = self.life, self.rules.valuation
        if value != life.hire_date:
            return self.calendar_day if value == self.day else value
        if self.rules.variation.as_new_hires:
            return ex.add(day, ex.ONE)
        if life.pay_is_final and life.origin.is_Rational:
            # Whoever has left was hired before the valuation date, whether or not the census says when.
            if day >= life.origin:
                return ex.subtract(day, ex.ONE)
            if valuation and valuation.rolls_members and day >= date_number(valuation.census_day):
                return ex.Symbol(HIRED_BY)
        return value

    def in_force(self, timing: tree.Timing) -> Expr:
        dated = self._is_within_dates(timing)
        if dated == ex.NO or timing.applies_to is None:
            return dated
        return ex.all_of(dated, self._applies(timing, timing.applies_to))

    def _is_within_dates(self, timing: tree.Timing) -> Expr:
        rules, variation = self.rules, self.rules.variation
        if variation.as_new_hires and not self.law.is_Rational:
            return ex.NO if timing.until else ex.YES
        opens, closes, shift = rules.window(timing, self.trigger)
        # What is settled by the first day valued is read so on all days. That leaves only the law that still matters
        # in the expression, and gives entry age normal today's terms for past years.
        first = None if self.trigger.first is None or rules.looks_back else rules.origin + self.trigger.first
        if first and closes and closes <= first:
            return ex.NO
        is_settled = first and opens <= first and not (closes and variation.from_entry)
        is_settled = is_settled or bool(first and rules.valuation and is_for_later_hires(timing))
        law = ex.add(self.law, ex.number(shift))
        opened = ex.YES if is_settled else ex.at_least(law, ex.number(opens))
        if not closes:
            return opened
        reached = self._is_still_at_work() if opens >= rules.origin else ex.YES
        return ex.all_of(opened, ex.below(law, ex.number(closes)), reached)

    def _applies(self, timing: tree.Timing, condition: tree.Formula) -> Expr:
        """Tested under the law of the day before, so that a section cannot change whom it applies to."""
        rules, effective = self.rules, ex.number(date_number(timing.effective))
        member = replace(self.life, payee=None, service_counts_until=None)
        member = replace(member, service=OWN_SERVICE) if rules.variation.from_entry else member

        def holds_for(member: Life, day: Expr) -> Expr:
            known = {"age": member.exact_age_on(day)}
            return self.another(member, day, ex.subtract(effective, ex.number(0.001)), known=known).read(condition)

        if member.pay_is_final:  # the census may not say when someone who has already left was hired
            return holds_for(member, effective)
        day = member.hire_date if rules.variation.as_new_hires else ex.greatest(effective, member.hire_date)
        if rules.valuation and member.age == AGE and date_number(timing.effective) <= rules.origin:
            return holds_for(member.at_work, day)  # as the census says
        if (at_work := self._is_still_at_work()) == ex.YES:
            return holds_for(member, day)
        return ex.where(at_work, holds_for(member, day), holds_for(member.at_work, day))

    def years_worked(self, *limits: Expr | None) -> Expr:
        """From the origin to this day, or to the exit if that came first."""
        life = self.life
        if life.exit is not None and "status" in self.known:  # which is given only after the exit
            last = life.exit
        else:
            last = self.day if life.exit is None else ex.least(self.day, life.exit)
        return ex.subtract(ex.least(last, *(limit for limit in limits if limit is not None)), life.origin)
