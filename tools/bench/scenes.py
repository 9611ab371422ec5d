"""Real images with independent maps: the scene score."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from osgeo import gdal

from .. import DATA
from ..headless import run
from .cases import calibration_error, copied, print_table, read, with_mean, write

NAMES = ("raleigh", "spain", "gewata", "zurich", "dubai", "pines", "slovenia", "berlin")


class Score(NamedTuple):
    """In percent, outside the training blocks."""

    pcc: float
    mean_class_accuracy: float


class Scene:
    def __init__(self, folder: Path, name: str) -> None:
        self.name, self.folder = name.capitalize(), folder / name
        self.folder.mkdir()
        for file in (DATA / "scenes" / name).iterdir():
            copied(file, self.folder)
        self.forest, self.truth = self.folder / "forest.tif", read(self.folder / "scored.tif")
        self.image = self.folder / "image.tif"
        self.zoom = len(self.truth) // gdal.Open(str(self.forest)).RasterYSize

    def mapped(self, key: str, source: Path, **parameters: Any) -> Path:
        path = self.folder / "map.tif"
        run(key, INPUT=source, ZOOM=self.zoom, OUTPUT=path, **parameters)
        return path

    def cubic(self, fractions: Path, codes: Sequence[int] = ()) -> Path:
        """What an analyst would do: GDAL's cubic resampling, then the largest class."""
        source, (height, width) = gdal.Open(str(fractions)), self.truth.shape
        soft = source.ReadAsArray(
            buf_xsize=width,
            buf_ysize=height,
            buf_type=gdal.GDT_Float32,
            resample_alg=gdal.GRIORA_Cubic,
        )
        bands = map(source.GetRasterBand, range(1, len(soft) + 1))
        codes = codes or [int(band.GetMetadataItem("CLASS_CODE")) for band in bands]
        return write(self.folder / "cubic.tif", np.array(codes, np.uint8)[soft.argmax(axis=0)])

    def score(self, mapped: Path) -> Score:
        truth = self.truth[self.truth > 0]
        right = read(mapped)[self.truth > 0] == truth
        by_class = [right[truth == code].mean() for code in np.unique(truth)]
        return Score(100 * right.mean(), 100 * float(np.mean(by_class)))


def print_scores(
    title: str, scenes: list[Scene], methods: Mapping[str, Callable[[Scene], Path]]
) -> None:
    def rows() -> Iterator[list[Any]]:
        for name, method in methods.items():
            pccs, by_class = zip(*(scene.score(method(scene)) for scene in scenes))
            yield [*with_mean(name, pccs), float(np.mean(by_class))]

    names = [scene.name for scene in scenes]
    print_table(title, ["method", *names, "score", "mean class accuracy"], rows())


def _calibration(scene: Scene) -> tuple[float, float]:
    """The expected error, and how far the mean confidence lies above the accuracy."""
    path, scored = scene.folder / "confidence.tif", scene.truth > 0
    labels = read(scene.mapped("map", scene.forest, ALLOCATION="Automatic", CONFIDENCE=path))
    confidence, right = np.nan_to_num(read(path))[scored], (labels == scene.truth)[scored]
    return calibration_error(confidence, right), float(confidence.mean() - right.mean())


def report(folder: Path) -> None:
    scenes = [Scene(folder, name) for name in NAMES]
    print_scores(
        "A random forest's probabilities",
        scenes,
        {
            "Learned + Automatic": lambda s: s.mapped("map", s.forest, ALLOCATION="Automatic"),
            "Learned + LOT": lambda s: s.mapped("map", s.forest),
            "Cubic resampling": lambda s: s.cubic(s.forest),
            "`hardclassify`": lambda s: s.mapped("hardclassify", s.forest),
        },
    )
    print_table(
        "Confidence on those scenes",
        ["", *(scene.name for scene in scenes), "mean"],
        (
            [name, *(f"{figure:.3f}" for figure in (*figures, np.mean(figures)))]
            for name, figures in zip(
                ("expected calibration error", "mean confidence − accuracy"),
                zip(*map(_calibration, scenes)),
            )
        ),
    )
