"""A valuation without and with some bills. A price, a sweep and a fiscal note all start here."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

from rules_engine.baseline.study import Appraisal, Study
from rules_engine.baseline.valued import ValuationResult, figures_of
from rules_engine.errors import InputError, Problem, warning
from rules_engine.funding.measuring import measuring_changes
from rules_engine.pricing.sections import Step, stages_of, steps_of
from rules_engine.projection.forecast import Forecast
from rules_engine.projection.long_run import forecasts
from rules_engine.valuation.engine import Basis

Found = TypeVar("Found")

_MOST_STEPS, _GROUPS = 12, 3


class Pricing:
    """Some bills on an open study. Each part is worked out when it is first asked for."""

    def __init__(self, study: Study, basis: Basis, on_published: bool = False, in_full: bool = True) -> None:
        self.study, self.basis, self.on_published, self.in_full = study, basis, on_published, in_full
        self.bills, self.start = study.bills_in(basis), replace(basis, valuation=study.baseline)
        study.engine.results.expects_more_passes = True
        self._began = time.process_time()
        self._appraise = study.on_published if on_published else study.computed

    @cached_property
    def for_members(self) -> Basis:
        """With what the bills do to members, and not how they have it measured. It is `basis` if that is all."""
        measuring = measuring_changes(self.basis.valuation, self.study.baseline)
        return replace(self.basis, valuation=self.basis.valuation.without(measuring)) if measuring else self.basis

    @cached_property
    def is_calibrated(self) -> bool:
        return not self.on_published and self.study.is_own_method(self.basis) and self.study.calibration is not None

    @cached_property
    def sides(self) -> tuple[Appraisal, Appraisal]:
        """Unadjusted."""
        return self._appraise(self.start), self._appraise(self.basis)

    @cached_property
    def headline(self) -> tuple[Appraisal, Appraisal]:
        return (self._calibrated(self.start), self._calibrated(self.basis)) if self.is_calibrated else self.sides

    def _calibrated(self, basis: Basis) -> Appraisal:
        return self.study.computed(basis, calibrated=True)

    @property
    def rows(self) -> int:
        """Of the census that is valued."""
        return 0 if self.on_published else len(self.study.engine.census(self.basis))

    def quoted(self, basis: Basis) -> Appraisal:
        """On the headline's footing."""
        return self._calibrated(basis) if self.is_calibrated else self._appraise(basis)

    @cached_property
    def step_count(self) -> int:
        return len(list(steps_of(self.bills, self.basis)))

    @property
    def steps_together(self) -> int:
        """Each step is a whole valuation, so unless the price is wanted in full, a long bill's go in a few groups."""
        is_long = self.step_count > _MOST_STEPS and not self.in_full
        return math.ceil(self.step_count / _GROUPS) if is_long else 1

    @property
    def seconds_beside(self) -> float:
        """A guess at the work on sections, to go beside the years ahead. Many are better spread over all the cores."""
        is_short = self.step_count / self.steps_together <= _MOST_STEPS
        return time.process_time() - self._began if is_short and not self.lacking else 0.0

    @cached_property
    def stages(self) -> list[tuple[Step, list[ValuationResult]]]:
        """The figures after each step: unadjusted, and then calibrated if the headline is."""
        ways = [self._appraise, *[self._calibrated] * self.is_calibrated]

        def figures(basis: Basis) -> list[ValuationResult]:
            # The inputs hold whole files, which are not worth sending between processes.
            return [figures_of(way(basis), provenance=None, inferred=(), estimate=None) for way in ways]

        return [
            (step, [replace(one, provenance=self.study.provenance(basis, not self.on_published)) for one in found])
            for step, basis, found in stages_of(self.bills, self.basis, figures, self.rows, self.steps_together)
        ]

    @property
    def lacking(self) -> str:
        """Why there can be no cost by year; empty if the valuation lacks nothing."""
        if self.study.finances and self.study.has_members:
            return ""
        return (
            f"Without {'a `census`' if self.study.finances else '`assets`'} in the valuation, there is no cost by year."
        )

    @cached_property
    def forecasts(self) -> tuple[Forecast, Forecast]:
        return forecasts(*self.headline)

    def projected(self, measure: Callable[[Forecast, Forecast], Found]) -> tuple[Found | None, list[Problem]]:
        """A fault that shows only in later years, such as a table that new hires fall outside, leaves today's price."""
        try:
            return None if self.lacking else measure(*self.forecasts), []
        except InputError as failure:
            faults = failure.problems
            return None, [warning(f"There is no cost by year. {p.message}", p.place, p.remedy) for p in faults]
