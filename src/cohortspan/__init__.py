"""Forecasts of life expectancy and healthy years from cohort smoking and obesity."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from cohortspan.errors import CohortspanError, InputError
from cohortspan.warehouse.release import Release, open_warehouse

if TYPE_CHECKING:
    from cohortspan.api.backtesting import backtest
    from cohortspan.api.health_forecast import HealthForecast, forecast_health
    from cohortspan.api.life_tables import life_table, read_hmd
    from cohortspan.api.mortality_forecast import MortalityForecast, forecast_mortality
    from cohortspan.api.sullivan_method import sullivan

__all__ = [
    "CohortspanError",
    "HealthForecast",
    "InputError",
    "MortalityForecast",
    "Release",
    "backtest",
    "forecast_health",
    "forecast_mortality",
    "life_table",
    "open_warehouse",
    "read_hmd",
    "sullivan",
]

# These load pandas and scipy, which `cohortspan --help` and a query should not wait for.
_MODULES = {
    "HealthForecast": "health_forecast",
    "MortalityForecast": "mortality_forecast",
    "backtest": "backtesting",
    "forecast_health": "health_forecast",
    "forecast_mortality": "mortality_forecast",
    "life_table": "life_tables",
    "read_hmd": "life_tables",
    "sullivan": "sullivan_method",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'cohortspan' has no attribute {name!r}")
    return getattr(import_module(f"cohortspan.api.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
