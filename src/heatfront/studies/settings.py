"""Numbers of a request that know their label, unit and source, for forms and reports."""

from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel, Field

from heatfront.base.explanations import limits_of, model_in
from heatfront.base.words import in_words
from heatfront.catalogue.assumptions import Assumption
from heatfront.catalogue.entries import Entry

REQUIRED: Any = ...


def setting(default: Any, label: str, unit: str, source: str = "assumed", **bounds: Any) -> Any:
    """A field. A share lies between 0 and 1, and anything else is not negative, unless told."""
    limits: dict[str, Any] = {"le": 1 if unit == "share" else 1e9} if "lt" not in bounds else {}
    limits |= {"ge": 0} if "gt" not in bounds else {}
    extra: dict[str, Any] = {"x-unit": unit, "x-source": source}
    return Field(
        default,
        title=label,
        description=f"{label} ({unit})." if unit else f"{label}.",
        json_schema_extra=extra,
        **(limits | bounds),
    )


def settings_of(
    model: type[BaseModel], given: BaseModel | None, prefix: str = ""
) -> Iterator[Assumption]:
    """Those in force in a request; with none given, all of them at their defaults."""
    for name, field in model.model_fields.items():
        value = getattr(given, name) if given else field.default
        extra: Any = field.json_schema_extra
        if extra and (given is None or value is not None):
            is_default = given is None or name not in given.model_fields_set
            value = None if given is None and field.is_required() else value
            entry = (
                Entry.cited(value, extra["x-source"])
                if is_default
                else Entry(value, "given", "Your input")
            )
            bounds = limits_of(field)
            yield Assumption(
                key=prefix + name,
                group=in_words(prefix.rstrip(".")) or "General",
                label=field.title or name,
                unit=extra["x-unit"],
                minimum=bounds.get("ge", bounds.get("gt")),
                maximum=bounds.get("le", bounds.get("lt")),
                hourly=False,
                **vars(entry),
            )
        elif (section := model_in(field.annotation)) and (
            given is None or isinstance(value, BaseModel)
        ):
            yield from settings_of(
                type(value) if given else section, value if given else None, f"{prefix}{name}."
            )
