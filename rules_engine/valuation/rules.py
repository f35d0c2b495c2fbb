"""A version of a plan together with the assumptions under which it is read."""

import datetime
from collections.abc import Callable, Hashable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any, final

from rules_engine.cache import Made, Store
from rules_engine.errors import Problem, error
from rules_engine.formula import expression as ex
from rules_engine.formula import tree
from rules_engine.formula.algebra import substitute
from rules_engine.formula.expression import Expr
from rules_engine.formula.faults import find_fault
from rules_engine.formula.values import date_number, text_code
from rules_engine.spec.provisions import AFTER_EXIT, UNTIL_EXIT
from rules_engine.valuation.assumptions import Assumptions, Variation
from rules_engine.valuation.built_in_names import FactReader
from rules_engine.valuation.fast.fingerprints import as_formulas_see_it, fingerprint_of
from rules_engine.valuation.life import Life
from rules_engine.valuation.years import Trigger

__all__ = ["AT_WORK", "MemberReader", "Rules", "Variation"]

# An account enters a fingerprint only where a rule reads it.
AT_WORK = (*AFTER_EXIT, *(group for group in UNTIL_EXIT if group != "accounts"))
_SOME_DAY, _UNSET = ex.Symbol("some day"), ex.Symbol("unset")


@final
class MemberReader(FactReader):
    """Turns the plan's formulas into expressions for a member on a day."""

    rules: "Rules"

    def another(
        self,
        life: Life,
        day: Expr,
        law: Expr | None = None,
        trigger: Trigger = Trigger.ANY_DAY,
        known: Mapping[str, Expr] | None = None,
    ) -> "MemberReader":
        return self.rules.reader(life, day, law, trigger, known)


class Rules(Assumptions):
    @cached_property
    def _readers(self) -> dict[tuple[object, ...], MemberReader]:
        return {}

    @cached_property
    def _known(self) -> Store:
        return Store()

    def reader(
        self,
        life: Life,
        day: Expr,
        law: Expr | None = None,
        trigger: Trigger = Trigger.ANY_DAY,
        known: Mapping[str, Expr] | None = None,
    ) -> MemberReader:
        """The wording is that of `day`, unless `law` gives another."""
        law = day if law is None else law
        key = (life, day, law, trigger, *(known or {}).items())
        if not (reader := self._readers.get(key)):
            reader = self._readers[key] = MemberReader(self, life, day, law, trigger, known or {})
            reader.readings = self._readings.setdefault(key, reader.readings)
        return reader

    @cached_property
    def _readings(self) -> dict[tuple[object, ...], Any]:
        """Each reader's, shared with the rules that differ from these only in what no formula can see."""
        if not self.valuation or self.assumed:
            return {}
        read = self.plan, self.origin, self.valuation, self.looks_back
        return self.compiled.once(("readings", *read, as_formulas_see_it(self)), dict)

    def once(self, key: Hashable, make: Callable[[], Made]) -> Made:
        """For what follows from these rules alone."""
        return self._known.once(key, make)

    def fingerprint(self, groups: tuple[str, ...]) -> Hashable:
        """Equal for any two sets of rules that read these groups of provisions alike, under the same assumptions."""
        return self.once(groups, lambda: fingerprint_of(self, groups))

    @cached_property
    def _nobody(self) -> Life:
        nobody = ex.undefined(Problem("This cannot depend on the member.", self.place, "Give one value for all."))
        return Life(self.today, nobody, nobody, nobody, nobody, nobody)

    def for_whole_plan(self, day: datetime.date | None = None) -> MemberReader:
        return self.reader(self._nobody, ex.number(date_number(day)) if day else self.today)

    def exact(self, expression: Expr) -> Fraction:
        """The value of an expression that has no symbols, or the error that it holds."""
        if (value := ex.constant(expression)) is not None:
            return value
        fault = find_fault(expression, {}, 0, self.compiled.places)
        assert isinstance(fault, Problem)
        raise error(fault.message, fault.place or self.place, fault.remedy)

    @cached_property
    def interest(self) -> Fraction:
        reader = self.for_whole_plan(self.valuation.day_assumed if self.valuation else None)
        rate = self.exact(reader.assumption("interest")) + self.variation.interest
        if not Fraction(-1, 2) < rate < 1:
            raise error("This interest rate is out of range.", self.assumption("interest").place, "Write it like 7%.")
        return rate

    def expenses(self, day: datetime.date) -> tuple[Fraction, Fraction]:
        """For the year from `day`: a sum of dollars, and a share of payroll."""
        formula, when = self.assumption("expenses"), ex.number(date_number(day))
        readers = (self.reader(self._nobody, when, known={"payroll": ex.number(n)}) for n in (0, 1, 10**15))
        fixed, one, most = (self.exact(reader.read(formula, absent=ex.ZERO)) for reader in readers)
        if most - fixed != 10**15 * (one - fixed):
            remedy = "Write a sum, a share of `payroll`, or the two added together."
            raise error("Expenses cannot depend on payroll in this way.", formula.place, remedy)
        return fixed, one - fixed

    def setting(self, path: str, day: datetime.date) -> Fraction | str | None:
        """A provision for the whole plan, such as a funding rule, on a day. None if the plan does not give it."""

        def on_some_day() -> tuple[Expr, dict[int, str]]:
            formula = self.plan.formula(path)
            words = {text_code(part.value): part.value for part in tree.parts(formula) if isinstance(part, tree.Text)}
            return self.reader(self._nobody, _SOME_DAY).read(formula, absent=_UNSET), words

        value, words = self.once(path, on_some_day)
        value = (
            substitute(value, {_SOME_DAY: ex.number(date_number(day))}) if value.args or value == _SOME_DAY else value
        )
        return None if value == _UNSET else words.get(int(self.exact(value)), self.exact(value))
