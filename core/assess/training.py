"""What the training data held, and how well it was learned."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..legend import LandClass, Legend, listed_names, make_legend
from ..runtime.runner import Runner
from ..runtime.text import tr
from ..tile import Array
from .accuracy import Accuracy

FEWEST_TO_TRUST = 10
"""A class with fewer training pixels gets a warning."""
_POOR_ACCURACY = 60
"""In percent. So does a model that scores less in cross-validation."""
_NOTABLE_CONFUSION = 10
"""In percent. Rarer confusions are not listed."""
_MOST_CONFUSIONS = 8


def unlike_legend() -> Legend:
    return make_legend(
        [(0, tr("Like the training"), "#d9dee4"), (1, tr("Unlike the training"), "#d81b8c")]
    )


class Unlike(NamedTuple):
    """How much of an image is unlike the training."""

    percent: float
    picture: Array | None
    """1 where it is. None for a saved model, which knows only its training image."""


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


def log_training(runner: Runner, summary: TrainingSummary) -> None:
    legend = summary.legend
    accuracy = summary.accuracy
    counts = ", ".join(f"{entry.name} {n:,.0f}" for entry, n in zip(legend, summary.pixels))
    runner.info("Training pixels: {counts}.", counts=counts)
    runner.info(
        "Cross-validation in blocks of {side} × {side} pixels: overall accuracy {pcc:.1f}%, mean "
        "class accuracy {mean:.1f}%. This holds only for land that is like the training.",
        side=summary.block_side,
        pcc=accuracy.pcc,
        mean=accuracy.mean_class_accuracy,
    )
    for actual, taken, share in summary.confusions():
        runner.info(
            "{share:.0f}% of {actual} is misclassified as {taken}.",
            share=share,
            actual=actual.name,
            taken=taken.name,
        )
    if (summary.pixels < FEWEST_TO_TRUST).any():
        runner.warn(
            "These classes have under {fewest} training pixels, so they will be mapped poorly: "
            "{names}. Add more.",
            fewest=FEWEST_TO_TRUST,
            names=listed_names(legend, summary.pixels < FEWEST_TO_TRUST),
        )
    if (summary.blocks == 1).any():
        runner.warn(
            "These classes are trained in one place only, so cross-validation counts them as "
            "wrong: {names}. Add training elsewhere.",
            names=listed_names(legend, summary.blocks == 1),
        )
    if accuracy.pcc < _POOR_ACCURACY:
        runner.warn(
            "Only {pcc:.0f}% of the training is recognised in cross-validation. Check its labels, "
            "add more of it, or merge the classes that are confused.",
            pcc=accuracy.pcc,
        )
