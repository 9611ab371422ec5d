"""Uses the network's symmetry to do a quarter of its multiplications.

Mirroring the landscape only permutes a layer's channels. So they fall into four views, one for
each mirror image, and the weights from view s to view t depend on s XOR t alone. The Hadamard
transform of the views turns such a matrix into four independent blocks. Only the gate needs the
views themselves.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..tile import Array
from .graph import NEIGHBOURS

LAYER_WEIGHTS = ("send", "mix", "bias", "update")
HADAMARD = np.float32(0.5) * np.kron(*[np.array([[1, 1], [1, -1]], np.float32)] * 2)
"""It is its own inverse."""
_MIRRORS = np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)])


def _mirrored(step: tuple[int, int]) -> list[int]:
    return [NEIGHBOURS.tolist().index(image) for image in (_MIRRORS * step).tolist()]


HEARD_NEIGHBOURS = np.transpose([*map(_mirrored, [(1, 1)] * 4 + [(1, 0)] * 2 + [(0, 1)] * 2)])
HEARD_VIEWS = np.arange(4)[:, None] ^ (0, 1, 2, 3, 0, 3, 0, 3)
"""With `HEARD_NEIGHBOURS`, (views, 8): the views of messages that each view hears, and from whom.

Each view has a corner neighbour to itself, and shares each side neighbour with one other view.
"""


def views(channels: int) -> Array:
    """(4, channels / 4). Channels come in eights: the mirror images, then their transposes."""
    eights = np.array([(0, 4), (1, 6), (2, 5), (3, 7)])
    return (eights[:, None] + np.arange(0, channels, 8)[:, None]).reshape(4, -1)


def transform(channels: int) -> Array:
    """The orthogonal matrix that takes channels, as a row, to the four blocks side by side."""
    picked = np.eye(channels, dtype=np.float32)[:, views(channels)]
    return np.einsum("cvi,vb->cbi", picked, HADAMARD).reshape(channels, channels)


def _blocks(matrix: Array, inputs: Array, outputs: Array) -> Array:
    """(4, outputs, inputs), from the views of the matrix's rows and of its columns."""
    parts = matrix[inputs[:, :, None, None], outputs]
    return np.ascontiguousarray(np.einsum("bs,bt,sito->boi", HADAMARD, HADAMARD, parts))


class Blocks(NamedTuple):
    """One layer's weights. All but the first are (4, outputs, inputs)."""

    message: Array
    """(state, the message's four views), dense."""
    context: Array
    heard: Array
    own: Array
    """Its inputs are the state, the other classes' context, and a 1."""
    update: Array

    @classmethod
    def of(cls, weights: Mapping[str, Array], layer: int) -> Blocks:
        send, mix, bias, update = (weights[f"{name}{layer}"] for name in LAYER_WEIGHTS)
        width = (len(mix) - sum(send.shape)) // 7
        state, context, hidden = views(len(send)), views(send.shape[1] - width), views(len(update))
        gated = np.hstack([hidden, hidden + hidden.size])
        heard = (HEARD_NEIGHBOURS[..., None] * width + views(width)[HEARD_VIEWS]).reshape(4, -1)
        own = _blocks(mix, 8 * width + np.hstack([context.size + state, context]), gated)
        return cls(
            np.ascontiguousarray(transform(len(send)).T @ send[:, views(width).ravel()]),
            _blocks(send, state, width + context),
            _blocks(mix, heard, gated),
            np.concatenate([own, (HADAMARD @ bias[0, gated])[..., None]], axis=2),
            _blocks(update, hidden, state),
        )
