"""The README's picture of a real shoreline. It needs the public data."""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from . import DATA
from .bench.water import WATER, WaterScene

_CROP = np.s_[222:300, 165:275]
"""In the image's pixels."""


def draw(scene: WaterScene, destination: str) -> None:
    colours = np.dstack([scene.bands[name] for name in ("swir1", "nir", "red")])[_CROP]
    colours = (colours / np.percentile(colours, 99, axis=(0, 1))).clip(0, 1) ** 0.8
    fine = tuple(slice(part.start * scene.zoom, part.stop * scene.zoom) for part in _CROP)
    panels = {
        "The usual water index (MNDWI), cut at 0": scene.contour(by_otsu=False),
        "Map water and shorelines": scene.ours(),
        "The topographic map": scene.reference == WATER,
    }
    figure = Figure((12, 3.15), layout="constrained")
    for axes, (title, water) in zip(figure.subplots(1, len(panels)), panels.items()):
        height, width = water[fine].shape
        axes.imshow(colours, extent=(0, width, height, 0), interpolation="nearest")
        axes.contour(water[fine], [0.5], colors="#ffe600", linewidths=1)
        axes.set_title(title)
        axes.set_axis_off()
    figure.savefig(destination, dpi=100)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        draw(WaterScene(DATA / "water" / "wageningen", Path(folder)), sys.argv[1])
