import numpy as np
import pytest
from osgeo import gdal, gdal_array
from scipy import ndimage
from scipy.interpolate import RBFInterpolator

from subpixel_mapping.core import soft_values
from subpixel_mapping.core.mapping import filter_tile
from subpixel_mapping.core.sharpen import bicubic, bilinear, rbf, spsam
from subpixel_mapping.core.tile import Tile, enlarge, subpixel_centres, trim, window_offsets
from support import random_fractions

FRACTIONS = random_fractions(1, 3, 9, 9)


def raw(sharpener, fractions=FRACTIONS):
    return filter_tile(sharpener, Tile.whole(fractions, sharpener.halo))


@pytest.mark.parametrize("zoom", [2, 3, 8])
def test_bicubic_is_gdals(zoom):
    size = {"buf_xsize": 9 * zoom, "buf_ysize": 9 * zoom}
    expected = gdal_array.OpenArray(FRACTIONS).ReadAsArray(resample_alg=gdal.GRIORA_Cubic, **size)
    inner = np.s_[:, 2 * zoom : -2 * zoom, 2 * zoom : -2 * zoom]
    np.testing.assert_allclose(raw(bicubic(zoom))[inner], expected[inner], atol=1e-5)


@pytest.mark.parametrize("zoom", [4, 5])
def test_bilinear_is_scipys(zoom):
    expected = ndimage.zoom(FRACTIONS, (1, zoom, zoom), order=1, grid_mode=True, mode="nearest")
    np.testing.assert_allclose(trim(raw(bilinear(zoom)), zoom), trim(expected, zoom), atol=1e-5)


@pytest.mark.parametrize("zoom", [3, 4])
def test_spsam_is_equation_3(zoom):
    soft, middle = raw(spsam(zoom)), (zoom - 1) / 2
    for row, col in np.ndindex(zoom, zoom):
        pulls = [
            FRACTIONS[:, 4 + down, 4 + across]
            / np.hypot(down - (row - middle) / zoom, across - (col - middle) / zoom)
            for down in (-1, 0, 1)
            for across in (-1, 0, 1)
            if down or across
        ]
        found = soft[:, 4 * zoom + row, 4 * zoom + col]
        np.testing.assert_allclose(found, np.mean(pulls, axis=0), atol=1e-6)


@pytest.mark.parametrize("zoom", [3, 4])
def test_rbf_is_scipys(zoom):
    values = FRACTIONS[0, 2:7, 2:7].ravel()
    surface = RBFInterpolator(
        window_offsets(2), values, kernel="gaussian", epsilon=1 / 1.5, degree=-1
    )
    found = trim(raw(rbf(zoom, 1.5))[0], 4 * zoom).ravel()
    np.testing.assert_allclose(found, surface(subpixel_centres(zoom)), atol=1e-5)


def test_soft_values_are_shares_of_the_classes_present():
    soft = soft_values(bicubic(4), FRACTIONS)
    np.testing.assert_allclose(soft.sum(axis=0), 1, atol=1e-5)
    assert soft.min() == 0
    assert not soft[enlarge(FRACTIONS == 0, 4)].any()


@pytest.mark.parametrize("method", [bilinear, bicubic, spsam, rbf])
def test_nodata_and_edges_do_not_pull(method):
    even = np.stack([np.full((6, 6), 0.25), np.full((6, 6), 0.75)])
    even[:, 2, 3] = np.nan
    np.testing.assert_allclose(soft_values(method(4), even), enlarge(even, 4), atol=1e-6)


def test_a_class_that_no_neighbour_has_falls_back_to_its_fraction():
    fractions = np.zeros((3, 3, 3))
    fractions[0] = 1
    fractions[:, 1, 1] = 0, 0.25, 0.75
    np.testing.assert_allclose(soft_values(spsam(2), fractions)[:, 2, 2], [0, 0.25, 0.75])
