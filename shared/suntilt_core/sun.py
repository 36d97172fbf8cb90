"""Where the sun is, and how much of its light reaches the top of the atmosphere.

Angles are in degrees. An hour angle is negative in the morning. A direction is a unit vector,
(east, north, up), so `up` is the cosine of the zenith angle.
"""

from suntilt_core.dates import DAYS_PER_YEAR, SECONDS_PER_DAY
from suntilt_core.maths import FLOATS, RADIANS, Maths

TYPE_CHECKING = False
if TYPE_CHECKING:
    from suntilt_core.maths import Number

SOLAR_CONSTANT = 1367.0  # W/m², the value that the monthly correlations were fitted with.
_PARALLAX = 0.00244  # Degrees, at the horizon. It is tiny, but backtracking magnifies it a hundredfold.
_J2000 = 10957  # The epoch day of 2000-01-01.


def ephemeris(time: "Number", maths: Maths = FLOATS) -> "tuple[Number, Number]":
    """Declination, and the equation of time in degrees, at a Unix time (Michalsky, 1988)."""
    # Whole days and the time of day are kept apart, since a 32-bit float cannot hold a Unix time.
    days = (time // SECONDS_PER_DAY - _J2000) + (time % SECONDS_PER_DAY / SECONDS_PER_DAY - 0.5)
    mean_longitude = (280.460 + 0.9856474 * days) % 360
    anomaly = (357.528 + 0.9856003 * days) % 360
    longitude = mean_longitude + 1.915 * maths.sin(anomaly) + 0.020 * maths.sin(2 * anomaly)
    obliquity = 23.439 - 0.0000004 * days
    sine = maths.sin(longitude)
    right_ascension = maths.atan2(maths.cos(obliquity) * sine, maths.cos(longitude))
    return 90 - maths.acos(maths.sin(obliquity) * sine), (mean_longitude - right_ascension + 180) % 360 - 180


def hour_angle(time: "Number", longitude: float, equation_of_time: "Number") -> "Number":
    """Solar time as an angle from noon, -180 to 180."""
    return (time % SECONDS_PER_DAY / 240 + longitude + equation_of_time) % 360 - 180


def direction(
    latitude: float, declination: "Number", hour_angle: "Number", maths: Maths = FLOATS
) -> "tuple[Number, Number, Number]":
    """The sun's direction from its declination and hour angle, without refraction."""
    sin_latitude, cos_latitude = maths.sin(latitude), maths.cos(latitude)
    polar, equatorial = maths.sin(declination), maths.cos(declination)
    meridian = equatorial * maths.cos(hour_angle)
    return (
        -equatorial * maths.sin(hour_angle),
        polar * cos_latitude - meridian * sin_latitude,
        polar * sin_latitude + meridian * cos_latitude,
    )


def direction_at(
    time: "Number", latitude: float, longitude: float, maths: Maths = FLOATS
) -> "tuple[Number, Number, Number]":
    """The sun's direction at a Unix time, without refraction."""
    declination, equation_of_time = ephemeris(time, maths)
    return direction(latitude, declination, hour_angle(time, longitude, equation_of_time), maths)


def elevation_and_azimuth(
    sun: "tuple[Number, Number, Number]", maths: Maths = FLOATS
) -> "tuple[Number, Number]":
    """A direction as degrees above the horizon, and degrees clockwise from true north."""
    east, north, up = sun
    return 90 - maths.acos(up), maths.atan2(east, north) % 360


def refracted(
    sun: "tuple[Number, Number, Number]", pressure: float = 1.0, maths: Maths = FLOATS
) -> "tuple[Number, Number, Number]":
    """Where the sun appears from the ground, at a pressure relative to sea level's (Sæmundsson, 1986)."""
    east, north, up = sun
    elevation = 90 - maths.acos(up)
    bounded = maths.max(elevation, -1.0)  # The formula has a pole at -5.11°.
    angle = bounded + 10.3 / (bounded + 5.11)
    refraction = (elevation > -0.833) * pressure * 0.017 * maths.cos(angle) / maths.sin(angle)
    cos_elevation = maths.cos(elevation)
    apparent = elevation + refraction - _PARALLAX * cos_elevation
    horizontal_scale = maths.cos(apparent) / maths.max(cos_elevation, 1e-6)
    return east * horizontal_scale, north * horizontal_scale, maths.sin(apparent)


def relative_pressure(elevation: float) -> float:
    """Air pressure at an elevation in metres, as a share of sea level's (Matius et al., 2021)."""
    return float(FLOATS.exp(-0.0001184 * elevation))


def air_mass(zenith: "Number", maths: Maths = FLOATS) -> "Number":
    """The path through the air, relative to the vertical (Kasten and Young, 1989)."""
    zenith = maths.min(zenith, 90.0)
    return 1 / (maths.cos(zenith) + 0.50572 * (96.07995 - zenith) ** -1.6364)


def declination(day: "Number", maths: Maths = FLOATS) -> "Number":
    """Declination on a day of no particular year, as the monthly methods use it (Cooper, 1969)."""
    return 23.45 * maths.sin(360 * (284 + day) / DAYS_PER_YEAR)


def sunset_hour_angle(latitude: float, declination: "Number", maths: Maths = FLOATS) -> "Number":
    """Degrees from solar noon to sunset: 0 in polar night, 180 under the midnight sun."""
    sines = maths.sin(latitude) * maths.sin(declination)
    cosines = maths.cos(latitude) * maths.cos(declination)
    return maths.acos(-sines / maths.max(cosines, 1e-9))


def extraterrestrial_normal(day: "Number", maths: Maths = FLOATS) -> "Number":
    """W/m² on a plane that faces the sun, above the atmosphere."""
    return SOLAR_CONSTANT * (1 + 0.033 * maths.cos(360 * day / DAYS_PER_YEAR))


def extraterrestrial_between(
    latitude: float, day: "Number", start: "Number", end: "Number", maths: Maths = FLOATS
) -> "Number":
    """kWh/m² on the horizontal above the atmosphere, between two hour angles."""
    delta = declination(day, maths)
    sunset = sunset_hour_angle(latitude, delta, maths)
    start, end = maths.clamp(start, -sunset, sunset), maths.clamp(end, -sunset, sunset)
    cosine_term = maths.cos(latitude) * maths.cos(delta) * (maths.sin(end) - maths.sin(start))
    sine_term = maths.sin(latitude) * maths.sin(delta) * (end - start) * RADIANS
    cos_zenith_hours = maths.max(cosine_term + sine_term, 0.0) / (15 * RADIANS)
    return cos_zenith_hours * extraterrestrial_normal(day, maths) / 1000


def extraterrestrial_daily(latitude: float, day: "Number", maths: Maths = FLOATS) -> "Number":
    """kWh/m² on the horizontal above the atmosphere, in a whole day."""
    return extraterrestrial_between(latitude, day, -180.0, 180.0, maths)
