"""The core's arithmetic on numpy arrays, so that its formulas can sweep a year at once."""

from typing import Any

import numpy as np

from suntilt_core.maths import RADIANS, Maths

Floats = np.ndarray[Any, np.dtype[np.float64]]
Integers = np.ndarray[Any, np.dtype[np.int64]]
Flags = np.ndarray[Any, np.dtype[np.bool_]]


class _ArrayMaths(Maths):
    def sin(self, angle: Any) -> Any:
        return np.sin(angle * RADIANS)

    def cos(self, angle: Any) -> Any:
        return np.cos(angle * RADIANS)

    def acos(self, cosine: Any) -> Any:
        return np.arccos(np.clip(cosine, -1.0, 1.0)) / RADIANS

    def atan2(self, y: Any, x: Any) -> Any:
        return np.arctan2(y, x) / RADIANS

    def exp(self, power: Any) -> Any:
        return np.exp(power)

    def log(self, value: Any) -> Any:
        return np.log(value)

    def max(self, a: Any, b: Any) -> Any:
        return np.maximum(a, b)

    def min(self, a: Any, b: Any) -> Any:
        return np.minimum(a, b)

    def where(self, condition: Any, then: Any, otherwise: Any) -> Any:
        return np.where(condition, then, otherwise)

    def lookup(self, value: Any, edges: tuple[float, ...], rows: Any) -> Any:
        return np.transpose(rows)[:, np.searchsorted(edges, value, side="right")]

    def clamp(self, value: Any, low: Any, high: Any) -> Any:
        return np.maximum(low, np.minimum(high, value))


ARRAYS = _ArrayMaths()
