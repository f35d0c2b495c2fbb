"""`pension check`: every error and warning in some files."""

from dataclasses import dataclass

from rules_engine.analysis.member.examples import run_examples
from rules_engine.analysis.result import Provenance, Result, provenance_of
from rules_engine.analysis.study import Bills, Study, listed
from rules_engine.errors import Problem, Problems, warning
from rules_engine.files import InputFile
from rules_engine.spec.bill import read_bill
from rules_engine.spec.catalog import find_file
from rules_engine.spec.source import kind_of, open_source
from rules_engine.spec.versions import load_plan, plan_amended_by, split_reference, with_bills
from rules_engine.spec.yaml_reader import read_yaml
from rules_engine.valuation.workshop import Workshop


@dataclass(frozen=True)
class CheckResult(Result):
    layout = "check"

    files: tuple[str, ...]
    errors: tuple[Problem, ...]
    warnings: tuple[Problem, ...]
    provenance: Provenance


def check(files: Bills) -> CheckResult:
    """Check plans, bills and valuations. Faults are returned in the result, not raised."""
    problems, inputs = Problems(), list[InputFile]()
    references = [str(reference) for reference in listed(files)]
    for reference in references:
        with problems.gathering():
            inputs += _check_one(reference, problems)
    errors = tuple(dict.fromkeys(problem for problem in problems.found if problem.severity == "error"))
    return CheckResult(tuple(references), errors, problems.warnings, provenance_of(inputs))


def _check_one(reference: str, problems: Problems) -> tuple[InputFile, ...]:
    path = find_file(split_reference(reference, None)[0], None)
    kind = kind_of(read_yaml(path, problems=Problems())[0])
    if kind == "assumptions":
        return (open_source(path, kind, problems).file,)
    if kind == "valuation":
        study = Study(path)
        has_census = "census" in study.baseline.document
        result = study.computed(study.basis()) if has_census else study.on_published(study.basis())
        problems.add(*result.warnings)
        return result.provenance.inputs
    if kind == "bill" and not (bill := read_bill(path, problems)).amends:
        message = "This bill does not say which plan it amends, so only its form is checked."
        problems.add(warning(message, bill.place, "Add `amends:` with the plan's name."))
        return (bill.source.file,)
    plan = with_bills(plan_amended_by(bill), [path]) if kind == "bill" else load_plan(reference)
    problems.add(*plan.warnings)
    workshop = Workshop()
    for source in list(plan.bills) if plan.bills else [None, *plan.laws]:
        run_examples(plan, source, problems, workshop)
    return plan.inputs
