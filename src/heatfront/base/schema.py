"""The base of every request and result, and the kinds of value that their keys take."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import reduce
from operator import or_
from typing import Annotated, Any, Self, TypeVar, cast

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    GetJsonSchemaHandler,
    Strict,
    Tag,
    ValidationError,
    create_model,
)

from heatfront.base.descriptions import description_of
from heatfront.base.errors import InputError, quoted
from heatfront.base.explanations import UNION_TAGS, explain


def _tidy_word(value: object) -> object:
    return value.strip().lower() if isinstance(value, str) else value


# Strict, because `true` or "1.500" taken as a number would be a silent misread.
Number = Annotated[float, Strict()]
Share = Annotated[Number, Field(ge=0, le=1)]
Switch = Annotated[bool, Strict()]
Seed = Annotated[int, Strict(), Field(ge=0, lt=2**63)]
Text = Annotated[str, Field(max_length=200)]
_JOINER = "\u200d"
ProjectName = Annotated[
    Text,
    AfterValidator(
        lambda name: " ".join(
            "".join(c if c.isprintable() or c == _JOINER else " " for c in name).split()
        )
    ),
    Field(description="The project's name, for the title of reports."),
]
AnyCase = BeforeValidator(_tidy_word)


def _path_as_text(value: object) -> object:
    if isinstance(value, str) and "\0" in value:
        raise ValueError("a file's name cannot hold a null character. Remove it.")
    return os.fspath(value) if isinstance(value, os.PathLike) else value


# Validation never opens the file. Fields of this type are named `file` or end in `_file`.
FileName = Annotated[str, BeforeValidator(_path_as_text), Field(min_length=1, max_length=4096)]


Whole = Annotated[int, Strict()]


def matching(pattern: str, cure: str) -> AfterValidator:
    """Checks a text's form. Unlike `Field(pattern=...)`, its refusal is in plain words."""

    def checked(text: str) -> str:
        if not re.fullmatch(pattern, text):
            raise ValueError(f"{quoted(text)} is not in the right form. {cure}")
        return text

    return AfterValidator(checked)


def by_shape(one: Any, many: Any, table: Any, tables: Any) -> Any:
    """A value, a list of values, a table or a list of tables, told apart like `one_or_list`."""

    def shape(value: Any) -> str:
        listed = isinstance(value, list | tuple)
        first = value[0] if listed and value else value
        return UNION_TAGS[listed + 2 * isinstance(first, dict | BaseModel)]

    kinds = (
        Annotated[kind, Tag(tag)]
        for kind, tag in zip((one, many, table, tables), UNION_TAGS, strict=True)
    )
    return Annotated[reduce(or_, kinds), Discriminator(shape)]


def one_or_list(one: Any, many: Any) -> Any:
    """Either type, told apart by the input, so that a fault is reported once and not for each."""
    shape = Discriminator(lambda value: "<many>" if isinstance(value, list | tuple) else "<one>")
    return Annotated[Annotated[one, Tag("<one>")] | Annotated[many, Tag("<many>")], shape]


class Model(BaseModel):
    """Frozen, with unknown keys and non-finite numbers refused."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @classmethod
    def __get_pydantic_json_schema__(
        cls, core_schema: Any, handler: GetJsonSchemaHandler, /
    ) -> dict[str, Any]:
        schema = handler(core_schema)
        for key, facts in handler.resolve_ref_schema(schema).get("properties", {}).items():
            if description := description_of(cls, key):
                facts.setdefault("description", description)
        return schema


class Request(Model):
    """A whole input. However it is made, its faults are raised together as one `InputError`."""

    model_config = ConfigDict(defer_build=False)

    def __init__(self, /, **data: Any) -> None:
        with _explained(type(self)):
            super().__init__(**data)

    # Tells pydantic to validate directly, rather than through the method above.
    __init__.__pydantic_base_init__ = True  # type: ignore[attr-defined]

    @classmethod
    def model_validate(cls, obj: Any, **options: Any) -> Self:
        with _explained(cls):
            return super().model_validate(obj, **options)

    @classmethod
    def model_validate_json(cls, json_data: str | bytes | bytearray, **options: Any) -> Self:
        with _explained(cls):
            return super().model_validate_json(json_data, **options)


_Node = TypeVar("_Node")
_Model = TypeVar("_Model", bound=BaseModel)


def made_model(title: str, base: type[_Model], fields: Mapping[str, Any]) -> type[_Model]:
    """A table whose keys come from data. `fields` has each one's type and default."""
    return create_model(title, __base__=base, __module__=base.__module__, **fields)


def unchecked(model: type[_Model], rows: Iterable[dict[str, Any]]) -> list[_Model]:
    """One model for each row, as unpickling would make it. No value is checked or converted.

    It is for values that heatfront has worked out itself. Checking a front's would add a tenth to a
    query. A row must have every field, in the model's order.
    """
    given, made = set(model.model_fields), []
    for values in rows:
        made.append(each := model.__new__(model))
        each.__setstate__(
            {
                "__dict__": values,
                # A frozen model never adds to this, so all can share it.
                "__pydantic_fields_set__": given,
                "__pydantic_extra__": None,
                "__pydantic_private__": None,
            }
        )
    return made


def with_files(node: _Node, locate: Callable[[str, str], str], key: str = "") -> _Node:
    """A copy of a request in which each file's name is replaced by `locate(key, name)`."""
    if isinstance(node, tuple):
        return cast(
            _Node, tuple(with_files(v, locate, f"{key}[{i + 1}]") for i, v in enumerate(node))
        )
    if isinstance(node, dict):
        return cast(_Node, {k: with_files(v, locate, f"{key}.{k}") for k, v in node.items()})
    if not isinstance(node, BaseModel):
        return node
    changes = {}
    for name in node.model_fields_set:
        value, place = getattr(node, name), f"{key}.{name}".lstrip(".")
        is_file = isinstance(value, str) and (name == "file" or name.endswith("_file"))
        changes[name] = locate(place, value) if is_file else with_files(value, locate, place)
    return node.model_copy(update=changes)


def put_dotted(tables: dict[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """Write each value into `tables` at its dotted key, and give those back."""
    for key, value in values.items():
        *sections, name = key.split(".")
        table = tables
        for section in sections:
            table = table.setdefault(section, {})
        table[name] = value
    return tables


def sections_of(node: object) -> Iterator[BaseModel]:
    """A request and every table within it, however deep."""
    if isinstance(node, BaseModel):
        yield node
        node = dict(node)
    if isinstance(node, dict | tuple | list):
        for part in node.values() if isinstance(node, dict) else node:
            yield from sections_of(part)


def names_a_file(request: BaseModel) -> bool:
    keys: list[str] = []

    def noted(key: str, name: str) -> str:
        keys.append(key)
        return name

    with_files(request, noted)
    return bool(keys)


def validate(model: type[_Model], content: object) -> _Model:
    """Any model from its keys, with its faults raised as one `InputError`."""
    with _explained(model):
        return model.model_validate(content)


@contextmanager
def _explained(model: type[BaseModel]) -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        raise InputError.of(explain(model, error.errors())) from None
