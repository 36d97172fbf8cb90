"""The few operations that let one formula serve a board's floats and the host's arrays.

A formula that takes `maths` has no branch on its inputs. Given `FLOATS` it works on one record, and
given the host's numpy version it works on a whole year at once.
"""

import math

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypeAlias

    # A float, or an array of them.
    Number: TypeAlias = Any

RADIANS = math.pi / 180


class Maths:
    """Arithmetic on plain floats. Angles are in degrees."""

    def sin(self, angle: "Number") -> "Number":
        return math.sin(angle * RADIANS)

    def cos(self, angle: "Number") -> "Number":
        return math.cos(angle * RADIANS)

    def acos(self, cosine: "Number") -> "Number":
        """Beyond ±1 this gives 0 or 180, which is what polar day and night need."""
        return math.acos(cosine if -1 < cosine < 1 else -1.0 if cosine < 0 else 1.0) / RADIANS

    def atan2(self, y: "Number", x: "Number") -> "Number":
        return math.atan2(y, x) / RADIANS

    def exp(self, power: "Number") -> "Number":
        return math.exp(power)

    def log(self, value: "Number") -> "Number":
        return math.log(value)

    def max(self, a: "Number", b: "Number") -> "Number":
        return a if a > b else b

    def min(self, a: "Number", b: "Number") -> "Number":
        return a if a < b else b

    def where(self, condition: "Number", then: "Number", otherwise: "Number") -> "Number":
        return then if condition else otherwise

    def lookup(self, value: "Number", edges: "tuple[float, ...]", rows: "Any") -> "Any":
        """The row for the bin that holds `value`. There is one more row than there are edges."""
        index = 0
        while index < len(edges) and value >= edges[index]:
            index += 1
        return rows[index]

    def clamp(self, value: "Number", low: "Number", high: "Number") -> "Number":
        value = high if high < value else value
        return low if low > value else value


FLOATS = Maths()
