"""What a run watches for while the motor is on, and how it is judged once the mount has settled.

A suspicion is enough to stop the motor, since that does no harm. It becomes a fault only if the averaged
readings at rest bear it out. Otherwise the run goes on, in another leg.
"""

from suntilt_board import faults
from suntilt_board.interfaces import DOWN, UP
from suntilt_board.mount.trend import Trend
from suntilt_core.calibration import NEAR_END

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from suntilt_board.mount.tilt_sensor import Position

DONE, CANCELLED, AGAIN = "done", "cancelled", "again"
AT_SWITCH = "switch"  # A reason to stop, which the supervisor turns into FALSE_SWITCH if it does not last.
FALSE_SWITCH = "false-switch"
FINE_STEP_MS = 20
CRUISING_STEP_MS = 400
STALLED_SHARE = 0.15  # Of the usual speed.
LONGEST_GAP = 2.0  # Degrees that are run without readings, to cross a worn spot of a potentiometer.
SPARE_MS = 5000
MOST_LEGS = 3  # In a row, without headway.
_NOISY_STEP_MS = 70  # Seven readings to each swing of a panel that rocks at 2 Hz.
_WRONG_WAY = 2.0  # Degrees lost from the furthest point reached.
_COAST_MS = 60  # How early to switch off for a mount that runs on.
_NEAR_SWITCH = 3.0
_LONGEST_STALL = 4.0  # Degrees of usual travel. With the sample settings that is stall_seconds.


def stall_ms(position: "Position", mount: "dict[str, Any]") -> float:
    """How long it takes to be sure of a stall: longer for a slow mount with a noisy or coarse sensor."""
    speed = position.speed
    # The time at which the usual speed is six standard errors of a line through readings 0.4 s apart.
    needed = (6 * max(position.noise, 0.05) / speed) ** (2 / 3) * (12 * CRUISING_STEP_MS) ** (1 / 3)
    needed = max(min(needed, _LONGEST_STALL / speed), 3 * position.resolution / speed)
    return float(max(mount["stall_seconds"] * 1000, needed))


class Run:
    """One or more legs of the motor. `ms` counts from the start of a leg."""

    goal: "float | None" = None
    direction = DOWN
    expected_ms = 0.0
    rest_ms = 0  # Between legs.
    by_time = False

    def begin(self, ramp_ms: int) -> None:
        """A leg starts."""

    def check(self, ms: int) -> "str | None":
        """Why to stop the motor: DONE, or the fault that is suspected. None to carry on."""
        raise NotImplementedError

    def step_ms(self, ms: int) -> float:
        return CRUISING_STEP_MS

    def judge(self, why: str, powered_ms: float, windy: bool) -> str:
        """DONE, CANCELLED, a fault, or AGAIN for another leg. `why` is the reason that this one stopped."""
        return DONE


