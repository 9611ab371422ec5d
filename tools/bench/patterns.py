"""Lines and points on generated scenes, and seams between tiles."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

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
    "Learned + LOT": ("map", {}),
}


def _scene_rows(folder: Path, size: int) -> Iterator[list[Any]]:
    scene = folder / "scene.tif"
    run("syntheticscene", SIZE=600, SEED=size, LINE_WIDTH=size, POINT_SIZE=size, OUTPUT=scene)
    case, truth = Case(folder, "scene", 5, scene), read(scene) - 1
    fractions = read(case.fractions)
    near_lines = enlarge(fractions[LINE] > 0, 5)
    kinds = np.array([Pattern.AREA] * AREA_CLASSES + [Pattern.LINE, Pattern.POINT])[:, None, None]
    typed = (
        100 * (read(case.mapped("patterns")) == kinds)[is_mixed(fractions) & (fractions > 0)].mean()
    )
    maps = {
        name: read(case.mapped(key, **parameters)) - 1
        for name, (key, parameters) in _METHODS.items()
    }
    for name, labels in {"reference": truth, **maps}.items():
        lines, points = landscape_indexes(labels, LINE), landscape_indexes(labels, POINT)
        right = 100 * (labels == truth)[near_lines].mean()
        yield [
            size,
            name,
            right,
            lines.patches,
            points.aggregation,
            typed if name == "`spms`" else "",
        ]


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
        "PCC along tile borders, Denver 4", ["method", "tiled", "untiled"], _seam_rows(folder)
    )
