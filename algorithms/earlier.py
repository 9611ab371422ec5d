"""The earlier map, and the change since it, in the algorithms that take one."""

from __future__ import annotations

from ..core.runtime.errors import InputError
from ..jobs.earlier import Earlier, own_zoom
from ..rasters.change import ChangeMap
from ..rasters.classmap import ClassMap
from ..rasters.grid import Grid
from ..rasters.run import Run
from ..reports.change import change_table
from .base import Values
from .parameters import File, FileOut, RasterIn, RasterOut, Switch

EARLIER = RasterIn(
    "EARLIER",
    "Earlier fine map",
    "An older class map of the same area, on any grid. The new map follows it, except where the "
    "fractions show change.",
    optional=True,
)
ALIGN = Switch(
    "ALIGN",
    "Align the fine map with the input",
    "Two data sets often lie a little apart. If this is ticked, the shift of the earlier map or "
    "the training map is measured and taken out. Your file is not changed, and the output lies on "
    "the input's grid.",
    False,
    optional=True,
    advanced=True,
    in_dialog=True,
)
EARLIER_OPTIONS = (
    ALIGN,
    Switch(
        "EARLIER_ZOOM",
        "Take the zoom factor from the earlier map",
        "If this is ticked, the zoom factor is chosen so that the subpixels are about as large as "
        "the earlier map's pixels.",
        False,
        optional=True,
        advanced=True,
    ),
    File(
        "EARLIER_CLASSES",
        "Recoding table for the earlier map",
        "Use it if the earlier map has other classes. Give a CSV file with two columns: the "
        "earlier class, and the class that it counts as now. Each may be a code or a name, and "
        "several earlier classes may become one.",
        optional=True,
        advanced=True,
    ),
)
CHANGE_OUTPUTS = (
    RasterOut(
        "CHANGE",
        "Change since the earlier map",
        "Each value is the earlier class's code followed by the new one's. For example, 4182 is a "
        "change from class 41 to class 82. Where nothing has changed, it is 0.",
        is_overlay=True,
        optional=True,
        advanced=True,
    ),
    FileOut(
        "CHANGE_TABLE",
        "Table of change",
        "A CSV table with the hectares that went from each class to each other class.",
        optional=True,
        advanced=True,
        by_default=False,
    ),
)


def open_earlier(run: Run, grid: Grid, values: Values) -> tuple[ClassMap | None, Values]:
    """The earlier map if there is one, and `values` with the zoom factor that then holds."""
    if not values["EARLIER"]:
        needy = ("EARLIER_ZOOM", "EARLIER_CLASSES", "CHANGE", "CHANGE_TABLE")
        if given := [name for name in needy if values.get(name)]:
            raise InputError(
                "{parameter} needs an earlier fine map (EARLIER). Give one, or leave it empty.",
                parameter=given[0],
            )
        return None, values
    classes = ClassMap(run, values["EARLIER"])
    zoom = own_zoom(classes, grid)
    if values["EARLIER_ZOOM"]:
        run.info("The zoom factor is {zoom}, from the earlier map.", zoom=zoom)
        run.record("ZOOM", zoom)
        return classes, {**values, "ZOOM": zoom}
    if zoom != values["ZOOM"] and classes.is_finer_than(grid):
        run.warn(
            "A zoom factor of {zoom} would fit the pixels of “{name}”. To use it, tick “Take the "
            "zoom factor from the earlier map” (EARLIER_ZOOM).",
            zoom=zoom,
            name=classes.name,
        )
    return classes, values


def change_map(earlier: Earlier | None, values: Values) -> ChangeMap | None:
    if not earlier or not (values["CHANGE"] or values["CHANGE_TABLE"]):
        return None
    return ChangeMap(earlier.legend, earlier.fine_grid, earlier.read_fine, values["CHANGE"])


def report_change(run: Run, change: ChangeMap | None, values: Values) -> None:
    if change is None:
        return
    changed = change.pixels.sum() - change.pixels.trace()
    run.info(
        "The new map differs from the earlier one in {share:.2f}% of their overlap: "
        "{hectares:,.1f} ha.",
        share=100 * changed / max(change.pixels.sum(), 1),
        hectares=change.hectares.sum() - change.hectares.trace(),
    )
    if values["CHANGE_TABLE"]:
        legend = change.legend
        rows = [
            (change.value(a, b), legend[a], legend[b], change.pixels[a, b], change.hectares[a, b])
            for a, b in change.transitions()
        ]
        run.outputs.write_text(values["CHANGE_TABLE"], change_table(rows).csv())
