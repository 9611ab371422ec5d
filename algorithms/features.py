"""The one reader of training features, validation samples and masks."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsGeometry,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import Qt

from ..core.class_names import CANNOT_TELL, class_text, means_no_label, one_spelling
from ..core.legend import MAX_CODE, Legend, make_legend
from ..core.runtime.cancel import check_cancelled
from ..core.runtime.errors import InputError
from ..core.tile import MAX_CLASSES
from ..jobs.accuracy import Points
from ..rasters.labelling import DESIGN_FIELDS, NEW_CLASS_FIELD, NUMBER_FIELD
from ..rasters.run import Run
from ..rasters.shapes import Labelled, Shape
from .feature_sources import FeatureSource

_CODE_FIELD = re.compile(r"code|class|value|label|type|cover|id$|^lc|^dn$", re.IGNORECASE)
_FEATURE_ID = re.compile(r"(f|o|g|object|ogc_f|feature_?)?id", re.IGNORECASE)
_NAME_FIELDS = "name", "transect", "transectid", "id"
_MANY_SINGLES = 20
"""If so many features each have a class of their own, the field probably numbers them."""
_POLYGON = QgsWkbTypes.GeometryType.PolygonGeometry


class Features:
    """A vector layer or selection whose features are read in a raster's CRS."""

    def __init__(self, source: FeatureSource) -> None:
        self._source = source
        self.name = source.name

    def has_field(self, field: str) -> bool:
        return self._source.fields.lookupField(field) >= 0

    def has_polygons(self) -> bool:
        return self._source.geometry_type == _POLYGON

    def outlines(self, run: Run, crs: str) -> list[Shape]:
        """The features, without classes."""
        found = self.places(run, crs)
        if not found:
            raise InputError(
                "“{name}” has no feature. Check the layer and its selection.", name=self.name
            )
        return found

    def named(self, run: Run, field: str, crs: str) -> list[Shape]:
        """The features, each with a name of its own: from the field, a usual one, or its number."""
        if field and not self.has_field(field):
            raise InputError(
                "“{name}” has no field “{field}”. Its fields are: {fields}.",
                name=self.name,
                field=field,
                fields=", ".join(self._source.fields.names()),
            )
        field = field or next(filter(self.has_field, _NAME_FIELDS), "")
        found: dict[str, Shape] = {}
        for number, (feature, geometry) in enumerate(self._placed(run, crs), 1):
            name = (class_text(feature[field]) if field else "") or str(number)
            name = f"{name} ({number})" if name in found else name
            found[name] = Shape(name, bytes(geometry.asWkb()))
        return list(found.values()) or self.outlines(run, crs)

    def places(self, run: Run, crs: str) -> list[Shape]:
        """The features, if there are any."""
        return [Shape("", bytes(geometry.asWkb())) for _, geometry in self._placed(run, crs)]

    def table(self, run: Run, crs: str) -> list[tuple[bytes, dict[str, Any]]]:
        """Each feature's place and its values as numbers, text or None."""
        names = [name for name in self._source.fields.names() if name.casefold() != "fid"]
        return [
            (bytes(geometry.asWkb()), {name: _plain(feature[name]) for name in names})
            for feature, geometry in self._placed(run, crs)
        ]

    def labelled(
        self, run: Run, field: str, crs: str, more: Sequence[str] = (), may_be_open: bool = False
    ) -> Labelled:
        """With those of the `more` fields that the layer has."""
        if not self.has_field(field):
            raise InputError(
                "Choose the field of “{name}” that holds the class, as CLASS_FIELD. Its fields "
                "are: {fields}.",
                name=self.name,
                fields=", ".join(self._source.fields.names()),
            )
        candidates = [n for n in self._source.fields.names() if _CODE_FIELD.search(n)]
        texts, rows, places = [], [], []
        columns: dict[str, list[Any]] = {name: [] for name in more if self.has_field(name)}
        for text, feature, geometry in self._classed(run, field, crs):
            texts.append(text)
            rows.append([class_text(feature[name]) for name in candidates])
            places.append(bytes(geometry.asWkb()))
            for name, values in columns.items():
                values.append(_plain(feature[name]))
        if not texts and not may_be_open:
            raise InputError(
                "“{name}” has no feature with both a place and a class. Label them in the field "
                "“{field}”, or check CLASS_FIELD, the selection and the layer's CRS.",
                name=self.name,
                field=field,
            )
        spelling = one_spelling(texts)
        names = [spelling[text] for text in texts]
        if len(set(names)) == len(names) >= _MANY_SINGLES:
            run.warn(
                "Each feature of “{name}” has a class of its own. If the field “{field}” only "
                "numbers them, choose another CLASS_FIELD.",
                name=self.name,
                field=field,
            )
        coded = _coded_classes(run, names, dict(zip(candidates, zip(*rows))))
        return Labelled([*map(Shape, names, places)], coded, columns)

    def points(self, run: Run, field: str, crs: str, more: Sequence[str] = ()) -> Points:
        shapes, coded, columns = self.labelled(run, field, crs, more)
        geometries = [(index, part) for index, shape in enumerate(shapes) for part in shape.parts()]
        if any(part.GetDimension() for _, part in geometries):
            raise InputError(
                "“{name}” is not a point layer. Give validation points.", name=self.name
            )
        x, y = np.transpose([part.GetPoint_2D() for _, part in geometries])
        owners = [index for index, _ in geometries]
        columns = {name: [values[index] for index in owners] for name, values in columns.items()}
        return Points(x, y, [shapes[index].name for index in owners], coded, columns)

    def _classed(self, run: Run, field: str, crs: str) -> Iterator[tuple[str, Any, Any]]:
        classes: set[str] = set()
        unlabelled: Counter[str] = Counter()
        has_typed = self.has_field(NEW_CLASS_FIELD) and self.has_field(NUMBER_FIELD)
        has_typed &= field not in DESIGN_FIELDS
        for feature, geometry in self._placed(run, crs):
            text = (has_typed and class_text(feature[NEW_CLASS_FIELD])) or class_text(
                feature[field]
            )
            if not text or means_no_label(text):
                unlabelled[text] += 1
                continue
            classes.add(text.casefold())
            if len(classes) > MAX_CLASSES:
                raise InputError(
                    "The field “{field}” of “{name}” has more than 255 different values, and at "
                    "most 255 classes are possible. It may number the features. Choose the field "
                    "that holds the class, as CLASS_FIELD.",
                    field=field,
                    name=self.name,
                )
            yield text, feature, geometry
        for text, count in unlabelled.items():
            if text == CANNOT_TELL:
                run.warn(
                    "{count} features of “{name}” are marked “cannot tell” and are left out.",
                    count=count,
                    name=self.name,
                )
            elif text:
                run.warn(
                    "{count} features of “{name}” have the class “{text}”. That is read as no "
                    "label, and they are left out. If it is a class, give it another name.",
                    count=count,
                    name=self.name,
                    text=text,
                )
            else:
                run.warn(
                    "{count} features of “{name}” have no class and are left out.",
                    count=count,
                    name=self.name,
                )

    def _placed(self, run: Run, crs: str) -> Iterator[tuple[Any, Any]]:
        """Each feature that has a geometry, and that geometry made valid."""
        empty = repaired = 0
        target = QgsCoordinateReferenceSystem.fromWkt(crs)
        for feature in self._source.features(run, target):
            check_cancelled()
            geometry = feature.geometry()
            if geometry.type() == _POLYGON and not geometry.isGeosValid():
                repaired += 1
                geometry = _repaired(geometry)
            if geometry.isEmpty():
                empty += 1
            else:
                yield feature, geometry
        if repaired:
            run.warn(
                "{count} polygons of “{name}” are invalid, for example because they cross "
                "themselves. They were repaired for this run, and the layer is unchanged.",
                count=repaired,
                name=self.name,
            )
        if empty:
            run.warn(
                "{count} features of “{name}” have no geometry and are left out.",
                count=empty,
                name=self.name,
            )


