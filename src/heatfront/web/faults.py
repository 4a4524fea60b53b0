"""Every refusal has one shape: a list of faults, each naming its field."""

import json
import logging
from collections.abc import Iterable, Mapping
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from heatfront.base.errors import InputError, Problem, ServiceError
from heatfront.base.explanations import explain
from heatfront.base.schema import Model
from heatfront.cube.manifest import DamagedCubeError

_log = logging.getLogger("heatfront")
RETRY = {"Retry-After": "5"}


class Fault(Model):
    field: str
    """The dotted key, or the file and row. Empty if the fault is the whole request's."""
    msg: str
    """The cause, and the cure."""


class Refusal(Model):
    detail: list[Fault]


REFUSALS: dict[int | str, dict[str, Any]] = {
    status: {"model": Refusal, "description": description}
    for status, description in {
        400: "The body cannot be read: it is not text, is nested too deeply, or is a broken form.",
        401: "The server needs its token, as a bearer token.",
        408: "The body stalled, or came too slowly.",
        413: "The body is past its limit.",
        422: "The input is wrong, or is malformed JSON.",
        503: (
            "The server is full, or PVGIS or Energy-Charts is not answering. Try again after "
            "`Retry-After` seconds."
        ),
    }.items()
}


def refuse(
    status: int, problems: Iterable[Problem], headers: Mapping[str, str] | None = None
) -> Response:
    detail = [{"field": problem.place, "msg": problem.message} for problem in problems]
    # Escaped to ASCII, because a message may quote text that is not valid Unicode.
    return Response(json.dumps({"detail": detail[:100]}), status, headers, "application/json")


def _malformed(error: json.JSONDecodeError) -> str:
    cause = error.msg.removesuffix(" at").removesuffix(" starting")
    return (
        f"The body is not valid JSON at line {error.lineno}, column {error.colno}: "
        f"{cause[:1].lower()}{cause[1:]}. Correct it there."
    )


def _unreadable(error: HTTPException) -> str:
    """FastAPI has one sentence for whatever else keeps it from parsing a body."""
    if isinstance(cause := error.__cause__, UnicodeDecodeError):
        return (
            f"The body is not {cause.encoding.upper()} text at byte {cause.start + 1:,}. Send the "
            "JSON as UTF-8."
        )
    if isinstance(cause, RecursionError):
        return "The body is nested too deeply. Send the keys that /docs lists for this route."
    return error.detail


def handle_faults(app: FastAPI) -> None:
    @app.exception_handler(InputError)
    def wrong_input(_: Request, error: InputError) -> Response:
        return refuse(422, error.problems)

    @app.exception_handler(DamagedCubeError)
    def damaged(_: Request, error: DamagedCubeError) -> Response:
        _log.error("%s", error)
        return refuse(
            503, [Problem("", "The server's cube is damaged. Its log names the file.")], RETRY
        )

    @app.exception_handler(OSError)
    def failed(_: Request, error: OSError) -> Response:
        if isinstance(error, ServiceError):
            return refuse(503, [error.problem], RETRY)
        _log.error("%s", error)
        return refuse(
            503, [Problem("", f"The server cannot do this now: {error.strerror}.")], RETRY
        )

    @app.exception_handler(HTTPException)
    def refused(_: Request, error: HTTPException) -> Response:
        message = _unreadable(error) if error.status_code == 400 else error.detail
        return refuse(error.status_code, [Problem("", message)], error.headers)

    @app.exception_handler(ClientDisconnect)
    def gone(_: Request, error: ClientDisconnect) -> Response:
        return refuse(400, [Problem("", "The body was cut short. Send it again.")])

    @app.exception_handler(RequestValidationError)
    def invalid(request: Request, error: RequestValidationError) -> Response:
        body = getattr(request.scope["route"], "body_field", None)
        model = body.field_info.annotation if body else None
        known = isinstance(model, type) and issubclass(model, BaseModel)
        problems = []
        for fault in error.errors():
            where, *location = fault["loc"]
            unparsed = where == "body" and not location and fault["type"] != "value_error"
            if isinstance(error.__cause__, json.JSONDecodeError):
                problems.append(Problem("", _malformed(error.__cause__)))
            elif unparsed or fault["type"] == "json_invalid":
                problems.append(
                    Problem("", "The body must be a JSON object, sent as application/json.")
                )
            elif where == "body" and known:
                problems += explain(model, [{**fault, "loc": location}])  # type: ignore[arg-type]
            elif fault["type"] == "extra_forbidden":
                problems.append(
                    Problem(location[0], "unknown parameter. /docs lists this route's.")
                )
            else:
                problems.append(Problem(".".join(map(str, location)), f"{fault['msg']}."))
        return refuse(422, problems)
