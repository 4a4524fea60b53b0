"""The inputs of the seasonal store study."""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field, model_validator

from heatfront.base.errors import InputError
from heatfront.base.schema import AnyCase, FileName, Model, Number, ProjectName, Whole, one_or_list
from heatfront.inputs.request_file import FileRequest
from heatfront.inputs.series.keys import SeriesKeys
from heatfront.inputs.site_keys import Site
from heatfront.studies.settings import setting
from heatfront.studies.site import Turbine


class Profile(SeriesKeys):
    """Only its shape matters, so it needs no unit."""

    file: FileName


if TYPE_CHECKING:
    WindYears = Profile | tuple[Profile, ...]
else:
    WindYears = one_or_list(
        Profile, Annotated[tuple[Profile, ...], Field(min_length=1, max_length=50)]
    )


class Profiles(Model):
    """One that is left out comes from the site's weather."""

    space_heating: Profile | None = None
    hot_water: Profile | None = None
    wind: WindYears | None = None
    """Of power. With several years, the worst sizes the store."""
    solar: Profile | None = None


class Wind(Turbine):
    kind: Annotated[Literal["onshore", "offshore"], AnyCase] = "onshore"
    offshore_speed_up: Number = setting(1.3, "Offshore speed over the site's", "×", ge=1, le=3)


class SeasonalStudy(FileRequest):
    """How large a store lets solar heat and wind-driven heat pumps supply a district all year?"""

    name: ProjectName = ""
    site: Site | None = None
    annual_heat_mwh: Number | None = setting(None, "Heat demand", "MWh/year", ge=0.001)
    dwellings: Whole | None = setting(None, "Dwellings", "", ge=1, le=10**7)
    mwh_per_dwelling: Number = setting(
        10.0, "Heat for each dwelling", "MWh/year", ge=0.001, le=1000
    )
    hot_water_share: Number = setting(0.2, "Hot water, of the demand", "share")
    wind_share: Number = setting(0.5, "Wind, of the heat produced", "share")
    network_loss_share: Number = setting(0.0, "Network loss, on top of the demand", "share")
    store_loss_share: Number = setting(0.0, "Store loss, on top of the demand", "share")
    spread_k: Number = setting(50.0, "Temperature spread", "K", ge=1, le=150)
    cop: Number = setting(3.0, "Heat pump COP", "", ge=1, le=20)
    collector_c: Number = setting(60.0, "Mean temperature of solar heat", "°C", ge=10, le=110)
    standard_volumes_m3: Annotated[
        tuple[Annotated[Number, Field(gt=0, le=1e10)], ...], Field(max_length=100)
    ] = ()
    """The sizes in which the store can be bought."""
    wind: Wind = Wind()
    profiles: Profiles = Profiles()

    @model_validator(mode="after")
    def _has_one_demand(self) -> Self:
        if self.annual_heat_mwh is None and self.dwellings is None:
            raise InputError(
                "annual_heat_mwh", "missing. Give the year's heat in MWh, or dwellings."
            )
        if self.annual_heat_mwh and {"dwellings", "mwh_per_dwelling"} & self.model_fields_set:
            raise InputError("annual_heat_mwh", "the dwellings give this too. Remove one of them.")
        return self
