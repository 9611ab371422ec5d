"""A fixed sample of a raster, to judge it by or to fit a method on."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..core.tile import Array
from .grid import Grid, Window

_MOST_BYTES = 64 << 20


def sample(
    grid: Grid,
    read: Callable[[Window], Array],
    side: int,
    pixels: int,
    has_data: Callable[[Array], Array],
) -> list[Array]:
    """Patches spread over the grid, always the same ones, until they hold `pixels` with data."""
    windows = [grid.window] if grid.height * grid.width <= pixels else grid.windows(side)
    spread = np.argsort((np.arange(len(windows)) + 0.5) * (5**0.5 - 1) / 2 % 1)
    patches: list[Array] = []
    held = 0
    for index in spread:
        patch = read(windows[index])
        if count := int(np.count_nonzero(has_data(patch))):
            patches.append(patch)
            pixels, held = pixels - count, held + patch.nbytes
        if pixels <= 0 or held > _MOST_BYTES:
            break
    return patches
