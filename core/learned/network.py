"""The pretrained network's forward pass, in numpy.

Each layer lets a node hear from the same class in the eight adjacent pixels and from the other
classes in its own pixel. No weight belongs to a class, so any number in any order works.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..runtime.cancel import check_cancelled
from ..runtime.products import Product, one_thread
from ..tile import Array
from .graph import Graph
from .mirrors import HADAMARD, HEARD_NEIGHBOURS, HEARD_VIEWS, Blocks, transform

GATE_CEILING = 6
LOGIT_LIMIT = 20
BALANCING_ROUNDS = 3
_PIECE = 512
"""Nodes per step: few enough for the processor's cache, and enough for 255 classes."""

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
        pieces = list(_pieces(graph, halo))
        silent = len(pieces) * _PIECE
        rows = np.full(graph.nodes.count + 1, silent, np.int32)
        for number, piece in enumerate(pieces):
            rows[piece.nodes] = np.arange(number * _PIECE, (number + 1) * _PIECE)
        rows[-1] = silent
        bench = _Workbench(self)
        states = np.empty((len(pieces), len(self.embed), _PIECE), np.float32)
        factors = np.empty((len(pieces), _PIECE), np.float32)
        sources = np.empty((len(pieces), 4, _PIECE, 8), np.int32)
        messages, next_messages = np.zeros((2, len(pieces) + 1, *bench.sent.shape), np.float32)
        with one_thread():
            for done in range(len(self.layers) + 1):
                for number, piece in enumerate(pieces):
                    # What a node has not passed on by now cannot reach the tile any more.
                    if piece.distance > len(self.layers) - done:
                        continue
                    check_cancelled()
                    state, factor = states[number], factors[number]
                    if done:
                        bench.advance(done - 1, state, factor, piece, messages, sources[number])
                    else:
                        sources[number] = _sources(graph, piece, rows)
                        bench.embed(graph.features, piece, state)
                    if done < len(self.layers):
                        bench.send(done, state, factor, next_messages[number])
                    else:
                        state.reshape(_PIECE, -1)[:] = state.T.copy()
                messages, next_messages = next_messages, messages
        return states.reshape(-1, len(self.embed)), rows


@functools.cache
def shipped_network(noisy: bool) -> Network:
    return Network(load_weights("noisy" if noisy else "exact"))


class _Piece(NamedTuple):
    """Whole pixels with equally many classes: their first classes, then their second, and so on."""

    nodes: Array
    """Filled up with the node count."""
    fractions: Array
    """(classes, pixels), filled up with 1."""
    rest: Array
    """One over the sum of the pixel's other fractions."""
    distance: int
    """From its nearest pixel to the tile without its halo."""


