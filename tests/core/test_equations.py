"""Defining equations against a calculation of their own, at an odd and an even zoom."""

from itertools import product

import numpy as np
import pytest
from neighbourhoods import brute_energy, brute_resultants, centre_visit, with_centre
from scipy import ndimage
from scipy.spatial.distance import cdist

from subpixel_mapping.core import degrade
from subpixel_mapping.core.mixed import find_mixed
from subpixel_mapping.core.patterns import PointTarget
from subpixel_mapping.core.patterns.areas import area_scores, polygons
from subpixel_mapping.core.patterns.points import SIZE_RADIUS, targets
from subpixel_mapping.core.rearrange import (
    AttractionRepulsion,
    HybridSwap,
    PixelSwap,
    RepulsionRule,
)
from subpixel_mapping.core.sharpen import HNN, bicubic, ick, kriging
from subpixel_mapping.core.sharpen.surface import Surface
from subpixel_mapping.core.spatial.variogram import fit_exponential
from subpixel_mapping.core.tile import Tile

pytestmark = pytest.mark.parametrize("zoom", [3, 4])


def blobs(side, scale, seed=0):
    field = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=(side, side)), scale)
    return (field > 0).astype(np.uint8)


def fitted(band, lags, spacing=1):
    steps = [
        np.r_[np.ravel(band[h:] - band[:-h]), np.ravel(band[:, h:] - band[:, :-h])] for h in lags
    ]
    return fit_exponential(
        np.multiply(lags, float(spacing)), np.array([np.mean(s**2) / 2 for s in steps])
    )


def subpixels(zoom):
    """Their centres, in subpixels from the pixel's centre."""
    return np.array([*np.ndindex(zoom, zoom)]) - (zoom - 1) / 2


def test_kriging_solves_the_ordinary_system(zoom):
    fractions = degrade(blobs(40 * zoom, 2 * zoom), zoom)
    model = fitted(fractions[1], range(1, 7), zoom)
    centres = (np.array([*np.ndindex(5, 5)]) - 2) * zoom
    system = np.block([[model(cdist(centres, centres)), np.ones((25, 1))], [np.ones(25), 0]])
    towards = np.vstack([model(cdist(centres, subpixels(zoom)) + 1e-9), np.ones(zoom**2)])
    expected = np.linalg.solve(system, towards)[:-1]
    np.testing.assert_allclose(kriging([fractions], zoom).weights[1], expected, atol=1e-4)


def test_ick_takes_its_semivariogram_from_the_training_map(zoom):
    fractions, training = degrade(blobs(30 * zoom, 9), zoom), blobs(200, 1.5, seed=1)
    expected = fitted(training.astype(float), range(1, 3 * zoom + 1))
    found = ick([fractions], [training], zoom).models[1]
    assert found == pytest.approx(expected, rel=0.01, abs=1e-4)


def test_a_step_of_the_hopfield_network(zoom):
    fractions = degrade(
        np.random.default_rng(0).integers(3, size=(5 * zoom,) * 2, dtype="u1"), zoom
    )
    network, tile = HNN(zoom, iterations=1), Tile.whole(fractions, 8)
    group = next(g for g in find_mixed(tile.fractions, zoom, 8)[1] if g.classes.shape[1] == 3)
    surface = Surface(tile, zoom, 1)
    start = 0.05 + 0.9 * surface.scorer(surface.values.copy())(group)
    fine = np.full((3, *np.multiply(tile.fractions.shape[1:], zoom)), np.nan)

    def block(index):
        row, col = group.rows[index] * zoom, group.cols[index] * zoom
        return np.s_[:, row : row + zoom, col : col + zoom]

    def step(values):
        return 0.5 * (1 + np.tanh(4 * (values - 0.5)))

    for index, outputs in enumerate(start):
        fine[block(index)] = outputs.reshape(3, zoom, zoom)
    ring = np.ones((1, 3, 3)) - np.pad([[[1]]], ((0, 0), (1, 1), (1, 1)))
    means, found, checked = ndimage.convolve(fine, ring / 8), network.scorer(tile)(group), 0
    for index in range(len(start)):
        v, m = fine[block(index)], means[block(index)]
        if np.isfinite(m).all():
            excess = step(v).mean(axis=(1, 2)) - group.fractions[index]
            gradient = (
                step(m) * (v - 1) + (1 - step(m)) * v + 2 * excess[:, None, None] + v.sum(0) - 1
            )
            expected = 0.5 * (1 + np.tanh(np.arctanh(2 * v - 1) - 0.5 * gradient))
            np.testing.assert_allclose(found[index], expected.reshape(3, -1), atol=1e-4)
            checked += 1
    assert checked


