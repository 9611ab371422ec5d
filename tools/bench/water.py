"""Water without training data, beside the index contours that shoreline tools draw."""

from __future__ import annotations

import csv
import json
import shutil
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, osr
from scipy import ndimage

from .. import DATA
from ..headless import run
from ..imagery import lake_cover, write_water_image
from ..qgis_process import Profile
from .cases import Array, print_table, read, with_mean
from .memory import peak_megabytes
from .speed import baseline, best_seconds, speed_scene

SCENES = "wageningen", "guatemala", "india", "spain"
WATER = 2
_SQUARE = np.ones((3, 3), bool)


def cubic(values: Array, zoom: int) -> Array:
    dataset = gdal.GetDriverByName("MEM").Create("", *values.shape[::-1], 1, gdal.GDT_Float32)
    dataset.GetRasterBand(1).WriteArray(values)
    size = {"buf_ysize": len(values) * zoom, "buf_xsize": values.shape[1] * zoom}
    return dataset.ReadAsArray(resample_alg=gdal.GRIORA_Cubic, **size)


def otsu(values: Array) -> float:
    counts, edges = np.histogram(values, 256)
    below, sums = counts.cumsum()[:-1], (counts * edges[:-1]).cumsum()
    above = counts.sum() - below
    between = below * above * (sums[:-1] / below - (sums[-1] - sums[:-1]) / above) ** 2
    return float(edges[np.nanargmax(between) + 1])


class WaterScene:
    """A copy of a folder with an image, its reference and maybe its cloud mask."""

    def __init__(self, source: Path, folder: Path) -> None:
        self.folder = shutil.copytree(source, folder / source.name, copy_function=shutil.copyfile)
        self.name = source.name.capitalize().replace("_", " ")
        self.image = self.folder / "image.tif"
        self.quality = next(self.folder.glob("*fmask.tif"), None)
        dataset = gdal.Open(str(self.image))
        numbers = range(1, dataset.RasterCount + 1)
        names = [dataset.GetRasterBand(number).GetDescription() for number in numbers]
        self.bands = dict(zip(names, dataset.ReadAsArray().astype(np.float32)))
        self.reference = read(self.folder / "reference.tif")
        self.zoom = len(self.reference) // dataset.RasterYSize
        self.metres = dataset.GetGeoTransform()[1] / self.zoom
        self.cloud = self.bands["green"] == -9999
        if self.quality:
            flags = read(self.quality)
            self.cloud |= (
                np.isin(flags, (2, 4)) if "cfmask" in self.quality.name else flags & 10 > 0
            )

    def enlarged(self, values: Array) -> Array:
        return values.repeat(self.zoom, axis=0).repeat(self.zoom, axis=1)

    def ours(self, **more: Any) -> Array:
        given = {"QUALITY": self.quality, "ZOOM": self.zoom, **more}
        run("mapwater", INPUT=self.image, OUTPUT=self.folder / "water.tif", **given)
        return read(self.folder / "water.tif") == WATER

    def contour(self, by_otsu: bool, zoom: int = 0) -> Array:
        green, swir = self.bands["green"], self.bands["swir1"]
        index = np.nan_to_num((green - swir) / (green + swir)).clip(-1, 1)
        threshold = otsu(index[~self.cloud]) if by_otsu else 0
        return cubic(np.where(self.cloud, -1, index), zoom or self.zoom) > threshold

    def scored(self, water: Array, name: str = "reference") -> tuple[Array, Array]:
        """The map and the reference, both False where nothing is scored."""
        reference = read(self.folder / f"{name}.tif")
        counts = (reference > 0) & ~self.enlarged(self.cloud)
        return water & counts, (reference == WATER) & counts

    def iou(self, water: Array, name: str = "reference") -> float:
        ours, true = self.scored(water, name)
        return 100 * (ours & true).sum() / (ours | true).sum()

    def area_error(self, water: Array) -> float:
        ours, true = self.scored(water)
        return 100 * (ours.sum() / true.sum() - 1)

    def shore_distance(self, water: Array) -> float:
        """The median, in metres, from the map's shoreline to the reference's."""
        inner = ndimage.binary_erosion((self.reference > 0) & ~self.enlarged(self.cloud), _SQUARE)
        ours, true = (mask & ~ndimage.binary_erosion(mask) & inner for mask in self.scored(water))
        return float(np.median(ndimage.distance_transform_edt(~true)[ours]) * self.metres)

    def inner_and_outer(self, water: Array) -> tuple[float, float]:
        """The percentages of the water and of the land, a pixel from the shore, that are wet."""
        zoom = len(water) // len(self.reference)
        shares = water.reshape(len(self.reference), zoom, -1, zoom).mean(axis=(1, 3))
        is_water = self.reference == WATER
        inner = ndimage.binary_erosion(is_water, _SQUARE, border_value=1) & ~self.cloud
        outer = ~ndimage.binary_dilation(is_water, _SQUARE) & (self.reference > 0) & ~self.cloud
        return 100 * shares[inner].mean() if inner.any() else np.nan, 100 * shares[outer].mean()


