"""Fits classifiers to training pixels, and cross-validates them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..masked import MaskedImage
from ..runtime.cancel import check_cancelled
from ..runtime.perceptron import Batch, Perceptron, cross_entropy
from ..tile import Array
from .classifier import Classifier
from .features import FeatureExtractor
from .samples import FOLDS, Folds, TrainingPixels

_PRIOR_ROUNDS = 30
"""Rounds of expectation–maximisation for the classes' shares of the image."""
_SWAPPED_WEIGHT = 2
"""In a context swap, the other pixel's surroundings count so many times as much as its own."""


class Trainer:
    """`amounts` is each class's total in all the training data, of which `pixels` are a sample."""

    def __init__(
        self, extractor: FeatureExtractor, pixels: TrainingPixels, amounts: Array, settings: Any
    ) -> None:
        self._extractor = extractor
        self._pixels = pixels
        self._settings = settings
        self._rng = np.random.default_rng(settings.seed)
        self._targets = pixels.cover / pixels.cover.sum(axis=1, keepdims=True)
        self._represents = amounts / pixels.cover.sum(axis=0)
        weights = pixels.cover * (self._represents * amounts**-settings.class_balance)
        self._weights = weights.sum(axis=1, dtype=np.float64)
        self.folds = Folds(pixels)
        self._out_of_fold: list[Classifier] = []

    def classifier(self, patches: Sequence[MaskedImage]) -> Classifier:
        """Fitted to all the pixels, and adapted to these `patches` of the image."""
        classifier = self._fit(self._weights, self._settings.network_pairs)
        if adaptation := self._settings.prior_adaptation:
            features = [self._extractor.describe(patch)[:, patch.complete] for patch in patches]
            probabilities = np.concatenate([*map(classifier.probabilities, features)], axis=1)
            trained = np.average(self._targets, axis=0, weights=self._weights)
            classifier.odds[:] = (image_shares(probabilities, trained) / trained) ** adaptation
        return classifier

    def cross_validate(self) -> Array:
        """The confusion matrix, in pixels, of networks that never saw the pixel's own block."""
        pixels = self._pixels
        fold_of = self.folds.of(pixels.rows, pixels.cols)
        matrix = np.zeros((self._targets.shape[1],) * 2)
        for fold in range(FOLDS):
            held_out = fold_of == fold
            # All the training may lie in fewer blocks than there are folds, but never in one.
            classifier = self._fit(self._weights * ~held_out + 1e-300, 1)
            self._out_of_fold.append(classifier)
            guesses = classifier.probabilities(pixels.features[held_out].T).argmax(axis=0)
            np.add.at(matrix, guesses, pixels.cover[held_out] * self._represents)
        return matrix

    def out_of_fold_fractions(
        self, classifier: Classifier, features: Array, valid: Array, row: int, col: int
    ) -> Array:
        """As `classifier.fractions`, but as wrong on the training ground as they will be elsewhere.

        Call it after `cross_validate`. `row` and `col` place the first pixel.
        """
        rows, cols = np.indices(valid.shape)
        folds = self.folds.of(rows + row, cols + col)
        result = np.empty((len(classifier.odds), *valid.shape), np.float32)
        for fold, chosen in enumerate([classifier, *self._out_of_fold], -1):
            if (inside := folds == fold).any():
                result[:, inside] = chosen.fractions(features[:, inside], valid[inside])
        return result

    def _fit(self, weights: Array, pairs: int) -> Classifier:
        """Half of the networks see the spectrum alone, which holds better far from the training."""
        extractor = self._extractor
        with_context = extractor.count if self._settings.wide_context else extractor.near_count
        widths = [extractor.spectral_count, with_context] * pairs
        networks = [self._network(weights, width) for width in widths]
        return Classifier(networks, np.ones(self._targets.shape[1], np.float32))

    def _network(self, weights: Array, width: int) -> Perceptron:
        rng = self._rng
        settings = self._settings
        features = self._pixels.features
        spectral = self._extractor.spectral_count
        shape = settings.steps, 2, settings.batch_size
        draws = iter(rng.choice(len(weights), shape, p=weights / weights.sum()))

        def next_batch() -> Batch:
            first, second = next(draws)
            chance, share = rng.random((2, settings.batch_size, 1), np.float32)
            share[chance >= settings.mixup] = 1
            inputs = share * features[first, :width] + (1 - share) * features[second, :width]
            targets = share * self._targets[first] + (1 - share) * self._targets[second]
            swapped = chance[:, 0] < settings.context_swap
            around = _SWAPPED_WEIGHT * features[second[swapped], spectral:width]
            inputs[swapped, spectral:] += around
            inputs[swapped, spectral:] /= 1 + _SWAPPED_WEIGHT
            inputs += settings.jitter * rng.standard_normal(inputs.shape, np.float32)
            return inputs, cross_entropy(targets)

        network = Perceptron.random(width, settings.hidden_units, self._targets.shape[1], rng)
        network.train(next_batch, settings.steps, settings.learning_rate, settings.weight_decay)
        return network


def image_shares(probabilities: Array, trained: Array) -> Array:
    """The class shares that best explain (classes, pixels) `probabilities` (Saerens et al. 2002).

    `trained` are the shares that the classifier was trained under.
    """
    shares = trained
    for _ in range(_PRIOR_ROUNDS):
        check_cancelled()
        adjusted = probabilities * (shares / trained).astype(np.float32)[:, None]
        shares = (adjusted / adjusted.sum(axis=0)).mean(axis=1) + 1e-4
    return shares
