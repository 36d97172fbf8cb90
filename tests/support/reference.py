"""Expected values from pvlib, and weather made without the code under test."""

import functools
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib

from suntilt.site import Site
from suntilt.weather.model import Records, Weather

GREENSBORO = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
SAND_POINT = Path(pvlib.__file__).parent / "data" / "703165TY.csv"

# Both hemispheres, the equator, and inside both polar circles.
PLACES = [(36.1, -79.95), (-33.4, -70.8), (0.0, 36.8), (71.3, -156.8), (-77.8, 166.7)]
PVLIB_SKIES = {"perez": "perez", "liu-jordan": "isotropic", "hay-davies": "haydavies", "reindl": "reindl"}


@functools.cache
def made_up_year(latitude, longitude, year=2023):
    """pvlib's clear sky under seeded clouds, with the sun's position. The index is each hour's middle."""
    zone = f"Etc/GMT{-round(longitude / 15):+d}"
    times = pd.date_range(f"{year}-01-01 00:30", f"{year}-12-31 23:30", freq="h", tz=zone)
    hours = pvlib.solarposition.get_solarposition(times, latitude, longitude)
    random = np.random.default_rng(year)
    cloud = np.repeat(random.uniform(0.15, 1.2, len(times) // 24), 24) * random.uniform(0.85, 1.1, len(times))
    clear = pvlib.clearsky.haurwitz(hours.apparent_zenith).ghi
    hours["ghi"] = clear * np.minimum(cloud, 1.0)
    return hours.join(pvlib.irradiance.erbs(hours.ghi, hours.zenith, times)[["dni", "dhi"]])


@functools.cache
def typical_year(path):
    """A TMY3 file as pvlib reads it, with the sun's position, and its site."""
    hours, header = pvlib.iotools.read_tmy3(path, coerce_year=2023)
    hours.index -= pd.Timedelta("30min")
    site = Site(header["latitude"], header["longitude"], header["altitude"], header["Name"].strip('"'))
    sun = pvlib.solarposition.get_solarposition(hours.index, site.latitude, site.longitude, site.elevation)
    return hours.join(sun), site


def as_weather(hours, site, columns=("dhi", "dni")):
    names = {"temp_air": "temperature", "wind_speed": "wind"}
    records = Records(
        time=hours.index.as_unit("s").asi8,
        seconds=3600,
        utc_offset=int(hours.index[0].utcoffset().total_seconds()),
        **{names.get(column, column): hours[column].to_numpy(float) for column in ("ghi", *columns)},
    )
    return Weather(site, records, "test")


def on_plane(hours, tilt, facing, sky="perez", albedo=0.2):
    """pvlib's parts in W/m², for a signed tilt."""
    return pvlib.irradiance.get_total_irradiance(
        np.abs(tilt),
        np.where(np.asarray(tilt) < 0, facing + 180, facing) % 360,
        hours.apparent_zenith,
        hours.azimuth,
        hours.dni,
        hours.ghi,
        hours.dhi,
        dni_extra=pvlib.irradiance.get_extra_radiation(hours.index),
        airmass=pvlib.atmosphere.get_relative_airmass(hours.apparent_zenith),
        albedo=albedo,
        model=PVLIB_SKIES[sky],
    ).fillna(0)


def monthly_totals(power):
    return power.groupby(power.index.month).sum().to_numpy() / 1000


def collected(hours, schedule):
    """The kWh/m² that pvlib finds for a schedule."""
    tilts = {date: schedule.tilt_on(date) for date in set(hours.index.date)}
    return (
        on_plane(hours, [tilts[date] for date in hours.index.date], schedule.facing).poa_global.sum() / 1000
    )