METHODS: dict[str, Callable[[WaterScene], Array]] = {
    "`mapwater`": WaterScene.ours,
    "MNDWI contour at 0": partial(WaterScene.contour, by_otsu=False),
    "MNDWI contour at Otsu's threshold": partial(WaterScene.contour, by_otsu=True),
}


def _scene_tables(scenes: list[WaterScene]) -> None:
    maps = {name: [method(scene) for scene in scenes] for name, method in METHODS.items()}
    rows = (with_mean(name, [*map(WaterScene.iou, scenes, found)]) for name, found in maps.items())
    print_table("IoU of water", ["method", *(scene.name for scene in scenes), "score"], rows)
    levels = read(scenes[1].folder / "dswx.tif")
    pairs = [(name, s, m) for name, found in maps.items() for s, m in zip(scenes[:2], found)]
    for name, codes in (("open water", (1,)), ("open and partial water", (1, 2))):
        pairs.append(
            (f"NASA's DSWx, {name}", scenes[1], scenes[1].enlarged(np.isin(levels, codes)))
        )
    print_table(
        "The real pairs",
        ["scene", "method", "IoU", "IoU, unshifted", "error in area, %", "shoreline's distance, m"],
        (
            [
                s.name,
                name,
                s.iou(m),
                s.iou(m, "reference_unshifted"),
                s.area_error(m),
                s.shore_distance(m),
            ]
            for name, s, m in sorted(pairs, key=lambda pair: scenes.index(pair[1]))
        ),
    )


def _chip_rows(chips: list[WaterScene]) -> Iterator[list[Any]]:
    methods: dict[str, Callable[[WaterScene], Array]] = {
        "`mapwater`": lambda chip: chip.ours(ZOOM=4),
        "`mapwater` without the cloud mask": lambda chip: chip.ours(ZOOM=4, QUALITY=None),
        "MNDWI contour at 0": lambda chip: chip.contour(False, 4),
        "MNDWI contour at Otsu's threshold": lambda chip: chip.contour(True, 4),
    }
    for name, method in methods.items():
        found, false = np.transpose([chip.inner_and_outer(method(chip)) for chip in chips])
        yield [name, np.nanmean(found), np.nanmin(found), false.max(), chips[false.argmax()].name]


def first_crossings(water: Array, image: Path, transects: Path) -> dict[str, float]:
    """Metres along each transect to its first water, independently of the plugin's own tracing."""
    dataset, grid = gdal.Open(str(image)), osr.SpatialReference()
    grid.ImportFromEPSG(28356)
    change = osr.CoordinateTransformation(grid, dataset.GetSpatialRef())
    left, step, _, top, _, _ = dataset.GetGeoTransform()
    step *= dataset.RasterYSize / len(water)
    found = {}
    for feature in json.loads(transects.read_text())["features"]:
        start, end = np.array(change.TransformPoints(feature["geometry"]["coordinates"]))[:, :2]
        metres = np.arange(0, np.hypot(*(end - start)), 0.5)
        x, y = (start + np.outer(metres, end - start) / np.hypot(*(end - start))).T
        is_wet = water[((top - y) / step).astype(int), ((x - left) / step).astype(int)]
        found[feature["properties"]["name"]] = metres[is_wet.argmax()] if is_wet.any() else np.nan
    return found


