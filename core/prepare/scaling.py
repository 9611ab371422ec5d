"""From fine to coarse, and the do-nothing way back."""

from __future__ import annotations

import numpy as np

from ..tile import NODATA, Array, by_pixel, enlarge


def degrade(
    labels: Array, zoom: int, class_count: int | None = None, min_cover: float = 0.5
) -> Array:
    """Each class's share of every S×S block, among the subpixels with data.

    Parameters
    ----------
    labels : (height, width) uint8 array
        Rows and columns beyond the last whole block are left out.
    zoom : int
        The side of a block (S).
    class_count : int, optional
        By default the largest label plus 1.
    min_cover : float
        A block with data in a smaller share of its subpixels is NaN.

    Returns
    -------
    (classes, height // S, width // S) array
    """
    if class_count is None:
        whole = labels[: len(labels) // zoom * zoom, : labels.shape[1] // zoom * zoom]
        class_count = int(whole.max(initial=0, where=whole != NODATA)) + 1
    counts = _block_counts(labels, zoom, class_count)
    totals = counts.sum(axis=0)
    return counts / np.where(totals >= max(min_cover * zoom**2, 1), totals, np.float32(np.nan))


def labelled_cover(labels: Array, zoom: int, class_count: int) -> Array:
    """(classes, rows, columns): the share of each whole pixel that `labels` give to each class."""
    return _block_counts(labels, zoom, class_count) / np.float32(zoom**2)


def _block_counts(labels: Array, zoom: int, class_count: int) -> Array:
    rows, cols = labels.shape[0] // zoom, labels.shape[1] // zoom
    labels, pixels = labels[: rows * zoom, : cols * zoom], rows * cols
    bins = np.minimum(by_pixel(labels, zoom), class_count).astype(np.intp) * pixels
    bins += np.arange(pixels).reshape(rows, cols, 1, 1)
    counts = np.bincount(bins.ravel(order="K"), minlength=(class_count + 1) * pixels)
    return counts.reshape(class_count + 1, rows, cols)[:-1].astype(np.float32)


def degrade_image(image: Array, zoom: int, min_cover: float = 0.5) -> Array:
    """The mean of every S×S block of (bands, rows, columns), over the pixels with data."""
    rows, cols = image.shape[-2] // zoom, image.shape[-1] // zoom
    blocks = by_pixel(image[..., : rows * zoom, : cols * zoom], zoom)
    totals = np.nansum(blocks, axis=(-2, -1), dtype=np.float64)
    counts = (~np.isnan(blocks)).sum(axis=(-2, -1))
    return (totals / np.where(counts >= max(min_cover * zoom**2, 1), counts, np.nan)).astype(
        np.float32
    )


def largest_class(values: Array) -> Array:
    """The band with the largest value in each pixel; the earlier band wins a tie."""
    missing = np.isnan(values)
    labels = np.where(missing, -np.inf, values).argmax(axis=0).astype(np.uint8)
    labels[missing.all(axis=0)] = NODATA
    return labels


def hard_classify(fractions: Array, zoom: int) -> Array:
    """Give every subpixel its pixel's largest class; the earlier band wins a tie.

    Parameters
    ----------
    fractions : (classes, rows, columns) array
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.

    Returns
    -------
    (rows·S, columns·S) uint8 array
        Band indexes, with `NODATA` where the fractions have none.
    """
    return enlarge(largest_class(fractions), zoom)


def is_mixed(fractions: Array) -> Array:
    return (fractions > 0).sum(axis=0) > 1
