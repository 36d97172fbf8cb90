"""From a month's mean to days, and from a day's total to its hours."""

from suntilt_core.maths import FLOATS, Maths
from suntilt_core.sun import (
    declination,
    direction,
    extraterrestrial_daily,
    extraterrestrial_normal,
    sunset_hour_angle,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from suntilt_core.maths import Number

# Each month's day with the month's mean extraterrestrial total (Klein, 1977).
MEAN_DAYS = (17, 47, 75, 105, 135, 162, 198, 228, 258, 288, 318, 344)
SPREAD_DAYS = 5


def daily_clearness(ghi: "Number", latitude: float, day: "Number", maths: Maths = FLOATS) -> "Number":
    """A day's kWh/m² as a share of the extraterrestrial total, at most 1."""
    return maths.min(ghi / maths.max(extraterrestrial_daily(latitude, day, maths), 1e-6), 1.0)


def bendt_quantile(mean_clearness: "Number", probability: "Number", maths: Maths = FLOATS) -> "Number":
    """The daily clearness that a share `probability` of a month's days fall below.

    The distribution is that of Bendt, Collares-Pereira and Rabl (1981), with the upper bound of
    Hollands and Huget (1983) and Herzog's (1985) fit for the exponent.
    """
    mean = maths.clamp(mean_clearness, 0.15, 0.78)
    lowest = 0.05
    highest = 0.6313 + 0.267 * mean - 11.9 * (mean - 0.75) ** 8
    width = highest - lowest
    skew = width / (highest - mean)
    exponent = -1.498 + (1.184 * skew - 27.182 * maths.exp(-1.5 * skew)) / width
    exponent = maths.where(abs(exponent) < 0.01, 0.01, exponent)
    return lowest + maths.log(1 + (maths.exp(exponent * width) - 1) * probability) / exponent


def bendt_spread(clearness: "Number", maths: Maths = FLOATS) -> "list[Number]":
    """Five equally likely days, dull to clear, as multiples of the mean day."""
    days = [bendt_quantile(clearness, (i + 0.5) / SPREAD_DAYS, maths) for i in range(SPREAD_DAYS)]
    scale = SPREAD_DAYS / sum(days)
    return [day * scale for day in days]


def collares_pereira_rabl(sunset: "Number", maths: Maths = FLOATS) -> "tuple[Number, Number]":
    """The a and b of `a + b cos(hour angle)`, by which global light peaks more than diffuse."""
    sine = maths.sin(sunset - 60)
    return 0.409 + 0.5016 * sine, 0.6609 - 0.4767 * sine


class Daylight:
    """One day cut into equal steps from sunrise to sunset, so that the shortest day is resolved too.

    `hour_angles` (degrees) and `suns` (unit vectors: east, north, up) are those of each step's middle.
    `hours` is a step's length, `sunset` an hour angle, and `dni_extra` the extraterrestrial W/m². A day
    with no sunrise gets one hour, with the sun on the horizon, to hold any twilight that was measured.
    """

    def __init__(self, latitude: float, day: "Number", steps: int, maths: Maths = FLOATS) -> None:
        delta = declination(day, maths)
        self.sunset = maths.max(sunset_hour_angle(latitude, delta, maths), 7.5)
        self.dni_extra = extraterrestrial_normal(day, maths)
        self.hours = 2 * self.sunset / 15 / steps
        self.hour_angles = [self.sunset * ((2 * step + 1) / steps - 1) for step in range(steps)]
        self.suns = []
        for hour_angle in self.hour_angles:
            east, north, up = direction(latitude, delta, hour_angle, maths)
            self.suns.append((east, north, maths.max(up, 0.0)))
        self._maths = maths

    def diffuse_profile(self) -> "list[Number]":
        """Each step's W/m² for a day of 1 kWh/m² diffuse (Liu and Jordan, 1960)."""
        return self._scaled([up + 1e-6 for _, _, up in self.suns])

    def global_profile(self) -> "list[Number]":
        """Each step's W/m² for a day of 1 kWh/m² global (Collares-Pereira and Rabl, 1979)."""
        a, b = collares_pereira_rabl(self.sunset, self._maths)
        peaks = [a + b * self._maths.cos(hour_angle) for hour_angle in self.hour_angles]
        return self._scaled([peak * share for peak, share in zip(peaks, self.diffuse_profile())])

    def _scaled(self, shape: "list[Number]") -> "list[Number]":
        # The published global profile sums to about 0.99. Scaling keeps the day's energy.
        scale = 1000 / (sum(shape) * self.hours)
        return [value * scale for value in shape]
