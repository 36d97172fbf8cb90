"""How the mount is moved, and how a move is stopped when it goes wrong."""

import random

import pytest

from suntilt_core.schedule import Schedule
from support.bench import DRIVES, FEEDBACKS, GUARDED_RELAYS, SERVO, SPRING, SUMMER, WINTER, Bench

UNCALIBRATED = {"type": "potentiometer", "pin": 26}


@pytest.mark.parametrize("feedback", FEEDBACKS)
@pytest.mark.parametrize("drive", DRIVES)
def test_every_drive_works_with_every_sensor(tmp_path, drive, feedback):
    bench = Bench(tmp_path, drive=DRIVES[drive], feedback=FEEDBACKS[feedback], tilt=30)
    assert bench.is_at(WINTER)
    bench.run_until("06-01")
    assert bench.is_at(SUMMER)
    assert not bench.circuit.shorted


def test_an_esp32_board_follows_the_schedule(tmp_path):
    bench = Bench(
        tmp_path,
        board="esp32",
        drive={"type": "pwm-dir", "pwm_pin": 25, "direction_pin": 26, "invert": True},
        feedback=FEEDBACKS["potentiometer"] | {"pin": 34},
        clock={"type": "ds3231", "sda_pin": 21, "scl_pin": 22},
    )
    bench.run_until("03-01")
    assert bench.is_at(SPRING)


def test_a_servo_follows_the_schedule_and_gets_no_pulses_at_rest(tmp_path):
    bench = Bench(tmp_path, **SERVO)
    bench.cut_power()
    bench.run_until("03-01")
    assert bench.is_at(SPRING)
    assert bench.circuit.outputs[15] == 0


def test_a_schedule_beyond_the_travel_stops_at_the_limits(tmp_path):
    bench = Bench(tmp_path, schedule=Schedule([1, 60], [85, -20], 0.0))
    bench.run_until("03-01")
    assert bench.mount.lowest_tilt == pytest.approx(10, abs=0.3)
    assert bench.mount.highest_tilt == pytest.approx(60, abs=0.3)


@pytest.mark.parametrize("tilt", [9.9, 61, float("nan"), "30", None, True])
def test_a_move_outside_the_travel_is_refused(tmp_path, tilt):
    bench = Bench(tmp_path)
    with pytest.raises(ValueError, match="10 to 60"):
        bench.controller.move(tilt)
    assert bench.status("state") == "idle"


@pytest.mark.parametrize("vigour", [0.45, 1, 3])
@pytest.mark.parametrize("noise", [0, 300])
def test_a_noisy_mount_of_another_speed_than_its_settings_say_arrives_without_hunting(
    tmp_path, vigour, noise
):
    bench = Bench(tmp_path, settle=False)
    bench.mount.vigour, chance = vigour, random.Random(1)
    clean = bench.mount.potentiometer

    def noisy():
        spike = 20000 * (chance.random() < 0.01)
        return min(65535, max(0, round(clean() + chance.gauss(0, noise) + spike)))

    bench.circuit.analog[26] = noisy
    bench.cut_power()
    for date, tilt in (("03-02", SPRING), ("06-02", SUMMER), ("12-31", WINTER)):
        bench.run_until(date)
        assert bench.is_at(tilt, within=0.7)
    assert bench.mount.starts == 3
    assert bench.logged("fault") == []


def test_changes_within_the_dead_band_wait_until_they_add_up(tmp_path):
    creeping = Schedule(list(range(1, 101)), [WINTER - 0.1 * max(0, day - 15) for day in range(1, 101)], 0.0)
    bench = Bench(tmp_path, schedule=creeping)
    bench.run_until("04-10")
    assert bench.is_at(WINTER - 8.5, within=0.8)
    assert 10 <= bench.mount.starts <= 17


def test_slow_creep_is_corrected_and_is_not_a_fault(tmp_path):
    bench = Bench(tmp_path)
    for _ in range(30):
        bench.mount.place(bench.mount.tilt - 0.3)
        bench.run(days=1)
        assert bench.is_at(WINTER, within=1.7)
    assert bench.logged("fault") == []


