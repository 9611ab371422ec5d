"""Outlines and area estimates against the truth, and the time that a study area takes."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr
from scipy.spatial import cKDTree

from ..headless import run
from ..imagery import label_sample
from ..qgis_process import Profile
from .cases import Case, print_table, read, write
from .images import from_points
from .scenes import Scene
from .speed import seconds_in_qgis, speed_scene

_SAMPLES = 1000


def _outline(source: Path, code: int) -> tuple[np.ndarray, float]:
    """Its vertices in pixels, and its metres."""
    path = source.with_name("outline.gpkg")
    run("boundaries", INPUT=source, CLASS=code, OUTPUT=path)
    store, inverse = (
        ogr.Open(str(path)),
        gdal.InvGeoTransform(gdal.Open(str(source)).GetGeoTransform()),
    )
    lines = list(store.GetLayer(0))
    places = [p for line in lines for p in line.GetGeometryRef().GetPoints()]
    pixels = np.array([gdal.ApplyGeoTransform(inverse, *place) for place in places])
    return pixels, sum(line["length_m"] for line in lines)


def _disc_rows(folder: Path) -> Iterator[list[Any]]:
    disc = (np.hypot(*(np.indices((400, 400)) - 199.8)) < 150).astype(np.uint8)
    case = Case(folder, "disc", 4, write(folder / "disc.tif", disc, pixel=1))
    for key in ("map", "sharpenlearned", "hardclassify"):
        yield [f"`{key}`", 100 * (_outline(case.mapped(key), 1)[1] / (300 * np.pi) - 1)]


def _flood_rows(folder: Path) -> Iterator[list[Any]]:
    scene, water = Scene(folder, "spain"), 2
    truth, length = _outline(scene.folder / "reference.tif", water)
    fractions = scene.folder / "fractions.tif"
    run("estimatefractions", INPUT=scene.image, OUTPUT=fractions, **from_points(scene))
    for name, key, source, training in (
        ("`mapimage`", "mapimage", scene.image, from_points(scene)),
        ("Our fractions, hard classification", "hardclassify", fractions, {}),
        ("Random forest, hard classification", "hardclassify", scene.forest, {}),
    ):
        found, metres = _outline(scene.mapped(key, source, **training), water)
        there, back = cKDTree(truth).query(found)[0], cKDTree(found).query(truth)[0]
        yield [name, there.mean(), back.mean(), 100 * metres / length]


def report_outlines(folder: Path) -> None:
    print_table(
        "A disc of radius 150", ["restored by", "error of the length, %"], _disc_rows(folder)
    )
    columns = ["map", "to the reference", "from the reference", "length, % of the reference's"]
    print_table("The outline of Spain's flood", columns, _flood_rows(folder))


def _interval_rows(case: Case, drawn_on: Path, mapped: Path) -> list[list[Any]]:
    sample, table = mapped.with_name("sample.gpkg"), mapped.with_name("areas.csv")
    labels = read(mapped)
    truth = read(case.reference)[: len(labels), : labels.shape[1]]
    shares = np.array([(truth == code).mean() for code in np.unique(labels)])
    covered, plainly, widths, margins = [], [], [], []
    for seed in range(_SAMPLES):
        sample.unlink(missing_ok=True)
        run("samplepoints", INPUT=drawn_on, SEED=seed, OUTPUT=sample)
        label_sample(sample, case.reference)
        result = run("estimateareas", INPUT=mapped, POINTS=sample, OUTPUT=table, REPORT=None)
        estimated, margin, lower, upper = np.loadtxt(
            table, delimiter=",", skiprows=1, usecols=(3, 4, 11, 12)
        ).T
        areas = shares * estimated.sum()
        pcc_covered = abs(result["PCC"] - 100 * (labels == truth).mean()) <= result["PCC_MARGIN"]
        covered.append((lower <= areas) & (areas <= upper))
        plainly.append([*(abs(estimated - areas) <= margin), pcc_covered])
        widths.append(upper - lower)
        margins.append(2 * margin)
    return [
        ["share of the area, %", *(100 * shares), ""],
        ["`lower_ha` to `upper_ha` covers, %", *(100 * np.mean(covered, axis=0)), ""],
        ["± `margin_ha` covers, %", *(100 * np.mean(plainly, axis=0))],
        ["ratio of their widths", *(np.sum(widths, axis=0) / np.sum(margins, axis=0)), ""],
    ]


def report_areas(folder: Path) -> None:
    case = Case(folder, "Raleigh", 8)
    hard = Path(shutil.copy(case.mapped("hardclassify"), folder / "hard.tif"))
    mapped = case.mapped("map")
    columns = ["", *(f"class {code}" for code in np.unique(read(mapped))), "PCC"]
    print_table("Drawn on the subpixel map", columns, _interval_rows(case, mapped, mapped))
    print_table("Drawn on the hard map", columns, _interval_rows(case, hard, mapped))


def report_speed(folder: Path) -> None:
    profile, scene = Profile(folder / "qgis").enable(), speed_scene(folder, 2400)
    given = {"INPUT": scene, "ALLOCATION": "Automatic", "OUTPUT": folder / "map.tif"}
    tiny = given | {"INPUT": speed_scene(folder, 16), "OUTPUT": folder / "tiny.tif"}
    middle = {
        "EXTENT": f"{900 * 120},{1140 * 120},-{1140 * 120},-{900 * 120}",
        "OUTPUT": folder / "part.tif",
    }
    whole, part = (
        next(seconds_in_qgis(profile, "map", p, tiny, "map")) for p in (given, given | middle)
    )
    differing = (read(folder / "part.tif") != read(folder / "map.tif")[3600:4560, 3600:4560]).sum()
    columns = ["seconds, whole", "seconds, 1%", "ratio", "subpixels that differ"]
    print_table("A study area", columns, [[whole, part, f"{part / whole:.3f}", differing]])
