"""The board's pins and buses. Every driver reaches them through here, so that they can be simulated."""

import time

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from machine import ADC, PWM, Pin

    from suntilt_board.drivers.i2c_bus import I2cBus
    from suntilt_board.drivers.pulse_counter import PulseCounter

_ESP32_FIRST_BARE_INPUT = 34  # On the original ESP32, pins from here up have no pull-up of their own.


class Output:
    """A pin that switches something, and starts with it off."""

    def __init__(self, machine: "Any", number: "int | str", active_low: bool) -> None:
        self._active_low = active_low
        # Given here, the level is set before the pin starts to drive, so there is no pulse.
        self._pin: Pin = machine.Pin(number, machine.Pin.OUT, value=int(active_low))

    def set(self, on: bool) -> None:
        self._pin.value(int(on != self._active_low))


class PwmOutput:
    """A pin that is a plain low output whenever it is off: a stopped RP2040 PWM can stay high."""

    def __init__(self, machine: "Any", number: int, hertz: int) -> None:
        self._machine, self._number, self._hertz = machine, number, hertz
        self._pwm: PWM | None = None
        self.off()

    def started(self) -> "PWM":
        if self._pwm is None:
            self._pwm = self._machine.PWM(self._machine.Pin(self._number), freq=self._hertz, duty_u16=0)
        return self._pwm

    def set(self, power: float) -> None:
        self.started().duty_u16(int(power * 65535))

    def off(self) -> None:
        if self._pwm is not None:
            self._pwm.duty_u16(0)
            self._pwm.deinit()
            self._pwm = None
        self._machine.Pin(self._number, self._machine.Pin.OUT, value=0)


class Hardware:
    """`machine` is MicroPython's module of that name, or a model of it."""

    def __init__(
        self, board: str, machine: "Any", ticks_ms: "Callable[[], int]", ticks_us: "Callable[[], int]"
    ) -> None:
        self.board, self.machine = board, machine
        self.esp32 = board.startswith("esp32")  # Any chip of the family.
        self.ticks_ms, self.ticks_us = ticks_ms, ticks_us
        self._buses: dict[int, I2cBus] = {}

    @staticmethod
    def of_this_board(board: str) -> "Hardware":
        import machine

        ticks: Any = time  # The stubs hide that ticks are integers.
        return Hardware(board, machine, ticks.ticks_ms, ticks.ticks_us)

    def output(self, number: "int | str", active_low: bool = False) -> Output:
        return Output(self.machine, number, active_low)

    def pwm(self, number: int, hertz: int) -> PwmOutput:
        return PwmOutput(self.machine, number, hertz)

    def input(self, number: int) -> "Pin":
        """A pin that reads high until a switch joins it to ground."""
        bare = self.board == "esp32" and number >= _ESP32_FIRST_BARE_INPUT
        pin: Pin = self.machine.Pin(number, self.machine.Pin.IN, None if bare else self.machine.Pin.PULL_UP)
        return pin

    def counter(self, number: int, debounce_ms: int) -> "PulseCounter":
        from suntilt_board.drivers.pulse_counter import PulseCounter

        return PulseCounter(self, self.input(number), debounce_ms)

    def analog(self, number: int) -> "ADC":
        # An ESP32 measures only up to about 1 V unless it is told to attenuate.
        options = {"atten": self.machine.ADC.ATTN_11DB} if self.esp32 else {}
        converter: ADC = self.machine.ADC(self.machine.Pin(number), **options)
        return converter

    def i2c(self, part: "dict[str, Any]") -> "I2cBus":
        """The bus on a part's sda_pin and scl_pin, shared with any other part there."""
        from suntilt_board.drivers.i2c_bus import I2cBus

        sda = part["sda_pin"]
        if sda not in self._buses:
            controller = len(self._buses) if self.esp32 else sda >> 1 & 1
            self._buses[sda] = I2cBus(self.machine, controller, sda, part["scl_pin"])
        return self._buses[sda]


def steady_reading(read: "Callable[[], int]") -> int:
    """The mean of the middle four of eight samples, which drops the spikes that a motor makes."""
    samples = [read(), read(), read(), read(), read(), read(), read(), read()]
    samples.sort()
    return (samples[2] + samples[3] + samples[4] + samples[5]) // 4
