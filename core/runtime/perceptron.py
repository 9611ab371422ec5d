"""The small network that BPNN and the trained estimation fit to the user's own data."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..tile import Array
from .cancel import check_cancelled
from .products import matmul, product

Batch = tuple[Array, Callable[[Array], Array]]
"""A batch of inputs, and what turns their logits into the gradient of the loss."""
_WARM_UP = 100


class Perceptron:
    """logits = W₂ · max(0, W₁x + b₁) + b₂. Each matrix's last row is its bias."""

    def __init__(self, first: Array, outputs: int) -> None:
        self.first = first.astype(np.float32)
        self.second = np.zeros((first.shape[1] + 1, outputs), np.float32)

    @classmethod
    def random(cls, inputs: int, hidden: int, outputs: int, rng: np.random.Generator) -> Perceptron:
        return cls(rng.normal(0, inputs**-0.5, (inputs + 1, hidden)), outputs)

    @classmethod
    def of(cls, first: Array, second: Array) -> Perceptron:
        network = cls(first, second.shape[1])
        network.second[:] = second
        return network

    @property
    def inputs(self) -> int:
        return len(self.first) - 1

    def hidden(self, inputs: Array) -> Array:
        """(rows, hidden), before rectifying."""
        sums = matmul(inputs, self.first[:-1])
        sums += self.first[-1]
        return sums

    def finish(self, sums: Array) -> Array:
        """(rows, outputs) from what `hidden` gave, which it overwrites."""
        np.maximum(sums, np.zeros(sums.shape[1], np.float32), out=sums)
        logits = matmul(sums, self.second[:-1])
        logits += self.second[-1]
        return logits

    def logits(self, inputs: Array) -> Array:
        return self.finish(self.hidden(inputs))

    def train(
        self, next_batch: Callable[[], Batch], steps: int, rate: float, decay: float = 0
    ) -> None:
        """Adam with weight `decay`, at a `rate` that warms up and then falls linearly."""
        layers = self.first, self.second
        moments = [np.zeros((2, *layer.shape), np.float32) for layer in layers]
        for step in range(steps):
            check_cancelled()
            inputs, error_of = next_batch()
            ones = np.ones((len(inputs), 1), np.float32)
            inputs = np.hstack([inputs, ones])
            activity = np.hstack([np.maximum(product(inputs, self.first), 0), ones])
            error = error_of(product(activity, self.second))
            back = product(error, self.second[:-1].T) * (activity[:, :-1] > 0)
            gradients = product(inputs.T, back), product(activity.T, error)
            pace = rate * (1 - step / steps) * min(1, (step + 1) / _WARM_UP)
            for layer, gradient, (mean, square) in zip(layers, gradients, moments):
                mean += 0.1 * (gradient - mean)
                square += 0.01 * (gradient**2 - square)
                layer -= pace * (mean / (np.sqrt(square) + 1e-9) + decay * layer)


def softmax(logits: Array) -> Array:
    """From (rows, classes) to (classes, rows), the layout in which numpy is quick at it."""
    odds = np.array(logits.T, order="C")
    odds -= odds.max(axis=0)
    np.exp(np.maximum(odds, -40, out=odds), out=odds)
    odds /= odds.sum(axis=0)
    return odds


def cross_entropy(targets: Array, offsets: Array | float = 0) -> Callable[[Array], Array]:
    """The gradient for (rows, classes) `targets`, under a softmax of logits + `offsets`."""
    return lambda logits: (softmax(logits + offsets).T - targets) / len(targets)
