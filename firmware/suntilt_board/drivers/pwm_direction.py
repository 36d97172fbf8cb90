"""A motor driver with a PWM input and a direction input, such as Cytron's."""

from suntilt_board.interfaces import UP, Drive

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from suntilt_board.drivers.hardware import Hardware


class PwmDirection(Drive):
    def __init__(self, hardware: "Hardware", part: "dict[str, Any]", settings: "dict[str, Any]") -> None:
        self._power = hardware.pwm(part["pwm_pin"], part["pwm_hz"])
        self._direction = hardware.output(part["direction_pin"])
        self._invert = part["invert"]
        self._effort = 0.0  # What the pins now apply, from -1 to 1.

    def run(self, direction: int, power: float) -> None:
        if direction * power != self._effort:
            self._direction.set((direction == UP) != self._invert)
            self._power.set(power)
            self._effort = direction * power

    def off(self) -> None:
        self._effort = 0.0
        self._power.off()
