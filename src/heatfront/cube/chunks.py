"""The unit of storage is a chunk of one node's plants. The unit of work is a few of them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from heatfront.base.arrays import Mask, any_positive
from heatfront.base.errors import ServiceError
from heatfront.base.version import __version__
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import OWN_HEAT
from heatfront.cube.columns import KEYS, Stored, stored_flows
from heatfront.cube.jobs import Plants, SiteJob
from heatfront.model.designs import Drafts
from heatfront.model.flows import Flows
from heatfront.operation import MODEL_VERSION
from heatfront.physics.drivers import Drivers

# A task then takes seconds: long enough to hide dask's overhead, short enough to lose cheaply.
MOST_ROWS = 32_768
_MOST_CHUNKS_PER_TASK = 10


@dataclass(frozen=True)
class ChunkSpec:
    id: str
    alpha: float
    beta: float
    first_plant: int
    rows: int

    @property
    def is_guide(self) -> bool:
        return self.id.startswith("guide")


class Work(NamedTuple):
    """All that a worker needs to know of a site. It reads and writes no file."""

    site: str
    plants: Plants
    parameters: Parameters
    reference: Drivers
    code: tuple[str, int] = (__version__, MODEL_VERSION)


def chunk_specs(job: SiteJob) -> Iterator[ChunkSpec]:
    """The same site always splits into the same chunks, whoever builds it."""
    recipe = job.recipe
    nodes = {
        f"flows-a{a:03}-b{b:03}": (alpha, beta)
        for a, alpha in enumerate(recipe.alpha)
        for b, beta in enumerate(recipe.beta)
    }
    nodes |= {
        f"guide-b{b:03}": (recipe.guide_alpha, beta) for b, beta in enumerate(recipe.guide_betas)
    }
    for node, (alpha, beta) in nodes.items():
        plants = job.plants.count(with_cold=beta > 0)
        for part, first in enumerate(range(0, plants, MOST_ROWS)):
            yield ChunkSpec(
                f"{node}-p{part:03}", alpha, beta, first, min(MOST_ROWS, plants - first)
            )


def in_tasks(specs: Iterable[ChunkSpec]) -> list[list[ChunkSpec]]:
    """Chunks that hold the same plants at the same alpha share work, so they go together.

    The largest come first, so that no worker is left alone with one at the end.
    """

    def kin(spec: ChunkSpec) -> tuple[bool, float, int]:
        return spec.beta > 0, spec.alpha, spec.first_plant

    tasks = []
    for _, alike in groupby(sorted(specs, key=kin), kin):
        listed = list(alike)
        count = -(-len(listed) // _MOST_CHUNKS_PER_TASK)
        tasks += [listed[start::count] for start in range(count)]
    return sorted(tasks, key=lambda task: -sum(spec.rows for spec in task))


def simulate_chunks(work: Work, specs: Sequence[ChunkSpec]) -> list[bytes]:
    """One of `in_tasks`, as Parquet files. Running it twice does no harm."""
    if work.code != (__version__, MODEL_VERSION):
        raise ServiceError(
            f"A worker has heatfront {__version__} with model {MODEL_VERSION}. Install "
            f"{work.code[0]} with model {work.code[1]} there."
        )
    first = specs[0]
    if not first.beta:
        return [_encoded(work, first, _flows(work, first, slice(None)))]

    # Where no chiller takes heat, cold never touches the heat side, and its own is linear in beta.
    at_one = replace(first, beta=1)
    sizes = _sized(work, at_one)[1].designs.sizes
    chillers = work.parameters.technologies.making("cold")
    absorbs = any_positive((sizes[t.name] for t in chillers if t.takes(OWN_HEAT)), first.rows)
    shared = [] if absorbs.all() else [_flows(work, at_one, ~absorbs)]
    order = np.argsort(np.argsort(absorbs, kind="stable"))
    files = []
    for spec in specs:
        parts = [_with_cold_scaled(flows, spec.beta, work.parameters) for flows in shared]
        if absorbs.any():
            parts.append(_flows(work, spec, absorbs))
        files.append(_encoded(work, spec, Flows.stack(parts).take(order)))
    return files


def _sized(work: Work, spec: ChunkSpec) -> tuple[Drivers, Drafts]:
    drivers = work.reference.scaled(spec.alpha, spec.alpha * spec.beta)
    rows = slice(spec.first_plant, spec.first_plant + spec.rows)
    return drivers, work.plants.drafts(rows, drivers, work.parameters)


def _flows(work: Work, spec: ChunkSpec, plants: Mask | slice) -> Flows:
    from heatfront.operation.rules.simulate import simulate_drafts

    drivers, drafts = _sized(work, spec)
    return simulate_drafts(drivers, drafts.take(plants), work.parameters, every_core=False)


def _with_cold_scaled(flows: Flows, factor: float, parameters: Parameters) -> Flows:
    chillers = [unit.name for unit in parameters.technologies.making("cold")]
    return replace(
        flows,
        designs=flows.designs.with_sizes({n: flows.designs.sizes[n] * factor for n in chillers}),
        output_mwh=flows.output_mwh | {n: flows.output_mwh[n] * factor for n in chillers},
        demand_mwh=flows.demand_mwh | {"cold": flows.demand_mwh["cold"] * factor},
        unmet_mwh=flows.unmet_mwh | {"cold": flows.unmet_mwh["cold"] * factor},
    )


def _encoded(work: Work, spec: ChunkSpec, flows: Flows) -> bytes:
    keys = {
        "site": pa.repeat(work.site, spec.rows),
        "alpha": np.full(spec.rows, spec.alpha),
        "beta": np.full(spec.rows, spec.beta),
        "plant": np.arange(spec.first_plant, spec.first_plant + spec.rows, dtype=np.int32),
    }
    return encode({**keys, **stored_flows(flows, work.parameters)})


def encode(table: Stored) -> bytes:
    sink = pa.BufferOutputStream()
    # Statistics let SQL skip a file by its keys. Those of the rest would make writing much slower.
    keys = [name for name in KEYS if name in table]
    pq.write_table(
        pa.table(table), sink, compression="zstd", use_dictionary=["site"], write_statistics=keys
    )
    return bytes(sink.getvalue())
