"""Validates against the schemas in this repository, which refer to each other by file name."""

import functools
import json
import re
from pathlib import Path
from urllib.parse import unquote

import jsonschema


def read_json(file):
    """Reads a file that may have comments."""
    text_or_comment = re.compile(r'("(?:\\.|[^"\\])*")|//[^\n]*|/\*.*?\*/', re.DOTALL)
    return json.loads(text_or_comment.sub(lambda match: match[1] or " ",
                                          file.read_text(encoding="utf-8-sig")))


@functools.cache
def load(file):
    """A schema file in which every $ref is absolute: a file and a pointer into it."""
    def anchor(entry):
        if isinstance(entry.get("$ref"), str):
            name, _, pointer = entry["$ref"].partition("#")
            entry["$ref"] = f"{(file.parent / name).resolve() if name else file}#{pointer}"
        return entry
    return json.loads(file.read_text(), object_hook=anchor)


def follow(reference):
    name, _, pointer = reference.rpartition("#")
    target = load(Path(name))
    for key in pointer.split("/")[1:]:
        target = target[unquote(key).replace("~1", "/").replace("~0", "~")]
    # The library would go back to its own class, and its own $ref, at a $schema.
    return {k: v for k, v in target.items() if k != "$schema"} if not pointer else target


def _descend(validator, reference, instance, _schema):
    yield from validator.descend(instance, follow(reference))


# The library's own way to resolve references differs from version to version.
Validator = jsonschema.validators.extend(jsonschema.Draft7Validator, {"$ref": _descend})


def is_valid(instance, schema):
    return Validator(schema).is_valid(instance)


def validate(instance, schema):
    error = jsonschema.exceptions.best_match(Validator(schema).iter_errors(instance))
    assert error is None, error
