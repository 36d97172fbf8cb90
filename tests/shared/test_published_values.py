"""The core's correlations at and between their published points, and at the edges of their ranges."""

import calendar
import datetime

import numpy as np
import pvlib
import pytest

from suntilt_core import clear_sky, dates, diffuse_fraction, hourly_profiles, plane, rules_of_thumb, sun

CLEARNESS = np.linspace(0.3, 0.8, 11)


def polynomial(*coefficients):
    """Lowest power first, as the papers print them."""
    return np.polynomial.Polynomial(coefficients)


@pytest.mark.parametrize("elevation", [-400, 0, 1600, 4000])
def test_pressure_falls_with_height_as_in_the_standard_atmosphere(elevation):
    standard = pvlib.atmosphere.alt2pres(elevation) / 101325
    assert sun.relative_pressure(elevation) == pytest.approx(standard, rel=0.025)


@pytest.mark.parametrize("pressure", [0.6, 1.0])
@pytest.mark.parametrize("elevation", [-1.2, -0.5, 0, 2, 20])
def test_refraction_and_parallax_are_those_of_the_solar_position_algorithm(elevation, pressure):
    direction = (np.cos(np.radians(elevation)), 0.0, np.sin(np.radians(elevation)))
    lifted = sun.elevation_and_azimuth(sun.refracted(direction, pressure))
    bend = pvlib.spa.atmospheric_refraction_correction(1010 * pressure, 10, elevation, 0.5667)
    parallax = pvlib.spa.equatorial_horizontal_parallax(1.0) * direction[0]
    assert lifted == pytest.approx((elevation + bend - parallax, 90), abs=1e-3)


def test_an_azimuth_runs_clockwise_from_north():
    assert sun.elevation_and_azimuth((-0.5, -0.5, 0.5**0.5)) == pytest.approx((45, 225))


def test_an_hour_angle_is_zero_at_noon_and_negative_in_the_morning():
    assert [sun.hour_angle(hour * 3600, 30, 0) for hour in (4, 10, 21)] == [-90, 0, 165]


def test_a_polar_day_has_twenty_four_hours_of_sun():
    # At the pole the sun circles at the height of its declination.
    expected = 24 * sun.extraterrestrial_normal(172) * np.sin(np.radians(23.45)) / 1000
    assert sun.extraterrestrial_daily(90, 172) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("sunset", "published"),
    [(81.4, polynomial(1.391, -3.560, 4.189, -2.137)), (81.5, polynomial(1.311, -3.022, 3.427, -1.821))],
)
def test_erbs_monthly_fraction_for_short_days_and_long(sunset, published):
    assert [diffuse_fraction.erbs_monthly(k, sunset) for k in CLEARNESS] == pytest.approx(
        published(CLEARNESS)
    )
    assert diffuse_fraction.erbs_monthly(0.95, sunset) == pytest.approx(published(0.8))
    assert diffuse_fraction.erbs_monthly(0.05, sunset) == 1


@pytest.mark.parametrize("sunset", [60, 90, 120])
def test_collares_pereira_and_rabls_monthly_fraction(sunset):
    swing = (0.505 + 0.00455 * (sunset - 90)) * np.cos(np.radians(115 * CLEARNESS - 103))
    published = 0.775 + 0.00606 * (sunset - 90) - swing
    ours = [diffuse_fraction.collares_pereira_rabl_monthly(k, sunset) for k in (*CLEARNESS, 0.95)]
    assert ours == pytest.approx([*published, published[-1]])
    assert diffuse_fraction.collares_pereira_rabl_monthly(0.1, 180) == 1


def test_collares_pereira_and_rabls_daily_fraction_on_each_of_its_four_branches():
    middle = polynomial(1.188, -2.272, 9.473, -21.865, 14.648)
    published = {0.1: 0.99, 0.17: 0.99, 0.5: middle(0.5), 0.75: 0.227, 0.78: 0.2108, 0.9: 0.2}
    assert {k: diffuse_fraction.collares_pereira_rabl_daily(k) for k in published} == pytest.approx(published)


