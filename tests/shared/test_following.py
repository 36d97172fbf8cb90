import numpy as np
import pandas as pd
import pytest

from suntilt.numpy_maths import ARRAYS
from suntilt_core import sun
from suntilt_core.following import READY_SECONDS, FollowingSchedule
from suntilt_core.hinge import Hinge, tracking_tilt
from suntilt_core.schedule import Schedule
from support.following import SITES, fields_for, pvlib_tracker, singleaxis, unix

# Latitude aside: facing, hinge slope and ground coverage.
HINGES = [(270, 0, 0), (270, 30, 0), (90, 20, 0.4), (270, 0, 0.5), (245, 15, 0.3), (180, 0, 0), (0, 0, 0.4)]
YEAR = np.arange(unix("2045-01-01"), unix("2046-01-01"), 20011)


def schedule_for(site, **changes):
    return FollowingSchedule({"following": fields_for(site, **changes)})


@pytest.mark.parametrize("site", SITES)
@pytest.mark.parametrize(("facing", "slope", "coverage"), HINGES)
def test_the_angles_are_those_of_pvlib(site, facing, slope, coverage):
    fields = fields_for(
        site, facing=facing, hinge_slope=slope, ground_coverage=coverage, min_tilt=-60, max_tilt=75
    )
    theirs = pvlib_tracker(fields, YEAR).tracker_theta.dropna()
    hinge = Hinge(fields["latitude"], facing, slope)
    direction = sun.refracted(sun.direction_at(theirs.index.to_numpy(), *SITES[site], ARRAYS), 1.0, ARRAYS)
    ours = tracking_tilt(hinge.project(direction, ARRAYS), coverage, ARRAYS).clip(-60, 75)
    assert len(ours) > 700
    assert np.abs(ours - theirs).max() < 0.5


@pytest.mark.parametrize("site", ["greensboro", "hobart"])
@pytest.mark.parametrize(("facing", "slope", "coverage"), HINGES)
def test_given_the_same_sun_the_formulas_are_exactly_those_of_pvlib(site, facing, slope, coverage):
    fields = fields_for(
        site, facing=facing, hinge_slope=slope, ground_coverage=coverage, min_tilt=-180, max_tilt=180
    )
    zenith, azimuth = np.random.default_rng(0).uniform((0, 0), (90, 360), (500, 2)).T
    theirs = singleaxis(fields, pd.DataFrame({"apparent_zenith": zenith, "azimuth": azimuth}))
    level = ARRAYS.sin(zenith)
    direction = level * ARRAYS.sin(azimuth), level * ARRAYS.cos(azimuth), ARRAYS.cos(zenith)
    hinge = Hinge(fields["latitude"], facing, slope)
    ours = tracking_tilt(hinge.project(direction, ARRAYS), coverage, ARRAYS)
    assert ours == pytest.approx(theirs.tracker_theta.to_numpy(), abs=1e-6)
    surface_tilt, bearing = hinge.orientation(ours, ARRAYS)
    assert surface_tilt == pytest.approx(theirs.surface_tilt.to_numpy(), abs=1e-4)
    assert np.abs((bearing - theirs.surface_azimuth + 180) % 360 - 180).max() < 1e-3


@pytest.mark.parametrize("site", SITES)
@pytest.mark.parametrize("step", [2, 5, 12.5])
def test_steps_keep_within_half_a_step_and_lead_as_much_as_they_lag(site, step):
    fields = fields_for(site, step=step, min_tilt=-47, max_tilt=52)
    ideal = pvlib_tracker(fields, YEAR).tracker_theta.dropna()
    schedule = FollowingSchedule({"following": fields})
    ours = np.array([schedule.tilt_at(time) for time in ideal.index.tolist()], float)
    assert np.abs(ours - ideal).max() < step / 2 + 0.1
    assert abs((ours - ideal)[ideal.abs() < 40].mean()) < step / 10
    assert (ours.min(), ours.max()) == (-47, 52)


@pytest.mark.parametrize("date", ["2045-03-20", "2045-06-21", "2045-12-21"])
@pytest.mark.parametrize("changes", [{}, {"ground_coverage": 0.4}, {"facing": 180, "hinge_slope": 0}])
def test_it_rests_at_night_and_waits_where_the_sun_will_rise(date, changes):
    times = unix(date) + 5 * 3600 + np.arange(0, 86400, 20)
    ideal = pvlib_tracker(fields_for("greensboro", **changes), times).tracker_theta.dropna()
    sunrise, sunset = int(ideal.index[0]), int(ideal.index[-1])
    schedule = schedule_for("greensboro", **changes)
    for time in (sunrise - 7200, sunrise - READY_SECONDS - 60, sunset + 60, sunset + 7200):
        assert schedule.tilt_at(time) is None
    for time in (sunrise - READY_SECONDS + 60, sunrise - 60):
        assert schedule.tilt_at(time) == pytest.approx(ideal.iloc[0], abs=3)


def test_it_never_rests_under_the_midnight_sun_and_never_stirs_in_the_polar_night():
    schedule, day = schedule_for("barrow"), range(0, 86400, 600)
    assert None not in {schedule.tilt_at(unix("2045-06-21") + second) for second in day}
    assert {schedule.tilt_at(unix("2045-12-21") + second) for second in day} == {None}


@pytest.mark.parametrize("site", SITES)
@pytest.mark.parametrize("coverage", [0, 0.4])
def test_looking_ahead_finds_each_move_on_time(site, coverage):
    schedule, time = schedule_for(site, ground_coverage=coverage), unix("2045-04-25")
    end, wrong = time + 86400, 0
    while time < end:
        tilt, until, next_tilt = schedule.look_ahead(time, 60)
        assert until > time and schedule.tilt_at(until) == next_tilt
        wrong += sum(schedule.tilt_at(moment) != tilt for moment in range(time, until - 15, 60))
        time = until
    assert wrong <= 4  # A move that the sun undoes within four minutes may be passed over.


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"step": 0}, "step is 0"),
        ({"latitude": "36"}, "latitude is 36"),
        ({"hinge_slope": float("nan")}, "hinge_slope is nan"),
        ({"ground_coverage": True}, "ground_coverage is True"),
        ({"min_tilt": 45}, "below max_tilt"),
        ({"facing": 180}, "no poleward end"),
        ({"axis": 1}, "needs exactly"),
    ],
)
def test_an_unsound_record_is_refused(changes, cause):
    with pytest.raises(ValueError, match=cause):
        schedule_for("greensboro", **changes)


@pytest.mark.parametrize(
    ("now", "then", "tilt"),
    [
        ("2027-01-10", "2027-03-01", 10),
        ("2028-01-10", "2028-03-01", 10),
        ("2028-02-29", "2028-03-01", 10),
        ("2028-03-01", "2028-09-07", 50),
        ("2027-09-07", "2028-03-01", 10),
    ],
)
def test_a_seasonal_schedule_knows_its_next_move(now, then, tilt):
    schedule = Schedule([60, 100, 250], [10, 10, 50], -15)
    assert schedule.next_move(unix(now) + 3600) == (unix(then) + 3600, tilt)
    assert schedule.next_move(unix(now), 55, 60) is None
