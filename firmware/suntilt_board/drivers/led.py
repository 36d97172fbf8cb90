"""A status lamp: lit while moving, blinking for a fault, winking while it waits, and otherwise dark."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from suntilt_board.drivers.hardware import Hardware

_SECONDS_BETWEEN_FLASHES = {"moving": 1, "fault": 2, "waiting": 5}


class Led:
    def __init__(self, hardware: "Hardware", part: "dict[str, Any]", settings: "dict[str, Any]") -> None:
        self._lamp = hardware.output(part["pin"])

    def show(self, state: str, now: int) -> None:
        period = _SECONDS_BETWEEN_FLASHES.get(state)
        self._lamp.set(period is not None and now // 1000 % period == 0)
