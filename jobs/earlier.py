"""Reads an earlier fine map in today's classes, and checks it against the fractions."""

from __future__ import annotations

import numpy as np

from ..core.earlier import EarlierWeighing
from ..core.earlier.change import Change
from ..core.earlier.disagreement import WideDisagreement
from ..core.legend import (
    Legend,
    classes_named,
    has_made_up_codes,
    listed_classes,
    match_by_code,
    match_namesakes,
    with_classes,
)
from ..core.runtime.errors import InputError
from ..core.tile import MAX_ZOOM, MIN_ZOOM, Array
from ..core.window import Window
from ..rasters.classmap import ClassMap
from ..rasters.fractions import Fractions
from ..rasters.grid import Grid
from ..rasters.run import Run
from ..tables.recoding import read_recoding

_MOST_NAMED_TRANSITIONS = 3
_COARSER = 1.2
"""Pixels that are so many times as wide are coarser, and not just in another CRS."""


def own_zoom(classes: ClassMap, grid: Grid) -> int:
    """The zoom factor whose subpixels are nearest in size to the map's pixels."""
    return min(max(round(grid.pixel_metres / classes.grid.pixel_metres), MIN_ZOOM), MAX_ZOOM)


def recoded_legend(run: Run, classes: ClassMap, recoding: str) -> tuple[Legend, list[int | None]]:
    """The classes that a table turns the map's into, and each old class's label among them."""
    table = read_recoding(run, recoding, classes.legend, classes.code_of_name, None)
    texts = [table.get(entry.code, str(entry.code)) for entry in classes.legend]
    legend, labels = with_classes(classes_named(classes.legend, texts), filter(None, texts))
    return legend, [labels.get(text) for text in texts]


def warn_of_unnamed_map(run: Run, classes: ClassMap, legend: Legend) -> None:
    run.warn(
        "“{name}” has no class names. Its codes are taken to mean: {classes}. If that is wrong, "
        "give the map its class names in its style, or give the training data the map's codes.",
        name=classes.name,
        classes=listed_classes(legend),
    )


class Earlier:
    """The map on the subpixels of `grid`, as labels of `legend`."""

    def __init__(
        self, run: Run, classes: ClassMap, grid: Grid, zoom: int, legend: Legend, recoding: str = ""
    ) -> None:
        self._run = run
        self._grid = grid
        self._zoom = zoom
        self.legend = legend
        self.fine_grid = grid.refined(zoom)
        self.name = classes.name
        matches = self._matches(classes, recoding)
        if not recoding and not classes.has_names and has_made_up_codes(legend):
            warn_of_unnamed_map(run, classes, legend)
        if (ratio := classes.grid.pixel_metres / grid.pixel_metres) > _COARSER:
            run.warn(
                "The earlier map “{name}” is coarser than the input: its pixels are {ratio:.1f} "
                "times as wide. Its outlines are then less exact than the input's, and much of the "
                "change along them is false. Compare with a run without it.",
                name=self.name,
                ratio=ratio,
            )
        self.read_fine = classes.reader(grid=self.fine_grid, matches=matches)

    def _matches(self, classes: ClassMap, recoding: str) -> list[int | None]:
        old, new = classes.legend, self.legend
        matches = match_namesakes(old, new) or match_by_code(old, new)
        table: dict[int, str] = {}
        if recoding:
            table = read_recoding(self._run, recoding, old, classes.code_of_name, new)
            labels = {str(entry.code): label for label, entry in enumerate(new)}
            matches = [
                labels.get(table[e.code]) if e.code in table else m for e, m in zip(old, matches)
            ]
        names = ", ".join(
            f"{e.code} ({e.name})"
            for e, m in zip(old, matches)
            if m is None and e.code not in table
        )
        if all(match is None for match in matches):
            raise InputError(
                "No class of “{name}” matches today's: it has {classes}. Match them in a recoding "
                "table (EARLIER_CLASSES).",
                name=self.name,
                classes=names,
            )
        if names:
            self._run.warn(
                "These classes of “{name}” match none of today's, and count as unmapped: "
                "{classes}. If they have other names or codes today, match them in a recoding "
                "table (EARLIER_CLASSES). If the training data lacks them, add some.",
                name=self.name,
                classes=names,
            )
        return matches

    def labels(self, window: Window) -> Array:
        """Under a window of pixels."""
        return self.read_fine(window.scaled(self._zoom))

    def weighing(self, fractions: Fractions, noisy: bool) -> EarlierWeighing:
        weighing = EarlierWeighing.sampled(
            self._grid.window, fractions.read, self.labels, len(self.legend), self._zoom, noisy
        )
        self.report(weighing)
        if weighing.change and weighing.is_useful and not noisy:
            self._log_change(weighing.change)
        return weighing

    def report(self, weighing: EarlierWeighing, confusion: Array | None = None) -> None:
        """Refuse a map that lies elsewhere, and say if it is unrelated or widely contradicted.

        `confusion` is the model's, in cross-validation, if its training was of today.
        """
        if weighing.change is None:
            raise InputError(
                "The earlier map “{name}” has no data where the input has. Check both layers' "
                "extent and CRS.",
                name=self.name,
            )
        if not weighing.is_useful:
            self._run.warn(
                "The earlier map “{name}” does not follow the pattern of the fractions, and is "
                "ignored. Check its place, its CRS and its class codes.",
                name=self.name,
            )
        if weighing.disagreement:
            for wide in weighing.disagreement.wide(confusion)[:_MOST_NAMED_TRANSITIONS]:
                self._log_disagreement(wide, weighing.shared_pixels)

    def _log_disagreement(self, wide: WideDisagreement, shared_pixels: float) -> None:
        centre = Window(self._grid.height // 2, self._grid.width // 2, 1, 1)
        values = {
            "hectares": wide.share * shared_pixels * float(np.mean(self._grid.hectares(centre))),
            "old": self.legend[wide.old].name,
            "new": self.legend[wide.new].name,
            "name": self.name,
        }
        if wide.is_change:
            self._run.info(
                "About {hectares:,.1f} ha that are {old} in “{name}” look like {new} now. The "
                "training tells these classes apart, so this may be real change. With little "
                "training it can also be an error, so look at those places.",
                **values,
            )
        else:
            self._run.warn(
                "About {hectares:,.1f} ha that are {old} in “{name}” look like {new} now. It "
                "cannot be told whether the land has changed or is misclassified. Look at those "
                "places, and add training data there.",
                **values,
            )

    def _log_change(self, change: Change) -> None:
        """For fractions that are trusted; with noisy ones, most of this would be their errors."""
        self._run.info(
            "At least {share:.1f}% of the ground has changed since “{name}”.",
            share=100 * change.share,
            name=self.name,
        )
        for cell in np.argsort(-change.transitions, axis=None, kind="stable")[
            :_MOST_NAMED_TRANSITIONS
        ].tolist():
            old, new = divmod(cell, len(self.legend))
            if (share := 100 * change.transitions[old, new] / change.pixels) >= 0.05:
                self._run.info(
                    "{old} to {new}: {share:.1f}%.",
                    old=self.legend[old].name,
                    new=self.legend[new].name,
                    share=share,
                )
