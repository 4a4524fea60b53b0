"""The use cases as the server's routes take them: by name, and with an example body."""

import tomllib
from pathlib import Path
from typing import Any, Literal

from fastapi import Body

from heatfront.base.schema import validate
from heatfront.use_cases.listing import USE_CASES

EXAMPLES = tomllib.loads(Path(__file__).with_name("examples.toml").read_text(encoding="utf-8"))
Kind: Any = Literal[tuple(USE_CASES)]
FormKind: Any = Literal[tuple(name for name, use in USE_CASES.items() if use.has_form)]


def request_of(kind: str, keys: object) -> Any:
    return validate(USE_CASES[kind].parts().request, keys)


def body_of(kind: str) -> Any:
    return Body(openapi_examples={name: {"value": keys} for name, keys in EXAMPLES[kind].items()})
