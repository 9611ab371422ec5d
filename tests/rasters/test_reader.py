"""Windows of any raster layout."""

import numpy as np
import pytest

from subpixel_mapping.core.window import Window
from subpixel_mapping.rasters import reader
from subpixel_mapping.rasters.reader import Source
from subpixel_mapping.rasters.run import Run
from support import write


@pytest.mark.parametrize(
    "options",
    [
        ["BLOCKYSIZE=1"],
        ["TILED=YES"],
        ["BLOCKYSIZE=700", "COMPRESS=LZW"],
        ["TILED=YES", "BLOCKXSIZE=48", "BLOCKYSIZE=512"],
    ],
)
def test_any_window_of_any_layout_with_a_small_cache(here, monkeypatch, options):
    monkeypatch.setattr(reader, "_CHUNK_BYTES", 1 << 18)
    monkeypatch.setattr(reader, "_CACHE_BYTES", 1)
    rng = np.random.default_rng(0)
    values = rng.random((2, 700, 600)).astype("f4")
    padded = np.pad(values, ((0, 0), (500, 500), (500, 500)), constant_values=np.nan)
    with Run() as job:
        raster = job.open(Source(write("in.tif", values, options=options)))
        for row, col, height, width in rng.integers(
            (-300, -300, 1, 1), (750, 650, 400, 400), (30, 4)
        ).tolist():
            expected = padded[:, 500 + row : 500 + row + height, 500 + col : 500 + col + width]
            np.testing.assert_array_equal(
                raster.floats(*raster.read(Window(row, col, height, width))), expected
            )


@pytest.mark.parametrize("interleave", ["PIXEL", "BAND"])
@pytest.mark.parametrize("dtype", ["u1", "i2", "u4", "f8"])
def test_chosen_bands_come_in_their_order(here, interleave, dtype):
    values = np.random.default_rng(0).integers(-100, 100, (5, 20, 30)).astype(dtype)
    path = write("in.tif", values, options=[f"INTERLEAVE={interleave}", "PHOTOMETRIC=MINISBLACK"])
    with Run() as job:
        stored, _ = job.open(Source(path), [4, 1, 5]).read(Window(3, 2, 10, 20))
    np.testing.assert_array_equal(stored, values[[3, 0, 4], 3:13, 2:22], strict=True)
