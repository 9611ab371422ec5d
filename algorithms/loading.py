"""Styles outputs as QGIS loads them: Processing does not look for the .qml beside a file."""

from __future__ import annotations

import os
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingLayerPostProcessorInterface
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
