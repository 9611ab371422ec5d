"""Which pixels are like the training, so that its cross-validation speaks for them.

After the area of applicability of Meyer and Pebesma (2021).
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..runtime.cancel import check_cancelled
from ..runtime.products import product
from ..sampling import spread_order
from ..tile import Array

_MOST_PIXELS = 2000
_FARTHEST = 1.5
"""Times the usual distance from a held-out training pixel to the rest of the training."""
_PIECE = 2048


def distances(points: Array, others: Array) -> Array:
    """Between the rows of two arrays."""
    squares = product(points, others.T * np.float32(-2))
    squares += (others**2).sum(axis=1)
    squares += (points**2).sum(axis=1)[:, None]
    return np.sqrt(np.maximum(squares, 0, out=squares), out=squares)


class TrainingReach(NamedTuple):
    features: Array
    """Of a sample of the training pixels."""
    limit: float

    @classmethod
    def of(cls, features: Array, folds: Array, is_kept: Array) -> TrainingReach:
        """The sample has the pixels that `is_kept` marks, such as points among polygons."""
        order = spread_order(len(features))
        chosen = order[np.argsort(~is_kept[order], kind="stable")[:_MOST_PIXELS]]
        features, folds = features[chosen], folds[chosen]
        apart = np.where(folds[:, None] == folds, np.inf, distances(features, features))
        return cls(features, _FARTHEST * float(np.median(apart.min(axis=1))))

    def distance(self, features: Array) -> Array:
        """From each row to the nearest training pixel."""
        found = np.empty(len(features), np.float32)
        for start in range(0, len(features), _PIECE):
            check_cancelled()
            piece = slice(start, start + _PIECE)
            found[piece] = distances(features[piece], self.features).min(axis=1)
        return found

    def is_unlike(self, features: Array) -> Array:
        return self.distance(features) > self.limit
