"""What the valuations of one plan share, whatever bills are applied: tables, functions and compiled programs."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from rules_engine.data.tables import RateTable, read_table
from rules_engine.errors import Place, Problem
from rules_engine.files import InputFile
from rules_engine.formula.expression import Expr
from rules_engine.spec.document import Node

Made = TypeVar("Made")


class Store:
    def __init__(self) -> None:
        self._made: dict[Hashable, Any] = {}

    def once(self, key: Hashable, make: Callable[[], Made]) -> Made:
        if key not in self._made:
            self._made[key] = make()
        made: Made = self._made[key]
        return made


class Workshop(Store):
    """Equal rules come out as the same expressions, so the work on a rule that a bill leaves alone is done once."""

    def __init__(self) -> None:
        super().__init__()
        self.places: dict[Expr, Place] = {}
        self.inputs: dict[InputFile, None] = {}
        self.warnings: dict[Problem, None] = {}

    def note(self, inputs: tuple[InputFile, ...], warnings: tuple[Problem, ...] = ()) -> None:
        self.inputs |= dict.fromkeys(inputs)
        self.warnings |= dict.fromkeys(warnings)

    def table(self, name: str, node: Node) -> RateTable:
        # The node is kept with its table, so that its identity cannot pass to another.
        _, table = self.once(("table", name, id(node)), lambda: (node, read_table(name, node)))
        self.note(table.inputs, table.warnings)
        return table
