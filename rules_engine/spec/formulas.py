"""YAML nodes to formulas: text, `any`, `all`, dated `values` and `cases`."""

from rules_engine.errors import Problems, error
from rules_engine.formula import tree
from rules_engine.formula.parser import parse_formula
from rules_engine.formula.tree import Formula
from rules_engine.spec.document import Mapping, Node, Scalar, as_mapping

_FORMS = ("value", "any", "all", "values", "cases")
ANNOTATIONS = ("title", "cite", "note", "inferred")


def read_formula(node: Node, problems: Problems) -> Formula:
    """A formula that is at fault is noted in `problems`, and read as absent."""
    with problems.gathering():
        if isinstance(node, Scalar):
            return parse_formula(node.text, node.place_at)
        return _compound(as_mapping(node), problems)
    return tree.Absent(node.place)


def _compound(node: Mapping, problems: Problems) -> Formula:
    forms = [form for form in _FORMS if form in node]
    if not forms and set(node.entries) - {*ANNOTATIONS}:
        return tree.Absent(node.place)  # the schema has reported the unknown key
    if len(forms) != 1:
        message = "This needs exactly one of `value`, `any`, `all`, `values` and `cases`."
        raise error(message, node.place_of(forms[-1] if forms else ""), "To combine them, nest one inside another.")
    form, place = forms[0], node.place_of(forms[0])
    if form == "value":
        return read_formula(node[form], problems)
    if form == "cases":
        return _cases(node, problems)
    if form == "values":
        return _dated(node.mapping(form), problems)
    conditions = tuple(read_formula(item, problems) for item in node.sequence(form))
    return tree.Operation(place, "or" if form == "any" else "and", conditions) if conditions else tree.Absent(place)


def _dated(node: Mapping, problems: Problems) -> Formula:
    values = {}
    for text, key in node.keys.items():
        with problems.gathering():
            if (day := key.date()) in values:
                raise error(f"There are two values for {day}.", key.place, "Remove one.")
            values[day] = read_formula(node[text], problems)
    return tree.Dated(node.place, tuple(sorted(values.items()))) if values else tree.Absent(node.place)


def _cases(node: Mapping, problems: Problems) -> Formula:
    place, items = node.place_of("cases"), [as_mapping(item) for item in node.sequence("cases")]
    cases, otherwise = [], None
    for item in items:
        keys = set(item.entries) - {*ANNOTATIONS}
        if keys == {"when", "then"}:
            cases.append((read_formula(item["when"], problems), read_formula(item["then"], problems)))
        elif keys == {"otherwise"} and item is items[-1]:
            otherwise = read_formula(item["otherwise"], problems)
        elif keys <= {"when", "then", "otherwise"}:
            remedy = "Start each case with `- when:`, and end the list with `- otherwise:`."
            problems.error("A case has `when` and `then`; only the last has `otherwise`, alone.", item.place, remedy)
    if not any("otherwise" in item for item in items):
        problems.error("These cases have no `otherwise`.", place, "End them with `- otherwise:` and a value.")
    return tree.Cases(place, tuple(cases), otherwise or tree.Absent(place))
