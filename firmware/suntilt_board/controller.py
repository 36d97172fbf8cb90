"""Steps the mount towards where it should be, and takes an operator's commands. See docs/controller.md.

It touches no hardware and never sleeps. It is handed its parts, and each step says when the next is due.
"""

from suntilt_board import faults
from suntilt_board.control.clock_check import Timekeeper
from suntilt_board.control.priorities import Priorities
from suntilt_board.control.schedule_source import ScheduleSource
from suntilt_board.interfaces import DOWN, UP, ticks_between
from suntilt_board.mount.positioner import Positioner
from suntilt_board.mount.tilt_sensor import to_tenths
from suntilt_board.saved_state import STATE_LOST, SavedState
from suntilt_core.calibration import is_number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from suntilt_board.storage import Store

IDLE_STEP_MS = 1000
LONGEST_JOG_MS = 2000  # Too short to harm a jammed motor, so a jog needs no working sensor.
_SAVE_AGAIN_MS = 600000
_HELD = ("stop", "move", "manual", "button", STATE_LOST)
_STOWED = ("stow", "wind", "snow", "night")


class Controller:
    """A command that cannot be carried out raises ValueError, and changes nothing.

    A `remote` command comes from the network, so nobody is at the mount.
    """

    def __init__(
        self,
        settings: "dict[str, Any]",
        parts: "dict[str, Any]",
        store: "Store",
        ticks_ms: "Callable[[], int]",
    ) -> None:
        self.settings = settings
        self._mount = settings["mount"]
        self._ticks_ms, self._tick, self._now = ticks_ms, ticks_ms(), 0
        self._saved_state = state = SavedState(store)
        self._save_again_at = _SAVE_AGAIN_MS
        self._timekeeper = Timekeeper(parts["clock"], state, self._mount["keep_trying"])
        self._timekeeper.update(0)
        state.log("boot")
        if store.is_lost("state"):
            state.log(STATE_LOST, "both copies are damaged")
            state.save()
        self._source = ScheduleSource(settings, state)
        self._positioner = Positioner(parts, settings, state, self._uptime)
        self._position, self._goal = self._positioner.position, self._positioner.goal
        self._priorities = Priorities(parts, settings, state, self._source, self._position)
        self._led = parts.get("led")
        if "buttons" in parts:
            from suntilt_board.control.buttons import ButtonControl

            self._priorities.buttons = ButtonControl(
                parts["buttons"], settings, state, self._interrupt, self._resume
            )
        self.step()

    @property
    def schedule(self) -> "Any":
        """The schedule in force, or None."""
        return self._source.schedule

    def step(self) -> int:
        """Do what is due, and return the milliseconds until the next step. An earlier one does no harm."""
        try:
            return self._step()
        except BaseException:
            self.halt()
            raise

    def quiet_ms(self) -> int:
        """How long the steps will change nothing, if every sensor goes on reading as it does now."""
        now, state = self._now, self._saved_state
        wait = min(self._positioner.quiet_ms(now), self._timekeeper.quiet_ms(now))
        wait = min(wait, self._priorities.quiet_ms(now), self._source.quiet_ms(state.time))
        return max(0, wait if state.saved else min(wait, self._save_again_at - now))

    def status(self) -> "dict[str, Any]":
        position, state, priorities = self._position, self._saved_state, self._priorities
        known_as, tilt = position.known_as()
        retry_ms = self._positioner.ms_to_retry(self._now)
        status = {
            "state": self._state(),
            "reason": self.reason(),
            "tilt": to_tenths(tilt),
            "tilt_known": known_as,
            "target": to_tenths(self._goal.tilt),
            "clock": state.time,
            "fault": state.fault,
            "retry_seconds": None if retry_ms is None else (retry_ms + 999) // 1000,
            "reading": None if position.reading is None else round(position.reading),
            "min_tilt": self._mount["min_tilt"],
            "max_tilt": self._mount["max_tilt"],
            "saved": state.saved,
        }
        if priorities.wind:
            status["wind_m_s"] = priorities.wind.speed
        if priorities.battery:
            status["battery_volts"] = priorities.battery.volts
        return status

    def reason(self) -> str:
        """Why the mount is, or is going, where it is."""
        if self._saved_state.fault and self._state() == "fault":
            return "fault" if self._saved_state.latched else "retrying"
        if self._positioner.cooling:
            return "cooling"
        return "manual" if self._goal.reason == "button" else self._goal.reason

    def driving(self) -> bool:
        """Whether a run is under way, or motion with the motor off is being looked into."""
        supervisor = self._positioner.supervisor
        return bool(supervisor.run or supervisor.runaway.busy())

    def halt(self) -> None:
        """Turn the motor off now, as the program ends. Never raises."""
        try:
            self._positioner.supervisor.motor.kill()
            self._positioner.supervisor.cancel(self._uptime())
        except Exception:
            pass

    def stop(self, remote: bool = False) -> None:
        # Or else a remote stop and a remote resume would together end a hold that neither may.
        self._hold("stop", None, remote and not self._held_at_the_board())

    def stow(self, remote: bool = False) -> None:
        state = self._saved_state
        self._require_permission(remote)
        if not self._mount["keep_trying"] or (
            state.latched and (not remote or state.fault in faults.DANGEROUS)
        ):
            self._require_no_fault()
        if not self._position.calibration_lost:
            self._require_calibration()
        if not remote:
            self._positioner.retries.hasten(0)
        self._hold("stow", None, remote)

    def move(self, tilt: float, remote: bool = False) -> None:
        low, high = self._mount["min_tilt"], self._mount["max_tilt"]
        if not is_number(tilt) or not low <= tilt <= high:
            raise ValueError(f"the tilt must be within the travel, {low} to {high}")
        self._require_permission(remote)
        if not remote or self._saved_state.latched:
            self._require_no_fault()
        self._require_calibration()
        self._hold("move", tilt, remote)

    def resume(self, remote: bool = False) -> None:
        """End any hold. At the board, also clear any fault and any doubt about the anemometer."""
        state = self._saved_state
        self._require_permission(remote)
        if self._priorities.wind and not remote:
            self._priorities.wind.trust()
        if remote:
            self._hold(None, None, True)
        elif state.hold or state.fault or state.button_hold:
            self._resume()
            self.step()

    def jog(self, direction: int, ms: int, beyond_limits: bool = False) -> None:
        """Run briefly UP or DOWN, then hold. `beyond_limits` is for when the calibration may be wrong."""
        if direction not in (UP, DOWN) or not is_number(ms) or not 0 < ms <= LONGEST_JOG_MS:
            raise ValueError(f"a jog is +1 or -1, for 1 to {LONGEST_JOG_MS} ms")
        if self._saved_state.fault == faults.RUNAWAY:
            self._require_no_fault()
        self._hold("manual")
        end = self._mount["max_tilt" if direction == UP else "min_tilt"]
        self._positioner.jog(direction, ms, None if beyond_limits else end)
        self.step()

    def home(self) -> None:
        """Find the lower end, from which pulses and run time are counted, then hold."""
        if not self._position.sensor.homes:
            raise ValueError("this sensor needs no homing")
        self._require_no_fault()
        self._hold("manual")
        self._positioner.home()
        self.step()

    def set_clock(self, time: int, source: str = "") -> None:
        self._timekeeper.set(time, self._uptime(), source)
        self.step()

    def set_schedule(self, schedule: "Any") -> None:
        """Follow a schedule of either kind, given as an object or as its record."""
        self._source.replace(schedule)
        self.step()

    def set_calibration(self, pairs: "Any") -> None:
        state, supervisor = self._saved_state, self._positioner.supervisor
        if supervisor.run:
            raise ValueError("the mount is moving: stop it first")
        if self.settings["drive"]["type"] == "servo":
            raise ValueError("a servo is calibrated by min_tilt_us and max_tilt_us")
        self._position.calibrate(pairs)
        supervisor.runaway.rest_at(None)
        if not state.attended():
            state.aim = None
        state.log("calibrated", f"{len(pairs)} pairs")
        self.step()

    def _uptime(self) -> int:
        """Milliseconds since boot, which unlike the ticks never wrap."""
        tick = self._ticks_ms()
        self._now += ticks_between(self._tick, tick)
        self._tick = tick
        return self._now

    def _step(self) -> int:
        now, positioner, buttons = self._uptime(), self._positioner, self._priorities.buttons
        self._timekeeper.update(now)
        positioner.watch(now)
        self._priorities.decide(self._goal, now, positioner.supervisor.run is not None)
        positioner.pursue(now)
        if self._led:
            self._led.show(self._state(), now)
        if positioner.supervisor.run:
            now = self._now  # A write to flash before the start takes time.
        elif self._source.planning:
            self._source.plan_a_little()
            return 1
        elif not self._saved_state.saved and now >= self._save_again_at:
            self._save_again_at = now + _SAVE_AGAIN_MS
            self._saved_state.save()
        longest = buttons.step_ms() if buttons else IDLE_STEP_MS
        wait = min(positioner.quiet_ms(now), positioner.supervisor.poll_ms(), longest)
        return wait if wait > 0 else 1

    def _state(self) -> str:
        positioner, reason = self._positioner, self._goal.reason
        if reason == "stop":
            return "held"
        if self._saved_state.fault and not positioner.supervisor.run and not positioner.manual:
            return "fault"
        if positioner.cooling:
            return "waiting"
        if positioner.moving():
            return "moving"
        if reason in _HELD:
            return "held"
        return "stowed" if reason in _STOWED else "idle" if reason == "schedule" else "waiting"

    def _interrupt(self) -> None:
        self._positioner.interrupt(self._uptime())

    def _resume(self) -> None:
        self._positioner.retries.clear()
        self._set_hold(None)

    def _hold(self, hold: "str | None", tilt: "float | None" = None, remote: bool = False) -> None:
        state = self._saved_state
        same = (hold, tilt) == (state.hold, state.hold_tilt) and not state.button_hold
        if not (remote and same and (state.remote or not hold)):  # Automations repeat themselves.
            self._set_hold(hold, tilt, remote)
            self.step()

    def _set_hold(self, hold: "str | None", tilt: "float | None" = None, remote: bool = False) -> None:
        state = self._saved_state
        if hold == "stop" or not (remote and self._goal.reason == "wind"):
            self._interrupt()
        before = state.hold, state.remote, state.button_hold
        state.hold, state.hold_tilt, state.remote, state.button_hold = (
            hold,
            tilt,
            remote and bool(hold),
            False,
        )
        if hold not in ("stop", "manual") or before != (hold, remote, False):
            state.save()
            detail = ("" if tilt is None else f"{tilt:.1f} ") + ("remote" if remote else "")
            state.log(hold or "resume", detail.strip())

    def _held_at_the_board(self) -> bool:
        state = self._saved_state
        return state.hold in ("stop", "manual", STATE_LOST) and not state.remote

    def _require_permission(self, remote: bool) -> None:
        if remote and self._held_at_the_board():
            raise ValueError("it was stopped at the board, and must be resumed there")

    def _require_no_fault(self) -> None:
        if self._saved_state.fault:
            raise ValueError(f"there is a {self._saved_state.fault} fault: mend its cause, then resume")

    def _require_calibration(self) -> None:
        if self._position.curve is None:
            raise ValueError("the position sensor is not calibrated: run suntilt calibrate")
