"""Labels points through their real form: a validation sample, and suggested points."""

import os
from collections.abc import Iterator, Sequence
from typing import Any

from qgis.core import QgsExpressionContext, QgsExpressionContextUtils, QgsFeature
from qgis.PyQt.QtCore import QPoint
from qgis.PyQt.QtGui import QPainter
from qgis.PyQt.QtWidgets import QApplication, QComboBox, QDialogButtonBox, QLabel, QLineEdit

from .driving import dialog_of, drawn, found, iface, picture_path, run_from, show_only, until

_BY_FORM = 4
"""Of a sample's points. The rest are filled in at once, to keep the tour short."""


def _true_classes(layer: Any, truth: Any) -> list[str]:
    names = {entry.value: entry.label for entry in truth.renderer().classes()}
    places = (point.geometry().asPoint() for point in layer.getFeatures())
    return [names[truth.dataProvider().sample(place, 1)[0]] for place in places]


def _open_form() -> Any:
    forms = (w for w in QApplication.topLevelWidgets() if w.inherits("QgsAttributeDialog"))
    return next((form for form in forms if form.isVisible()), None)


def _through_the_form(layer: Any, labels: Sequence[str], picture: str = "") -> Iterator[None]:
    """Start the layer's action, and answer one form after another."""
    (action,) = layer.actions().actions("Layer")
    context = QgsExpressionContext(QgsExpressionContextUtils.globalProjectLayerScopes(layer))
    action.run(layer, QgsFeature(), context)
    for number, label in enumerate(labels, 1):
        form = yield from until(_open_form, f"the form of point {number}")
        shown = [title.text() for title in form.findChildren(QLabel) if title.isVisible()]
        found.setdefault("form", {"fields": [*filter(None, shown)]})
        (choices,) = filter(QComboBox.isVisible, form.findChildren(QComboBox))
        if choices.findText(label) >= 0:
            choices.setCurrentIndex(choices.findText(label))
        else:
            found.setdefault("typed", []).append(label)
            [box for box in form.findChildren(QLineEdit) if box.isVisible()][-1].setText(label)
        if picture and number == 3 and found["takes pictures"]:
            yield from drawn()
            _snap_with(form, picture)
        form.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok).click()
        yield from [None] * 2
    if form := _open_form():
        form.reject()
    layer.rollBack()


def _snap_with(form: Any, name: str) -> None:
    window = iface.mainWindow()
    picture = window.grab()
    painter = QPainter(picture)
    painter.drawPixmap(window.mapFromGlobal(form.mapToGlobal(QPoint())), form.grab())
    painter.end()
    picture.save(picture_path(name))


def label_sample(sample: Any, truth: Any) -> Iterator[None]:
    classes = _true_classes(sample, truth)
    yield from _through_the_form(sample, classes[:_BY_FORM])
    found["chosen"] = {"sample": classes[:_BY_FORM]}
    found["sample labels"] = [p["reference"] for p in sample.getFeatures() if p["reference"]]
    columns = sample.attributeTableConfig().columns()
    found["form"]["columns"] = sum(not c.hidden and c.name not in ("", "fid") for c in columns)
    sample.startEditing()
    for point, name in zip(list(sample.getFeatures()), classes):
        point["reference"] = name
        sample.updateFeature(point)
    sample.commitChanges()


def improve_the_training(from_image: dict[str, Any], truth: Any) -> Iterator[None]:
    given = from_image | {"SIZE": 8, "OUTPUT": os.path.abspath("round 1.gpkg")}
    points = yield from run_from(dialog_of("suggestpoints", given), "suggested")
    yield from show_only([points, from_image["INPUT"]])
    found["chosen"]["suggested"] = classes = _true_classes(points, truth)
    yield from _through_the_form(
        points, [*classes[:-3], "Quarry", "Quarry", "Cannot tell"], "labelling"
    )
    found["suggested labels"] = [point["class"] or None for point in points.getFeatures()]
    given = from_image | {
        "MORE_TRAINING": [points.id()],
        "REPORT": picture_path("training", "html"),
    }
    yield from run_from(dialog_of("mapimage", given), "improved")
    iface.mapCanvas().zoomToFullExtent()
