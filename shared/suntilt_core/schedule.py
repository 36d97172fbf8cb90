"""A schedule as a board holds it: start days and tilts that repeat every year."""

import sys
from array import array

from suntilt_core.dates import DAYS_PER_YEAR, SECONDS_PER_DAY, format_day, local_day, solar_offset

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# A list would box every float, and a daily schedule would take four times the heap.
_TILT_TYPE = "f" if sys.implementation.name == "micropython" else "d"


def _within(value: object, low: int, high: int) -> bool:
    return isinstance(value, (int, float)) and not isinstance(value, bool) and low <= value <= high


class Schedule:
    """Periods in calendar order. The last wraps over New Year; `longitude` fixes the local day."""

    def __init__(self, starts: list[int], tilts: list[float], longitude: float) -> None:
        if not starts or len(starts) != len(tilts):
            raise ValueError("a schedule needs at least one period, each with a start and a tilt")
        if not _within(longitude, -180, 180):
            raise ValueError(f"longitude {longitude} is not between -180 and 180")
        previous = 0
        for start, tilt in zip(starts, tilts):
            if not isinstance(start, int) or not _within(start, 1, DAYS_PER_YEAR):
                raise ValueError(f"{start} is not a day of the year")
            if start == previous:
                raise ValueError(f"two periods start on {format_day(start)}: remove one")
            if start < previous:
                raise ValueError("the periods are not in calendar order")
            if not _within(tilt, -90, 90):
                raise ValueError(f"the tilt from {format_day(start)} is {tilt}: it must be -90 to 90")
            previous = start
        self.starts = array("H", starts)
        self.tilts: array[float] = array(_TILT_TYPE, tilts)
        self.longitude = longitude

    def tilt_on(self, day: int) -> float:
        """The tilt on a day, 1 to 365."""
        low, high = 0, len(self.starts)
        while low < high:
            middle = (low + high) // 2
            if self.starts[middle] <= day:
                low = middle + 1
            else:
                high = middle
        return self.tilts[low - 1]  # Before the first start, this is the period that wraps.

    def tilt_at(self, time: int) -> float:
        """The tilt at a Unix time."""
        return self.tilt_on(local_day(time, self.longitude))

    def seconds_to_next_day(self, time: int) -> int:
        """How long the tilt at a Unix time is sure to hold."""
        return SECONDS_PER_DAY - (time + solar_offset(self.longitude)) % SECONDS_PER_DAY

    def to_dict(self) -> "dict[str, Any]":
        return {"starts": list(self.starts), "tilts": list(self.tilts), "longitude": self.longitude}

    @staticmethod
    def from_dict(fields: "Any") -> "Schedule":
        """The inverse of `to_dict`. Anything else raises ValueError."""
        try:
            return Schedule(list(fields["starts"]), list(fields["tilts"]), fields["longitude"])
        except (KeyError, TypeError):
            raise ValueError("a schedule needs starts, tilts and longitude")
