"""Reading a weather file of any format."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from suntilt.arrays import Integers
from suntilt.errors import InputError
from suntilt.files import FilePath
from suntilt.site import Site
from suntilt.weather import intervals, timing, totals, zones
from suntilt.weather.cells import plain, quoted
from suntilt.weather.columns import choose_columns
from suntilt.weather.daylight import day_of_year
from suntilt.weather.formats import recognise
from suntilt.weather.labels import LIGHT
from suntilt.weather.layout import Layout
from suntilt.weather.model import DailyTotals, MonthlyMeans, Records, Weather
from suntilt.weather.opening import open_sheets
from suntilt.weather.places import NO_LONGITUDE, find_place, site_name
from suntilt.weather.records import RecordMaker
from suntilt.weather.series import Series, read_series
from suntilt.weather.sheets import Progress, Sheet
from suntilt.weather.units import Unit, Units, find_unit, parse_unit
from suntilt_core.dates import SECONDS_PER_DAY


class _Given(NamedTuple):
    """What the user said about a file. It overrides what the file says."""

    place: dict[str, float]
    zone: zones.Zone | None
    stamps: str | None
    unit: Unit | None


def read_weather(
    path: FilePath,
    *,
    latitude: float | None = None,
    longitude: float | None = None,
    elevation: float | None = None,
    timezone: str | float | None = None,
    stamps: str | None = None,
    unit: str | None = None,
    column: str | None = None,
    date_order: str | None = None,
    progress: Progress | None = None,
) -> Weather:
    """Read a weather file, whose format is recognised from its content, and check it against the sun.

    The keywords supply or override what the file says. `timezone` is hours ahead of UTC or a name such as
    Europe/Rome, `stamps` is start, middle or end, `column` is the heading of the global irradiance, and
    `date_order` is dmy or mdy. `progress` is called with the share read, 0 to 1.
    """
    Site(latitude or 0.0, longitude or 0.0, elevation or 0.0)  # Refuse a bad site before a long read.
    place = {"latitude": latitude, "longitude": longitude, "elevation": elevation}
    given = _Given(
        {name: value for name, value in place.items() if value is not None},
        None if timezone is None else zones.parse_zone(timezone),
        _one_of(stamps, "--stamps", ("start", "middle", "end")),
        None if unit is None else parse_unit(unit),
    )
    date_order = _one_of(date_order, "--date-order", ("dmy", "mdy"))
    with open_sheets(path, progress or (lambda share: None)) as sheets:
        layout, notes = _first_table(sheets, column)
        layout.date_order = date_order or _date_order_in_headings(layout)
        return _weather(layout, read_series(layout, notes), given, notes)


def _one_of(value: str | None, flag: str, choices: tuple[str, ...]) -> str | None:
    if value is not None and plain(value) not in choices:
        raise InputError(f"{flag} cannot be {quoted(value)}. Choose {' or '.join(choices)}.")
    return value and plain(value)


def _first_table(sheets: Iterator[Sheet], column: str | None) -> tuple[Layout, list[str]]:
    """The first sheet that holds weather. If none does, the longest explains why."""
    failure, longest = InputError("it has no sheets. Save it again"), -1
    for sheet in sheets:
        try:
            layout = recognise(sheet)
            return layout, choose_columns(layout, column)
        except InputError as error:
            if len(sheet.head) > longest:
                failure, longest = error, len(sheet.head)
    raise failure


def _time_headings(layout: Layout) -> str:
    return plain(" ".join(layout.labels[at] for at in layout.time_columns or ()))


def _date_order_in_headings(layout: Layout) -> str | None:
    hint = re.search(r"(mm?[-/]dd?|dd?[-/]mm?)[-/]yy", _time_headings(layout))
    return {"m": "mdy", "d": "dmy"}[hint[1][0]] if hint else "mdy" if layout.provider == "TMY3" else None


def _units(layout: Layout, given: Unit | None) -> Units:
    """Each kind of light's unit: the user's, the heading's, or one named in the title of a person's table."""
    roles = layout.roles or {}
    title = None if layout.provider else re.search(r"[a-z-]+ ?/ ?(c?m|ft)\^?2.*", layout.preamble)
    fallback = find_unit(title[0]) if title else None
    return {role: given or find_unit(layout.labels[roles[role]]) or fallback for role in roles.keys() & LIGHT}


def _weather(layout: Layout, series: Series, given: _Given, notes: list[str]) -> Weather:
    place = find_place(layout, series, given.place, notes)
    site = Site(name=site_name(layout.name), **({"longitude": 0.0} | place))
    intervals.put_in_order(series)
    interval = intervals.find_interval(series)
    intervals.refuse_clashes(series, notes)
    units = _units(layout, given.unit)
    data: Records | DailyTotals | MonthlyMeans
    if interval < SECONDS_PER_DAY:
        if "longitude" not in place:
            raise InputError("it gives no longitude, without which the sun's time is not known. Add --lon")
        maker = RecordMaker(series, site, _stated_clock(layout, series, interval, given), notes)
        data, unit = maker.make(units, is_published=layout.provider is not None)
        days = (data.time + (maker.clock.zone or 0)) // SECONDS_PER_DAY
        kind = f"{intervals.interval_in_words(interval)} records in {unit}, {maker.clock}"
    else:
        notes += [] if "longitude" in place else [NO_LONGITUDE]
        _to_dates(series)
        days = series.time // SECONDS_PER_DAY
        make = totals.daily_totals if interval == SECONDS_PER_DAY else totals.monthly_means
        data, unit = make(series, units, site.latitude, notes)
        days = data.epoch_day if isinstance(data, DailyTotals) else days
        kind = f"{'daily' if interval == SECONDS_PER_DAY else 'monthly'} values in {unit}"
    if layout.whole_year and len(set(day_of_year(days[:: 1 + 3600 // interval]).tolist())) < 360:
        notes.append(f"{layout.provider} files hold a whole year, and this one does not. Was it cut off?")
    span = _span(days, series.has_years, interval)
    return Weather(
        site, data, f"{layout.provider or 'Table'}, {span}, {kind}; {_contents(data)}", tuple(notes)
    )


def _stated_clock(layout: Layout, series: Series, interval: int, given: _Given) -> timing.Clock:
    """The clock as the user or the file states it."""
    zone = layout.zone if layout.zone is not None else zones.zone_in_label(_time_headings(layout))
    if series.in_utc:
        zone = 0
    elif isinstance(given.zone, int):
        zone = given.zone
    elif given.zone is not None:
        series.time, zone = zones.standard_time(series.time, given.zone)
        intervals.put_in_order(series)
    series.time += layout.lag
    insisted = series.in_utc or given.zone is not None
    return timing.Clock(interval, zone, given.stamps or layout.stamps, insisted)


def _to_dates(series: Series) -> None:
    """Give each date one row. In UTC, a day's stamp is taken to be its local midnight."""
    if series.in_utc:
        series.time += SECONDS_PER_DAY // 2 - 1
    series.time -= series.time % SECONDS_PER_DAY
    intervals.average(series, SECONDS_PER_DAY, SECONDS_PER_DAY)


def _span(days: Integers, has_years: bool, interval: int) -> str:
    first, last = (str(day) for day in days[[0, -1]].astype("datetime64[D]"))
    count = 1 + int(np.count_nonzero(np.diff(days)))
    if interval == intervals.MONTH:
        return f"{first[:7]} to {last[:7]}" if has_years else "twelve months"
    if count in range(360, 380) and (not has_years or days[-1] - days[0] > 400):
        return f"a typical year ({count} days)"
    if not has_years:
        return f"{count} days"
    return first if count == 1 else f"{first} to {last} ({count:,} of {days[-1] - days[0] + 1:,} days)"


def _contents(data: Records | DailyTotals | MonthlyMeans) -> str:
    parts = {"diffuse": data.dhi, "temperature": data.temperature, "wind": data.wind}
    present = [name for name, values in parts.items() if values is not None]
    if isinstance(data, Records) and data.dni is not None:
        present.insert(0, "direct")
    return ", ".join(["global", *present]) if present else "global only"
