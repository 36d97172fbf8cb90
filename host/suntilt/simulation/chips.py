"""Register models of the I²C chips. They also run on MicroPython."""

import struct
from math import cos, radians, sin

from suntilt_core.dates import SECONDS_PER_DAY, calendar_date, epoch_day

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from suntilt.simulation.mount import Mount

NO_DEVICE = 19
_DRIFT_PPM = -2
_YEAR_2000 = 946684800


class Chip:
    def __init__(self) -> None:
        self.registers = bytearray(128)
        self.connected = True

    def read(self, register: int, count: int) -> bytes:
        self._answer()
        self._refresh(register)
        return bytes(self.registers[register : register + count])

    def write(self, register: int, data: bytes) -> None:
        self._answer()
        self.registers[register : register + len(data)] = data

    def lose_power(self) -> None:
        """The board's supply went, and came back."""

    def _answer(self) -> None:
        if not self.connected:
            raise OSError(NO_DEVICE)

    def _refresh(self, register: int) -> None:
        raise NotImplementedError


class Ds3231(Chip):
    """Runs a little slow against `elapsed_ms`. With no time given, it is as it leaves the factory."""

    def __init__(self, elapsed_ms: "Callable[[], int]", time: "int | None") -> None:
        super().__init__()
        self._elapsed_ms = elapsed_ms
        self.registers[0x0E] = 0x1C
        if time is None:
            self.lose_time()
        else:
            self.jump_to(time)

    def jump_to(self, time: int) -> None:
        """Change the time, and leave no sign of it."""
        self._time, self._set_at = time, self._elapsed_ms()

    def lose_time(self, time: int = _YEAR_2000) -> None:
        """The oscillator stopped, as it does on a flat coin cell, and now runs on from `time`."""
        self.registers[0x0F] |= 0x80
        self.jump_to(time)

    def write(self, register: int, data: bytes) -> None:
        self._refresh(0)
        super().write(register, data)
        if register < 7:
            second, minute, hour, _, day, month, year = [(b >> 4) * 10 + (b & 15) for b in self.registers[:7]]
            self.jump_to(
                epoch_day(2000 + year, month, day) * SECONDS_PER_DAY + hour * 3600 + minute * 60 + second
            )

    def _refresh(self, register: int) -> None:
        if register < 7:
            ms = self._elapsed_ms() - self._set_at
            days, seconds = divmod(self._time + (ms + ms * _DRIFT_PPM // 1000000) // 1000, SECONDS_PER_DAY)
            year, month, day = calendar_date(days)
            fields = (
                seconds % 60,
                seconds // 60 % 60,
                seconds // 3600,
                (days + 3) % 7 + 1,
                day,
                month,
                year % 100,
            )
            self.registers[:7] = bytes([field // 10 * 16 + field % 10 for field in fields])


class _Accelerometer(Chip):
    """Fixed to the panel with `axis` pointing up the slope. It reads zero until it is woken."""

    _AT_RESET: tuple[tuple[int, int], ...]  # Register and value.
    _DATA: int
    _LAYOUT: str
    _COUNTS_PER_G: int
    _NOISE_G = 0.004

    def __init__(self, mount: "Mount", axis: str) -> None:
        super().__init__()
        self._mount, self._axis = mount, axis
        self.lose_power()

    def lose_power(self) -> None:
        self.registers = bytearray(128)
        for register, value in self._AT_RESET:
            self.registers[register] = value

    def _awake(self) -> bool:
        raise NotImplementedError

    def _answer(self) -> None:
        if self._mount.sensor_dead:
            raise OSError(NO_DEVICE)
        super()._answer()

    def _refresh(self, register: int) -> None:
        if self._awake():
            slope = radians(self._mount.slope())
            gravity = [0.0, 0.0, cos(slope)]
            gravity["xy".index(self._axis[-1])] = -sin(slope) if self._axis[0] == "-" else sin(slope)
            counts = [
                round((g + self._mount.noise.within(self._NOISE_G)) * self._COUNTS_PER_G) for g in gravity
            ]
            self.registers[self._DATA : self._DATA + 6] = struct.pack(self._LAYOUT, *counts)


class Mpu6050(_Accelerometer):
    _AT_RESET = ((0x6B, 0x40), (0x75, 0x68))
    _DATA, _LAYOUT, _COUNTS_PER_G = 0x3B, ">hhh", 16384

    def _awake(self) -> bool:
        return not self.registers[0x6B] & 0x40


class Adxl345(_Accelerometer):
    _AT_RESET = ((0x00, 0xE5), (0x2C, 0x0A))
    _DATA, _LAYOUT, _COUNTS_PER_G = 0x32, "<hhh", 256

    def _awake(self) -> bool:
        return bool(self.registers[0x2D] & 0x08)
