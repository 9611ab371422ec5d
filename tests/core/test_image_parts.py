"""The parts of the image model, against independent calculations."""

import numpy as np
import pytest
from scipy import optimize, special, stats

from subpixel_mapping.core.image.features import FeatureExtractor
from subpixel_mapping.core.image.novelty import SpectralDensity
from subpixel_mapping.core.image.placement import Subpixels, fit_placement
from subpixel_mapping.core.image.samples import Folds, TrainingPixels
from subpixel_mapping.core.image.trainer import image_shares
from subpixel_mapping.core.masked import MaskedImage
from subpixel_mapping.core.prepare.scaling import labelled_cover
from tools.imagery import image_of


def extractor_of(values):
    return FeatureExtractor.fitted_to([MaskedImage.of(values)])


def components_of(values):
    return extractor_of(values).components(MaskedImage.of(values))


def test_features_ignore_units_and_nodata_does_not_pull(fractions):
    image = image_of(fractions)
    first, second = (extractor_of(v).describe(MaskedImage.of(v)) for v in (image, image * 1e4))
    np.testing.assert_allclose(first, second, atol=2e-3)
    flat = np.broadcast_to(image[:, :1, :1], image.shape).copy()
    flat[3, 10:20, 10:20] = np.nan
    planes = extractor_of(image).describe(MaskedImage.of(flat))[:, ~np.isnan(flat[3])]
    assert np.ptp(planes, axis=1)[:-6].max() < 1e-4


def test_components_are_uncorrelated_and_noise_is_not_blown_up():
    rng = np.random.default_rng(0)
    signal = rng.uniform(1, 2, (8, 2)) @ rng.uniform(1, 3, (2, 2500))
    image = (signal + rng.normal(0, 0.002, signal.shape)).reshape(8, 50, 50)
    covariance = np.cov(components_of(image).reshape(8, -1))
    np.testing.assert_allclose(covariance, np.diag(covariance.diagonal()), atol=1e-3)
    assert covariance[0, 0] == pytest.approx(1, abs=0.01)
    assert covariance.diagonal()[3:].max() < 0.01


def test_shade_moves_bright_and_dark_land_alike():
    image = np.geomspace(1, 4, 400).reshape(1, 20, 20)
    extractor = extractor_of(image)
    lit, shaded = (extractor.components(MaskedImage.of(v)).ravel() for v in (image, 0.8 * image))
    assert (lit - shaded)[-1] < 1.3 * (lit - shaded)[0]


def test_a_constant_band_is_ignored_and_a_sparse_one_kept():
    rng = np.random.default_rng(0)
    image = np.array([rng.random((9, 9)), np.full((9, 9), 3), rng.random((9, 9)) > 0.9], "f4")
    components, without = components_of(image), components_of(image[::2])
    np.testing.assert_allclose(components, np.r_[without, 0 * without[:1]], atol=1e-4)
    assert components[:2].std(axis=(1, 2)) == pytest.approx([1, 1], abs=0.01)


def test_the_density_is_a_gaussian_mixtures():
    rng = np.random.default_rng(0)
    points = rng.normal(size=(2, 900)) + 5 * (rng.random(900) < 0.3)
    density = SpectralDensity.fitted_to(points)
    expected = sum(
        weight * stats.multivariate_normal(mean, np.diag(variance)).pdf(points.T)
        for mean, variance, weight in zip(*density[:3])
    )
    np.testing.assert_allclose(density.log_density(points), np.log(2 * np.pi * expected), atol=1e-4)
    assert density.unlike_share(rng.normal(size=(2, 900)) + 5) < 0.06
    assert density.unlike_share(rng.normal(size=(2, 900)) + np.array([[7], [-2]])) > 0.95


@pytest.mark.parametrize("learned_is_right", [True, False])
def test_placement_trusts_the_better_sharpener_and_a_larger_map_more(learned_is_right):
    rng = np.random.default_rng(0)
    labels = rng.integers(2, size=500)
    right = 0.5 + (np.eye(2)[labels] - 0.5) * rng.random((500, 1)) / 4
    pair = [right, 1 - np.eye(2)[labels]][:: 1 if learned_is_right else -1]
    examples = Subpixels(np.eye(2, dtype="f4")[labels], np.stack(pair, axis=1).astype("f4"), labels)
    small, large = (fit_placement([examples], pixels, 0) for pixels in (50, 1e6))
    assert small.blend_weight == learned_is_right
    weak, strong = (placement.network.logits(examples.inputs) for placement in (small, large))
    assert (strong.argmax(axis=1) == labels).all()
    assert np.ptp(weak) < 0.5 * np.ptp(strong)


def test_image_shares_maximise_the_likelihood():
    rng = np.random.default_rng(0)
    values = rng.normal(2.0 * (rng.random(4000) < 0.15), 1)
    first = special.expit(2 * values - 2)
    best = optimize.minimize_scalar(
        lambda q: -np.log(q * first + (1 - q) * (1 - first)).sum(), bounds=(0, 1), method="bounded"
    ).x
    found = image_shares(np.array([first, 1 - first], np.float32), np.array([0.5, 0.5]))
    assert found[0] == pytest.approx(best, abs=0.002)
    assert best == pytest.approx(0.15, abs=0.03)


def test_cover_counts_only_what_is_labelled():
    labels = np.array([[0, 0, 255, 255], [1, 255, 255, 255]], np.uint8)
    assert labelled_cover(labels, 2, 2).tolist() == [[[0.5, 0]], [[0.25, 0]]]


def test_folds_keep_blocks_whole_and_spread_each_class():
    rng = np.random.default_rng(0)
    rows, cols = rng.integers(100, size=(2, 3000))
    rare = (rows < 32) & (cols < 32)
    folds = Folds(TrainingPixels(rows, rows, np.column_stack([rare, ~rare]) * 1.0, rows, cols))
    numbers = folds.of(rows, cols)
    assert folds.side == 16
    assert len({*zip(rows // 16, cols // 16, numbers)}) == 49
    assert sorted(set(numbers[rare])) == [0, 1, 2, 3]
    assert folds.of(np.array([500]), np.array([3])) == -1


@pytest.mark.parametrize("side", [2, 4, 8, 16, 32, 64, 128, 256])
def test_blocks_are_the_largest_power_of_two_that_leaves_forty(side):
    def side_for(length):
        cols = np.arange(length)
        return Folds(TrainingPixels(cols, cols, np.ones((length, 1)), 0 * cols, cols)).side

    assert (side_for(39 * side + 1), side_for(39 * side)) == (side, max(side // 2, 2))


def test_training_pixels_know_their_place_in_the_raster():
    planes = np.arange(12).reshape(2, 2, 3)
    found = TrainingPixels.at(planes, 2 * planes, -planes, planes[0] == 5, 10, 20)
    assert [field.tolist() for field in found] == [[[5, 11]], [[10, 22]], [[-5, -11]], [11], [22]]
