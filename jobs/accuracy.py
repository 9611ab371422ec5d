"""Compares maps with a reference map or with validation points or polygons."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..core.assess.accuracy import Accuracy, confusion_matrix
from ..core.assess.mcnemar import McNemar, agreement_table
from ..core.assess.units import one_from_each_stratum, units_with_data
from ..core.class_names import PLACEHOLDER_CODES
from ..core.legend import (
    MAX_CODE,
    Legend,
    class_key,
    in_colours_of,
    listed_classes,
    make_legend,
    match_by_code,
    match_namesakes,
    merged,
)
from ..core.runtime.errors import InputError
from ..core.tile import NODATA, Array
from ..core.window import Window
from ..rasters.classmap import TILE_SIDE, ClassMap, LabelReader, class_areas
from ..rasters.fractions import Fractions
from ..rasters.matching import in_mixed_pixels
from ..rasters.run import Run
from ..rasters.shapes import Labelled, Polygons


class Points(NamedTuple):
    """Validation points, in the first map's CRS. Each class is a code or a class name."""

    x: Array
    y: Array
    classes: list[str]
    coded: Legend = ()
    """As in `Labelled`."""
    columns: Mapping[str, Sequence[Any]] = {}
    """Further fields that were asked for."""

    def chosen(self, indexes: Array) -> Points:
        columns = {name: [values[i] for i in indexes] for name, values in self.columns.items()}
        classes = [self.classes[i] for i in indexes]
        return Points(self.x[indexes], self.y[indexes], classes, self.coded, columns)


