"""`make train`: seeded training of both sets of weights, chosen on held-out data."""

from __future__ import annotations

import argparse
from pathlib import Path

import numpy as np
import torch

from subpixel_mapping.core.scaling import degrade

from .. import ROOT
from . import scenes
from .model import Network, Shape
from .samples import Batch, Sampler, join, read_maps, sample

NODES_PER_BATCH = 5000
MATRIX_RATE, OTHER_RATE = 0.008, 0.002
TIED_SHARE = 0.7
"""For this share of the steps the weights stay symmetric under turns and flips."""


def loss_of(network: Network, batch: Batch, noisy: bool) -> torch.Tensor:
    truth = torch.from_numpy(batch.truth)
    return -((network(batch, not noisy) + 1e-7).log() * truth).sum() / truth.sum().clamp(min=1)


def validation_batches(held_out: list[np.ndarray], noisy: bool) -> list[Batch]:
    """The held-out rows of each training map and eight unseen scenes, at zoom 4 and 8."""
    rng = np.random.default_rng(99)
    generated = [scenes.generate(rng) for _ in range(8)]
    sampler = Sampler(held_out, 98, 0)
    batches = []
    for zoom in (4, 8):
        for maps in [[labels] for labels in held_out] + [generated]:
            fractions = [sampler.with_errors(m, zoom) if noisy else degrade(m, zoom) for m in maps]
            parts = [sample(f, labels, zoom) for f, labels in zip(fractions, maps)]
            batches.append(join([part for part in parts if part is not None]))
    return batches


def train(
    network: Network,
    sampler: Sampler,
    validation: list[Batch],
    steps: int,
    noisy: bool,
    checkpoint: Path,
) -> dict[str, np.ndarray]:
    """The weights with the lowest validation loss."""
    inner = {n for n in network.weights if n.startswith(("send", "mix", "update"))}
    optimisers = {
        MATRIX_RATE: torch.optim.Muon(
            [w for n, w in network.weights.items() if n in inner], weight_decay=0.03
        ),
        OTHER_RATE: torch.optim.AdamW(
            [w for n, w in network.weights.items() if n not in inner], betas=(0.9, 0.99)
        ),
    }
    best, least = network.export(), np.inf
    for step in range(steps):
        for rate, optimiser in optimisers.items():
            optimiser.param_groups[0]["lr"] = rate * min((step + 1) / 50, 1 - step / steps)
        network.zero_grad()
        loss_of(network, sampler.batch(NODES_PER_BATCH, noisy), noisy).backward()
        if step < TIED_SHARE * steps:
            network.symmetrise(weights_too=step % 20 == 0)
        torch.nn.utils.clip_grad_norm_(network.parameters(), 0.5)
        for optimiser in optimisers.values():
            optimiser.step()
        if (steps - 1 - step) % max(1, steps // 20) == 0:
            with torch.no_grad():
                losses = [float(loss_of(network, batch, noisy)) for batch in validation]
            print(
                f"{checkpoint.stem} {step + 1}: {np.mean(losses):.4f}",
                np.round(losses, 3),
                flush=True,
            )
            if np.mean(losses) < least:
                best, least = network.export(), float(np.mean(losses))
                np.savez(checkpoint, **best)
    return best


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=20000)
    parser.add_argument("--noisy-steps", type=int, default=3000)
    parser.add_argument("--scenes", type=int, default=1200)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--output", type=Path, default=ROOT / "core/learned/weights.npz")
    options = parser.parse_args()
    torch.set_num_threads(options.threads)
    torch.manual_seed(0)
    checkpoints = ROOT / "build"
    checkpoints.mkdir(exist_ok=True)
    training, held_out = read_maps()
    sampler, network = Sampler(training, 0, options.scenes), Network(Shape())
    weights: dict[str, np.ndarray] = {}
    # The weights for noisy fractions go on from those for exact ones.
    for name, steps in (("exact", options.steps), ("noisy", options.noisy_steps)):
        validation = validation_batches(held_out, name == "noisy")
        best = train(
            network, sampler, validation, steps, name == "noisy", checkpoints / f"{name}.npz"
        )
        weights |= {f"{name}_{key}": value for key, value in best.items()}
    np.savez_compressed(options.output, **weights)


if __name__ == "__main__":
    main()
