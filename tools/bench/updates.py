"""Real images with made-up earlier maps: scattered change, one large change, and a shift."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal

from .. import DATA
from ..headless import Log, run
from .cases import copied, print_table, read, with_mean
from .dates import Score, change_score, print_change_scores
from .images import from_points
from .scenes import NAMES, Scene


def _against(scene: Scene, mapped: Path, earlier: Path) -> Score:
    maps = [read(path) for path in (mapped, earlier, scene.folder / "reference.tif")]
    return change_score(*(codes[maps[2] > 0] for codes in maps))


def _with_points(scene: Scene, earlier: Path | None, **more: Any) -> Path:
    model = scene.folder / "points.spm"
    given = {"MODEL": model} if model.exists() else from_points(scene) | {"OUTPUT_MODEL": model}
    return scene.mapped("mapimage", scene.image, EARLIER=earlier, **given, **more)


METHODS: dict[str, Callable[[Scene, Path], Path]] = {
    "`mapimage` with the points and `EARLIER`": _with_points,
    "`mapimage` with the points alone": lambda s, _: _with_points(s, None),
    "`mapimage` with `EARLIER` alone": lambda s, old: s.mapped("mapimage", s.image, EARLIER=old),
    "`map` on the forest's fractions, with `EARLIER`": lambda s, old: s.mapped(
        "map", s.forest, EARLIER=old, ALLOCATION="Automatic"
    ),
    "The earlier map as it is": lambda _, old: old,
}


def updated(method: str, name: str, scene: Scene) -> Score:
    earlier = scene.folder / f"{name}.tif"
    return _against(scene, METHODS[method](scene, earlier), earlier)


def _half_a_pixel_off(scene: Scene, source: Path) -> Path:
    path = scene.folder / "shifted.tif"
    dataset = gdal.Translate(str(path), str(source))
    x, width, _, y, _, height = dataset.GetGeoTransform()
    steps = scene.zoom / 2
    dataset.SetGeoTransform((x + steps * width, width, 0, y + steps * height, 0, height))
    return path


def _shift_rows(scenes: list[Scene]) -> Iterator[list[Any]]:
    for is_shifted in (False, True):
        for align in (False, True):
            scores = []
            for scene in scenes:
                old = scene.folder / "outdated.tif"
                given = _half_a_pixel_off(scene, old) if is_shifted else old
                scores.append(_against(scene, _with_points(scene, given, ALIGN=align), old).pcc)
            place = "Half a pixel off" if is_shifted else "In place"
            yield with_mean(f"{place}, {'with' if align else 'without'} `ALIGN`", scores)


def water_shift(folder: Path, name: str) -> tuple[np.ndarray, np.ndarray]:
    """In metres east and north: the correction that ALIGN finds, and the published one."""
    files = [DATA / "water" / name / f"{f}.tif" for f in ("image", "reference_unshifted")]
    image, mask = (copied(file, folder) for file in files)
    log = Log()
    given = {"INPUT": image, "TRAINING_MAP": mask, "ZOOM": 10, "ALIGN": True}
    run("estimatefractions", log, **given, OUTPUT=folder / "fractions.tif")
    found = re.findall(r"by x (\S+) and y (\S+),", " ".join(log.infos))[0]
    before, after = read(mask), read(DATA / "water" / name / "reference.tif")
    steps = max(
        np.ndindex(15, 15),
        key=lambda s: np.count_nonzero((np.roll(before, np.subtract(s, 7), (0, 1)) == after)[::4]),
    )
    return np.array(found, float), 3.0 * np.array([steps[1] - 7, 7 - steps[0]])


def report(folder: Path) -> None:
    scenes = [Scene(folder, name) for name in NAMES]
    names = [scene.name for scene in scenes]
    for title, name in (("Scattered change", "outdated"), ("One large change", "converted")):
        print_change_scores(title, scenes, {m: partial(updated, m, name) for m in METHODS})
    print_table(
        "Of the large change, % found",
        ["method", *names, "mean"],
        (
            with_mean(m, [updated(m, "converted", scene).changes_found for scene in scenes])
            for m in list(METHODS)[:2]
        ),
    )
    print_table("A shifted earlier map", ["earlier map", *names, "score"], _shift_rows(scenes))
    rows = []
    for name in ("wageningen", "guatemala"):
        found, known = water_shift(folder, name)
        rows.append([name.capitalize(), *found, *known, float(np.hypot(*(found - known)))])
    print_table("Real shifts, m", ["scene", "x found", "y found", "x", "y", "error"], rows)
