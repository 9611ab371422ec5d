"""Fits classifiers to training pixels, and cross-validates them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..masked import MaskedImage
from ..runtime.cancel import check_cancelled
from ..runtime.perceptron import Batch, Perceptron
from ..runtime.products import product
from ..tile import Array
from .batches import Batches
from .classifier import Classifier, mean_probabilities
from .detail import Separability
from .features import FeatureExtractor
from .samples import FOLDS, Folds, TrainingPixels
from .sources import WeightyPoints

_PRIOR_ROUNDS = 30
"""Rounds of expectation–maximisation for the classes' shares of the image."""
_AFTERWARDS = 3
"""The rest of a fit takes about as long as so many networks."""
_PURITY_POWER = 4
"""A pixel weighs its cover to this power in a class's mean, so that the pure ones count."""


class Trainer:
    """`amounts` is each class's total in all the training data, of which `pixels` are a sample."""

    def __init__(
        self,
        extractor: FeatureExtractor,
        pixels: TrainingPixels,
        amounts: Array,
        points: WeightyPoints,
        settings: Any,
    ) -> None:
        self._extractor = extractor
        self._pixels = pixels
        self._settings = settings
        self._rng = np.random.default_rng(settings.seed)
        self._targets = pixels.cover / pixels.cover.sum(axis=1, keepdims=True)
        # Every point is among the pixels, and the other pixels stand for those that are not.
        is_point = points.among(pixels.rows, pixels.cols)[:, None]
        in_points = (pixels.cover * is_point).sum(axis=0)
        represents = (amounts - in_points) / np.maximum(pixels.cover.sum(axis=0) - in_points, 1e-9)
        self._represents = np.where(is_point, 1, represents).astype(np.float32)
        self._emphasis = np.where(is_point, points.weight, 1).astype(np.float32)
        balance = (amounts + (points.weight - 1) * in_points) ** -settings.class_balance
        weights = pixels.cover * (np.where(is_point, points.weight, represents) * balance)
        self._weights = weights.sum(axis=1, dtype=np.float64)
        self.folds = Folds(pixels)
        self._out_of_fold: list[Classifier] = []
        self._networks_left = 3 * settings.ensemble_size + 2 * FOLDS + _AFTERWARDS

    def classifier(self, patches: Sequence[MaskedImage]) -> Classifier:
        """Fitted to all the pixels, and adapted to these `patches` of the image."""
        classifier = self._fit(self._weights, self._settings.ensemble_size)
        if adaptation := self._settings.prior_adaptation:
            features = [self._extractor.describe(patch)[:, patch.complete] for patch in patches]
            probabilities = np.concatenate([*map(classifier.probabilities, features)], axis=1)
            trained = np.average(self._targets, axis=0, weights=self._weights)
            classifier.odds[:] = (image_shares(probabilities, trained) / trained) ** adaptation
        return classifier

    def unmixers(self) -> list[Perceptron]:
        """Networks that give a pixel's fractions from its spectrum alone."""
        batches = self._batches(self._weights).for_unmixing()
        width = self._extractor.spectral_count
        return [self._network(batches, width) for _ in range(self._settings.ensemble_size)]

    def cross_validate(self) -> tuple[Array, Separability]:
        """By networks that never saw the pixel's own block. The confusion matrix is in pixels."""
        pixels = self._pixels
        fold_of = self.folds.of(pixels.rows, pixels.cols)
        matrix = np.zeros((self._targets.shape[1],) * 2)
        by_spectrum = np.zeros_like(self._targets)
        for fold in range(FOLDS):
            held_out = fold_of == fold
            # All the training may lie in fewer blocks than there are folds, but never in one.
            classifier = self._fit(self._weights * ~held_out + 1e-300, 1)
            self._out_of_fold.append(classifier)
            features = pixels.features[held_out].T
            guesses = classifier.probabilities(features).argmax(axis=0)
            np.add.at(matrix, guesses, pixels.cover[held_out] * self._represents[held_out])
            by_spectrum[held_out] = mean_probabilities(classifier.spectral, features).T
        centres = self._class_means(pixels.features[:, : self._extractor.averaged_count])
        return matrix, Separability(centres, self._class_means(by_spectrum))

    def class_spectra(self) -> Array:
        return self._class_means(self._pixels.spectra).astype(np.float64)

    def _class_means(self, values: Array) -> Array:
        weights = (self._pixels.cover / self._pixels.cover.max(axis=0)) ** _PURITY_POWER
        weights *= self._emphasis
        return product((weights / weights.sum(axis=0)).T, values).astype(np.float32)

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

    def _fit(self, weights: Array, ensemble_size: int) -> Classifier:
        extractor = self._extractor
        batches = self._batches(weights)
        with_context = extractor.count if self._settings.wide_context else extractor.near_count
        spectral, contextual = (
            [self._network(batches.for_classifying(width), width) for _ in range(ensemble_size)]
            for width in (extractor.spectral_count, with_context)
        )
        return Classifier(spectral, contextual, np.ones(self._targets.shape[1], np.float32))

    def _batches(self, weights: Array) -> Batches:
        return Batches(self._extractor, self._pixels, weights, self._settings, self._rng)

    def _network(self, batches: Iterator[Batch], width: int) -> Perceptron:
        settings = self._settings
        network = Perceptron.random(width, settings.hidden_units, self._targets.shape[1], self._rng)
        share, self._networks_left = 1 / self._networks_left, max(self._networks_left - 1, 2)
        rates = settings.learning_rate, settings.weight_decay
        network.train(batches.__next__, settings.steps, *rates, share)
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
