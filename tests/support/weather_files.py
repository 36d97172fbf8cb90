"""One site's weather, written out in the form of each provider. The values are pvlib's Greensboro year."""

import functools
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib

PVLIB_DATA = Path(pvlib.__file__).parent / "data"
LATITUDE, LONGITUDE, ELEVATION = 36.1, -79.95, 273
SITE = {"latitude": LATITUDE, "longitude": LONGITUDE}
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
HOUR = pd.Timedelta(hours=1)


@functools.cache
def _year():
    data, _ = pvlib.iotools.read_tmy3(PVLIB_DATA / "723170TYA.CSV")
    names = {"ghi": "ghi", "dni": "dni", "dhi": "dhi", "temp_air": "temperature", "wind_speed": "wind"}
    data = data[list(names)].rename(columns=names).astype(float)
    return data.set_index(pd.date_range("2021-01-01", periods=8760, freq="h"))


def hours(days=365):
    """Hourly means from New Year on, indexed by each hour's start in UTC-5."""
    return _year().iloc[: days * 24].copy()


def daily(days=365):
    """kWh/m² of light, and the mean temperature and wind."""
    return hours(days).resample("D").mean() * [0.024, 0.024, 0.024, 1, 1]


def monthly():
    """Mean kWh/m² a day."""
    return daily().resample("MS").mean()


def middles(data):
    """The Unix time of the middle of each hour."""
    return (data.index + 5.5 * HOUR).as_unit("s").asi8


def assert_same_hours(weather, data, parts=("ghi",), within=0.51):
    assert np.array_equal(weather.data.time, middles(data))
    for part in parts:
        np.testing.assert_allclose(getattr(weather.data, part), data[part], atol=within)


def lines(*parts):
    """Text from lines, and from lists of lines."""
    return "".join(line + "\n" for part in parts for line in ([part] if isinstance(part, str) else part))


def rows(data, template, shift=0):
    """A line for each row. The template sees its values as `r`, and its time plus `shift` hours as `t`."""
    times = (data.index + shift * HOUR).to_pydatetime()
    return [template.format(t=t, r=r, end=t.hour + 1) for t, r in zip(times, data.itertuples(), strict=True)]


def epw(data, zone=-5, latitude=LATITUDE, longitude=LONGITUDE, name="Greensboro", minute=0):
    record = (
        f"{{t.year}},{{t.month}},{{t.day}},{{end}},{minute},?9?9,{{r.temperature}},0,50,99000,0,0,300,"
        "{r.ghi:.0f},{r.dni:.0f},{r.dhi:.0f},0,0,0,0,180,{r.wind},5,5,9,77777,9,999999999,0,0,0,88,0.2,0,0"
    )
    return lines(
        f"LOCATION,{name},NC,USA,TMY3,723170,{latitude},{longitude},{zone},{ELEVATION}",
        ["DESIGN CONDITIONS,0", "TYPICAL/EXTREME PERIODS,0", "GROUND TEMPERATURES,0"],
        ["HOLIDAYS/DAYLIGHT SAVINGS,,0,0,0", "COMMENTS 1,", "COMMENTS 2,"],
        "DATA PERIODS,1,1,Data,Friday, 1/ 1,12/31",
        rows(data, record),
    )


def tmy3(data):
    return lines(
        f'723170,"GREENSBORO",NC,-5.0,{LATITUDE},{LONGITUDE},{ELEVATION}',
        "Date (MM/DD/YYYY),Time (HH:MM),ETR (W/m^2),GHI (W/m^2),GHI source,DNI (W/m^2),DHI (W/m^2),"
        "GH illum (lx),Dry-bulb (C),Dew-point (C),Wspd (m/s)",
        rows(
            data,
            "{t:%m/%d/%Y},{end:02}:00,0,{r.ghi:.0f},1,{r.dni:.0f},{r.dhi:.0f},0,{r.temperature},0,{r.wind}",
        ),
    )


def nsrdb(data):
    """Stamped in UTC, although the local zone is given too."""
    return lines(
        "Source,Location ID,City,State,Country,Latitude,Longitude,Time Zone,Elevation,Local Time Zone,"
        "GHI Units",
        f"NSRDB,1,-,-,-,{LATITUDE},{LONGITUDE},0,{ELEVATION},-5,w/m2",
        "Year,Month,Day,Hour,Minute,Clearsky GHI,Temperature,DHI,DNI,GHI,Wind Direction,Wind Speed",
        rows(data, "{t:%Y,%m,%d,%H},30,900,{r.temperature},{r.dhi},{r.dni},{r.ghi},90,{r.wind}", 5),
    )


