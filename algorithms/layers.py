"""Turns QGIS raster layers into what the jobs read."""

from __future__ import annotations

import math

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsPalettedRasterRenderer,
    QgsRasterLayer,
)
from qgis.PyQt.QtGui import QColor

from ..core.runtime.errors import InputError
from ..rasters import blend
from ..rasters.reader import Source


def source_of(layer: QgsRasterLayer) -> Source:
    if layer.providerType() != "gdal":
        raise InputError(
            "“{name}” comes from the provider “{provider}”, not from a raster file. Export it as "
            "a GeoTIFF with raw data first.",
            name=layer.name(),
            provider=layer.providerType(),
        )
    if blend.is_picture(layer.source()):
        return Source(layer.source().removesuffix(blend.SUFFIX), layer.name())
    provider, bands = layer.dataProvider(), range(1, layer.bandCount() + 1)
    ranges = {
        band: [
            (_bound(r.min(), -math.inf), _bound(r.max(), math.inf))
            for r in provider.userNoDataValues(band)
        ]
        for band in bands
    }
    unticked = any(
        provider.sourceHasNoDataValue(b) and not provider.useSourceNoDataValue(b) for b in bands
    )
    renderer, styles = layer.renderer(), {}
    if isinstance(renderer, QgsPalettedRasterRenderer):
        for entry in renderer.classes():
            if float(entry.value).is_integer():
                code = int(entry.value)
                styles[code] = (
                    "" if entry.label == str(code) else entry.label,
                    QColor(entry.color).name(),
                )
    reassigned = layer.crs().isValid() and layer.crs() != provider.crs()
    return Source(
        layer.source(),
        layer.name(),
        ranges,
        unticked,
        styles,
        layer.crs().toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED_GDAL)
        if reassigned
        else "",
    )


def _bound(value: float, unbounded: float) -> float:
    return unbounded if math.isnan(value) else value