class Assessment:
    """Maps and their reference as labels of one `legend`; with `fractions`, mixed pixels only."""

    def __init__(
        self,
        run: Run,
        maps: Sequence[ClassMap],
        reference: ClassMap | Points | Labelled,
        fractions: Fractions | None = None,
    ) -> None:
        self._run, self._maps, self._grid = run, maps, maps[0].grid
        self._points = reference if isinstance(reference, Points) else None
        x, y = self._points[:2] if self._points else np.zeros((2, 0))
        self._places = self._grid.pixels_at(x, y)
        layers = [*maps, reference] if isinstance(reference, ClassMap) else [*maps]
        # The reference's codes stand. A map whose names have other codes is recoded to them.
        standard = reference if isinstance(reference, ClassMap) else maps[0]
        legends = [_in_codes_of(run, classes, standard) for classes in layers]
        mapped = merged(*legends[: len(maps)])
        texts: list[str] = []
        codes: list[int] = []
        if isinstance(reference, ClassMap):
            truth = reference.legend
        else:
            texts = (
                reference.classes
                if isinstance(reference, Points)
                else [s.name for s in reference.shapes]
            )
            truth, codes = _feature_legend(run, texts, reference.coded, mapped, maps)
        if all(match is None for match in match_by_code(truth, mapped)):
            run.warn(
                "The map and the reference have no class code in common. Give both the same class "
                "names in their styles, or change the codes with QGIS's “Reclassify by table”."
            )
        elif all(map(str.isdecimal, texts)):
            _warn_of_made_up_codes(run, maps[0], truth)
        self.legend = in_colours_of(merged(truth, mapped), mapped)
        self._truth = np.searchsorted([e.code for e in self.legend], codes).astype(np.uint8)
        self._readers = [
            classes.reader(grid=self._grid, matches=match_by_code(legend, self.legend))
            for classes, legend in zip(layers, legends)
        ]
        if isinstance(reference, Labelled):
            geometries = (shape.geometry() for shape in reference.shapes)
            polygons = Polygons(list(zip(self._truth.tolist(), geometries)), self._grid)
            self._readers.append(polygons.labels)
            run.on_success.append(partial(polygons.warn_of_overlap, run))
        self._readers[0] = in_mixed_pixels(self._readers[0], maps[0], fractions)
        self._mixed_only = fractions is not None
        self._units: dict[Window, Array] = {}
        self._unit_side = 0

    def restrict_to_units(self, count: int, side: int, seed: int) -> None:
        """From now on, count only in a stratified sample of squares of `side` pixels."""
        if self._points:
            raise InputError(
                "Sample units are drawn from a reference map or polygons. With points, set "
                "SAMPLE_UNITS to 0."
            )

        def units(window: Window) -> Array:
            return units_with_data((np.array(self.labels(window)) != NODATA).all(axis=0), side)

        windows = self._grid.windows(TILE_SIDE // side * side)
        sizes = dict(self._run.tiles(windows, lambda window: len(units(window)), share=0.5))
        ends = np.cumsum([sizes[window] for window in windows])
        drawn = one_from_each_stratum(int(ends[-1]), count, seed)
        ranks = {
            window: part - end + sizes[window]
            for window, end, part in zip(windows, ends, np.split(drawn, drawn.searchsorted(ends)))
            if len(part)
        }
        self._units = dict(self._run.tiles([*ranks], lambda w: units(w)[ranks[w]], share=0.5))
        self._unit_side = side
        self._run.info(
            "{count} sample units of {side} × {side} pixels.", count=len(drawn), side=side
        )

    def total(self, count: Callable[..., Array]) -> Array:
        """The sum over tiles of `count(*maps, reference)`."""
        windows = self._maps[0].windows()
        if self._units:
            return self._run.total([*self._units], lambda window: count(*self._in_units(window)))
        if self._points is None:
            return self._run.total(windows, lambda window: count(*self.labels(window)))
        return count(*self.at_points())

    def at_points(self) -> list[Array]:
        """Each map's label and the true one, with `NODATA` off the map."""
        return [*map(self.picked, self._readers), self._truth]

    def picked(self, read: LabelReader) -> Array:
        """What `read` gives at the points."""
        rows, cols = self._places

        def here(window: Window) -> Array:
            down, across = rows - window.row, cols - window.col
            return (down >= 0) & (down < window.height) & (across >= 0) & (across < window.width)

        labels = np.full(len(rows), NODATA, np.uint8)
        windows = [window for window in self._maps[0].windows() if here(window).any()]
        for window, found in self._run.tiles(windows, read, share=0.3):
            inside = here(window)
            labels[inside] = found[rows[inside] - window.row, cols[inside] - window.col]
        return labels

    def labels(self, window: Window) -> list[Array]:
        layers = [read(window) for read in self._readers]
        if self._mixed_only and len(layers) > 1:
            layers[-1] = np.where(layers[0] == NODATA, np.uint8(NODATA), layers[-1])
        return layers

    def _in_units(self, window: Window) -> list[Array]:
        inside = np.zeros((window.height, window.width), bool)
        for row, col in self._units[window]:
            inside[row : row + self._unit_side, col : col + self._unit_side] = True
        return [labels[inside] for labels in self.labels(window)]

    def mapped_areas(self) -> tuple[Array, Array]:
        """The first map's pixels and hectares by class, wherever the reference lies."""
        return class_areas(self._run, self._maps[0], self._readers[0], len(self.legend))

    def accuracy(self) -> Accuracy:
        matrix = self.total(partial(confusion_matrix, class_count=len(self.legend)))
        self.check_count(int(matrix.sum()))
        return Accuracy(matrix)

    def mcnemar(self) -> tuple[McNemar, Array]:
        table = self.total(agreement_table)
        self.check_count(int(table.sum()))
        return McNemar.from_table(table), table

    def check_count(self, count: int) -> None:
        if not count:
            raise InputError(
                "There is nothing to compare: the map and the reference share no pixel with data, "
                "or none that is mixed. Check their extents and CRS, or leave FRACTIONS empty."
            )
        if self._points and count < len(self._points.classes):
            self._run.warn(
                "{count} points lie outside the map, on nodata or in pure pixels, and are left "
                "out.",
                count=len(self._points.classes) - count,
            )


def _feature_legend(
    run: Run, texts: list[str], coded: Legend, mapped: Legend, maps: Sequence[ClassMap]
) -> tuple[Legend, list[int]]:
    """The classes of reference features, and each feature's code."""
    # In a map of change, a class is called "Forest → Cropland".
    texts = [re.sub(r"\s*(-+>|=>|→)\s*", " → ", text) for text in texts]
    known = {class_key(entry.name): entry.code for entry in coded if not maps[0].has_names}
    known |= {name: code for other in maps for name, code in other.code_of_name.items()}
    known |= {class_key(entry.name): entry.code for entry in mapped}
    known |= {text: int(text) for text in set(texts) if text.isdecimal() and int(text) <= MAX_CODE}
    unknown = sorted({text for text in texts if class_key(text) not in known})
    values = {"unknown": ", ".join(unknown[:10]), "known": listed_classes(mapped)}
    if unknown and (len(unknown) == len(set(texts)) or not maps[0].has_names):
        raise InputError(
            "The features have classes that are neither codes nor names of the map: {unknown}. The "
            "map's classes are: {known}.",
            **values,
        )
    if unknown:
        run.warn(
            "The features have classes that the map lacks, so the map is wrong there: {unknown}. "
            "If that is a typing error, correct it. The map's classes are: {known}.",
            **values,
        )
    added = dict(enumerate(unknown, max(known.values()) + 1))
    known |= {class_key(name): code for code, name in added.items()}
    codes = [known[class_key(text)] for text in texts]
    for code in set(PLACEHOLDER_CODES) & set(codes) - {entry.code for entry in mapped} - {*added}:
        run.warn(
            "{count} features have the class {code}, which the map lacks, so they count as errors. "
            "If it means “not labelled yet”, empty their class field.",
            count=codes.count(code),
            code=code,
        )
    return make_legend((code, added.get(code, ""), "") for code in sorted(set(codes))), codes


def _in_codes_of(run: Run, classes: ClassMap, standard: ClassMap) -> Legend:
    """The map's legend, with the codes that its classes' names have in `standard`."""
    matches = match_namesakes(classes.legend, standard.legend)
    if matches is None:
        return classes.legend
    run.warn(
        "“{name}” and “{other}” give the same class names other codes, so their classes are "
        "matched by name.",
        name=classes.name,
        other=standard.name,
    )
    spare = itertools.count(max(entry.code for entry in (*classes.legend, *standard.legend)) + 1)
    return tuple(
        entry._replace(code=next(spare) if match is None else standard.legend[match].code)
        for entry, match in zip(classes.legend, matches)
    )


def _warn_of_made_up_codes(run: Run, classes: ClassMap, truth: Legend) -> None:
    """This plugin numbers classes from 1 where the training or the spectra only name them."""
    legend = classes.legend
    is_ours = "SPM_ALGORITHM" in classes.raster.metadata and all(e.has_own_name for e in legend)
    numbered = max(entry.code for entry in legend) <= max(len(legend), len(classes.code_of_name))
    if is_ours and numbered and not any(entry.has_own_name for entry in truth):
        run.warn(
            "The reference has no class names, so classes are compared by code. If the codes of "
            "“{name}” were made up for names, check that they are the reference's: {classes}.",
            name=classes.name,
            classes=", ".join(f"{entry.code} ({entry.name})" for entry in legend),
        )
