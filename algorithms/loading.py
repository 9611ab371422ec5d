"""Names and styles outputs as QGIS loads them: Processing ignores the .qml beside a file."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from qgis.core import (
    QgsDataProvider,
    QgsMapLayerStyle,
    QgsMessageLog,
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
    QgsRasterLayer,
)
from qgis.PyQt import sip

from ..core.runtime.text import tr
from ..rasters import blend, styles
from ..rasters.reader import Raster, Source
from .stacking import Level, stack_around

_waiting: list[Any] = []
"""QGIS owns each styler, but forgets its Python half unless something refers to it."""


@contextmanager
def cosmetic(feedback: Any) -> Iterator[None]:
    """Processing does not catch an error here, and would leave the Layers panel frozen."""
    try:
        yield
    except Exception as error:
        text = tr("The result is saved, but its layer could not be styled ({error}).", error=error)
        if feedback is None:
            QgsMessageLog.logMessage(text, "Processing")
        else:
            feedback.pushWarning(text)


class _Styler(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, level: Level) -> None:
        super().__init__()
        self.level = level
        self.layer_ids: list[str] = []

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        with cosmetic(feedback):
            load_style_beside(layer)
            self.layer_ids = [layer.id()]
            if layer.providerType() == "gdal":
                raster = Raster(Source(layer.source()))
                raster.close()
                _add_class_styles(layer, raster)
                self.layer_ids += _add_picture(layer, raster)
            if layer.project():
                stack_around(layer, _top_first(context))
            layer.triggerRepaint()


def _top_first(context: QgsProcessingContext) -> list[str]:
    """The ids of the results that have been loaded so far."""
    stylers = (details.postProcessor() for details in context.layersToLoadOnCompletion().values())
    ours = sorted((s for s in stylers if isinstance(s, _Styler)), key=lambda styler: -styler.level)
    return [layer_id for styler in ours for layer_id in styler.layer_ids]


def _add_class_styles(layer: Any, raster: Raster) -> None:
    """Under the layer's Styles, each class of fractions in its own colour."""
    for band, colour in zip(raster.bands, blend.class_colours(raster)):
        style = styles.ramp(1, ["#ffffff", colour], band.number)
        layer.styleManager().addStyle(band.name, QgsMapLayerStyle(style))


def _add_picture(layer: Any, raster: Raster) -> list[str]:
    """Show fractions through a layer that blends all their classes' colours. Gives its id."""
    project = layer.project()
    node = project.layerTreeRoot().findLayer(layer) if project else None
    if node is None or not blend.write_picture(raster):
        return []
    name = tr("{layer} (colours)", layer=layer.name())
    picture = QgsRasterLayer(layer.source() + blend.SUFFIX, name, "gdal")
    if project.addMapLayer(picture, False):
        # It goes below: QGIS puts the next result just above the fractions, where it would hide.
        group = node.parent()
        group.insertLayer(group.children().index(node) + 1, picture).setExpanded(False)
        node.setItemVisibilityChecked(False)
        node.setExpanded(False)
    return [picture.id()]


def load_style_beside(layer: Any) -> None:
    style = os.path.splitext(layer.source().split("|")[0])[0] + ".qml"
    if os.path.isfile(style):
        layer.loadNamedStyle(style)


def style_when_loaded(context: QgsProcessingContext, path: str, level: Level = Level.MAIN) -> None:
    if context.willLoadLayerOnCompletion(path):
        styler = _Styler(level)
        _waiting[:] = [*(other for other in _waiting if not sip.isdeleted(other)), styler]
        context.layerToLoadOnCompletionDetails(path).setPostProcessor(styler)


def name_when_loaded(context: QgsProcessingContext, path: str, usual: str, name: str) -> None:
    """A name other than the `usual` one is a model's or the user's, and stays."""
    if context.willLoadLayerOnCompletion(path):
        details = context.layerToLoadOnCompletionDetails(path)
        details.name = name if details.name in ("", usual) else details.name


def refresh_loaded(context: QgsProcessingContext, paths: Sequence[str]) -> None:
    """A layer of a file that has just been replaced would go on showing the old one."""
    for path in filter(None, paths):
        for layer in _layers_of(context, path):
            _show(layer, layer.source())
        picture = path + blend.SUFFIX
        pictures = _layers_of(context, picture) if blend.is_picture(picture) else []
        # GDAL writes a VRT back on closing it, so its layers must let go before it is renewed.
        for layer in pictures:
            _show(layer, path)
        blend.renew_picture(path)
        for layer in pictures if blend.is_picture(picture) else ():
            _show(layer, picture)


def has_unsaved_edits(context: QgsProcessingContext, path: str) -> bool:
    return any(getattr(layer, "isModified", bool)() for layer in _layers_of(context, path))


def _layers_of(context: QgsProcessingContext, path: str) -> list[Any]:
    def plain(source: str) -> str:
        return os.path.normcase(os.path.abspath(source))

    layers = context.project().mapLayers().values() if context.project() else ()
    return [layer for layer in layers if plain(layer.source().split("|")[0]) == plain(path)]


def _show(layer: Any, source: str) -> None:
    layer.dataProvider().reloadData()
    options = QgsDataProvider.ProviderOptions()
    layer.setDataSource(source, layer.name(), layer.providerType(), options, True)
    load_style_beside(layer)
    layer.triggerRepaint()
