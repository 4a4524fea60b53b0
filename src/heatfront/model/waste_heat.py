"""The waste heat that a site offers."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from heatfront.base.errors import InputError
from heatfront.base.schema import Number
from heatfront.inputs.calendar import HOURS
from heatfront.inputs.place import Place
from heatfront.model.loads import Load, LoadYear, load_hours


class WasteHeat(Load):
    """The waste heat on offer, at the network's supply temperature."""

    available_kw: Annotated[Number, Field(gt=0, le=1e10)] | None = None
    """The most on offer in any hour. It stands in for `annual_mwh`."""

    @model_validator(mode="after")
    def _has_a_size(self) -> Self:
        if self.available_kw and self.annual_mwh is not None:
            raise InputError("available_kw", "annual_mwh gives the amount too. Remove one of them.")
        if not (self.available_kw or self.exists):
            raise InputError("available_kw", "missing. Give it, or annual_mwh, or a file.")
        return self

    def _is_sized(self) -> bool:
        return self.available_kw is not None or super()._is_sized()


def waste_heat_hours(offer: WasteHeat, place: Place) -> LoadYear:
    load = offer.model_copy(update={"annual_mwh": 1.0}) if offer.available_kw else offer
    hours = load_hours(load, place, lambda: np.full(HOURS, 1 / HOURS), shape_only=load is not offer)
    if not offer.available_kw:
        return hours
    kw = hours.kw * (offer.available_kw / hours.kw.max())
    return LoadYear(kw, float(kw.sum() / 1000), hours.source, hours.warnings)
