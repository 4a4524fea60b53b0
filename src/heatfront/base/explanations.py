"""pydantic's errors as plain messages, each with its place, cause and cure."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from heatfront.base.descriptions import description_of
from heatfront.base.errors import InputError, Problem, nearest, quoted, suggest

# These label the members of a union, and are no part of a key.
UNION_TAGS = ("<one>", "<many>", "<table>", "<tables>")


def explain(model: type[BaseModel], errors: Iterable[Mapping[str, Any]]) -> list[Problem]:
    """Place, cause and cure for each of pydantic's errors."""
    problems = []
    for error in errors:
        error = {**error, "loc": [key for key in error["loc"] if key not in UNION_TAGS]}
        if error["type"] == "too_short" and len(error["input"]) >= error["ctx"]["min_length"]:
            # Only its faulty entries made it short, and those have their own messages.
            continue
        place = _dotted(error["loc"])
        cause = error.get("ctx", {}).get("error")
        if isinstance(cause, InputError):
            problems += [Problem(_dotted((place, p.place)), p.message) for p in cause.problems]
        else:
            problems.append(Problem(place, str(cause or _message(model, error))))
    return problems


def _dotted(location: Iterable[str | int]) -> str:
    """`plants[1].tank_m3`: people count the entries of a list from one."""
    parts = (f"[{p + 1}]" if isinstance(p, int) else f".{p[:60]}" for p in location if p != "")
    return "".join(parts).removeprefix(".")


_EXPECTED = {
    "float_type": "a number. Write it without quotes or unit, with a point for decimals",
    "finite_number": "a finite number. Give an ordinary one",
    "int_type": "a whole number. Write it without quotes or decimals",
    "bool_type": "a switch. Write true or false, without quotes",
    "string_type": "text. Put it in quotes",
    "tuple_type": "a list. Write [a, b], or [[name]] above each table of a list",
    "model_type": "a table. Write it as a [section] with keys below",
    "model_attributes_type": "a table. Write it as a [section] with keys below",
    "dict_type": "a table. Write it as a [section] with keys below",
}
_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}


def _message(model: type[BaseModel], error: Mapping[str, Any]) -> str:
    kind, location, given = error["type"], error["loc"], error["input"]
    owner, field = _locate(model, location)
    if kind == "extra_forbidden":
        return f"unknown key. {_cure_for_key(model, owner, str(location[-1]))}"
    if kind == "missing":
        meaning = field and (field.description or description_of(owner, str(location[-1])))
        return f"missing. Add it. {meaning or ''}".rstrip()
    if kind == "literal_error" and field:
        return f"{quoted(given)} is not known. {suggest(str(given), _choices(field.annotation))}"
    if kind.startswith(("greater_than", "less_than")):
        limits = {**limits_of(field), **error["ctx"]}
        wanted = " and ".join(
            f"{words} {limits[name]:,.12g}" for name, words in _BOUNDS.items() if name in limits
        )
        percent = limits.get("le", limits.get("lt", 100)) < 2 <= given <= 100
        hint = f" Shares are fractions: {given:g} % is {given / 100:g}." if percent else ""
        return f"{quoted(given)} is out of range. It must be {wanted}.{hint}"
    if kind in ("too_short", "too_long"):
        bound, limit = ("least", "min_length") if kind == "too_short" else ("most", "max_length")
        return f"it has {len(given):,} entries. Give at {bound} {error['ctx'][limit]:,}."
    if kind in _EXPECTED:
        what = "this" if isinstance(given, dict | list) else quoted(given)
        return f"{what} is not {_EXPECTED[kind]}."
    return f"{error['msg']}."


def _cure_for_key(root: type[BaseModel], owner: type[BaseModel], key: str) -> str:
    homes = [
        name
        for name, field in root.model_fields.items()
        if (section := model_in(field.annotation)) and key in section.model_fields
    ]
    if homes and not nearest(key, owner.model_fields):
        return f"It belongs under {' or '.join(f'[{name}]' for name in homes)}."
    return suggest(key, owner.model_fields)


def _locate(
    model: type[BaseModel], location: Iterable[str | int]
) -> tuple[type[BaseModel], FieldInfo | None]:
    """The model that holds the last key of `location`, and that key's field if it has one."""
    owner, field = model, None
    for key in location:
        if isinstance(key, str):
            owner = (field and model_in(field.annotation)) or owner
            field = owner.model_fields.get(key)
    return owner, field


def _parts(annotation: Any) -> Iterator[Any]:
    yield annotation
    for inner in get_args(annotation):
        yield from _parts(inner)


def model_in(annotation: Any) -> type[BaseModel] | None:
    models = (p for p in _parts(annotation) if isinstance(p, type) and issubclass(p, BaseModel))
    return next(models, None)


def takes(annotation: Any, kind: type) -> bool:
    """Whether a key takes a value of this kind by itself, and not only within a list."""
    if get_origin(annotation) in (tuple, list, dict):
        return False
    return annotation is kind or any(takes(inner, kind) for inner in get_args(annotation))


def _choices(annotation: Any) -> list[str]:
    literals = (p for p in _parts(annotation) if getattr(p, "__origin__", None) is Literal)
    return [choice for literal in literals for choice in get_args(literal)]


def limits_of(field: FieldInfo | None) -> dict[str, float]:
    """Both ends of a field's range; an error itself names only the end that was crossed."""
    if field is None:
        return {}
    fields = [field, *(p for p in _parts(field.annotation) if isinstance(p, FieldInfo))]
    rules = [rule for each in fields for rule in each.metadata]
    return {name: getattr(rule, name) for rule in rules for name in _BOUNDS if hasattr(rule, name)}
