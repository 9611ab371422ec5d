"""Gets all the features of a vector input: also from a KML's folders and a table's coordinates."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsDataProvider,
    QgsFeatureRequest,
    QgsGeometry,
    QgsMemoryProviderUtils,
    QgsPointXY,
    QgsProcessingFeatureSource,
    QgsProviderRegistry,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ..core.runtime.errors import InputError
from ..rasters.run import Run

_DEGREES = r"lon|long|lng|longitude", r"lat|latitude"
_PLANAR = r"x|easting|point_x|xcoord", r"y|northing|point_y|ycoord"
_UNCHECKED = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
"""Processing's own check throws a C++ exception through Python, which crashes the next run."""


class FeatureSource:
    """`source` is Processing's, which knows the selection. `layer` is the one behind it, if any."""

    def __init__(self, source: Any, layer: Any, transforms: Any, by_path: bool) -> None:
        self._source = source
        self._transforms = transforms
        self.name: str = source.sourceName()
        self.fields = source.fields()
        self.geometry_type = QgsWkbTypes.geometryType(source.wkbType())
        parts = {}
        if layer is not None:
            parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
        self.path: str = parts.get("path") or ""
        is_whole_file = by_path and "|" not in layer.source() and layer.providerType() == "ogr"
        self._sublayers = _sublayers(layer) if is_whole_file else {}

    def features(self, run: Run, crs: Any) -> Iterator[Any]:
        """In `crs`, if that is valid."""
        request = QgsFeatureRequest()
        if crs.isValid():
            request.setDestinationCrs(crs, self._transforms)
        names = ", ".join(list(dict.fromkeys(self._sublayers.values()))[:12])
        if self.geometry_type == QgsWkbTypes.GeometryType.NullGeometry:
            yield from self._from_coordinates(run, crs, request)
        elif len(self._sublayers) > 1 and Path(self.path).suffix.lower() in (".kml", ".kmz"):
            run.info("All folders of “{name}” are read: {names}.", name=self.name, names=names)
            yield from self._from_folders(request)
        else:
            if len(self._sublayers) > 1:
                run.warn(
                    "“{name}” holds several layers: {names}. Only the first is read. To choose "
                    "another, write |layername= and its name after the path.",
                    name=Path(self.path).name,
                    names=names,
                )
            yield from self._source.getFeatures(request, _UNCHECKED)

    def _from_folders(self, request: Any) -> Iterator[Any]:
        for number in self._sublayers:
            # For a folder with both, QGIS would give either its points or its polygons.
            for kind in ("Point", "Polygon"):
                uri = f"{self.path}|layerid={number}|geometrytype={kind}"
                folder = QgsVectorLayer(uri, "", "ogr", QgsVectorLayer.LayerOptions(False))
                for feature in folder.getFeatures(request):
                    values = dict(zip(folder.fields().names(), feature.attributes()))
                    feature.setFields(self.fields, False)
                    feature.setAttributes([values.get(name) for name in self.fields.names()])
                    yield feature

    def _from_coordinates(self, run: Run, crs: Any, request: Any) -> Iterator[Any]:
        columns = self._columns(_DEGREES) or self._columns(_PLANAR)
        if not columns:
            raise InputError(
                "“{name}” is a table without geometry. Name its coordinate columns longitude and "
                "latitude, or load it with Layer ▸ Add Layer ▸ Add Delimited Text Layer.",
                name=self.name,
            )
        rows = [
            (feature, _coordinates(feature, columns))
            for feature in self._source.getFeatures(QgsFeatureRequest(), _UNCHECKED)
        ]
        in_degrees = all(abs(p.x()) <= 360 and abs(p.y()) <= 90 for _, p in rows if p is not None)
        own = QgsCoordinateReferenceSystem("EPSG:4326") if in_degrees and crs.isValid() else crs
        run.warn(
            "“{name}” is a table. Its columns “{x}” and “{y}” are read as coordinates in {crs}. "
            "For another CRS, load it with Layer ▸ Add Layer ▸ Add Delimited Text Layer.",
            name=self.name,
            x=columns[0],
            y=columns[1],
            crs=own.userFriendlyIdentifier(),
        )
        layer = QgsMemoryProviderUtils.createMemoryLayer(
            "", self.fields, QgsWkbTypes.Type.Point, own
        )
        points = []
        for feature, place in rows:
            if place is not None:
                feature.setGeometry(QgsGeometry.fromPointXY(place))
            points.append(feature)
        layer.dataProvider().addFeatures(points)
        yield from layer.getFeatures(request)

    def _columns(self, patterns: tuple[str, str]) -> list[str]:
        found = [
            next((n for n in self.fields.names() if re.fullmatch(p, n.strip(), re.IGNORECASE)), "")
            for p in patterns
        ]
        return found if all(found) else []


def _sublayers(layer: Any) -> dict[str, str]:
    """The number and the name of each layer with geometry in this layer's file."""
    entries = (
        s.split(QgsDataProvider.sublayerSeparator()) for s in layer.dataProvider().subLayers()
    )
    return {entry[0]: entry[1] for entry in entries if entry[3] != "None"}


def _coordinates(feature: Any, columns: list[str]) -> Any:
    # NFKC reads the full-width signs of East Asian keyboards.
    cells = (unicodedata.normalize("NFKC", str(feature[name])) for name in columns)
    try:
        return QgsPointXY(*(float(cell.replace(",", ".")) for cell in cells))
    except ValueError:
        return None
