"""Validates against a schema, and puts what is wrong into plain words."""

from collections.abc import Iterator
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from ..problems import InputError, Path, Problem, shortened, suggest

Model = TypeVar("Model", bound=BaseModel)

_MESSAGES = {
    "missing": "This is required.",
    "greater_than": "Must be above {gt:.12g}, not {input}.",
    "greater_than_equal": "Must be at least {ge:.12g}, not {input}.",
    "less_than": "Must be below {lt:.12g}, not {input}.",
    "less_than_equal": "Must be at most {le:.12g}, not {input}.",
    "finite_number": "Must be a finite number, not {input}.",
    "float_type": "Must be a number, not “{input}”.",
    "int_type": "Must be a whole number, not “{input}”.",
    "bool_type": "Must be true or false, not “{input}”.",
    "string_type": "Must be text, not {input}.",
    "string_too_long": "Must have at most {max_length} characters.",
    "string_pattern_mismatch": "Use lower-case letters, digits and underscores, not “{input}”.",
    "list_type": "Must be a list in square brackets.",
    "dict_type": "Must be an object in curly brackets.",
    "model_type": "Must be an object in curly brackets.",
    "model_attributes_type": "Must be an object in curly brackets.",
    "too_short": "Needs at least {min_length}, but has {actual_length}.",
    "too_long": "May have at most {max_length}, but has {actual_length}.",
    "literal_error": "Must be {expected}, not “{input}”.",
    "union_tag_invalid": "The kind must be one of {expected_tags}.",
    "union_tag_not_found": "Needs a “kind”.",
    "value_error": "{error}",
}
_NOUNS = {
    "subsystems": "subsystem",
    "elements": "element",
    "states": "state",
    "measures": "measure",
    "demands": "demand",
}


def validated(model: type[Model], document: Any) -> Model:
    try:
        return model.model_validate(document)
    except ValidationError as error:
        problems = [_problem(model, document, details) for details in error.errors()]
        raise InputError(*problems) from None


def place_of(document: Any, path: Path) -> str:
    """For instance: subsystem “Roof”, element “Chiller”, quantity."""
    words: list[str] = []
    for step in path:
        try:
            document = document[step]
        except (KeyError, IndexError, TypeError):
            document = None
        if isinstance(step, str) or not words:
            words.append(shortened(step))
            continue
        name = document.get("name") if isinstance(document, dict) else None
        label = f"“{shortened(name)}”" if isinstance(name, str) else str(step + 1)
        words[-1] = f"{_NOUNS.get(words[-1], words[-1] + ' item')} {label}"
    return ", ".join(words)


def _problem(model: type[BaseModel], document: Any, details: ErrorDetails) -> Problem:
    path, owner = _follow(model, details["loc"])
    if details["type"] == "extra_forbidden":
        key = shortened(path[-1])
        message = f"Unknown key “{key}”.{suggest(key, owner.model_fields, cutoff=0)}"
    elif template := _MESSAGES.get(details["type"]):
        message = template.format(input=shortened(details["input"]), **details.get("ctx", {}))
    else:
        message = f"{details['msg']}."
    return Problem(message, path, place_of(document, path))


def _follow(model: type[BaseModel], location: Path) -> tuple[Path, type[BaseModel]]:
    """The path without the tags of unions, and the model that its last key belongs to."""
    path: list[str | int] = []
    candidates, owner = [model], model
    for step in location:
        if isinstance(step, str) and len(candidates) > 1:
            candidates = [m for m in candidates if step in get_args(_annotation(m, "kind"))]
            continue
        if step in ("<class>", "<number>", "<range>", "[key]"):
            continue
        path.append(step)
        if isinstance(step, str) and candidates:
            owner = candidates[0]
            if step in owner.model_fields:
                candidates = list(_models_in(_annotation(owner, step)))
    return tuple(path), owner


def _annotation(model: type[BaseModel], name: str) -> Any:
    return model.model_fields[name].annotation if name in model.model_fields else None


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for inner in get_args(annotation):
        yield from _models_in(inner)
