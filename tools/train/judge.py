"""Trains the small network that tells counted fractions from estimated ones by their pattern."""

from __future__ import annotations

import numpy as np
import torch

from subpixel_mapping.core.learned.exactness import pattern
from subpixel_mapping.core.prepare.cleaning import clean
from subpixel_mapping.core.prepare.scaling import degrade
from subpixel_mapping.core.scene import Scene

from . import errors
from .samples import EXACT_SOURCES, Sampler

HIDDEN = 32
SMALLEST_ERROR = 0.02
"""Fractions that misplace less of a pixel than this are as good as exact, and teach neither."""


def examples(sampler: Sampler, pairs: int, kind: str = "") -> tuple[np.ndarray, np.ndarray]:
    """The patterns of the same crops, counted and estimated, and which are estimated."""
    rng, patterns, noisy = sampler.rng, [], []
    for _ in range(pairs):
        zoom = round(float(np.exp(rng.uniform(np.log(3), np.log(32)))))
        labels = sampler.crop(zoom, EXACT_SOURCES, int(rng.integers(16, 41)))
        if rng.random() < 0.08:
            scene = Scene(int(rng.integers(100, 1 << 20)), point_size=int(rng.integers(1, 4)))
            labels = scene.labels(len(labels), len(labels))
        if rng.random() < 0.4:
            # Maps of two or three classes are common, and the hardest to judge.
            labels = rng.integers(rng.integers(2, 4), size=256).astype(np.uint8)[labels]
        counted = degrade(labels, zoom)
        estimated = errors.simulate(rng, labels, zoom, kind)[0]
        if rng.random() < 0.5:
            # As if the classifier had known only the classes that are there.
            estimated = clean(estimated[: len(counted)])[0]
        misplaced = 1 - np.minimum(estimated[: len(counted)], counted).sum(axis=0)
        if np.nanmean(misplaced) > SMALLEST_ERROR and (counted.max(axis=0) < 1).sum() > 10:
            patterns += [pattern([counted]), pattern([estimated])]
            noisy += [False, True]
    return np.array(patterns, np.float32), np.array(noisy, np.float32)


def fit(patterns: np.ndarray, noisy: np.ndarray, steps: int = 3000) -> dict[str, np.ndarray]:
    first, second = torch.nn.Linear(patterns.shape[1], HIDDEN), torch.nn.Linear(HIDDEN, 1)
    network = torch.nn.Sequential(first, torch.nn.ReLU(), second)
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.05)
    inputs, targets = torch.from_numpy(patterns), torch.from_numpy(noisy)[:, None]
    for step in range(steps):
        optimiser.param_groups[0]["lr"] = 0.02 * (1 - step / steps)
        batch = torch.randint(len(inputs), (256,))
        optimiser.zero_grad()
        jittered = inputs[batch] + 0.02 * torch.randn(len(batch), inputs.shape[1])
        odds = network(jittered)
        torch.nn.functional.binary_cross_entropy_with_logits(odds, targets[batch]).backward()
        optimiser.step()
    first_rows, second_rows = (
        torch.vstack([layer.weight.T, layer.bias]).detach().numpy().astype(np.float16)
        for layer in (first, second)
    )
    return {"first": first_rows, "second": second_rows[:, 0]}
