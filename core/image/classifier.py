"""The networks that turn a pixel's features into class probabilities."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..prepare.cleaning import without_slivers
from ..runtime.cancel import check_cancelled
from ..runtime.perceptron import Perceptron, softmax
from ..tile import Array

_PIECE = 4096
"""So many pixels pass through the networks at a time, to stay in the processor's cache."""


class Classifier(NamedTuple):
    """Each network reads as many of the first features as it has inputs."""

    networks: Sequence[Perceptron]
    odds: Array
    """Each class's factor, for its share of the training image."""

    def probabilities(self, features: Array) -> Array:
        """From (features, pixels) to (classes, pixels): the mean of the networks' probabilities."""
        result = np.zeros((len(self.odds), features.shape[1]), np.float32)
        for start in range(0, features.shape[1], _PIECE):
            check_cancelled()
            part = slice(start, start + _PIECE)
            for network in self.networks:
                result[:, part] += softmax(network.logits(features[: network.inputs, part].T))
        result *= self.odds[:, None]
        result /= result.sum(axis=0)
        return result

    def fractions(self, features: Array, valid: Array) -> Array:
        """From (features, rows, columns) to (classes, rows, columns), NaN where not `valid`."""
        fractions = without_slivers(self.probabilities(features.reshape(len(features), -1)))
        fractions = fractions.reshape(-1, *valid.shape)
        fractions[:, ~valid] = np.nan
        return fractions