def test_a_gust_that_rocks_the_panel_is_not_a_runaway(tmp_path):
    bench = Bench(tmp_path, feedback=FEEDBACKS["mpu6050"])
    for tilt in (WINTER - 4, WINTER, WINTER + 4, WINTER) * 10:
        bench.mount.place(tilt)
        bench.run(seconds=0.3)
    assert bench.logged("fault") == []


def efforts(bench, seconds):
    return [bench.run(seconds=0.05) or bench.mount.effort for _ in range(seconds * 20)]


def test_power_ramps_up_and_a_reversal_waits(tmp_path):
    bench = Bench(tmp_path)
    bench.controller.move(20)
    ramp = efforts(bench, 3)
    assert -0.5 < ramp[0] < 0
    assert ramp == sorted(ramp, reverse=True)
    assert ramp[8] == -1
    bench.controller.move(60)
    after = efforts(bench, 3)
    assert not any(after[:38])
    assert after[-1] == 1


def test_the_duty_limit_rests_a_motor_that_is_kept_busy(tmp_path):
    bench = Bench(tmp_path, "wind", mount={"burst_seconds": 60})
    reasons = set()
    for _ in range(360):
        if bench.status("state") in ("idle", "held"):
            bench.controller.move(60 if bench.mount.tilt < 35 else 10)
        bench.run(seconds=10)
        reasons.add(bench.status("reason"))
    assert 0.15 * 3600 < bench.mount.motor_seconds < 0.2 * 3600 + 60
    assert "cooling" in reasons


@pytest.mark.parametrize("feedback", ["potentiometer", "adxl345"])
def test_swapped_motor_wires_stop_it_at_once_and_for_good(tmp_path, feedback):
    bench = Bench(tmp_path, feedback=FEEDBACKS[feedback])
    bench.mount.miswired = True
    bench.run_until("06-02")
    assert bench.is_at(WINTER + 2, within=1)
    assert bench.mount.starts == 1
    assert bench.status("fault") == "wrong-direction"


@pytest.mark.parametrize(
    ("feedback", "fault", "degrees"),
    [("potentiometer", "sensor", 1), ("mpu6050", "sensor", 1), ("pulses", "stall", 14)],
)
def test_a_sensor_that_dies_mid_move_stops_the_motor(tmp_path, feedback, fault, degrees):
    bench = Bench(tmp_path, feedback=FEEDBACKS[feedback], mount={"keep_trying": False})
    bench.skip_to("06-01")
    bench.run(seconds=5)
    bench.mount.sensor_dead, where = True, bench.mount.tilt
    bench.run(days=1)
    assert bench.is_at(where, within=degrees)
    assert bench.status("fault", "reason") == (fault, "fault")


def test_a_loose_contact_that_comes_back_needs_no_visit(tmp_path):
    bench = Bench(tmp_path)
    for _ in range(5):
        bench.mount.sensor_dead = True
        bench.run(seconds=20)
        assert bench.status("reason") == "retrying"
        bench.mount.sensor_dead = False
        bench.run(days=1)
    bench.run_until("03-01")
    assert bench.is_at(SPRING)


def test_a_retry_is_counted_across_a_reset(tmp_path):
    bench = Bench(tmp_path)
    bench.mount.jammed = True
    bench.skip_to("03-01")
    for _ in range(20):
        bench.run(seconds=70)
        bench.cut_power()
    assert bench.mount.starts == 3


def test_power_cuts_that_the_motor_did_not_cause_never_use_up_the_retries(tmp_path):
    bench = Bench(tmp_path)
    bench.skip_to("06-01")
    for _ in range(7):
        bench.run(seconds=3)
        bench.cut_power()
    bench.run(minutes=1)
    assert bench.is_at(SUMMER)


def test_an_end_switch_just_short_of_the_travel_limit_is_not_a_stall(tmp_path):
    bench = Bench(tmp_path)
    bench.mount.length = bench.mount.stroke + 3000  # About 4.5 degrees above the winter tilt.
    bench.controller.move(60)
    bench.run(minutes=1)
    assert 59 < bench.mount.tilt < 59.8
    assert bench.status("state") == "held"


