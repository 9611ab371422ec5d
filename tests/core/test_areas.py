"""Area estimates against scipy and against the spread of many samples."""

import numpy as np
import pytest
from scipy import stats

from subpixel_mapping.core.assess.areas import AreaEstimate, Sample, allocate_sample
from subpixel_mapping.core.assess.intervals import jeffreys


def estimated(matrix, mapped):
    """From counts with the map, whose classes are the strata, in rows."""
    labels, truth = np.indices(matrix.shape).reshape(2, -1).repeat(matrix.ravel(), axis=1)
    return AreaEstimate(Sample(labels, labels, truth), mapped, mapped)


def test_the_margins_match_the_spread_of_many_samples():
    rng, mapped = np.random.default_rng(0), np.array([5.0, 25, 70])
    shares = np.array([[0.7, 0.2, 0.1], [0.1, 0.7, 0.2], [0.08, 0.12, 0.8]])
    estimates = [
        estimated(np.array([*map(rng.multinomial, (80, 120, 300), shares)]), mapped)
        for _ in range(1000)
    ]
    covered = np.mean([abs(e.areas - mapped @ shares) <= e.area_margins for e in estimates], axis=0)
    assert ((covered >= 0.92) & (covered <= 0.97)).all()
    for name in ("users", "producers"):
        spread = np.std([getattr(e, name) for e in estimates], axis=0)
        margins = np.mean([getattr(e, f"{name}_margins") for e in estimates], axis=0)
        np.testing.assert_allclose(margins, 1.96 * spread, rtol=0.08)


def test_allocation():
    pixels = np.array([5, 0, 100, 3000, 6895])
    assert allocate_sample(pixels, pixels, 265, 30, True).tolist() == [5, 0, 30, 70, 160]
    assert allocate_sample(pixels, pixels, 200, 30, False).tolist() == [5, 0, 30, 60, 138]


def test_a_margin_that_one_point_would_overturn_is_doubted():
    matrix = np.array([[27, 3, 0], [0, 90, 10], [0, 10, 90]])
    assert estimated(matrix, np.array([1.0, 49, 50])).fragile.tolist() == [True, False, False]
    assert not estimated(matrix, np.array([30.0, 35, 35])).fragile.any()


@pytest.mark.parametrize(
    ("found", "count"), [(0, 1), (0, 150), (1, 2), (1, 30), (17, 40), (30, 30), (3, 10**5)]
)
def test_jeffreys_limits_are_scipy_s(found, count):
    lower, upper = stats.beta.ppf([0.025, 0.975], found + 0.5, count - found + 0.5)
    expected = lower if found else 0, upper if found < count else 1
    assert jeffreys(found, count) == pytest.approx(expected, rel=1e-3)


def test_intervals_cover_a_rare_class_that_hides_in_a_large_one():
    rng, mapped = np.random.default_rng(0), np.array([0.2, 39.8, 60])
    shares = np.array([[0.5, 0.3, 0.2], [0.002, 0.798, 0.2], [0.002, 0.148, 0.85]])
    found = [
        estimated(np.array([*map(rng.multinomial, (30, 120, 180), shares)]), mapped)
        for _ in range(600)
    ]
    true = mapped @ shares
    assert np.mean([abs(e.areas[0] - true[0]) <= e.area_margins[0] for e in found]) < 0.6
    covered = np.mean([(e.lower <= true) & (true <= e.upper) for e in found], axis=0)
    assert covered.min() >= 0.92
    widths = np.mean([(e.upper - e.lower) / (2 * e.area_margins) for e in found], axis=0)
    assert widths[1:] == pytest.approx(1, abs=0.05)


def test_with_other_strata_the_margins_match_the_spread_of_many_samples():
    rng, sizes = np.random.default_rng(0), np.array([10.0, 30, 60])
    cells = rng.dirichlet(np.ones(9) + 3 * np.eye(3).ravel(), 3)
    strata, found = np.repeat([0, 1, 2], 100), []
    for _ in range(600):
        drawn = np.concatenate([rng.choice(9, 100, p=shares) for shares in cells])
        found.append(AreaEstimate(Sample(strata, *np.divmod(drawn, 3)), sizes, sizes))
    for name in ("users", "producers"):
        spread = np.std([getattr(e, name) for e in found], axis=0)
        margins = np.mean([getattr(e, f"{name}_margins") for e in found], axis=0)
        np.testing.assert_allclose(margins, 1.96 * spread, rtol=0.1)
