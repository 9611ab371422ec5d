"""The methods on whole arrays, for notebooks and scripts."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from .allocate import LOT, UOC, Allocator
from .earlier import EarlierWeighing
from .learned import Learned, looks_noisy
from .mapping import GivenSoft, Mapper, SoftThenHard, sharpen_tile
from .prepare.cleaning import clean
from .runtime.errors import InputError
from .sharpen import Sharpener
from .spatial.moran import morans_i, visiting_order
from .tile import MAX_CLASSES, NODATA, Array, Tile, pad
from .window import Window

_LAYER_NAMES = ("earlier", "initial", "known", "patterns", "shifted", "soft")


def _check_layer_names(method: object, names: Iterable[str]) -> None:
    unknown = [name for name in names if name not in _LAYER_NAMES]
    parts = method, *(getattr(method, name, method) for name in ("sharpener", "allocator"))
    # A user's own subclass may read layers of any name.
    if unknown and all(type(part).__module__.startswith(f"{__package__}.") for part in parts):
        raise InputError(
            "No method reads a layer named “{name}”. The names are: {names}.",
            name=unknown[0],
            names=", ".join(_LAYER_NAMES),
        )


def _tile(fractions: Array, halo: int, zoom: int, layers: dict[str, Array | list[Array]]) -> Tile:
    if np.ndim(fractions) != 3 or not 1 <= len(fractions) <= MAX_CLASSES:
        raise InputError(
            "The fractions have the shape {shape}. Give (classes, rows, columns), with up to 255 "
            "classes.",
            shape=np.shape(fractions),
        )

    def padded(layer: Array) -> Array:
        is_fine = layer.shape[-1] == fractions.shape[-1] * zoom
        return pad(layer, halo * zoom if is_fine else halo)

    widened = {
        name: [*map(padded, layer)] if isinstance(layer, list) else padded(layer)
        for name, layer in layers.items()
    }
    return Tile(pad(clean(fractions)[0], halo), halo, -halo, -halo, widened)


def _earlier(labels: Array, fractions: Array, zoom: int) -> tuple[Array, EarlierWeighing]:
    """The checked labels, and how they are weighed."""
    now = _tile(fractions, 0, zoom, {}).fractions
    shape = now.shape[1] * zoom, now.shape[2] * zoom
    if labels.shape != shape or not np.isin(labels, [*range(len(now)), NODATA]).all():
        raise InputError(
            "The earlier map must have the shape {shape}, and hold the fractions' band indexes, "
            "with 255 for nodata. Resample or recode it.",
            shape=shape,
        )
    labels = labels.astype(np.uint8)
    return labels, EarlierWeighing.sampled(
        Window(0, 0, *now.shape[1:]),
        lambda window: window.cut(now, np.nan),
        lambda window: window.scaled(zoom).cut(labels, NODATA),
        len(now),
        zoom,
        looks_noisy([now]),
    )


def apply(mapper: Mapper, fractions: Array, **layers: Array | list[Array]) -> Array:
    """Fine labels by any method.

    Parameters
    ----------
    mapper : SoftThenHard, Rearranger or PatternMapper
    fractions : (classes, rows, columns) array
        NaN for nodata. They are clipped to 0–1 and scaled to a sum of 1.
    **layers : arrays
        Further inputs on the same ground, at the pixels' or the subpixels' size: `earlier`, `known`
        or `initial` labels, `patterns`, or a list of `shifted` fractions. Any other name is an
        error, unless the method is a subclass of your own.

    Returns
    -------
    (rows·S, columns·S) uint8 array
        Band indexes, with `NODATA` where the fractions have none.
    """
    _check_layer_names(mapper, layers)
    if (earlier := layers.get("earlier")) is not None:
        if not isinstance(mapper, SoftThenHard):
            raise InputError("An earlier map needs a sharpener and an allocator. Use SoftThenHard.")
        layers["earlier"], weighing = _earlier(np.asarray(earlier), fractions, mapper.zoom)
        mapper = weighing.mapper(mapper)
    return mapper.map_tile(_tile(fractions, mapper.halo, mapper.zoom, layers))


def soft_values(sharpener: Sharpener, fractions: Array, **layers: Array | list[Array]) -> Array:
    """Each subpixel's soft value for each class.

    Parameters
    ----------
    sharpener : Sharpener
    fractions : (classes, rows, columns) array
        NaN for nodata. They are clipped to 0–1 and scaled to a sum of 1.
    **layers : arrays
        As for `apply`.

    Returns
    -------
    (classes, rows·S, columns·S) array
        They sum to 1 over classes, and are 0 for a class that the pixel lacks.
    """
    _check_layer_names(sharpener, layers)
    if (earlier := layers.get("earlier")) is not None:
        layers["earlier"], weighing = _earlier(np.asarray(earlier), fractions, sharpener.zoom)
        sharpener = weighing.sharpener(sharpener)
    return sharpen_tile(sharpener, _tile(fractions, sharpener.halo, sharpener.zoom, layers))


def allocate_classes(allocator: Allocator, soft: Array, fractions: Array) -> Array:
    """Fine labels from soft values.

    Parameters
    ----------
    allocator : Allocator
    soft : (classes, rows·S, columns·S) array
        On any scale; higher is likelier.
    fractions : (classes, rows, columns) array
        NaN for nodata. They are clipped to 0–1 and scaled to a sum of 1.

    Returns
    -------
    (rows·S, columns·S) uint8 array
        Band indexes, with `NODATA` where the fractions have none.
    """
    zoom = soft.shape[-1] // fractions.shape[-1]
    if soft.shape != (len(fractions), *np.multiply(fractions.shape[1:], zoom)):
        raise InputError(
            "Soft values of the shape {soft} do not subdivide fractions of the shape {shape}. "
            "Give the fractions that they were made from.",
            soft=soft.shape,
            shape=fractions.shape,
        )
    return apply(SoftThenHard(GivenSoft(zoom), allocator), fractions, soft=soft)


def uoc_by_moran(fractions: Array) -> UOC:
    """UOC with the class of the highest Moran's I first (Wang, Shi and Wang 2014, eq. 17).

    Parameters
    ----------
    fractions : (classes, rows, columns) array

    Returns
    -------
    UOC
    """
    return UOC(visiting_order(morans_i(fractions)))


def subpixel_map(fractions: Array, zoom: int, earlier: Array | None = None) -> Array:
    """Fine labels that keep the fractions, by the learned sharpener and LOT.

    To overrule noisy fractions, apply `SoftThenHard(Learned(zoom, True), MostLikely())` instead.

    Parameters
    ----------
    fractions : (classes, rows, columns) array
        NaN for nodata. They are clipped to 0–1 and scaled to a sum of 1.
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.
    earlier : (rows·S, columns·S) array, optional
        An earlier map in the fractions' band indexes. It is evidence, which they can overrule.

    Returns
    -------
    (rows·S, columns·S) uint8 array
        Band indexes, with `NODATA` where the fractions have none.
    """
    noisy = looks_noisy([_tile(fractions, 0, zoom, {}).fractions], zoom)
    layers = {} if earlier is None else {"earlier": earlier}
    return apply(SoftThenHard(Learned(zoom, noisy), LOT()), fractions, **layers)
