"""A place on Earth."""

from dataclasses import dataclass

from suntilt.errors import InputError
from suntilt_core.plane import equator_facing


@dataclass(frozen=True)
class Site:
    """Degrees north and east are positive. `elevation` is in metres."""

    latitude: float
    longitude: float
    elevation: float = 0.0
    name: str = ""

    def __post_init__(self) -> None:
        for quantity, value, low, high, hint in (
            ("Latitude", self.latitude, -90, 90, "degrees, negative in the south"),
            ("Longitude", self.longitude, -180, 180, "degrees, negative in the west"),
            ("Elevation", self.elevation, -500, 9000, "metres above sea level"),
        ):
            if not low <= value <= high:
                raise InputError(f"{quantity} {value:g} is out of range. Give {low} to {high} {hint}.")

    @property
    def equator_facing(self) -> float:
        """The compass bearing of the equator."""
        return equator_facing(self.latitude)

    def __str__(self) -> str:
        north = f"{abs(self.latitude):.2f}°{'N' if self.latitude >= 0 else 'S'}"
        east = f"{abs(self.longitude):.2f}°{'E' if self.longitude >= 0 else 'W'}"
        return f"{self.name} ({north} {east})" if self.name else f"{north} {east}"
