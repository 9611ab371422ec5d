"""The one vector writer."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from osgeo import ogr

from ..core.runtime.cancel import check_cancelled
from . import formats
from .crs import reference_of
from .gdal_calls import writing
from .run import Run
from .styles import save_style

_FIELD_TYPES = {int: ogr.OFTInteger64, float: ogr.OFTReal, str: ogr.OFTString, date: ogr.OFTDate}


def write_features(
    run: Run,
    destination: str,
    crs: str,
    kind: int,
    fields: Mapping[str, type],
    features: Iterable[tuple[bytes, Sequence[Any]]],
    style: str,
) -> int:
    """Each feature is its WKB and its values, with None for none. Gives their number."""
    path, count = Path(destination), 0
    driver = formats.vector_driver_for(path)
    reference = reference_of(crs) if crs else None
    options = ["ENCODING=UTF-8"] * (driver == "ESRI Shapefile")
    if driver == "GeoJSON" and reference and reference.GetAuthorityName(None) != "EPSG":
        run.info("GeoJSON cannot name this CRS, so “{name}” is written in WGS 84.", name=path.name)
        options += ["RFC7946=YES", "COORDINATE_PRECISION=10"]
    with writing(path):
        store = ogr.GetDriverByName(driver).CreateDataSource(str(run.outputs.stage(destination)))
        name = formats.layer_name(path) if driver == "GPKG" else path.stem
        layer = store.CreateLayer(name, reference, kind, options)
        for name, field_type in fields.items():
            layer.CreateField(ogr.FieldDefn(name, _FIELD_TYPES[field_type]))
        layer.StartTransaction()
        feature = ogr.Feature(layer.GetLayerDefn())
        for wkb, values in features:
            check_cancelled()
            count += 1
            feature.SetFID(ogr.NullFID)
            feature.SetGeometryDirectly(ogr.CreateGeometryFromWkb(wkb))
            for index, value in enumerate(values):
                if value is None:
                    # GeoJSON has only the fields that some feature sets.
                    feature.SetFieldNull(index)
                else:
                    feature.SetField(index, str(value) if isinstance(value, date) else value)
            layer.CreateFeature(feature)
        layer.CommitTransaction()
        del layer, store
        save_style(run, path, style)
    return count
