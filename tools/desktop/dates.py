"""The tutorial's jobs on water: one date, a flood, and many dates in the Temporal Controller."""

import os
from collections.abc import Iterator

from qgis.core import QgsInterval, QgsTemporalUtils, QgsUnitTypes
from qgis.PyQt.QtWidgets import QAbstractButton, QDockWidget

from .driving import (
    dialog_of,
    drawn,
    found,
    iface,
    legend_of,
    picture_path,
    project,
    run_from,
    show_only,
    snap,
)


def _drawn_width() -> float:
    """Of what is not white along the middle of the canvas, in metres."""
    canvas = iface.mapCanvas()
    picture = canvas.viewport().grab().toImage()
    row = picture.height() // 2
    inked = [x for x in range(picture.width()) if picture.pixelColor(x, row).lightness() < 240]
    return (inked[-1] - inked[0]) * canvas.mapUnitsPerPixel() if inked else 0


def water_through_time() -> Iterator[None]:
    project.removeAllMapLayers()
    dry, wet = (
        iface.addRasterLayer(os.path.abspath(f"lake/{day}.tif"), day)
        for day in ("2024-09-15", "2024-03-15")
    )
    given = {"INPUT": dry, "OUTPUT": os.path.abspath("water.tif")}
    yield from run_from(dialog_of("mapwater", given), "water")
    (usual,) = project.mapLayersByName("2024-09-15: Water map")
    found["water map"] = legend_of(usual)
    # By their paths, QGIS would load these with the map on top.
    outputs = {"SHORELINE": "a lake's shoreline.gpkg", "CHANGE": "b.tif", "OUTPUT": "c.tif"}
    given = {name: os.path.abspath(file) for name, file in outputs.items()}
    yield from run_from(dialog_of("mapwater", given | {"INPUT": wet, "EARLIER": usual}), "flood")
    found["flood legend"] = legend_of(project.mapLayersByName(found["stacks"]["flood"][1])[0])
    project.removeAllMapLayers()
    outputs = {"BOUNDARIES": "by date.gpkg", "FREQUENCY": "frequency.tif", "INPUT_FOLDER": "lake"}
    given = {name: os.path.abspath(file) for name, file in outputs.items()}
    given["REPORT"] = picture_path("series", "html")
    lines = yield from run_from(dialog_of("mapseries", given), "series")
    project.setCrs(lines.crs())
    window, canvas = iface.mainWindow(), iface.mapCanvas()
    window.findChild(QDockWidget, "ProcessingToolbox").hide()
    panel = window.findChild(QDockWidget, "Temporal Controller")
    panel.show()
    panel.findChild(QAbstractButton, "mNavigationAnimated").click()
    controller = canvas.temporalController()
    controller.setTemporalExtents(QgsTemporalUtils.calculateTemporalRangeForProject(project))
    controller.setFrameDuration(QgsInterval(1, QgsUnitTypes.TemporalUnit.TemporalMonths))
    yield from show_only([lines])
    canvas.zoomToFullExtent()
    found["drawn widths"] = []
    for month in (0, 2, 4, 6):
        controller.setCurrentFrameNumber(month)
        yield from drawn()
        found["drawn widths"].append(_drawn_width())
    controller.setCurrentFrameNumber(4)
    yield from show_only(list(project.mapLayers().values()))
    snap(window, "dates")
