"""Peak memory of whole processes, QGIS included, at two sizes ten times apart."""

from __future__ import annotations

import json
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .. import ROOT
from ..headless import run, start
from .cases import print_table
from .speed import BICUBIC_UOC, ZOOM, speed_scene


def _measure(key: str, parameters: dict[str, Any]) -> list[float]:
    command = [sys.executable, "-m", __name__, key, json.dumps(parameters, default=str)]
    output = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    return json.loads(output.splitlines()[-1])


def _rows(folder: Path) -> Iterator[list[Any]]:
    scenes = {side: speed_scene(folder, side) for side in (64, 1200, 2400, 3800, 7600)}
    trials = [
        ("Bicubic + UOC", "map", BICUBIC_UOC, (2400, 7600)),
        ("`accuracy`", "accuracy", {}, (2400, 7600)),
        ("`landscape`", "landscape", {}, (2400, 7600)),
        ("Learned + LOT", "map", {}, (1200, 3800)),
        ("`pixelswap`", "pixelswap", {}, (1200, 3800)),
        ("`spms`", "spms", {}, (1200, 3800)),
    ]
    for name, key, parameters, sides in trials:
        figures = []
        for side in (64, *sides):
            mapped = folder / f"map {side}.tif"
            given = {"INPUT": scenes[side], "ZOOM": ZOOM, "OUTPUT": mapped, **parameters}
            if key in ("accuracy", "landscape"):
                given = {"INPUT": mapped, "OUTPUT": folder / "table.csv"}
                given |= (
                    {"REFERENCE": mapped, "FRACTIONS": scenes[side]} if key == "accuracy" else {}
                )
            figures.append(_measure(key, given))
        (idle, _), (small, quick), (large, slow) = figures
        yield [
            name,
            "{}² and {}²".format(*sides),
            round(idle),
            round(small),
            round(large),
            slow / quick,
        ]


def report(folder: Path) -> None:
    columns = [
        "method",
        "coarse pixels",
        "MB at 64²",
        "MB, smaller",
        "MB, larger",
        "time, larger / smaller",
    ]
    print_table("Peak memory", columns, _rows(folder))


if __name__ == "__main__":
    start()
    started = time.perf_counter()
    run(sys.argv[1], **json.loads(sys.argv[2]))
    # Unlike getrusage's figure, this one does not inherit the parent's peak.
    kilobytes = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]
    print(json.dumps([int(kilobytes) / 1024, time.perf_counter() - started]))
