"""The Gaussian blur, against scipy's."""

import numpy as np
import pytest
from scipy import ndimage

from subpixel_mapping.core.spatial.blur import gaussian_blur, gaussian_mean


@pytest.mark.parametrize("shape", [(2, 9, 11), (1, 1, 40), (3, 200, 150)])
@pytest.mark.parametrize(("sigma", "radius"), [(1.5, 3), (5, None), (0, None)])
def test_it_gives_scipys_result(shape, sigma, radius):
    planes = np.random.default_rng(0).random(shape, np.float32)
    truncate = radius / sigma if radius else 3
    expected = ndimage.gaussian_filter(
        planes, (0, sigma, sigma), mode="constant", truncate=truncate
    )
    found = gaussian_blur(planes, sigma, radius)
    np.testing.assert_allclose(found, expected, atol=1e-6)


def test_a_pixel_gets_the_same_bits_in_any_tile():
    planes = np.random.default_rng(0).random((1, 60, 70), np.float32)
    part = gaussian_blur(planes[:, 7:, 13:], 2)
    assert (part[:, 6:, 6:] == gaussian_blur(planes, 2)[:, 13:, 19:]).all()


def test_holes_and_the_border_do_not_pull_on_a_mean():
    valid = np.random.default_rng(0).random((20, 20)) < 0.6
    np.testing.assert_allclose(gaussian_mean(7.0 * valid[None], valid, 1)[0, valid], 7, rtol=1e-6)
