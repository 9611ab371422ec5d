"""From an image and training data to a map, beside what an analyst would do instead."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr

from subpixel_mapping.core import degrade

from ..headless import run
from .cases import read, write
from .scenes import NAMES, Scene, print_scores


def from_points(scene: Scene) -> dict[str, Any]:
    return {"TRAINING": scene.folder / "samples.gpkg", "CLASS_FIELD": "class"}


def from_map(scene: Scene) -> dict[str, Any]:
    return {"TRAINING_MAP": scene.folder / "training.tif"}


def from_polygons(scene: Scene) -> dict[str, Any]:
    """The outlines of the training map's patches."""
    source, path = gdal.Open(str(scene.folder / "training.tif")), scene.folder / "polygons.gpkg"
    store = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = store.CreateLayer("polygons", source.GetSpatialRef(), ogr.wkbPolygon)
    layer.CreateField(ogr.FieldDefn("class", ogr.OFTInteger))
    layer.StartTransaction()
    gdal.Polygonize(source.GetRasterBand(1), source.GetRasterBand(1).GetMaskBand(), layer, 0)
    layer.CommitTransaction()
    return {"TRAINING": path, "CLASS_FIELD": "class"}


def _forest_from_map(scene: Scene) -> Path:
    """100 trees on each pixel's bands, taught its largest class where half of it is mapped."""
    from sklearn.ensemble import RandomForestClassifier

    image, codes = read(scene.image), read(scene.folder / "training.tif")
    fractions = degrade(np.where(codes > 0, codes, 255).astype(np.uint8), scene.zoom)
    known = ~np.isnan(fractions[0])
    forest = RandomForestClassifier(100, random_state=0)
    forest.fit(image[:, known].T, fractions[:, known].argmax(axis=0))
    votes = forest.predict_proba(image.reshape(len(image), -1).T).T.reshape(-1, *known.shape)
    path = write(scene.folder / "votes.tif", votes.astype(np.float32))
    return scene.cubic(path, forest.classes_.tolist())


def _ours(training: Callable[[Scene], dict[str, Any]]) -> dict[str, Callable[[Scene], Path]]:
    @cache
    def fractions(scene: Scene) -> Path:
        path = scene.folder / f"{training.__name__}.tif"
        run("estimatefractions", INPUT=scene.image, ZOOM=scene.zoom, OUTPUT=path, **training(scene))
        return path

    return {
        "`mapimage`": partial(mapped_image, training),
        "Our fractions, cubic resampling": lambda s: s.cubic(fractions(s)),
        "Our fractions, hard classification": lambda s: s.mapped("hardclassify", fractions(s)),
    }


def mapped_image(training: Callable[[Scene], dict[str, Any]], scene: Scene) -> Path:
    return scene.mapped("mapimage", scene.image, **training(scene))


def _unmixed(scene: Scene) -> Path:
    path = scene.folder / "unmixed.tif"
    run("unmix", INPUT=scene.image, OUTPUT=path, **from_points(scene))
    return scene.mapped("map", path, ALLOCATION="Automatic")


def report(folder: Path) -> None:
    scenes, forest = [Scene(folder, name) for name in NAMES], "Random forest, cubic resampling"
    others = {forest: lambda s: s.cubic(s.forest), "`unmix`, then `map`": _unmixed}
    print_scores("From points", scenes, _ours(from_points) | others)
    polygons = {"`mapimage`, the map as polygons": partial(mapped_image, from_polygons)}
    print_scores("From a map", scenes, _ours(from_map) | {forest: _forest_from_map} | polygons)
