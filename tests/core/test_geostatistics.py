import numpy as np
import pytest
from scipy.spatial.distance import cdist

from subpixel_mapping.core import NODATA, SoftThenHard, apply, degrade, soft_values
from subpixel_mapping.core.allocate import HAVF, LOT, UOC, UOS
from subpixel_mapping.core.mapping import filter_tile
from subpixel_mapping.core.prepare.scaling import degrade_image
from subpixel_mapping.core.sharpen import Cokriging, ick, kriging, nick
from subpixel_mapping.core.spatial.variogram import (
    Exponential,
    deconvolve,
    fit_exponential,
    fraction_semivariances,
    label_semivariances,
    regularise,
)
from subpixel_mapping.core.tile import Tile
from support import mapped, mixed_pcc, read, refused, warnings_of, write


def test_regularising_is_the_mean_over_all_pairs():
    model, cells = Exponential(0.01, 0.2, 9), np.argwhere(np.ones((3, 3)))
    means = [model(cdist(cells, cells + (0, 3 * lag))).mean() for lag in range(5)]
    np.testing.assert_allclose(regularise(model, 3, 4), np.subtract(means[1:], means[0]))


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


def test_known_subpixels_enter_as_in_equation_5():
    """One system with all 25 pixels and the known subpixels, built pair by pair."""
    truth = (np.random.default_rng(0).random((10, 10)) < 0.5).astype(np.uint8)
    truth[4:6, 4:6] = [[0, 1], [1, 0]]
    fractions, known = degrade(truth, 2), np.full((10, 10), NODATA, np.uint8)
    places = [(3, 4), (5, 6), (7, 2)]
    for place in places:
        known[place] = truth[place]
    model, cells = Exponential(0.02, 0.2, 7), np.argwhere(np.ones((10, 10)))
    supports = [(cells // 2 == pixel).all(axis=1) / 4 for pixel in np.ndindex(5, 5)]
    supports = np.array(supports + [(cells == place).all(axis=1) * 1.0 for place in places])
    covariance = model.covariance(cdist(cells, cells))
    weights = np.linalg.solve(supports @ covariance @ supports.T, supports @ covariance)
    expected = np.array([0.5 + (supports @ (truth.ravel() == k) - 0.5) @ weights for k in (0, 1)])
    soft = soft_values(Cokriging([model] * 2, np.array([0.5, 0.5]), 2), fractions, known=known)
    np.testing.assert_allclose(
        soft[:, 4:6, 4:6], expected.reshape(2, 10, 10)[:, 4:6, 4:6].clip(0, 1), atol=1e-4
    )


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


def test_training_maps_that_do_not_fit_get_a_message(scene, truth):
    given = {"INPUT": "fractions.tif", "OUTPUT": "soft.tif"}
    assert warnings_of("sharpenick", TRAINING="truth.tif", **given) == ""
    assert "3 times the size" in warnings_of(
        "sharpenick", TRAINING=write("a.tif", truth + 1, pixel=30), **given
    )
    lacking = write("b.tif", np.minimum(truth, 4) + 1, pixel=10)
    assert "deconvolved from the fractions: Class 6" in warnings_of(
        "sharpenick", TRAINING=lacking, **given
    )
    refused("needs a fine training map", "map", METHOD="ICK", INPUT="fractions.tif", OUTPUT="x.tif")


def test_known_subpixels_from_a_file(scene, truth):
    known = write("known.tif", np.where(truth == 5, 6, 0).astype(np.uint8), pixel=10, nodata=0)
    assert ((mapped("fractions.tif", METHOD="NICK", KNOWN=known) == 6) == (read(known) == 6)).all()
