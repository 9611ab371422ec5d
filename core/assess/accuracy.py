"""Agreement between a map and a reference."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..tile import NODATA, Array


def confusion_matrix(mapped: Array, reference: Array, class_count: int) -> Array:
    """Counts with the map's classes as rows and the reference's as columns; nodata is left out."""
    pairs = np.bincount((mapped.astype(np.uint16) << 8 | reference).ravel(), minlength=1 << 16)
    return pairs.reshape(NODATA + 1, -1)[:class_count, :class_count].copy()


def _percent(part: Array, whole: Array) -> Array:
    return 100 * part / np.where(whole > 0, whole, np.nan)


@dataclass(frozen=True)
class Accuracy:
    """The measures of a confusion matrix. All but kappa and ε are in percent.

    Undefined ones are NaN.

    Parameters
    ----------
    matrix : (classes, classes) array
        Counts, with the map's classes as rows and the reference's as columns.
    """

    matrix: Array

    @property
    def total(self) -> int:
        return int(self.matrix.sum())

    @property
    def pcc(self) -> float:
        return float(_percent(self.matrix.trace(), self.matrix.sum()))

    @property
    def kappa(self) -> float:
        shares = self.matrix / max(self.total, 1)
        chance = float(shares.sum(axis=0) @ shares.sum(axis=1))
        return (self.pcc / 100 - chance) / (1 - chance) if chance < 1 else math.nan

    @property
    def producers(self) -> Array:
        return _percent(self.matrix.diagonal(), self.matrix.sum(axis=0))

    @property
    def users(self) -> Array:
        return _percent(self.matrix.diagonal(), self.matrix.sum(axis=1))

    @property
    def mean_class_accuracy(self) -> float:
        """The mean producer's accuracy of the reference's classes (Tong et al. 2013, eq. 11)."""
        return float(np.nanmean(self.producers)) if self.total else math.nan

    @property
    def epsilon(self) -> float:
        """(1 − mean class accuracy)², as a share: ε in Tables II and III of Tong et al. 2013."""
        return (1 - self.mean_class_accuracy / 100) ** 2

    @property
    def class_spread(self) -> float:
        """The RMS deviation of the producer's accuracies from their mean.

        Their equation 12 lacks the squares, and is always 0.
        """
        return float(np.nanstd(self.producers)) if self.total else math.nan

    @property
    def quantity_disagreement(self) -> float:
        """The error that wrong class totals force (Pontius and Millones 2011)."""
        mismatch = np.abs(self.matrix.sum(axis=0) - self.matrix.sum(axis=1)).sum() / 2
        return float(_percent(mismatch, self.matrix.sum()))

    @property
    def allocation_disagreement(self) -> float:
        """The error that moving labels about could mend."""
        missed = (
            np.minimum(self.matrix.sum(axis=0), self.matrix.sum(axis=1)) - self.matrix.diagonal()
        )
        return float(_percent(missed.sum(), self.matrix.sum()))