def _pieces(graph: Graph, halo: int) -> Iterator[_Piece]:
    nodes, (_, height, width) = graph.nodes, graph.nodes.shape
    for size in sorted({group.classes.shape[1] for group in nodes.groups}):
        alike = [i for i, group in enumerate(nodes.groups) if group.classes.shape[1] == size]
        rows, cols, _, fractions, _ = map(np.concatenate, zip(*(nodes.groups[i] for i in alike)))
        inwards = np.minimum(
            np.minimum(rows, height - 1 - rows), np.minimum(cols, width - 1 - cols)
        )
        distances = np.maximum(halo - inwards, 0).astype(np.int16)
        order, step = np.argsort(distances, kind="stable"), _PIECE // size
        count = -(-len(order) // step)
        numbers = np.full((size, count * step), nodes.count)
        numbers[:, : len(order)] = nodes.spans[alike[0]].start + order * size + np.c_[:size]
        shares = np.ones(numbers.shape, np.float32)
        shares[:, : len(order)] = fractions[order].T
        rest = 1 / (shares.sum(axis=0) - shares)
        for first in range(0, len(order), step):
            part, members = np.s_[:, first : first + step], np.full(_PIECE, nodes.count)
            members[: size * step] = numbers[part].ravel()
            yield _Piece(members, shares[part], rest[part], int(distances[order[first]]))


def _sources(graph: Graph, piece: _Piece, rows: Array) -> Array:
    """(views, nodes, 8): the views of messages to hear."""
    firsts = 4 * rows.take(graph.neighbours.take(piece.nodes, axis=0, mode="clip").T)
    return (firsts[HEARD_NEIGHBOURS] + HEARD_VIEWS[..., None]).swapaxes(1, 2)


class _Products(NamedTuple):
    """One for each of a layer's `Blocks`."""

    message: Product
    context: Product
    heard: Product
    own: Product
    update: Product


class _Workbench:
    """The arrays that one piece passes through. Nodes come last, to keep numpy's loops long."""

    def __init__(self, network: Network) -> None:
        first = network.layers[0]
        (_, state, hidden), context = first.update.shape, first.context.shape[1]
        heard = first.heard.shape[2]
        # The steps write to two buffers in turn, so that all of this fits the processor's cache.
        longest = max(4 * heard, 8 * hidden, 4 * state, network.embed.shape[1])
        buffers = np.zeros((2, longest * _PIECE), np.float32)

        def both(*shape: int) -> list[Array]:
            return [buffer[: math.prod(shape)].reshape(shape) for buffer in buffers]

        def hadamard(source: Array, target: Array) -> Product:
            return Product(HADAMARD, source.reshape(4, -1), target.reshape(4, -1))

        self._features = both(_PIECE, network.embed.shape[1])[1]
        self._change, _ = both(4 * state, _PIECE)
        _, self.sent = both(_PIECE, first.message.shape[1])
        self._heard, heard_blocks = both(4, _PIECE, heard)
        self._mixed, self._own_mixed = both(4, 2 * hidden, _PIECE)
        self._value, self._gate = self._own_mixed[:, :hidden], self._own_mixed[:, hidden:]
        self._hidden, hidden_blocks = both(4, hidden, _PIECE)
        own = np.ones((4, state + context + 1, _PIECE), np.float32)
        self._scaled, self._others = own[:, :state], own[:, state:-1]
        _, self._contexts = both(4, context, _PIECE)
        # Arrays, because numpy is several times slower at comparing with a scalar.
        self._floor = np.zeros((hidden, _PIECE), np.float32)
        self._ceiling = self._floor + GATE_CEILING
        self._embed = Product(network.embed, self._features.T, self._change)
        self._heard_to_blocks = hadamard(self._heard, heard_blocks)
        self._mixed_to_views = hadamard(self._mixed, self._own_mixed)
        self._hidden_to_blocks = hadamard(self._hidden, hidden_blocks)
        self._layers = [
            _Products(
                Product(self._change.T, layer.message, self.sent),
                Product(layer.context, self._scaled, self._contexts),
                Product(layer.heard, heard_blocks.swapaxes(1, 2), self._mixed),
                Product(layer.own, own, self._own_mixed),
                Product(layer.update, hidden_blocks, self._change.reshape(4, state, _PIECE)),
            )
            for layer in network.layers
        ]

    def embed(self, features: Array, piece: _Piece, state: Array) -> None:
        features.take(piece.nodes, axis=0, out=self._features, mode="clip")
        self._embed()
        state[:] = self._change

    def send(self, layer: int, state: Array, factor: Array, messages: Array) -> None:
        np.einsum("cn,cn->n", state, state, out=factor)
        factor[:] = 1 / np.sqrt(factor / len(state) + 1)
        np.multiply(state, factor, out=self._change)
        self._layers[layer].message()
        messages[:] = self.sent

    def advance(
        self,
        layer: int,
        state: Array,
        factor: Array,
        piece: _Piece,
        messages: Array,
        sources: Array,
    ) -> None:
        products = self._layers[layer]
        parts = messages.reshape(-1, messages.shape[-1] // 4)
        parts.take(sources, axis=0, out=self._heard.reshape(*sources.shape, -1), mode="wrap")
        self._heard_to_blocks()
        products.heard()
        np.multiply(state.reshape(self._scaled.shape), factor, out=self._scaled)
        products.context()
        self._share_contexts(piece)
        products.own()
        self._mixed += self._own_mixed
        self._mixed_to_views()
        np.maximum(self._gate, self._floor, out=self._hidden)
        np.minimum(self._hidden, self._ceiling, out=self._hidden)
        self._hidden *= self._value
        self._hidden_to_blocks()
        products.update()
        state += self._change

    def _share_contexts(self, piece: _Piece) -> None:
        """Give each node the mean context of its pixel's other classes, weighted by fraction."""
        contexts, others = (
            values[..., : piece.fractions.size].reshape(4, -1, *piece.fractions.shape)
            for values in (self._contexts, self._others)
        )
        if len(piece.fractions) == 2:
            others[:] = contexts[:, :, ::-1]
        else:
            contexts *= piece.fractions
            np.subtract(contexts.sum(axis=2, keepdims=True), contexts, out=others)
            others *= piece.rest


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
