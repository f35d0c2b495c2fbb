"""Under which laws a year's leavers are read, when the law changes during the year."""

import math
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from rules_engine import limits
from rules_engine.formula import tree
from rules_engine.formula.values import date_number
from rules_engine.spec.names import definitions_reached
from rules_engine.valuation.assumptions import Assumptions
from rules_engine.valuation.years import HALF, Trigger, hired_from, is_for_later_hires

_ZERO = Fraction(0)
_AT_EXIT = ("benefits.", "forms.", "service_credits.")


class Stretch(NamedTuple):
    """A part of the plan year, all through which the law is the same."""

    length: Fraction
    at_end: bool  # whether its leavers are valued at the end of the year, or at its start
    for_rates: Trigger  # its law, seen from the start of the year
    for_benefits: Trigger  # and from the day on which they are valued


class LawOfExits:
    def __init__(self, rules: Assumptions) -> None:
        plan, self._rules = rules.plan, rules
        formulas = [formula for path, formula in plan.formulas.items() if path.startswith(_AT_EXIT)]
        assumed = rules.valuation.assumptions if rules.valuation else {}
        formulas += [formula for path, formula in assumed.items() if path.endswith("take_up") or ".rates." in path]
        formulas += [plan.definitions[name].formula for name in definitions_reached(formulas, plan.definitions)]
        parts = [part for formula in formulas for part in tree.parts(formula)]
        timings = {part.timing: None for part in parts if isinstance(part, tree.Amended)}
        self._timings = [timing for timing in timings if rules.has_own_rates(timing) or not is_for_later_hires(timing)]
        of_hire = {day for part in parts if hired_from(part) for day in tree.children(part)}
        days = {part.value for part in parts if isinstance(part, tree.Day) and part not in of_hire}
        days |= {day for part in parts if isinstance(part, tree.Dated) for day, _ in part.values}
        # Only a day's place in the plan year matters, and a long schedule has few such places.
        first = rules.origin - (limits.LONGEST_SERVICE if rules.variation.from_entry else 0)
        later = {(day - rules.origin) % 1 for day in map(date_number, days) if day > first}
        self._days = sorted(rules.origin + 1 + share for share in later)
        self._alike: dict[tuple[int, ...], Trigger] = {}
        self._simplest_of: dict[Trigger, Trigger] = {}
        self._simplest(Trigger.EXIT)
        changes = (day for day, _ in self._changes(Trigger(_ZERO, _ZERO, _ZERO)))
        cuts = {_ZERO, HALF, Fraction(1), *((day - rules.origin) % 1 for day in changes)}
        self._parts = list(pairwise(sorted(cuts)))

    def at_start(self, timing: str) -> Trigger:
        """The law that decides whether everyone leaves at the start of a year."""
        return self._seen(_ZERO, None if timing == "start_of_year" else _ZERO)

    def stretches(self, timing: str) -> list[Stretch]:
        """For an event with this timing of exits."""
        if timing == "start_of_year":
            return [Stretch(Fraction(1), False, Trigger.EXIT, Trigger.EXIT)]
        lengths: dict[tuple[bool, Trigger, Trigger], Fraction] = {}
        for start, end in self._parts:
            at_end = timing == "end_of_year" or start >= HALF
            key = at_end, self._seen(start, start), self._seen(start - at_end, start - at_end)
            lengths[key] = lengths.get(key, _ZERO) + end - start
        return [Stretch(length, *key) for key, length in lengths.items()]

    def when_all_leave(self, timing: str) -> dict[Trigger, Fraction]:
        """They have the law of the day, but a window shorter than a year counts for its share of the year ahead."""
        if timing == "start_of_year":
            return {Trigger.EXIT: Fraction(1)}
        shares: dict[Trigger, Fraction] = {}
        for start, end in self._parts:
            law = self._seen(_ZERO, start)
            shares[law] = shares.get(law, _ZERO) + end - start
        return shares

    def last_years_of_windows(self) -> list[int]:
        """The years during which a window with its own rates closes."""
        windows = (self._rules.window(t, Trigger.EXIT) for t in self._timings if self._rules.has_own_rates(t))
        ends = (closes - self._rules.origin for _, closes, _ in windows if closes)
        return sorted({math.floor(end) for end in ends if end > 0 and end % 1})

    def _seen(self, law_after: Fraction, window_after: Fraction | None) -> Trigger:
        return self._simplest(Trigger(_ZERO, law_after, window_after))

    def _simplest(self, trigger: Trigger) -> Trigger:
        """Two that see each change from the same anniversary read alike, and one of them serves for both."""
        if trigger not in self._simplest_of:
            origin = self._rules.origin
            seen_from = tuple(math.ceil(day - shift - origin) for day, shift in self._changes(trigger))
            self._simplest_of[trigger] = self._alike.setdefault(seen_from, trigger)
        return self._simplest_of[trigger]

    def _changes(self, trigger: Trigger) -> list[tuple[Fraction, Fraction]]:
        """The days on which the law changes, each with the shift with which it is looked up."""
        rules, found = self._rules, [(day, trigger.law_after) for day in self._days]
        for opens, closes, shift in (rules.window(timing, trigger) for timing in self._timings):
            # A career from entry has leavers before the valuation date, to whom a law that is not settled was new.
            is_unsettled = rules.variation.from_entry and (rules.looks_back or (closes and closes > rules.origin))
            found += [(day, shift) for day in (opens, closes) if day and (day > rules.origin or is_unsettled)]
        return found
