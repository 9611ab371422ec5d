"""`make train`: seeded training of both sets of weights, chosen on held-out data."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch

from subpixel_mapping.core.scaling import degrade

from .. import ROOT
from . import scenes
from .model import Network, Shape
from .samples import Batch, Sampler, join, read_maps, sample

SCENES = 1200
NODES_PER_BATCH = 5000
MATRIX_RATE, OTHER_RATE = 0.008, 0.002


class Stage(NamedTuple):
    """Each goes on from the best weights of the one before."""

    name: str
    steps: int
    rate: float
    """The starting learning rates, as a share of the full ones."""
    tied_share: float
    """For this share of the steps the weights stay symmetric under turns and flips."""
    noisy: bool = False


# The shipped stages end untied, because exact symmetry would leave ties to rounding.
STAGES = (
    Stage("first", 20000, 1.0, 0.7),
    Stage("exact", 5000, 0.3, 0.98),
    Stage("noisy", 2500, 0.7, 0.98, noisy=True),
)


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
    network: Network, sampler: Sampler, validation: list[Batch], stage: Stage, checkpoint: Path
) -> None:
    """Keep in `checkpoint` the weights with the lowest validation loss."""
    inner = {n for n in network.weights if n.startswith(("send", "mix", "update"))}
    optimisers = {
        MATRIX_RATE: torch.optim.Muon(
            [w for n, w in network.weights.items() if n in inner], weight_decay=0.03
        ),
        OTHER_RATE: torch.optim.AdamW(
            [w for n, w in network.weights.items() if n not in inner], betas=(0.9, 0.99)
        ),
    }
    least = np.inf
    for step in range(stage.steps):
        for rate, optimiser in optimisers.items():
            schedule = min((step + 1) / 50, 1 - step / stage.steps)
            optimiser.param_groups[0]["lr"] = rate * stage.rate * schedule
        network.zero_grad()
        loss_of(network, sampler.batch(NODES_PER_BATCH, stage.noisy), stage.noisy).backward()
        if step < stage.tied_share * stage.steps:
            network.symmetrise(weights_too=step % 20 == 0)
        torch.nn.utils.clip_grad_norm_(network.parameters(), 0.5)
        for optimiser in optimisers.values():
            optimiser.step()
        if (stage.steps - 1 - step) % 1000 == 0:
            with torch.no_grad():
                losses = [float(loss_of(network, batch, stage.noisy)) for batch in validation]
            print(
                f"{stage.name} {step + 1}: {np.mean(losses):.4f}", np.round(losses, 3), flush=True
            )
            if np.mean(losses) < least:
                least = float(np.mean(losses))
                np.savez(checkpoint, **network.export())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--resume", type=int, default=0, help="skip so many stages, whose checkpoints exist"
    )
    parser.add_argument(
        "--effort", type=float, default=1, help="a share of the steps and scenes, for a trial"
    )
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--output", type=Path, default=ROOT / "core/learned/weights.npz")
    options = parser.parse_args()
    torch.set_num_threads(options.threads)
    torch.manual_seed(0)
    checkpoints = [ROOT / "build" / f"{stage.name}.npz" for stage in STAGES]
    checkpoints[0].parent.mkdir(exist_ok=True)
    training, held_out = read_maps()
    sampler, network = Sampler(training, 0, max(4, int(SCENES * options.effort))), Network(Shape())
    for index, stage in list(enumerate(STAGES))[options.resume :]:
        if index:
            network.restore(np.load(checkpoints[index - 1]))
            sampler.rng = np.random.default_rng(index)
        shortened = stage._replace(steps=max(1, int(stage.steps * options.effort)))
        train(
            network,
            sampler,
            validation_batches(held_out, stage.noisy),
            shortened,
            checkpoints[index],
        )
    weights = {
        f"{path.stem}_{key}": value
        for path in checkpoints[1:]
        for key, value in np.load(path).items()
    }
    np.savez_compressed(options.output, **weights)


if __name__ == "__main__":
    main()
