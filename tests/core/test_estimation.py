"""The parts of the trained estimation, on arrays."""

import numpy as np
import pytest
from scipy import ndimage, optimize, special, stats

from subpixel_mapping.core import soft_values
from subpixel_mapping.core.learned import Learned
from subpixel_mapping.core.learned.placement import Placer, Subpixels
from subpixel_mapping.core.legend import make_legend, with_classes
from subpixel_mapping.core.prepare.cleaning import clean
from subpixel_mapping.core.prepare.estimation import (
    FROM_MAP,
    FROM_OLD_MAP,
    FROM_SAMPLES,
    Estimator,
    Teacher,
    as_fractions,
    scene_shares,
)
from subpixel_mapping.core.prepare.examples import Examples, Folds
from subpixel_mapping.core.prepare.features import REACH, Features
from subpixel_mapping.core.prepare.scaling import labelled_cover
from subpixel_mapping.core.runtime.perceptron import Perceptron, cross_entropy
from subpixel_mapping.core.sharpen import bicubic
from subpixel_mapping.core.tile import enlarge, pad
from support import noisy
from tools.imagery import image_of


def test_training_reaches_the_logits_that_the_targets_imply():
    rng = np.random.default_rng(0)
    inputs = rng.uniform(-1, 1, (400, 2)).astype(np.float32)
    # No linear model can give this.
    targets = special.softmax(np.outer(3 * inputs[:, 0] * inputs[:, 1], [1, 0, -1]), axis=1)
    errors = []
    for decay in (0, 3):
        network = Perceptron.random(2, 32, 3, rng)
        network.train(lambda: (inputs, cross_entropy(targets.astype(np.float32))), 500, 0.02, decay)
        errors.append(np.abs(special.softmax(network.logits(inputs), axis=1) - targets).mean())
    assert errors[0] < 0.01 < errors[1]


def test_scene_shares_maximise_the_likelihood():
    rng = np.random.default_rng(0)
    values = rng.normal(2.0 * (rng.random(4000) < 0.15), 1)
    first = special.expit(2 * values - 2)
    best = optimize.minimize_scalar(
        lambda q: -np.log(q * first + (1 - q) * (1 - first)).sum(), bounds=(0, 1), method="bounded"
    ).x
    found = scene_shares(np.array([first, 1 - first], np.float32), np.array([0.5, 0.5]))
    assert found[0] == pytest.approx(best, abs=0.002)
    assert best == pytest.approx(0.15, abs=0.03)


def test_features_ignore_units_and_nodata_does_not_pull(fractions):
    image = image_of(fractions)
    first, second = (Features([values]).describe(values) for values in (image, image * 1e4))
    np.testing.assert_allclose(first, second, atol=2e-3)
    flat = np.broadcast_to(image[:, :1, :1], image.shape).copy()
    flat[:, 10:20, 10:20] = np.nan
    planes = Features([image]).describe(flat)[:, ~np.isnan(flat[0])]
    assert np.ptp(planes, axis=1)[:-6].max() < 1e-4


def test_cover_counts_only_what_is_labelled():
    labels = np.array([[0, 0, 255, 255], [1, 255, 255, 255]], np.uint8)
    assert labelled_cover(labels, 2, 2).tolist() == [[[0.5, 0]], [[0.25, 0]]]


