"""The generated landscape."""

import io
import shutil
import subprocess
import sys
import tarfile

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


@pytest.mark.skipif(not shutil.which("git"), reason="it reads the history")
@pytest.mark.parametrize("settings", [{}, {"seed": 7, "line_width": 2.5, "point_size": 3}])
def test_a_seed_gives_the_scene_that_it_gave_in_the_first_release(here, settings):
    archive = subprocess.run(
        ["git", "archive", "bc71b4e", "core"], cwd=ROOT, capture_output=True, check=False
    )
    if archive.returncode:
        pytest.skip("this checkout lacks the history")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(here)
    window = 600, 600, -250, 900
    script = f"from core.scene import *; np.save('then', Scene(**{settings}).labels{window})"
    subprocess.run([sys.executable, "-c", script], check=True)
    assert (Scene(**settings).labels(*window) == np.load("then.npy")).all()


def test_a_line_that_strays_into_the_next_strip_is_drawn_there_too():
    scene = Scene(seed=1)
    for row in range(169, 170 * 150, 170):
        among = scene.labels(2, 1500, top=row)
        assert np.array_equal(scene.labels(1, 1500, top=row), among[:1])
