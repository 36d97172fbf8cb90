"""Which run, if any, a target calls for: the dead band, reviews, homing, and moves by time."""

from suntilt_board.interfaces import FOREVER_MS, Goal
from suntilt_board.mount.moves import LONGEST_GAP, Travel
from suntilt_core.calibration import NEAR_END

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from suntilt_board.mount.moves import Run
    from suntilt_board.mount.supervisor import Supervisor
    from suntilt_board.saved_state import SavedState

_IDLE, _MEASURED, _WAITING, _MEASURED_AGAIN = range(4)  # The stages of a review.
_FIRST_REVIEW_MS = 600000
_FOLLOWING_REVIEW_MS = 1800000  # The sun's next step usually comes first, and measures the tilt anyway.
_SECOND_LOOK_MS = 60000  # No gust holds the panel away for as long.
_MISMATCH_IN_WIND = 15  # Degrees. Less is not worth a trip to the end of the travel.
_TIMED_TRUST_MS = 7 * 86400000
_FIRST_REPEAT_MS, _LONGEST_REPEAT_MS = 300000, 1800000


class RunChoice:
    """`homing` is None with an absolute sensor. `repeating` says that the run chosen repeats a stow.

    `drifts` is true of a counted position, but for a servo's.
    """

    def __init__(
        self,
        position: "Any",
        supervisor: "Supervisor",
        settings: "dict[str, Any]",
        state: "SavedState",
        homing: "Any",
    ) -> None:
        self.homing = homing
        self.repeating = False
        self._position, self._supervisor, self._state = position, supervisor, state
        self._mount, self._feedback = settings["mount"], settings["feedback"]
        self.drifts = bool(homing) and settings["drive"]["type"] != "servo"
        self._review_at, self._review_stage = 0, _MEASURED_AGAIN  # At boot, one measurement decides.
        self._just_homed = self._stowed_by_time = False
        self._booted = state.aim is not None
        # Run time shows neither ice on a move night nor a slip, so it is not trusted for long.
        expires = self.drifts and not position.sensor.senses and self._mount["keep_trying"]
        self._trusted_until = _TIMED_TRUST_MS if expires else None
        self._stowed_at = 0
        self._repeat_at: int | None = None
        self._repeat_ms = _FIRST_REPEAT_MS

    def choose(self, goal: Goal, target: float, now: int) -> "Run | None":
        """Called with the mount at rest. None means that it is at the target, or can get no nearer."""
        position, state = self._position, self._state
        self.repeating = goal.blowing and self._repeat_at is not None and now >= self._repeat_at
        reached = state.aim is not None and abs(target - state.aim) < 0.001
        if not reached:
            self._review_stage = _IDLE
        elif goal.attended:
            return None
        if position.curve is None or (position.blind and (self._mount["keep_trying"] or not self.homing)):
            return self._by_time(goal, target)
        if self.homing and self._needs_homing(goal, target, reached, now):
            homing: Run = self.homing.prepare(now, goal.stowing)
            return homing
        self.repeating = False
        if position.steady is None or position.misreadings:
            return None
        error = abs(target - position.steady)
        if reached and not self._review(error, now):
            return None
        if not reached and error <= self._mount["dead_band"]:
            self.arrived(goal, target, now)
            return None
        return Travel(position, self._mount, target, not state.failures)

    def quiet_ms(self, now: int, goal: Goal) -> int:
        wait = FOREVER_MS
        recheck_at = self.homing.recheck_at if self.homing else self._review_at
        for time in (recheck_at, self._trusted_until, self._repeat_at if goal.blowing else None):
            if time is not None and time > now:
                wait = min(wait, time - now)
        return wait

    def arrived(self, goal: Goal, target: float, now: int) -> None:
        # A gust may have hidden the true tilt, so a new target is soon looked at again.
        soon = _FOLLOWING_REVIEW_MS if goal.follower else _FIRST_REVIEW_MS
        self._review_at = now + (soon if self._review_stage == _IDLE else FOREVER_MS)
        self._state.aim, self._review_stage = target, _IDLE

    def start_afresh(self) -> None:
        """Take nothing for granted about where earlier runs left the mount."""
        self._state.aim = self._repeat_at = None
        self._just_homed = self._stowed_by_time = False

    def gale_begins(self) -> None:
        """After a lull, an unchecked stow is repeated soon, however long the wait had grown."""
        if self._repeat_at is not None:
            self._repeat_at = min(self._repeat_at, self._stowed_at + _FIRST_REPEAT_MS)
        self._repeat_ms = _FIRST_REPEAT_MS

    def ended(self, run: "Run", goal: Goal, complete: bool, now: int) -> None:
        """Note a run that has ended. A stow that nothing could check is repeated while the wind blows."""
        self._booted = False
        self._just_homed = complete and run is self.homing
        if run is self.homing and not self._position.blind:  # If it failed, the count must serve.
            self._position.mismatch = 0.0
        if self._just_homed and self._trusted_until is not None:
            self._trusted_until = now + _TIMED_TRUST_MS
        if not complete or not goal.stowing:
            return
        self._stowed_by_time = run.by_time
        unchecked = (self._just_homed and not self.homing.has_evidence) if self.homing else run.by_time
        if unchecked and self._at_an_end(self._mount["stow_tilt"]):
            self._stowed_at, self._repeat_at = now, now + self._repeat_ms
            self._repeat_ms = min(2 * self._repeat_ms, _LONGEST_REPEAT_MS)

    def _at_an_end(self, tilt: float) -> bool:
        return not self._mount["min_tilt"] + NEAR_END < tilt < self._mount["max_tilt"] - NEAR_END

    def _review(self, error: float, now: int) -> bool:
        """Whether a mount that had arrived must be put right. It takes two measurements, a minute apart."""
        if self.homing:
            return False
        if self._review_stage == _IDLE and error > self._mount["runaway_angle"] + self._mount["dead_band"]:
            self._review_at = now
        if now < self._review_at:
            return False
        if self._review_stage in (_IDLE, _WAITING):
            self._review_stage += 1
            self._supervisor.measure(now)
        elif error <= 2 * self._mount["dead_band"]:
            self._review_at, self._review_stage = now + FOREVER_MS, _IDLE
        elif self._review_stage == _MEASURED:
            self._review_at, self._review_stage = now + _SECOND_LOOK_MS, _WAITING
        else:
            return True
        return False

    def _needs_homing(self, goal: Goal, target: float, reached: bool, now: int) -> bool:
        position, recheck_at = self._position, self.homing.recheck_at
        if not position.known:
            return True
        if not self.drifts:
            return False
        if goal.stowing and target <= self._mount["min_tilt"] + NEAR_END:
            return self.repeating or not (reached or self._just_homed)
        if goal.urgent:
            # After a jam the count is right, and after a loose wire the guess is. Only the end can tell.
            return abs(position.mismatch) > _MISMATCH_IN_WIND and recheck_at is None
        if position.stale or (recheck_at is not None and now >= recheck_at):
            return True
        if goal.follower:
            return bool(goal.follower.homing_due)
        # A move that fell due before this boot may have been made already, while the flash was full.
        if self._booted and not reached and not goal.attended:
            position.forget()
            return True
        self._booted = False
        moves = self._feedback["rehome_moves"]
        if not moves or goal.reason != "schedule":
            return False
        if self._trusted_until is not None and now >= self._trusted_until:
            return True
        due = self._state.since_home >= moves and recheck_at is None
        return bool(due and abs(target - position.steady) > self._mount["dead_band"] and not reached)

    def _by_time(self, goal: Goal, target: float) -> "Run | None":
        position, guess = self._position, self._position.best_guess()
        there = guess is not None and abs(target - guess) <= 2 * self._mount["dead_band"]
        may_stow = self._mount["keep_trying"] if position.curve else position.calibration_lost
        if goal.stowing and may_stow and (self.repeating or not (self._stowed_by_time or there)):
            probe = False
        elif position.curve is None or not self._mount["keep_trying"]:
            return None
        elif self.homing or (
            # Only a potentiometer fails at one spot and works beside it.
            self._feedback["type"] == "potentiometer"
            and guess is not None
            and not (there or goal.stowing)
            and position.unseen < 1.5 * LONGEST_GAP
        ):
            probe = True
        else:
            return None
        from suntilt_board.mount.dead_reckoning import ByTime

        if probe and goal.stowing and target <= self._mount["min_tilt"] + NEAR_END:
            target -= NEAR_END  # Never upwards in a storm.
        run = ByTime(position, self._mount, target, probe, self.repeating)
        run.goal = goal.tilt
        return run
