"""TOML files, and turning what is wrong in one into a message that names the key and the likely fix."""

import difflib
import tomllib
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, ValidationError, ValidationInfo

from weldbim.errors import InputError
from weldbim.read import backslashes
from weldbim.read.text import decode, read_bytes


class Table(BaseModel):
    """A TOML table that takes only the keys that it declares, and only finite numbers."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, frozen=True)


T = TypeVar("T", bound=Table)


def read_toml(path: Path, *, may_be_empty: bool = False) -> tuple[dict[str, Any], tuple[str, ...]]:
    """Return a file's tables, and any notice of how it was read."""
    text, notices = decode(read_bytes(path, may_be_empty=may_be_empty))
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\u00a0", " ")
    try:
        return tomllib.loads(text if text.strip() else ""), (*notices, *backslashes.misread_paths(text))
    except (ValueError, RecursionError) as error:
        hint = "Save it as UTF-8." if notices else "Text needs straight quotes round it, and a decimal needs a point."
        hint = backslashes.ADVICE if backslashes.is_to_blame(text, error) else hint
        raise InputError(f"{path}: this is not valid TOML: {error}. {hint}") from None


def validated(schema: type[T], data: Any, where: str, context: Any = None) -> T:
    """Return the data as a table of this schema, or raise InputError with a message that begins with `where`."""
    try:
        return schema.model_validate(data, context=context)
    except ValidationError as error:
        # A misspelt key also shows as a missing one, so it is reported first.
        first = min(error.errors(), key=lambda entry: entry["type"] != "extra_forbidden")
        raise InputError(f"{where}: {_explain(schema, first)}") from None


def validated_inner(schema: type[T], data: Any, info: ValidationInfo) -> T:
    """Validate a table that stands in place of a name. What is wrong in it is told as a fault of the outer key."""
    try:
        return validated(schema, data, "", info.context)
    except InputError as error:
        raise ValueError(str(error).removeprefix(": ")) from None


def suggest(word: str, choices: list[str]) -> str:
    """Return a sentence that offers the choice nearest to a misspelt word, or else lists them all."""
    close = difflib.get_close_matches(word.lower(), choices, 1) or difflib.get_close_matches(word.upper(), choices, 1)
    return f"Did you mean '{close[0]}'?" if close else f"Choose from {', '.join(choices)}."


def _explain(schema: type[Table], error: Any) -> str:
    """Put one of pydantic's errors into a sentence that names the key."""
    key = _key_in_words(error["loc"])
    if error["type"] == "extra_forbidden":
        *outer, name = (step for step in error["loc"] if isinstance(step, str))
        return f"the key '{key}' is not known. {suggest(name, _keys_within(schema, outer))}"
    if error["type"] == "missing" and isinstance(error["loc"][-1], str):
        return f"the key '{key}' is missing. Add it."
    if error["type"] == "literal_error":
        choices = [word.strip("', ") for word in error["ctx"]["expected"].replace(" or ", ", ").split(", ")]
        return f"'{key}' cannot be {error['input']!r}. {suggest(str(error['input']), choices)}"
    cause = error["msg"].removeprefix("Value error, ").replace("Input should", "it should").rstrip(".")
    if not cause.endswith("?"):
        cause += "."
    if not key:
        return cause
    if error["type"] == "value_error" and isinstance(error["input"], dict):
        return f"in '{key}', {cause}"
    return f"'{key}' cannot be {str(error['input'])[:60]!r}: {cause}"


def _key_in_words(location: tuple[str | int, ...]) -> str:
    """Write pydantic's ("override", 0, "leg") as `override 1, leg`."""
    steps = (step for step in location if step != "[key]")
    return "".join(f" {step + 1}" if isinstance(step, int) else f", {step}" for step in steps).lstrip(", ")


def _keys_within(schema: type[Table], outer: list[str]) -> list[str]:
    """Return the keys of the table that the outer keys lead to."""
    for name in outer:
        schema = _table_in(schema.model_fields[name].annotation) or schema
    return list(schema.model_fields)


def _table_in(annotation: Any) -> type[Table] | None:
    if isinstance(annotation, type) and issubclass(annotation, Table):
        return annotation
    return next(filter(None, map(_table_in, get_args(annotation))), None)
