"""A real beach through a year, and how a series' time and memory grow with its dates."""

from __future__ import annotations

import csv
import shutil
import time
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path
from typing import Any

import numpy as np
from scipy import stats

from .. import DATA
from ..headless import run
from ..imagery import lake_cover, write_water_image
from ..qgis_process import Profile
from .cases import print_table
from .memory import peak_megabytes
from .water import coastsat


def _rows(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


def _beach_rows(folder: Path) -> Iterator[list[Any]]:
    beach = shutil.copytree(DATA / "series" / "narrabeen", folder / "beach")
    given = {"INPUT_FOLDER": beach / "images", "TRANSECTS": beach / "transects.geojson"}
    run("mapseries", None, **given, FOLDER=folder / "maps")
    known, found = coastsat(beach), _rows(folder / "maps" / "transects.csv")
    for name in dict.fromkeys(row["transect"] for row in found):
        years, ours, theirs = np.transpose(
            [
                (
                    date.fromisoformat(row["date"]).toordinal() / 365.25,
                    float(row["distance_m"]),
                    float(known[row["date"]][name]),
                )
                for row in found
                if row["transect"] == name and row["distance_m"] and known[row["date"]][name]
            ]
        )
        fits = (stats.linregress(years, metres) for metres in (ours, theirs))
        trends = [f"{fit.slope:.1f} ± {fit.stderr:.1f}" for fit in fits]
        gap, agreement = np.median(abs(ours - theirs)), np.corrcoef(ours, theirs)[0, 1]
        yield [name, len(ours), ours.mean(), theirs.mean(), gap, agreement, *trends]


def _growth_rows(folder: Path) -> Iterator[list[Any]]:
    profile = Profile(folder / "qgis").enable()
    image = write_water_image(folder / "lake.tif", lake_cover(100, side=400))
    for count, runs in ((1, 3), (10, 10), (100, 3)):
        images = folder / f"{count} dates"
        images.mkdir()
        for step in range(count):
            shutil.copy(image, images / f"{date(2020, 1, 1) + timedelta(5 * step)}.tif")
        outputs = {"OUTPUT": "a.csv", "BOUNDARIES": "b.gpkg", "FREQUENCY": "f.tif"}
        given = {name: folder / file for name, file in (outputs | {"REPORT": "r.html"}).items()}
        start, given = time.perf_counter(), {"INPUT_FOLDER": images, **given}
        peaks = [peak_megabytes(profile, "mapseries", given) for _ in range(runs)]
        seconds = (time.perf_counter() - start) / runs
        yield [count, runs, seconds, min(peaks), round(np.median(peaks)), max(peaks)]


def report(folder: Path) -> None:
    columns = ["transect", "dates", "mean, m", "CoastSat's", "median difference, m", "correlation"]
    columns += ["trend, m a year", "CoastSat's"]
    print_table("Narrabeen's transects", columns, _beach_rows(folder))
    columns = ["dates", "runs", "seconds", "least peak, MB", "median", "greatest"]
    print_table("A lake in 400×400 pixels", columns, _growth_rows(folder))
