"""Selected plants, in sizes relative to the demand, and the file that holds them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np

from heatfront.base.arrays import Floats, Series, any_positive, ratio
from heatfront.base.errors import InputError
from heatfront.base.files import write_atomically
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import technologies
from heatfront.inputs.calendar import DAYS
from heatfront.model.designs import Drafts
from heatfront.model.plant import SWITCHES
from heatfront.physics import stores
from heatfront.physics.drivers import Drivers
from heatfront.search.families import COLUMNS, RelativeDesigns, size_at_step_one
from heatfront.search.need import left_kwh, needed_kw

PLANNED = "planned_peak"
"""Among the steps: how much of its peak unit a plant counts on to charge its store."""
_BY_NEED = [unit.name for unit in technologies().run_by("ramped", "base")]
# Of the heat that waste heat leaves on a mean day. Losses take a small pit past a year.
_STORED_DAYS = np.geomspace(150, 1200, 96)
_CURE = "Make it with `heatfront select` on this grid."


class Kind(NamedTuple):
    """Each kind of case has plants of its own."""

    with_cold: bool
    with_sources: bool = False
    """Whether the site has waste heat or water for a heat pump."""


@dataclass(frozen=True, eq=False)
class SelectedDesigns(RelativeDesigns):
    """Like a family's plants, but a base unit's step of 1 is the capacity that the plant needs.

    Beside waste heat, a field and a store are sized for a mean day of the heat that it leaves.
    """

    def drafts(self, drivers: Drivers, parameters: Parameters) -> Drafts:
        designs = super().drafts(drivers, parameters).designs
        factors = _beside_waste_heat(designs.sizes, drivers, parameters)
        designs = designs.with_sizes({n: designs.sizes[n] * by for n, by in factors.items()})
        need_kw = needed_kw(designs.sizes, drivers, parameters)
        sizes = {name: self.steps[name] * need_kw for name in _BY_NEED}
        return Drafts(designs.with_sizes(sizes), self.steps[PLANNED] * need_kw)

    @classmethod
    def of(cls, drafts: Drafts, drivers: Drivers, parameters: Parameters) -> Self:
        """To three digits, and with each peak unit to be sized anew."""
        units, sizes = parameters.technologies, drafts.designs.sizes
        need_kw, steps = needed_kw(sizes, drivers, parameters), {}
        factors = _beside_waste_heat(sizes, drivers, parameters)
        for unit in (unit for unit in units if unit.rule):
            one = need_kw if unit.name in _BY_NEED else size_at_step_one(unit, drivers, parameters)
            steps[unit.name] = _to_three_digits(
                ratio(sizes[unit.name], np.asarray(one * factors.get(unit.name, 1)))
            )
        steps[PLANNED] = _to_three_digits(drafts.planned_peak_kw / need_kw)
        peaks = [unit.name for unit in units.run_by("peak")]
        kind = np.argmax([steps[name] for name in peaks], axis=0)
        steps |= {name: np.where(kind == index, np.inf, 0) for index, name in enumerate(peaks)}
        absorption, compression = (unit.name for unit in units.run_by("absorption", "compression"))
        steps[absorption] = np.minimum(steps[absorption], 1)
        steps[compression] = (1 - steps[absorption]).round(9) * bool(drivers.cold_kw.any())
        return cls(steps, drafts.designs.switches())

    @classmethod
    def from_columns(cls, columns: Mapping[str, Any], count: int) -> Self:
        """A technology that is newer than the columns is in none of the plants."""
        nothing = np.zeros(count)
        steps = (name for name in (*COLUMNS, PLANNED) if name not in SWITCHES)
        return cls(
            {name: np.asarray(columns.get(name, nothing), dtype=float) for name in steps},
            {name: np.asarray(columns.get(name, nothing), dtype=bool) for name in SWITCHES},
        )


def _beside_waste_heat(sizes: Series, drivers: Drivers, parameters: Parameters) -> Series:
    """For each field and store, its step of 1 over that of a family's plant."""
    units = parameters.technologies
    offered = [sizes[unit.name] for unit in units.run_by("offered")]
    has_some = any_positive(offered, len(offered[0]))
    if not has_some.any():
        return {}
    day_kwh, factors = left_kwh(sizes, drivers, parameters) / DAYS, {}
    for unit in units.run_by("sun", "store"):
        one = size_at_step_one(unit, drivers, parameters)
        if unit.role == "store":
            one_kwh = one * stores.kwh_per_m3(unit, parameters)
        else:
            one_kwh = one * drivers.yield_kw_per_m2[unit.name].sum() / DAYS
        factors[unit.name] = np.where(has_some, day_kwh / (one_kwh or 1), 1)
    return factors


