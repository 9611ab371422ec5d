"""Learns class fractions from training pixels. docs/methods/estimation.md describes it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..runtime.cancel import check_cancelled
from ..runtime.perceptron import Batch, Perceptron, cross_entropy, softmax
from ..tile import Array, trim
from .examples import FOLDS, Examples, Folds
from .features import REACH, Features

SMALLEST_FRACTION = 0.01
"""Smaller ones become 0, so that a pixel is mixed only among the classes that matter."""
_HIDDEN, _BATCH, _RATE = 64, 128, 0.02
_PAIRS = 3
_JITTER = 0.1
_PIECE = 4096
_PRIOR_ROUNDS = 30


class Recipe(NamedTuple):
    steps: int
    decay: float
    balance: float
    """From 0 to 1: how far the classes' shares of the training are levelled."""
    mixtures: float
    """The share of the lessons that blend two training pixels."""
    adaptation: float
    """From 0 to 1: how far the class shares are re-estimated from the scene."""
    inlays: float = 0
    """The share of the lessons that set a pixel in another's surroundings, as a road lies."""
    wide_context: bool = True


FROM_SAMPLES = Recipe(steps=500, decay=0.2, balance=0.6, mixtures=0.5, adaptation=0.1, inlays=0.25)
"""Samples show no mixed pixels, and say little about how common each class is."""
FROM_MAP = Recipe(steps=1000, decay=0.1, balance=0.3, mixtures=0, adaptation=0)
FROM_OLD_MAP = FROM_MAP._replace(wide_context=False)
"""Wide context would recognise the places that have changed, and learn their old classes."""


class Estimator:
    """Gives fractions for any part of the image: the mean of its networks' probabilities."""

    def __init__(self, features: Features, networks: Sequence[Perceptron]) -> None:
        self.features, self._networks = features, networks
        self.odds = np.ones(networks[0].second.shape[1], np.float32)
        """Each class's factor, for its share of the scene."""

    def probabilities(self, planes: Array) -> Array:
        """From (features, pixels) to (classes, pixels)."""
        result = np.zeros((len(self.odds), planes.shape[1]), np.float32)
        for start in range(0, planes.shape[1], _PIECE):
            check_cancelled()
            part = slice(start, start + _PIECE)
            for network in self._networks:
                result[:, part] += softmax(network.logits(planes[: len(network.first) - 1, part].T))
        result *= self.odds[:, None]
        result /= result.sum(axis=0)
        return result

    def fractions(self, image: Array) -> Array:
        """From (bands, rows, columns) with a halo of `REACH`, the fractions without it."""
        planes = trim(self.features.describe(image), REACH)
        return as_fractions(self.probabilities(planes.reshape(len(planes), -1)), image)


def as_fractions(probabilities: Array, image: Array) -> Array:
    """(classes, pixels) on the grid of `image` without its halo, with its nodata."""
    missing = np.isnan(trim(image[0], REACH))
    smallest = np.minimum(probabilities.max(axis=0), SMALLEST_FRACTION)
    kept = probabilities * (probabilities >= smallest)
    fractions = (kept / kept.sum(axis=0)).reshape(-1, *missing.shape)
    fractions[:, missing] = np.nan
    return fractions


