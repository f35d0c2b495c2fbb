"""Which benefit a member takes on each kind of exit."""

from collections.abc import Mapping
from dataclasses import dataclass

from rules_engine.errors import Problem
from rules_engine.formula import expression as ex
from rules_engine.formula import tree
from rules_engine.formula.algebra import map_cases
from rules_engine.formula.expression import Expr
from rules_engine.formula.values import text_code
from rules_engine.spec.plan import wordings
from rules_engine.valuation.after_exit import take_up_of
from rules_engine.valuation.benefits import paid_under
from rules_engine.valuation.payouts import Term, value_of
from rules_engine.valuation.rules import MemberReader

# Where none of an event's benefits is open, it is treated as this other event. Each comes before the one it names.
FALLS_BACK_TO = {
    "drop": "retirement",
    "accidental_death": "death",
    "accidental_disability": "disability",
    "disability": "withdrawal",
    "retirement": "withdrawal",
    "death": None,
    "withdrawal": None,
}
# Under `best_across_events`, the member can have this other event's benefits too, but for elective ones.
ALSO_OPEN = {"withdrawal": "retirement", "accidental_disability": "disability", "accidental_death": "death"}

_NO_TAKE_UP = ex.number(-1)


@dataclass(frozen=True)
class Option:
    rule: str
    share: Expr  # of those who leave by the event
    terms: list[Term]


def is_open_on(reader: MemberReader, rule: str, event: str) -> Expr:
    """As one of the event's own benefits."""
    for_event = ex.equal(reader.provision(f"{rule}.event"), ex.number(text_code(event)))
    return for_event if for_event == ex.NO else ex.all_of(for_event, reader.is_open(rule))


def is_elective(reader: MemberReader, rule: str) -> Expr:
    take_up = reader.provision(f"{rule}.take_up", absent=_NO_TAKE_UP)
    return map_cases(take_up, lambda share: ex.NO if share == _NO_TAKE_UP else ex.YES)


def is_vested(reader: MemberReader) -> Expr:
    """Where the plan does not say, a member is vested if leaving would give a pension."""
    pensions = (
        ex.all_of(is_open_on(reader, rule, event), ex.below(ex.ZERO, reader.provision(f"{rule}.pension")))
        for rule in reader.rules.plan.rules("benefits")
        for event in ("retirement", "withdrawal")
    )
    return reader.provision("vested", absent=ex.any_of(*pensions))


def open_benefits(reader: MemberReader, event: str) -> dict[str, Expr]:
    """Those that can be open on an event, with their conditions: its own first, and each by name."""
    rules = reader.rules.plan.rules("benefits")
    found = {rule: when for rule in rules if (when := is_open_on(reader, rule, event)) != ex.NO}
    allowed = reader.provision("best_across_events", absent=ex.NO)
    if ALSO_OPEN.get(event) == FALLS_BACK_TO[event]:  # with nothing of its own open, the event is the ordinary one
        allowed = ex.all_of(allowed, ex.any_of(*found.values()))
    for rule, when in related_benefits(reader, event).items() if allowed != ex.NO else ():
        found[rule] = ex.any_of(ex.all_of(allowed, when), found.get(rule, ex.NO))
    return found


def related_benefits(reader: MemberReader, event: str) -> dict[str, Expr]:
    """Those of another event that `best_across_events` opens on this one."""
    plan, other, found = reader.rules.plan, ALSO_OPEN.get(event, ""), {}
    for rule in plan.rules("benefits") if other else ():
        # A retirement benefit with no condition leaves it to the assumed rates to say who can retire.
        is_stated = not all(isinstance(when, tree.Flag) for when in wordings(plan.formula(f"{rule}.when")))
        if is_stated or other != "retirement":
            found[rule] = ex.all_of(is_open_on(reader, rule, other), ex.negate(is_elective(reader, rule)))
    return {rule: when for rule, when in found.items() if when != ex.NO}


class Choice:
    """Among the benefits that are open on one event. `free` ones are taken for their value, others by a share."""

    def __init__(self, reader: MemberReader, event: str) -> None:
        self.plan, self.is_open = reader.rules.plan, open_benefits(reader, event)
        self.free, self.elected = dict[str, Expr](), dict[str, Expr]()
        for rule, is_open in self.is_open.items():
            elective = is_elective(reader, rule)
            if (is_free := ex.all_of(is_open, ex.negate(elective))) != ex.NO:
                self.free[rule] = is_free
            if elective != ex.NO:
                self.elected[rule] = ex.where(ex.all_of(is_open, elective), take_up_of(reader, rule), ex.ZERO)
        self.any_free, self.electing = ex.any_of(*self.free.values()), ex.add(*self.elected.values())
        self.none_open = ex.negate(ex.any_of(self.any_free, ex.below(ex.ZERO, self.electing)))

    def shares(self, best: Mapping[str, Expr]) -> dict[str, Expr]:
        """Of those who leave, given whether each free benefit is the best."""
        if self.electing == ex.ZERO:
            return dict(best)
        place = self.plan.formula(f"{next(rule for rule, share in self.elected.items() if share != 0)}.take_up").place
        problem = Problem("The take-up of the open benefits is not between 0% and 100% in all.", place, "Lower it.")
        sound = ex.all_of(ex.at_least(ex.ONE, self.electing), *(ex.at_least(s, ex.ZERO) for s in self.elected.values()))
        others = ex.where(sound, ex.subtract(ex.ONE, self.electing), ex.undefined(problem))
        # With nothing else open, everyone who leaves takes one of the elective benefits.
        must_elect = ex.all_of(ex.negate(self.any_free), ex.below(ex.ZERO, self.electing))
        scale = ex.where(must_elect, ex.inverse(self.electing), ex.ONE)
        return {
            rule: ex.add(
                ex.multiply(self.elected.get(rule, ex.ZERO), scale), ex.multiply(others, best.get(rule, ex.ZERO))
            )
            for rule in self.is_open
        }


def most_valuable(is_open: Mapping[str, Expr], values: Mapping[str, Expr]) -> dict[str, Expr]:
    """Whether each is taken. A tie goes to the first, in the order of `open_benefits`, which is never the file's."""
    offered = {rule: ex.where(when, values[rule], ex.number(-1e300)) for rule, when in is_open.items()}
    greatest, settled, taken = ex.greatest(*offered.values()), ex.NO, {}
    for rule, value in offered.items():
        is_best = ex.all_of(is_open[rule], ex.at_least(value, greatest))
        taken[rule], settled = ex.all_of(is_best, ex.negate(settled)), ex.any_of(settled, is_best)
    return taken


def options_on(reader: MemberReader, event: str, needed: Expr) -> tuple[list[Option], Expr]:
    """The event's benefits with the share who take each, and whether none is open."""
    choice = Choice(reader, event)
    terms = {rule: paid_under(reader, rule, event, needed, when) for rule, when in choice.is_open.items()}
    best = choice.free
    if len(best) > 1:
        best = most_valuable(best, {rule: value_of(terms[rule]) for rule in best})
    return [Option(rule, share, terms[rule]) for rule, share in choice.shares(best).items()], choice.none_open
