"""What suggested points add to a few polygons, and what the share unlike the training tells."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr
from scipy import stats

from ..headless import run
from ..imagery import write_points
from .cases import print_table, read, with_mean
from .images import from_points, from_polygons
from .scenes import NAMES, Scene

_ROUND = 25
_SEEDS = 3
Places = Callable[[Scene, list[Path], int], Iterator[tuple[int, int]]]
"""Pixels to label, from the earlier rounds' layers and a seed."""


def suggested(scene: Scene, rounds: list[Path], seed: int) -> Iterator[tuple[int, int]]:
    """Many, because most of some references is blank."""
    path = scene.folder / "suggested.gpkg"
    given = from_polygons(scene) | {"MORE_TRAINING": rounds, "SEED": seed, "ZOOM": scene.zoom}
    run("suggestpoints", None, INPUT=scene.image, SIZE=1000, OUTPUT=path, **given)
    inverse = gdal.InvGeoTransform(gdal.Open(str(scene.image)).GetGeoTransform())
    store = ogr.Open(str(path))
    places = [point.GetGeometryRef().GetPoint_2D() for point in store.GetLayer(0)]
    for col, row in (gdal.ApplyGeoTransform(inverse, *place) for place in places):
        yield int(row), int(col)


def at_random(scene: Scene, rounds: list[Path], seed: int) -> Iterator[tuple[int, int]]:
    height, width = (length // scene.zoom for length in scene.truth.shape)
    for index in np.random.default_rng([seed, len(rounds)]).permutation(height * width):
        yield divmod(int(index), width)


def after_two_rounds(scene: Scene, places: Places, seed: int) -> float:
    """The score. A point's label is the reference at the point, and its pixel is not scored."""
    zoom, rounds = scene.zoom, list[Path]()
    labels = read(scene.folder / "reference.tif")[zoom // 2 :: zoom, zoom // 2 :: zoom]
    is_open = np.ones(labels.shape, bool)
    for number in (1, 2):
        found = (p for p in places(scene, rounds, seed) if labels[p] and is_open[p])
        pixels = [(int(labels[place]), *place) for place, _ in zip(found, range(_ROUND))]
        is_open[tuple(np.transpose(pixels)[1:])] = False
        path = scene.folder / f"{places.__name__} {seed} {number}.geojson"
        rounds.append(write_points(path, scene.image, pixels, range(256)))
    given = from_polygons(scene) | {"MORE_TRAINING": rounds, "SEED": seed}
    is_right = read(scene.mapped("mapimage", scene.image, **given)) == scene.truth
    return 100 * is_right[is_open.repeat(zoom, 0).repeat(zoom, 1) & (scene.truth > 0)].mean()


def _gap_rows(scenes: list[Scene]) -> Iterator[list[Any]]:
    for name, training in (("points", from_points), ("polygons", from_polygons)):
        for scene in scenes:
            path = scene.folder / "map.tif"
            found = run(
                "mapimage", INPUT=scene.image, ZOOM=scene.zoom, OUTPUT=path, **training(scene)
            )
            gap = found["CV_PCC"] - scene.score(path).pcc
            yield [f"{scene.name}, {name}", found["UNLIKE_PERCENT"], found["CV_PCC"], gap]


def report(folder: Path) -> None:
    scenes = [Scene(folder, name) for name in NAMES]
    rows = (
        with_mean(f"{name}, seed {seed}", [after_two_rounds(s, places, seed) for s in scenes])
        for name, places in (("suggested", suggested), ("random", at_random))
        for seed in range(_SEEDS)
    )
    columns = ["polygons and 50 points", *(scene.name for scene in scenes), "score"]
    print_table("Two rounds of labelling", columns, rows)
    gaps = list(_gap_rows(scenes))
    print_table("Unlike the training", ["training", "unlike, %", "cross-validation", "gap"], gaps)
    shares, found = [row[1] for row in gaps], [row[3] for row in gaps]
    correlations = stats.spearmanr(shares, found)[0], stats.pearsonr(shares, found)[0]
    print_table("Their correlation", ["Spearman", "Pearson"], [correlations])
