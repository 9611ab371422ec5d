"""The small network that is fitted to users' data."""

import numpy as np
import pytest
from scipy import optimize, special

from subpixel_mapping.core.runtime.perceptron import Perceptron, cross_entropy


def test_training_reaches_the_logits_that_the_targets_imply():
    rng = np.random.default_rng(0)
    inputs = rng.uniform(-1, 1, (400, 2)).astype(np.float32)
    # No linear model can give this.
    targets = special.softmax(np.outer(3 * inputs[:, 0] * inputs[:, 1], [1, 0, -1]), axis=1)
    errors = []
    for decay in (0, 3):
        network = Perceptron.random(2, 32, 3, rng)
        network.train(lambda: (inputs, cross_entropy(targets.astype(np.float32))), 500, 0.02, decay)
        errors.append(np.abs(special.softmax(network.logits(inputs), axis=1) - targets).mean())
    assert errors[0] < 0.01 < errors[1]


def test_two_steps_of_training_are_adams():
    """Gradients by finite differences. The moments start at 0 and are not corrected for that."""
    rng = np.random.default_rng(0)
    inputs, targets = rng.normal(size=(9, 2)).astype("f4"), np.eye(3, dtype="f4")[np.arange(9) % 3]
    offsets, network = rng.normal(size=(9, 3)).astype("f4"), Perceptron.random(2, 4, 3, rng)
    network.second[:] = rng.normal(size=(5, 3))

    def loss(values):
        first, second = values[:12].reshape(3, 4), values[12:].reshape(5, 3)
        logits = np.maximum(inputs @ first[:-1] + first[-1], 0) @ second[:-1] + second[-1]
        return -(targets * special.log_softmax(logits + offsets, axis=1)).sum() / 9

    values, mean, square = np.r_[network.first.ravel(), network.second.ravel()].astype(float), 0, 0
    for pace in (20 * 1 / 100, 20 * 0.5 * 2 / 100):
        gradient = optimize.approx_fprime(values, loss, 1e-7)
        mean, square = 0.9 * mean + 0.1 * gradient, 0.99 * square + 0.01 * gradient**2
        values -= pace * (mean / (np.sqrt(square) + 1e-9) + 0.3 * values)
    network.train(lambda: (inputs, cross_entropy(targets, offsets)), 2, 20, 0.3)
    np.testing.assert_allclose(
        np.r_[network.first.ravel(), network.second.ravel()], values, atol=1e-3
    )
    assert Perceptron.random(400, 50, 2, rng).first.std() == pytest.approx(1 / 20, rel=0.03)
