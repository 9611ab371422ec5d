"""Telling exact fractions from noisy ones."""

import numpy as np
import pytest
from scipy import ndimage

from subpixel_mapping.core import degrade
from subpixel_mapping.core.learned import exactness, looks_noisy
from subpixel_mapping.core.learned.exactness import judge, pattern
from subpixel_mapping.core.learned.network import load_weights
from subpixel_mapping.core.prepare.cleaning import clean
from subpixel_mapping.core.scene import Scene
from support import noisy, read

STORAGES = {
    "float": lambda f: f,
    "percent": lambda f: np.rint(f * 100) / 100,
    "percent, rounded down": lambda f: np.floor(f * 100 + 1e-4) / 100,
    "byte": lambda f: np.rint(f * 255) / 255,
    "ten thousand": lambda f: np.rint(f * 1e4) / 1e4,
}


def stored(fractions, storage):
    return [clean(STORAGES[storage](fractions))[0]]


@pytest.fixture(scope="module")
def landscape():
    return Scene(seed=5).labels(960, 960)


@pytest.mark.parametrize("storage", STORAGES)
def test_at_every_zoom_and_in_every_storage(landscape, storage):
    for zoom in range(2, 33):
        exact = degrade(landscape[: 40 * zoom, : 40 * zoom], zoom)
        assert not looks_noisy(stored(exact, storage), zoom), zoom
        assert looks_noisy(stored(noisy(exact, 0.03), storage), zoom), zoom


def test_the_values_tell_the_zoom_that_they_were_counted_at(landscape):
    assert judge(stored(degrade(landscape, 7), "percent")) == (False, 7)
    assert judge(stored(degrade(landscape, 23), "float")) == (False, 23)


@pytest.mark.parametrize("trees", [10, 50, 200, 500])
def test_votes_of_any_number_of_trees_are_no_counts_of_subpixels(fractions, trees):
    chances = np.moveaxis(noisy(fractions, 0.08), 0, -1).astype(float)
    shares = chances / chances.sum(axis=-1, keepdims=True)
    votes = np.random.default_rng(0).multinomial(trees, shares)
    assert looks_noisy(stored(np.moveaxis(votes, -1, 0) / trees, "float"))


def test_areas_that_count_no_square_grid_are_exact(landscape):
    tall = degrade(landscape.repeat(11, axis=0)[:2000].repeat(7, axis=1)[:, :2000], 67)
    assert judge([tall]) == (False, 0)


@pytest.mark.parametrize("name", ["augusta", "raleigh", "podlasie", "denver"])
def test_real_maps_in_whole_percent_are_exact(data, name):
    codes = read(next(data.glob(f"maps/benchmark/*{name}*.tif")))
    labels = np.unique(codes, return_inverse=True)[1].reshape(codes.shape).astype(np.uint8)
    for zoom in (3, 8, 10, 20):
        assert not looks_noisy(stored(degrade(labels, zoom), "percent"), 4), zoom


def test_votes_of_a_hundred_trees_are_not_counts_of_ten_by_ten(data):
    forests = sorted(data.glob("scenes/*/forest.tif"))
    assert len(forests) == 8
    for path in forests:
        votes = read(path).astype(np.float32)
        assert looks_noisy(stored(votes / np.nanmax(votes.sum(axis=0)), "percent"), 10), path


def test_the_pattern_is_a_table_of_fractions_against_their_neighbours(fractions):
    patch = clean(np.rint(noisy(fractions, 0.01) * 30) / 30)[0]
    patch[:, 5:15, 5:15] = np.reshape([0.03, 0.05, 0.92, 0, 0, 0], (6, 1, 1))
    percent = np.rint(patch * 100)
    own = percent[:, 1:-1, 1:-1]
    around = ndimage.correlate(percent, [[[0, 0.25, 0], [0.25, 0, 0.25], [0, 0.25, 0]]])[
        :, 1:-1, 1:-1
    ]
    edges = [0, 0.5, 2, 6, 20, 50, 80, 94, 99.5, 101], [0, 1, 2, 5, 16, 51, 85, 96, 100, 101]
    table = np.histogram2d(around[own + around > 0], own[own + around > 0], edges)[0]
    level = (
        np.ptp(np.lib.stride_tricks.sliding_window_view(percent, (2, 2), (1, 2)), axis=(3, 4)) == 0
    )
    parts = (own > 0) & (own < 5), (own >= 5) & (own < 100)
    plateaus = [25 * (part & level[:, :-1, :-1]).sum() / (part.sum() + 50) for part in parts]
    expected = np.r_[
        np.ravel(table / table.sum()), np.ravel(table / (table.sum(axis=1)[:, None] + 5)), plateaus
    ]
    np.testing.assert_allclose(pattern([patch]) ** 2, expected, atol=1e-9)


def test_counts_show_through_a_few_pixels_cut_by_nodata(landscape):
    holed = np.where(np.random.default_rng(0).random(landscape.shape) < 0.0005, 255, landscape)
    assert judge([degrade(holed.astype(np.uint8), 12)]) == (False, 12)
    assert [judge([degrade(landscape, side)]).side for side in (2, 64)] == [2, 64]
    assert judge([degrade(landscape, 10)], degraded_here=True) == (False, 10)
    assert judge([np.ones((1, 4, 4), np.float32)]) == (False, 0)


@pytest.mark.parametrize(
    ("storage", "side"),
    [
        ("percent", 2),
        ("percent, rounded down", 3),
        ("byte", 9),
        ("ten thousand", 33),
    ],
)
def test_rounded_counts_still_tell_their_zoom(landscape, storage, side):
    assert judge(stored(degrade(landscape, side), storage)) == (False, side)


def test_one_band_of_cover_may_have_been_rounded_down(landscape):
    band = STORAGES["percent, rounded down"](degrade(landscape, 4)[0])
    assert judge([np.array([band, 1 - band])]) == (False, 4)


@pytest.mark.parametrize("steps", [100, 200, 255, 1000, 10000])
def test_each_integer_scale_is_seen_through(landscape, steps):
    assert judge([clean(np.rint(degrade(landscape, 7) * steps) / steps)[0]]) == (False, 7)


@pytest.mark.parametrize(("spoiled", "side"), [(0.1, 12), (0.2, 0)])
def test_fifteen_percent_of_the_values_may_fit_no_count(spoiled, side):
    rng = np.random.default_rng(0)
    band = rng.integers(1, 144, (1, 149)) / 144
    band[0, : int(149 * spoiled)] += rng.uniform(0.001, 0.006, int(149 * spoiled))
    assert judge([np.array([band, 1 - band])]).side == side


@pytest.mark.parametrize(("steps", "needed"), [(None, -2), (100, 0), (37, 0)])
def test_unrounded_values_that_show_no_count_are_doubted(monkeypatch, steps, needed):
    band = np.random.default_rng(0).random((30, 30))
    band = np.rint(band * steps) / steps if steps else band
    for gap in (-0.01, 0.01):
        monkeypatch.setattr(exactness, "log_odds_of_noise", lambda *_, gap=gap: needed + gap)
        assert judge([np.array([band, 1 - band])]) == (gap > 0, 0)


def test_the_judge_is_one_hidden_layer():
    weights, features = load_weights("judge"), np.random.default_rng(0).random(164)
    hidden = (np.append(features, 1) @ weights["first"]).clip(0)
    expected = np.append(hidden, 1) @ weights["second"]
    assert exactness.log_odds_of_noise(features, weights) == pytest.approx(expected)


def test_a_raster_too_small_for_a_pattern_has_an_empty_one():
    assert not pattern([np.full((2, 2, 9), 0.5)]).any()
