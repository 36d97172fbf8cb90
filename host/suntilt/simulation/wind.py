"""The weather's wind, as the changes that can matter to a controller."""

from typing import Any

import numpy as np

from suntilt.planning.mean_year import MeanYear
from suntilt.weather.model import Records, Weather


def recorded_wind(weather: Weather) -> np.ndarray | None:
    """m/s for each record. Daily and monthly means say nothing of storms, so they do not count."""
    return weather.data.wind if isinstance(weather.data, Records) else None


def wind_changes(
    speeds: np.ndarray, records: MeanYear, year: int, anemometer: dict[str, Any]
) -> list[tuple[int, float]]:
    """Each Unix time in a year at which the wind crosses the calm or the stow speed, and its new speed.

    Where the weather holds several years, they take turns.
    """
    length = int(records.seconds[0])
    starts = records.times_in(year) - length // 2
    order = np.argsort(starts, kind="stable")
    moments, first, repeats = np.unique(starts[order], return_index=True, return_counts=True)
    speed = speeds[order[first + year % repeats]].round(1)
    band = (speed >= anemometer["calm_m_s"]).astype(int) + (speed > anemometer["stow_m_s"])
    crossing = np.diff(band, prepend=-1) != 0
    return list(zip(moments[crossing].tolist(), speed[crossing].tolist(), strict=True))
