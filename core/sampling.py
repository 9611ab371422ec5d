"""A fixed sample of a raster, to judge it by or to fit a method on."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from .runtime.progress import Progress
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
    share: float = 0,
) -> list[Patch]:
    """Patches spread over `extent`, always the same ones, until they hold `pixels` with data.

    It takes this `share` of the rest of the progress bar.
    """
    side = max(extent[2:]) if extent.height * extent.width <= pixels else side
    down, across = (math.ceil(length / side) for length in extent[2:])
    patches: list[Patch] = []
    held, wanted, progress = 0, pixels, Progress(share)
    for done, index in enumerate(spread_order(down * across), 1):
        row, col = divmod(int(index), across)
        patch = read(Window(row, col, 1, 1).scaled(side).moved(*extent[:2]).overlap(extent))
        if count := int(np.count_nonzero(has_data(patch))):
            patches.append(patch)
            pixels, held = pixels - count, held + patch.nbytes
        progress.reach(max(done / (down * across), 1 - pixels / wanted))
        if pixels <= 0 or held > _MOST_BYTES:
            break
    return patches
