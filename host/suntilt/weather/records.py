"""Irradiance at steps shorter than a day, in W/m²."""

import numpy as np

from suntilt.arrays import ARRAYS, Floats, Integers
from suntilt.errors import InputError
from suntilt.site import Site
from suntilt.weather import timing
from suntilt.weather.daylight import day_of_year, group_means, month_of
from suntilt.weather.gaps import close_gaps
from suntilt.weather.intervals import average, coarse_enough, interval_in_words
from suntilt.weather.labels import LIGHT
from suntilt.weather.levels import Ceiling, choose_unit
from suntilt.weather.model import Records
from suntilt.weather.series import Series
from suntilt.weather.sun_fit import fit_to_sun
from suntilt.weather.units import KWH_A_DAY, Unit, Units, parse_unit
from suntilt_core import diffuse, sun
from suntilt_core.dates import SECONDS_PER_DAY

_COMMON_UNITS = ("W", "kW", "Wh", "kJ", "MJ", "J/cm2", "J")
# W/m² that a sound sensor can read: a little below zero at night, and above the sun's own beside a cloud.
_LOWEST, _HIGHEST = -50.0, 2000.0


class RecordMaker:
    """Takes an ordered series through averaging, the checks against the sun, and the closing of gaps."""

    def __init__(self, series: Series, site: Site, clock: timing.Clock, notes: list[str]) -> None:
        self.series, self.site, self.clock, self.notes = series, site, clock, notes
        self.seconds = coarse_enough(len(series.time), clock.interval)

    def make(self, units: Units, is_published: bool) -> tuple[Records, Unit]:
        """The records, and the unit that they had. `is_published` is false for a person's own table."""
        series, site, notes = self.series, self.site, self.notes
        self._drop_empty_columns()
        self._average(units)
        light = series.values.get("ghi", series.values.get("dhi"))
        assert light is not None
        if not is_published:
            timing.refuse_daylight_saving(series.time, light, site)
        fit = fit_to_sun(series.time, light, site)
        timing.check_hemisphere(fit, site, notes)
        self.clock = timing.settle_clock(self.clock, fit, site, notes)
        series.time += self.clock.to_utc
        unit = self._convert(units)
        filled = close_gaps(series, self.clock._replace(interval=self.seconds), site, is_published, notes)
        dhi, dni = self._parts()
        air = (series.values.get(role) for role in ("temperature", "wind"))
        offset = timing.local_offset(self.clock, site)
        records = Records(series.time, self.seconds, offset, series.values["ghi"], dhi, dni, *air, filled)
        return records, unit

    def _drop_empty_columns(self) -> None:
        """Converters fill a column that they lack with zeros or markers."""
        values = self.series.values
        empty = {role for role in values.keys() & LIGHT if not (values[role] > 0).any()}
        if "dni" in empty and "dhi" in values.keys() - empty and (values["dni"] == 0).any():
            empty.discard("dni")  # The sky may have been overcast.
        for role in empty:
            del values[role]
        if "ghi" not in values and not ("dhi" in values and values.keys() & {"dni", "bhi"}):
            raise InputError("all of its irradiance is missing or zero. Check the dates, and --column")

    def _average(self, units: Units) -> None:
        for role in self.series.values.keys() & LIGHT:
            if unit := units[role]:
                self._discard_spikes(role, float(unit.watts(self.clock.interval)), only_rare=True)
        if self.seconds != self.clock.interval:
            self.notes.append(
                f"Averaged {len(self.series.time):,} {interval_in_words(self.clock.interval)} records into "
                f"{interval_in_words(self.seconds)} ones."
            )
        average(self.series, self.clock.interval, self.seconds)

    def _discard_spikes(self, role: str, watts: float, only_rare: bool = False) -> None:
        """Many impossible readings mean a wrong unit, which they must stay to show."""
        values = self.series.values[role]
        spikes = (values < _LOWEST / watts) | (values > _HIGHEST / watts)
        if not only_rare or spikes.mean() < 0.01:
            values[spikes] = np.nan

    def _global(self, factors: dict[str, float], up: Floats) -> Floats:
        """W/m² on the horizontal, from its parts if the file lacks it."""
        light = {role: np.maximum(self.series.values[role] * factor, 0.0) for role, factor in factors.items()}
        if "ghi" in light:
            return light["ghi"]
        return light["dhi"] + (light["bhi"] if "bhi" in light else light["dni"] * up)

    def _convert(self, units: Units) -> Unit:
        """Turn all light into W/m², once its unit agrees with the sun."""
        values, time, interval = self.series.values, self.series.time, self.clock.interval
        roles = [role for role in LIGHT if role in values]
        common = [parse_unit(name) for name in _COMMON_UNITS]
        stated = units[roles[0]] or common[0]
        factors = {role: float((units[role] or stated).watts(interval)) for role in roles}
        declination, equation_of_time = sun.ephemeris(time, ARRAYS)
        angle = sun.hour_angle(time, self.site.longitude, equation_of_time)
        up, mirrored = (
            np.maximum(sun.direction(latitude, declination, angle, ARRAYS)[2], 0.0)
            for latitude in (self.site.latitude, -self.site.latitude)
        )
        ghi = self._global(factors, up)
        day = time // SECONDS_PER_DAY
        month, normal = month_of(day), _normal(time) + 0 * ghi  # NaN wherever the light is.
        light, *tops = (
            group_means(month, watts, 12) / KWH_A_DAY for watts in (ghi, normal * up, normal * mirrored)
        )
        # A month that a few records stray into says nothing about the unit.
        counts = np.bincount(month, ~np.isnan(ghi), 12)
        light[counts < min(counts.max(), SECONDS_PER_DAY / self.seconds)] = np.nan
        # At hourly steps W and Wh are one unit, to be offered once.
        distinct = {float(unit.watts(interval)): unit for unit in reversed((stated, *common))}
        readings = {unit: light * watts / factors[roles[0]] for watts, unit in distinct.items()}
        choose_unit(readings, [stated], Ceiling(self.site.latitude, *tops), self.notes)
        for role in roles:
            self._discard_spikes(role, factors[role])
        values |= {role: np.maximum(values[role] * factors[role], 0.0) for role in roles}
        values["ghi"] = self._global(dict.fromkeys(roles, 1.0), up)
        return stated

    def _parts(self) -> tuple[Floats | None, Floats | None]:
        """Diffuse and direct normal irradiance, as far as the file gives them and they add up."""
        values = self.series.values
        ghi, up, dni = values["ghi"], np.maximum(values["up"], 0.0), values.get("dni")
        if "dhi" in values:
            dhi = values["dhi"]
        elif "bhi" in values or dni is not None:
            dhi = np.maximum(ghi - (values["bhi"] if dni is None else dni * up), 0.0)
        else:
            return None, None
        if np.nansum(dhi) > 1.1 * ghi.sum():
            self.notes.append("The diffuse light exceeds the global, so it was not used. Check its unit.")
            return None, None
        if dni is not None and not self._adds_up(ghi, dhi + dni * up):
            dni = None
        lacks_diffuse = np.isnan(dhi)
        lacks_any = lacks_diffuse | (True if dni is None else np.isnan(dni))
        if dni is not None and not lacks_any.any():
            return dhi, dni
        normal = _normal(self.series.time)
        dhi = np.where(lacks_diffuse, diffuse.split(ghi, up, normal, ARRAYS).dhi, dhi)
        made = diffuse.with_diffuse(ghi, dhi, up, normal, ARRAYS)
        return np.where(lacks_any, made.dhi, dhi), made.dni if dni is None else np.where(
            lacks_any, made.dni, dni
        )

    def _adds_up(self, ghi: Floats, total: Floats) -> bool:
        known = ~np.isnan(total)
        excess = total[known].sum() / max(ghi[known].sum(), 1e-9) - 1
        is_close = bool(abs(excess) < 0.2)
        if abs(excess) > 0.05 and known.any():
            self.notes.append(
                f"Direct and diffuse light add up to {abs(excess):.0%} {'more' if excess > 0 else 'less'} than "
                + ("the global." if is_close else "the global, so the direct part was worked out anew.")
            )
        return is_close


def _normal(time: Integers) -> Floats:
    return np.asarray(sun.extraterrestrial_normal(day_of_year(time // SECONDS_PER_DAY), ARRAYS))
