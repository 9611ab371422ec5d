"""The pretrained network's forward pass, in numpy.

Each layer lets a node hear from the same class in the eight adjacent pixels and from the other
classes in its own pixel. No weight belongs to a class, so any number in any order works.
"""

from __future__ import annotations

import functools
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from ..cancel import check_cancelled
from ..products import matmul
from ..tile import Array
from .graph import Graph

LAYER_WEIGHTS = ("send", "mix", "bias", "update")
GATE_CEILING = 6
LOGIT_LIMIT = 20
BALANCING_ROUNDS = 3
_PIECE = 512
"""Nodes per step: few enough for the processor's cache."""

Weights = Mapping[str, Array]


@functools.cache
def load_weights(name: str) -> Weights:
    """The shipped weights for "exact" or "noisy" fractions."""
    with np.load(Path(__file__).with_name("weights.npz"), allow_pickle=False) as stored:
        return {
            key.removeprefix(f"{name}_"): stored[key].astype(np.float32)
            for key in stored.files
            if key.startswith(f"{name}_")
        }


def layer_count(weights: Weights) -> int:
    return sum(name.startswith("mix") for name in weights)


def final_states(graph: Graph, weights: Weights) -> Array:
    """(nodes + 1, channels). The last row is 0, for classes without a node."""
    nodes = graph.nodes
    state = np.zeros((nodes.count + 1, weights["embed"].shape[1]), np.float32)
    state[:-1] = matmul(graph.features, weights["embed"])
    pieces = _pieces(graph)
    scaled = np.empty_like(state)
    # Arrays, because numpy is several times slower at comparing with a scalar.
    floor = np.zeros((_PIECE, len(weights["update0"])), np.float32)
    ceiling = floor + GATE_CEILING
    for layer in range(layer_count(weights)):
        send, mix, bias, update = (weights[f"{name}{layer}"] for name in LAYER_WEIGHTS)
        width = (len(mix) - sum(send.shape)) // 7
        messages = np.zeros((nodes.count + 1, width), np.float32)
        others = np.empty((nodes.count, send.shape[1] - width), np.float32)
        for span, shares in pieces:
            squares = np.einsum("ij,ij->i", state[span], state[span])
            np.multiply(state[span], (squares / len(send) + 1)[:, None] ** -0.5, out=scaled[span])
            sent = matmul(scaled[span], send)
            messages[span] = sent[:, :width]
            contexts = sent[:, width:].reshape(*shares.shape[:2], -1)
            np.matmul(shares, contexts, out=others[span].reshape(contexts.shape))
        halves = list(zip(map(np.ascontiguousarray, np.hsplit(mix, 2)), np.hsplit(bias, 2)))
        for start in range(0, nodes.count, _PIECE):
            check_cancelled()
            span = slice(start, min(start + _PIECE, nodes.count))
            gathered = messages.take(graph.neighbours[span], axis=0).reshape(-1, 8 * width)
            inputs = np.concatenate([gathered, others[span], scaled[span]], axis=1)
            value, gate = (matmul(inputs, half) + offset for half, offset in halves)
            value *= np.minimum(
                np.maximum(gate, floor[: len(gate)], out=gate), ceiling[: len(gate)], out=gate
            )
            state[span] += matmul(value, update)
    return state


def _pieces(graph: Graph) -> list[tuple[slice, Array]]:
    """Runs of whole pixels, with each class's share among the other classes of its pixel."""
    pieces = []
    for group, span in zip(graph.nodes.groups, graph.nodes.spans):
        size = group.classes.shape[1]
        shares = group.fractions[:, None] * (1 - np.eye(size, dtype=np.float32))
        shares /= shares.sum(axis=2, keepdims=True)
        step = max(1, 4 * _PIECE // size)
        for first in range(0, len(shares), step):
            part, start = shares[first : first + step], span.start + first * size
            pieces.append((slice(start, start + len(part) * size), part))
    return pieces


def probabilities(logits: Array, fractions: Array, balanced: bool) -> Array:
    """A softmax of logits + log fractions over classes; both are (pixels, classes, …).

    `balanced` then scales the classes in turn towards their fractions (Sinkhorn's iteration).
    """
    soft = np.exp(logits.clip(-LOGIT_LIMIT, LOGIT_LIMIT))
    soft *= fractions[..., None]
    for _ in range(BALANCING_ROUNDS if balanced else 0):
        soft /= np.einsum("pks->ps", soft)[:, None]
        soft *= (fractions * soft.shape[2] / np.einsum("pks->pk", soft))[..., None]
    soft /= np.einsum("pks->ps", soft)[:, None]
    return soft