def _to_three_digits(steps: Floats) -> Floats:
    digit = 10.0 ** (np.floor(np.log10(np.where(steps > 0, steps, 1))) - 2)
    return np.asarray((np.round(steps / digit) * digit).round(9))


@dataclass(frozen=True)
class SelectedPlants:
    """A file of selected plants, as the builder of a cube takes them. Workers get its content."""

    name: str
    content: bytes

    @classmethod
    def from_file(cls, path: Path) -> Self:
        try:
            return cls(str(path), path.read_bytes())
        except OSError as error:
            cause = f"the selected plants cannot be read ({error.strerror})"
            raise InputError(str(path), f"{cause}. {_CURE}") from None

    @property
    def sha256(self) -> str:
        return sha256(self.content).hexdigest()

    def designs(self, kind: Kind) -> SelectedDesigns:
        """A site with sources has the plants of any other site too."""
        return _designs(self, kind)

    def count(self, *, with_cold: bool) -> int:
        if count := len(self.designs(Kind(with_cold))):
            return count
        demand = "cold" if with_cold else "beta = 0"
        raise InputError(self.name, f"no plant was selected for {demand}. {_CURE}")

    def drafts(self, rows: slice, drivers: Drivers, parameters: Parameters) -> Drafts:
        plants = self.designs(Kind(bool(drivers.cold_kw.any())))
        return plants.take(rows).drafts(drivers, parameters)


@lru_cache(maxsize=8)
def _designs(file: SelectedPlants, kind: Kind) -> SelectedDesigns:
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        table = pq.ParquetFile(
            pa.BufferReader(file.content), page_checksum_verification=True
        ).read()
        columns = {name: table[name].to_numpy() for name in table.column_names}
        cooled, sourced = (columns[name].astype(bool) for name in Kind._fields)
        plants = SelectedDesigns.from_columns(columns, len(table))
    except (pa.ArrowException, OSError, KeyError, ValueError, TypeError):
        plants = None
    if plants is None or not all((steps >= 0).all() for steps in plants.steps.values()):
        raise InputError(file.name, f"this is not a file of selected plants. {_CURE}")
    usual, own = (plants.take((cooled == kind.with_cold) & rows) for rows in (~sourced, sourced))
    if not kind.with_sources:
        return usual
    return SelectedDesigns.stack([usual, own, *_on_stored_waste_heat(own)])


def _on_stored_waste_heat(plants: SelectedDesigns) -> Iterator[SelectedDesigns]:
    """Plants that live on waste heat alone, with ever larger stores.

    Where there is a year's worth of it, the cleanest plant has a store that just lasts the winter.
    Few of a selection's cases are like that, so its own stores often end too soon.
    """
    units = technologies()
    stored = [unit.name for unit in units.run_by("store")]
    others = units.run_by("sun", "ramped", "base", "absorption")
    is_alone = np.all([plants.steps[unit.name] == 0 for unit in others], axis=0)
    days = np.sum([plants.steps[name] for name in stored], axis=0) * is_alone
    for peak in units.run_by("peak"):
        held = days * (plants.steps[peak.name] > 0)
        if held.any():
            copies = plants.take(np.full(len(_STORED_DAYS), held.argmax()))
            sizes = {name: copies.steps[name] / held.max() * _STORED_DAYS for name in stored}
            sizes |= {unit.name: np.ones(len(copies)) for unit in units.run_by("offered")}
            yield replace(copies, steps=copies.steps | sizes)


def write_selected(path: Path, plants: Mapping[Kind, SelectedDesigns]) -> None:
    import pyarrow as pa
    import pyarrow.parquet as pq

    kinds = np.repeat(np.array(list(plants), dtype=bool), list(map(len, plants.values())), axis=0)
    columns = dict(zip(Kind._fields, kinds.T, strict=True))
    columns |= SelectedDesigns.stack(list(plants.values())).by_name()
    sink = pa.BufferOutputStream()
    pq.write_table(
        pa.table(columns), sink, compression="zstd", compression_level=19, write_page_checksum=True
    )
    write_atomically(path, bytes(sink.getvalue()))