def test_a_days_clearness_is_right_in_a_dim_arctic_autumn_and_never_above_one():
    top = sun.extraterrestrial_daily(70, 300)
    assert top < 1
    assert hourly_profiles.daily_clearness(top / 2, 70, 300) == pytest.approx(0.5)
    assert hourly_profiles.daily_clearness(1.5 * top, 70, 300) == 1


# Bendt's curves cover these means. The fit is 0.015 high at 0.2, so `bendt_spread` rescales its days.
@pytest.mark.parametrize("mean", [0.3, 0.35, 0.5, 0.7])
def test_bendts_distribution_has_the_mean_that_it_was_given_and_the_published_bounds(mean):
    days = [hourly_profiles.bendt_quantile(mean, share) for share in (np.arange(1000) + 0.5) / 1000]
    assert np.mean(days) == pytest.approx(mean, abs=0.006)
    bounds = [hourly_profiles.bendt_quantile(mean, share) for share in (0, 1)]
    assert bounds == pytest.approx([0.05, 0.6313 + 0.267 * mean - 11.9 * (mean - 0.75) ** 8])


def test_bendts_distribution_stays_sound_beyond_its_range():
    assert hourly_profiles.bendt_quantile(0.95, 0.5) == hourly_profiles.bendt_quantile(0.78, 0.5) < 0.85


def test_twilight_in_polar_night_is_given_one_hour():
    daylight = hourly_profiles.Daylight(85, 355, 4)
    assert 4 * daylight.hours == pytest.approx(1)
    assert daylight.diffuse_profile() == pytest.approx([1000] * 4)


@pytest.mark.parametrize(
    ("day", "constants"),
    [
        (80, (1186, 0.156, 0.071)),  # 21 March.
        (95, (1186 - 50 * 15 / 31, 0.156 + 0.024 * 15 / 31, 0.071 + 0.026 * 15 / 31)),
        (5, (1233 - 3 * 15 / 31, 0.142, 0.057 + 0.001 * 15 / 31)),
    ],
)
def test_ashraes_constants_run_straight_between_the_21sts(day, constants):
    assert clear_sky.ashrae_constants(day, 0) == pytest.approx(constants)
    assert clear_sky.ashrae_constants(day + 182, -0.5)[1:] == pytest.approx(constants[1:])


def test_the_polar_correction_falls_straight_from_62_to_70_degrees_in_both_hemispheres():
    latitudes = (0, 62, 66, -66, 70, 85)
    assert [*map(diffuse_fraction.polar_correction, latitudes)] == pytest.approx(
        [1, 1, 0.925, 0.925, 0.85, 0.85]
    )


def test_the_equator_counts_as_the_north_and_anything_below_it_as_the_south():
    assert [plane.equator_facing(latitude) for latitude in (0.5, 0, -0.5)] == [180, 180, 0]
    at_midsummer = [rules_of_thumb.noon_tilt(latitude, 172) for latitude in (0, -0.5)]
    assert at_midsummer == pytest.approx([-23.45, 23.95], abs=0.01)
    assert [rules_of_thumb.nijegorodov_tilt(latitude, 1) for latitude in (0, -1)] == [29, 0.89 - 30]


@pytest.mark.parametrize("year", [2000, 2027, 2028, 2100, 2400])
def test_the_days_around_a_leap_day(year):
    assert dates.is_leap(year) == calendar.isleap(year)
    for month, day in [(2, 28), (3, 1), (3, 29)] + [(2, 29)] * calendar.isleap(year):
        assert (
            dates.epoch_day(year, month, day)
            == (datetime.date(year, month, day) - datetime.date(1970, 1, 1)).days
        )
    if not calendar.isleap(year):
        with pytest.raises(ValueError, match="no 29 February"):
            dates.epoch_day(year, 2, 29)


def test_a_stored_date_has_one_or_two_digits_in_each_part():
    assert dates.parse_day("3-1") == 60
    for text in ("003-01", "-01", "0X-01"):
        with pytest.raises(ValueError, match="write MM-DD"):
            dates.parse_day(text)
