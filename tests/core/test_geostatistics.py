import numpy as np
import pytest
from scipy import optimize
from scipy.spatial.distance import cdist

from subpixel_mapping.core import NODATA, SoftThenHard, apply, degrade, soft_values
from subpixel_mapping.core.allocate import HAVF, LOT, UOC, UOS
from subpixel_mapping.core.mapping import filter_tile
from subpixel_mapping.core.mixed import Group
from subpixel_mapping.core.prepare.scaling import degrade_image
from subpixel_mapping.core.sharpen import Cokriging, ick, kriging, nick
from subpixel_mapping.core.sharpen.geostatistics import _nearest_known
from subpixel_mapping.core.spatial.variogram import (
    Exponential,
    deconvolve,
    fit_exponential,
    fraction_semivariances,
    label_semivariances,
    regularise,
)
from subpixel_mapping.core.tile import Tile
from support import mixed_pcc


@pytest.mark.parametrize("zoom", [3, 4])
def test_regularising_is_the_mean_over_all_pairs(zoom):
    model, cells = Exponential(0.01, 0.2, 9), np.argwhere(np.ones((zoom, zoom)))
    means = [model(cdist(cells, cells + (0, zoom * lag))).mean() for lag in range(5)]
    np.testing.assert_allclose(regularise(model, zoom, 4), np.subtract(means[1:], means[0]))


def test_the_exponential_model():
    distances = np.array([0, 0.5, 3, 40])
    expected = (0.01 + 0.2 * (1 - np.exp(-distances / 3))) * (distances > 0)
    np.testing.assert_allclose(Exponential(0.01, 0.2, 9)(distances), expected)


@pytest.mark.parametrize("seed", range(4))
def test_fitting_is_least_squares_weighted_by_one_over_the_lag(seed):
    lags = np.arange(2.0, 14, 2)
    values = Exponential(0.03 * (seed % 2), 0.1, 9)(lags) + np.random.default_rng(seed).normal(
        0, 0.003, 6
    )
    best = optimize.least_squares(
        lambda p: (Exponential(*p)(lags) - values) / lags**0.5,
        (0.01, 0.1, 9),
        bounds=(0, np.inf),
        gtol=1e-15,
    )
    np.testing.assert_allclose(
        fit_exponential(lags, values)(lags), Exponential(*best.x)(lags), rtol=1e-3
    )


@pytest.mark.parametrize("zoom", [3, 4])
@pytest.mark.parametrize("label", [0, 4, 5])
def test_deconvolution_is_the_papers_iteration(truth, zoom, label):
    """Wang, Atkinson and Shi 2015, III-B, with its equations 10 to 14."""
    coarse, lags = fraction_semivariances([degrade(truth, zoom)])[label], np.arange(1.0, 7) * zoom
    start = fit_exponential(lags, coarse)
    sill = 2 * (start.nugget + start.sill)
    best, halved, changes = Exponential(min(zoom / 200, sill / 10), sill, start.range), False, []

    def mismatch(model):
        return np.linalg.norm(coarse - regularise(model, zoom))

    for iteration in range(1, 21):
        rate = best(lags) / (best.nugget + best.sill) / iteration**0.5 / (2 if halved else 1)
        model = fit_exponential(lags, best(lags) + rate * (coarse - regularise(best, zoom)))
        changes.append(abs(mismatch(model) / mismatch(best) - 1))
        halved = mismatch(model) >= mismatch(best)
        best = best if halved else model
        if len(changes) >= 3 and max(changes[-3:]) <= 0.001:
            break
    assert deconvolve(coarse, zoom, refine=False) == pytest.approx(best, rel=1e-6)


@pytest.mark.parametrize("zoom", [2, 4, 8])
@pytest.mark.parametrize(
    "model", [Exponential(0, 0.2, 30), Exponential(0, 0.004, 10), Exponential(0, 0.1, 80)]
)
def test_deconvolution_recovers_a_known_model(model, zoom):
    found = deconvolve(regularise(model, zoom), zoom)
    assert (found.sill, found.range) == pytest.approx((model.sill, model.range), rel=0.01)
    assert found.nugget < 0.01 * model.sill


def test_the_papers_iteration_alone_comes_close():
    found = deconvolve(regularise(Exponential(0, 0.2, 30), 4), 4, refine=False)
    assert (found.sill, found.range) == pytest.approx((0.2, 30), rel=0.05)


def test_fitting_recovers_the_nugget_too():
    lags, model = np.arange(1.0, 13), Exponential(0.03, 0.1, 8)
    assert fit_exponential(lags, model(lags)) == pytest.approx(model, rel=0.02)


def test_semivariances_are_half_the_mean_squared_difference(truth):
    band = (truth == 4).astype(np.float32)
    pairs = np.concatenate([(band[2:] - band[:-2]).ravel(), (band[:, 2:] - band[:, :-2]).ravel()])
    assert fraction_semivariances([band[None]])[0, 1] == pytest.approx(np.mean(pairs**2) / 2)
    assert label_semivariances([truth], 6, np.array([2]))[4, 0] == pytest.approx(
        np.mean(pairs**2) / 2
    )


@pytest.mark.parametrize("zoom", [3, 4, 8])
def test_cokriging_averages_back_to_the_fractions(truth, zoom):
    fractions = degrade(truth, zoom)
    fractions[:, 5, 5] = np.nan
    for sharpener in (ick([fractions], [truth], zoom), nick([fractions], zoom)):
        soft = filter_tile(sharpener, Tile.whole(fractions, 2))
        np.testing.assert_allclose(degrade_image(soft, zoom), fractions, atol=1e-5)


