"""The one sheet on which a treasurer changes prices."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from heatfront.appraisal.ledger import value_of
from heatfront.base.words import in_words
from heatfront.catalogue.parameters import Parameters
from heatfront.catalogue.technologies import Technology
from heatfront.model.case import Case
from heatfront.model.exchanges import CO2_FACTOR, PRICE
from heatfront.physics.drivers import Factor
from heatfront.reports.document import Sheet
from heatfront.reports.formulas import Cell
from heatfront.reports.labels import facts_by_name
from heatfront.reports.numbers import rounded
from heatfront.reports.sheets import sheet_of

RATE, TARIFF = "economics.discount_rate", "pathway.tariff_eur_per_mwh"
_SECTIONS = ("economics", "pathway", "carriers", "technologies", "network")


class _Row(NamedTuple):
    key: str
    label: str
    unit: str
    cells: list[Cell | None]


class Prices:
    """A row for each price, and a column for each of the `cases`, which are a plan's milestones."""

    def __init__(self, cases: Sequence[Case], headings: Sequence[str]) -> None:
        self._cases, self._headings = cases, headings
        self._facts = facts_by_name(cases[0])
        self._rows: dict[object, _Row] = {}

    def add(self, key: str, label: str, unit: str, values: Sequence[float]) -> list[Cell]:
        """A value that does not change follows the one before, so that it is typed only once."""
        cells: list[Cell] = []
        for value in values:
            cells.append(Cell(cells[-1] if cells and cells[-1] == value else value, is_input=True))
        self._rows[key] = _Row(key, label, unit, [*cells])
        return cells

    def of(self, key: str, column: int) -> float:
        """A carrier's price is its market price and its surcharge, where it has one."""
        surcharge = key.replace(f".{PRICE}", ".surcharge_eur_per_mwh")
        has_surcharge = surcharge != key and surcharge in self._cases[0].parameters.entries
        if key not in self._rows:
            values = [value_of(key, case.parameters) for case in self._cases]
            if has_surcharge:
                fees = (value_of(surcharge, case.parameters) for case in self._cases)
                values = [paid - fee for paid, fee in zip(values, fees, strict=True)]
            self.add(key, self._label(key), self._unit(key), values)
        cell = self._rows[key].cells[column]
        assert cell is not None
        return cell + self.of(surcharge, column) if has_surcharge else cell

    def unit_cost(self, unit: Technology, size: float, eur: float, column: int) -> float:
        """Of a unit that costs `eur` at this size. A cost that follows size gets a row for each."""
        key = unit.sized_key("cost_eur_per")
        if not self.follows_size(unit):
            return self.of(key, column)
        label = f"{self._label(key)}, at {rounded(size)} {unit.size_unit}"
        empty = _Row(key, label, self._unit(key), [None] * len(self._cases))
        cells = self._rows.setdefault((key, size), empty).cells
        if (cell := cells[column]) is None:
            cell = cells[column] = Cell(eur / size, is_input=True)
        return cell

    def follows_size(self, unit: Technology) -> bool:
        costs = (case.parameters.value(unit.sized_key("cost_eur_per")) for case in self._cases)
        return any(isinstance(cost, list | tuple) for cost in costs)

    def as_parameters(self, column: int) -> Parameters:
        """For code that reads its numbers straight from the parameters."""
        own = vars(self._cases[column].parameters)
        return _LiveParameters(**own, cell_of=lambda key: self.of(key, column))

    def _unit(self, key: str) -> str:
        return self._cases[0].parameters.quantity(key).unit

    def _label(self, key: str) -> str:
        label = self._cases[0].parameters.quantity(key).label
        section, name, *rest = key.split(".")
        if section == "technologies":
            return f"{self._facts[name].label}: {label}"
        if section != "carriers":
            return f"Network: {label}" if section == "network" else label
        if rest == [PRICE] and Factor(name, PRICE) in self._cases[0].departures:
            label = "Mean of the hourly prices, before fees"
        if rest == [CO2_FACTOR]:
            label += ", for the CO2 charge"
        return f"{in_words(name)}: {label}"

    def sheet(self, following: Iterable[Sheet]) -> Sheet:
        """With only the prices that a formula on one of these sheets reads."""
        values = (value for sheet in following for column in sheet.values() for value in column)
        read = {id(cell) for each in values if isinstance(each, Cell) for cell in each.refers_to()}
        rows = [row for row in self._rows.values() if any(id(cell) in read for cell in row.cells)]
        return sheet_of(
            {"what": row.label, "unit": row.unit}
            | dict(zip(self._headings, row.cells, strict=True))
            | {"key": row.key}
            for row in sorted(rows, key=_place)
        )


def _place(row: _Row) -> tuple[int, str, bool, str]:
    """Within its carrier or technology, the price itself comes first."""
    section, name, *rest = row.key.split(".")
    is_price = "".join(rest).startswith((PRICE, "cost_eur"))
    return _SECTIONS.index(section), name, not is_price, row.key


@dataclass(frozen=True)
class _LiveParameters(Parameters):
    cell_of: Callable[[str], float] = float

    def __getitem__(self, key: str) -> float:
        return self.cell_of(key)

    def section(self, prefix: str) -> dict[str, Any]:
        return {name: self.cell_of(f"{prefix}.{name}") for name in super().section(prefix)}
