"""The networks that turn a pixel's features into class probabilities."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..prepare.cleaning import without_slivers
from ..runtime.cancel import check_cancelled
from ..runtime.perceptron import Perceptron
from ..runtime.products import Product, one_thread
from ..tile import Array

_PIECE = 1024
"""So many pixels pass through the networks at a time, to stay in the processor's cache."""
_LEAST_LOGIT = -40
"""Smaller probabilities would become denormal numbers, which are slow."""


def mean_probabilities(networks: Sequence[Perceptron], features: Array) -> Array:
    """From (features, pixels) to (classes, pixels). The networks read the first features.

    Every piece has the same size, because BLAS rounds the end of a short one differently.
    """
    width = networks[0].inputs
    first = np.ascontiguousarray([network.first.T for network in networks])
    second = np.ascontiguousarray([network.second.T for network in networks])
    inputs = np.ones((width + 1, _PIECE), np.float32)
    hidden = np.ones((len(networks), second.shape[2], _PIECE), np.float32)
    logits = np.empty((len(networks), second.shape[1], _PIECE), np.float32)
    # Arrays, because numpy is several times slower at comparing with a scalar.
    zeros = np.zeros(hidden.shape[1:], np.float32)
    least = np.full(logits.shape[1:], _LEAST_LOGIT, np.float32)
    to_hidden = Product(first, inputs, hidden[:, :-1])
    to_logits = Product(second, hidden, logits)
    result = np.empty((second.shape[1], features.shape[1]), np.float32)
    with one_thread():
        for start in range(0, features.shape[1], _PIECE):
            check_cancelled()
            piece = features[:width, start : start + _PIECE]
            count = piece.shape[1]
            inputs[:width, :count] = piece
            to_hidden()
            np.maximum(hidden, zeros, out=hidden)
            to_logits()
            logits -= logits.max(axis=1, keepdims=True)
            np.exp(np.maximum(logits, least, out=logits), out=logits)
            logits /= logits.sum(axis=1, keepdims=True)
            result[:, start : start + count] = logits.sum(axis=0)[:, :count]
    result /= len(networks)
    return result


def on_grid(values: Array, valid: Array) -> Array:
    """From (classes, pixels) to (classes, rows, columns), with NaN where they are not `valid`."""
    planes = values.reshape(-1, *valid.shape)
    planes[:, ~valid] = np.nan
    return planes


class Classifier(NamedTuple):
    spectral: Sequence[Perceptron]
    """These see the pixel alone, which holds better far from the training."""
    contextual: Sequence[Perceptron]
    odds: Array
    """Each class's factor, for its share of the training image."""

    def probabilities(self, features: Array) -> Array:
        """The geometric mean of both kinds, so that context cannot undo a clear spectrum."""
        result = mean_probabilities(self.spectral, features)
        result *= mean_probabilities(self.contextual, features)
        np.sqrt(result, out=result)
        result *= self.odds[:, None]
        result /= result.sum(axis=0)
        return result

    def fractions(self, features: Array, valid: Array) -> Array:
        """From (features, rows, columns) to (classes, rows, columns)."""
        probabilities = self.probabilities(features.reshape(len(features), -1))
        return on_grid(without_slivers(probabilities), valid)
