"""The features of pixels from all over an image, as a small picture of it."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..runtime.runner import SURVEY, Runner
from ..tile import Array, trim
from ..window import Window
from .features import CONTEXT_HALO, FeatureExtractor
from .sources import ImageSource

_SIDE = 256
_MOST_READ_STEP = 4
"""With a longer step only a patch of each square is read, and stands for the square."""
_PATCH = 8


class Overview(NamedTuple):
    valid: Array
    """The picture. The other arrays have a row for each of its valid pixels."""
    rows: Array
    cols: Array
    features: Array


def described(
    image: ImageSource, extractor: FeatureExtractor, window: Window
) -> tuple[Array, Array]:
    """The window's features, and its pixels with data."""
    pixels = image.read(window.grown(CONTEXT_HALO))
    return trim(extractor.describe(pixels), CONTEXT_HALO), trim(pixels.complete, CONTEXT_HALO)


def overview_of(
    runner: Runner,
    image: ImageSource,
    extractor: FeatureExtractor,
    box: Window,
    inside: Callable[[Window], Array],
) -> Overview:
    step = math.ceil(max(box[2:]) / _SIDE)
    is_patchy = step > _MOST_READ_STEP
    shape = math.ceil(box.height / step), math.ceil(box.width / step)
    features = np.zeros((extractor.count, *shape), np.float32)
    valid, places = np.zeros(shape, bool), np.zeros((2, *shape), np.intp)

    def read(part: Window) -> tuple[Array, Array, Array]:
        window, stride = part.scaled(step).moved(*box[:2]), step
        if is_patchy:
            window = Window(*window[:2], *part[2:])
            window, stride = window.moved(*((n - 1) * (step - 1) // 2 for n in part[2:])), 1
        found, has_data = described(image, extractor, window)
        where = np.indices(window[2:]) + np.reshape(window[:2], (2, 1, 1))
        chosen = ..., slice(None, None, stride), slice(None, None, stride)
        return found[chosen], (has_data & inside(window))[chosen], where[chosen]

    picture = Window(0, 0, *shape)
    parts = picture.tiles(_PATCH if is_patchy else _SIDE // step)
    for part, found in runner.tiles(parts, read, share=SURVEY / 4):
        place = part.within(picture)
        features[place], valid[place], places[place] = found
    return Overview(valid, places[0, valid], places[1, valid], features[:, valid].T)
