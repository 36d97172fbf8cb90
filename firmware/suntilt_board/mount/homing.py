"""Finding the lower end, on evidence. Loaded only for a sensor that counts from there."""

from suntilt_board import faults
from suntilt_board.interfaces import DOWN, FOREVER_MS, UP
from suntilt_board.mount.moves import (
    AGAIN,
    AT_SWITCH,
    CANCELLED,
    CRUISING_STEP_MS,
    DONE,
    FALSE_SWITCH,
    MOST_LEGS,
    SPARE_MS,
    Run,
    stall_ms,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from suntilt_board.mount.counting import CountedPosition

_LOWERING, _BACKING_OFF, _RETURNING, _SURVEYING = range(4)
_EXACT = 1.0  # Degrees from the lower end within which the count alone vouches for it.
_HOME_ERROR = 3.0  # Degrees by which a count may have drifted. Any higher, the mount is blocked.
_SWITCH_ERROR = 5.0
_RECKONING_MARGIN = 1.5  # For a mount that ran faster than was reckoned while its pulses were missed.
_RECKONING_ERROR = 9.0  # Degrees: the count's own drift, and what the mount ran before the silence was seen.
_BACK_OFF = 2.5  # Degrees within which a working switch opens again.
_PULSES_AS_PROOF = 3
_DAYS_BEFORE_SURVEY = 3


class Homing(Run):
    """Down to the lower end: to its switch, until the pulses stop, or for longer than it can take.

    Pulses also stop at a jam or a cut wire, and a cut wire also reads as a switch. So unless the count
    agrees, the mount backs off until pulses come or the switch opens, and then returns. One object serves
    every homing, since it remembers obstacles.
    """

    def __init__(self, position: "CountedPosition", settings: "dict[str, Any]", switches: "Any") -> None:
        self._position, self._mount = position, settings["mount"]
        self._switches = switches if switches and switches.fitted(DOWN) else None
        self._down_ms: float = settings["feedback"].get("down_seconds", self._mount["travel_seconds"]) * 1000
        self.has_evidence = bool(position.sensor.senses or self._switches)
        self.recheck_at: int | None = None  # When to see whether an obstacle has gone.
        self._blocked_count: float | None = None
        self._blocked_days = self._switch_test_at = 0
        self._switch_test_wait = FOREVER_MS

    def prepare(self, now: int, stowing: bool) -> "Homing":
        position, mount, curve = self._position, self._mount, self._position.curve
        # The lower end may lie below min_tilt. The mount may be anywhere, whatever the count says.
        self._home = curve.at(0) if curve else mount["min_tilt"]
        strokes = (mount["max_tilt"] - self._home) / (mount["max_tilt"] - mount["min_tilt"])
        if curve and not position.sensor.senses:  # Tilt is not linear in run time.
            strokes = curve.inverse().at(mount["max_tilt"]) / (mount["travel_seconds"] * 1000)
        self.expected_ms = self._down_ms * (strokes + 0.25)
        self._limit_ms: float = 2 * self.expected_ms + SPARE_MS
        self._blind_ms: float = self._down_ms * (strokes + (0.75 if stowing else 0.25))
        self._now, self._stowing, self._false_switches = now, stowing, 0
        self._stage, self.direction = _LOWERING, DOWN
        return self

    def begin(self, ramp_ms: int) -> None:
        position = self._position
        self._first_count = self._count = position.sensor.read() or 0
        self._counted_ms, self._ramp_ms = 0, ramp_ms
        self._silence_ms = stall_ms(position, self._mount)
        usual_ms = _PULSES_AS_PROOF * position.resolution / position.speed
        self._proof_ms = usual_ms if position.curve else self._silence_ms

    def check(self, ms: int) -> "str | None":
        position = self._position
        count = position.sensor.read() or 0
        if count != self._count:
            self._count, self._counted_ms = count, ms
        if self._stage == _BACKING_OFF:
            if self._testing_switch:
                if not self._switches.reached(DOWN):  # type: ignore[union-attr]
                    return DONE
                if ms >= self._ramp_ms / 2 + _BACK_OFF / position.speed:
                    return faults.LIMIT
            elif self._pulsed():
                return DONE
            elif ms >= self._ramp_ms + max(self._silence_ms / 2, 2 * self._proof_ms):
                return faults.STALL
        if position.sensor.senses and ms - self._counted_ms >= self._silence_ms:
            return faults.STALL
        if not self.has_evidence and ms >= self._blind_ms:
            return DONE
        return faults.TIMEOUT if ms >= self._limit_ms else None

    def step_ms(self, ms: int) -> float:
        if self._stage == _BACKING_OFF:
            return 100
        if self._position.sensor.senses:
            return CRUISING_STEP_MS / 2
        return (self._limit_ms if self._switches else self._blind_ms) - ms

    def judge(self, why: str, powered_ms: float, windy: bool) -> str:
        if why == CANCELLED:
            return why
        if why == faults.TIMEOUT:
            self._position.forget()
            return why
        if why == FALSE_SWITCH:
            self._false_switches = 0 if powered_ms > 2000 else self._false_switches + 1
            return AGAIN if self._false_switches < 3 * MOST_LEGS else faults.LIMIT
        if why == faults.STALL:  # In case it is the wire that failed.
            self._position.reckon(self.direction, min(powered_ms, self._silence_ms))
        if self._stage == _SURVEYING:
            return self._judge_survey()
        if self._stage == _BACKING_OFF:
            if why == DONE:
                return self._next(_RETURNING)
            if why == faults.STALL:
                self._position.fell_silent()
            return faults.LIMIT if why == AT_SWITCH else why
        if why == AT_SWITCH:
            return self._judge_switch(bool(powered_ms))
        return self._found() if why == DONE else self._judge_silence()

    def _judge_switch(self, was_open: bool) -> str:
        height = self._height()
        agrees = was_open and self._may_be_the_end() if height is None else height <= _SWITCH_ERROR
        if self._stage == _RETURNING or agrees:
            return self._found()
        if not was_open:
            # Each test of a cut wire raises the panel, and it cannot come down again. So they are rare.
            trusts_count = height is not None and not self._position.mismatch
            if self._now < self._switch_test_at or (self._stowing and trusts_count):
                return faults.LIMIT
            self._switch_test_at = self._now + self._switch_test_wait
            self._switch_test_wait *= 4
        return self._next(_BACKING_OFF, testing_switch=True)

    def _judge_silence(self) -> str:
        position, height, pulsed = self._position, self._height(), self._pulsed()
        if self._stage == _LOWERING:
            if pulsed and height is not None and abs(height) <= _EXACT and not self._switches:
                return self._found()
            if pulsed or self._count != self._blocked_count:
                return self._next(_BACKING_OFF)
        elif self._count == self._first_count:
            position.fell_silent()
            return faults.STALL
        elif not self._switches and (self._may_be_the_end() if height is None else height <= _HOME_ERROR):
            return self._found()
        return self._judge_obstacle()

    def _judge_obstacle(self) -> str:
        """The pulses work, and stop well above the lower end. The count serves until the obstacle goes."""
        position = self._position
        position.stale, position.guess, self._blocked_count = False, None, self._count
        if self.recheck_at is None or (self._now >= self.recheck_at and not self._stowing):
            self.recheck_at, self._blocked_days = self._now + FOREVER_MS, self._blocked_days + 1
            if self._blocked_days == _DAYS_BEFORE_SURVEY and not self._switches:
                return self._next(_SURVEYING)
        return faults.STALL

    def _judge_survey(self) -> str:
        """An obstacle that stays may be the lower end after all. Then the whole travel lies above it."""
        risen, curve = self._count - self._first_count, self._position.curve
        if curve and curve.at(risen) >= self._mount["max_tilt"] - _EXACT:
            return self._found(risen)
        return faults.STALL

    def _height(self) -> "float | None":
        """Degrees above the lower end by the count. None if there is none, or it may have missed pulses."""
        position = self._position
        return None if position.tilt is None or position.missed_pulses else position.tilt - self._home

    def _may_be_the_end(self) -> bool:
        """With no height to go by. A stow must not take a snow drift or a loose switch for the end."""
        tilt, mismatch = self._position.tilt, self._position.mismatch
        if tilt is None or not mismatch or not self._stowing:
            return True
        return tilt - self._home <= _RECKONING_ERROR + _RECKONING_MARGIN * max(0, mismatch)

    def _pulsed(self) -> bool:
        return abs(self._count - self._first_count) >= _PULSES_AS_PROOF

    def _next(self, stage: int, testing_switch: bool = False) -> str:
        self._stage, self._testing_switch = stage, testing_switch
        self.direction = DOWN if stage == _RETURNING else UP
        return AGAIN

    def _found(self, count: float = 0) -> str:
        self._position.count_from(count)
        self.recheck_at = self._blocked_count = None
        self._blocked_days = self._switch_test_at = 0
        self._switch_test_wait = FOREVER_MS
        return DONE
