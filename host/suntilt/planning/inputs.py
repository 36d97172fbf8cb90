"""What a user chooses: the models, the mount, the array and how often to adjust. Light to import."""

import numbers
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from suntilt.compass import parse_bearing
from suntilt.errors import InputError, blame
from suntilt.files import FilePath
from suntilt_core.dates import DAYS_PER_YEAR, MONTH_STARTS, format_day, parse_day
from suntilt_core.diffuse import MONTHLY_FRACTIONS
from suntilt_core.monthly import MONTHLY_METHODS
from suntilt_core.plane import DEFAULT_ALBEDO
from suntilt_core.sky import SKIES

METHODS = ("hourly", "mean-day", *MONTHLY_METHODS)
GOALS = ("energy", "worst-month")

Adjust = str | int | Sequence[str]


def check_choice(what: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise InputError(f"There is no {what} '{value}'. Choose from {', '.join(choices)}.")


def check_tilt(what: str, tilt: float) -> None:
    if not -90 <= tilt <= 90:
        raise InputError(f"{what} {tilt:g} is out of range. Give -90 to 90 degrees from the horizontal.")


@dataclass(frozen=True, kw_only=True)
class Model:
    """How light on a plane is worked out.

    `sky` defaults to Perez, or to Liu-Jordan for a closed-form `method`. `diffuse` is used where the
    data hold no diffuse part. `albedo` is one value or twelve. `horizon` is a skyline file, or a list of
    heights in degrees at equal steps clockwise from north.
    """

    sky: str | None = None
    method: str = "hourly"
    diffuse: str = "erbs"
    albedo: float | Sequence[float] = DEFAULT_ALBEDO
    horizon: FilePath | Sequence[float] | None = None

    def __post_init__(self) -> None:
        check_choice("method", self.method, METHODS)
        check_choice("sky", self._sky_name, SKIES)
        check_choice("diffuse fraction", self.diffuse, MONTHLY_FRACTIONS)
        if len(self._albedos) != 12:
            raise InputError(f"{len(self._albedos)} albedos were given. Give one, or twelve from January.")
        for albedo in self._albedos:
            if not 0 <= albedo <= 1:
                raise InputError(f"Albedo {albedo:g} is out of range. Give 0 to 1: grass is 0.2, snow 0.7.")

    @property
    def _sky_name(self) -> str:
        return self.sky or ("liu-jordan" if self.method in MONTHLY_METHODS else "perez")

    @property
    def _albedos(self) -> list[float]:
        values = list(self.albedo) if isinstance(self.albedo, Collection) else [self.albedo]
        return values * 12 if len(values) == 1 else values

    def __str__(self) -> str:
        low, high = min(self._albedos), max(self._albedos)
        parts = [f"{self._sky_name.title()} sky", f"albedo {low:g}" + (f" to {high:g}" if high > low else "")]
        if self.method != "hourly":
            parts.insert(0, f"{self.method.title()} method")
        if self.diffuse != "erbs":
            parts.append(f"{self.diffuse.title()} diffuse fraction")
        if self.horizon is not None:
            parts.append("shaded by the horizon")
        return ", ".join(parts)


@dataclass(frozen=True, kw_only=True)
class Mount:
    """A hinged mount. `facing` is a bearing, a compass point or "best"; None is towards the equator."""

    facing: float | str | None = None
    min_tilt: float = -90.0
    max_tilt: float = 90.0

    def __post_init__(self) -> None:
        if self.facing is not None and self.facing != "best":
            parse_bearing(self.facing)
        check_tilt("The least tilt", self.min_tilt)
        check_tilt("The greatest tilt", self.max_tilt)
        if self.min_tilt > self.max_tilt:
            raise InputError(
                f"The least tilt, {self.min_tilt:g}, is above the greatest, {self.max_tilt:g}. Swap them."
            )


@dataclass(frozen=True, kw_only=True)
class Array:
    """The panels: their rated `kwp`, or else their `area` in m² and `efficiency` from 0 to 1."""

    kwp: float | None = None
    area: float | None = None
    efficiency: float = 0.2

    def __post_init__(self) -> None:
        sizes = [size for size in (self.kwp, self.area) if size is not None]
        if len(sizes) != 1:
            raise InputError("Give the array's size one way: either its kWp, or its area and efficiency.")
        if not 0 < sizes[0] < 1e9:
            raise InputError(f"An array of size {sizes[0]:g} is not possible. Give a size above 0.")
        if not 0 < self.efficiency <= 1:
            raise InputError(f"Efficiency {self.efficiency:g} is out of range. Give a share: 0.2 is 20%.")

    def __str__(self) -> str:
        return f"{self.kwp:g} kWp" if self.kwp else f"{self.area:g} m² at {self.efficiency:.0%}"


def parse_adjust(adjust: Adjust) -> int | list[int]:
    """Either a number of moves whose dates are still to be found, or the days that periods start on."""
    if not isinstance(adjust, str | int | numbers.Integral):
        adjust = ",".join(adjust)
    text = str(adjust).strip().lower()
    named: dict[str, int | list[int]] = {
        "fixed": [1],
        "monthly": list(MONTH_STARTS),
        "seasonal": 4,
        "daily": DAYS_PER_YEAR,
    }
    if text in named:
        return named[text]
    if text.isdecimal() and len(text) < 4 and int(text) <= DAYS_PER_YEAR:
        return int(text) if int(text) > 1 else named["fixed"]
    if "-" not in text[1:]:
        raise InputError(
            f"Cannot adjust '{adjust}'. Choose {', '.join(named)}, a number of moves up to 365, "
            "or dates such as 03-30,09-14."
        )
    with blame("Cannot adjust on those dates"):
        days = sorted(parse_day(date) for date in text.replace(",", " ").split())
        for day in days:
            if days.count(day) > 1:
                raise ValueError(f"{format_day(day)} is given twice (02-29 counts as 02-28)")
    return days