def test_hybrid_swapping_adds_the_neighbouring_pixels_attraction(zoom):
    visit, _ = centre_visit(0, zoom)
    hybrid, classes = HybridSwap(zoom, pixel_weight=0.75), visit.group.classes[0]
    tables = hybrid.tables(visit)
    added = hybrid.attraction(visit, tables) - PixelSwap(zoom).attraction(visit, tables)
    around = np.array([step for step in product((-1, 0, 1), repeat=2) if any(step)])
    shares = visit.tile.fractions[classes][:, around[:, 0] + 1, around[:, 1] + 1]
    pull = shares @ (1 / cdist(around * zoom, subpixels(zoom)))
    np.testing.assert_allclose(
        added[0], 3 * hybrid.decay.total * pull / pull.sum(axis=0), rtol=5e-3
    )


def test_the_printed_rule_swaps_the_highest_resultant_with_the_lowest(zoom):
    swaps = 0
    for seed in range(8):
        visit, slots = centre_visit(seed, zoom)
        order, expected = np.argsort(sum(brute_resultants(visit.labels, zoom))), slots.copy()
        for pair in zip(order[::-1], order[: len(visit.tile.fractions)]):
            trial = expected.copy()
            trial[0, pair] = expected[0, pair[::-1]]
            before, after = (
                brute_energy(with_centre(visit, s, zoom), zoom) for s in (expected, trial)
            )
            if after > before:
                expected, swaps = trial, swaps + 1
        AttractionRepulsion(zoom, RepulsionRule.PRINTED).improve(visit, slots)
        assert (slots == expected).all()
    assert swaps


def test_vector_boundaries_score_the_distance_inside_the_polygon(zoom):
    """A class that lies along the right side of its pixel, with a wedge as its polygon."""
    fractions = np.zeros((2, 7, 7), np.float32)
    fractions[1, :, 4:], fractions[1, :, 3] = 1, 0.25
    fractions[0] = 1 - fractions[1]
    group = find_mixed(fractions, zoom, 3)[1][0]
    start, middle, end, vertex = (part[0, 1] for part in polygons(fractions, group))
    assert (middle, vertex.imag, start) == pytest.approx((0.5, 0, end.conjugate()), abs=1e-6)
    outline = np.array([vertex, start, 0.5 - 0.5j, 0.5 + 0.5j, end])
    assert abs((outline.conj() * np.roll(outline, -1)).imag.sum()) / 2 == pytest.approx(
        0.25, abs=0.01
    )
    points = subpixels(zoom) @ (1j, 1) / zoom
    edges = np.r_[np.linspace(vertex, start, 2000), np.linspace(vertex, end, 2000)]
    turns = np.angle((np.roll(outline, -1) - points[:, None]) / (outline - points[:, None])).sum(
        axis=1
    )
    expected = np.abs(points[:, None] - edges).min(axis=1) * np.where(abs(turns) > 3, 1, -1)
    found = area_scores(fractions, group, zoom) - 2 * bicubic(zoom).scorer(Tile(fractions))(group)
    np.testing.assert_allclose(found[0, 1], expected, atol=2e-3)


def test_the_printed_point_target_is_morans_i_of_nine_pixels(zoom):
    fractions = degrade(blobs(3 * zoom, 2, seed=2), zoom)
    fractions[:, 1, 1] = 0.5
    group = find_mixed(fractions, zoom, 1)[1][0].only(1)
    cells, offsets = np.array([*np.ndindex(3, 3)]), fractions[1].ravel() - fractions[1].mean()
    adjacent = cdist(cells, cells, "chebyshev") == 1
    expected = 9 / adjacent.sum() * (offsets @ adjacent @ offsets) / (offsets @ offsets)
    assert abs(expected) > 0.05
    assert targets(fractions, group, zoom, PointTarget.COARSE_WINDOW)[0] == pytest.approx(
        expected, abs=1e-5
    )


def test_the_default_point_target_grows_with_the_points(zoom):
    def target(count):
        fractions = np.zeros((2, 11, 11), np.float32)
        fractions[1, 5, 5] = count / zoom**2
        fractions[0] = 1 - fractions[1]
        group = find_mixed(fractions, zoom, SIZE_RADIUS)[1][0].only(1)
        return targets(fractions, group, zoom, PointTarget.POINT_SIZE)[0]

    def of_squares(side):
        """Of a rare class in squares, Moran's I is the share of like neighbours."""
        square = np.pad(np.ones((side, side)), 1)
        return (ndimage.uniform_filter(square, 3)[square > 0].mean() * 9 - 1) / 8

    assert target(1) == pytest.approx(of_squares(1), abs=1e-4)
    # Squares of side 2 leave this company when pixel borders cut them; the aim is the larger 3.
    assert target((2 - 1 / zoom) ** 2) == pytest.approx(of_squares(3), abs=1e-3)
