"""Light on a tilted plane. A positive tilt leans towards `facing`, a compass bearing."""

from suntilt_core.maths import FLOATS, Maths

TYPE_CHECKING = False
if TYPE_CHECKING:
    from suntilt_core.maths import Number

DEFAULT_ALBEDO = 0.2


def equator_facing(latitude: float) -> float:
    """The compass bearing of the equator."""
    return 180.0 if latitude >= 0 else 0.0


def in_section(
    sun: "tuple[Number, Number, Number]", facing: float, maths: Maths = FLOATS
) -> "tuple[Number, Number]":
    """The two parts of the sun's direction that a hinged plane can turn to: ahead and up."""
    east, north, up = sun
    return east * maths.sin(facing) + north * maths.cos(facing), up


def incidence(section: "tuple[Number, Number]", tilt: "Number", maths: Maths = FLOATS) -> "Number":
    """The cosine of the angle of incidence, or 0 when the sun is behind the plane."""
    ahead, up = section
    return maths.max(ahead * maths.sin(tilt) + up * maths.cos(tilt), 0.0)


def scattered(
    weights: "tuple[Number, Number, Number]", views: "tuple[Number, Number, Number]"
) -> "tuple[Number, Number]":
    """Light from the sky and from the ground. Both arguments are in the order dome, band, ground."""
    return weights[0] * views[0] + weights[1] * views[1], weights[2] * views[2]
