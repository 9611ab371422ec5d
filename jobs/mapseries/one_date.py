"""Maps one date onto the common grid, or keeps the map that an earlier run finished."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...core.assess.series import View
from ...core.legend import make_legend
from ...core.runtime.errors import InputError
from ...core.runtime.text import tr
from ...core.tile import NODATA, Array
from ...core.window import Window
from ...rasters.classmap import TILE_SIDE
from ...rasters.gdal_calls import writing
from ...rasters.grid import Grid
from ...rasters.image import NothingClear
from ...rasters.image_facts import DATE_TAG
from ...rasters.reader import Raster, Source
from ...rasters.resampling import nearest
from ...rasters.run import Run
from ...rasters.study_area import Region, StudyArea
from ...rasters.writer import Layout, Writer
from .inventory import Piece
from .methods import Method, Opened

_KEY_TAG = "SPM_SERIES_KEY"
_NOTES_TAG = "SPM_SERIES_NOTES"


class Finished(NamedTuple):
    day: date
    map: str
    view: str
    """On the grid of the pixels, where the map is on that of the subpixels."""
    notes: list[str]


class Plan(NamedTuple):
    """What all dates share."""

    method: Method
    region: Region
    folder: Path
    settings: str
    """All that bears on a map, beside its images and the grid."""
    least_clear: float
    """In percent."""

    def paths(self, day: date) -> tuple[str, str]:
        folder = self.folder
        return str(folder / f"map_{day}.tif"), str(folder / "clouds" / f"clouds_{day}.tif")


def _view_layout() -> Layout:
    names = tr("Clear"), tr("Looks like cloud"), tr("Masked")
    return Layout.class_map(make_legend(zip(View, names, ("#2e7d43", "#e3f0fa", "#8892a0"))))


def _key(plan: Plan, pieces: Sequence[Piece]) -> str:
    """It changes whenever the map could."""
    facts: list[object] = [plan.settings, plan.region.grid, plan.least_clear]
    for piece in pieces:
        sources = [piece.source, *piece.more, *filter(None, [piece.mask])]
        facts += [
            (s.crs, s.ignore_file_nodata, [*filter(None, s.nodata_ranges.values())])
            for s in sources
        ]
        for file in sorted(set(piece.files)):
            facts.append(os.path.abspath(file))
            with suppress(OSError):
                facts.append((os.path.getsize(file), os.stat(file).st_mtime_ns))
    return hashlib.sha256(repr(facts).encode()).hexdigest()


def kept(plan: Plan, day: date, pieces: Sequence[Piece]) -> Finished | None:
    """The date as an earlier run left it, if its inputs and settings were the same."""
    tags = []
    for path in filter(os.path.exists, plan.paths(day)):
        with suppress(InputError):
            raster = Raster(Source(path))
            raster.close()
            tags.append(raster.metadata)
            if _KEY_TAG not in raster.metadata:
                break
    if not all(_KEY_TAG in found for found in tags):
        raise InputError(
            "“{path}” was not made by this algorithm, and would be replaced. Move it, or choose "
            "another FOLDER.",
            path=path,
        )
    if [found[_KEY_TAG] for found in tags] != [_key(plan, pieces)] * 2:
        return None
    return Finished(day, *plan.paths(day), json.loads(tags[0].get(_NOTES_TAG, "[]")))


def map_date(
    run: Run, plan: Plan, day: date, pieces: Sequence[Piece], skip: Callable[[Piece, str], None]
) -> Finished:
    """`run` is the date's own, so that its files appear as soon as it ends."""
    destination, view_destination = plan.paths(day)
    with writing(plan.folder):
        Path(view_destination).parent.mkdir(parents=True, exist_ok=True)
    run.outputs.reserve(view_destination)
    run.outputs.reserve(destination)
    run.record("INPUTS", [source.name for p in pieces for source in (p.source, *p.more)])
    run.study_area = StudyArea.under(plan.region.grid)
    views, opened = [], []
    for piece in pieces:
        try:
            with run.portion(0.2 / len(pieces)):
                image = Opened(run, piece, plan.method)
                views.append(_saved_view(run, image.grid, image.view))
            opened.append((image, views[-1]))
        except NothingClear as error:
            views.append(_saved_view(run, error.grid, _all_masked))
        except InputError as error:
            if len(pieces) == 1:
                raise
            skip(piece, str(error))
    _require_clear(run, plan, views)
    maps = []
    for index, (image, view) in enumerate(opened):
        with run.portion(0.85 / (len(opened) - index)):
            image.write_map(path := run.outputs.scratch("map.tif"))
        maps.append((run.open(Source(path)), view))
    notes = [without_names(note, pieces) for note in run.warnings]
    tags = {_KEY_TAG: _key(plan, pieces), _NOTES_TAG: json.dumps(notes), DATE_TAG: str(day)}
    run.metadata = {**run.metadata, **tags}
    _write_mosaic(run, plan, maps, views, destination, view_destination)
    return Finished(day, destination, view_destination, notes)


