"""Kriging and indicator cokriging (Wang, Shi and Wang 2014, II-D and II-E; Wang et al. 2015)."""

from __future__ import annotations

import numpy as np

from ..mixed import Group, windows
from ..runtime.cancel import check_cancelled
from ..spatial.variogram import (
    COARSE_LAGS,
    Exponential,
    between_pixels,
    deconvolve,
    fit_exponential,
    fraction_semivariances,
    from_training,
)
from ..tile import NODATA, Array, Tile, subpixel_centres, window_offsets
from .base import Scorer
from .filter import Filter

NEAREST_KNOWN = 20
"""How many known subpixels inform each pixel."""


def kriging(patches: list[Array], zoom: int, radius: int = 2) -> Filter:
    """Ordinary point kriging from pixel centres (Wang, Shi and Wang 2014, eq. 4).

    z(p) = Σ βⱼ fⱼ, with Σ βⱼ = 1 and an exponential semivariogram fitted to the fractions.

    Parameters
    ----------
    patches : list of (classes, rows, columns) arrays
        The fractions, or samples of them, to fit the semivariograms on.
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.
    radius : int
        The window is 2·radius + 1 pixels wide.

    Returns
    -------
    Filter
    """
    centres = window_offsets(radius) * zoom
    between = np.linalg.norm(centres[:, None] - centres, axis=-1)
    towards = np.linalg.norm(centres[:, None] - subpixel_centres(zoom) * zoom, axis=-1)
    tables = []
    for curve in fraction_semivariances(patches):
        check_cancelled()
        model = _unit_sill(fit_exponential(np.arange(1, COARSE_LAGS + 1) * float(zoom), curve))
        system = np.pad(model(between), (0, 1), constant_values=1)
        system[-1, -1] = 0
        # At an odd zoom one subpixel sits on the centre; the nugget must not make it a spike.
        targets = np.pad(model(np.maximum(towards, 1e-6)), ((0, 1), (0, 0)), constant_values=1)
        tables.append(np.linalg.solve(system, targets)[:-1])
    return Filter(np.array(tables))


def nick(patches: list[Array], zoom: int, radius: int = 2, refine: bool = True) -> Cokriging:
    """Indicator cokriging with deconvolved semivariograms (Wang, Atkinson and Shi 2015).

    Parameters
    ----------
    patches : list of (classes, rows, columns) arrays
        The fractions, or samples of them, to fit the semivariograms on.
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.
    radius : int
        The window is 2·radius + 1 pixels wide.
    refine : bool
        Follow the paper's iteration with an exact search.

    Returns
    -------
    Cokriging
    """
    models = [deconvolve(curve, zoom, refine) for curve in fraction_semivariances(patches)]
    return Cokriging(models, _means(patches), zoom, radius)


def ick(patches: list[Array], training: list[Array], zoom: int, radius: int = 2) -> Cokriging:
    """Indicator cokriging with the semivariograms of fine maps (Wang, Shi and Wang 2014, II-E).

    Parameters
    ----------
    patches : list of (classes, rows, columns) arrays
        The fractions, or samples of them, to fit the semivariograms on.
    training : list of (height, width) uint8 arrays
        Fine labels in the fractions' classes. A class that does not vary in them is deconvolved
        instead, and listed in the result's `untrained`.
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.
    radius : int
        The window is 2·radius + 1 pixels wide.

    Returns
    -------
    Cokriging
    """
    trained = from_training(training, len(patches[0]), zoom).models
    models = [
        model or deconvolve(curve, zoom)
        for model, curve in zip(trained, fraction_semivariances(patches))
    ]
    sharpener = Cokriging(models, _means(patches), zoom, radius)
    sharpener.untrained = [label for label, model in enumerate(trained) if model is None]
    return sharpener


def _means(patches: list[Array]) -> Array:
    pixels = sum(np.count_nonzero(~np.isnan(patch[0])) for patch in patches)
    totals = [np.nansum(patch, axis=(1, 2), dtype=np.float64) for patch in patches]
    return np.sum(totals, axis=0) / max(pixels, 1)


def _unit_sill(model: Exponential) -> Exponential:
    total = model.nugget + model.sill
    return Exponential(model.nugget / total, model.sill / total, model.range)


