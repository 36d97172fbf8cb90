"""Following the sun on an emulated Pico, in 32-bit floats, far enough ahead for them to matter.

While the mount rests, the emulated timer and the circuit jump ahead together by most of each minute. Set
SUNTILT_EVERY_SECOND to emulate the whole day instead, which takes about twenty minutes.
"""

import json
import os

import numpy as np
import pytest

from suntilt_core.dates import solar_offset
from support.bench import board_config
from support.following import SENSORS, SITES, TRAVEL, fields_for, pvlib_tracker, record_for, unix
from support.pico import EmulatedPico, awake_share, on_the_pico

pytestmark = on_the_pico

CONFIG = board_config(mount=TRAVEL, **SENSORS["potentiometer"])
MIDNIGHT = unix("2045-04-20") - solar_offset(SITES["greensboro"][1])
_TIMER = 0x40054000
_WRITE_HIGH, _WRITE_LOW, _READ_HIGH, _READ_LOW = (_TIMER + offset for offset in (0x00, 0x04, 0x24, 0x28))
_FIRST_ALARM, _ARMED = _TIMER + 0x10, _TIMER + 0x20


def jump(pico, seconds):
    """Let time pass while the processor sleeps."""
    pico.run_until(lambda: pico.mcu.core.waiting, 5, step=0.0003)
    mcu = pico.mcu
    microseconds = (mcu.read_uint32(_READ_HIGH) << 32) + mcu.read_uint32(_READ_LOW) + seconds * 1_000_000
    mcu.write_uint32(_WRITE_LOW, microseconds & 0xFFFFFFFF)
    mcu.write_uint32(_WRITE_HIGH, microseconds >> 32)
    for alarm in range(4):  # An alarm fires only on an exact match, which has just been jumped over.
        if mcu.read_uint32(_ARMED) >> alarm & 1:
            mcu.write_uint32(_FIRST_ALARM + 4 * alarm, (microseconds + 10) & 0xFFFFFFFF)
    pico.circuit.advance(seconds * 1000)


def watch(pico, until):
    """The true time and tilt, about once a minute."""
    seen = []
    while (time := MIDNIGHT + pico.circuit.elapsed_ms // 1000) < until:
        seen.append((time, pico.mount.tilt))
        if os.environ.get("SUNTILT_EVERY_SECOND"):
            pico.run(60)
            continue
        starts = pico.mount.starts
        pico.run(1.2)
        if pico.mount.starts != starts or pico.mount.active():
            pico.run_until(lambda: not pico.mount.active(), 60, step=0.5)
            pico.run(4)
        jump(pico, 59)
    return seen


def test_it_stays_within_a_step_of_pvlib_for_a_day_with_a_power_cut_at_noon(flashed, tmp_path):
    pico = EmulatedPico(CONFIG, flash=flashed, time=MIDNIGHT)
    pico.store_settings()
    latitude, longitude = SITES["greensboro"]
    following = {"min_tilt": -45, "max_tilt": 45, "hinge_slope": 30}
    document = {"format": 2, "site": {"latitude": latitude, "longitude": longitude}, "facing": "W"}
    (tmp_path / "follow.json").write_text(json.dumps(document | {"following": following}), encoding="utf-8")
    pico.succeed("push", tmp_path / "follow.json", "--hold")
    pico.ask(f"clock {MIDNIGHT + pico.circuit.elapsed_ms // 1000}")
    pico.ask("resume")
    pico.run(30)

    seen = watch(pico, MIDNIGHT + 12 * 3600)
    pico.cut_power()
    pico.ask("hello")
    boots, heap = pico.boots, pico.ask("memory")
    awake = awake_share(pico, 900)
    seen += watch(pico, MIDNIGHT + 24 * 3600)

    times, tilts = np.array(seen).T
    errors = tilts - pvlib_tracker(fields_for(), times).tracker_theta.to_numpy()
    print(f"within {np.nanmax(np.abs(errors)):.2f}°; heap {heap}, {pico.ask('memory')}; awake {awake:.2%}")
    assert np.isfinite(errors).sum() > 700
    assert np.nanmax(np.abs(errors)) < 5
    assert np.abs(tilts[np.abs(times - MIDNIGHT - 43200) > 7.2 * 3600]).max() < 1, "it should rest at night"
    assert pico.boots == boots
    assert awake < 0.03
    assert pico.succeed("log").stdout.count("followed") == 1


@pytest.mark.parametrize("site", ["hobart", "kuala-lumpur", "barrow"])
def test_32_bit_floats_give_pvlib_s_angles_with_backtracking(flashed, site):
    pico = EmulatedPico(flash=flashed)
    pico.ask("hello")
    changes = {"hinge_slope": 15, "ground_coverage": 0.4}
    times = range(unix("2045-01-01"), unix("2046-01-01"), 100_003)
    code = f"""
import suntilt_board.control.following as following  # The bundle that holds the core's module.
following.nearest_step = lambda tilt, step: tilt
schedule = following.FollowingSchedule({record_for(site, **changes)!r})
print([schedule.tilt_at({times.start} + {times.step} * index) or 0 for index in range({len(times)})])
"""
    errors = json.loads(pico.evaluate(code)) - pvlib_tracker(fields_for(site, **changes), times).tracker_theta
    print(f"within {errors.abs().max():.3f}°")
    assert errors.count() > 140
    assert errors.abs().max() < 0.5
