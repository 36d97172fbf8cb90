"""Snow and a low battery: each begins, and ends, only after it has lasted a while."""

from suntilt_board.interfaces import FOREVER_MS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from suntilt_board.saved_state import SavedState

_BATTERY_RECOVERY_SECONDS = 60


class Condition:
    """Logs `name` when it begins and `name-over` when it ends."""

    def __init__(self, name: str, begin_seconds: float, end_seconds: float, memory: "SavedState") -> None:
        self.active = False
        self.changes_at: int | None = None  # If the readings go on as they are.
        self._name, self._memory = name, memory
        self._begin_ms, self._end_ms = int(begin_seconds * 1000), int(end_seconds * 1000)

    def update(self, now: int, bad: bool, good: bool) -> None:
        if not (good if self.active else bad):
            self.changes_at = None
            return
        if self.changes_at is None:
            self.changes_at = now + (self._end_ms if self.active else self._begin_ms)
        if now >= self.changes_at:
            self.active, self.changes_at = not self.active, None
            self._memory.log(self._name if self.active else self._name + "-over", self._detail())

    def quiet_ms(self, now: int) -> int:
        return FOREVER_MS if self.changes_at is None else self.changes_at - now

    def _detail(self) -> str:
        return ""


class Snow(Condition):
    def __init__(self, switch: "Any", part: "dict[str, Any]", memory: "SavedState") -> None:
        super().__init__("snow", part["shed_seconds"], part["clear_minutes"] * 60, memory)
        self._switch = switch

    def watch(self, now: int) -> None:
        covered = self._switch.read()
        self.update(now, covered, not covered)


class LowBattery(Condition):
    def __init__(self, battery: "Any", part: "dict[str, Any]", memory: "SavedState") -> None:
        super().__init__("low-battery", 0, _BATTERY_RECOVERY_SECONDS, memory)
        self.volts: float | None = None
        self._battery, self._part = battery, part

    def watch(self, now: int) -> None:
        self.volts = volts = self._battery.read()
        self.update(now, volts < self._part["low_volts"], volts >= self._part["good_volts"])

    def _detail(self) -> str:
        return f"{self.volts:.1f} V"
