"""A scene of three stripes that any classifier gets right, for tests of how inputs are read."""

import json
from pathlib import Path

import numpy as np

from support import NORTH, WEST, read, write
from tools.headless import Log, run

SIDE = 36
NAMES = "forest", "soil", "water"
BANDS = "blue", "green", "red", "nir", "swir1", "swir2"
SPECTRA = np.array(
    [
        [300, 550, 350, 3500, 1500, 700],
        [1100, 1500, 1900, 2600, 3300, 2900],
        [600, 500, 300, 150, 80, 60],
    ]
)
LABELS = np.tile(np.arange(SIDE) // 12, (SIDE, 1))
SPOTS = [(k, row, 12 * k + col) for k in range(3) for row in range(9, 34, 4) for col in (3, 8)]
"""The label, row and column of each training pixel. They leave the first rows free for gaps."""


def image(seed=0):
    noise = np.random.default_rng(seed).normal(1, 0.05, (6, SIDE, SIDE))
    return (SPECTRA[LABELS].transpose(2, 0, 1) * noise).astype(np.uint16)


def truth(codes=(1, 2, 3)):
    return np.array(codes, np.uint8)[LABELS].repeat(2, axis=0).repeat(2, axis=1)


def point(row, col):
    return {"type": "Point", "coordinates": [WEST + 40 * col + 20, NORTH - 40 * row - 20]}


def box(row, col, height=1, width=1, order=(0, 1, 2, 3, 0)):
    corners = [(0, 0), (width, 0), (width, height), (0, height)]
    ring = [[WEST + 40 * (col + corners[i][0]), NORTH - 40 * (row + corners[i][1])] for i in order]
    return {"type": "Polygon", "coordinates": [ring]}


def write_features(rows, path="training.geojson"):
    """Each row is a geometry, and a class or a dictionary of fields."""
    features = [
        {
            "type": "Feature",
            "geometry": geometry,
            "properties": values if isinstance(values, dict) else {"class": values},
        }
        for geometry, values in rows
    ]
    crs = {"type": "name", "properties": {"name": "EPSG:32633"}}
    content = {"type": "FeatureCollection", "crs": crs, "features": features}
    Path(path).write_text(json.dumps(content))
    return path


def points(label=lambda index, k: k + 1, path="training.geojson"):
    rows = ((point(row, col), label(index, k)) for index, (k, row, col) in enumerate(SPOTS))
    return write_features(rows, path)


def parameters(**given):
    defaults = {"CLASS_FIELD": "class", "ZOOM": 2, "OUTPUT": "out.tif"}
    if "INPUT" not in given:
        defaults["INPUT"] = write("image.tif", image(), names=BANDS)
    if not {"TRAINING", "TRAINING_MAP", "MODEL"} & set(given):
        defaults["TRAINING"] = points()
    return defaults | given


def classified(**given):
    """The map, and all warnings in one text."""
    log = Log()
    run("mapimage", log, **parameters(**given))
    return read("out.tif"), " ".join(log.warnings)


def is_right(codes, wanted=None):
    return (codes == (truth() if wanted is None else wanted)).mean() > 0.97
