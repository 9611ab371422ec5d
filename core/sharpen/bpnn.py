"""A back-propagation network from one class's 3×3 fractions to its S² indicators.

After Mertens et al. 2004, as summarised in Wang, Shi and Wang 2014, II-A.
"""

from __future__ import annotations

import numpy as np

from ..mixed import Group, find_mixed, windows
from ..prepare.scaling import degrade
from ..runtime.cancel import check_cancelled
from ..runtime.errors import InputError
from ..runtime.perceptron import Batch, Perceptron
from ..tile import Array, Tile, by_pixel, pad
from .base import Scorer, Sharpener

_BATCH = 128
_MOST_TARGETS = 1 << 24


class BPNN(Sharpener):
    """A back-propagation network from one class's 3×3 fractions f to its S² subpixels.

    z = sigmoid(W₂ · max(0, W₁(2f − 1) + b₁) + b₂), after Mertens et al. 2004. It is trained by Adam
    when it is made.

    Parameters
    ----------
    training : list of (height, width) uint8 arrays
        Fine labels. Their classes need not be those of the fractions.
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.
    hidden : int
        Neurons in the hidden layer.
    steps : int
        Training steps, of 128 examples each.
    seed : int
        The same seed gives the same result.
    """

    scores_absent = True

    def __init__(
        self, training: list[Array], zoom: int, hidden: int = 48, steps: int = 3000, seed: int = 0
    ) -> None:
        super().__init__(zoom, 1)
        rng = np.random.default_rng(seed)
        cells, targets = _examples(training, zoom, rng)

        def next_batch() -> Batch:
            batch = rng.integers(len(cells), size=_BATCH)
            turns, flip = rng.integers(4), rng.choice([1, -1])
            window, truth = (
                np.rot90(squares[batch][:, ::flip], turns, axes=(1, 2)).reshape(_BATCH, -1)
                for squares in (cells, targets)
            )
            return 2 * window - 1, lambda logits: (_sigmoid(logits) - truth) / truth.size

        self.network = Perceptron(rng.normal(0, 0.3, (10, hidden)), zoom * zoom)
        self.first, self.second = self.network.first, self.network.second
        self.network.train(next_batch, steps, 0.02, share=0.3)

    def scorer(self, tile: Tile) -> Scorer:
        def score(group: Group) -> Array:
            logits = self.network.logits(2 * windows(tile.fractions, group, 1).reshape(-1, 9) - 1)
            return _sigmoid(logits).reshape(*group.classes.shape, -1)

        return score


def _sigmoid(logits: Array) -> Array:
    return 0.5 + 0.5 * np.tanh(logits / 2)


def _examples(training: list[Array], zoom: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """Windows and indicators of the classes in mixed pixels, on several offsets of the grid."""
    cells, targets, held = [], [], 0
    for top, left in [(0, 0), *rng.integers(zoom, size=(7, 2))]:
        for patch in training:
            check_cancelled()
            labels = patch[top:, left:]
            if min(labels.shape) < zoom or held > _MOST_TARGETS:
                continue
            fractions = pad(degrade(labels, zoom), 1)
            rows, cols = (np.array(labels.shape) // zoom) * zoom
            fine = by_pixel(labels[:rows, :cols], zoom)
            for group in find_mixed(fractions, zoom)[1]:
                truth = (
                    fine[group.rows - 1, group.cols - 1][:, None] == group.classes[..., None, None]
                )
                cells.append(windows(fractions, group, 1).reshape(-1, 3, 3))
                targets.append(truth.reshape(-1, zoom, zoom))
                held += truth.size + 36 * group.classes.size
    if not cells:
        raise InputError(
            "The training map has no mixed pixel at zoom {zoom}. Give a larger map with at least "
            "two classes.",
            zoom=zoom,
        )
    return np.concatenate(cells), np.concatenate(targets)
