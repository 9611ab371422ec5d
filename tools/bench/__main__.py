"""`make bench`: prints each part as Markdown tables."""

from __future__ import annotations

import argparse
import tempfile
from pathlib import Path

from .. import DATA
from . import (
    accuracy,
    dates,
    deliverables,
    findings,
    images,
    labelling,
    memory,
    noise,
    patterns,
    polygons,
    scenes,
    series,
    shifted,
    speed,
    updates,
    water,
)

PARTS = {
    "speed": speed.report,
    "speed-image": speed.report_image,
    "speed-water": water.report_speed,
    "speed-others": speed.report_others,
    "speed-area": deliverables.report_speed,
    "speed-polygons": polygons.report_speed,
    "accuracy": accuracy.report,
    "learned": noise.report,
    "scenes": scenes.report,
    "images": images.report,
    "labelling": labelling.report,
    "dates": dates.report,
    "updates": updates.report,
    "water": water.report,
    "series": series.report,
    "shifted": shifted.report,
    "patterns": patterns.report,
    "findings": findings.report,
    "outlines": deliverables.report_outlines,
    "polygons": polygons.report,
    "areas": deliverables.report_areas,
    "memory": memory.report,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; all by default")
    parts = parser.parse_args().parts or list(PARTS)
    if not set(parts) <= set(PARTS):
        parser.error(f"the parts are {', '.join(PARTS)}")
    if not (DATA / "maps" / "benchmark").is_dir():
        parser.error(f"{DATA} lacks the maps. Set SPM_DATA; docs/benchmarks.md lists the files.")
    for part in parts:
        with tempfile.TemporaryDirectory() as folder:
            PARTS[part](Path(folder))


if __name__ == "__main__":
    main()
