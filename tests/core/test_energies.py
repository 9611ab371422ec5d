"""Pixel swapping and the MRF against their energies, summed pair by pair."""

from itertools import combinations, product

import numpy as np
import pytest
from neighbourhoods import centre_visit, with_centre
from scipy.special import softmax

from subpixel_mapping.core import SoftThenHard, apply, degrade
from subpixel_mapping.core.allocate import LOT
from subpixel_mapping.core.mixed import find_mixed
from subpixel_mapping.core.rearrange import MRF, LinearSwap, PixelSwap, Start, SwapRule
from subpixel_mapping.core.rearrange.base import Visit
from subpixel_mapping.core.rearrange.decay import Decay
from subpixel_mapping.core.runtime import engine
from subpixel_mapping.core.runtime.seeding import uniform
from subpixel_mapping.core.sharpen import spsam
from subpixel_mapping.core.tile import NODATA, Tile, by_pixel

zooms = pytest.mark.parametrize("zoom", [3, 4])


@pytest.fixture(params=[False, True], ids=["default engine", "numpy"])
def each_engine(request):
    with engine.numpy_only(request.param):
        yield


def weights(zoom, radius=2, length=1.5, direction=1, ratio=1):
    """Between all subpixels of 3×3 pixels, in the steps of 1/1024 that the methods use."""
    cells = np.array([*np.ndindex(3 * zoom, 3 * zoom)]) @ (1j, 1)
    steps = cells[:, None] - cells
    turned = steps * abs(direction) / direction
    decay = np.exp(-np.sqrt(turned.real**2 / ratio + turned.imag**2 * ratio) / length)
    return (
        np.rint(1024 * decay)
        / 1024
        * (np.maximum(abs(steps.real), abs(steps.imag)) <= radius)
        * (steps != 0)
    )


def energy(visit, slots, zoom, table):
    labels = with_centre(visit, slots, zoom).ravel()
    return (table * (labels[:, None] == labels)).sum() / 2


def swapped(slots, first, second):
    result = slots.copy()
    result[0, [first, second]] = slots[0, [second, first]]
    return result


def attractions(visit, slots, zoom, table):
    alike = with_centre(visit, slots, zoom).ravel() == visit.group.classes.T
    return by_pixel((alike @ table).reshape(-1, 3 * zoom, 3 * zoom), zoom)[:, 1, 1].reshape(
        len(alike), -1
    )


@pytest.mark.parametrize(
    ("zoom", "radius", "length"), [(2, 2, 1.5), (7, 3, 1.5), (8, 4, 2), (13, 5, 2.5)]
)
def test_the_default_decay_suits_the_zoom(zoom, radius, length):
    steps = np.hypot(*np.mgrid[-radius : radius + 1, -radius : radius + 1])
    assert Decay(zoom, 0, 0).total == pytest.approx(np.exp(-steps / length).sum() - 1, rel=2e-3)


@zooms
def test_unknown_ground_attracts_as_the_pixel_itself_would(zoom):
    visit, slots = centre_visit(0, zoom)
    visit.labels[:zoom], table = NODATA, weights(zoom)
    unknown = by_pixel(((visit.labels.ravel() == NODATA) @ table).reshape(3 * zoom, -1), zoom)[1, 1]
    shares = np.rint(visit.group.fractions.T * 16) / 16
    found = Decay(zoom, 0, 0).attraction(visit, np.zeros_like(visit.group.classes))[0]
    np.testing.assert_allclose(
        found, attractions(visit, slots, zoom, table) + shares * unknown.ravel(), atol=1e-5
    )


@zooms
@pytest.mark.parametrize("seed", range(3))
def test_the_best_pair_swaps_until_none_gains(zoom, seed, each_engine):
    (visit, slots), table = centre_visit(seed, zoom), weights(zoom)
    expected = slots.copy()
    while True:
        trials = [expected, *(swapped(expected, *pair) for pair in combinations(range(zoom**2), 2))]
        best = max(trials, key=lambda trial: energy(visit, trial, zoom, table))
        if best is expected:
            break
        expected = best
    PixelSwap(zoom).improve(visit, slots)
    assert (slots == expected).all()