def without_names(message: str, pieces: Sequence[Piece]) -> str:
    """So that it reads the same for every date that it holds for."""
    for piece in pieces:
        message = message.replace(f"“{piece.source.name}”", tr("the image"))
    return message


def _all_masked(window: Window) -> Array:
    return np.full(window[2:], View.MASKED, np.uint8)


def _saved_view(run: Run, grid: Grid, view: Callable[[Window], Array]) -> Raster:
    region, path = run.study_area.on(grid), run.outputs.scratch("view.tif")
    side = TILE_SIDE // 2
    with Writer(run, path, region, _view_layout(), side) as writer:
        for window, values in run.tiles(region.needed(grid.windows(side)), view):
            writer.write(window, values)
    return run.open(Source(path))


def _on(raster: Raster, grid: Grid, window: Window) -> Array:
    offset = grid.whole_offset_in(raster.grid)
    read = nearest(raster, grid, window) if offset is None else raster.read(window.moved(*offset))
    return np.where(read[1][0], read[0].dtype.type(raster.bands[0].nodata), read[0][0])


def _best_view(views: Sequence[Raster], region: Region, window: Window) -> Array:
    found = [_on(view, region.grid, window) for view in views]
    best = np.min([np.full(window[2:], NODATA, np.uint8), *found], axis=0)
    return region.blanked(window, best, NODATA)


def _require_clear(run: Run, plan: Plan, views: Sequence[Raster]) -> None:
    def counted(window: Window) -> Array:
        return np.bincount(_best_view(views, plan.region, window).ravel(), minlength=NODATA + 1)

    counts = run.total(plan.region.grid.windows(TILE_SIDE), counted, 0.01)[: len(View)]
    if not counts.any():
        raise InputError("It has no data in the study area.")
    if not counts[View.CLEAR] or 100 * counts[View.CLEAR] < plan.least_clear * counts.sum():
        values = {"share": 100 * (1 - counts[View.CLEAR] / counts.sum())}
        if counts[View.LOOKS_LIKE_CLOUD] > counts[View.MASKED]:
            raise InputError(
                "{share:.0f}% of the study area looks like cloud. If that is snow or salt, untick "
                "FIND_CLOUDS.",
                **values,
            )
        raise InputError("The cloud mask hides {share:.0f}% of the study area.", **values)


def _write_mosaic(
    run: Run,
    plan: Plan,
    maps: Sequence[tuple[Raster, Raster]],
    views: Sequence[Raster],
    destination: str,
    view_destination: str,
) -> None:
    """Where two images overlap, the one with the clearer view counts, and else the first."""
    zoom, layout = plan.method.zoom, Layout.class_map(plan.method.legend)
    region, fine, side = plan.region, plan.region.refined(zoom), run.tile_side(zoom, 1)

    def joined(window: Window) -> tuple[Array, Array]:
        part = window.scaled(zoom)
        codes = _on(maps[0][0], fine.grid, part)
        if len(maps) > 1:
            best = _on(maps[0][1], fine.grid, part)
            for raster, view in maps[1:]:
                other, seen = _on(raster, fine.grid, part), _on(view, fine.grid, part)
                is_better = (other != layout.nodata) & ((seen < best) | (codes == layout.nodata))
                codes, best = np.where(is_better, other, codes), np.where(is_better, seen, best)
        return codes, _best_view(views, region, window)

    with (
        Writer(run, destination, fine, layout, side * zoom) as map_writer,
        Writer(run, view_destination, region, _view_layout(), max(side, 16)) as view_writer,
    ):
        for window, (codes, view) in run.tiles(region.needed(region.grid.windows(side)), joined):
            map_writer.write(window.scaled(zoom), codes)
            view_writer.write(window, view)
