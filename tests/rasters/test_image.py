"""Band files at other resolutions, against GDAL's warper."""

import numpy as np
import pytest
from osgeo import gdal
from scipy import ndimage

from subpixel_mapping.core.window import Window
from subpixel_mapping.rasters.image import Image
from subpixel_mapping.rasters.reader import Source
from subpixel_mapping.rasters.run import Run
from support import NORTH, WEST, read, write


def second_band(path, window=(0, 0, 24, 30)):
    write("first.tif", np.ones((24, 30), np.float32))
    with Run() as job:
        return (
            Image(job, Source("first.tif"), (), [Source(path)]).read(Window(*window)).with_nan()[1]
        )


def smooth(pixel):
    shape = 24 * 40 // pixel, 30 * 40 // pixel
    values = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=shape), 100 / pixel)
    return (values / values.std()).astype(np.float32)


@pytest.mark.parametrize(
    ("pixel", "method"), [(10, "average"), (80, "bilinear"), (240, "bilinear")]
)
def test_other_resolutions(here, pixel, method):
    path = write("other.tif", smooth(pixel), pixel=pixel)
    gdal.Warp("expected.tif", path, xRes=40, yRes=40, resampleAlg=method)
    np.testing.assert_allclose(second_band(path), read("expected.tif"), atol=1e-5)
    assert (second_band(path, (5, 7, 9, 9)) == second_band(path)[5:14, 7:16]).all()


def test_another_crs(here):
    write("other.tif", smooth(40))
    gdal.Warp("degrees.tif", "other.tif", dstSRS="EPSG:4326", resampleAlg="cubic")
    assert np.abs(second_band("degrees.tif") - smooth(40))[2:-2, 2:-2].max() < 0.15


def test_a_hole_in_a_coarser_band_keeps_its_size(here):
    values = np.full((12, 15), 7, np.int16)
    values[3, 4] = -1
    found = second_band(
        write("other.tif", values, transform=(WEST, 80, 0, NORTH, 0, -80), nodata=-1)
    )
    assert np.argwhere(np.isnan(found)).tolist() == [[6, 8], [6, 9], [7, 8], [7, 9]]
    np.testing.assert_allclose(found[~np.isnan(found)], 7, rtol=1e-6)
