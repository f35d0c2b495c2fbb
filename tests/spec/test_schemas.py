"""The schemas as an editor uses them: plain JSON Schema, with references resolved from the files."""

import json

import pytest
from jsonschema import Draft202012Validator
from referencing import Registry, Resource

from rules_engine.shipped import PLANS, SCHEMAS
from rules_engine.spec.document import to_json
from rules_engine.spec.source import kind_of
from rules_engine.spec.yaml_reader import read_yaml

FILES = {path.as_uri(): json.loads(path.read_text(encoding="utf-8")) for path in sorted(SCHEMAS.rglob("*.json"))}
REGISTRY = Registry().with_resources((uri, Resource.from_contents(schema)) for uri, schema in FILES.items())
EACH_FILE = pytest.mark.parametrize("uri", FILES, ids=lambda uri: uri.rpartition("/")[2])


def keys_in(schema, pointer=""):
    """The pointer and the schema of every key that a user can write."""
    entries = schema.items() if isinstance(schema, dict) else enumerate(schema) if isinstance(schema, list) else ()
    for name, part in entries:
        if pointer.endswith("/properties") and isinstance(part, dict):
            yield f"{pointer}/{name}", part
        if pointer.endswith("/properties") or name not in ("examples", "if"):
            yield from keys_in(part, f"{pointer}/{name}")


def help_for(schema, resolver, keyword):
    if keyword in schema or "$ref" not in schema:
        return schema.get(keyword)
    target = resolver.lookup(schema["$ref"])
    return help_for(target.contents, target.resolver, keyword)


@EACH_FILE
def test_every_key_has_a_description_and_an_example_that_is_valid(uri):
    Draft202012Validator.check_schema(FILES[uri])
    keys, resolver = list(keys_in(FILES[uri])), REGISTRY.resolver(uri)
    assert keys
    for pointer, schema in keys:
        assert help_for(schema, resolver, "description") and help_for(schema, resolver, "examples"), pointer
        validator = Draft202012Validator({"$ref": f"{uri}#{pointer}"}, registry=REGISTRY)
        assert all(map(validator.is_valid, schema.get("examples", ()))), pointer


def test_an_editor_accepts_every_shipped_file():
    for path in sorted(PLANS.rglob("*.yaml")):
        document = read_yaml(path)[0]
        schema = {"$ref": (SCHEMAS / f"{kind_of(document)}.schema.json").as_uri()}
        faults = Draft202012Validator(schema, registry=REGISTRY).iter_errors(to_json(document))
        assert [fault.message for fault in faults] == [], path
