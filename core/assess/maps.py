"""The assessments on whole arrays, with their inputs checked."""

from __future__ import annotations

import numpy as np

from ..runtime.errors import InputError
from ..tile import NODATA, Array
from .accuracy import Accuracy, confusion_matrix
from .fractions import fraction_errors, fraction_sums
from .mcnemar import McNemar, agreement_table


def _alike(*arrays: Array) -> None:
    shapes = [np.shape(array) for array in arrays]
    if len(set(shapes)) > 1:
        raise InputError(
            "The arrays have the shapes {shapes}. Cut them to the same ground.", shapes=shapes
        )


def _labels(*maps: Array) -> list[Array]:
    _alike(*maps)
    for values in map(np.asarray, maps):
        if not ((values >= 0) & (values <= NODATA) & (values == np.rint(values))).all():
            raise InputError(
                "Labels must be whole numbers from 0 to 254, with 255 for nodata. Recode the maps."
            )
    return [np.asarray(values, np.uint8) for values in maps]


def map_accuracy(labels: Array, reference: Array) -> Accuracy:
    """The confusion matrix of a map, with PCC, kappa and the class accuracies.

    Parameters
    ----------
    labels, reference : arrays of one shape
        Labels from 0 to 254. Where either is `NODATA`, the subpixel is left out.

    Returns
    -------
    Accuracy
        Its matrix has a row and a column for each label up to the largest.
    """
    labels, reference = _labels(labels, reference)
    count = 1 + max(int(m.max(initial=0, where=m != NODATA)) for m in (labels, reference))
    return Accuracy(confusion_matrix(labels, reference, count))


def mcnemar_test(first: Array, second: Array, reference: Array) -> McNemar:
    """Whether two maps differ in accuracy: z = (f₁₂ − f₂₁) / √(f₁₂ + f₂₁).

    Neighbouring subpixels are not independent, so on whole maps it overstates significance.

    Parameters
    ----------
    first, second, reference : arrays of one shape
        Labels from 0 to 254. Where any is `NODATA`, the subpixel is left out.

    Returns
    -------
    McNemar
    """
    return McNemar.from_table(agreement_table(*_labels(first, second, reference)))


def fraction_accuracy(estimate: Array, reference: Array) -> tuple[Array, Array, Array]:
    """How far fractions are from reference fractions.

    Parameters
    ----------
    estimate, reference : (classes, rows, columns) arrays
        With the classes in the same order, and NaN for nodata.

    Returns
    -------
    rmse, correlation, mean_error : (classes,) arrays
        The correlation is Pearson's, and NaN where either side is constant.
    """
    _alike(estimate, reference)
    return fraction_errors(fraction_sums(np.asarray(estimate), np.asarray(reference)))
