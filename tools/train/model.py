"""The network in PyTorch. `core/learned/network.py` is the same in numpy."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import torch
from torch import Tensor

from subpixel_mapping.core.learned.buffers import GATE_CEILING
from subpixel_mapping.core.learned.graph import (
    FEATURE_WINDOWS,
    FREQUENCIES,
    NEIGHBOURS,
    cosine_basis,
)
from subpixel_mapping.core.learned.mirrors import LAYER_WEIGHTS
from subpixel_mapping.core.learned.network import BALANCING_ROUNDS, LOGIT_LIMIT
from subpixel_mapping.core.learned.surroundings import WIDE_FEATURES
from subpixel_mapping.core.tile import window_offsets

from .samples import Batch

Array = np.ndarray
SYMMETRIES = [
    np.diag([down, across])[::order] for order in (1, -1) for down in (1, -1) for across in (1, -1)
]
"""The eight turns and flips of a square, as matrices. The first four are the mirror images."""
WORKING_TYPE = torch.bfloat16 if torch.cpu._is_avx512_bf16_supported() else torch.float32
"""Without instructions for it, bfloat16 is the slower of the two."""


class Shape(NamedTuple):
    """Channel counts, each a multiple of 8."""

    layers: int = 7
    state: int = 64
    message: int = 16
    context: int = 32
    hidden: int = 64
    noisy: bool = False
    symmetries: int = 8
    """8 ties the weights under turns and flips. 4, the least that inference needs, ties them
    under mirroring only, which leaves twice as many free."""


def _moves(points: Array) -> Array:
    """(8, points): where each symmetry takes each of these vectors or matrices."""
    keys = [point.tolist() for point in points]
    return np.array([[keys.index((g @ point).tolist()) for point in points] for g in SYMMETRIES])


def _side_by_side(*moves: Array) -> Array:
    starts = np.cumsum([0] + [move.shape[1] for move in moves])
    return np.hstack([move + start for move, start in zip(moves, starts)])


def _channels(count: int) -> Array:
    return _side_by_side(*[_moves(np.array(SYMMETRIES))] * (count // 8))


class _GatherNeighbours(torch.autograd.Function):
    """Links go both ways, so the gradient is a gather too, and no slow scatter."""

    @staticmethod
    def forward(ctx: Any, messages: Tensor, links: Tensor, back_links: Tensor) -> Tensor:
        ctx.back_links = back_links
        padded = torch.nn.functional.pad(messages, (0, 0, 0, 1))
        return padded.index_select(0, links).view(len(messages), -1)

    @staticmethod
    def backward(ctx: Any, *gradients: Tensor) -> tuple[Tensor, None, None]:
        nodes = len(gradients[0])
        padded = torch.nn.functional.pad(gradients[0], (0, 0, 0, 1)).view(8 * nodes + 8, -1)
        return padded.index_select(0, ctx.back_links).view(8, nodes, -1).sum(0), None, None


class Network(torch.nn.Module):
    def __init__(self, shape: Shape) -> None:
        super().__init__()
        self.shape = shape
        state, hidden = _channels(shape.state), _channels(shape.hidden)
        message, context = _channels(shape.message), _channels(shape.context)
        radii = FEATURE_WINDOWS + (0,) * WIDE_FEATURES * shape.noisy
        features = _side_by_side(*(_moves(window_offsets(r)) for r in radii))
        gathered = (_moves(NEIGHBOURS)[:, :, None] * shape.message + message[:, None]).reshape(
            8, -1
        )
        gated, constant = _side_by_side(hidden, hidden), np.zeros((8, 1), int)
        layout = {"embed": (features, state, 1.0)}
        for layer in range(shape.layers):
            layout[f"send{layer}"] = (state, _side_by_side(message, context), 1.0)
            layout[f"mix{layer}"] = (_side_by_side(gathered, context, state), gated, 0.7)
            layout[f"bias{layer}"] = (constant, gated, 0.0)
            layout[f"update{layer}"] = (hidden, state, 0.3)
        # The head is learned on a grid of 8×8 subpixels, where a symmetry is a permutation.
        grid = np.mgrid[:FREQUENCIES, :FREQUENCIES].reshape(2, -1).T * 2 - (FREQUENCIES - 1)
        layout["head"] = (state, _moves(grid), 0.1)
        self.to_cosines = torch.from_numpy(np.linalg.inv(cosine_basis(FREQUENCIES)))
        self.weights = torch.nn.ParameterDict()
        self.orbits = {}
        for name, (rows, cols, gain) in layout.items():
            cells = (rows[:, :, None] * cols.shape[1] + cols[:, None])[: shape.symmetries]
            cells = cells.min(axis=0)
            orbit = torch.from_numpy(np.unique(cells, return_inverse=True)[1].ravel())
            self.orbits[name] = (orbit, torch.bincount(orbit))
            values = torch.randn(len(orbit))[orbit].view(cells.shape) * gain / len(cells) ** 0.5
            self.weights[name] = torch.nn.Parameter(values)

    def _averaged(self, name: str, values: Tensor) -> Tensor:
        orbit, sizes = self.orbits[name]
        means = torch.zeros(len(sizes)).index_add_(0, orbit, values.reshape(-1)) / sizes
        return means.index_select(0, orbit).view_as(values)

    @torch.no_grad()
    def symmetrise(self, weights_too: bool, ends_too: bool) -> None:
        """Average the gradients over the symmetries: one sample then teaches all its images.

        Rounding lets the weights drift apart, so now and then they are averaged too.
        """
        for name, weight in self.weights.items():
            if ends_too or name.startswith(LAYER_WEIGHTS):
                for values in (weight.grad, weight.data)[: 1 + weights_too]:
                    values.copy_(self._averaged(name, values))

    @torch.no_grad()
    def export(self) -> dict[str, Array]:
        weights = {
            name: self._averaged(name, weight) if name.startswith(LAYER_WEIGHTS) else weight
            for name, weight in self.weights.items()
        }
        weights["head"] = weights["head"] @ self.to_cosines
        return {name: value.detach().numpy().astype(np.float16) for name, value in weights.items()}

    def restore(self, exported: Mapping[str, Array]) -> None:
        for name, weight in self.weights.items():
            values = exported[name].astype(np.float32)
            # Features that the earlier stage lacked start with no weight.
            values = np.pad(values, ((0, len(weight) - len(values)), (0, 0)))
            weight.data = torch.from_numpy(
                values @ cosine_basis(FREQUENCIES) if name == "head" else values
            )

    def forward(self, batch: Batch, balanced: bool) -> Tensor:
        """(nodes, S²) probabilities. `balanced` scales them towards the fractions."""
        pixel = torch.from_numpy(batch.pixel)
        fractions = torch.from_numpy(batch.fractions)[:, None]
        links = torch.from_numpy(batch.neighbours).long()
        back_links = (links.flip(1) * 8 + torch.arange(8)).T.flatten()
        rest = 1 / (_pixel_sum(fractions, pixel) - fractions)
        state = (torch.from_numpy(batch.features) @ self.weights["embed"]).to(WORKING_TYPE)
        for layer in range(self.shape.layers):
            weights = [self.weights[f"{name}{layer}"].to(WORKING_TYPE) for name in LAYER_WEIGHTS]
            state = _layer(state, weights, links.flatten(), back_links, pixel, fractions, rest)
        head = self.weights["head"] @ self.to_cosines @ torch.from_numpy(cosine_basis(batch.zoom))
        return _probabilities(state.float() @ head, pixel, fractions, balanced)


def _pixel_sum(values: Tensor, pixel: Tensor) -> Tensor:
    index = pixel[:, None].expand_as(values)
    return (
        values.new_zeros(int(pixel[-1]) + 1, values.shape[1])
        .scatter_add(0, index, values)
        .gather(0, index)
    )


def _layer(
    state: Tensor,
    weights: list[Tensor],
    links: Tensor,
    back_links: Tensor,
    pixel: Tensor,
    fractions: Tensor,
    rest: Tensor,
) -> Tensor:
    send, mix, bias, update = weights
    width = (len(mix) - sum(send.shape)) // 7
    scale = torch.linalg.vector_norm(state, dim=1, keepdim=True).square() / len(send) + 1
    scaled = state * scale.rsqrt()
    sent = scaled @ send
    weighted = sent[:, width:] * fractions
    others = ((_pixel_sum(weighted, pixel) - weighted) * rest).to(state.dtype)
    gathered = _GatherNeighbours.apply(sent[:, :width], links, back_links)
    inputs = torch.cat([gathered, others, scaled], dim=1)
    value, gate = torch.addmm(bias, inputs, mix).chunk(2, dim=1)
    gate = torch.nn.functional.hardtanh(gate.contiguous(), 0, GATE_CEILING)
    return torch.addmm(state, value * gate, update)


def _probabilities(logits: Tensor, pixel: Tensor, fractions: Tensor, balanced: bool) -> Tensor:
    soft = logits.clamp(-LOGIT_LIMIT, LOGIT_LIMIT).exp() * fractions
    soft = soft * _pixel_sum(soft, pixel).reciprocal()
    for _ in range(BALANCING_ROUNDS if balanced else 0):
        soft = soft * (fractions / soft.mean(dim=1, keepdim=True))
        soft = soft * _pixel_sum(soft, pixel).reciprocal()
    return soft