def coastsat(beach: Path) -> dict[str, dict[str, str]]:
    return {
        row["date"]: row
        for row in csv.DictReader((beach / "coastsat.csv").read_text().splitlines())
    }


def _beach_rows(folder: Path) -> Iterator[list[Any]]:
    beach = shutil.copytree(DATA / "series" / "narrabeen", folder / "beach")
    known = coastsat(beach)

    def ours(image: Path) -> Array:
        run("mapwater", INPUT=image, OUTPUT=folder / "beach.tif")
        return read(folder / "beach.tif") == WATER

    def contour(image: Path) -> Array:
        bands = read(image).astype(np.float32)
        return cubic(bands[1] - bands[4], 4) > 0

    for name, method in (("`mapwater`", ours), ("MNDWI contour at 0", contour)):
        gaps = np.array(
            [
                metres - float(known[image.name[:10]][transect] or "nan")
                for image in sorted(beach.glob("images/*.tif"))
                if image.name[:10] in known
                for transect, metres in first_crossings(
                    method(image), image, beach / "transects.geojson"
                ).items()
            ]
        )
        gaps = gaps[~np.isnan(gaps)]
        yield [name, len(gaps), np.median(abs(gaps)), np.median(gaps), np.percentile(abs(gaps), 90)]


def _lake_row(folder: Path, blur: float, radii: tuple[int, ...]) -> list[Any]:
    errors = []
    for radius in radii:
        image = write_water_image(folder / "lake.tif", lake_cover(radius, blur, radius), radius)
        hectares = run("mapwater", INPUT=image, OUTPUT=folder / "water.tif")["WATER_HA"]
        errors.append(100 * (hectares / (np.pi * (30 * radius) ** 2 / 1e4) - 1))
    return [f"σ = {blur}", *errors]


def report(folder: Path) -> None:
    _scene_tables([WaterScene(DATA / "water" / name, folder) for name in SCENES])
    chips = [WaterScene(path, folder) for path in sorted((DATA / "water" / "chips").iterdir())]
    columns = ["method", "water found, mean", "least", "land called wet, most", "on"]
    print_table("The chips", columns, _chip_rows(chips))
    columns = ["method", "positions", "median distance, m", "median to seaward, m", "90% within, m"]
    print_table("Narrabeen, against CoastSat", columns, _beach_rows(folder))
    radii = 5, 7, 10, 20, 40
    rows = (_lake_row(folder, blur, radii) for blur in (0.3, 0.5))
    print_table("Error in a lake's area, %", ["blur", *(f"radius {r}" for r in radii)], rows)


def report_speed(folder: Path) -> None:
    """Whole commands, start-up included."""
    field = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(2400, 2400)), 8)
    cover = ndimage.gaussian_filter((field > np.quantile(field, 0.9)).astype(np.float32), 0.6)
    given = {"INPUT": write_water_image(folder / "image.tif", cover), "OUTPUT": folder / "map.tif"}
    profile = Profile(folder / "qgis").enable()
    unit = best_seconds(partial(baseline, speed_scene(folder, 2400), folder / "baseline.tif"))
    rows: list[list[Any]] = [["GDAL baseline", unit, 1.0, ""]]
    for name, more in (("`mapwater`", {}), ("With `SHORELINE`", {"SHORELINE": folder / "l.gpkg"})):
        seconds = best_seconds(partial(profile.run, "spm:mapwater", **given, **more))
        rows.append(
            [name, seconds, seconds / unit, peak_megabytes(profile, "mapwater", given | more)]
        )
    print_table("Water in 2400×2400 pixels", ["method", "seconds", "× baseline", "MB"], rows)
