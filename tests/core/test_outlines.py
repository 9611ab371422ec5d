"""The surface that outlines follow, and the nesting of contours."""

import numpy as np
import pytest
from scipy import ndimage

from subpixel_mapping.core.spatial.outlines import shell_of_each, smoothed_leads, smoothing_halo


@pytest.mark.parametrize("sigma", [0.4, 1, 1.6])
def test_leads_are_smoothed_shares_less_the_best_other_except_near_thin_features(truth, sigma):
    shares = (truth[:70, 60:150] == np.arange(7)[:, None, None]).astype(np.float32)
    shares[:, 30:36, 30:36] = 0
    radius = int(np.ceil(3 * sigma))
    smooth = ndimage.gaussian_filter(shares, (0, sigma, sigma), truncate=radius / sigma)
    smooth /= smooth.sum(axis=0) + 1e-12
    trails = (smooth.max(axis=0) - (smooth * shares).sum(axis=0) > 0.15) & shares.any(axis=0)
    used = np.where(ndimage.binary_dilation(trails, np.ones((3, 3))), shares, smooth)
    expected = np.array([used[k] - np.delete(used, k, axis=0).max(axis=0) for k in range(7)])
    expected = np.sign(expected) * np.maximum(abs(expected), 0.002)
    expected[~shares.any(axis=(1, 2))] = -1
    expected[:, ~shares.any(axis=0)] = np.nan
    halo = smoothing_halo(sigma)
    assert trails.any() == (sigma >= 1)
    np.testing.assert_allclose(
        smoothed_leads(shares, sigma), expected[:, halo:-halo, halo:-halo], atol=1e-5
    )


def test_a_tie_goes_to_the_earlier_class_by_a_small_lead():
    leads = smoothed_leads(np.full((2, 3, 3), 0.5, np.float32), 0)
    assert leads.ravel() == pytest.approx([0.002, -0.002])


def test_holes_belong_to_the_patch_around_them_and_islands_to_themselves():
    """Each digit is a contour: patch 3 has holes 0, 5 and 1, and hole 0 has the island 4."""
    drawing = ["3            3 2 2", "3 0   0 55 11 3", "3 0 440 55    3"]
    crossings = [(c, r, p) for r, row in enumerate(drawing) for p, c in enumerate(row) if c != " "]
    shuffled = np.random.default_rng(0).permutation(np.array(crossings, int))
    assert shell_of_each(*shuffled.T).tolist() == [3, 3, 2, 3, 4, 3]
