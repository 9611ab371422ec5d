"""Runs several methods on the same fractions and scores them against one reference."""

from __future__ import annotations

import re
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..core.assess.accuracy import Accuracy, confusion_matrix
from ..core.assess.comparison import Comparison, Contender
from ..core.image.sources import CELL_SIDE
from ..core.legend import Legend
from ..core.runtime.errors import InputError
from ..core.runtime.runner import SURVEY
from ..core.tile import NODATA, Array, enlarge
from ..core.window import Window
from ..rasters.classmap import ClassMap
from ..rasters.fractions import Fractions
from ..rasters.gdal_calls import writing
from ..rasters.grid import Grid
from ..rasters.image import Image
from ..rasters.reader import Source
from ..rasters.run import Run
from ..rasters.training import Training
from ..rasters.writer import Layout, Writer
from .accuracy import Assessment
from .allocatemax import write_largest_class
from .degrade import write_degraded, write_degraded_image
from .unmix import Endmembers, write_unmixed

_CROP_SIDE = 160

WriteMap = Callable[[str], None]
"""Writes one method's map to a path."""


class Trial(NamedTuple):
    """Coarse fractions and the fine map that they should give back."""

    fractions: Fractions
    reference: Source


def trial_from_map(run: Run, reference: Source, zoom: int) -> Trial:
    coarse = run.outputs.scratch("fractions.tif")
    write_degraded(run, ClassMap(run, reference), zoom, coarse)
    return Trial(Fractions(run, Source(coarse)), reference)


def trial_from_image(run: Run, image: Image, endmembers: Endmembers, zoom: int) -> Trial:
    """The pyramid check (Tong et al. 2013, IV-D), against the fine image's own classification."""
    fine, reference, degraded, coarse = map(
        run.outputs.scratch, ("fine.tif", "reference.tif", "image.tif", "fractions.tif")
    )
    with run.portion(0.6):
        write_unmixed(run, image, endmembers, fine)
    write_largest_class(run, Source(fine), reference)
    write_degraded_image(run, image, zoom, degraded)
    write_unmixed(run, Image(run, Source(degraded)), endmembers, coarse)
    return Trial(Fractions(run, Source(coarse)), Source(reference))


def unseen_reference(run: Run, reference: ClassMap, training: Training, grid: Grid) -> Source:
    """The reference on the subpixels of `grid`, without the pixels that hold any training."""
    zoom, path, cells = training.zoom, run.outputs.scratch("reference.tif"), set(training.cells)
    fine, layout = grid.refined(zoom), Layout.class_map(reference.legend)
    read = reference.reader(grid=fine)

    def unseen(cell: Window) -> Array:
        labels = read(cell.scaled(zoom))
        if cell in cells:
            labels = np.where(enlarge(training.cover(cell).any(axis=0), zoom), NODATA, labels)
        return labels.astype(np.uint8)

    left = False
    with Writer(run, path, fine, layout, CELL_SIDE * zoom) as writer:
        for cell, labels in run.tiles(grid.windows(CELL_SIDE), unseen, share=SURVEY):
            writer.write(cell.scaled(zoom), layout.encode(labels))
            left |= bool((labels != NODATA).any())
    if not left:
        raise InputError(
            "“{name}” covers no part of the image outside the training data. Give a reference "
            "for other ground than the training.",
            name=reference.name,
        )
    return Source(path, reference.name)


def compare_methods(
    run: Run,
    trial: Trial,
    methods: Mapping[str, WriteMap],
    mixed_only: bool,
    folder: str,
    suffix: str,
) -> tuple[Comparison, Legend]:
    """The maps are kept in `folder`, if one is given, under their method's name and `suffix`."""
    maps, seconds = [], []
    for index, (name, write_map) in enumerate(methods.items()):
        run.info("Running {method}…", method=name)
        path, started = _map_path(run, folder, name + suffix), time.perf_counter()
        run.record("METHODS", [name])
        with run.portion(1 / (len(methods) + 1 - index)):
            write_map(path)
        seconds.append(time.perf_counter() - started)
        maps.append(ClassMap(run, Source(str(run.outputs.stage(path)), name)))
        maps[-1].raster.release()
    reference = ClassMap(run, trial.reference)
    everywhere = Assessment(run, maps, reference)
    scored = Assessment(run, maps, reference, trial.fractions) if mixed_only else everywhere
    count, classes = len(maps), len(everywhere.legend)

    def matrices(*layers: Array) -> Array:
        return np.array([confusion_matrix(labels, layers[-1], classes) for labels in layers[:-1]])

    def wins(*layers: Array) -> Array:
        right = [(labels == layers[-1]) & (labels != NODATA) for labels in layers[:-1]]
        return np.array([[np.count_nonzero(first > second) for second in right] for first in right])

    with run.portion(0.4):
        overall = everywhere.total(matrices)
    with run.portion(0.5):
        within = scored.total(matrices) if mixed_only else overall
    scored.check_count(int(within[0].sum()))
    crops = everywhere.labels(_busiest_window(reference, maps[0].grid.window))
    contenders = [
        Contender(name, Accuracy(within[i]), Accuracy(overall[i]).pcc, seconds[i], crops[i])
        for i, name in enumerate(methods)
    ]
    run.record("METHODS", list(methods))
    metres = maps[0].grid.pixel_metres if maps[0].grid.crs else 0
    return Comparison(
        contenders, scored.total(wins), crops[count], mixed_only, metres
    ), everywhere.legend


def _map_path(run: Run, folder: str, method: str) -> str:
    if not folder:
        return run.outputs.scratch("map.tif")
    with writing(Path(folder)):
        Path(folder).mkdir(parents=True, exist_ok=True)
    return str(Path(folder, re.sub(r'[\\/:*?"<>|]', "-", method) + ".tif"))


def _busiest_window(reference: ClassMap, extent: Window) -> Window:
    """Of a few places, the one with the most boundaries between classes."""
    height, width, read = (
        min(_CROP_SIDE, extent.height),
        min(_CROP_SIDE, extent.width),
        reference.reader(),
    )

    def boundaries(window: Window) -> int:
        labels = read(window)
        return int(
            np.count_nonzero(
                (labels[1:] != labels[:-1]) & (np.maximum(labels[1:], labels[:-1]) != NODATA)
            )
        )

    rows, cols = (
        np.linspace(0, room, 5).astype(int).tolist()
        for room in (extent.height - height, extent.width - width)
    )
    return max((Window(row, col, height, width) for row in rows for col in cols), key=boundaries)
