import numpy as np
import pytest
from scipy import ndimage

from subpixel_mapping.core import apply, degrade
from subpixel_mapping.core.assess.landscape import landscape_indexes
from subpixel_mapping.core.mixed import find_mixed
from subpixel_mapping.core.patterns import Pattern, PatternMapper
from subpixel_mapping.core.patterns.points import PointSwapper
from subpixel_mapping.core.scene import POINT, Scene
from subpixel_mapping.core.spatial.moran import morans_i
from subpixel_mapping.core.tile import NODATA


def swapper_of(labels, zoom, fixed=()):
    movable = np.ones((1, zoom**2), bool)
    movable[0, list(fixed)] = False
    return PointSwapper(labels, find_mixed(degrade(labels, zoom), zoom, 1)[1][0].only(1), movable)


def scattered(zoom, seed):
    labels = (np.random.default_rng(seed).random((3 * zoom, 3 * zoom)) < 0.3).astype(np.uint8)
    labels[zoom, zoom : zoom + 2] = 0, 1
    return labels


def test_point_swaps_bring_morans_i_to_the_target():
    labels = np.zeros((18, 18), np.uint8)
    labels[7:10, 7:11] = 1
    group = find_mixed(degrade(labels, 6), 6)[1][0].only(1)
    swapper = PointSwapper(labels, group, np.ones((1, 36), bool))
    assert morans_i(labels[None])[0] > 0.5
    swapper.match(np.array([0.25]), np.random.default_rng(0).random((1, 100, 2)), 0.03)
    labels[6:12, 6:12] = swapper.result()[0]
    assert labels.sum() == 12
    assert morans_i(labels[None])[0] == pytest.approx(0.25, abs=0.03)


@pytest.mark.parametrize("zoom", [3, 4])
def test_each_swap_is_kept_only_if_morans_i_comes_nearer(zoom):
    labels = scattered(zoom, 1)
    labels[:zoom, :zoom] = NODATA
    swapper, centre = swapper_of(labels, zoom, fixed=[0]), np.s_[zoom:-zoom, zoom:-zoom]

    def index(cells):
        return morans_i(np.where(cells == NODATA, np.nan, cells)[None])[0]

    assert swapper.moran()[0][0] == pytest.approx(index(labels))
    draws, goal, start = (
        np.random.default_rng(0).random((30, 2)),
        index(labels) + 0.07,
        labels.copy(),
    )
    held, free = (
        [tuple(p + zoom) for p in np.argwhere(labels[centre] == k) if p.any()] for k in (1, 0)
    )
    for first, second in draws:
        i, j, trial = int(first * len(held)), int(second * len(free)), labels.copy()
        trial[held[i]], trial[free[j]] = 0, 1
        if abs(index(labels) - goal) > max(0.01, abs(index(trial) - goal) + 1e-9):
            labels, held[i], free[j] = trial, free[j], held[i]
    swapper.match(np.array([goal]), draws[None], 0.01)
    assert (swapper.result()[0] == labels[centre]).all()
    assert (labels != start).any()


@pytest.mark.parametrize("zoom", [4, 5])
@pytest.mark.parametrize("seed", range(3))
def test_compacting_ends_when_the_loneliest_subpixel_has_no_better_place(zoom, seed):
    labels, centre = scattered(zoom, seed), np.s_[zoom:-zoom, zoom:-zoom]
    swapper, start = swapper_of(labels, zoom), labels.copy()

    def closeness():
        return ndimage.correlate(labels, [[2, 3, 2], [3, 0, 3], [2, 3, 2]])[centre].ravel()

    while True:
        held = labels[centre].ravel() > 0
        old = np.where(held, closeness(), 99).argmin()
        labels[centre][divmod(old, zoom)] = 0
        offers = np.where(held, 0, closeness())
        new = offers.argmax() if offers.max() > closeness()[old] else old
        labels[centre][divmod(new, zoom)] = 1
        if new == old:
            break
    swapper.compact()
    assert (swapper.result()[0] == labels[centre]).all()
    assert (labels != start).any()


@pytest.mark.parametrize("zoom", [2, 5, 10])
@pytest.mark.parametrize("size", [1, 2])
def test_the_default_trials_are_enough_and_points_keep_their_size(zoom, size, monkeypatch):
    truth = (Scene(seed=size, point_size=size).labels(300, 300) == POINT).astype(np.uint8)
    fractions, match, reached = degrade(truth, zoom), PointSwapper.match, []

    def watched(self, goals, draws, tolerance):
        match(self, goals, draws, tolerance)
        reached.extend(np.abs(self.moran()[0] - goals) <= tolerance)

    monkeypatch.setattr(PointSwapper, "match", watched)
    types = np.array([Pattern.AREA, Pattern.POINT], np.uint8)[:, None, None] * (fractions > 0)
    labels = apply(PatternMapper(zoom), fractions, patterns=types)
    assert np.mean(reached) > 0.8
    ours, true = (landscape_indexes(m, 1).aggregation for m in (labels, truth))
    assert ours == pytest.approx(true, abs=max(3.5, zoom))
