"""The pretrained network's forward pass, in numpy.

Each layer lets a node hear from the same class in the eight adjacent pixels and from the other
classes in its own pixel. No weight belongs to a class, so any number in any order works.
"""

from __future__ import annotations

import functools
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from ..runtime.cancel import check_cancelled
from ..runtime.products import one_thread
from ..tile import Array
from .buffers import LayerBuffers
from .graph import Graph
from .mirrors import Blocks, transform
from .pieces import PIECE, pack, sources_of

LOGIT_LIMIT = 20
BALANCING_ROUNDS = 3

Weights = Mapping[str, Array]


def load_weights(name: str) -> Weights:
    """The shipped weights for "exact" or "noisy" fractions, or of the "judge" between them."""
    with np.load(Path(__file__).with_name("weights.npz"), allow_pickle=False) as stored:
        return {
            key.removeprefix(f"{name}_"): stored[key].astype(np.float32)
            for key in stored.files
            if key.startswith(f"{name}_")
        }


class Network:
    """Its states are in the basis of `mirrors.transform`, and so are the rows of `head`."""

    def __init__(self, weights: Weights) -> None:
        basis = transform(len(weights["head"]))
        self.embed = np.ascontiguousarray((weights["embed"] @ basis).T)
        self.head = basis.T @ weights["head"]
        count = sum(name.startswith("mix") for name in weights)
        self.layers = [Blocks.of(weights, layer) for layer in range(count)]

    def states(self, graph: Graph, halo: int) -> tuple[Array, Array]:
        """(rows, channels), and each node's row. The states of nodes in the halo are unfinished.

        A piece goes through a layer and sends its next messages while it is still in the cache.
        """
        pieces = pack(graph.nodes, halo)
        silent = len(pieces) * PIECE
        rows = np.full(graph.nodes.count + 1, silent, np.int32)
        for number, piece in enumerate(pieces):
            rows[piece.nodes] = np.arange(number * PIECE, (number + 1) * PIECE)
        rows[-1] = silent
        buffers = LayerBuffers(self.embed, self.layers)
        states = np.empty((len(pieces), len(self.embed), PIECE), np.float32)
        factors = np.empty((len(pieces), PIECE), np.float32)
        sources = np.empty((len(pieces), 4, PIECE, 8), np.int32)
        messages, next_messages = np.zeros((2, len(pieces) + 1, *buffers.sent.shape), np.float32)
        with one_thread():
            for done in range(len(self.layers) + 1):
                for number, piece in enumerate(pieces):
                    # What a node has not passed on by now cannot reach the tile any more.
                    if piece.distance > len(self.layers) - done:
                        continue
                    check_cancelled()
                    state, factor = states[number], factors[number]
                    if done:
                        buffers.advance(done - 1, state, factor, piece, messages, sources[number])
                    else:
                        sources[number] = sources_of(graph, piece, rows)
                        buffers.embed(graph.features, piece, state)
                    if done < len(self.layers):
                        buffers.send(done, state, factor, next_messages[number])
                    else:
                        state.reshape(PIECE, -1)[:] = state.T.copy()
                messages, next_messages = next_messages, messages
        return states.reshape(-1, len(self.embed)), rows


@functools.cache
def shipped_network(noisy: bool) -> Network:
    return Network(load_weights("noisy" if noisy else "exact"))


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
