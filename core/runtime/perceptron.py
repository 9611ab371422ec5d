"""The small network that BPNN and the trained estimation fit to the user's own data."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..tile import Array
from .cancel import check_cancelled
from .products import Product, matmul, one_thread
from .progress import Progress

Batch = tuple[Array, Callable[[Array], Array]]
"""A batch of inputs, and what turns their logits into the gradient of the loss."""
_STEPS_A_REPORT = 100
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
        self,
        next_batch: Callable[[], Batch],
        steps: int,
        rate: float,
        decay: float = 0,
        share: float = 0,
    ) -> None:
        """Adam with weight `decay`, at a `rate` that warms up and then falls linearly.

        All batches must be equally large. It takes this `share` of the rest of the progress bar.
        """
        weights = np.concatenate([self.first.ravel(), self.second.ravel()])
        gradient, mean, square = np.zeros((3, len(weights)), np.float32)
        passes, progress = None, Progress(share)
        with one_thread():
            for step in range(steps):
                check_cancelled()
                if step % _STEPS_A_REPORT == 0:
                    progress.reach((step + _STEPS_A_REPORT) / steps)
                inputs, error_of = next_batch()
                passes = passes or _Passes(
                    self._layers(weights), self._layers(gradient), len(inputs)
                )
                passes.run(inputs, error_of)
                pace = rate * (1 - step / steps) * min(1, (step + 1) / _WARM_UP)
                mean += 0.1 * (gradient - mean)
                square += 0.01 * (gradient**2 - square)
                weights -= pace * (mean / (np.sqrt(square) + 1e-9) + decay * weights)
        self.first[:], self.second[:] = self._layers(weights)

    def _layers(self, flat: Array) -> tuple[Array, Array]:
        first, second = np.split(flat, [self.first.size])
        return first.reshape(self.first.shape), second.reshape(self.second.shape)


class _Passes:
    """The forward and backward pass, in buffers that every batch reuses."""

    def __init__(
        self, layers: tuple[Array, Array], gradients: tuple[Array, Array], batch_size: int
    ) -> None:
        first, second = layers
        self._inputs = np.ones((batch_size, len(first)), np.float32)
        self._activity = np.ones((batch_size, len(second)), np.float32)
        self._zeros = np.zeros_like(self._activity)
        self._back = np.zeros_like(self._activity)
        self._logits = np.empty((batch_size, second.shape[1]), np.float32)
        self._error = np.empty_like(self._logits)
        self._to_hidden = Product(self._inputs, first, self._activity[:, :-1])
        self._to_logits = Product(self._activity, second, self._logits)
        self._to_back = Product(self._error, second[:-1].T, self._back[:, :-1])
        self._to_gradients = (
            Product(self._inputs.T, self._back[:, :-1], gradients[0]),
            Product(self._activity.T, self._error, gradients[1]),
        )

    def run(self, inputs: Array, error_of: Callable[[Array], Array]) -> None:
        self._inputs[:, :-1] = inputs
        self._to_hidden()
        np.maximum(self._activity, self._zeros, out=self._activity)
        self._to_logits()
        self._error[:] = error_of(self._logits)
        self._to_back()
        self._back *= self._activity > self._zeros
        for gradient in self._to_gradients:
            gradient()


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
