"""Bearings and tilts, as people write and say them."""

from suntilt.errors import InputError

_POINTS = ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")
_WORDS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


def parse_bearing(facing: float | str) -> float:
    """A compass bearing from degrees, a point such as `SW`, or a word such as `south`."""
    if isinstance(facing, str):
        word = facing.strip().lower().replace("-", "").replace(" ", "")
        for names in (_POINTS, _WORDS):
            for index, name in enumerate(names):
                if word == name.lower().replace("-", ""):
                    return index * 360 / len(names)
    try:
        bearing = float(facing.rstrip("° ") if isinstance(facing, str) else facing)
    except (TypeError, ValueError, OverflowError):
        bearing = -1.0
    if not 0 <= bearing <= 360:
        raise InputError(
            f"Facing {facing} is not a compass bearing. "
            "Give 0 to 360 (north 0, east 90, south 180, west 270) or a point such as S or NE."
        )
    return bearing % 360


def bearing_in_words(bearing: float) -> str:
    """'south', or '172° (south)' where the bearing is not exactly that."""
    word = _WORDS[round(bearing / 45) % 8]
    return word if bearing % 45 == 0 else f"{bearing % 360:g}° ({word})"


def tilt_in_words(tilt: float, facing: float) -> str:
    """'22° facing north'. A negative tilt faces the other way."""
    size = round(abs(tilt), 1)
    if size == 0:
        return "flat"
    return f"{size:g}° facing {bearing_in_words(facing if tilt > 0 else facing + 180)}"
