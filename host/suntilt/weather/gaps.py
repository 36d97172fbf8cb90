"""Closing the gaps in a day's records, so that a missing value never counts as darkness."""

import numpy as np

from suntilt.arrays import ARRAYS, Flags, Floats, Integers
from suntilt.errors import InputError
from suntilt.site import Site
from suntilt.weather.daylight import DARK, bridged
from suntilt.weather.series import Series
from suntilt.weather.timing import Clock
from suntilt_core import sun
from suntilt_core.dates import SECONDS_PER_DAY

_LOW_SUN = 0.1  # The sine of 6°. Many loggers write nothing below it, where there is little to miss.
_ENOUGH = 0.5  # The share of a day's light that must have been measured.
_MOST_SLOTS = 3_000_000


class _Days:
    """Every slot of every day that has a record, as a row for each day."""

    def __init__(self, series: Series, seconds: int, zone: int, site: Site) -> None:
        day, clock = np.divmod(series.time + zone, SECONDS_PER_DAY)
        is_first = np.diff(day, prepend=day[0] - 1) > 0
        self.dates = day[is_first]
        if len(self.dates) * SECONDS_PER_DAY // seconds > _MOST_SLOTS:
            raise InputError("its records cover too little of each day. Give a record of whole days")
        self._places = (np.cumsum(is_first) - 1, clock // seconds)
        slots = np.arange(clock[0] % seconds, SECONDS_PER_DAY, seconds)
        self.time: Integers = self.dates[:, None] * SECONDS_PER_DAY - zone + slots
        self.up: Floats = sun.direction_at(self.time, site.latitude, site.longitude, ARRAYS)[2]
        self.written: Flags = self.spread(np.zeros(len(day))) == 0

    def spread(self, values: Floats) -> Floats:
        table = np.full(self.time.shape, np.nan)
        table[self._places] = values
        return table


def close_gaps(series: Series, clock: Clock, site: Site, is_published: bool, notes: list[str]) -> Flags:
    """Fill `ghi` in days that are mostly measured, and leave out the others. Returns the rows filled.

    Days are those of the file's own clock, so that a complete file has no part days at its ends.
    """
    days = _Days(series, clock.interval, clock.zone or 0, site)
    ghi = days.spread(series.values["ghi"])
    top = np.maximum(days.up, 0.0)
    is_lit = top.mean(axis=1) * 24 * sun.SOLAR_CONSTANT / 1000 > DARK
    is_black = is_lit & ~(ghi > 0).any(axis=1) & ((ghi == 0) * top).any(axis=1)
    if is_black.any() and is_published and is_black.mean() < 0.02:
        notes.append(
            f"{is_black.sum()} day(s) have no light at all. They were kept as the provider gave them."
        )
    else:
        ghi[is_black] = np.nan  # A logger that is off writes zeros.
    known = ~np.isnan(ghi)
    wanted = ~known & (days.written | (days.up > _LOW_SUN))
    is_whole = ((top * wanted).sum(axis=1) <= (1 - _ENOUGH) * top.sum(axis=1)) & (known.any(axis=1) | ~is_lit)
    to_fill = wanted & is_whole[:, None]
    ghi[to_fill] = _estimate(days, ghi, to_fill)
    # A short record cannot make a plan, which part days would bias, and its every row may be of interest.
    is_short = len(days.dates) < 100
    keep = (known & (is_whole[:, None] | is_short)) | to_fill
    if not (keep & known).any():
        raise InputError("no day has even half of its irradiance measured. Give a record of whole days")
    if count := int((to_fill & (top > 0)).sum()):
        notes.append(f"Filled {count:,} missing record(s) in daylight from the clearness on either side.")
    partial = ~is_whole & (days.written * top).any(axis=1)
    if count := int((partial & known.any(axis=1) & is_short).sum()):
        notes.append(f"{count:,} day(s) have a gap over half their light: their totals are too low.")
    if count := int((partial & ~keep.any(axis=1)).sum()):
        notes.append(f"Left out {count:,} day(s) on which most irradiance is missing or zero.")
    series.values = {role: days.spread(values)[keep] for role, values in series.values.items()}
    series.time = days.time[keep]
    series.values |= {"ghi": ghi[keep], "up": days.up[keep]}
    for role in series.values.keys() & {"temperature", "wind"}:
        whole = bridged(series.time, series.values.pop(role))
        series.values |= {} if whole is None else {role: whole}
    return to_fill[keep]


def _estimate(days: _Days, ghi: Floats, rows: Flags) -> Floats:
    """Light in proportion to the sun's height, at the clearness of the nearest measured records."""
    sound = ~np.isnan(ghi) & (days.up > _LOW_SUN / 2)
    if not sound.any():
        return np.zeros(rows.sum())
    ratio = np.minimum(ghi[sound] / days.up[sound], sun.SOLAR_CONSTANT)
    return np.asarray(np.interp(days.time[rows], days.time[sound], ratio) * np.maximum(days.up[rows], 0.0))