_PVGIS_SITE = [
    f"Latitude (decimal degrees):\t{LATITUDE}",
    f"Longitude (decimal degrees):\t{LONGITUDE}",
    f"Elevation (m):\t{ELEVATION}",
    "Radiation database:\tPVGIS-SARAH3",
]
_PVGIS_FOOT = ["", "T2m: 2-m air temperature (degree Celsius)", "", "PVGIS (c) European Union, 2001-2025"]


def pvgis_tmy(data, offset=("Irradiance Time Offset (h): 0.5",)):
    return lines(
        _PVGIS_SITE,
        offset,
        ["month,year", *(f"{month},2021" for month in range(1, 13))],
        "time(UTC),T2m,RH,G(h),Gb(n),Gd(h),IR(h),WS10m,WD10m,SP",
        rows(data, "{t:%Y%m%d:%H%M},{r.temperature},50,{r.ghi},{r.dni},{r.dhi},300,{r.wind},90,99000", 5),
        _PVGIS_FOOT,
    )


def pvgis_epw(data):
    """Its zone is local, but its times are UTC plus the offset."""
    text = epw(data.shift(5, freq="h"))
    return text.replace("COMMENTS 2,", "COMMENTS 2,Irradiance Time Offset (h):-0.5")


def pvgis_hourly(data, slope=0):
    record = "{t:%Y%m%d:%H}30,{r.beam},{r.dhi},0.0,20.0,{r.temperature},{r.wind},0.0"
    return lines(
        _PVGIS_SITE,
        ["", f"Slope: {slope} deg. ", "Azimuth: 0 deg. ", "time,Gb(i),Gd(i),Gr(i),H_sun,T2m,WS10m,Int"],
        rows(data.assign(beam=data.ghi - data.dhi), record, 5),
        _PVGIS_FOOT,
    )


def pvgis_json(data):
    records = [
        {"time": f"{r.Index + 5 * HOUR:%Y%m%d:%H}30", "G(i)": r.ghi, "T2m": r.temperature, "WS10m": r.wind}
        for r in data.itertuples()
    ]
    inputs = {
        "location": SITE | {"elevation": ELEVATION},
        "mounting_system": {"fixed": {"slope": {"value": 0}}},
    }
    return json.dumps({"inputs": inputs, "outputs": {"hourly": records}})


def pvgis_monthly(data, heading="H(h)_m"):
    data = data.assign(total=data.ghi * data.index.days_in_month, fraction=data.dhi / data.ghi)
    records = [
        f"2021\t\t{MONTHS[r.Index.month - 1]}\t\t{r.total:.2f}\t\t{r.fraction:.3f}" for r in data.itertuples()
    ]
    return lines(_PVGIS_SITE, "", f"year\t\tmonth\t\t{heading}\t\tKd", records, _PVGIS_FOOT)


def nasa(heading, records, unit, clock="LST", place=f"Latitude  {LATITUDE}   Longitude {LONGITUDE}"):
    return lines(
        ["-BEGIN HEADER-", "NASA/POWER Source Native Resolution Data"],
        f"Dates (month/day/year): 01/01/2021 through 12/31/2021 in {clock}",
        f"Location: {place}",
        f"Elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = {ELEVATION} meters",
        "The value for missing source data that cannot be computed or is outside of the range: -999",
        "Parameter(s):",
        f"CLRSKY_SFC_SW_DWN     Clear Sky Surface Shortwave Downward Irradiance ({unit})",
        f"ALLSKY_SFC_SW_DWN     All Sky Surface Shortwave Downward Irradiance ({unit})",
        "T2M                   Temperature at 2 Meters (C)",
        ["-END HEADER-", heading],
        records,
    )


def nasa_hourly(data, unit="Wh/m^2", scale=1):
    records = rows(data.assign(ghi=data.ghi * scale), "{t:%Y,%m,%d,%H},{r.ghi:.4f},{r.temperature},{r.wind}")
    return nasa("YEAR,MO,DY,HR,ALLSKY_SFC_SW_DWN,T2M,WS10M", records, unit)


