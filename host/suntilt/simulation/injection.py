"""The faults that can be injected into a simulated year, and how each is mended."""

import difflib
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from suntilt.errors import InputError, blame
from suntilt_core.dates import parse_day

if TYPE_CHECKING:
    from suntilt.simulation.rig import Rig

_STORM_M_S = 45  # Above any speed that a mount can be set to stow at.
_LONGEST_DAYS = 36500


def _jam(rig: "Rig", present: bool) -> None:
    rig.mount.jammed = present


def _cut_power(rig: "Rig", present: bool) -> None:
    if present:
        rig.power_off()
    else:
        rig.power_on()


def _kill_sensor(rig: "Rig", present: bool) -> None:
    rig.mount.sensor_dead = present


def _lose_clock(rig: "Rig", present: bool) -> None:
    """The coin cell is flat, and the supply blinks."""
    if present:
        rig.circuit.ds3231.lose_time()
        if rig.powered:
            rig.cut_power()


def _weld_relay(rig: "Rig", present: bool) -> None:
    towards_the_far_end = 1 if rig.mount.stroke < rig.mount.length / 2 else -1
    rig.mount.welded = towards_the_far_end if present else 0


def _storm(rig: "Rig", present: bool) -> None:
    rig.circuit.storm_m_s = _STORM_M_S if present else 0


def _flatten_battery(rig: "Rig", present: bool) -> None:
    rig.circuit.battery_volts *= 0.8 if present else 1 / 0.8


@dataclass(frozen=True)
class Kind:
    """With no `days`, it lasts until somebody comes. `noticed_by` is the table of the part that senses it."""

    apply: Callable[["Rig", bool], None]
    days: int | None = None
    noticed_by: str | None = None


KINDS = {
    "jam": Kind(_jam),
    "power-cut": Kind(_cut_power, days=3),
    "dead-sensor": Kind(_kill_sensor),
    "lost-clock": Kind(_lose_clock),
    "welded-relay": Kind(_weld_relay),
    "storm": Kind(_storm, days=1, noticed_by="wind"),
    "flat-battery": Kind(_flatten_battery, days=14, noticed_by="battery"),
}


@dataclass(frozen=True)
class Injection:
    """A fault that begins as `day` does, in the first year, and lasts for `days` or for good."""

    name: str
    day: int
    days: int | None


def parse_fault(text: str) -> Injection:
    """Read `NAME@MM-DD`, or `NAME@MM-DD+DAYS`."""
    match = re.fullmatch(r"([^@]+)@([^+]+)(?:\+\s*([0-9]{1,9}))?", text.strip())
    if not match:
        raise InputError(
            f"Cannot read the fault '{text}'. Write NAME@MM-DD, such as jam@03-01, "
            "or jam@03-01+14 for one that lasts 14 days."
        )
    name = _kind_named(match[1])
    with blame(f"Cannot inject '{text}'"):
        day = parse_day(match[2])
        if match[3] and not 1 <= int(match[3]) <= _LONGEST_DAYS:
            raise ValueError(f"a fault lasts from 1 to {_LONGEST_DAYS} days")
    return Injection(name, day, int(match[3]) if match[3] else KINDS[name].days)


def _kind_named(text: str) -> str:
    """The name in full. Either of its words will do for it."""
    words = re.sub(r"[\s_]+", "-", text.strip().lower())
    for name in KINDS:
        if words in (name, *name.split("-")):
            return name
    close = difflib.get_close_matches(words, KINDS, n=1, cutoff=0.5)
    hint = f"Did you mean {close[0]}? " if close else ""
    raise InputError(f"There is no fault '{text}'. {hint}Choose from {', '.join(KINDS)}.")
