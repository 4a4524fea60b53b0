"""Everything that a program or a stored file can rely on, as `owner: names` lines.

`python -m tests.promises.surface` adds what is new to `promised.txt`. It never takes a name out.
"""

import inspect
from collections import defaultdict
from pathlib import Path
from typing import Literal, get_args, get_origin

from pydantic import BaseModel
from typer.main import get_command

import heatfront
from heatfront.cli import app
from heatfront.cube.estimate import Estimate
from heatfront.cube.inspection import CubeInfo
from heatfront.cube.slurm import Slurm
from heatfront.inputs.sites import bundled_sites
from heatfront.inspection import LoadInspection, PriceInspection, WeatherInspection
from heatfront.planning.sites import Location
from heatfront.search.grid import Grid
from heatfront.web.api import Defaults
from heatfront.web.app import create_app
from heatfront.web.faults import Refusal
from heatfront.web.uploads import Upload
from tests.cases import scenario

PROMISED = Path(__file__).with_name("promised.txt")
# These classes are internal, but their keys are those of users' files, or of JSON replies.
KEYS_ONLY = {
    "a grid file": Grid,
    "a SLURM recipe": Slurm,
    "build --dry-run": Estimate,
    "cube info": CubeInfo,
    "inspect load": LoadInspection,
    "inspect price": PriceInspection,
    "inspect weather": WeatherInspection,
    "a location": Location,
    "/v1/defaults": Defaults,
    "/v1/uploads": Upload,
    "a refusal": Refusal,
}


def present():
    found = defaultdict(set)
    for owner, names in (
        *_python(),
        *_keys(),
        *_commands(get_command(app), "$ heatfront"),
        *_http(),
        *_tables(),
    ):
        found[owner] |= set(names)
    found["locations"] = set(bundled_sites())
    return {owner: names for owner, names in found.items() if names}


def promised():
    lines = (line.split(": ") for line in PROMISED.read_text(encoding="utf-8").splitlines())
    return {owner: set(names.split()) for owner, names in lines}


def _python():
    for module in (heatfront, heatfront.indicators):
        yield module.__name__, module.__all__
        for name in module.__all__:
            member, owner = getattr(module, name), f"{module.__name__}.{name}"
            if inspect.isclass(member):
                yield owner, _own_members(member)
            elif callable(member):
                yield f"{owner}()", _arguments(member)


def _own_members(cls):
    ours = [base for base in cls.__mro__ if base.__module__.startswith("heatfront")]
    return [name for base in ours for name in vars(base) if not name.startswith(("_", "model_"))]


def _arguments(function):
    """With their positions, and `=` where they may be left out."""
    for position, given in enumerate(inspect.signature(function).parameters.values()):
        yield given.name if given.kind == given.KEYWORD_ONLY else f"{position}.{given.name}"
        if given.default is not given.empty:
            yield f"{given.name}="


def _keys():
    public = {name: getattr(heatfront, name) for name in heatfront.__all__}
    roots = {name: model for name, model in public.items() if hasattr(model, "model_fields")}
    for name, model in (roots | KEYS_ONLY).items():
        yield from _keys_of(model, f"keys of {name}", roots.values())


def _keys_of(model, owner, listed_elsewhere):
    yield owner, model.model_fields
    for name, field in model.model_fields.items():
        for part in _parts(field.annotation):
            if get_origin(part) is Literal:
                yield f"{owner}.{name} =", get_args(part)
            elif hasattr(part, "model_fields") and part not in listed_elsewhere:
                assert issubclass(part, BaseModel)
                yield from _keys_of(part, f"{owner}.{name}", listed_elsewhere)


def _parts(annotation):
    if get_origin(annotation) is Literal or inspect.isclass(annotation):
        yield annotation
    for inner in get_args(annotation):
        yield from _parts(inner)


def _tables():
    """The keys that no class lists."""
    asked = scenario(plants=[{"gas_boiler_kw": 5000}])
    result = heatfront.evaluate(asked)
    yield "columns of replay()", heatfront.replay(asked).columns
    yield "columns of to_frame()", result.to_frame().columns
    yield "keys of PlantResult.sizes", result.baseline.sizes
    yield "keys of PlantResult.flows", result.baseline.flows


def _commands(command, path):
    yield (
        path,
        [flag for p in command.params for flag in (*p.opts, *p.secondary_opts) if flag[0] == "-"],
    )
    for name, below in getattr(command, "commands", {}).items():
        yield path, [name]
        yield from _commands(below, f"{path} {name}")


def _http():
    for path, methods in create_app().openapi()["paths"].items():
        for method, route in methods.items():
            yield path, [method.upper(), *(f"?{p['name']}" for p in route.get("parameters", ()))]


if __name__ == "__main__":
    old, new = promised(), present()
    merged = {owner: old.get(owner, set()) | new.get(owner, set()) for owner in old | new}
    lines = (f"{owner}: {' '.join(sorted(names))}\n" for owner, names in sorted(merged.items()))
    PROMISED.write_text("".join(lines), encoding="utf-8")
