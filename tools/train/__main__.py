"""`make train`: seeded training of all the shipped weights."""

from __future__ import annotations

import argparse
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch

from subpixel_mapping.core.learned.mirrors import LAYER_WEIGHTS

from .. import ROOT
from . import judge, scenes
from .model import Network, Shape
from .samples import TRAINING_MAPS, Batch, Sampler, exact_sample, join, noisy_sample, read_maps

SCENES = 1200
JUDGE_PAIRS = {"": 5000, "forest": 1500}
"""By the kind of error; the first are of any kind."""
NODES_PER_BATCH = 5000
MATRIX_RATE, OTHER_RATE = 0.008, 0.002


class Stage(NamedTuple):
    name: str
    steps: int
    rate: float
    """The starting learning rates, as a share of the full ones."""
    shape: Shape
    start: str = ""
    """The stage whose weights it goes on from."""
    maps: int = len(TRAINING_MAPS)
    layers: tuple[int, ...] = ()
    """The layers of its start that it keeps, if not all."""
    distilled: bool = False
    """Its start is also its teacher."""
    lookalikes: float = 0
    """The chance that a simulated class has patches that look like another."""
    seed: int = 0


_WARY = Stage(
    "",
    3000,
    0.35,
    Shape(layers=5, noisy=True, symmetries=4),
    "noisy",
    layers=(0, 1, 4, 5, 6),
    seed=3,
)
STAGES = (
    Stage("first", 20000, 1.0, Shape(), maps=3),
    Stage("teacher", 5000, 0.3, Shape(), "first", maps=3, seed=1),
    Stage(
        "exact",
        18000,
        0.6,
        Shape(layers=4, symmetries=4),
        "teacher",
        layers=(0, 1, 5, 6),
        distilled=True,
        seed=2,
    ),
    Stage("noisy", 24000, 0.7, Shape(noisy=True, symmetries=4), "teacher", seed=3),
    _WARY._replace(name="wary", lookalikes=0.25),
    _WARY._replace(name="warier", lookalikes=0.4),
)
SHIPPED = {"exact": ("exact",), "noisy": ("wary", "warier")}
"""Each is the mean of these stages' weights. Runs from one start average to a steadier network."""
TEACHERS_SHARE = 0.5
"""Of a student's targets. The rest is the truth, which is noisier but lets it do better."""
TIED_SHARE = 0.98
"""After this share of the steps the first and last matrix lose their symmetry, because an
exactly symmetric network would leave ties to rounding."""


def loss_of(network: Network, batch: Batch, teacher: Network | None = None) -> torch.Tensor:
    truth, balanced = torch.from_numpy(batch.truth), not network.shape.noisy
    targets = truth
    if teacher:
        with torch.no_grad():
            targets = torch.lerp(truth.float(), teacher(batch, balanced), TEACHERS_SHARE)
    return -((network(batch, balanced) + 1e-7).log() * targets).sum() / truth.sum().clamp(min=1)


def student_of(weights: Mapping[str, np.ndarray], layers: tuple[int, ...]) -> dict[str, np.ndarray]:
    return dict(weights) | {
        f"{name}{new}": weights[f"{name}{old}"]
        for new, old in enumerate(layers)
        for name in LAYER_WEIGHTS
    }


def validation_batches(held_out: list[np.ndarray], noisy: bool) -> list[Batch]:
    """Squares from the held-out rows of each training map, and unseen scenes, at zoom 4 and 8."""
    rng = np.random.default_rng(99)
    real = [band[:, left : left + 320] for band in held_out for left in (0, 320)]
    generated = [scenes.generate(rng) for _ in range(20)]
    batches = []
    for zoom in (4, 8):
        for maps in (real, generated):
            parts = [
                noisy_sample(rng, labels, zoom, 3000) if noisy else exact_sample(labels, zoom)
                for labels in maps
            ]
            batches.append(join([part for part in parts if part is not None]))
    return batches


def train(stage: Stage, sampler: Sampler, validation: list[Batch], folder: Path) -> None:
    """Save the last weights in `folder`. The validation loss is printed, to compare recipes by."""
    sampler.lookalikes = stage.lookalikes
    network, teacher = Network(stage.shape), None
    if stage.start:
        start = np.load(folder / f"{stage.start}.npz")
        network.restore(student_of(start, stage.layers))
        if stage.distilled:
            teacher = Network(Shape())
            teacher.restore(start)
    inner = {n for n in network.weights if n.startswith(("send", "mix", "update"))}
    optimisers = {
        MATRIX_RATE: torch.optim.Muon(
            [w for n, w in network.weights.items() if n in inner], weight_decay=0.03
        ),
        OTHER_RATE: torch.optim.AdamW(
            [w for n, w in network.weights.items() if n not in inner], betas=(0.9, 0.99)
        ),
    }
    for step in range(stage.steps):
        for rate, optimiser in optimisers.items():
            schedule = min((step + 1) / 50, 1 - step / stage.steps)
            optimiser.param_groups[0]["lr"] = rate * stage.rate * schedule
        network.zero_grad()
        loss_of(network, sampler.batch(NODES_PER_BATCH, stage.shape.noisy), teacher).backward()
        network.symmetrise(weights_too=step % 20 == 0, ends_too=step < TIED_SHARE * stage.steps)
        torch.nn.utils.clip_grad_norm_(network.parameters(), 0.5)
        for optimiser in optimisers.values():
            optimiser.step()
        if (stage.steps - 1 - step) % 1000 == 0:
            with torch.no_grad():
                losses = [float(loss_of(network, batch)) for batch in validation]
            print(
                f"{stage.name} {step + 1}: {np.mean(losses):.4f}", np.round(losses, 3), flush=True
            )
    np.savez(folder / f"{stage.name}.npz", **network.export())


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
    folder = ROOT / "build"
    folder.mkdir(exist_ok=True)
    training, held_out = read_maps()

    def sampler(maps: int, seed: int) -> Sampler:
        made = Sampler(training[:maps], 0, max(4, int(SCENES * options.effort)))
        made.rng = np.random.default_rng(seed)
        return made

    for stage in STAGES[options.resume :]:
        shortened = stage._replace(steps=max(1, int(stage.steps * options.effort)))
        validation = validation_batches(held_out[: stage.maps], stage.shape.noisy)
        train(shortened, sampler(stage.maps, stage.seed), validation, folder)
    weights = {}
    for name, stages in SHIPPED.items():
        runs = [np.load(folder / f"{stage}.npz") for stage in stages]
        for key in runs[0]:
            mean = np.mean([run[key] for run in runs], axis=0, dtype=np.float32)
            weights[f"{name}_{key}"] = mean.astype(np.float16)
    parts = [
        judge.examples(sampler(len(training), seed), max(20, int(pairs * options.effort)), kind)
        for seed, (kind, pairs) in enumerate(JUDGE_PAIRS.items(), 4)
    ]
    # Most estimated fractions in whole percent come from forests, so those count three times.
    patterns, noisy = map(np.concatenate, zip(*parts, parts[-1], parts[-1]))
    torch.manual_seed(0)
    weights |= {f"judge_{key}": value for key, value in judge.fit(patterns, noisy).items()}
    np.savez_compressed(options.output, **weights)


if __name__ == "__main__":
    main()
