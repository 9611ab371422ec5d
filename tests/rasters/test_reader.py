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
