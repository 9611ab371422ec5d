"""Maximum a posteriori reconstruction (MAP).

For each class, minimise ‖block means of x − fractions‖² + smoothing · prior(x), 0 ≤ x ≤ 1,
by accelerated proximal gradient descent.
"""

from __future__ import annotations

from collections.abc import Callable
from enum import IntEnum

import numpy as np

from ..runtime.cancel import check_cancelled
from ..tile import Array, Tile
from .base import Scorer, Sharpener
from .surface import Surface

_CORNER = 0.1
"""Total variation is rounded off below this slope per pixel, to give it a gradient."""
_BILATERAL_DECAY = 0.5


class Prior(IntEnum):
    """What `MAP` penalises: the squared Laplacian, the slope, or differences within two steps."""

    LAPLACIAN = 0
    TV = 1
    BILATERAL_TV = 2


def _laplacian(x: Array) -> Array:
    return x[:-2, 1:-1] + x[2:, 1:-1] + x[1:-1, :-2] + x[1:-1, 2:] - 4 * x[1:-1, 1:-1]


def _laplacian_step(x: Array, _corner: float) -> Array:
    return _laplacian(_laplacian(x)) / 64


def _tv_step(x: Array, corner: float) -> Array:
    """Slopes are taken at the corners between subpixels, so that no direction is favoured."""
    x = x[1:-1, 1:-1]
    down, across = x[1:] - x[:-1], x[:, 1:] - x[:, :-1]
    squares = down[:, 1:] ** 2 + down[:, :-1] ** 2 + across[1:] ** 2 + across[:-1] ** 2
    ease = corner / 16 / np.sqrt(squares / 2 + corner**2)
    down = down[:, 1:-1] * (ease[:, 1:] + ease[:, :-1])
    across = across[1:-1] * (ease[1:] + ease[:-1])
    return down[:-1] - down[1:] + across[:, :-1] - across[:, 1:]


def _bilateral_step(x: Array, corner: float) -> Array:
    zoom, centre = len(x) - 4, x[2:-2, 2:-2]
    step, total = np.zeros_like(centre), 0.0
    for down in range(-2, 3):
        for across in range(-2, 3):
            if 0 < (distance := abs(down) + abs(across)) <= 2:
                other = x[2 + down : 2 + down + zoom, 2 + across : 2 + across + zoom]
                step += _BILATERAL_DECAY**distance * (centre - other).clip(-corner, corner)
                total += _BILATERAL_DECAY**distance
    return step / (1.5 * total)


_STEPS: dict[Prior, Callable[[Array, float], Array]] = {
    Prior.LAPLACIAN: _laplacian_step,
    Prior.TV: _tv_step,
    Prior.BILATERAL_TV: _bilateral_step,
}
"""Half of each prior's gradient. The priors are scaled so that this is the largest stable step."""


class MAP(Sharpener):
    """For each class, the fine image 0 ≤ x ≤ 1 that minimises ‖block means − f‖² + λ · prior(x).

    Parameters
    ----------
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.
    prior : Prior
    smoothing : float
        λ. docs/methods/map.md gives each prior in full.
    iterations : int
        Of accelerated proximal gradient descent.
    """

    def __init__(
        self,
        zoom: int,
        prior: Prior = Prior.LAPLACIAN,
        smoothing: float = 0.01,
        iterations: int = 30,
    ) -> None:
        super().__init__(zoom, 6)
        self.working_values = 3 * (zoom + 4) ** 2
        self.prior, self.smoothing, self.iterations = Prior(prior), smoothing, iterations

    def scorer(self, tile: Tile) -> Scorer:
        surface, zoom = Surface(tile, self.zoom, 2), self.zoom
        estimate, ahead = surface.values.copy(), np.empty_like(surface.values)
        shifts = np.zeros(len(estimate), np.float32)
        for iteration in range(self.iterations):
            for piece in surface.pieces(len(estimate)):
                check_cancelled()
                patches = surface.patches(piece)
                x = patches[2:-2, 2:-2] - _STEPS[self.prior](patches, _CORNER * 8 / zoom)
                x = x.reshape(zoom * zoom, -1)
                x = self._hold_fractions(x, surface.fractions[piece], shifts[piece]).T
                ahead[piece] = x + iteration / (iteration + 3) * (x - estimate[piece])
                estimate[piece] = x
            surface.values[:] = ahead
        return surface.scorer(estimate)

    def _hold_fractions(self, x: Array, fractions: Array, shifts: Array) -> Array:
        """The proximal step: add to each pixel the c with S²λc = f − the mean of clip(x + c).

        `shifts` go on from the last iteration, so two steps towards them are enough.
        """
        slack = self.zoom**2 * self.smoothing
        for _ in range(2):
            shortfall = fractions - (x + shifts).clip(0, 1).mean(axis=0)
            shifts += (shortfall - slack * shifts) / (1 + slack)
        return (x + shifts).clip(0, 1)