def _plain(value: Any) -> Any:
    if isinstance(value, (int, float, str)):
        return value
    is_time = hasattr(value, "isValid") and hasattr(value, "toString") and not value.isNull()
    return value.toString(Qt.DateFormat.ISODate) if is_time else None


def _repaired(geometry: Any) -> Any:
    """Part by part, because repairing the whole would cut out where two parts overlap."""
    valid = (part.makeValid() for part in geometry.asGeometryCollection())
    return QgsGeometry.unaryUnion([polygon for part in valid for polygon in _polygons_in(part)])


def _polygons_in(geometry: Any) -> Iterator[Any]:
    """Where a polygon has collapsed, a repair leaves lines."""
    if geometry.isMultipart():
        for part in geometry.asGeometryCollection():
            yield from _polygons_in(part)
    elif geometry.type() == _POLYGON:
        yield geometry


def _coded_classes(run: Run, names: list[str], columns: dict[str, Sequence[str]]) -> Legend:
    """The classes with the codes of the first column that gives each name one code."""
    if all(name.isdecimal() for name in names):
        return ()
    for field, texts in columns.items():
        if not all(text.isdecimal() and int(text) <= MAX_CODE for text in texts):
            continue
        codes = [int(text) for text in texts]
        pairs = set(zip(codes, names))
        if len(pairs) == len(set(codes)) == len(set(names)) and not _numbers_rows(field, codes):
            run.info("The classes take their codes from the field “{field}”.", field=field)
            return make_legend((code, name, "") for code, name in sorted(pairs))
    return ()


def _numbers_rows(field: str, values: list[int]) -> bool:
    """With one feature a class, a feature's own id would pass for a code."""
    title = field.casefold()
    if len(set(values)) < len(values) or not title.endswith("id") or "class" in title:
        return False
    return bool(_FEATURE_ID.fullmatch(field)) or set(np.diff(values)) <= {1}
