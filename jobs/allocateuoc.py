"""The order in which UOC visits the classes."""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum

import numpy as np

from ..core.runtime.errors import InputError
from ..core.spatial.moran import visiting_order
from ..core.tile import Array
from ..rasters.classmap import ClassMap
from ..rasters.fractions import Fractions
from ..rasters.matching import match_classes
from ..rasters.reader import Source
from ..rasters.run import Run
from .moran import moran_of_fractions, moran_of_map


class Order(IntEnum):
    MORAN_OF_FRACTIONS = 0
    MORAN_OF_MAP = 1
    LISTED = 2
    RANDOM = 3
    ADAPTIVE = 4


def class_order(
    run: Run,
    fractions: Fractions,
    order: Order,
    fine_map: Source | None,
    codes: Sequence[int],
    seed: int,
) -> Array | None:
    """Labels, first to last; None for the adaptive order. A map or codes imply their order."""
    if order == Order.MORAN_OF_FRACTIONS and (codes or fine_map):
        order = Order.LISTED if codes else Order.MORAN_OF_MAP
    if order == Order.ADAPTIVE:
        return None
    if order == Order.RANDOM:
        labels = np.random.default_rng(seed).permutation(len(fractions.legend))
    elif order == Order.LISTED:
        labels = _listed(fractions, codes)
    elif order == Order.MORAN_OF_MAP:
        labels = visiting_order(_moran_of(run, fine_map, fractions))
    else:
        labels = visiting_order(moran_of_fractions(run, fractions, share=0.2))
    run.info(
        "UOC visits the classes in this order: {classes}.",
        classes=", ".join(fractions.legend[k].name for k in labels),
    )
    return labels


def _listed(fractions: Fractions, codes: Sequence[int]) -> Array:
    known = [entry.code for entry in fractions.legend]
    if not codes or not set(codes) <= set(known) or len(set(codes)) < len(codes):
        raise InputError(
            "CLASS_ORDER must list class codes, each once, from: {codes}.",
            codes=", ".join(map(str, known)),
        )
    return np.array([known.index(code) for code in dict.fromkeys([*codes, *known])])


def _moran_of(run: Run, fine_map: Source | None, fractions: Fractions) -> Array:
    if fine_map is None:
        raise InputError(
            "This visiting order needs a fine map. Give ORDER_MAP, or choose another order."
        )
    classes = ClassMap(run, fine_map)
    indexes = moran_of_map(run, classes, share=0.2)
    matches = match_classes(fractions.legend, classes.legend, fractions.has_codes)
    if missing := [entry.name for entry, match in zip(fractions.legend, matches) if match is None]:
        run.warn(
            "These classes are missing from “{name}”, so they are visited last: {classes}.",
            name=classes.name,
            classes=", ".join(missing),
        )
    return np.array([np.nan if match is None else indexes[match] for match in matches])
