"""The simulated sensors' noise, against the uniform distribution that the manual states."""

import numpy as np
import pytest

from suntilt.simulation.hardware.mount import Mount
from suntilt.simulation.rig import DEFAULT_CONFIG
from suntilt_core import settings


def test_a_potentiometer_s_noise_is_uniform_and_each_sample_is_independent_of_the_last():
    mount = Mount(settings.complete(DEFAULT_CONFIG), tilt=38)  # Calibrated as 32000.
    noise = np.array([mount.potentiometer() for _ in range(20000)]) - 32000
    assert (noise.min(), noise.max()) == pytest.approx((-150, 150), abs=1)
    assert (noise.mean(), noise.std()) == pytest.approx((0, 150 / 3**0.5), abs=2)
    assert max(abs(np.corrcoef(noise[:-lag], noise[lag:])[0, 1]) for lag in (1, 8, 32)) < 0.03