def test_folds_keep_blocks_whole_and_spread_each_class():
    rng = np.random.default_rng(0)
    rows, cols = rng.integers(100, size=(2, 3000))
    rare = (rows < 32) & (cols < 32)
    folds = Folds(Examples(rows[:, None], np.column_stack([rare, ~rare]) * 1.0, rows, cols))
    numbers = folds.of(rows, cols)
    assert folds.side == 16
    assert len({*zip(rows // 16, cols // 16, numbers)}) == 49
    assert sorted(set(numbers[rare])) == [0, 1, 2, 3]
    assert folds.of(np.array([500]), np.array([3])) == -1


def teacher_of(image, cover, recipe=FROM_SAMPLES):
    features = Features([image])
    examples = Examples.at(features.describe(image), cover, cover.any(axis=0), 0, 0)
    return Teacher(features, examples, examples.cover.sum(axis=0), recipe, 0)


def estimated(image, cover, **changes):
    teacher = teacher_of(image, cover, FROM_SAMPLES._replace(steps=200, **changes))
    return teacher.estimator([image]).fractions(pad(image, REACH))


def test_cross_validation_is_not_fooled_by_labels_that_only_place_explains():
    rng = np.random.default_rng(0)
    image = 5 + ndimage.gaussian_filter(rng.normal(size=(8, 56, 56)), (0, 3, 3)) * 10
    labels = enlarge(rng.integers(2, size=(7, 7)), 8)
    cover = np.array([labels == 0, labels == 1], np.float32)
    teacher = teacher_of(image.astype(np.float32), cover)
    remembered = teacher.estimator([image]).fractions(pad(image.astype(np.float32), REACH))
    matrix = teacher.cross_validate()
    assert (remembered.argmax(axis=0) == labels).mean() > 0.88
    assert matrix.sum() == pytest.approx(labels.size)
    assert matrix.trace() / matrix.sum() < 0.7


def test_blending_samples_teaches_mixed_pixels(fractions):
    image, pure = image_of(fractions, variation=0.005), (fractions == 1)[:4] * np.float32(1)
    pure, truth = pure[pure.any(axis=(1, 2))], fractions[:4][pure.any(axis=(1, 2))]
    mixed = (truth.sum(axis=0) == 1) & (truth.max(axis=0) < 1)
    errors = [np.abs(estimated(image, pure, mixtures=m) - truth)[:, mixed].mean() for m in (0.5, 0)]
    assert errors[0] < 0.8 * errors[1]


def test_context_tells_apart_classes_with_one_mean_spectrum():
    rng = np.random.default_rng(0)
    rough = np.arange(60) >= 30
    image = (5 + rng.normal(size=(2, 60, 60)) * np.where(rough, 1, 0.5)).astype(np.float32)
    cover = np.array([~rough, rough], np.float32)[:, None] * (np.arange(60) < 20)[:, None]
    # From one pixel alone, no classifier gets more than 74% right.
    assert (estimated(image, cover.astype(np.float32)).argmax(axis=0) == rough)[35:].mean() > 0.88


def test_a_thin_feature_is_found_though_its_class_was_sampled_in_a_block():
    rng, paved = np.random.default_rng(0), np.zeros((60, 60), bool)
    paved[:20, :20] = paved[:, 45] = True
    image = (9 + rng.normal(size=(2, 60, 60)) + 2.5 * paved).astype(np.float32)
    cover = np.zeros((2, 60, 60), np.float32)
    cover[0, 35:55, 5:25] = cover[1, 3:15, 3:15] = 1
    found = [estimated(image, cover, inlays=i)[1, :, 45].mean() for i in (FROM_SAMPLES.inlays, 0)]
    assert found[0] > found[1] + 0.01


def test_a_class_that_is_rare_in_the_scene_is_not_overmapped():
    rng = np.random.default_rng(0)
    rare = rng.random((60, 60)) < 0.05
    image = (9 + rng.normal(size=(1, 60, 60)) + 1.5 * rare).astype(np.float32)
    cover = np.array([~rare & (rng.random(rare.shape) < 0.05), rare], np.float32)
    shares = [estimated(image, cover, adaptation=a)[1].mean() for a in (0.25, 0)]
    assert rare.mean() < shares[0] < shares[1] - 0.04


def test_the_placer_is_its_equation(fractions):
    values = clean(noisy(fractions[:, :14, :16], 0.05))[0]
    rng, placer = np.random.default_rng(0), Placer(3)
    components = rng.normal(size=(2, 14, 16)).astype(np.float32)
    placer.network = network = Perceptron.random(4 + 3 * 6, 32, 6, rng)
    placer.learned_share = 0.75
    network.second[:] = rng.normal(0, 0.3, network.second.shape)
    found = soft_values(placer, values, components=components)

    smooth = ndimage.gaussian_filter(components, (0, 1, 1), truncate=3)
    slopes = [2 * np.gradient(values**0.5, axis=axis) for axis in (1, 2)]
    planes = np.concatenate([components, 2 * (components - smooth), 2 * values**0.5 - 1, *slopes])
    row, col = 7, 8
    inputs = (
        bicubic(3).weights[0].T @ planes[:, row - 2 : row + 3, col - 2 : col + 3].reshape(-1, 25).T
    )
    hidden = np.maximum(inputs @ network.first[:-1] + network.first[-1], 0)
    place = np.s_[:, 3 * row : 3 * row + 3, 3 * col : 3 * col + 3]
    learned, cubic = (
        soft_values(method, values)[place] for method in (Learned(3, True), bicubic(3))
    )
    blend = 0.75 * learned + 0.25 * cubic
    odds = (blend.reshape(6, 9) + 0.01) * np.exp(
        hidden @ network.second[:-1] + network.second[-1]
    ).T
    odds *= values[:, row, col, None] > 0
    np.testing.assert_allclose(found[place].reshape(6, 9), odds / odds.sum(axis=0), atol=1e-4)


def test_names_and_codes_join_one_legend():
    known = make_legend([(5, "Water", "#0000ff")])
    legend, labels = with_classes(known, ["water", "9", "Urban", "urban", "crop", "5"])
    assert [entry[:2] for entry in legend] == [
        (5, "Water"),
        (9, "Class 9"),
        (10, "crop"),
        (11, "Urban"),
    ]
    assert labels == {"5": 0, "water": 0, "9": 1, "crop": 2, "Urban": 3, "urban": 3}


def test_two_steps_of_training_are_adams():
    """Gradients by finite differences. The moments start at 0 and are not corrected for that."""
    rng = np.random.default_rng(0)
    inputs, targets = rng.normal(size=(9, 2)).astype("f4"), np.eye(3, dtype="f4")[np.arange(9) % 3]
    offsets, network = rng.normal(size=(9, 3)).astype("f4"), Perceptron.random(2, 4, 3, rng)
    network.second[:] = rng.normal(size=(5, 3))

    def loss(values):
        first, second = values[:12].reshape(3, 4), values[12:].reshape(5, 3)
        logits = np.maximum(inputs @ first[:-1] + first[-1], 0) @ second[:-1] + second[-1]
        return -(targets * special.log_softmax(logits + offsets, axis=1)).sum() / 9

    values, mean, square = np.r_[network.first.ravel(), network.second.ravel()].astype(float), 0, 0
    for pace in (20 * 1 / 100, 20 * 0.5 * 2 / 100):
        gradient = optimize.approx_fprime(values, loss, 1e-7)
        mean, square = 0.9 * mean + 0.1 * gradient, 0.99 * square + 0.01 * gradient**2
        values -= pace * (mean / (np.sqrt(square) + 1e-9) + 0.3 * values)
    network.train(lambda: (inputs, cross_entropy(targets, offsets)), 2, 20, 0.3)
    np.testing.assert_allclose(
        np.r_[network.first.ravel(), network.second.ravel()], values, atol=1e-3
    )
    assert Perceptron.random(400, 50, 2, rng).first.std() == pytest.approx(1 / 20, rel=0.03)


def test_features_are_whitened_components_their_means_and_their_roughness():
    rng = np.random.default_rng(0)
    image = (
        (rng.gamma(2, size=(18, 18)) @ rng.normal(1, 1, (18, 900))).reshape(18, 30, 30).astype("f4")
    )
    image[0] -= 60
    pixels = image.reshape(18, -1).astype(float)
    pixels -= np.minimum(np.percentile(pixels, 0.1, axis=1, keepdims=True), 0)
    standard = stats.zscore(
        np.arcsinh(pixels / (0.3 * np.median(abs(pixels), axis=1, keepdims=True))), axis=1
    )
    axes, singular, _ = np.linalg.svd(standard / 30, full_matrices=False)
    axes *= np.sign(axes[abs(axes).argmax(axis=0), range(18)])
    scores = (axes / np.sqrt(singular**2 + 0.005 * singular[0] ** 2)).T @ standard
    components = scores[:16].clip(-8, 8).reshape(16, 30, 30)

    def mean(planes, sigma):
        sums = ndimage.gaussian_filter(
            np.r_[planes, np.ones((1, 30, 30))], (0, sigma, sigma), mode="constant", truncate=3
        )
        return sums[:-1] / sums[-1]

    roughness = np.log(np.sqrt(mean(components[:3] ** 2, 1) - mean(components[:3], 1) ** 2) + 0.03)
    texture = np.r_[roughness, mean(roughness, 2)]
    texture -= texture.mean(axis=(1, 2), keepdims=True)
    texture /= texture.std(axis=(1, 2), keepdims=True) + 0.01
    expected = np.concatenate([components, *(mean(components[:12], s) for s in (1, 2, 5)), texture])
    features = Features([image])
    np.testing.assert_allclose(features.describe(image), expected, atol=3e-3)
    assert (features.spectral_count, features.near_count) == (16, 28)


def test_lessons_blend_inlay_and_level_the_classes(monkeypatch):
    """Two classes of one pixel each, whose features are all 0 and all 1."""
    features, lessons = Features([np.random.default_rng(0).random((2, 9, 9))]), []

    def listen(network, lesson, steps, *_):
        batches = [lesson() for _ in range(steps)]
        targets = [0.5 - len(x) * error(np.zeros((len(x), 2)))[:, 1] for x, error in batches]
        lessons.append((np.concatenate([x for x, _ in batches]), np.concatenate(targets)))

    monkeypatch.setattr(Perceptron, "train", listen)
    examples = Examples(
        np.eye(2, dtype="f4")[1][:, None].repeat(12, 1), np.eye(2), *np.eye(2, dtype=int)
    )
    Teacher(
        features, examples, np.array([32.0, 1]), FROM_SAMPLES._replace(adaptation=0), 0
    ).estimator([])
    assert [inputs.shape for inputs, _ in lessons] == [(500 * 128, 2), (500 * 128, 12)] * 3
    inputs, targets = lessons[1]
    rare = 1 / (1 + 32 ** (1 - 0.6))
    unlike = 2 * rare * (1 - rare)
    assert targets.mean() == pytest.approx(rare, abs=0.005)
    assert np.mean(targets.round(5) % 1 > 0) == pytest.approx(0.5 * unlike, abs=0.005)
    assert np.std(inputs[:, 0] - targets) == pytest.approx(0.1, abs=0.002)
    # An inlay's surroundings lie 2/3 of the way to the second pixel's, a uniform share of 1 away.
    squares = np.mean((inputs[:, 2:].mean(axis=1) - targets) ** 2) - 0.1**2 / 10
    assert squares == pytest.approx(0.25 * unlike * (2 / 3) ** 2 / 3, rel=0.06)


@pytest.mark.parametrize(("learned_is_right", "share"), [(True, 1.0), (False, 0.0)])
def test_the_placer_trusts_the_better_sharpener_and_shrinks_a_small_maps_lesson(
    learned_is_right, share
):
    rng = np.random.default_rng(0)
    labels = rng.integers(2, size=500)
    right = 0.5 + (np.eye(2)[labels] - 0.5) * rng.random((500, 1)) / 4
    pair = [right, 1 - np.eye(2)[labels]][:: 1 if learned_is_right else -1]
    examples = Subpixels(np.eye(2, dtype="f4")[labels], np.stack(pair, axis=1).astype("f4"), labels)
    small, large = Placer(3), Placer(4)
    small.fit([examples], 200, 0)
    large.fit([examples], 1e12, 0)
    assert small.learned_share == share
    np.testing.assert_allclose(small.network.second, large.network.second / 2, rtol=1e-5)
    assert (large.network.logits(examples.inputs).argmax(axis=1) == labels).all()


@pytest.mark.parametrize(("recipe", "width"), [(FROM_MAP, 12), (FROM_OLD_MAP, 4)])
def test_a_map_is_taught_as_it_is_and_an_old_one_without_wide_context(monkeypatch, recipe, width):
    features, heard = Features([np.random.default_rng(0).random((2, 9, 9))]), []

    def listen(network, lesson, steps, *_):
        batches = [lesson() for _ in range(steps)]
        targets = [0.5 - len(x) * error(np.zeros((len(x), 2)))[:, 1] for x, error in batches]
        heard.append((network.first.shape, np.concatenate(targets).round(5)))

    monkeypatch.setattr(Perceptron, "train", listen)
    examples = Examples(np.zeros((2, 12), "f4"), np.diag([0.5, 1]), *np.eye(2, dtype=int))
    estimator = Teacher(features, examples, np.array([32.0, 1]), recipe, 0).estimator([])
    assert [shape for shape, _ in heard] == [(3, 64), (width + 1, 64)] * 3
    targets = heard[0][1]
    assert (len(targets), set(targets), estimator.odds.tolist()) == (128_000, {0, 1}, [1, 1])
    assert targets.mean() == pytest.approx(1 / (1 + 32 ** (1 - 0.3)), abs=0.003)


def test_fractions_are_the_mean_of_the_networks_times_the_odds_without_slivers():
    rng = np.random.default_rng(0)
    networks, planes = [Perceptron.random(n, 5, 3, rng) for n in (2, 4)], rng.normal(size=(4, 9))
    for network in networks:
        network.second[:] = rng.normal(size=(6, 3))
    estimator = Estimator(None, networks)
    estimator.odds[:] = 1, 2, 5
    odds = sum(special.softmax(n.logits(planes[:w].T), axis=1) for n, w in zip(networks, (2, 4)))
    odds = (odds * (1, 2, 5)).T
    np.testing.assert_allclose(estimator.probabilities(planes), odds / odds.sum(axis=0), atol=1e-5)
    image = pad(np.array([[[1, np.nan]]]), REACH)
    found = as_fractions(np.array([[0.009, 0.01, 0.981]] * 2).T, image)[:, 0]
    np.testing.assert_allclose(found.T, [np.divide([0, 0.01, 0.981], 0.991), [np.nan] * 3])


def test_blocks_are_dealt_to_the_fold_that_has_least_of_their_classes():
    rng = np.random.default_rng(0)
    cover, cols = rng.random((40, 3)) ** 4, 256 * np.arange(40)
    folds = Folds(Examples(cover, cover, 0 * cols, cols))
    shares, dealt = cover / cover.sum(axis=0), [[], [], [], []]
    for block in sorted(range(40), key=lambda block: -shares[block].max()):
        min(dealt, key=lambda fold: sum(shares[other] @ shares[block] for other in fold)).append(
            block
        )
    assert [folds.of(0 * cols[fold], cols[fold]).tolist() for fold in dealt] == [
        [number] * len(fold) for number, fold in enumerate(dealt)
    ]


@pytest.mark.parametrize("side", [2, 4, 8, 16, 32, 64, 128, 256])
def test_blocks_are_the_largest_power_of_two_that_leaves_forty(side):
    def side_for(length):
        cols = np.arange(length)
        return Folds(Examples(cols, np.ones((length, 1)), 0 * cols, cols)).side

    assert (side_for(39 * side + 1), side_for(39 * side)) == (side, max(side // 2, 2))


def test_examples_know_their_place_in_the_raster():
    planes = np.arange(12).reshape(2, 2, 3)
    found = Examples.at(planes, -planes, planes[0] == 5, 10, 20)
    assert [field.tolist() for field in found] == [[[5, 11]], [[-5, -11]], [11], [22]]


def test_a_constant_band_is_ignored_and_a_sparse_one_kept():
    rng = np.random.default_rng(0)
    image = np.array([rng.random((9, 9)), np.full((9, 9), 3), rng.random((9, 9)) > 0.9], "f4")
    components, without = (Features([x]).components(x) for x in (image, image[::2]))
    np.testing.assert_allclose(components, np.r_[without, 0 * without[:1]], atol=1e-4)
    assert components[:2].std(axis=(1, 2)) == pytest.approx([1, 1], abs=0.01)


@pytest.mark.parametrize(("count", "step"), [(32767, 1), (32768, 2), (70000, 3)])
def test_components_are_fitted_to_a_bounded_and_even_sample(count, step):
    image = np.random.default_rng(0).normal(size=(2, 1, count)).astype("f4")
    whole, sampled = Features([image]), Features([image[..., ::step]])
    np.testing.assert_array_equal(whole.components(image), sampled.components(image))
    assert whole.components(image[..., ::step]).mean() == pytest.approx(0, abs=1e-4)
