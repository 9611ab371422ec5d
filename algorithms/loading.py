"""Names and styles outputs as QGIS loads them: Processing ignores the .qml beside a file."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsDataProvider,
    QgsMapLayerStyle,
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
)
from qgis.PyQt import sip

from ..rasters import styles
from ..rasters.reader import Raster, Source

_waiting: list[Any] = []
"""QGIS owns each styler, but forgets its Python half unless something refers to it."""


class _Styler(QgsProcessingLayerPostProcessorInterface):
    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        load_style_beside(layer)
        if layer.providerType() == "gdal":
            _add_class_styles(layer)
        layer.triggerRepaint()


def _add_class_styles(layer: Any) -> None:
    """Under the layer's Styles, each class of fractions in its own colour."""
    raster = Raster(Source(layer.source()))
    raster.close()
    if raster.dtype.kind == "f" and len(raster.bands) > 2 and "color" in raster.bands[0].metadata:
        for band in raster.bands:
            style = styles.ramp(1, ["#ffffff", band.metadata["color"]], band.number)
            layer.styleManager().addStyle(band.name, QgsMapLayerStyle(style))


def load_style_beside(layer: Any) -> None:
    style = os.path.splitext(layer.source().split("|")[0])[0] + ".qml"
    if os.path.isfile(style):
        layer.loadNamedStyle(style)


def style_when_loaded(context: QgsProcessingContext, path: str) -> None:
    if context.willLoadLayerOnCompletion(path):
        styler = _Styler()
        _waiting[:] = [*(other for other in _waiting if not sip.isdeleted(other)), styler]
        context.layerToLoadOnCompletionDetails(path).setPostProcessor(styler)


def name_when_loaded(context: QgsProcessingContext, path: str, usual: str, name: str) -> None:
    """A name other than the `usual` one is a model's or the user's, and stays."""
    if context.willLoadLayerOnCompletion(path):
        details = context.layerToLoadOnCompletionDetails(path)
        details.name = name if details.name in ("", usual) else details.name


def refresh_loaded(context: QgsProcessingContext, paths: Sequence[str]) -> None:
    """A layer of a file that has just been replaced would go on showing the old one."""
    project = context.project()
    written = {os.path.normcase(os.path.abspath(path)) for path in paths if path}
    for layer in project.mapLayers().values() if project and written else ():
        if os.path.normcase(os.path.abspath(layer.source().split("|")[0])) in written:
            layer.dataProvider().reloadData()
            options = QgsDataProvider.ProviderOptions()
            layer.setDataSource(layer.source(), layer.name(), layer.providerType(), options, True)
            load_style_beside(layer)
            layer.triggerRepaint()
