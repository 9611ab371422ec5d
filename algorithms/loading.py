"""Styles outputs as QGIS loads them: Processing does not look for the .qml beside a file."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any

from qgis.core import (
    QgsDataProvider,
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
)
from qgis.PyQt import sip

_waiting: list[Any] = []
"""QGIS owns each styler, but forgets its Python half unless something refers to it."""


class _Styler(QgsProcessingLayerPostProcessorInterface):
    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        load_style_beside(layer)
        layer.triggerRepaint()


def load_style_beside(layer: Any) -> None:
    style = os.path.splitext(layer.source())[0] + ".qml"
    if os.path.isfile(style):
        layer.loadNamedStyle(style)


def style_when_loaded(context: QgsProcessingContext, path: str) -> None:
    if context.willLoadLayerOnCompletion(path):
        styler = _Styler()
        _waiting[:] = [*(other for other in _waiting if not sip.isdeleted(other)), styler]
        context.layerToLoadOnCompletionDetails(path).setPostProcessor(styler)


def refresh_loaded(context: QgsProcessingContext, paths: Sequence[str]) -> None:
    """A layer of a file that has just been replaced would go on showing the old one."""
    project = context.project()
    written = {os.path.normcase(os.path.abspath(path)) for path in paths if path}
    for layer in project.mapLayers().values() if project and written else ():
        if (
            layer.providerType() == "gdal"
            and os.path.normcase(os.path.abspath(layer.source())) in written
        ):
            layer.dataProvider().reloadData()
            options = QgsDataProvider.ProviderOptions()
            layer.setDataSource(layer.source(), layer.name(), "gdal", options, True)
            load_style_beside(layer)
            layer.triggerRepaint()
