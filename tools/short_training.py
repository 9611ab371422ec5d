"""Cheaper training, for tests of everything but the learning itself."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any
from unittest.mock import patch

from subpixel_mapping.core.image import samples, trainer
from subpixel_mapping.core.image.settings import Settings, TrainingKind
from subpixel_mapping.core.runtime.perceptron import Perceptron


@contextmanager
def short_training(most_steps: int) -> Iterator[None]:
    """Every network stops early. An image model has one of each kind, and two folds."""
    usual_settings, usual_training = Settings.filled_in, Perceptron.train

    def filled_in(settings: Settings, kind: TrainingKind) -> Any:
        return replace(usual_settings(settings, kind), ensemble_size=1)

    def train(network: Perceptron, batches: Any, steps: int, *more: Any, **named: Any) -> None:
        usual_training(network, batches, min(steps, most_steps), *more, **named)

    with (
        patch.object(Settings, "filled_in", filled_in),
        patch.object(Perceptron, "train", train),
        patch.object(samples, "FOLDS", 2),
        patch.object(trainer, "FOLDS", 2),
    ):
        yield