def test_ordinary_kriging_is_unbiased_and_symmetric(fractions):
    weights = kriging([fractions], 4).weights
    np.testing.assert_allclose(weights.sum(axis=1), 1, atol=1e-5)
    np.testing.assert_allclose(weights, weights[:, ::-1, ::-1], atol=1e-6)


@pytest.mark.parametrize("zoom", [2, 3])
@pytest.mark.parametrize("informed", [0, 3])
def test_cokriging_is_equation_5(zoom, informed):
    """One system with all 25 pixels and the known subpixels, built pair by pair."""
    side, centre = 5 * zoom, np.s_[..., 2 * zoom : 3 * zoom, 2 * zoom : 3 * zoom]
    truth = (np.random.default_rng(0).random((side, side)) < 0.5).astype(np.uint8)
    truth[centre][0, :2] = 0, 1
    fractions, known = degrade(truth, zoom), np.full((side, side), NODATA, np.uint8)
    places = [(2 * zoom - 1, 2 * zoom), (2 * zoom + 1, 3 * zoom), (4 * zoom - 1, zoom)][:informed]
    for place in places:
        known[place] = truth[place]
    model, cells, means = Exponential(0.02, 0.2, 7), np.argwhere(np.ones((side, side))), (0.3, 0.7)
    supports = [(cells // zoom == pixel).all(axis=1) / zoom**2 for pixel in np.ndindex(5, 5)]
    supports = np.array(supports + [(cells == place).all(axis=1) * 1.0 for place in places])
    covariance = model.covariance(cdist(cells, cells))
    weights = np.linalg.solve(supports @ covariance @ supports.T, supports @ covariance)
    expected = np.array(
        [m + (supports @ (truth.ravel() == k) - m) @ weights for k, m in enumerate(means)]
    )
    soft = soft_values(Cokriging([model] * 2, np.array(means), zoom), fractions, known=known)
    np.testing.assert_allclose(
        soft[centre], expected.reshape(soft.shape)[centre].clip(0, 1), atol=1e-4
    )


@pytest.mark.parametrize("zoom", [3, 4])
def test_nick_is_cokriging_with_deconvolved_models_and_the_mean_fractions(truth, zoom):
    fractions = degrade(truth, zoom)
    fractions[:, :9] = np.nan
    found = nick([fractions], zoom)
    assert found.means == pytest.approx(np.nanmean(fractions, axis=(1, 2)), rel=1e-5)
    expected = [deconvolve(curve, zoom) for curve in fraction_semivariances([fractions[:, 9:]])]
    np.testing.assert_allclose(found.models, expected, rtol=1e-3)


@pytest.mark.parametrize("allocator", [LOT(), UOC(range(6)), HAVF(), UOS()])
def test_known_subpixels_are_kept_with_the_counts_and_help_the_rest(truth, fractions, allocator):
    known = np.where(np.random.default_rng(0).random(truth.shape) < 0.2, truth, NODATA).astype(
        np.uint8
    )
    mapper = SoftThenHard(ick([fractions], [truth], 4), allocator)
    labels, blind = apply(mapper, fractions, known=known), apply(mapper, fractions)
    assert (labels == known)[known != NODATA].all()
    assert (degrade(labels, 4) == fractions).all()
    blind[known != NODATA] = known[known != NODATA]
    assert mixed_pcc(labels, truth, fractions) > mixed_pcc(blind, truth, fractions) + 0.5


def test_semivariances_skip_nodata_and_have_none_beyond_the_patch():
    labels = np.array([[0, 1, NODATA, 1]], np.uint8)
    expected = [1 / 2, 0, 1 / 2, np.nan]
    np.testing.assert_array_equal(label_semivariances([labels], 2, np.arange(1, 5)), [expected] * 2)
    band = np.where(labels == NODATA, np.nan, labels)[None]
    np.testing.assert_array_equal(fraction_semivariances([band], 4), [expected])


def test_a_curve_needs_three_lags_and_some_variance():
    lags, model = np.arange(1.0, 7) * 4, Exponential(0, 0.2, 30)
    curve = regularise(model, 4)
    for useless in (0 * curve, np.where(lags < 9, curve, np.nan)):
        assert fit_exponential(lags, useless) == deconvolve(useless, 4) == (0, 1e-9, 24)
    short = np.where(lags < 13, curve, np.nan)
    continued = np.r_[curve[:3], fit_exponential(lags[:3], curve[:3])(lags[3:])]
    assert deconvolve(short, 4) == pytest.approx(deconvolve(continued, 4), rel=0.01, abs=1e-6)


@pytest.mark.parametrize("zoom", [3, 4])
def test_the_twenty_known_subpixels_nearest_the_centre_inform_a_pixel(zoom):
    rng = np.random.default_rng(0)
    known = np.where(rng.random((3 * zoom,) * 2) < 0.6, 1, NODATA).astype(np.uint8)
    places, labels = _nearest_known(known, Group(*np.ones((5, 1), int)), zoom)
    distances = cdist([*np.ndindex(known.shape)], [[(3 * zoom - 1) / 2] * 2], "chebyshev")[:, 0]
    assert labels.tolist() == [[1] * 20]
    assert distances[places[0]].tolist() == sorted(distances[known.ravel() == 1])[:20]
