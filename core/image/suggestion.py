"""Chooses the pixels whose labels would help a model most."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..runtime.cancel import check_cancelled
from ..tile import Array
from .reach import TrainingReach, distances

_MOST_CANDIDATES = 3000
_EDGE_COST = 3
_LEAST_NEED = 1e-3
"""A model can be sure and wrong on land that it has never seen, so no pixel's need is 0."""


def uncertainty(probabilities: Array) -> Array:
    """From (classes, pixels): 1 where the best two classes tie, and 0 where one is certain."""
    second, best = np.sort(probabilities, axis=0)[-2:]
    return (1 - best + second) ** 2 + _LEAST_NEED


def plainness(contrast: Array) -> Array:
    """A pixel on an edge is always uncertain, but it is hard to label and is not pure."""
    return 1 / (1 + _EDGE_COST * contrast / max(np.median(contrast), 1e-9))


def most_useful_first(
    features: Array, needs: Array, reach: TrainingReach | None, seed: int
) -> Iterator[int]:
    """Rows of `features`. Each is the one that brings the needy pixels nearest to a label.

    This is greedy facility location, so every beginning of the order is spread over the kinds of
    land, and a lone odd pixel comes late.
    """
    chances = np.sqrt(needs)
    keys = np.random.default_rng(seed).standard_exponential(len(needs)) / chances
    drawn = np.argsort(keys)[:_MOST_CANDIDATES]
    weights = needs[drawn].astype(np.float32)
    if len(drawn) < len(needs):
        # Each candidate also stands for the pixels that were not drawn.
        weights /= -np.expm1(-keys[drawn[-1]] * chances[drawn])
    between = distances(features[drawn], features[drawn])
    nearest = reach.distance(features[drawn]) if reach else between.max(axis=1)

    def gain(candidate: int) -> float:
        return float((np.maximum(nearest - between[candidate], 0) * weights).sum())

    gains = np.array([*map(gain, range(len(drawn)))])
    for _ in drawn:
        check_cancelled()
        # Gains only shrink, so the best is found when its own is up to date.
        while (now := gain(best := int(gains.argmax()))) < gains[best]:
            gains[best] = now
        gains[best] = -1
        np.minimum(nearest, between[best], out=nearest)
        yield int(drawn[best])
