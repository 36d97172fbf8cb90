"""Units of light, temperature and wind."""

import re
from typing import NamedTuple

from suntilt.arrays import Floats
from suntilt.errors import InputError
from suntilt.weather.cells import plain, quoted
from suntilt_core.dates import SECONDS_PER_DAY

KWH_A_DAY = 1000 / 24  # The mean W/m² that gives 1 kWh/m² in a day.

# Spelling, name, joules (or watts), and whether it is a power.
_AMOUNTS = (
    (r"kw[- ]?hr?s?|sun hours|psh", "kWh", 3.6e6, False),
    (r"w[- ]?hr?s?", "Wh", 3600.0, False),
    (r"mj", "MJ", 1e6, False),
    (r"kj", "kJ", 1e3, False),
    (r"j", "J", 1.0, False),
    (r"btu", "Btu", 1055.06, False),
    (r"ly|langleys?", "langley", 41840.0, False),
    (r"cal", "cal", 4.184, False),
    (r"kw", "kW", 1000.0, True),
    (r"w|watts?", "W", 1.0, True),
)
_AREAS = (("cm", "cm²", 1e4), ("ft", "ft²", 10.7639))
_PERIODS = {"hour": "h|hr|hour", "day": "d|day|tag|jour|dia|día", "month": "mo|mon|month|monat|mois|mes"}


class Unit(NamedTuple):
    """`size` is in W/m² for a power and in J/m² for an energy. `per` is `second` for a power."""

    amount: str
    size: float
    per: str | None = None
    area: str = "m²"

    def __str__(self) -> str:
        area = "" if self.amount == "langley" else f"/{self.area}"
        return (
            self.amount + area + {None: "", "second": "", "hour": " an hour"}.get(self.per, f" a {self.per}")
        )

    @property
    def flag(self) -> str:
        """The option that names this unit."""
        area = "" if self.area == "m²" else "/" + self.area.replace("²", "2")
        return f"--unit {self.amount}{area}{'/month' if self.per == 'month' else ''}"

    def watts(self, interval: float | Floats) -> float | Floats:
        """The mean W/m² that one of this unit stands for, in a row that covers `interval` seconds."""
        return self.size / {"second": 1, "hour": 3600, "day": SECONDS_PER_DAY}.get(self.per or "", interval)


Units = dict[str, Unit | None]  # The unit of each kind of light, where it is stated.


def find_unit(text: str) -> Unit | None:
    """The unit of light that a heading names, if it names one."""
    text = re.sub(r"[\^*]", "", plain(text))
    for spelling, amount, size, is_power in _AMOUNTS:
        match = re.search(rf"(?<![a-z])(?:{spelling})(?:(?![a-z])|(?=c?m-?2))", text)
        if match:
            rest = text[match.end() :]
            area, scale = next(((name, scale) for key, name, scale in _AREAS if key in rest), ("m²", 1.0))
            return Unit(amount, size * scale, "second" if is_power else _period(rest), area)
    return None


def _period(text: str) -> str | None:
    for period, spellings in _PERIODS.items():
        if re.search(rf"(?:[/_.·] ?|per |2 )(?:{spellings})(?![a-z])|(?<![a-z])(?:{spellings})-1", text):
            return period
    return None


def parse_unit(text: str) -> Unit:
    unit = find_unit(text)
    if unit is None:
        raise InputError(
            f"The unit {quoted(text)} is not known. Give --unit as kWh, MJ, Wh, kJ, J/cm2, Btu/ft2, langley "
            "or W, with /month after it for monthly totals."
        )
    return unit


def to_celsius(values: Floats, label: str) -> Floats:
    unit = plain(label)
    if re.search(r"(?<![a-z])(deg ?)?f(?![a-z])|fahrenheit", unit):
        return (values - 32) / 1.8
    return values - 273.15 if re.search(r"(?<![a-z])k(?![a-z])|kelvin", unit) else values


def to_metres_a_second(values: Floats, label: str) -> Floats:
    for spelling, size in (("km|kph", 1 / 3.6), ("mph|mp/h|mi/h", 0.44704), ("kn|kts?|knots?", 0.51444)):
        if re.search(rf"(?<![a-z])({spelling})h?(?![a-z])", plain(label)):
            return values * size
    return values
