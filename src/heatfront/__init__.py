"""Which district heating and cooling plants are worth building: the cost and CO2 front.

The names in `__all__`, here and in `heatfront.indicators`, are the public interface. All else is
internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from heatfront.base.display import draw_with
from heatfront.base.errors import InputError
from heatfront.base.version import __version__

if TYPE_CHECKING:
    from heatfront.cube.sql import query_cube as query_cube
    from heatfront.indicators.comparing import compare as compare
    from heatfront.indicators.request import Comparison as Comparison
    from heatfront.indicators.results import Panel as Panel
    from heatfront.model.plant import PlantResult as PlantResult
    from heatfront.model.scenario import Scenario as Scenario
    from heatfront.planning.evaluate import evaluate as evaluate
    from heatfront.planning.evaluate import replay as replay
    from heatfront.planning.optimise import optimise as optimise
    from heatfront.planning.pathway.pathway import pathway as pathway
    from heatfront.planning.pathway.results import Pathway as Pathway
    from heatfront.planning.results import Evaluation as Evaluation
    from heatfront.planning.results import Optimisation as Optimisation
    from heatfront.planning.sensitivity.analysis import sensitivity as sensitivity
    from heatfront.planning.sensitivity.results import Sensitivity as Sensitivity
    from heatfront.studies.carnot.request import CarnotStudy as CarnotStudy
    from heatfront.studies.carnot.results import CarnotResult as CarnotResult
    from heatfront.studies.carnot.study import carnot as carnot
    from heatfront.studies.retrofit.request import RetrofitStudy as RetrofitStudy
    from heatfront.studies.retrofit.results import RetrofitResult as RetrofitResult
    from heatfront.studies.retrofit.study import retrofit as retrofit
    from heatfront.studies.seasonal.request import SeasonalStudy as SeasonalStudy
    from heatfront.studies.seasonal.study import SeasonalResult as SeasonalResult
    from heatfront.studies.seasonal.study import seasonal as seasonal
    from heatfront.use_cases.export import save as save

# Loaded on first use, so that `heatfront --help` does not wait for the numerical libraries.
_NAMES_IN = {
    "cube.sql": ["query_cube"],
    "indicators.comparing": ["compare"],
    "indicators.request": ["Comparison"],
    "indicators.results": ["Panel"],
    "model.plant": ["PlantResult"],
    "model.scenario": ["Scenario"],
    "planning.evaluate": ["evaluate", "replay"],
    "planning.optimise": ["optimise"],
    "planning.pathway.pathway": ["pathway"],
    "planning.pathway.results": ["Pathway"],
    "planning.results": ["Evaluation", "Optimisation"],
    "planning.sensitivity.analysis": ["sensitivity"],
    "planning.sensitivity.results": ["Sensitivity"],
    "studies.carnot.request": ["CarnotStudy"],
    "studies.carnot.results": ["CarnotResult"],
    "studies.carnot.study": ["carnot"],
    "studies.retrofit.request": ["RetrofitStudy"],
    "studies.retrofit.results": ["RetrofitResult"],
    "studies.retrofit.study": ["retrofit"],
    "studies.seasonal.request": ["SeasonalStudy"],
    "studies.seasonal.study": ["SeasonalResult", "seasonal"],
    "use_cases.export": ["save"],
}
_MODULES = {name: module for module, names in _NAMES_IN.items() for name in names}
__all__ = ["InputError", "__version__"]
__all__ += sorted(_MODULES)


def _notebook_html(result: Any) -> str:
    from heatfront.use_cases.presenting import notebook_html

    return notebook_html(result)


draw_with(_notebook_html)


def __getattr__(name: str) -> Any:
    if name == "indicators":
        return import_module("heatfront.indicators")
    if name not in _MODULES:
        raise AttributeError(f"module 'heatfront' has no attribute {name!r}")
    return getattr(import_module(f"heatfront.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
