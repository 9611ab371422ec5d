"""Whether polygons cover their map once, and what that costs beside gdal_polygonize."""

from __future__ import annotations

import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr

from .. import DATA
from ..headless import run
from ..qgis_process import Profile
from .cases import MAPS, Case, copied, print_table, read, write
from .memory import peak_megabytes
from .speed import best_seconds

_UNIT_PIXELS = 55
"""The minimum mapping unit that is tried: 5 ha in pixels of 30 m."""


def _maps(folder: Path) -> dict[str, Path]:
    return {n: copied(DATA / "maps" / "benchmark" / f"{f}.tif", folder) for n, f in MAPS.items()}


def _coverage_rows(name: str, path: Path) -> Iterator[list[Any]]:
    dataset, output = gdal.Open(str(path)), path.with_name("polygons.gpkg")
    codes, pixel = read(path), abs(np.prod(dataset.GetGeoTransform()[1::4]))
    codes = codes[codes != dataset.GetRasterBand(1).GetNoDataValue()]
    least = 0.0
    for _ in range(2):
        run("boundaries", INPUT=path, GEOMETRY="Polygons", MIN_AREA=least, OUTPUT=output)
        store, everything = ogr.Open(str(output)), ogr.Geometry(ogr.wkbMultiPolygon)
        facts = []
        for feature in store.GetLayer(0):
            everything.AddGeometry(shape := feature.GetGeometryRef())
            facts.append((feature["code"], feature["area_ha"], shape.GetArea(), shape.IsValid()))
        classes, hectares, areas, valid = np.transpose(facts)
        union, whole = everything.UnionCascaded().GetArea(), pixel * codes.size
        errors = [
            areas[classes == c].sum() / pixel / n - 1
            for c, n in zip(*np.unique(codes, return_counts=True))
        ]
        gaps = (f"{100 * abs(part) / whole:.1g}" for part in (whole - union, areas.sum() - union))
        worst = "" if least else f"{100 * np.abs(errors).max():.3f}"
        under = int((hectares < least).sum())
        yield [name, f"{least:.3g}", len(facts), int((valid == 0).sum()), *gaps, under, worst]
        least = float(_UNIT_PIXELS * hectares.sum() / codes.size)
        del store


def report(folder: Path) -> None:
    columns = ["map", "`MIN_AREA`, ha", "polygons", "invalid", "gaps, %", "overlaps, %"]
    columns += ["under `MIN_AREA`", "worst class's area, % off"]
    rows = (row for name, path in _maps(folder).items() for row in _coverage_rows(name, path))
    print_table("Polygons", columns, rows)


def _polygonize(path: Path) -> None:
    """What gdal_polygonize does, but in one transaction, which is several times faster."""
    output, dataset = path.with_name("gdal.gpkg"), gdal.Open(str(path))
    output.unlink(missing_ok=True)
    store, band = (
        ogr.GetDriverByName("GPKG").CreateDataSource(str(output)),
        dataset.GetRasterBand(1),
    )
    layer = store.CreateLayer("polygons", dataset.GetSpatialRef(), ogr.wkbPolygon)
    layer.CreateField(ogr.FieldDefn("code", ogr.OFTInteger))
    layer.StartTransaction()
    gdal.Polygonize(band, band.GetMaskBand(), layer, 0)
    layer.CommitTransaction()


def report_speed(folder: Path) -> None:
    profile, maps = Profile(folder / "qgis").enable(), _maps(folder)
    fine = Case(folder, "Raleigh", 8).mapped("map")
    for name, source in (("Augusta", maps["Augusta"]), ("Raleigh's subpixel map", fine)):
        for side in (1900, 6000):
            codes = np.pad(read(source), (0, side), "symmetric")[:side, :side]
            maps[f"{name}, mirrored to {side}²"] = write(
                folder / f"{name} {side}.tif", codes, source
            )
    tiny = write(folder / "tiny.tif", read(maps["Augusta"])[:8, :8], maps["Augusta"])

    def given(path: Path, **more: Any) -> dict[str, Any]:
        return {"INPUT": path, "GEOMETRY": 1, "OUTPUT": folder / "ours.gpkg", **more}

    our_start = best_seconds(partial(profile.run, "spm:boundaries", **given(tiny)))

    def measured(path: Path, **more: Any) -> tuple[float, int]:
        start = time.perf_counter()
        megabytes = peak_megabytes(profile, "boundaries", given(path, **more))
        return time.perf_counter() - start - our_start, megabytes

    def rows() -> Iterator[list[Any]]:
        for name, path in maps.items():
            theirs = best_seconds(partial(_polygonize, path))
            ours, megabytes = min(measured(path) for _ in range(1 + 2 * (theirs < 3)))
            merged = measured(path, MIN_AREA=5)
            yield [name, theirs, ours, ours / theirs, megabytes, *merged]

    columns = ["map", "GDAL, s", "`boundaries`, s", "ratio", "MB"]
    print_table("Polygons, less start-up", [*columns, "with 5 ha, s", "MB"], rows())
