"""The jobs are called as the algorithms call them, but without QGIS."""

import pytest

from subpixel_mapping.rasters.run import Run


@pytest.fixture
def job(here):
    """Makes a run. Its tiles are small, so that even a small raster has several."""
    return lambda **more: Run(largest_tile=32, **more)
