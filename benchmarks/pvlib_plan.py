"""A monthly plan as a careful pvlib user would write it: arrays, the sun computed once, 181 tilts."""

import sys
from typing import Any

import numpy as np
import pandas as pd
import pvlib


def monthly_plan(hours: Any, site: dict[str, float]) -> tuple[list[int], float]:
    """Each month's best tilt facing south, and the year's kWh/m²."""
    times = hours.index + pd.Timedelta("30min")
    sun = pvlib.solarposition.get_solarposition(times, site["latitude"], site["longitude"], site["altitude"])
    zenith, azimuth = sun["apparent_zenith"].to_numpy(), sun["azimuth"].to_numpy()
    light = [hours[column].to_numpy(float) for column in ("dni", "ghi", "dhi")]
    extraterrestrial = pvlib.irradiance.get_extra_radiation(times).to_numpy()
    air_mass = pvlib.atmosphere.get_relative_airmass(zenith)
    month = times.month.to_numpy() - 1
    table = np.empty((181, 12))
    for tilt in range(-90, 91):
        plane = pvlib.irradiance.get_total_irradiance(
            abs(tilt), 180 if tilt >= 0 else 0, zenith, azimuth, *light,
            dni_extra=extraterrestrial, airmass=air_mass, albedo=0.2, model="perez",
        )  # fmt: skip
        table[tilt + 90] = np.bincount(month, np.nan_to_num(plane["poa_global"])) / 1000
    return (table.argmax(axis=0) - 90).tolist(), float(table.max(axis=0).sum())


if __name__ == "__main__":
    print(*monthly_plan(*pvlib.iotools.read_epw(sys.argv[1])))
