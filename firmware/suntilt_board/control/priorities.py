"""Who decides where the panel goes: an operator, wind, a button, snow, the battery, then the schedule."""

from suntilt_board.interfaces import FOREVER_MS, Goal
from suntilt_board.saved_state import STATE_LOST

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from suntilt_board.control.schedule_source import ScheduleSource
    from suntilt_board.mount.tilt_sensor import Position
    from suntilt_board.saved_state import SavedState


class Priorities:
    """`wind`, `snow`, `battery` and `buttons` are None unless they are fitted."""

    def __init__(
        self,
        parts: "dict[str, Any]",
        settings: "dict[str, Any]",
        state: "SavedState",
        source: "ScheduleSource",
        position: "Position",
    ) -> None:
        self._settings, self._mount = settings, settings["mount"]
        self._state, self._source, self._position = state, source, position
        self.wind: Any = None
        self.snow: Any = None
        self.battery: Any = None
        self.buttons: Any = None
        if "wind" in parts:
            from suntilt_board.control.wind import Wind

            self.wind = Wind(parts["wind"], settings["wind"], state)
        if "snow" in parts:
            from suntilt_board.control.hazards import Snow

            self.snow = Snow(parts["snow"], settings["snow"], state)
        if "battery" in parts:
            from suntilt_board.control.hazards import LowBattery

            self.battery = LowBattery(parts["battery"], settings["battery"], state)

    def decide(self, goal: Goal, now: int, running: bool) -> None:
        """Read the sensors of the weather, the battery and the buttons, and set the goal."""
        state, wind = self._state, self.wind
        if wind:
            wind.watch(now)
            goal.windy, goal.blowing = wind.active, wind.blowing
        if self.snow:
            self.snow.watch(now)
        if self.battery and not running:  # The motor's own load must not count as a flat battery.
            self.battery.watch(now)
        if self.buttons:
            self.buttons.watch(now, goal.windy)
        reason, tilt = self._choose(goal.windy)
        goal.reason = reason
        low, high = self._mount["min_tilt"], self._mount["max_tilt"]
        goal.tilt = tilt if tilt is None or low < tilt < high else max(low, min(high, tilt))
        goal.stowing = reason in ("wind", "stow")
        goal.urgent = goal.stowing and (goal.windy or state.remote)
        goal.attended = reason == state.hold and state.attended() and not goal.urgent
        schedule = self._source.schedule
        goal.follower = schedule if reason in ("schedule", "night") and schedule.follows else None

    def quiet_ms(self, now: int) -> int:
        wait = FOREVER_MS
        for part in (self.wind, self.snow, self.battery, self.buttons):
            if part:
                wait = min(wait, part.quiet_ms(now))
        return wait

    def _choose(self, windy: bool) -> "tuple[str, float | None]":
        state, schedule, stow_tilt = self._state, self._source.schedule, self._mount["stow_tilt"]
        hold, position = state.hold, self._position
        # Asked whatever comes of it, since a follower of the sun sums up each day by this.
        scheduled = self._source.tilt_at(state.time) if schedule and state.time is not None else None
        if hold == "stop":
            return hold, None
        if state.button_hold and self.buttons:
            return "button", self.buttons.heading
        if hold == "stow":
            return hold, stow_tilt
        if hold and state.attended():
            return hold, state.hold_tilt
        if windy and (position.curve or position.calibration_lost):
            return "wind", stow_tilt
        if hold == STATE_LOST:
            return hold, None
        if position.curve is None:
            return "uncalibrated", None
        if self.snow and self.snow.active:
            return "snow", self._settings["snow"]["tilt"]
        return self._choose_in_fair_weather(scheduled)

    def _choose_in_fair_weather(self, scheduled: "float | None") -> "tuple[str, float | None]":
        """The schedule, or a tilt from the network, which takes its place."""
        state, schedule, stow_tilt = self._state, self._source.schedule, self._mount["stow_tilt"]
        hold = state.hold
        if not schedule and not hold:
            return "planning" if self._source.planning else "no-schedule", None
        # A panel that follows the sun is left facing east or west, so it parks rather than staying put.
        parked = stow_tilt if schedule and schedule.follows else None
        low_battery = self.battery and self.battery.active
        if state.time is None and not hold:
            return "clock", state.scheduled_tilt if parked is None and not low_battery else parked
        if low_battery:
            return "battery", parked
        if hold:
            return hold, state.hold_tilt
        if parked is None:
            first, state.scheduled_tilt = state.scheduled_tilt is None, scheduled
            if first:  # Any later change is saved by the move that it causes.
                state.save()
        return ("night", stow_tilt) if scheduled is None else ("schedule", scheduled)
