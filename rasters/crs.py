"""Coordinate reference systems, always with x before y."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np
from osgeo import osr

from ..core.runtime.errors import InputError
from ..core.tile import Array
from .gdal_calls import GdalError, checked


def reference_of(wkt: str) -> Any:
    reference = osr.SpatialReference(wkt)
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return reference


def transformed(points: Array, source: str, target: str) -> Array:
    """NaN where the target CRS has no place for a point, as UTM has none for the far side."""
    try:
        with checked():
            transformation = osr.CoordinateTransformation(
                reference_of(source), reference_of(target)
            )
            transformation.TransformPoints([])
    except GdalError as error:
        raise InputError(
            "The layers' CRSs cannot be transformed into each other ({error}). Check them, or "
            "reproject one layer.",
            error=error,
        ) from error
    places = np.full((len(points), 2), np.nan)
    with suppress(GdalError), checked():
        places[:] = np.array(transformation.TransformPoints(points.tolist()))[:, :2]
    if len(points) > 1 and np.isnan(places).all():
        # With exceptions on, one such point fails them all.
        for index, point in enumerate(points.tolist()):
            with suppress(GdalError), checked():
                places[index] = transformation.TransformPoint(*point)[:2]
    return np.where(np.isfinite(places), places, np.nan)
