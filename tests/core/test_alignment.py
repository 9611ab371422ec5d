"""The shift between a fine map and an image."""

import numpy as np
import pytest

from subpixel_mapping.core import NODATA, degrade
from subpixel_mapping.core.prepare.alignment import measure_shift
from subpixel_mapping.core.scene import Scene
from subpixel_mapping.core.window import Window
from tools.imagery import image_of


@pytest.fixture(scope="module")
def ground():
    return Scene(seed=2).labels(720, 720)


def shift_of(image, labels, zoom):
    return measure_shift(
        Window(0, 0, *image.shape[1:]),
        lambda window: window.cut(image, np.nan),
        lambda window: window.scaled(zoom).cut(labels, NODATA),
        zoom,
    )


@pytest.mark.parametrize(
    ("zoom", "down", "across"), [(4, 4, -4), (4, 0, 0), (2, 3, 5), (8, -19, 2), (4, 1, -13)]
)
def test_a_shift_is_found_to_a_fraction_of_a_subpixel(ground, zoom, down, across):
    """In eighths of a pixel. The map is also recoded, holed, and wrong in one corner."""
    image, step = image_of(degrade(ground, 8)), 8 // zoom
    labels = 200 - 7 * np.roll(ground, (down, across), (0, 1))[step // 2 :: step, step // 2 :: step]
    labels[: 20 * zoom, : 30 * zoom], labels[-20 * zoom :, : 40 * zoom] = NODATA, 200
    # Thinning took each subpixel's class from just beyond its centre.
    expected = np.subtract((down, across), 0.5 * (step > 1)) / 8
    np.testing.assert_allclose(shift_of(image, labels, zoom), expected, atol=0.09)


def test_no_shift_is_made_up(ground):
    image = image_of(degrade(ground, 8))
    for labels in (ground[::-1, ::-1], np.roll(ground, 64, 1), 0 * ground, ground | NODATA):
        assert shift_of(image, labels, 8) is None