def nasa_daily(data, unit="kW-hr/m^2/day", scale=1):
    records = rows(data.assign(ghi=data.ghi * scale), "{t:%Y,%j},{r.ghi:.4f},{r.temperature:.2f}")
    return nasa("YEAR,DOY,ALLSKY_SFC_SW_DWN,T2M", records, unit)


def across(values, separator=","):
    return separator.join(f"{value:.4f}" for value in values)


def nasa_climatology(data):
    series = {"CLRSKY_SFC_SW_DWN": data.ghi * 1.2, "ALLSKY_SFC_SW_DWN": data.ghi, "T2M": data.temperature}
    records = [f"{name},{across(values)},{values.mean():.2f}" for name, values in series.items()]
    return nasa(f"PARAMETER,{','.join(MONTHS).upper()},ANN", records, "kW-hr/m^2/day")


def nasa_json(values, unit):
    return json.dumps(
        {
            "geometry": {"type": "Point", "coordinates": [LONGITUDE, LATITUDE, ELEVATION]},
            "properties": {"parameter": {"ALLSKY_SFC_SW_DWN": values}},
            "header": {"fill_value": -999.0, "time_standard": "LST"},
            "parameters": {"ALLSKY_SFC_SW_DWN": {"units": unit}},
        }
    )


def nasa_hourly_json(data):
    return nasa_json({f"{time:%Y%m%d%H}": value for time, value in data.ghi.items()}, "Wh/m^2")


def open_meteo_table(heading, records, offset=-18000):
    return lines(
        "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation",
        [f"{LATITUDE},{LONGITUDE},{ELEVATION},{offset},America/New_York,EST", "", heading],
        records,
    )


def open_meteo(data):
    return open_meteo_table(
        "time,temperature_2m (°F),wind_speed_10m (km/h),shortwave_radiation_instant (W/m²),"
        "shortwave_radiation (W/m²),direct_radiation (W/m²)",
        rows(
            data.assign(warmth=data.temperature * 1.8 + 32, speed=data.wind * 3.6, beam=data.ghi - data.dhi),
            "{t:%Y-%m-%dT%H:%M},{r.warmth:.1f},{r.speed:.1f},1.0,{r.ghi},{r.beam}",
            1,
        ),
    )


def open_meteo_json(data):
    """Unix times are UTC, whatever the offset."""
    hourly = {"time": (middles(data) + 1800).tolist(), "shortwave_radiation": list(data.ghi)}
    units = {"time": "unixtime", "shortwave_radiation": "W/m²"}
    return json.dumps(SITE | {"utc_offset_seconds": -18000, "hourly_units": units, "hourly": hourly})


def pvwatts(data):
    """The old form, with an unsigned western longitude and a row of totals."""
    return lines(
        ['"PVWatts: Hourly PV Performance Data"', '"Location:","Lat, Lon: 36.1, -79.95"'],
        [f'"Lat (deg N):","{LATITUDE}"', f'"Long (deg W):","{-LONGITUDE}"', f'"Elev (m):","{ELEVATION}"'],
        ['"Array Tilt (deg):","20"', ""],
        "Month,Day,Hour,Beam Irradiance (W/m^2),Diffuse Irradiance (W/m^2),Ambient Temperature (C),"
        "Wind Speed (m/s),Plane of Array Irradiance (W/m^2),Cell Temperature (C)",
        rows(data, "{t.month},{t.day},{t.hour},{r.dni},{r.dhi},{r.temperature},{r.wind},5,60"),
        "Totals, , ,2041421,550373,59796,16645,1930893,109297",
    )


def logger(data, template="{t:%Y-%m-%d %H:%M},{r.ghi},{r.temperature}", heading="time,GHI (W/m2),Temp (C)"):
    """A person's own record, stamped at the end of each hour, with no site or zone."""
    return lines(heading, rows(data, template, 1))


HOURLY_FORMS = {
    "EPW": epw,
    "TMY3": tmy3,
    "NSRDB": nsrdb,
    "PVGIS typical year": pvgis_tmy,
    "PVGIS EPW": pvgis_epw,
    "PVGIS hourly": pvgis_hourly,
    "PVGIS JSON": pvgis_json,
    "NASA hourly": nasa_hourly,
    "NASA JSON": nasa_hourly_json,
    "Open-Meteo": open_meteo,
    "Open-Meteo JSON": open_meteo_json,
    "PVWatts": pvwatts,
}
