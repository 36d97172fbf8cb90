"""Random errors, and errors that spoil a single reading."""

from hashlib import sha256


class Noise:
    """Repeatable random numbers, the same on every Python (Park and Miller 1988)."""

    def __init__(self, seed: int) -> None:
        self._state = (seed * 2654435761 + 12345) % 2147483646 + 1

    def within(self, size: float) -> float:
        """Uniform from -size to size."""
        self._state = state = self._state * 16807 % 2147483647
        return size * (state / 1073741823.5 - 1.0)

    def octets(self) -> list[int]:
        """32 numbers, uniform from 0 to 255, much faster than by `within`."""
        self.within(1)  # Moves the state on.
        return list(sha256(self._state.to_bytes(4, "big")).digest())


class Glitch:
    """An error that waits for the next reading, and spoils every sample taken in that millisecond."""

    def __init__(self) -> None:
        self.arm(0)

    def arm(self, size: float) -> None:
        self.size = size
        self._read_at: int | None = None

    def read(self, now_ms: int) -> float:
        if self._read_at is None:
            self._read_at = now_ms
        elif now_ms != self._read_at:
            self.size = 0
        return self.size
