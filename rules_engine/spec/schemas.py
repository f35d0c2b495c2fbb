"""Checking a document against the JSON Schemas that editors use too."""

import json
import posixpath
import re
import threading
from collections.abc import Iterator
from functools import cache
from typing import Any

from jsonschema import Draft202012Validator, ValidationError

from rules_engine.errors import Place, Problem, suggest
from rules_engine.shipped import SCHEMAS
from rules_engine.spec.document import Mapping, Node, Scalar, Sequence, to_json

Schema = dict[str, Any]

_KINDS = {"object": "keys with values", "array": "a list", "string": "a single value", "integer": "a whole number"}


@cache
def _file(name: str) -> Schema:
    loaded: Schema = json.loads((SCHEMAS / name).read_text(encoding="utf-8"))
    return loaded


_linked: dict[str, Schema] = {}
# A schema that refers to itself is on record before it is whole, and no other thread may see it so.
_linking = threading.RLock()


def schema_at(reference: str) -> Schema:
    """The schema at `file.json#/pointer`, from the schema folder, with every `$ref` replaced by a link to its target.

    Linking once makes checks several times faster, and lets loaders walk the schema as plain dictionaries.
    """
    with _linking:
        if reference not in _linked:
            name, _, pointer = reference.partition("#")
            source = _file(name)
            for step in pointer.split("/")[1:]:
                source = source[step]
            _linked[reference] = {}
            try:
                _linked[reference].update(_link(source, name))
            except BaseException:  # such as Ctrl-C in a notebook
                _linked.clear()
                raise
        return _linked[reference]


def _link(source: Any, name: str) -> Any:
    if isinstance(source, list):
        return [_link(item, name) for item in source]
    if not isinstance(source, dict):
        return source
    linked = {
        key: _link(value, name) for key, value in source.items() if key not in ("$ref", "$defs", "$schema", "$id")
    }
    if "$ref" in source:
        file, _, pointer = source["$ref"].partition("#")
        target = posixpath.normpath(posixpath.join(posixpath.dirname(name), file)) if file else name
        linked["allOf"] = [schema_at(f"{target}#{pointer}"), *linked.get("allOf", [])]
    return linked


def keyword(schema: Schema, key: str, default: Any = None) -> Any:
    """A keyword of the schema, or of the one that it refers to."""
    if key in schema:
        return schema[key]
    return keyword(schema["allOf"][0], key, default) if "allOf" in schema else default


def child_schema(schema: Schema, key: str) -> Schema | None:
    child = keyword(schema, "properties", {}).get(key) or keyword(schema, "additionalProperties")
    return child if isinstance(child, dict) else None


def schema_faults(node: Node, schema: Schema | str) -> tuple[list[Problem], bool]:
    """The problems, and whether any leaves the node in a shape that cannot be read further."""
    instance: Any = to_json(node)
    faults = list(Draft202012Validator(schema_at(schema) if isinstance(schema, str) else schema).iter_errors(instance))
    problems = list(dict.fromkeys(problem for fault in faults for problem in _explain(fault, node)))
    return problems, any(fault.validator in ("type", "required") for fault in faults)


def schema_problems(node: Node, schema: Schema | str) -> list[Problem]:
    return schema_faults(node, schema)[0]


def _explain(fault: ValidationError, root: Node) -> Iterator[Problem]:
    node, name, key_place = root, "this", root.place
    for step in fault.absolute_path:
        if isinstance(node, Mapping):
            name, key_place, node = f"`{step}`", node.place_of(str(step)), node[str(step)]
        elif isinstance(node, Sequence):
            name, node = f"this item of {name}", node.items[int(step)]
            key_place = node.place
    schema: Schema = fault.schema if isinstance(fault.schema, dict) else {}
    rule: Any = fault.validator_value
    known = list(schema.get("properties", {}))
    if isinstance(node, Mapping) and "propertyNames" in fault.schema_path:
        key = str(fault.instance)
        yield Problem(f"`{key}` cannot be used as a name here.", node.place_of(key), _advice(schema))
    elif isinstance(node, Mapping) and fault.validator == "additionalProperties":
        for key in node.entries:
            if key not in known:
                yield Problem(f"`{key}` is not a key of {_whole(name)}.", node.place_of(key), suggest(key, known))
    elif isinstance(node, Mapping) and fault.validator == "required":
        # A misspelt key is one fault, not two.
        meant = " ".join(suggest(key, known) for key in node.entries if key not in known)
        for key in rule:
            if key not in node and f"`{key}`" not in meant:
                example = _example(schema.get("properties", {}).get(key, {}))
                remedy = f"Add it, like `{key}: {example}`." if example else "Add it."
                yield Problem(f"`{key}` is missing from {_whole(name)}.", key_place, remedy)
    else:
        yield _wrong_value(fault, schema, node, name, node.place if isinstance(node, Scalar) else key_place)


def _wrong_value(fault: ValidationError, schema: Schema, node: Node, name: str, place: Place) -> Problem:
    rule: Any = fault.validator_value
    if fault.instance is None:
        holds_keys = fault.validator == "type" and rule == "object"
        remedy = "Indent its lines under it, or remove it." if holds_keys else "Give it one, or remove it."
        return Problem(f"There is no value for {name}.", place, f"{remedy} {_advice(schema)}".strip())
    written = f"`{node.text[:60]}`" if isinstance(node, Scalar) else "This"
    if fault.validator == "enum":
        choices = [str(choice) for choice in rule if not isinstance(choice, bool)]
        remedy = suggest(written.strip("`"), choices)
        if remedy.startswith("Did") and name == "`event`":  # it may be no slip, but something that is not valued
            remedy += f" Only these events are valued: {', '.join(choices)}."
        if name.endswith("period`") and written[1].isdigit():
            remedy = f"The length of the period is `years`. {remedy}"
        return Problem(f"{written} is not a choice for {name}.", place, remedy)
    if fault.validator == "type":
        kinds = [_KINDS[kind] for kind in ([rule] if isinstance(rule, str) else rule) if kind in _KINDS]
        is_cramped = "object" in rule and isinstance(node, Scalar) and re.match(r"[\w.]+:\S", node.text)
        remedy = "Put a space after the colon." if is_cramped else _advice(schema)
        if rule == "object" and isinstance(node, Sequence) and all(isinstance(item, Mapping) for item in node.items):
            remedy = f"Leave out the `-` before each key. {remedy}"
        return Problem(f"For {name}, give {' or '.join(kinds) or 'a number'}.", place, remedy)
    if fault.validator in ("minimum", "maximum", "minItems", "maxItems", "minProperties"):
        bound = "least" if str(fault.validator).startswith("min") else "most"
        things = "" if str(fault.validator).endswith("imum") else " entries" if rule != 1 else " entry"
        return Problem(f"For {name}, give at {bound} {rule}{things}.", place, _advice(schema))
    return Problem(f"{written} is not a valid value for {name}.", place, _advice(schema))


def _whole(name: str) -> str:
    return "this part of the file" if name == "this" else name


def _example(schema: Schema) -> str:
    example = keyword(schema, "examples", [""])[0]
    return example if isinstance(example, str) else re.sub(r'"([^",]*)"(?=[]},:])', r"\1", json.dumps(example))


def _advice(schema: Schema) -> str:
    example = _example(schema)
    return f"{schema.get('description', '')} {f'For example: {example}' if example else ''}".strip()
