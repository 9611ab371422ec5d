import numpy as np
import pytest
from scipy import stats

from subpixel_mapping.core.spatial.transects import first_crossing, trend

STEPS = np.arange(6) * 10.0


def test_the_first_crossing_is_interpolated_from_either_side():
    shares = np.array([0, 0.2, 0.6, 1, 0, 1])
    assert first_crossing(shares, STEPS) == (False, pytest.approx(17.5), False)
    assert first_crossing(1 - shares, STEPS) == (True, pytest.approx(17.5), False)


def test_only_cloud_before_the_crossing_hides_it():
    assert first_crossing(np.array([0, 0, 1, np.nan, 1, 1]), STEPS).distance == 15
    assert first_crossing(np.array([0, np.nan, 0, 0, 1, 1]), STEPS).is_hidden
    assert not first_crossing(np.zeros(6), STEPS).is_hidden


def test_the_trend_is_scipy_s():
    rng = np.random.default_rng(0)
    days = np.sort(rng.integers(738000, 739000, 12))
    distances = 0.01 * days + rng.normal(0, 2, 12)
    expected = stats.linregress(days[1:] / 365.25, distances[1:])
    distances[0] = np.nan
    assert trend(days, distances) == pytest.approx(
        (11, distances[-1] - distances[1], expected.slope, expected.stderr, expected.rvalue**2)
    )
    assert np.isnan(trend(days[:2], distances[:2]).per_year)
