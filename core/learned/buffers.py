"""One layer's arithmetic on one piece, in arrays that are used again and again."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..runtime.products import Product
from ..tile import Array
from .mirrors import HADAMARD, Blocks
from .pieces import PIECE, Piece

GATE_CEILING = 6


class _Products(NamedTuple):
    """One for each of a layer's `Blocks`."""

    message: Product
    context: Product
    heard: Product
    own: Product
    update: Product


class LayerBuffers:
    """The arrays that one piece passes through. Nodes come last, to keep numpy's loops long."""

    def __init__(self, embed: Array, layers: Sequence[Blocks]) -> None:
        first = layers[0]
        (_, state, hidden), context = first.update.shape, first.context.shape[1]
        heard = first.heard.shape[2]
        # The steps write to two buffers in turn, to spare the processor's cache.
        longest = max(4 * heard, 8 * hidden, 4 * state, embed.shape[1])
        buffers = np.zeros((2, longest * PIECE), np.float32)

        def both(*shape: int) -> list[Array]:
            return [buffer[: math.prod(shape)].reshape(shape) for buffer in buffers]

        def hadamard(source: Array, target: Array) -> Product:
            return Product(HADAMARD, source.reshape(4, -1), target.reshape(4, -1))

        self._features = both(PIECE, embed.shape[1])[1]
        self._change, _ = both(4 * state, PIECE)
        _, self.sent = both(PIECE, first.message.shape[1])
        self._heard, heard_blocks = both(4, PIECE, heard)
        self._mixed, self._own_mixed = both(4, 2 * hidden, PIECE)
        self._value, self._gate = self._own_mixed[:, :hidden], self._own_mixed[:, hidden:]
        self._hidden, hidden_blocks = both(4, hidden, PIECE)
        own = np.ones((4, state + context + 1, PIECE), np.float32)
        self._scaled, self._others = own[:, :state], own[:, state:-1]
        _, self._contexts = both(4, context, PIECE)
        # Arrays, because numpy is several times slower at comparing with a scalar.
        self._floor = np.zeros((hidden, PIECE), np.float32)
        self._ceiling = self._floor + GATE_CEILING
        self._embed = Product(embed, self._features.T, self._change)
        self._heard_to_blocks = hadamard(self._heard, heard_blocks)
        self._mixed_to_views = hadamard(self._mixed, self._own_mixed)
        self._hidden_to_blocks = hadamard(self._hidden, hidden_blocks)
        self._layers = [
            _Products(
                Product(self._change.T, layer.message, self.sent),
                Product(layer.context, self._scaled, self._contexts),
                Product(layer.heard, heard_blocks.swapaxes(1, 2), self._mixed),
                Product(layer.own, own, self._own_mixed),
                Product(layer.update, hidden_blocks, self._change.reshape(4, state, PIECE)),
            )
            for layer in layers
        ]

    def embed(self, features: Array, piece: Piece, state: Array) -> None:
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
        piece: Piece,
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

    def _share_contexts(self, piece: Piece) -> None:
        """Give each node the mean context of its pixel's other classes, weighted by fraction."""
        for span, fractions, rest in piece.segments:
            contexts, others = (
                values[..., span].reshape(4, -1, *fractions.shape)
                for values in (self._contexts, self._others)
            )
            if len(fractions) == 2:
                others[:] = contexts[:, :, ::-1]
            else:
                contexts *= fractions
                np.subtract(contexts.sum(axis=2, keepdims=True), contexts, out=others)
                others *= rest