class Cokriging(Filter):
    """Simple area-to-point kriging of each class. `ick` and `nick` make one.

    z(p) = π + ηᵀ(f − π), where C^VV η = C^vV(p) (Wang, Atkinson and Shi 2015, eqs. 3 and 4). Fine
    labels given as the layer `known` are data too.

    Parameters
    ----------
    models : list of Exponential
        Each class's fine semivariogram.
    means : (classes,) array
        Each class's mean fraction π.
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.
    radius : int
        The window is 2·radius + 1 pixels wide.
    """

    def __init__(self, models: list[Exponential], means: Array, zoom: int, radius: int = 2) -> None:
        self.models, self.means = models, means
        self.untrained: list[int] = []
        weights = np.array([_solve(model, zoom, radius, 0)[1] for model in models])
        super().__init__(weights, means[:, None] * (1 - weights.sum(axis=1)))

    def scorer(self, tile: Tile) -> Scorer:
        from_fractions = super().scorer(tile)
        if "known" not in tile.layers:
            return from_fractions
        systems: dict[int, tuple[Array, Array]] = {}

        def score(group: Group) -> Array:
            soft = from_fractions(group)
            places, labels = _nearest_known(tile.layers["known"], group, self.zoom)
            cells = windows(tile.fractions, group, self.halo)
            informed = (labels[:, :1] != NODATA) & np.ones(group.classes.shape, bool)
            for label in np.unique(group.classes[informed]).tolist():
                check_cancelled()
                if label not in systems:
                    systems[label] = _solve(self.models[label], self.zoom, self.halo, 1)
                pixel, slot = np.nonzero(informed & (group.classes == label))
                soft[pixel, slot] += self._correction(
                    label, systems[label], cells[pixel, slot], places[pixel], labels[pixel]
                )
            return soft

        return score

    def _correction(
        self, label: int, system: tuple[Array, Array], cells: Array, places: Array, labels: Array
    ) -> Array:
        """Krige what the fractions fail to predict at the known subpixels: the same as eq. 5."""
        zoom, mean, model = self.zoom, self.means[label], _unit_sill(self.models[label])
        covariances, weights = (table.T for table in system)
        grid = np.stack(np.divmod(np.arange(9 * zoom * zoom), 3 * zoom), axis=-1)
        own = np.flatnonzero((grid // zoom == 1).all(axis=1))
        used = labels != NODATA
        misfit = (labels == label) - mean - np.einsum("pnc,pc->pn", weights[places], cells - mean)

        def unexplained(targets: Array) -> Array:
            steps = grid[places][:, :, None] - grid[targets][:, None]
            explained = weights[places] @ covariances[targets].swapaxes(1, 2)
            return model.covariance(np.hypot(steps[..., 0], steps[..., 1])) - explained

        among = unexplained(places) * (used[:, :, None] & used[:, None])
        among += np.eye(used.shape[1]) * np.where(used, 1e-6, 1)[:, None]
        factors = np.linalg.solve(among, (misfit * used)[..., None])
        return (factors * unexplained(own[None])).sum(axis=1)


def _solve(model: Exponential, zoom: int, radius: int, reach: int) -> tuple[Array, Array]:
    """Covariances and weights, (window cells, subpixels), within `reach` pixels of the centre."""
    check_cancelled()
    covariance, centres = _unit_sill(model).covariance, window_offsets(radius)
    apart = between_pixels(covariance, np.moveaxis(np.indices((2 * radius + 1,) * 2), 0, -1), zoom)
    between = apart[tuple(np.moveaxis(np.abs(centres[:, None] - centres), -1, 0))]
    # A moving mean of the covariance gives its mean between any subpixel and any pixel (eq. 1).
    span = (radius + reach + 1) * zoom
    steps = np.arange(-span, span + 1)
    means = covariance(np.hypot(steps[:, None], steps))
    for _ in range(2):
        means = np.lib.stride_tricks.sliding_window_view(means, zoom, axis=0).mean(axis=-1).T
    targets = np.arange(-reach * zoom, (reach + 1) * zoom)
    first = centres[:, :, None] * zoom - targets + span
    towards = means[first[:, 0, :, None], first[:, 1, None]].reshape(len(centres), -1)
    return towards, np.linalg.solve(between, towards)


def _nearest_known(known: Array, group: Group, zoom: int) -> tuple[Array, Array]:
    """Places in the 3S×3S window and labels of the known subpixels nearest each pixel's centre."""
    down, across = np.divmod(np.arange(9 * zoom * zoom), 3 * zoom)
    distance = np.maximum(np.abs(2 * down + 1 - 3 * zoom), np.abs(2 * across + 1 - 3 * zoom))
    order = np.argsort(distance, kind="stable")
    labels = known[
        (group.rows[:, None] - 1) * zoom + down[order],
        (group.cols[:, None] - 1) * zoom + across[order],
    ]
    nearest = np.argsort(labels == NODATA, axis=1, kind="stable")[:, :NEAREST_KNOWN]
    return order[nearest], np.take_along_axis(labels, nearest, axis=1)
