"""Lines and points on generated scenes, and seams between tiles."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from subpixel_mapping.core import apply, degrade
from subpixel_mapping.core.assess.landscape import landscape_indexes
from subpixel_mapping.core.patterns import Pattern, PatternMapper, Recogniser
from subpixel_mapping.core.prepare.scaling import is_mixed
from subpixel_mapping.core.rearrange import (
    MRF,
    AttractionRepulsion,
    HybridSwap,
    LinearSwap,
    PixelSwap,
)
from subpixel_mapping.core.scene import AREA_CLASSES, LINE, POINT
from subpixel_mapping.core.tile import enlarge

from ..headless import run
from .cases import Case, print_table, read

_METHODS: dict[str, tuple[str, dict[str, Any]]] = {
    "SPSAM + UOC": ("map", {"METHOD": "SPSAM", "ALLOCATION": "UOC"}),
    "`pixelswap`": ("pixelswap", {}),
    "`linearswap`": ("linearswap", {}),
    "`spms`": ("spms", {}),
    "`spms`, Learned areas": ("spms", {"AREAS": "Learned"}),
    "Learned + LOT": ("map", {}),
}
PRINTED_SPMS: dict[str, Any] = {"LINES": "Printed", "POINTS": "Printed", "INTEGRATION": "Overlay"}


class Measures(NamedTuple):
    pcc: float
    near_lines: float
    pieces: int
    aggregation: float


def generated_case(folder: Path, zoom: int, **scene: Any) -> Case:
    path = folder / f"scene {zoom}.tif"
    run("syntheticscene", SIZE=600 // zoom * zoom, OUTPUT=path, **scene)
    return Case(folder, "scene", zoom, path)


def printed_patterns(case: Case) -> Path:
    off: dict[str, Any] = {"MAX_LINE_COVER": 1, "MAX_LINE_INTERIOR": 1, "MIN_REGION_MASS": 0}
    return case.mapped("patterns", ALPHA=1, ATTACH_FRINGES=False, **off)


def pattern_measures(case: Case, mapped: Path) -> Measures:
    labels, truth, fractions = read(mapped) - 1, read(case.reference) - 1, read(case.fractions)
    mixed = is_mixed(fractions)
    right = [
        (labels == truth)[enlarge(m, case.zoom)].mean()
        for m in (mixed, mixed & (fractions[LINE] > 0))
    ]
    lines, points = landscape_indexes(labels, LINE), landscape_indexes(labels, POINT)
    return Measures(
        round(100 * right[0], 2),
        round(100 * right[1], 2),
        lines.patches,
        round(points.aggregation, 2),
    )


def _scene_rows(folder: Path, size: int) -> Iterator[list[Any]]:
    case = generated_case(folder, 5, SEED=size, LINE_WIDTH=size, POINT_SIZE=size)
    fractions = read(case.fractions)
    kinds = np.array([Pattern.AREA] * AREA_CLASSES + [Pattern.LINE, Pattern.POINT])[:, None, None]
    rightly = read(case.mapped("patterns")) == kinds
    typed = 100 * rightly[is_mixed(fractions) & (fractions > 0)].mean()
    yield [size, "reference", *pattern_measures(case, case.reference)[1:], ""]
    for name, (key, parameters) in _METHODS.items():
        measures = pattern_measures(case, case.mapped(key, **parameters))
        yield [size, name, *measures[1:], typed if name == "`spms`" else ""]


def _zoom_rows(folder: Path, width: int) -> Iterator[list[Any]]:
    scenes = [generated_case(folder, z, SEED=10 + width, LINE_WIDTH=width) for z in range(2, 11)]
    yield [width, "reference", *(pattern_measures(case, case.reference).pieces for case in scenes)]
    for name in ("SPSAM + UOC", "`spms`", "Learned + LOT"):
        key, parameters = _METHODS[name]
        found = [pattern_measures(case, case.mapped(key, **parameters)) for case in scenes]
        yield [width, name, *(f"{m.near_lines:.1f} / {m.pieces}" for m in found)]


def _seam_rows(folder: Path) -> Iterator[list[Any]]:
    case = Case(folder, "Denver", 4)
    truth = read(case.reference)
    codes = np.unique(truth)
    fractions = degrade(np.searchsorted(codes, truth).astype(np.uint8), 4)
    edge = np.isin(np.arange(fractions.shape[1]) % 256, (0, 255))
    borders = enlarge((edge[:, None] | edge) & is_mixed(fractions), 4)
    mappers = {
        "pixelswap": PixelSwap,
        "linearswap": LinearSwap,
        "hybridswap": HybridSwap,
        "mrf": MRF,
    }
    for key, mapper in {
        **mappers,
        "attractionrepulsion": AttractionRepulsion,
        "spms": PatternMapper,
    }.items():
        whole = codes[apply(mapper(4), fractions, patterns=Recogniser(4).patterns(fractions))]
        yield [
            f"`{key}`",
            *(100 * (m == truth)[borders].mean() for m in (read(case.mapped(key)), whole)),
        ]


def report(folder: Path) -> None:
    print_table(
        "Lines and points at S = 5",
        [
            "line width and point size",
            "map",
            "PCC in pixels with a line",
            "pieces of line",
            "AI of points",
            "typed rightly, %",
        ],
        (row for size in (1, 2, 3) for row in _scene_rows(folder, size)),
    )
    print_table(
        "PCC in pixels with a line, and its pieces",
        ["line width", "map", *(f"S = {zoom}" for zoom in range(2, 11))],
        (row for width in (1, 2, 3) for row in _zoom_rows(folder, width)),
    )
    print_table(
        "PCC along tile borders, Denver 4", ["method", "tiled", "untiled"], _seam_rows(folder)
    )
