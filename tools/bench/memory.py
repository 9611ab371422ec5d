"""Peak memory of the whole qgis_process, at two sizes ten times apart."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..headless import plain_parameters
from ..qgis_process import Profile
from .cases import print_table, with_noise
from .speed import BICUBIC_UOC, ZOOM, earlier_map, image_inputs, speed_scene

# A small process in between, because a child's figure starts from its parent's.
_WATCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], capture_output=True, check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def peak_megabytes(profile: Profile, key: str, parameters: dict[str, Any]) -> int:
    command = profile.command(f"spm:{key}", **plain_parameters(key, parameters))
    watched = [sys.executable, "-c", _WATCHER, *command]
    return round(int(subprocess.check_output(watched, env=profile.environment)) / 1024)


def _rows(folder: Path) -> Iterator[list[Any]]:
    profile = Profile(folder / "qgis").enable()
    exact = {side: speed_scene(folder, side) for side in (64, 1200, 2400, 3800, 7600)}
    noisy = {side: with_noise(exact[side], 0.08) for side in (64, 1200, 3800)}
    automatic: dict[str, Any] = {"ALLOCATION": "Automatic"}
    trials = [
        ("Bicubic + UOC", "map", BICUBIC_UOC, exact, (2400, 7600)),
        ("`accuracy`", "accuracy", {}, exact, (2400, 7600)),
        ("`landscape`", "landscape", {}, exact, (2400, 7600)),
        ("Learned + Automatic", "map", automatic, exact, (1200, 3800)),
        ("The same, σ = 0.08", "map", automatic, noisy, (1200, 3800)),
        ("With `EARLIER`", "map", automatic | {"EARLIER": True}, exact, (1200, 3800)),
        ("`pixelswap`", "pixelswap", {}, exact, (1200, 3800)),
        ("`spms`", "spms", {}, exact, (1200, 3800)),
    ]
    for name, key, parameters, scenes, sides in trials:
        figures = []
        # The first run may compile, and is left out.
        for side in (64, 64, *sides):
            mapped = folder / f"map {side}.tif"
            given = {"INPUT": scenes[side], "ZOOM": ZOOM, "OUTPUT": mapped, **parameters}
            if key in ("accuracy", "landscape"):
                given = {"INPUT": mapped, "OUTPUT": folder / "table.csv"}
            if "EARLIER" in given:
                given["EARLIER"] = earlier_map(folder, side)
            if key == "accuracy":
                given |= {"REFERENCE": mapped, "FRACTIONS": scenes[side]}
            figures.append(peak_megabytes(profile, key, given))
        yield [name, "{}² and {}²".format(*sides), *figures[1:]]
    images = [image_inputs(folder, side) for side in (64, 760, 2400)]
    for name in images[0]:
        yield [
            name,
            "760² and 2400²",
            *(peak_megabytes(profile, "mapimage", i[name]) for i in images),
        ]


def report(folder: Path) -> None:
    columns = ["method", "coarse pixels", "MB at 64²", "MB, smaller", "MB, larger"]
    print_table("Peak memory", columns, _rows(folder))
