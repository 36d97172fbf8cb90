"""An array that is filled a batch at a time."""

from typing import Any

import numpy as np


class GrowingArray:
    """It grows in place. Joining a list of pieces would need twice the memory, and never return it."""

    def __init__(self, dtype: type[np.generic]) -> None:
        self._dtype, self._bytes = dtype, bytearray()

    def extend(self, values: np.ndarray[Any, Any]) -> None:
        self._bytes += np.ascontiguousarray(values, self._dtype).data

    def convert(self, dtype: type[np.generic]) -> None:
        if dtype is not self._dtype:
            values, self._dtype = self.take(), dtype
            self.extend(values)

    def take(self) -> np.ndarray[Any, Any]:
        """Hand over the values, and start again empty."""
        taken, self._bytes = self._bytes, bytearray()
        return np.frombuffer(taken, self._dtype)