class Travel(Run):
    """From a known tilt to a goal. `wary` allows another leg after a stall that a gust could explain."""

    def __init__(self, position: "Position", mount: "dict[str, Any]", goal: float, wary: bool) -> None:
        self.goal = self._goal = goal
        self._position, self._mount, self._wary = position, mount, wary
        self._legs = self._wrong_legs = 0
        # Under 1, this eases the test for a stall, once false alarms have shown that the drive is slow.
        self._vigour = self._last_share = 1.0
        self._left = self._limit_ms = self._noise = 0.0
        self._aim()

    def begin(self, ramp_ms: int) -> None:
        # Noise from the motor is gone at rest, and will be back.
        self._position.noise = self._most_noise = max(self._position.noise, self._noise)
        self._watch_ms = stall_ms(self._position, self._mount)
        self._trend = Trend(self._watch_ms)
        self._ramp_ms = min(ramp_ms, self._trend.window_ms / 4)
        self._least_left = self._left
        self._backwards = self._seen_ms = self._blind_ms = 0

    def check(self, ms: int) -> "str | None":
        position, trend, tilt = self._position, self._trend, self._position.sensed
        if tilt is None:
            return self._check_gap(ms) if position.misreadings else None
        self._seen_ms, self._blind_ms = ms, 0
        if position.sensor.senses and ms >= self._ramp_ms:
            trend.add(ms, tilt)
            # Part of a swing looks straight, so only a whole window can show that the noise has gone.
            whole = ms >= self._watch_ms
            if trend.count > 3 and not position.sensor.homes and (whole or trend.scatter > position.noise):
                position.noise = self._noise = (trend.scatter + position.noise) / 2
                if position.noise > self._most_noise:  # The watch never shortens within a leg.
                    self._watch_ms, self._most_noise = stall_ms(position, self._mount), position.noise
                trend.window_ms = self._watch_ms * (1.15 if position.noisy() else 1)
        speed, noisy = trend.speed * self.direction, position.noisy()
        if noisy:
            tilt, speed = self._smoothed(ms)
        self._speed = max(speed, position.speed)
        self._left = left = (self._goal - tilt) * self.direction
        if ms and left <= self._speed * (_COAST_MS if position.sensor.senses else FINE_STEP_MS / 2):
            return DONE
        self._least_left = min(left, self._least_left)
        self._backwards = (
            self._backwards + 1 if left - self._least_left > _WRONG_WAY + 2 * position.noise else 0
        )
        if self._backwards > 1:
            return faults.WRONG_DIRECTION
        if trend.count > 2 and ms >= self._watch_ms * (0.85 if noisy else 1) and self._stalled():
            return faults.STALL
        return faults.TIMEOUT if ms >= self._limit_ms else None

    def step_ms(self, ms: int) -> float:
        if self._backwards:
            return FINE_STEP_MS
        position, window = self._position, self._watch_ms
        # Until its speed is measured, allow for a mount four times as fast as its settings say.
        share = 0.8 if self._trend.count > 1 or not position.sensor.senses else 0.25
        longest = max(_NOISY_STEP_MS, window / 36) if position.noisy() else CRUISING_STEP_MS
        wait = min(longest, share * self._left / self._speed)
        return min(wait, window - ms) if ms < window else wait

    def judge(self, why: str, powered_ms: float, windy: bool) -> str:
        position, tilt = self._position, self._position.steady
        if position.misreadings or tilt is None:
            position.reckon(self.direction, self._blind_ms)
            position.fell_silent()
            return faults.SENSOR
        gained, left = (tilt - self._start) * self.direction, (self._goal - tilt) * self.direction
        if why == DONE and gained > _LONGEST_STALL and powered_ms and not position.noisy():
            position.pace[self.direction] = gained / powered_ms
        end = self._mount["max_tilt" if self.direction == UP else "min_tilt"]
        at_end = abs(self._goal - end) <= NEAR_END
        if abs(left) <= self._mount["dead_band"] + position.noise / 8:
            return DONE
        if why == AT_SWITCH:
            if at_end and left <= _NEAR_SWITCH:
                return DONE
            position.doubt()
            if windy and powered_ms:  # The switch closed as it ran, so its wire is sound.
                position.mismatch = tilt - end
            return faults.LIMIT
        if why == faults.STALL and at_end and abs(left) <= NEAR_END + position.noise:
            return DONE
        self._legs = 0 if gained > 1 and left > 0 else self._legs + 1
        fault = self._confirm(why, gained, powered_ms, windy)
        if fault:
            self._distrust_count(fault, windy)
            return fault
        if self._legs >= MOST_LEGS:  # It gets no nearer, and must not hunt.
            if why == DONE:
                return DONE
            return {FALSE_SWITCH: faults.LIMIT, faults.SENSOR: faults.SENSOR}.get(why, faults.STALL)
        if why == faults.STALL and powered_ms:
            # A jam also makes one leg look slow, so it takes two.
            share = gained / (position.speed * powered_ms)
            self._vigour, self._last_share = max(0.5, min(1, max(share, self._last_share)) ** 2), share
        self._aim()
        return AGAIN

    def _aim(self) -> None:
        position = self._position
        self._start = position.steady or 0.0
        self.direction = UP if self._goal > self._start else DOWN
        self._left, self._speed = abs(self._goal - self._start), position.speed
        self.expected_ms = expected = self._left / position.speed
        self._limit_ms = min(3 * expected, max(2000 * self._mount["travel_seconds"], 2 * expected)) + SPARE_MS

    def _stalled(self) -> bool:
        position = self._position
        share, usual = self._trend.speed * self.direction / position.speed, position.speed * self._watch_ms
        if share < -0.5 and usual < 1.5 * _WRONG_WAY:
            return False  # A slow mount needs longer than this to show that its wires are reversed.
        # Noise can hide a stall, so the more there is, the more headway must show.
        return share < min(0.5 * self._vigour, STALLED_SHARE + 2 * position.noise / usual)

    def _smoothed(self, ms: int) -> tuple[float, float]:
        """The tilt and speed now, from the mean of the readings and the mean speed since the start."""
        trend, pace = self._trend, self._position.pace[self.direction]
        if not trend.count:
            return self._start + self.direction * pace * ms / 2, pace
        # The known pace counts for as much as two seconds of readings.
        speed = ((trend.mean - self._start) * self.direction + pace * 2000) / (trend.mean_ms + 2000)
        return trend.mean + self.direction * speed * (ms - trend.mean_ms), speed

    def _check_gap(self, ms: int) -> "str | None":
        position, trend = self._position, self._trend
        self._blind_ms = ms - self._seen_ms
        # A mount that was slowing may be jammed, and gets less time.
        share = min(1, trend.speed * self.direction / position.speed) if trend.count > 2 else 1
        allowed = CRUISING_STEP_MS + share * LONGEST_GAP / position.speed if self._mount["keep_trying"] else 0
        return faults.SENSOR if position.misreadings > 3 and self._blind_ms > allowed else None

    def _confirm(self, why: str, gained: float, powered_ms: float, windy: bool) -> "str | None":
        """The fault that the tilt at rest bears out, if any."""
        position, trend = self._position, self._trend
        if why == faults.TIMEOUT:
            return why
        if why not in (faults.STALL, faults.WRONG_DIRECTION):
            return None
        if gained < -_WRONG_WAY / 2 - position.noise:
            # A gust can push the panel back once. Reversed wires do so smoothly, and every time.
            plain = trend.speed * self.direction < 0 and not windy and not position.noisy()
            self._wrong_legs += 1
            return faults.WRONG_DIRECTION if plain or self._wrong_legs >= MOST_LEGS else None
        self._wrong_legs = 0
        if why == faults.WRONG_DIRECTION:
            return None
        usual = position.speed * trend.window_ms
        if (self._start - trend.mean) * self.direction + gained > usual / 4:
            return None  # It rests well past the mean of the last readings, so it was still moving.
        # A jam bends the line of readings by less than this. Anything more may have hidden the headway.
        if position.noisy() or max(trend.scatter, self._noise) > usual / 8:
            if gained > 2 * STALLED_SHARE * position.speed * powered_ms:
                return None
            if self._wary and not position.noisy():  # A gust may still be holding it back.
                self._wary = False
                return None
        return why

    def _distrust_count(self, fault: str, windy: bool) -> None:
        position = self._position
        position.doubt()
        if position.sensor.homes and fault == faults.STALL:
            position.reckon(self.direction, self._watch_ms)  # In case it is the wire that failed.
            if windy:  # In calm, a homing tells a jam from an obstacle. In wind there is no time for one.
                position.fell_silent()


class Jog(Run):
    """A short run that needs no calibration. It ends early at `end`, if that and the tilt are known."""

    def __init__(self, position: "Position", direction: int, ms: int, end: "float | None") -> None:
        self.direction, self.expected_ms = direction, ms
        self._position, self._end = position, end

    def check(self, ms: int) -> "str | None":
        tilt = self._position.tilt
        at_end = tilt is not None and self._end is not None and (self._end - tilt) * self.direction <= 0
        return DONE if at_end or ms >= self.expected_ms else None

    def step_ms(self, ms: int) -> float:
        return min(FINE_STEP_MS, self.expected_ms - ms)
