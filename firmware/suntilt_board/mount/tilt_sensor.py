"""Where the mount is: a sensor, its calibration, and whether to believe them."""

from suntilt_board import faults
from suntilt_board.interfaces import DOWN, UP
from suntilt_core.calibration import checked_curve, default_curve, sound_readings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from suntilt_board.interfaces import Sensor
    from suntilt_board.saved_state import SavedState
    from suntilt_core.calibration import Curve

_BEYOND_BELIEF = 15  # Degrees outside both the travel and the calibration.
_WILD_JUMP = 10  # Degrees between two readings. No rocking is as large.
_SURPRISE = 1  # Degrees, beyond the noise and the motion, at which a reading needs a second to confirm it.
_AGREEING_AFTER_GAP = 3
_AGREEING_AFTER_JUMP = 10
_NOISY = 0.3  # Degrees of standard deviation, above which no single reading says where the mount is.


def to_tenths(tilt: "float | None") -> "float | None":
    """A tilt as it is shown. Adding zero turns -0.0 into 0.0."""
    return None if tilt is None else round(tilt, 1) + 0.0


class Position:
    """The tilt from an absolute sensor. Angles are in degrees, and speeds in degrees per millisecond."""

    def __init__(self, sensor: "Sensor", settings: "dict[str, Any]", state: "SavedState") -> None:
        mount = settings["mount"]
        self.sensor = sensor
        self.reading: float | None = None
        self.tilt: float | None = None  # The latest that was believed.
        self.steady: float | None = None  # At rest, with the noise averaged out.
        self.sensed: float | None = None  # This step's reading, or None if it was not believed.
        self.noise = 0.0  # The standard deviation of the readings, rocking included.
        self.misreadings = 0  # In a row.
        self.agreeing = 0  # Readings in a row that are possible, and close to each other.
        self.blind = False  # The sensor is known not to show the mount's motion.
        self.guess: float | None = None  # Reckoned from run time, while the sensor shows nothing.
        self.unseen = 0.0  # How far the motor has been run in that way.
        self.mismatch = 0.0  # How far a count stood above that guess as pulses came back, or above a switch.
        self.speed: float = (mount["max_tilt"] - mount["min_tilt"]) / (mount["travel_seconds"] * 1000)
        self.pace = {UP: self.speed, DOWN: self.speed}  # As last measured, where `speed` is the settings'.
        self.resolution = 0.0
        self.calibration_lost = False
        self._settings, self._state = settings, state
        self._kind = settings["feedback"]["type"]
        self._last_read = 0.0
        self._surprised = False
        self._use(self._stored_curve())

    def update(self, motion: float = 0) -> None:
        """Read the sensor. `motion` is how far the motor should have moved the mount since the last call."""
        self.reading = reading = self.sensor.read()
        self.sensed = None
        if self.curve is None:
            return
        if reading is None or not self._lowest <= reading <= self._highest:
            self.misreadings, self.agreeing = self.misreadings + 1, 0
            return
        tilt, wild = self.curve.at(reading), _WILD_JUMP + 5 * motion
        if abs(tilt - self._last_read) > wild:
            self.agreeing = 1
        elif self.agreeing < 99:
            self.agreeing += 1
        self._last_read = tilt
        change = 0 if self.tilt is None else abs(tilt - self.tilt)
        if self.blind or change > wild:
            needed = _AGREEING_AFTER_JUMP
        else:
            needed = _AGREEING_AFTER_GAP if self.misreadings else 1
        if self.agreeing < needed:
            self.misreadings += 1
            return
        surprise = change > _SURPRISE + 3 * self.noise + 1.5 * motion
        self._surprised = surprise and not self._surprised and not self.misreadings
        if self._surprised:
            return
        if self.steady is None or self.blind:
            self.steady = tilt
        self.tilt = self.sensed = tilt
        self.misreadings, self.blind, self.guess, self.unseen = 0, False, None, 0.0

    def in_doubt(self) -> bool:
        """Whether the next reading should follow soon."""
        return bool(self.agreeing or not self.blind) if self.misreadings else self._surprised

    def noisy(self) -> bool:
        return self.noise > _NOISY + 40 * self.speed  # A fast mount's own jerks look like noise.

    def fell_silent(self) -> None:
        self.blind = True

    def blind_fault(self) -> str:
        return faults.SENSOR

    def known_as(self) -> "tuple[str, float | None]":
        """How the tilt is known, and what it is."""
        if self.blind or self.steady is None or self.misreadings > _AGREEING_AFTER_GAP:
            return "unknown" if self.guess is None else "estimated", self.guess
        return "measured", self.steady

    def best_guess(self) -> "float | None":
        return self.steady if self.guess is None else self.guess

    def reckon(self, direction: int, powered_ms: float) -> None:
        """The motor ran for this long, and the sensor did not show it."""
        start, degrees = self.best_guess(), self.pace[direction] * powered_ms
        self.guess = None if start is None else start + direction * degrees
        self.unseen += degrees

    def run_begins(self) -> None:
        """The motor is about to start."""

    def settled(self, tilt: "float | None") -> None:
        """A run has ended, and this is the mean of the readings since."""
        self.steady = self.tilt if tilt is None else tilt

    def doubt(self) -> None:
        """A move went wrong, so a counted position may be out."""

    def forget(self) -> None:
        """The mount moved unseen, so a counted position is worthless."""

    def remember(self) -> None:
        """Put a counted position where the next save will keep it."""

    def ran_to_an_end(self, origin: float) -> bool:
        """Whether motion from `origin`, with the motor off, ended as a welded relay's would."""
        mount, tilt = self._settings["mount"], self.tilt or 0
        low, high = mount["min_tilt"] - mount["dead_band"], mount["max_tilt"] + mount["dead_band"]
        return bool(tilt < min(low, origin) or tilt > max(high, origin))

    def calibrate(self, pairs: "Any") -> None:
        curve = checked_curve(pairs, self._settings)
        record = {"pairs": pairs, "type": self._kind, "replaces": self._configured()}
        self._state.keep("calibration", record)
        self._use(curve)
        self.tilt = self.steady = self.guess = None
        self.misreadings, self.blind, self.calibration_lost = 0, False, False
        self.update()

    def _configured(self) -> list[list[int]]:
        """board.toml's own pairs, in whole numbers, which survive any round trip through JSON."""
        return [[round(x), round(y * 100)] for x, y in self._settings["feedback"]["calibration"] or ()]

    def _stored_curve(self) -> "Curve | None":
        """A measured calibration holds until board.toml names another sensor or other pairs."""
        store, configured = self._state.store, self._configured()
        record = store.load("calibration")
        if store.is_lost("calibration"):
            self._state.log("calibration-dropped", "both copies are damaged")
            if not configured:
                self.calibration_lost = True
                return None
        elif record and record.get("type") != self._kind:
            self._state.log("calibration-dropped", "it is for another type of sensor")
        elif record and configured in ([], record.get("replaces")):
            try:
                return checked_curve(record.get("pairs"), self._settings)
            except ValueError as error:
                self._state.log("calibration-dropped", str(error))
                return None
        if configured:
            return checked_curve(self._settings["feedback"]["calibration"], self._settings)
        return default_curve(self._settings)

    def _use(self, curve: "Curve | None") -> None:
        self.curve = curve
        if curve is None:
            return
        mount, inverse = self._settings["mount"], curve.inverse()
        low = min(mount["min_tilt"], inverse.points[0][0]) - _BEYOND_BELIEF
        high = max(mount["max_tilt"], inverse.points[-1][0]) + _BEYOND_BELIEF
        self._lowest, self._highest = sorted((inverse.at(low), inverse.at(high)))
        self.resolution = (high - low) / (self._highest - self._lowest)
        if self._kind == "potentiometer":
            lowest, highest = sound_readings(curve)
            self._lowest, self._highest = max(lowest, self._lowest), min(highest, self._highest)
