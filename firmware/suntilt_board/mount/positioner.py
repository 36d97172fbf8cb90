"""Brings the mount to its goal: starts each run, and deals with its outcome."""

from suntilt_board import faults
from suntilt_board.interfaces import FOREVER_MS, Goal
from suntilt_board.mount.moves import CANCELLED, DONE, STALLED_SHARE, Jog, Travel
from suntilt_board.mount.retries import Retries
from suntilt_board.mount.run_choice import RunChoice
from suntilt_board.mount.runaway import CONFIRMED, SUSPECTED
from suntilt_board.mount.supervisor import Supervisor
from suntilt_board.mount.tilt_sensor import Position, to_tenths

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from suntilt_board.mount.moves import Run
    from suntilt_board.saved_state import SavedState

_HEADWAY = 2.0  # Degrees. A move that got this far before the power went did not cause the cut.
_SOUND_MS = 10000  # For which a sensor must work again before its fault is tried.
_SPRING_BACK_MS = 3600000
_CAUSES = {"move": "on command", "stow": "to stow", "button": "by button", "clock": "to await the clock"}


class Positioner:
    """`pending` is a run that waits for the motor, and `cooling` says that it waits for the duty limit.

    `manual` is an operator's jog or homing, which goes before the goal.
    """

    def __init__(
        self,
        parts: "dict[str, Any]",
        settings: "dict[str, Any]",
        state: "SavedState",
        uptime: "Callable[[], int]",
    ) -> None:
        sensor, homing = parts["feedback"], None
        if sensor.homes:
            from suntilt_board.mount.counting import CountedPosition
            from suntilt_board.mount.homing import Homing

            counted = CountedPosition(sensor, settings, state)
            homing = Homing(counted, settings, parts.get("limits"))
        self.position: Position = counted if homing else Position(sensor, settings, state)
        self.supervisor = Supervisor(parts, settings, self.position)
        self.retries = Retries(settings["mount"], state)
        self.goal = Goal()
        self.pending: Run | None = None
        self.manual: Run | None = None
        self.cooling = False
        self._choice = RunChoice(self.position, self.supervisor, settings, state, homing)
        self._mount, self._state, self._uptime = settings["mount"], state, uptime
        self._start_at = self._sprang_until = 0
        self._sprang_from = self._sprang_by = self._fruitless_ms = 0.0
        self._was_stowing = True  # A stow that outlasts a power cut does not begin again.
        self._was_windy = self._was_blowing = self._was_blind = self._has_run = self._failed_running = False
        self._recovering = state.moving
        self._started_from: float | None = None
        self._for = Goal()  # As it was when the latest run began.
        self._routine = False  # That run is not worth a write to flash.

    def watch(self, now: int) -> None:
        """Read the sensor, and deal with whatever ended."""
        supervisor, position, state = self.supervisor, self.position, self._state
        run, supervisor.windy = supervisor.run, self.goal.windy
        outcome = supervisor.step(now)
        if outcome in (CONFIRMED, SUSPECTED):
            position.forget()
            # A suspicion takes a move to settle, and none may start with somebody at the mount.
            final = outcome == CONFIRMED or state.attended()
            self._fail(faults.RUNAWAY, now, final, supervisor.runaway.origin)
        elif outcome and run:
            self._conclude(run, outcome, now)
        if supervisor.run:
            return
        if self._recovering and supervisor.ready(now, True):
            self._recover(now)
        if position.blind != self._was_blind and not position.sensor.homes:
            self._was_blind = position.blind
            if position.blind and state.fault not in (faults.SENSOR, faults.RUNAWAY) and not state.latched:
                self._fail(faults.SENSOR, now)
            elif not position.blind and state.fault == faults.SENSOR and not self._failed_running:
                self.retries.hasten(now + _SOUND_MS)
        if now < self._sprang_until and state.fault in faults.DANGEROUS and supervisor.ready(now):
            self._clear_if_sprung_back()

    def pursue(self, now: int) -> None:
        """Head for the goal, or stop if there is none."""
        supervisor, state, goal, retries = self.supervisor, self._state, self.goal, self.retries
        self._note_changes(now)
        if state.fault and not retries.trying and not supervisor.run and self.ms_to_retry(now) == 0:
            retries.begin(goal.blowing or now < retries.due_at)
        elif retries.trying and ((state.latched and not goal.urgent) or self._cannot_try()):
            retries.trying = False
        blocked = retries.blocked()
        target, run = None if blocked else goal.tilt, supervisor.run
        if run and not self.manual and (target is None or run.goal not in (None, target)):
            supervisor.cancel(now)
        supplied = (self.manual or not blocked) and state.hold != "stop" and not supervisor.runaway.isolating
        supervisor.motor.supply(bool(supplied), now)
        if run:
            self.pending, self.cooling = None, False
        elif supervisor.ready(now, goal.stowing) and not self._recovering:
            self.pending, self.cooling = self.manual, False
            if not self.manual and target is not None:
                self.pending = self._choice.choose(goal, target, now)
            if self.pending:
                self._start_when_ready(self.pending, now)
            elif not self.position.in_doubt():
                self._rest(target, now)

    def moving(self) -> bool:
        """Whether the mount is on its way, or is about to be."""
        if self.supervisor.run or self.manual:
            return True
        target = self.goal.tilt
        if target is None or self.retries.blocked() or self.position.curve is None:
            return False
        aim = self._state.aim
        return bool(self.pending) or (not self._state.fault and (aim is None or abs(target - aim) > 0.001))

    def ms_to_retry(self, now: int) -> "int | None":
        if self.retries.trying and self.pending:
            return max(0, self._start_at - now)
        if not self.retries.blocked() or self._cannot_try():
            return None
        return self.retries.ms_to_next(now, self.goal.urgent, self.goal.blowing)

    def quiet_ms(self, now: int) -> int:
        """How long nothing will happen here unless the goal or a reading changes."""
        wait = self.supervisor.quiet_ms(now)
        if self.supervisor.run:
            return wait
        if self.pending and self._start_at > now:
            wait = min(wait, self._start_at - now)
        retry = None if self.pending else self.ms_to_retry(now)
        return min(wait, self._choice.quiet_ms(now, self.goal), FOREVER_MS if retry is None else retry)

    def jog(self, direction: int, ms: int, end: "float | None") -> None:
        self.manual = Jog(self.position, direction, ms, end)

    def home(self) -> None:
        self.manual = self._choice.homing.prepare(self._uptime(), False)

    def interrupt(self, now: int) -> None:
        """Stop now, and look afresh at whatever goal comes next."""
        self.supervisor.cancel(now)
        self._choice.start_afresh()
        self.manual = self.pending = None
        self.cooling, self._sprang_until = False, 0

    def _cannot_try(self) -> bool:
        """Only a move can show that a fault has passed, unless it is the sensor's."""
        return self.goal.tilt is None and self._state.fault != faults.SENSOR

    def _note_changes(self, now: int) -> None:
        goal, retries = self.goal, self.retries
        if goal.stowing and not self._was_stowing:
            self._choice.start_afresh()
            if self.supervisor.run is self._choice.homing and self.position.tilt is not None:
                self.supervisor.cancel(now)
        if goal.blowing and not self._was_blowing:
            self._choice.gale_begins()
        if self._was_windy and not goal.windy:
            retries.stow_failed_at = None
            retries.hasten(now)
        self._was_stowing, self._was_blowing, self._was_windy = goal.stowing, goal.blowing, goal.windy

    def _rest(self, target: "float | None", now: int) -> None:
        """There is no run to make."""
        state, position, retries = self._state, self.position, self.retries
        if retries.trying and position.blind:
            if self.goal.urgent:
                retries.stow_failed_at = now
            self._fail(position.blind_fault(), now)
        elif retries.trying or (state.failures and target is not None):
            retries.nothing_to_try(now)

    def _start_when_ready(self, run: "Run", now: int) -> None:
        motor, state, goal = self.supervisor.motor, self._state, self.goal
        # A warm motor is a smaller risk than a gale, but a stow that keeps failing must keep to the duty.
        first_stow = goal.stowing and self.retries.stow_is_fresh(now) and not self._choice.repeating
        sees_stall = goal.stowing and self.position.sensor.senses and not run.by_time
        run_ms = 2000 * self._mount["stall_seconds"] if sees_stall else run.expected_ms
        cooling = 0 if first_stow else motor.cooling_ms(run_ms)
        self.cooling, self._start_at = cooling > 0, now + max(cooling, motor.pause_ms(run.direction, now))
        if now < self._start_at:
            return
        # The first run after a boot is always recorded, so a supply that fails at each start is still caught.
        # So is each move of a count, or a power cut in a gale would send a flat panel to its end to home.
        following = goal.follower and goal.follower.routine and not (state.failures or self._choice.drifts)
        self._routine = self._has_run and bool(
            following or self._choice.repeating or (goal.windy and not self.retries.stow_is_fresh(now))
        )
        self._for = goal.copy()
        self._has_run, self.pending, self._started_from = True, None, self.position.sensed
        state.start_tilt, state.aim = self.position.best_guess(), None
        if not self._routine or state.reading is not None:
            # Written first: if starting the motor resets the board, the next boot must know.
            state.moving, state.reading = not self._routine, None
            state.save()
        self.supervisor.start(run, self._uptime())  # Afresh, since a write to flash takes time.

    def _conclude(self, run: "Run", outcome: str, now: int) -> None:
        state, position, choice = self._state, self.position, self._choice
        if run is self.manual and outcome != CANCELLED:  # One that was called off may be wanted anew.
            self.manual = None
        self._log_run(run, outcome)
        choice.ended(run, self.goal, outcome == DONE or (run.by_time and outcome != CANCELLED), now)
        if outcome == CANCELLED and self._wasted(run):
            outcome = faults.STALL
        if outcome in faults.ALL:
            if self._for.urgent and (run.by_time or not position.blind):  # Else it goes by time at once.
                self.retries.stow_failed_at = now
            # An operator's own move is never tried again: they may be reaching in to see why it failed.
            final = self._for.attended and not self.goal.urgent and not (run.by_time and self.goal.stowing)
            if outcome in (faults.STALL, faults.LIMIT) and state.fault == faults.RUNAWAY:
                outcome, final = faults.RUNAWAY, True  # It ran to an end by itself, and will not leave.
            wrong = outcome == faults.WRONG_DIRECTION
            self._fail(outcome, now, final or wrong, state.start_tilt if wrong else None)
            self._failed_running = not run.by_time
            return
        if outcome == DONE and run is choice.homing:
            state.since_home = 0
        elif outcome == DONE and run.goal is not None:
            state.since_home += position.sensor.homes
            choice.arrived(self._for, run.goal, now)
            self.retries.succeed()
        if (
            state.moving
            or not self._routine
            or (outcome == DONE and not self._for.follower and not choice.repeating)
        ):
            state.moving = False
            position.remember()
            state.save()

    def _wasted(self, run: "Run") -> bool:
        """Whether runs that were called off too soon to judge add up to a stall."""
        position, start, ms = self.position, self._started_from, self.supervisor.motor.powered_ms
        if start is None or position.sensed is None or not position.sensor.senses or self._for.attended:
            return False
        stuck = abs(position.sensed - start) < STALLED_SHARE * position.speed * ms + 2 * position.noise
        self._fruitless_ms = self._fruitless_ms + ms if stuck else 0
        return self._fruitless_ms > 1000 * self._mount["stall_seconds"] or bool(stuck and self._state.fault)

    def _log_run(self, run: "Run", outcome: str) -> None:
        state, follower = self._state, self._for.follower
        start, end = state.start_tilt, self.position.best_guess()
        cause = _CAUSES.get(self._for.reason, "for " + self._for.reason)
        if run is self._choice.homing:
            if follower and follower.homing_due and outcome != CANCELLED:
                follower.homing_due = False
                if outcome == DONE:
                    follower.homed()
            elif outcome == DONE and not self._routine:
                state.log("homed")
        elif run.by_time:
            if self.goal.stowing and end is not None and end != start and not self._routine:
                state.log("moved", f"by time to about {to_tenths(end):.0f} {cause}")
        elif isinstance(run, Travel) and start is not None and end is not None:
            if follower and outcome == DONE:
                follower.moved(start, end)
            elif outcome in (DONE, CANCELLED) and not follower:
                journey = f"{to_tenths(start):.1f} to {to_tenths(end):.1f} {cause}"
                state.log("moved" if outcome == DONE else CANCELLED, journey)

    def _recover(self, now: int) -> None:
        """The last run never ended: the board was reset during it."""
        state, tilt = self._state, self.position.steady
        self._recovering = state.moving = False
        state.log("interrupted")
        if tilt is None or state.start_tilt is None or abs(tilt - state.start_tilt) < _HEADWAY:
            if state.failures >= max(1, self._mount["retries"]) or state.fault:
                self.retries.stow_failed_at = now if self.goal.urgent else None
                self._fail(faults.BROWNOUT, now, state.attended() and not self.goal.urgent)
            else:
                state.failures += 1
        state.save()

    def _clear_if_sprung_back(self) -> None:
        """Neither a weld nor reversed wires bring the panel back with the motor off, but a gust does."""
        tilt, state = self.position.steady, self._state
        if tilt is None or self.position.misreadings or not self._sprang_by:
            return
        if (tilt - self._sprang_from) / self._sprang_by < 0.3:
            state.latched, self._sprang_until = False, 0
            self.retries.succeed()
            state.save()

    def _fail(self, fault: str, now: int, final: bool = False, origin: "float | None" = None) -> None:
        """`origin` is the tilt that the mount left by itself, or in the wrong direction."""
        state, position = self._state, self.position
        self.supervisor.motor.supply(False, now)
        if origin is not None and self._mount["keep_trying"] and not state.latched:
            self._sprang_from, self._sprang_until = origin, now + _SPRING_BACK_MS
            self._sprang_by = 0 if position.tilt is None else position.tilt - origin
        self.manual = self.pending = None
        self.cooling = self._failed_running = False
        was_moving, state.moving = state.moving, False
        if not state.attended():
            state.aim = None
        position.remember()
        tilt = position.tilt
        detail = "" if tilt is None else f" at {to_tenths(tilt):.1f}"
        if fault == faults.SENSOR and position.sensor.trouble:
            detail += f" ({position.sensor.trouble})"
        # Just after a brownout, the wind has not been measured yet.
        in_storm = self.goal.windy if fault == faults.BROWNOUT else self.goal.blowing
        if not self.retries.fail(fault, detail, now, final, in_storm) and was_moving:
            state.save()