def test_a_limit_switch_stops_a_mount_whose_calibration_is_wrong(tmp_path):
    bench = Bench(tmp_path, "limits", schedule=None)
    bench.controller.set_calibration([[6000, 0.0], [63000, 60.0]])
    bench.controller.move(60)
    bench.run(minutes=1)
    assert bench.mount.highest_tilt < 61.5
    assert bench.status("fault") == "limit"


@pytest.mark.parametrize("feedback", ["pulses", "timed"])
def test_homing_ends_at_a_limit_switch(tmp_path, feedback):
    bench = Bench(tmp_path, "limits", feedback=FEEDBACKS[feedback], tilt=12, settle=False)
    bench.run(seconds=8)
    assert bench.mount.effort > 0
    bench.run(minutes=1)
    assert bench.is_at(WINTER)


def test_a_jam_while_homing_again_is_not_taken_for_home(tmp_path):
    bench = Bench(tmp_path, feedback=FEEDBACKS["pulses"] | {"rehome_moves": 1}, mount={"retries": 0})
    bench.mount.jammed = True
    bench.run_until("03-01")
    assert bench.status("fault", "tilt") == ("stall", None)
    assert len(bench.logged("homed")) == 1


@pytest.mark.parametrize("feedback", [UNCALIBRATED, {"type": "pulses", "pin": 17}])
def test_a_builder_calibrates_by_jogging_and_the_result_outlives_a_power_cut(tmp_path, feedback):
    bench = Bench(tmp_path, feedback=feedback, tilt=12)
    assert bench.status("state", "reason", "tilt") == ("waiting", "uncalibrated", None)
    with pytest.raises(ValueError, match="not calibrated"):
        bench.controller.move(30)
    if bench.status("reading") is None:
        bench.controller.home()
        bench.run(minutes=1)
    pairs = []
    for _ in range(3):
        pairs.append([bench.status("reading"), round(bench.mount.tilt, 1)])
        for _ in range(6):
            bench.controller.jog(1, 2000)
            bench.run(seconds=6)
    bench.controller.set_calibration(pairs)
    bench.cut_power()
    bench.controller.resume()
    bench.run_until("03-01")
    assert bench.is_at(SPRING)


def test_a_measured_calibration_gives_way_to_new_pairs_in_the_settings(tmp_path):
    bench = Bench(tmp_path, schedule=None)
    bench.controller.set_calibration([[6000, 0.0], [32000, 33.0], [59000, 60.0]])
    assert Bench(tmp_path, schedule=None).status("tilt") == pytest.approx(WINTER - 5, abs=0.3)
    for feedback in (UNCALIBRATED | {"calibration": [[9000, 5], [55000, 65]]}, FEEDBACKS["adxl345"]):
        assert Bench(tmp_path, schedule=None, feedback=feedback).status("tilt") == pytest.approx(
            WINTER, abs=0.3
        )


def test_a_jog_keeps_to_the_travel_unless_told_that_the_calibration_may_be_wrong(tmp_path):
    bench = Bench(tmp_path)
    for beyond_limits, tilt in ((False, 60), (True, 63)):
        for _ in range(4):
            bench.controller.jog(1, 2000, beyond_limits)
            bench.run(seconds=4)
        assert bench.is_at(tilt)
    with pytest.raises(ValueError, match="2000 ms"):
        bench.controller.jog(1, 2001)


def test_without_a_soft_start_a_second_move_the_same_way_is_made_too(tmp_path):
    bench = Bench(tmp_path, drive=DRIVES["pwm-dir"] | {"soft_start_seconds": 0})
    for tilt in (40, 30):
        bench.controller.move(tilt)
        bench.run(minutes=1)
        assert bench.is_at(tilt)


@pytest.mark.parametrize("error", [KeyboardInterrupt, MemoryError])
def test_an_exception_mid_move_leaves_the_motor_off(tmp_path, error):
    bench = Bench(tmp_path, drive=GUARDED_RELAYS)
    bench.controller.move(20)
    bench.run(seconds=5)

    def fail():
        raise error

    bench.mount.sensed_tilt = fail
    bench.circuit.advance(1)
    with pytest.raises(error):
        bench.controller.step()
    assert not bench.mount.effort
    assert not bench.mount.supplied
