"""Regions, in one tile and stitched from many."""

import numpy as np
import pytest
from scipy import ndimage

from subpixel_mapping.core.spatial.regions import Regions, Stitcher, neighbourhood

EIGHT = np.ones((3, 3))


@pytest.mark.parametrize("side", [1, 2, 7, 40])
@pytest.mark.parametrize("density", [0.3, 0.45])
def test_sums_and_boxes_are_scipys_in_any_tiling(side, density):
    rng = np.random.default_rng(side)
    mask, values = rng.random((20, 27)) < density, rng.integers(9, size=(20, 27))
    numbers, _ = ndimage.label(mask, EIGHT)
    expected = [
        [(numbers == n).sum(), values[numbers == n].sum(), -r.start, -c.start, r.stop, c.stop]
        for n, (r, c) in enumerate(ndimage.find_objects(numbers), 1)
    ]
    stitcher, found = Stitcher(), []
    for row, col in rng.permutation(
        [(r, c) for r in range(0, 20, side) for c in range(0, 27, side)]
    ):
        part = np.s_[row : row + side, col : col + side]
        regions = Regions(mask[part], [values[part]], row, col)
        found += np.hstack([regions.sums, regions.boxes])[~regions.on_border].tolist()
        stitcher.add(row, col, regions.borders())
    assert sorted(found + np.hstack(stitcher.finish()[1:]).tolist()) == sorted(expected)


def test_every_neighbourhood_has_its_count_and_its_groups():
    rings = np.insert(np.array([*np.ndindex(*[2] * 8)], bool), 4, False, axis=1).reshape(-1, 3, 3)
    for ring, count, groups in zip(rings, *neighbourhood(rings)):
        enclosed = ring.ravel()[1::2].all()
        assert (count, groups) == (ring.sum(), 0 if enclosed else ndimage.label(ring, EIGHT)[1])
