"""What the benchmarks share: the maps, the score, and printing."""

from __future__ import annotations

import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, gdal_array

from .. import DATA
from ..headless import run

Array = np.ndarray
MAPS = {
    "Augusta": "nlcd2011_augusta_30m",
    "Raleigh": "nc1996_raleigh_28m",
    "Podlasie": "cci2015_podlasie_300m",
    "Denver": "drcog2018_denver_airport_1m",
}


def read(path: Path) -> Array:
    return gdal.Open(str(path)).ReadAsArray()


def copied(path: Path, folder: Path) -> Path:
    """QGIS writes statistics beside every raster that it opens, so give it a copy."""
    return Path(shutil.copyfile(path, folder / path.name))


def write(path: Path, values: Array, like: Path | None = None, pixel: float = 120) -> Path:
    """A GeoTIFF as GDAL users make them, with the georeferencing and class codes of `like`."""
    bands = values.reshape(-1, *values.shape[-2:])
    kind = gdal_array.NumericTypeCodeToGDALTypeCode(values.dtype.type)
    options = ["TILED=YES", "COMPRESS=DEFLATE"]
    dataset = gdal.GetDriverByName("GTiff").Create(
        str(path), *bands.shape[:0:-1], len(bands), kind, options
    )
    model = gdal.Open(str(like)) if like else None
    dataset.SetGeoTransform(model.GetGeoTransform() if model else (0, pixel, 0, 0, 0, -pixel))
    dataset.SetProjection(model.GetProjection() if model else "")
    for number in range(1, len(bands) + 1) if model and model.RasterCount == len(bands) else ():
        dataset.GetRasterBand(number).SetMetadata(
            model and model.GetRasterBand(number).GetMetadata()
        )
    dataset.WriteArray(bands if len(bands) > 1 else bands[0])
    return path


class Case:
    """One map degraded at one zoom factor."""

    def __init__(self, folder: Path, name: str, zoom: int, reference: Path | None = None) -> None:
        self.folder, self.name, self.zoom = folder, f"{name} {zoom}", zoom
        self.reference = reference or copied(
            DATA / "maps" / "benchmark" / f"{MAPS[name]}.tif", folder
        )
        self.fractions = self.degraded()

    def degraded(self, down: int = 0, across: int = 0) -> Path:
        path = self.folder / f"{self.name} {down} {across}.tif"
        run(
            "degrade",
            INPUT=self.reference,
            ZOOM=self.zoom,
            SHIFT_Y=down,
            SHIFT_X=across,
            OUTPUT=path,
        )
        return path

    def mapped(self, key: str, fractions: Path | None = None, **parameters: Any) -> Path:
        path = self.folder / f"{key}.tif"
        run(key, INPUT=fractions or self.fractions, ZOOM=self.zoom, OUTPUT=path, **parameters)
        return path

    def pcc(self, mapped: Path, mixed_only: bool = True) -> float:
        return self.assessed(mapped, mixed_only)["PCC"]

    def assessed(self, mapped: Path, mixed_only: bool = True) -> dict[str, float]:
        fractions = self.fractions if mixed_only else None
        return run(
            "accuracy",
            INPUT=mapped,
            REFERENCE=self.reference,
            FRACTIONS=fractions,
            OUTPUT=None,
            REPORT=None,
        )


def cases(folder: Path, zooms: Sequence[int] = (4, 8)) -> list[Case]:
    return [Case(folder, name, zoom) for name in MAPS for zoom in zooms]


def with_noise(path: Path, sigma: float, seed: int = 0) -> Path:
    """Gaussian noise on every fraction, then clipped and renormalised."""
    values = read(path)
    values = np.maximum(values + np.random.default_rng(seed).normal(0, sigma, values.shape), 0)
    return write(
        path.with_name(f"noisy {path.name}"), (values / values.sum(axis=0)).astype(np.float32), path
    )


def calibration_error(confidence: Array, right: Array) -> float:
    """The expected gap between confidence and accuracy, in ten bins of confidence."""
    bins = np.minimum(confidence * 10, 9).astype(int)
    return float(np.abs(np.bincount(bins, right - confidence.astype(float))).sum() / len(right))


def print_table(title: str, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    print(f"\n### {title}\n\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}")
    for row in rows:
        print(
            "|",
            " | ".join(f"{c:.2f}" if isinstance(c, float) else str(c) for c in row),
            "|",
            flush=True,
        )


def with_mean(name: str, scores: Sequence[float]) -> list[Any]:
    return [name, *scores, f"**{np.mean(scores):.2f}**"]
