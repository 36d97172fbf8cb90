"""Moving by time while the sensor shows nothing. Loaded only when that happens."""

from suntilt_board.interfaces import DOWN, UP
from suntilt_board.mount.moves import AGAIN, AT_SWITCH, CANCELLED, DONE, LONGEST_GAP, Run
from suntilt_core.calibration import NEAR_END

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from suntilt_board.mount.tilt_sensor import Position

_BURST = 4.0  # Degrees of usual travel, unless stall_seconds is longer.
_RUN_ON = 0.4  # The share of the distance that is added on the way to an end, for a slow day.
_PULSES_AS_PROOF = 3


class ByTime(Run):
    """Towards a goal in bursts, none long enough to harm a jammed motor. It ends if the sensor comes back.

    A `probe` is one short burst, to see whether it does. `again` trusts no earlier run, since nothing
    showed that it moved the mount.
    """

    rest_ms = 1500
    by_time = True

    def __init__(
        self, position: "Position", mount: "dict[str, Any]", goal: float, probe: bool, again: bool = False
    ) -> None:
        self.goal, self._goal = goal, goal
        self._position, self._mount, self._probe = position, mount, probe
        low, high = mount["min_tilt"], mount["max_tilt"]
        start = None if again else position.best_guess()
        # The tilts to reckon towards, in turn. One beyond the travel stops at the actuator's own switch.
        self._stages = [goal]
        self._at = (high if goal < high - NEAR_END else low) if start is None else start
        if not probe:
            overrun = _RUN_ON * (high - low if start is None else abs(goal - start)) + _BURST
            if goal >= high - NEAR_END:
                self._stages = [high + overrun]
            elif goal <= low + NEAR_END:
                self._stages = [low - overrun]
            elif start is None:
                self._stages = [low - overrun, goal]
        self._reckoned = start is not None or not probe
        self.expected_ms = (LONGEST_GAP if probe else abs(self._stages[0] - self._at)) / position.speed
        self._aim()

    def begin(self, ramp_ms: int) -> None:
        self._first_count = self._position.sensor.read() if self._position.sensor.homes else None

    def check(self, ms: int) -> "str | None":
        return DONE if ms >= self._leg_ms or self._sensor_is_back() else None

    def step_ms(self, ms: int) -> float:
        return min(200, self._leg_ms - ms)

    def judge(self, why: str, powered_ms: float, windy: bool) -> str:
        position, low, high = self._position, self._mount["min_tilt"], self._mount["max_tilt"]
        degrees = position.pace[self.direction] * powered_ms
        self._at += self.direction * degrees
        if self._sensor_is_back():
            if position.sensor.homes and self._reckoned and position.tilt is not None:
                position.mismatch += position.tilt - self._at
            position.blind, position.guess = False, None
            return CANCELLED
        position.unseen += degrees
        if why == AT_SWITCH or (self._stages[0] - self._at) * self.direction < self._mount["dead_band"]:
            self._stages.pop(0)
            self._at = max(low, min(high, self._at))
        if self._reckoned:
            position.guess = max(low, min(high, self._at))
        if position.curve is None:
            position.forget()
        if self._stages and not self._probe and why != CANCELLED:
            self._aim()
            return AGAIN
        return DONE if position.curve is None else position.blind_fault()

    def _aim(self) -> None:
        position, goal = self._position, self._stages[0]
        # At the lower end, only a run upwards can show that the sensor works.
        self.direction = UP if goal > self._at or (self._probe and goal == self._at) else DOWN
        pace = position.pace[self.direction]
        if self._probe:
            self._leg_ms = max(LONGEST_GAP, 2 * _PULSES_AS_PROOF * position.resolution) / pace
        else:
            self._leg_ms = abs(goal - self._at) / pace + 200
        self._leg_ms = min(self._leg_ms, max(self._mount["stall_seconds"] * 1000, _BURST / position.speed))

    def _sensor_is_back(self) -> bool:
        position = self._position
        if position.curve is None:
            return False
        if self._first_count is None:
            return not position.blind
        return abs((position.sensor.read() or 0) - self._first_count) >= _PULSES_AS_PROOF
