"""One version of a plan: its first text, and the changes that bills have made to it."""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from rules_engine.errors import Place, Problem
from rules_engine.files import InputFile
from rules_engine.formula import tree
from rules_engine.formula.tree import Definition, Formula
from rules_engine.spec.bill import Bill, Change
from rules_engine.spec.provisions import NAMED_GROUPS, Provisions, default_of, is_rule, is_within
from rules_engine.spec.source import Inference, Source


@dataclass(frozen=True, eq=False)
class Plan:
    """Every provision is one formula for all times and members, with the amendments written into it."""

    name: str
    title: str
    version: str
    base: Provisions  # with whatever bills bring in that does nothing until a rule in force uses it
    sources: tuple[Source, ...]  # the plan's own file first
    laws: tuple[Bill, ...] = ()
    bills: tuple[Bill, ...] = ()
    changes: tuple[Change, ...] = ()
    warnings: tuple[Problem, ...] = ()

    @cached_property
    def formulas(self) -> dict[str, Formula]:
        return amended(self.base.formulas, (change for change in self.changes if change.verb != "assume"))

    @cached_property
    def definitions(self) -> dict[str, Definition]:
        named = ((*path.split(".", 1), path) for path in self.formulas if path.partition(".")[0] in NAMED_GROUPS)
        return {
            name: Definition(name, self.base.arguments.get(path, ()), self.formulas[path]) for _, name, path in named
        }

    @cached_property
    def annotations(self) -> dict[str, str]:
        found = dict(self.base.annotations)
        for change in self.changes:
            if change.verb == "set":
                found = {path: text for path, text in found.items() if not is_within(path, change.path)}
            found |= change.provisions.annotations
        return found

    @cached_property
    def place(self) -> Place:
        return self.sources[0].document.place_of("plan")

    @property
    def sponsor(self) -> str:
        return self.sources[0].document.text("sponsor", "the sponsor")

    @property
    def all_sources(self) -> tuple[Source, ...]:
        return (*self.sources, *(bill.source for bill in (*self.laws, *self.bills)))

    @property
    def inputs(self) -> tuple[InputFile, ...]:
        return tuple(source.file for source in self.all_sources)

    @property
    def inferences(self) -> tuple[Inference, ...]:
        return tuple(inference for source in self.all_sources for inference in source.inferences)

    def rules(self, group: str) -> list[str]:
        """The paths of a group's rules, in force or not, in an order that owes nothing to the file's."""
        return [path for path in self.paths_in(group) if is_rule(path)]

    def paths_in(self, group: str) -> list[str]:
        paths = self._paths
        return paths[bisect_left(paths, f"{group}.") : bisect_left(paths, f"{group}/")]

    @cached_property
    def _paths(self) -> list[str]:
        return sorted(self.formulas)

    @cached_property
    def _defaults(self) -> dict[str, Formula]:
        return {}

    def formula(self, path: str) -> Formula:
        """A default is the same formula each time, and so is read once."""
        found = self.formulas.get(path) or self._defaults.get(path)
        return found or self._defaults.setdefault(path, default_of(path, self.place))

    def place_of(self, path: str) -> Place:
        changed = (change.provisions.places.get(path) for change in reversed(self.changes))
        return next(filter(None, changed), self.base.places.get(path, self.place))

    def without(self, changes: Collection[Change]) -> "Plan":
        """The plan had these changes never taken effect."""
        return replace(self, changes=tuple(change for change in self.changes if change not in changes))


def amended(base: Mapping[str, Formula], changes: Iterable[Change]) -> dict[str, Formula]:
    """Of two sections in force, the one that took effect later prevails, and on the same day the one applied later."""
    formulas = dict(base)
    for change in sorted(changes, key=lambda change: change.timing.effective):
        written = dict(change.provisions.formulas)
        if change.verb == "repeal" and is_rule(change.path):
            written = {change.path: default_of(change.path, change.place)}
        elif change.verb in ("set", "repeal") or (change.verb == "add" and len(written) > 1):
            dropped = (path for path in formulas if is_within(path, change.path) and path not in written)
            written |= {path: default_of(path, change.place) for path in dropped}
        if change.verb == "set" and is_rule(change.path):
            del written[change.path]
        for path, new in written.items():
            old = formulas.get(path) or default_of(path, change.place)
            formulas[path] = tree.Amended(new.place, change.timing, _building_on(new, old), old)
    return formulas


def wordings(formula: Formula) -> list[Formula]:
    """A provision as it was first written, and as each amendment has it."""
    return [*wordings(formula.old), formula.new] if isinstance(formula, tree.Amended) else [formula]


def _building_on(new: Formula, old: Formula) -> Formula:
    def resolve(formula: Formula) -> Formula:
        if isinstance(formula, tree.Name) and formula.name == "previous":
            return tree.Previous(formula.place, old)
        return tree.map_children(formula, resolve)

    resolved = resolve(new)
    if isinstance(resolved, tree.Dated) and not isinstance(old, tree.Absent):
        return replace(resolved, earlier=old)
    return resolved
