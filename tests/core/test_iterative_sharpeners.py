from functools import partial

import numpy as np
import pytest
from scipy import ndimage, optimize, special

from subpixel_mapping.core import InputError, SoftThenHard, apply, degrade, soft_values
from subpixel_mapping.core.allocate import LOT
from subpixel_mapping.core.mixed import find_mixed, read_subpixels, write_subpixels
from subpixel_mapping.core.prepare.scaling import degrade_image, is_mixed
from subpixel_mapping.core.scene import Scene
from subpixel_mapping.core.sharpen import BPNN, HNN, MAP, Prior, bilinear
from subpixel_mapping.core.sharpen.surface import Surface
from subpixel_mapping.core.tile import Tile, enlarge
from support import mixed_pcc

ROWS, COLS = np.mgrid[:96, :96]
DISC = (np.hypot(ROWS - 46, COLS - 49) < 33).astype(np.uint8)


@pytest.mark.parametrize("zoom", [3, 4])
@pytest.mark.parametrize("method", [HNN, *(partial(MAP, prior=prior) for prior in Prior)])
def test_a_disc_is_restored_and_pure_pixels_stay(method, zoom):
    fractions, sharpener = degrade(DISC, zoom), method(zoom)
    soft = soft_values(sharpener, fractions)
    assert mixed_pcc(apply(SoftThenHard(sharpener, LOT()), fractions), DISC, fractions) > 97
    pure = enlarge(~is_mixed(fractions), zoom)
    assert (soft[1][pure] == DISC[pure]).all()


@pytest.mark.parametrize("zoom", [3, 4])
def test_a_surface_gives_each_pixel_its_surroundings_and_repeats_its_edge_beyond_the_data(zoom):
    fractions = degrade(DISC[12:60, 12:48], zoom)
    tile = Tile.whole(fractions, 3)
    surface, fine = Surface(tile, zoom, 2), enlarge(tile.fractions, zoom)
    for group in surface.nodes.groups:
        write_subpixels(fine, group, surface.scorer(surface.values)(group), zoom)
    places = np.transpose(
        np.unravel_index(surface.nodes.places, fine.shape[:1] + tile.fractions.shape[1:])
    )
    for (label, row, col), found in zip(places, surface.patches(slice(None)).T):
        expected = fine[label, row * zoom - 2 :, col * zoom - 2 :][: zoom + 4, : zoom + 4]
        repeated = np.pad(expected[2:-2, 2:-2], 2, "edge")
        assert (np.where(np.isnan(expected), repeated, expected) == found.T).all()


@pytest.mark.parametrize("prior", Prior)
def test_map_agrees_with_the_fractions_unless_told_to_smooth(prior):
    fractions = degrade(DISC, 4)
    tight, loose = (
        np.abs(degrade_image(soft_values(MAP(4, prior, s), fractions), 4) - fractions).max()
        for s in (0.01, 1)
    )
    assert tight < 0.03 < loose


def prior_of(x, prior, zoom):
    """As docs/methods/map.md has them."""
    c = 0.8 / zoom
    if prior == Prior.LAPLACIAN:
        return (ndimage.laplace(x) ** 2).sum() / 64
    if prior == Prior.TV:
        a, b, d, e = x[:-1, :-1], x[:-1, 1:], x[1:, 1:], x[1:, :-1]
        return (
            c
            / 4
            * np.sqrt(((a - b) ** 2 + (b - d) ** 2 + (d - e) ** 2 + (e - a) ** 2) / 2 + c**2).sum()
        )
    steps = [(0, 1), (1, 0), (0, 2), (2, 0), (1, 1), (1, -1)]
    return (
        sum(
            0.5 ** np.abs(s).sum() * special.huber(c, x - np.roll(x, s, (0, 1))).sum()
            for s in steps
        )
        / 3
    )


@pytest.mark.parametrize(("zoom", "smoothing"), [(3, 0.02), (4, 0.3)])
@pytest.mark.parametrize("prior", Prior)
def test_map_finds_the_minimum_of_its_equation(prior, zoom, smoothing):
    band = np.pad(np.array([[0.2, 0.7], [0.45, 1]], np.float32), 2)
    tile, free = Tile.whole([1 - band, band], 6), enlarge((band > 0) & (band < 1), zoom)
    x = enlarge(band, zoom).astype(float)

    def objective(values):
        x[free] = values
        means = x.reshape(6, zoom, 6, zoom).mean(axis=(1, 3))
        return ((means - band) ** 2).sum() + smoothing * prior_of(x, prior, zoom)

    limits = [(0, 1)] * free.sum()
    best = optimize.minimize(objective, x[free], bounds=limits, tol=1e-12)
    fine, group = enlarge(tile.fractions, zoom), find_mixed(tile.fractions, zoom)[1][0]
    write_subpixels(fine, group, MAP(zoom, prior, smoothing, 400).scorer(tile)(group), zoom)
    np.testing.assert_allclose(tile.inner(fine[1], zoom)[free], best.x, atol=0.003)


def test_hnn_stops_when_it_has_settled():
    tile = Tile.whole(degrade(DISC, 4), 8)
    surface = Surface(tile, 4, 1)
    assert 3 < HNN(4, iterations=5000).settle(surface) < 200
    assert len(surface.values) == 2 * is_mixed(tile.fractions).sum()


@pytest.mark.parametrize("zoom", [3, 4])
def test_bpnn_is_its_equation_and_learns_an_edge_at_any_turn(zoom):
    stripes = (np.indices((60, 60))[1] % (4 * zoom + 1) < 2 * zoom).astype(np.uint8)
    network = BPNN([stripes], zoom, hidden=16, steps=500)
    fractions = degrade(stripes.T, zoom)
    group = find_mixed(fractions, zoom, 1)[1][0]
    found = network.scorer(Tile(fractions))(group)
    row, col = group.rows[0], group.cols[0]
    inputs = 2 * fractions[:, row - 1 : row + 2, col - 1 : col + 2].reshape(2, 9) - 1
    hidden = np.maximum(inputs @ network.first[:-1] + network.first[-1], 0)
    expected = special.expit(hidden @ network.second[:-1] + network.second[-1])
    np.testing.assert_allclose(found[0], expected, atol=1e-5)
    truth = read_subpixels(np.array([1 - stripes.T, stripes.T]), group, zoom)
    assert np.abs(found - truth).max() < 0.05


def test_bpnn_learns_from_another_scene_and_is_seeded(truth, fractions):
    training = [Scene(seed=8).labels(300, 300)]
    first, again, other = (BPNN(training, 4, steps=600, seed=seed) for seed in (0, 0, 1))
    assert (first.second == again.second).all()
    assert (first.second != other.second).any()
    learned, plain = (
        mixed_pcc(apply(SoftThenHard(s, LOT()), fractions), truth, fractions)
        for s in (first, bilinear(4))
    )
    assert learned > plain + 1


def test_bpnn_refuses_a_map_with_nothing_to_learn():
    with pytest.raises(InputError, match="no mixed pixel"):
        BPNN([np.zeros((20, 20), np.uint8)], 4)
