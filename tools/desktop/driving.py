"""What every step of the tour uses. A step is a generator, which yields to let QGIS work."""

import importlib
import os
from collections.abc import Callable, Generator, Iterator, Sequence
from pathlib import Path
from typing import Any

import processing
from processing.gui.ResultsDock import ResultsDock
from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QSplitter, QTextEdit

iface = importlib.import_module("qgis.utils").iface
project = QgsProject.instance()
found: dict[str, Any] = {"dialogs": [], "help": 0, "logs": {}, "stacks": {}}


def picture_path(name: str, extension: str = "png") -> str:
    return str(Path(os.environ["SPM_PICTURES"], f"{name}.{extension}"))


def snap(widget: Any, name: str) -> None:
    if found["takes pictures"]:
        widget.grab().save(picture_path(name))


def show(dialog: Any) -> Any:
    dialog.resize(940, 640)
    dialog.show()
    for splitter in dialog.findChildren(QSplitter, "splitter"):
        splitter.setSizes([560, 380])
    return dialog


def legend_of(layer: Any) -> list[str]:
    model, node = iface.layerTreeView().layerTreeModel(), project.layerTreeRoot().findLayer(layer)
    labels = (row.data(Qt.ItemDataRole.DisplayRole) for row in model.layerOriginalLegendNodes(node))
    return [label for label in labels if not str(label).startswith("Band ")]


def run_from(dialog: Any, name: str, click: Any = None) -> Generator[None, None, Any]:
    """Run, wait for the results to load, and note the name and legend of the top one."""
    before = set(project.mapLayers())
    (click or dialog.runButton().click)()
    while not (added := set(project.mapLayers()) - before):
        if "Execution failed" in (log := dialog.findChild(QTextEdit, "txtLog").toPlainText()):
            raise RuntimeError(log)
        yield
    stacked = [new for new in project.layerTreeRoot().layerOrder() if new.id() in added]
    found["stacks"][name] = [new.name() for new in stacked]
    layer: Any = stacked[0]
    found[name] = {"name": layer.name(), "legend": legend_of(layer)}
    yield
    found["logs"][name] = dialog.findChild(QTextEdit, "txtLog").toPlainText()
    dialog.close()
    return layer


def dialog_of(key: str, parameters: dict[str, Any]) -> Any:
    return show(processing.createAlgorithmDialog(f"spm:{key}", parameters))


def show_only(layers: Sequence[Any]) -> Iterator[None]:
    iface.mainWindow().findChild(ResultsDock).hide()
    for node in project.layerTreeRoot().findLayers():
        node.setItemVisibilityChecked(node.layer() in layers)
        node.setExpanded(node.layer() in layers)
    iface.messageBar().clearWidgets()
    yield from drawn()


def until(condition: Callable[[], Any], what: str) -> Generator[None, None, Any]:
    for _ in range(300):
        if result := condition():
            return result
        yield
    raise TimeoutError(what)


def drawn() -> Iterator[None]:
    yield from [None] * 10
    while iface.mapCanvas().isDrawing():
        yield
    yield
