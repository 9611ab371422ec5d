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
_PIECE = 1024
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


class _Layer:
    def __init__(self, weights: Weights, number: int) -> None:
        send, mix, bias, self._update = (weights[f"{name}{number}"] for name in LAYER_WEIGHTS)
        self.message_width = (len(mix) - sum(send.shape)) // 7
        self._mixes = [np.ascontiguousarray(half) for half in np.hsplit(mix, 2)]
        self._biases = np.hsplit(bias, 2)
        self._send_message, self._send_context = map(
            np.ascontiguousarray, np.hsplit(send, [self.message_width])
        )

    def messages(self, state: Array) -> Array:
        return matmul(state, self._send_message)

    def change(self, heard: Array, scaled: Array, shares: Array, limits: Array) -> Array:
        contexts = matmul(scaled, self._send_context).reshape(*shares.shape[:2], -1)
        others = contexts[:, ::-1] if shares.shape[1] == 2 else shares @ contexts
        parts = [part.reshape(*shares.shape[:2], -1) for part in (heard, others, scaled)]
        inputs = np.concatenate(parts, axis=2).reshape(len(scaled), -1)
        value, gate = (matmul(inputs, mix) for mix in self._mixes)
        value += self._biases[0]
        gate += self._biases[1]
        value *= np.minimum(np.maximum(gate, limits[0], out=gate), limits[1], out=gate)
        return matmul(value, self._update)


def final_states(graph: Graph, weights: Weights) -> Array:
    """(nodes + 1, channels). The last row is 0, for classes without a node.

    A piece goes through a layer and sends its next messages while it is still in the cache.
    """
    count, pieces = graph.nodes.count, _pieces(graph)
    layers = [_Layer(weights, number) for number in range(layer_count(weights))]
    state = np.zeros((count + 1, weights["embed"].shape[1]), np.float32)
    factors = np.empty((count, 1), np.float32)
    messages, next_messages = np.zeros((2, count + 1, layers[0].message_width), np.float32)
    neighbours = graph.neighbours.astype(np.intp)
    # Arrays, because numpy is several times slower at comparing with a scalar.
    longest = max((span.stop - span.start for span, _ in pieces), default=0)
    limits = np.zeros((2, longest, len(weights["update0"])), np.float32)
    limits[1] = GATE_CEILING
    for layer, following in zip([None, *layers], [*layers, None]):
        for span, shares in pieces:
            check_cancelled()
            piece = state[span]
            if layer:
                heard = messages.take(neighbours[span], axis=0)
                piece += layer.change(heard, piece * factors[span], shares, limits[:, : len(piece)])
            else:
                piece += matmul(graph.features[span], weights["embed"])
            if following:
                factors[span, 0] = 1 / np.sqrt(
                    np.einsum("ij,ij->i", piece, piece) / piece.shape[1] + 1
                )
                np.multiply(following.messages(piece), factors[span], out=next_messages[span])
        messages, next_messages = next_messages, messages
    return state


def _pieces(graph: Graph) -> list[tuple[slice, Array]]:
    """Runs of whole pixels, with each class's share among the other classes of its pixel."""
    pieces = []
    for group, span in zip(graph.nodes.groups, graph.nodes.spans):
        size = group.classes.shape[1]
        shares = group.fractions[:, None] * (1 - np.eye(size, dtype=np.float32))
        shares /= shares.sum(axis=2, keepdims=True)
        step = max(16, _PIECE // size // 64 * 64)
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