@zooms
@pytest.mark.parametrize("seed", range(4))
def test_atkinsons_rule_swaps_the_least_attracted_with_the_most_attractive(zoom, seed, each_engine):
    (visit, slots), table = centre_visit(seed, zoom), weights(zoom)
    expected = slots.copy()
    for slot in range(visit.group.classes.shape[1]):
        pull, held = attractions(visit, expected, zoom, table)[slot], expected[0] == slot
        trial = swapped(
            expected, np.where(held, pull, 99).argmin(), np.where(held, -1, pull).argmax()
        )
        expected = max(expected, trial, key=lambda s: energy(visit, s, zoom, table))
    PixelSwap(zoom, SwapRule.ATKINSON).improve(visit, slots)
    assert (slots == expected).all()


@zooms
@pytest.mark.parametrize("sweep", [0, 6, 13])
def test_annealing_accepts_by_metropolis(zoom, sweep, each_engine):
    (visit, slots), table = centre_visit(1, zoom), weights(zoom)
    temperature, expected = (
        0.1 * table.sum(axis=1).max() * (1 - sweep / 15),
        slots.copy(),
    )
    for first, second, chance in uniform(visit.tile, visit.group, 6 * zoom**2, 7, sweep).reshape(
        -1, 3
    ):
        trial = swapped(expected, int(first * zoom**2), int(second * zoom**2))
        gain = energy(visit, trial, zoom, table) - energy(visit, expected, zoom, table)
        expected = trial if chance < np.exp(gain / temperature) else expected
    PixelSwap(zoom, SwapRule.ANNEALED, seed=7).improve(visit._replace(sweep=sweep), slots)
    assert (slots == expected).all()


def test_the_last_quarter_of_the_sweeps_is_greedy():
    for method in (PixelSwap(4, SwapRule.ANNEALED), MRF(4)):
        assert [method.is_random(sweep) for sweep in (0, 13, 14, 19)] == [True, True, False, False]
    assert not PixelSwap(4).is_random(0)
    assert not MRF(4, temperature=0).is_random(0)


@zooms
@pytest.mark.parametrize("direction", [1, 2 + 1j, 1 + 1j, 1 + 2j, 1j, -1 + 2j, -1 + 1j, -2 + 1j])
@pytest.mark.parametrize("contrast", [1.25, 1.35, 1.95, 2.05])
def test_linear_swapping_stretches_the_decay_along_the_line(zoom, direction, contrast):
    cells = np.array([*np.ndindex(5, 5)]) @ (1j, 1) - (2 + 2j)
    aside = [abs((cells / d * abs(d)).imag) for d in (direction, 1j * direction)]
    along, across = ((1 - a / 0.8).clip(0) / (0.5 + abs(cells)) for a in aside)
    line = 1.0 * (aside[0] < 0.5) * (cells != 0)
    # The ground is set so that the mean along the line is `contrast` times that across it.
    first, second = (np.average(line, weights=w) for w in (along, across))
    band = (line + (first - contrast * second) / (contrast - 1)).reshape(5, 5)
    band = (band / (band.max() + 0.1)).astype(np.float32)
    tile = Tile(np.array([1 - band, band]))
    labels = np.random.default_rng(0).integers(2, size=(5 * zoom, 5 * zoom), dtype=np.uint8)
    visit, method = (
        Visit(tile, labels, find_mixed(tile.fractions, zoom, 2)[1][0], 0),
        LinearSwap(zoom),
    )
    ratio = 1 if contrast < 1.3 else 2.5 if contrast < 2 else 6
    pull = labels[zoom:-zoom, zoom:-zoom].ravel() @ weights(zoom, direction=direction, ratio=ratio)
    found = method.attraction(visit, method.tables(visit))[0, 1]
    np.testing.assert_allclose(
        found, by_pixel(pull.reshape(3 * zoom, -1), zoom)[1, 1].ravel(), atol=1e-5
    )


