"""Filters whose weights follow from geometry alone."""

from __future__ import annotations

import numpy as np

from ..tile import Array, subpixel_centres, window_offsets
from .filter import Filter


def _steps(zoom: int, radius: int) -> Array:
    """(window cells, S², 2): from each pixel of the window to each subpixel, in pixels."""
    return subpixel_centres(zoom) - window_offsets(radius)[:, None]


def bilinear(zoom: int) -> Filter:
    """Bilinear interpolation: a pixel weighs (1 − |Δrow|)(1 − |Δcolumn|).

    Parameters
    ----------
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.

    Returns
    -------
    Filter
    """
    return Filter(np.maximum(1 - np.abs(_steps(zoom, 1)), 0).prod(axis=-1))


def gaussian(zoom: int) -> Filter:
    """Smooths as it interpolates: the weights fall off with σ = 1 pixel."""
    weights = np.exp(-0.5 * (_steps(zoom, 2) ** 2).sum(axis=-1))
    return Filter(weights / weights.sum(axis=0))


def cubic_kernel(distances: Array) -> Array:
    """Keys's cubic convolution with a = −0.5, as in GDAL and MATLAB."""
    x = np.abs(distances)
    near, far = 1.5 * x**3 - 2.5 * x**2 + 1, -0.5 * x**3 + 2.5 * x**2 - 4 * x + 2
    return np.where(x <= 1, near, np.where(x < 2, far, 0))


def bicubic(zoom: int) -> Filter:
    """Keys's cubic convolution with a = −0.5, as in GDAL.

    Parameters
    ----------
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.

    Returns
    -------
    Filter
    """
    return Filter(cubic_kernel(_steps(zoom, 2)).prod(axis=-1))


def spsam(zoom: int) -> Filter:
    """Spatial attraction: the mean of fraction / distance over the eight neighbours.

    Mertens et al. 2006, as in Wang, Shi and Wang 2014, eq. 3.

    Parameters
    ----------
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.

    Returns
    -------
    Filter
    """
    distances = np.linalg.norm(_steps(zoom, 1), axis=-1)
    distances[4] = np.inf
    return Filter(1 / (8 * distances))


def rbf(zoom: int, width: float = 1.0, radius: int = 2) -> Filter:
    """Radial basis interpolation: z(p) = Σ λⱼ exp(−(‖p − cⱼ‖ / width)²), exact at the centres cⱼ.

    Parameters
    ----------
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.
    width : float
        In pixels.
    radius : int
        The window is 2·radius + 1 pixels wide.

    Returns
    -------
    Filter
    """
    centres = window_offsets(radius)
    between = np.exp(-((centres[:, None] - centres) ** 2).sum(axis=-1) / width**2)
    towards = np.exp(-(_steps(zoom, radius) ** 2).sum(axis=-1) / width**2)
    return Filter(np.linalg.lstsq(between, towards, rcond=1e-12)[0])
