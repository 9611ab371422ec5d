"""The generated landscape."""

import hashlib
import json

import numpy as np
import pytest
from scipy import ndimage

from subpixel_mapping.core.scene import LINE, POINT, Scene
from tools import ROOT


@pytest.mark.parametrize("size", [1, 2, 3, 5])
def test_points_are_squares_of_their_size(size):
    labels = Scene(seed=2, point_size=size).labels(500, 500)
    points, _ = ndimage.label(labels == POINT)
    areas = np.bincount(np.bincount(points.ravel())[1:])
    assert areas[size**2] > 0.75 * areas.sum() > 50


@pytest.mark.parametrize("width", [1, 3])
def test_lines_have_their_width_whatever_their_slope(width):
    thin, wide = ((Scene(2, w).labels(700, 700) == LINE).mean() for w in (width, 2 * width))
    # Two families, 170 apart, whose winding makes them about a tenth longer.
    assert (thin, wide) == pytest.approx(np.multiply([1, 2], 2 * 1.12 * width / 170), rel=0.08)


@pytest.mark.parametrize("then", json.loads((ROOT / "tests/releases/scenes.json").read_text()))
def test_a_seed_gives_the_scene_that_it_gave_in_the_first_release(then):
    """project/test_releases.py checks these digests against that release's code."""
    labels = Scene(**then["settings"]).labels(*then["window"])
    assert hashlib.sha256(labels.tobytes()).hexdigest() == then["sha256"]


def test_a_line_that_strays_into_the_next_strip_is_drawn_there_too():
    scene = Scene(seed=1)
    for row in range(169, 170 * 150, 170):
        among = scene.labels(2, 1500, top=row)
        assert np.array_equal(scene.labels(1, 1500, top=row), among[:1])
