"""Runs inside the QGIS desktop, and uses the plugin as an analyst would."""

import importlib
import json
import os
import traceback
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import processing
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from processing.modeler.ModelerDialog import ModelerDialog
from qgis.core import QgsApplication, QgsProcessingModelAlgorithm, QgsProject
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QDockWidget, QLineEdit, QSplitter

iface = importlib.import_module("qgis.utils").iface
project = QgsProject.instance()
FILES = "scene.tif", "fractions.tif", "image.tif", "training.geojson"
found: dict[str, Any] = {"dialogs": []}


def snap(widget: Any, name: str) -> None:
    widget.grab().save(str(Path(os.environ["SPM_PICTURES"], f"{name}.png")))


def show(dialog: Any) -> Any:
    dialog.resize(940, 640)
    dialog.show()
    for splitter in dialog.findChildren(QSplitter, "splitter"):
        splitter.setSizes([560, 380])
    return dialog


def run_from(dialog: Any, name: str, click: Any = None) -> Iterator[None]:
    """Run, wait for the result to load, and note its name and legend."""
    before = set(project.mapLayers())
    (click or dialog.runButton().click)()
    while not (added := set(project.mapLayers()) - before):
        yield
    layer: Any = project.mapLayer(added.pop())
    found[name] = {
        "name": layer.name(),
        "legend": [label for label, _ in layer.legendSymbologyItems()[:20]],
    }
    yield
    dialog.close()


def steps() -> Iterator[None]:
    window, registry = iface.mainWindow(), QgsApplication.processingRegistry()
    window.resize(1280, 760)
    scene, coarse, image, points = map(os.path.abspath, FILES)
    truth = iface.addRasterLayer(scene, "scene")
    given = {"INPUT": iface.addRasterLayer(coarse, "fractions")}
    from_image = {
        "INPUT": iface.addRasterLayer(image, "image"),
        "TRAINING": iface.addVectorLayer(points, "training", "ogr"),
        "CLASS_FIELD": "class",
    }
    inputs = {"map": given, "mapimage": from_image, "compare": {"REFERENCE": truth}}
    for algorithm in registry.providerById("spm").algorithms():
        dialog = show(
            processing.createAlgorithmDialog(algorithm.id(), inputs.get(algorithm.name(), {}))
        )
        yield
        snap(dialog, algorithm.name())
        found["dialogs"].append(dialog.windowTitle())
        dialog.close()
    dialog = show(processing.createAlgorithmDialog("spm:map", given))
    found["allocation"] = dialog.createProcessingParameters()["ALLOCATION"]
    yield from run_from(dialog, "toolbox")
    toolbox = window.findChild(QDockWidget, "ProcessingToolbox")
    toolbox.show()
    toolbox.findChild(QLineEdit, "searchBox").setText("subpixel")
    window.findChild(QDockWidget, "Browser").hide()
    iface.messageBar().clearWidgets()
    project.layerTreeRoot().children()[0].setExpanded(True)
    yield
    iface.mapCanvas().zoomToFullExtent()
    yield from [None] * 15
    snap(window, "desktop")
    yield from run_from(show(processing.createAlgorithmDialog("spm:mapimage", from_image)), "image")

    model = QgsProcessingModelAlgorithm()
    plugin = Path(str(importlib.import_module("subpixel_mapping").__file__)).parent
    model.fromFile(str(plugin / "models" / "sharpen_allocate_swap.model3"))
    model.setProvider(registry.providerById("model"))
    designer = ModelerDialog.create(model)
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


def advance(tour: Iterator[None]) -> None:
    try:
        next(tour)
    except StopIteration:
        pass
    except Exception:
        found["error"] = traceback.format_exc()
    else:
        QTimer.singleShot(60, lambda: advance(tour))
        return
    Path("found.json").write_text(json.dumps(found))
    os._exit(0)


QTimer.singleShot(500, lambda: advance(steps()))
