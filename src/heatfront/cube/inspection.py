"""Describing and checking a cube."""

from pathlib import Path

from heatfront.base.errors import Problem
from heatfront.base.schema import Model
from heatfront.cube import REFERENCE_MWH
from heatfront.cube.manifest import DamagedCubeError, read_manifest
from heatfront.operation import MODEL_VERSION


class SiteInfo(Model):
    site: str
    label: str
    rows: int
    heat_mwh: tuple[float, float]
    beta: tuple[float, ...]
    fingerprint: str
    current: bool
    """Whether this heatfront's model would give the same rows."""


class CubeInfo(Model):
    format_version: int
    written_by: str
    grid: str
    rows: int
    guide_rows: int
    files: int
    bytes: int
    sites: list[SiteInfo]


def cube_info(folder: Path) -> CubeInfo:
    manifest = read_manifest(folder)
    files = [file for site in manifest.sites.values() for file in site.files()]
    return CubeInfo(
        format_version=manifest.format_version,
        written_by=manifest.written_by,
        grid=manifest.grid,
        rows=manifest.rows,
        guide_rows=sum(chunk.rows for site in manifest.sites.values() for chunk in site.guides),
        files=len(files),
        bytes=sum(file.bytes for file in files),
        sites=[
            SiteInfo(
                site=name,
                label=site.place.label,
                rows=site.rows,
                heat_mwh=(
                    site.recipe.alpha[0] * REFERENCE_MWH,
                    site.recipe.alpha[-1] * REFERENCE_MWH,
                ),
                beta=site.recipe.beta,
                fingerprint=site.fingerprint,
                current=site.recipe.model_version == MODEL_VERSION,
            )
            for name, site in manifest.sites.items()
        ],
    )


def verify(folder: Path) -> tuple[int, list[Problem]]:
    """How many files were checked, and what is wrong with any."""
    try:
        sites = read_manifest(folder).sites.values()
    except DamagedCubeError as error:
        return 0, [Problem(error.problems[0].place, "is damaged")]
    files = [file for site in sites for file in site.files()]
    faults = ((file, file.fault(folder)) for file in files)
    return len(files), [Problem(str(folder / file.path), fault) for file, fault in faults if fault]