def mrf_energy(visit, slots, zoom, weight):
    table = weights(zoom)
    shares = np.bincount(slots[0], minlength=visit.group.classes.size) / zoom**2
    unlike = table.sum() / 2 - energy(visit, slots, zoom, table)
    misfit = ((shares - visit.group.fractions[0]) ** 2).sum()
    return unlike / table.sum(axis=1).max() + weight * zoom**2 * misfit


@zooms
@pytest.mark.parametrize(("seed", "weight"), product(range(3), (0.2, 1)))
def test_a_cold_mrf_gives_each_subpixel_in_turn_the_least_energy(zoom, seed, weight, each_engine):
    visit, slots = centre_visit(seed, zoom)
    expected = slots.copy()
    for place in range(zoom**2):
        trials = [
            np.where(np.arange(zoom**2) == place, k, expected)
            for k in range(visit.group.classes.size)
        ]
        expected = min(trials, key=lambda trial: mrf_energy(visit, trial, zoom, weight))
    MRF(zoom, weight, temperature=0).improve(visit, slots)
    assert (slots == expected).all()


@zooms
def test_a_warm_mrf_draws_from_the_gibbs_distribution(zoom, each_engine):
    visit, slots = centre_visit(2, zoom)
    trials = [np.where(np.arange(zoom**2) == 0, k, slots) for k in range(visit.group.classes.size)]
    energies = np.array([mrf_energy(visit, trial, zoom, 0.4) for trial in trials])
    tiled = np.tile(visit.labels, (60, 60))
    fractions = degrade(tiled, zoom)
    group = next(g for g in find_mixed(fractions, zoom, 1)[1] if g.classes.shape[1] == len(trials))
    group = group.select((group.rows % 3 == 1) & (group.cols % 3 == 1))
    many = slots.repeat(len(group.rows), axis=0)
    MRF(zoom, temperature=0.3).improve(Visit(Tile(fractions), tiled, group, 9), many)
    expected = softmax(-energies / (0.3 * (1 - 9 / 15)))
    np.testing.assert_allclose(np.bincount(many[:, 0]) / len(many), expected, atol=0.025)


@zooms
def test_the_three_starts(truth, zoom):
    fractions = degrade(truth[:96, :96], zoom)
    first, random, sequence = (apply(PixelSwap(zoom, sweeps=0, start=s), fractions) for s in Start)
    assert (first == apply(SoftThenHard(spsam(zoom), LOT()), fractions)).all()
    blocks = [by_pixel(labels, zoom).reshape(-1, zoom**2) for labels in (random, sequence)]
    assert (np.sort(blocks[0]) == blocks[1]).all()
    assert (blocks[0] != blocks[1]).any()


@zooms
def test_sweeps_visit_every_pixel_in_four_sets_until_nothing_changes(truth, zoom):
    fractions = degrade(truth[24:84, 60:120], zoom)
    for sweeps in (1, 6):
        method, tile = (
            PixelSwap(zoom, sweeps=sweeps, start=Start.SEQUENCE),
            Tile.whole(fractions, 1),
        )
        labels = apply(PixelSwap(zoom, sweeps=0, start=Start.SEQUENCE), fractions)
        labels = np.pad(labels, zoom, constant_values=NODATA)
        for _, row, col in product(range(sweeps), (1, 0), (1, 0)):
            for group in find_mixed(tile.fractions, zoom)[1]:
                part = group.select((group.rows % 2 == row) & (group.cols % 2 == col))
                held = by_pixel(labels, zoom)[part.rows, part.cols].reshape(-1, 1, zoom**2)
                slots = (held == part.classes[..., None]).argmax(axis=1).astype(np.uint8)
                if len(slots):
                    method.improve(Visit(tile, labels, part, 0), slots)
                chosen = np.take_along_axis(part.classes, slots, axis=1)
                by_pixel(labels, zoom)[part.rows, part.cols] = chosen.reshape(-1, zoom, zoom)
        assert (apply(method, fractions) == tile.inner(labels, zoom)).all()
