"""The public routes, under /v1."""

import re
import unicodedata
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query, Request, Response, Security
from fastapi.security import HTTPBearer
from pydantic import ConfigDict, Field, ValidationError, ValidatorFunctionWrapHandler, WrapValidator
from starlette.datastructures import UploadFile

from heatfront.base.errors import InputError
from heatfront.base.schema import Model
from heatfront.catalogue.assumptions import Assumption, list_assumptions
from heatfront.catalogue.countries import country_names
from heatfront.catalogue.facts import TechnologyFacts, catalogue_facts
from heatfront.catalogue.terms import DEFAULT_CATALOGUE, Catalogue, HeatMethod, terms_of
from heatfront.inputs.prices import ZONES
from heatfront.model.network import with_plain_defaults
from heatfront.model.site_values import site_defaults
from heatfront.planning.sites import Location, cube_locations, list_locations
from heatfront.use_cases.export import MEDIA_TYPES, render
from heatfront.use_cases.listing import USE_CASES, UseCase
from heatfront.web.faults import REFUSALS
from heatfront.web.kinds import Kind, body_of, request_of
from heatfront.web.service import Served
from heatfront.web.uploads import Upload

# The guards check the token, before any body is read. This only tells the manual about it.
router = APIRouter(
    prefix="/v1", responses=REFUSALS, dependencies=[Security(HTTPBearer(auto_error=False))]
)

_FILE = {"type": "string", "format": "binary"}


def _add_route(use: UseCase) -> None:
    async def route(asked: Any, request: Request, service: Served) -> Response:
        return await service.reply(use.name, asked, request)

    parts = use.parts()
    route.__annotations__["asked"] = Annotated[parts.request, body_of(use.name)]
    router.post(
        use.route,
        name=f"{use.name}_route",
        response_model=parts.result,
        summary=use.purpose,
        description=use.remark,
    )(route)


for _use in USE_CASES.values():
    _add_route(_use)


def _one_fault(given: object, check: ValidatorFunctionWrapHandler) -> object:
    try:
        return check(given)
    except ValidationError:
        raise ValueError('give an index from 0, or "without_biomass".') from None


class _QueryKeys(Model):
    # Deferred, the check of a query would be built during a request. FastAPI gives it an alias that
    # pydantic warns of, and only silences that warning while it sets up the route. It also reads
    # the descriptions from the fields themselves.
    model_config = ConfigDict(defer_build=False, use_attribute_docstrings=True)


class ReportKeys(_QueryKeys):
    format: Literal["pdf", "xlsx", "csv", "html", "json"] = "pdf"
    kind: Kind = "optimise"
    plant: Annotated[
        Annotated[int, Field(ge=0)] | Literal["without_biomass"] | None, WrapValidator(_one_fault)
    ] = None
    """The index of the plant to feature, or `without_biomass` for the result's plant of that name.
    Left out, it is the chosen one, or else the recommended one."""


@router.post(
    "/reports",
    response_class=Response,
    summary="Run a request and download its report",
    responses={200: {"content": {media_type: {} for media_type in MEDIA_TYPES.values()}}},
)
async def reports_route(
    body: Annotated[dict[str, Any], body_of("optimise")],
    request: Request,
    service: Served,
    wanted: Annotated[ReportKeys, Query()],
) -> Response:
    """The body is that of the route that `kind` names."""
    asked, suffix = request_of(wanted.kind, body), f".{wanted.format}"
    result, _ = await service.run(wanted.kind, asked, request, lambda found: found)
    content = await service.queues.job.run(lambda: render(result, suffix, wanted.plant), request)
    return download(content, asked.name or f"heatfront-{wanted.kind}", suffix, MEDIA_TYPES[suffix])


def download(content: bytes, name: str, suffix: str, media_type: str) -> Response:
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    stem = "-".join(re.findall(r"[A-Za-z0-9]+", plain))[:60] or "heatfront"
    return Response(
        content,
        media_type=media_type,
        headers={"Content-Disposition": f'attachment; filename="{stem}{suffix}"'},
    )


@router.post(
    "/uploads",
    summary="Upload a file, to name it by its id",
    openapi_extra={
        "requestBody": {
            "required": True,
            "content": {
                "multipart/form-data": {
                    "schema": {
                        "type": "object",
                        "properties": {"file": _FILE},
                        "required": ["file"],
                    }
                },
                "application/octet-stream": {"schema": _FILE},
            },
        }
    },
)
async def uploads_route(
    request: Request,
    service: Served,
    name: Annotated[
        str, Query(max_length=300, description="For a bare body: the file's name.")
    ] = "upload",
) -> Upload:
    """At most 50 MB. It is kept for a week after its last use."""
    declared = request.headers.get("content-length", "")
    await service.queues.job.run(
        lambda: service.uploads.check_room(int(declared) if declared.isdecimal() else 0)
    )
    async with service.arrivals.whole(request) as arrived, service.queues.upload.turn():
        if request.headers.get("content-type", "").startswith("multipart/"):
            async with arrived.form(max_files=1, max_fields=10) as form:
                file = next((part for part in form.values() if isinstance(part, UploadFile)), None)
                if file is None:
                    raise InputError("file", "missing. Send the file as a form field of that name.")
                name, content = file.filename or name, await file.read()
        else:
            content = await arrived.body()
        return await service.queues.job.run(lambda: service.uploads.store(name, content))


@router.get("/locations", summary="List the bundled sites")
def locations_route(service: Served) -> list[Location]:
    """With them, any that only the server's cube has."""
    return list_locations() + (cube_locations(cube) if (cube := service.settings.cube) else [])


class Defaults(Model):
    values: list[Assumption]
    technologies: list[TechnologyFacts]
    countries: dict[str, str]
    """Those that have prices of their own."""
    price_zones: dict[str, str]


class DefaultsKeys(_QueryKeys):
    location: str | None = None
    country: str | None = None
    catalogue: Catalogue = DEFAULT_CATALOGUE
    heat_method: HeatMethod | None = None
    with_network: bool = False
    """Whether to list those of `network` and `individual_heating` too."""


@router.get("/defaults", summary="List every default, with its unit and source")
def defaults_route(keys: Annotated[DefaultsKeys, Query()]) -> Defaults:
    """With neither `location` nor `country`, they are Rome's."""
    location = keys.location or (None if keys.country else "rome")
    parameters = site_defaults(location, keys.country, keys.catalogue, keys.heat_method)
    return Defaults(
        values=list_assumptions(
            with_plain_defaults(parameters) if keys.with_network else parameters
        ),
        technologies=catalogue_facts(),
        countries={
            code: country_names()[code] for code in terms_of(keys.catalogue).priced_countries()
        },
        price_zones=ZONES,
    )
