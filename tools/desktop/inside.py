"""Runs inside the QGIS desktop, and uses the plugin as an analyst would."""

import json
import os
import traceback
from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import processing
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from processing.modeler.ModelerDialog import ModelerDialog
from qgis.core import (
    QgsApplication,
    QgsDistanceArea,
    QgsFeature,
    QgsGeometry,
    QgsPointXY,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QDialogButtonBox, QDockWidget, QLineEdit

from .. import ROOT
from ..short_training import short_training
from .dates import water_through_time
from .driving import (
    dialog_of,
    drawn,
    found,
    iface,
    picture_path,
    project,
    run_from,
    show,
    show_only,
    snap,
)
from .labelling import improve_the_training, label_sample

FILES = "scene.tif", "fractions.tif", "image.tif", "training.geojson"


def from_fractions() -> Iterator[None]:
    """The tutorial's exercise, with every default."""
    scene = yield from run_from(dialog_of("syntheticscene", {}), "scene")
    fractions = yield from run_from(dialog_of("degrade", {"INPUT": scene}), "degraded")
    dialog = dialog_of("map", {"INPUT": fractions})
    found["allocation"] = dialog.createProcessingParameters()["ALLOCATION"]
    yield from run_from(dialog, "toolbox")
    window = iface.mainWindow()
    toolbox = window.findChild(QDockWidget, "ProcessingToolbox")
    toolbox.show()
    toolbox.findChild(QLineEdit, "searchBox").setText("subpixel")
    window.findChild(QDockWidget, "Browser").hide()
    iface.messageBar().clearWidgets()
    project.layerTreeRoot().children()[0].setExpanded(True)
    yield
    iface.mapCanvas().zoomToFullExtent()
    yield from drawn()
    snap(window, "desktop")
    project.removeAllMapLayers()


def whole_job(from_image: dict[str, Any], truth: Any) -> Iterator[None]:
    """The tutorial's job: from band files to a study area's map, outlines and area report."""
    first, *more = (
        iface.addRasterLayer(os.path.abspath(f"B{n}.tif"), f"B{n}") for n in range(1, 5)
    )
    area = QgsVectorLayer(f"Polygon?crs={truth.crs().authid()}", "study area", "memory")
    feature, centre = QgsFeature(), QgsGeometry.fromPointXY(truth.extent().center())
    feature.setGeometry(centre.buffer(0.45 * truth.extent().width(), 16))
    area.dataProvider().addFeatures([feature])
    given = from_image | {
        "INPUT": first,
        "MORE_BANDS": [layer.id() for layer in more],
        "MASK": project.addMapLayer(area),
    }
    fine = yield from run_from(dialog_of("mapimage", given), "image")
    shares = yield from run_from(dialog_of("unmix", from_image), "fractions")
    found["styles"] = shares.styleManager().styles()
    (picture,) = project.mapLayersByName(f"{shares.name()} (colours)")
    found["active"] = iface.activeLayer().name()
    shore = yield from run_from(dialog_of("boundaries", {"INPUT": fine, "CLASS": "Water"}), "shore")
    sample = yield from run_from(dialog_of("samplepoints", {"INPUT": fine}), "sample")
    yield from label_sample(sample, truth)
    for name, shown in (("fraction layer", [picture]), ("outlines", [fine, shore, sample])):
        yield from show_only(shown)
        iface.mapCanvas().zoomToFullExtent()
        yield from drawn()
        snap(iface.mainWindow(), name)
    report = picture_path("areas", "html")
    dialog = dialog_of("estimateareas", {"INPUT": fine, "POINTS": sample, "REPORT": report})
    dialog.runButton().click()
    while not dialog.wasExecuted():
        yield
    found["areas"] = {key: dialog.results()[key] for key in ("PCC", "PCC_MARGIN")}
    dialog.close()


def update_an_older_map(image: Any) -> Iterator[None]:
    """The old map is the only training. Its polygons come last."""
    given = {"INPUT": image, "EARLIER": iface.addRasterLayer(os.path.abspath("old.tif"), "old")}
    given |= {"EARLIER_ZOOM": True, "CHANGE": os.path.abspath("a change.tif")}
    dialog = dialog_of("mapimage", given | {"OUTPUT": os.path.abspath("new.tif")})
    yield from run_from(dialog, "update")
    (new,) = (each for each in project.mapLayers().values() if each.source().endswith("new.tif"))
    dialog = dialog_of("boundaries", {"INPUT": new, "GEOMETRY": 1, "MIN_AREA": 0.5})
    polygons = yield from run_from(dialog, "polygons")
    found["polygons' hectares"] = [polygon["area_ha"] for polygon in polygons.getFeatures()]
    ruler = QgsDistanceArea()
    ruler.setSourceCrs(image.crs(), project.transformContext())
    ruler.setEllipsoid("WGS84")
    found["scene's hectares"] = ruler.measureArea(QgsGeometry.fromRect(image.extent())) / 1e4


def invalid_polygon_twice(given: dict[str, Any], truth: Any) -> Iterator[None]:
    """The dialog checks geometries, and a failed check can crash the run after it."""
    box = truth.extent()
    corners = [(box.xMinimum(), box.yMinimum()), (box.xMaximum(), box.yMaximum())]
    corners += [(box.xMaximum(), box.yMinimum()), (box.xMinimum(), box.yMaximum())]
    bow_tie = QgsVectorLayer(f"Polygon?crs={truth.crs().authid()}", "bow tie", "memory")
    feature = QgsFeature()
    feature.setGeometry(QgsGeometry.fromPolygonXY([[QgsPointXY(*corner) for corner in corners]]))
    bow_tie.dataProvider().addFeatures([feature])
    given = given | {"MASK": project.addMapLayer(bow_tie), "METHOD": 2}
    for name in ("invalid", "invalid again"):
        yield from run_from(dialog_of("map", given), name)


def steps() -> Iterator[None]:
    window, registry = iface.mainWindow(), QgsApplication.processingRegistry()
    window.resize(1280, 760)
    yield from from_fractions()
    scene, coarse, image, points = map(os.path.abspath, FILES)
    truth = iface.addRasterLayer(scene, "scene")
    given = {"INPUT": iface.addRasterLayer(coarse, "fractions")}
    from_image = {
        "INPUT": iface.addRasterLayer(image, "image"),
        "TRAINING": iface.addVectorLayer(points, "training", "ogr"),
        "CLASS_FIELD": "class",
    }
    inputs = {"map": given, "compare": {"REFERENCE": truth}}
    inputs |= dict.fromkeys(("mapimage", "estimatefractions"), from_image)
    inputs["unmix"] = {"INPUT": from_image["INPUT"], "ENDMEMBERS": "spectra.csv"}
    for algorithm in registry.providerById("spm").algorithms():
        dialog = show(
            processing.createAlgorithmDialog(algorithm.id(), inputs.get(algorithm.name(), {}))
        )
        yield
        snap(dialog, algorithm.name())
        found["dialogs"].append(dialog.windowTitle())
        found["help"] += dialog.buttonBox().button(QDialogButtonBox.StandardButton.Help).isVisible()
        dialog.close()
    yield from whole_job(from_image, truth)
    yield from improve_the_training(from_image, truth)
    yield from update_an_older_map(from_image["INPUT"])
    yield from invalid_polygon_twice(given, truth)

    examples = {m.displayName(): m for m in registry.providerById("spmexamples").algorithms()}
    found["examples"], model = len(examples), examples["Sharpen, allocate and swap"].create()
    designer = ModelerDialog.create()
    designer.loadModel(str(ROOT / "models/sharpen_allocate_swap.model3"))
    designer.resize(1280, 620)
    designer.show()
    yield
    snap(designer, "model")
    designer.hide()
    yield from run_from(
        show(processing.createAlgorithmDialog(model, {"fractions": given["INPUT"]})), "model"
    )

    batch = BatchAlgorithmDialog(registry.createAlgorithmById("spm:map"), window)
    batch.show()
    panel = batch.mainWidget()
    panel.wrappers[0][0].setParameterValue(coarse, processing.createContext())
    panel.tblParameters.cellWidget(1, panel.parameter_to_column["OUTPUT"]).setValue(
        os.path.abspath("batch.tif")
    )
    panel.checkLoadLayersOnCompletion.setChecked(True)
    yield from run_from(batch, "batch", batch.runAlgorithm)
    yield from water_through_time()


def advance(tour: Iterator[None]) -> None:
    try:
        next(tour)
    except StopIteration:
        pass
    except Exception:
        found["error"] = traceback.format_exc()
    else:
        QTimer.singleShot(30, lambda: advance(tour))
        return
    Path("found.json").write_text(json.dumps(found))
    os._exit(0)


def _tour(training_steps: int) -> Iterator[None]:
    found["takes pictures"] = not training_steps
    with short_training(training_steps) if training_steps else nullcontext():
        yield from steps()


def begin(training_steps: int) -> None:
    QTimer.singleShot(500, lambda: advance(_tour(training_steps)))