class Teacher:
    """Fits estimators to `examples`. `amounts` is each class's total in all the training data."""

    def __init__(
        self, features: Features, examples: Examples, amounts: Array, recipe: Recipe, seed: int
    ) -> None:
        self._features, self._examples, self._recipe = features, examples, recipe
        self._rng = np.random.default_rng(seed)
        self._targets = examples.cover / examples.cover.sum(axis=1, keepdims=True)
        self._represents = amounts / examples.cover.sum(axis=0)
        weights = examples.cover * (self._represents * amounts**-recipe.balance)
        self._weights = weights.sum(axis=1, dtype=np.float64)
        self.folds = Folds(examples)
        self._fold_of = self.folds.of(examples.rows, examples.cols)
        self._blind: list[Estimator] = []

    def _fit(self, weights: Array, pairs: int) -> Estimator:
        """Half of the networks see the spectrum alone, which holds better far from the training."""
        features, wide = self._features, self._recipe.wide_context
        widths = [
            features.spectral_count,
            self._examples.features.shape[1] if wide else features.near_count,
        ] * pairs
        return Estimator(self._features, [self._network(weights, width) for width in widths])

    def _network(self, weights: Array, width: int) -> Perceptron:
        rng, recipe = self._rng, self._recipe
        draws = iter(rng.choice(len(weights), (recipe.steps, 2, _BATCH), p=weights / weights.sum()))

        def lesson() -> Batch:
            pairs, (chance, share) = next(draws), rng.random((2, _BATCH, 1), np.float32)
            share[chance >= recipe.mixtures] = 1
            inputs, targets = (
                share * values[0] + (1 - share) * values[1]
                for values in (self._examples.features[pairs, :width], self._targets[pairs])
            )
            inlaid, own = chance[:, 0] < recipe.inlays, self._features.spectral_count
            around = self._examples.features[pairs[1, inlaid], own:width]
            inputs[inlaid, own:] = (inputs[inlaid, own:] + 2 * around) / 3
            inputs += _JITTER * rng.standard_normal(inputs.shape, np.float32)
            return inputs, cross_entropy(targets)

        network = Perceptron.random(width, _HIDDEN, self._targets.shape[1], rng)
        network.train(lesson, recipe.steps, _RATE, recipe.decay)
        return network

    def estimator(self, patches: Sequence[Array]) -> Estimator:
        """Fitted to all the examples, and adapted to these `patches` of the image."""
        estimator = self._fit(self._weights, _PAIRS)
        if self._recipe.adaptation:
            planes = [self._features.describe(p)[:, ~np.isnan(p[0])] for p in patches]
            scene = np.concatenate([*map(estimator.probabilities, planes)], axis=1)
            taught = np.average(self._targets, axis=0, weights=self._weights)
            estimator.odds[:] = (scene_shares(scene, taught) / taught) ** self._recipe.adaptation
        return estimator

    def cross_validate(self) -> Array:
        """The confusion matrix, in pixels, of networks that never saw the pixel's own block."""
        examples, classes = self._examples, self._targets.shape[1]
        matrix = np.zeros((classes, classes))
        for fold in range(FOLDS):
            held_out = self._fold_of == fold
            # All the training may lie in fewer blocks than there are folds, but never in one.
            self._blind.append(self._fit(self._weights * ~held_out + 1e-300, 1))
            guesses = self._blind[-1].probabilities(examples.features[held_out].T).argmax(axis=0)
            np.add.at(matrix, guesses, examples.cover[held_out] * self._represents)
        return matrix

    def unseen_fractions(self, estimator: Estimator, image: Array, row: int, col: int) -> Array:
        """As `estimator.fractions`, but as wrong on the training ground as they will be elsewhere.

        Call it after `cross_validate`. `row` and `col` place the result's first pixel.
        """
        planes = trim(self._features.describe(image), REACH)
        rows, cols = np.indices(planes.shape[1:]).reshape(2, -1)
        folds, planes = self.folds.of(rows + row, cols + col), planes.reshape(len(planes), -1)
        result = np.empty((len(estimator.odds), len(folds)), np.float32)
        for fold, chosen in enumerate([estimator, *self._blind], -1):
            result[:, folds == fold] = chosen.probabilities(planes[:, folds == fold])
        return as_fractions(result, image)


def scene_shares(probabilities: Array, taught: Array) -> Array:
    """The class shares that best explain (classes, pixels) `probabilities` (Saerens et al. 2002).

    `taught` are the shares that the classifier was trained under.
    """
    shares = taught
    for _ in range(_PRIOR_ROUNDS):
        check_cancelled()
        adjusted = probabilities * (shares / taught).astype(np.float32)[:, None]
        shares = (adjusted / adjusted.sum(axis=0)).mean(axis=1) + 1e-4
    return shares
