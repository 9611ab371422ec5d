"""What the training data held, and how well it was learned."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..legend import LandClass, Legend
from ..tile import Array
from .accuracy import Accuracy

FEWEST_TO_TRUST = 10
_NOTABLE_CONFUSION, _MOST_CONFUSIONS = 10, 8


class TrainingSummary(NamedTuple):
    """The arrays have a row for each class."""

    legend: Legend
    pixels: Array
    spectra: Array
    accuracy: Accuracy
    """From cross-validation in square blocks of `block_side` pixels."""
    block_side: int
    blocks: Array
    """How many blocks hold the class."""

    def confusions(self) -> list[tuple[LandClass, LandClass, float]]:
        """The worst first: a class, the class that it is taken for, and how often in percent."""
        matrix = self.accuracy.matrix
        shares = 100 * matrix / matrix.sum(axis=0) * (1 - np.eye(len(matrix)))
        worst = np.argsort(-shares, axis=None, kind="stable")[:_MOST_CONFUSIONS]
        return [
            (self.legend[actual], self.legend[taken], float(shares[taken, actual]))
            for taken, actual in zip(*np.unravel_index(worst, shares.shape))
            if shares[taken, actual] >= _NOTABLE_CONFUSION
        ]
