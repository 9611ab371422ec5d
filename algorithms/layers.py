"""Turns QGIS layers into what the jobs read."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsFeatureRequest,
    QgsPalettedRasterRenderer,
    QgsRasterLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from ..core.legend import MAX_CODE
from ..core.runtime.cancel import check_cancelled
from ..core.runtime.errors import InputError
from ..jobs.accuracy import Points
from ..rasters import blend
from ..rasters.reader import Source
from ..rasters.run import Run
from ..rasters.shapes import Shape

_CODE_FIELD = re.compile(r"code|class|value|label|type|cover|id$|^lc|^dn$", re.IGNORECASE)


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


class Features:
    """A vector layer or selection whose features are read in a raster's CRS."""

    def __init__(self, source: Any, transforms: QgsCoordinateTransformContext) -> None:
        self._source, self._transforms = source, transforms
        self.name: str = source.sourceName()

    def _classed(self, run: Run, field: str, crs: str) -> Iterator[tuple[str, Any]]:
        if field and not self.has_field(field):
            raise self._no_field()
        request, skipped = QgsFeatureRequest(), 0
        if crs:
            request.setDestinationCrs(QgsCoordinateReferenceSystem.fromWkt(crs), self._transforms)
        for feature in self._source.getFeatures(request):
            check_cancelled()
            name = _class_name(feature[field]) if field else ""
            if feature.geometry().isEmpty() or (field and not name):
                skipped += 1
            else:
                yield name, feature.geometry()
        if skipped:
            run.warn(
                "{count} features of “{name}” have no class or no geometry and are left out.",
                count=skipped,
                name=self.name,
            )

    def _no_field(self) -> InputError:
        return InputError(
            "Choose the field of “{name}” that holds the class, as CLASS_FIELD. Its fields are: "
            "{fields}.",
            name=self.name,
            fields=", ".join(self._source.fields().names()),
        )

    def has_field(self, field: str) -> bool:
        return self._source.fields().lookupField(field) >= 0

    def has_polygons(self) -> bool:
        kind = QgsWkbTypes.geometryType(self._source.wkbType())
        return kind == QgsWkbTypes.GeometryType.PolygonGeometry

    def points(self, run: Run, field: str, crs: str) -> Points:
        if (
            QgsWkbTypes.geometryType(self._source.wkbType())
            != QgsWkbTypes.GeometryType.PointGeometry
        ):
            raise InputError(
                "“{name}” is not a point layer. Give validation points.",
                name=self.name,
            )
        if not field:
            raise self._no_field()
        found = [
            (p.x(), p.y(), name)
            for name, shape in self._classed(run, field, crs)
            for p in shape.vertices()
        ]
        if not found:
            raise InputError(
                "“{name}” has no point with a class. Label them in the field “{field}”, or choose "
                "another CLASS_FIELD.",
                name=self.name,
                field=field,
            )
        places = np.array([point[:2] for point in found]).reshape(-1, 2)
        return Points(places[:, 0], places[:, 1], [point[2] for point in found])

    def codes(self, field: str) -> dict[str, int]:
        """The codes that a numeric field gives to the names in `field`, if one does."""
        fields, features = (
            self._source.fields(),
            list(self._source.getFeatures(_without_geometry())),
        )
        names = [_class_name(feature[field]) for feature in features]
        if all(name.isdecimal() or not name for name in names):
            return {}
        for other in (f.name() for f in fields if f.isNumeric() and _CODE_FIELD.search(f.name())):
            pairs = {(n, _class_name(feature[other])) for n, feature in zip(names, features) if n}
            one_to_one = len(pairs) == len(dict(pairs)) == len({code for _, code in pairs})
            # With one feature a class, a feature's own id would pass for a code.
            is_id = other.casefold().endswith("id") and "class" not in other.casefold()
            if (
                one_to_one
                and not (is_id and len(pairs) == len(features))
                and all(c.isdecimal() for _, c in pairs)
            ):
                return {name: int(code) for name, code in pairs if int(code) <= MAX_CODE}
        return {}

    def shapes(self, run: Run, field: str, crs: str, need_field: bool = True) -> list[Shape]:
        if not field and need_field:
            raise self._no_field()
        found = [
            Shape(name, bytes(shape.asWkb())) for name, shape in self._classed(run, field, crs)
        ]
        if not found and not field:
            raise InputError(
                "“{name}” has no feature. Check the layer and its selection.", name=self.name
            )
        if not found:
            raise InputError(
                "“{name}” has no feature with both a place and a class. Check the class field "
                "(CLASS_FIELD), the selection and the layer's CRS.",
                name=self.name,
            )
        return found


def _without_geometry() -> QgsFeatureRequest:
    return QgsFeatureRequest().setFlags(QgsFeatureRequest.Flag.NoGeometry)


def _class_name(value: object) -> str:
    """Empty for no class, which people also mark with a negative number."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    name = str(value).strip() if isinstance(value, (int, float, str)) else ""
    return "" if re.fullmatch(r"-\d+", name) else name
