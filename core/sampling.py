"""A fixed sample of a raster, to judge it by or to fit a method on."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from .tile import Array
from .window import Window

_MOST_BYTES = 64 << 20


Patch = TypeVar("Patch", bound=Any)
"""An array, or anything else with `nbytes`."""


def spread_order(count: int) -> Array:
    """An order of `count` places whose every beginning is spread evenly, by the golden ratio."""
    return np.argsort((np.arange(count) + 0.5) * (5**0.5 - 1) / 2 % 1)


def sample(
    extent: Window,
    read: Callable[[Window], Patch],
    side: int,
    pixels: int,
    has_data: Callable[[Patch], Array],
) -> list[Patch]:
    """Patches spread over `extent`, always the same ones, until they hold `pixels` with data."""
    windows = [extent] if extent.height * extent.width <= pixels else extent.tiles(side)
    patches: list[Patch] = []
    held = 0
    for index in spread_order(len(windows)):
        patch = read(windows[index])
        if count := int(np.count_nonzero(has_data(patch))):
            patches.append(patch)
            pixels, held = pixels - count, held + patch.nbytes
        if pixels <= 0 or held > _MOST_BYTES:
            break
    return patches
