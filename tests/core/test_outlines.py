"""The classes that outlines follow, and the graphs behind a coverage."""

import numpy as np
import pytest
from scipy import ndimage, sparse

from subpixel_mapping.core.coverage.graphs import components
from subpixel_mapping.core.coverage.merging import merge_small
from subpixel_mapping.core.spatial.outlines import smoothed_winners, smoothing_halo


@pytest.mark.parametrize("sigma", [0.4, 1, 1.6])
def test_winners_are_smoothed_except_near_thin_features(truth, sigma):
    shares = (truth[:70, 60:150] == np.arange(7)[:, None, None]).astype(np.float32)
    shares[:, 30:36, 30:36] = 0
    radius = int(np.ceil(3 * sigma))
    smooth = ndimage.gaussian_filter(shares, (0, sigma, sigma), truncate=radius / sigma)
    smooth /= smooth.sum(axis=0) + 1e-12
    trails = (smooth.max(axis=0) - (smooth * shares).sum(axis=0) > 0.15) & shares.any(axis=0)
    used = np.where(ndimage.binary_dilation(trails, np.ones((3, 3))), shares, smooth)
    inner = (slice(smoothing_halo(sigma), -smoothing_halo(sigma)),) * 2
    second, best = np.sort(used, axis=0)[-2:]
    labels, leads = smoothed_winners(shares, sigma)
    has_data = shares.any(axis=0)[inner]
    assert trails.any() == (sigma >= 1)
    assert (labels == np.where(has_data, used.argmax(axis=0)[inner], 255)).mean() > 0.999
    expected = np.maximum(best - second, 0.002)[inner]
    np.testing.assert_allclose(leads[has_data], expected[has_data], atol=1e-5)


def test_a_tie_goes_to_the_earlier_class_by_a_small_lead():
    labels, leads = smoothed_winners(np.full((2, 3, 3), 0.5, np.float32), 0)
    assert (labels.item(), leads.item()) == (0, pytest.approx(0.002))


def test_components_are_scipy_s():
    first, second = np.random.default_rng(0).integers(0, 500, (2, 260))
    graph = sparse.coo_matrix((np.ones(260), (first, second)), (500, 500))
    groups = sparse.csgraph.connected_components(graph, directed=False)[1]
    lowest = np.unique(groups, return_index=True)[1]
    assert (components(500, first, second) == lowest[groups]).all()


def test_the_smallest_patch_goes_first_and_may_make_another_large_enough():
    """Patches in a row. The third would join the fourth, if the second had not joined it."""
    labels, areas = np.array([0, 1, 2, 3]), np.array([9, 0.4, 0.7, 9])
    first, borders = np.arange(3), np.array([1.0, 2, 5])
    assert merge_small(labels, areas, first, first + 1, borders, 1)[1].tolist() == [0, 2, 2, 3]
    assert merge_small(labels, areas, first, first + 1, borders, 2)[1].tolist() == [0, 3, 3, 3]


def test_patches_of_one_class_that_come_to_touch_are_one():
    labels, first = np.array([4, 1, 4]), np.arange(2)
    owners = merge_small(labels, np.array([9, 0.5, 9]), first, first + 1, np.ones(2), 1)[0]
    assert owners.tolist() == [0, 0, 0]
