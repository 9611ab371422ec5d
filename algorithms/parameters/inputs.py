"""Parameters that are layers."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from qgis import core as qgis

from ...core.runtime.errors import InputError
from ...core.runtime.text import tr
from ...jobs.mapseries.inventory import in_folder
from ...rasters.products import is_product, product_source
from ...rasters.reader import Raster, Source
from ...rasters.shapes import Shape
from ...rasters.study_area import ShapesIn
from ..feature_sources import FeatureSource
from ..features import Features
from ..layers import source_of
from ..loading import load_style_beside
from .base import Call, Parameter


@dataclass(frozen=True)
class RasterIn(Parameter):
    def _define(self, name: str, label: str) -> Any:
        return qgis.QgsProcessingParameterRasterLayer(name, label)

    def _read(self, call: Call) -> Any:
        layer = call.read("RasterLayer", self.name)
        if layer is None:
            cause = self.explain_refusal(call.given.get(self.name))
            raise InputError("{text}", text=cause) if cause else self._unreadable(call)
        if _is_opened_by_path(call, layer):
            # QGIS opened it without the style that holds its legend.
            load_style_beside(layer)
        return source_of(layer)

    def explain_refusal(self, given: object) -> str:
        # QGIS says "not found" also of a file that exists, such as one with subdatasets.
        try:
            if isinstance(given, str) and os.path.isfile(given):
                Raster(Source(given)).close()
        except InputError as error:
            return str(error)
        return ""


@dataclass(frozen=True)
class ImageIn(RasterIn):
    """A raster, or the path of a satellite product."""

    described: bool = True
    is_image: bool = True

    def accepts(self, given: object) -> bool:
        return isinstance(given, str) and is_product(given)

    def _read(self, call: Call) -> Source:
        given = call.given.get(self.name)
        return product_source(str(given)) if self.accepts(given) else super()._read(call)


@dataclass(frozen=True)
class ProductIn(Parameter):
    def accepts(self, given: object) -> bool:
        return isinstance(given, str) and os.path.isdir(given)

    def _define(self, name: str, label: str) -> Any:
        definition = qgis.QgsProcessingParameterFile(name, label)
        kinds = (
            "*.tar *.tar.gz *.zip *_MTL.txt *_MTL.xml *_MTL.json MTD_MSIL*.xml *.tif *.TIF *.jp2"
        )
        definition.setFileFilter(f"{tr('Satellite products')} ({kinds});;All files (*.*)")
        return definition

    def _read(self, call: Call) -> Source:
        return product_source(call.read("File", self.name))


@dataclass(frozen=True)
class RastersIn(Parameter):
    def _define(self, name: str, label: str) -> Any:
        return qgis.QgsProcessingParameterMultipleLayers(
            name, label, qgis.QgsProcessing.SourceType.TypeRaster
        )

    def accepts(self, given: object) -> bool:
        items = given if isinstance(given, list) else [given]
        return self.is_image and any(isinstance(item, str) and is_product(item) for item in items)

    def _read(self, call: Call) -> Any:
        given, sources = call.given.get(self.name), []
        # One by one, because QGIS drops without a word what it cannot open, such as a whole NetCDF.
        for item in given if isinstance(given, list) else [given]:
            if self.is_image and isinstance(item, str) and is_product(item):
                sources.append(product_source(item))
                continue
            layers = call._replace(given={self.name: item}).read("LayerList", self.name)
            rasters = [
                source_of(layer) for layer in layers if isinstance(layer, qgis.QgsRasterLayer)
            ]
            if not rasters and not isinstance(item, str):
                raise self._unreadable(call)
            sources += rasters or [Source(str(item))]
        if not sources:
            raise self._unreadable(call)
        return sources


@dataclass(frozen=True)
class SeriesIn(RastersIn):
    """Rasters, products and folders. What cannot be opened is passed on, to be left out later."""

    def accepts(self, given: object) -> bool:
        return True

    def _read(self, call: Call) -> list[Source]:
        given, sources = call.given.get(self.name), []
        for item in given if isinstance(given, list) else [given]:
            if not isinstance(item, str) or not os.path.exists(item):
                sources += super()._read(call._replace(given={self.name: item}))
            elif os.path.isdir(item):
                sources += in_folder(Path(item))
            else:
                # Not as layers, which would keep every date's file open.
                sources.append(product_source(item) if is_product(item) else Source(item))
        return sources


@dataclass(frozen=True)
class FolderIn(Parameter):
    default: Any = ""

    def _define(self, name: str, label: str) -> Any:
        return qgis.QgsProcessingParameterFile(
            name, label, qgis.QgsProcessingParameterFile.Behavior.Folder
        )

    def _read(self, call: Call) -> str:
        folder = call.read("File", self.name)
        if not os.path.isdir(folder):
            raise InputError("“{name}” is not a folder. Check its path.", name=folder)
        return folder


@dataclass(frozen=True)
class FeaturesIn(Parameter):
    optional: bool = True
    geometries: tuple[str, ...] = ("Point",)

    def _define(self, name: str, label: str) -> Any:
        kinds = [getattr(qgis.QgsProcessing.SourceType, f"TypeVector{g}") for g in self.geometries]
        return qgis.QgsProcessingParameterFeatureSource(name, label, kinds)

    def _read(self, call: Call) -> Features:
        source, given = call.read("Source", self.name), call.given.get(self.name)
        is_selection = False
        if isinstance(given, qgis.QgsProcessingFeatureSourceDefinition):
            call = call._replace(given={self.name: given.source})
            is_selection = given.selectedFeaturesOnly
        layer = call.read("VectorLayer", self.name)
        if source is None:
            raise self._unreadable(call)
        by_path = bool(layer is not None and not is_selection and _is_opened_by_path(call, layer))
        features = FeatureSource(source, layer, call.context.transformContext(), by_path)
        call.run.outputs.protect(filter(None, [features.path]))
        return Features(features)


@dataclass(frozen=True)
class FeatureLayersIn(FeaturesIn):
    default: Any = ()

    def _define(self, name: str, label: str) -> Any:
        return qgis.QgsProcessingParameterMultipleLayers(
            name, label, qgis.QgsProcessing.SourceType.TypeVector
        )

    def _read(self, call: Call) -> Any:
        given = call.given.get(self.name)
        return [
            FeaturesIn._read(self, call._replace(given={self.name: item}))
            for item in (given if isinstance(given, list) else [given])
        ]


def _is_opened_by_path(call: Call, layer: Any) -> bool:
    return call.context.temporaryLayerStore().mapLayer(layer.id()) is not None


class Rectangle(NamedTuple):
    name: str
    shapes: ShapesIn


@dataclass(frozen=True)
class Extent(Parameter):
    def _define(self, name: str, label: str) -> Any:
        return qgis.QgsProcessingParameterExtent(name, label)

    def _read(self, call: Call) -> Rectangle:
        def shapes(crs: str) -> list[Shape]:
            target = qgis.QgsCoordinateReferenceSystem.fromWkt(crs)
            outline = call.algorithm.parameterAsExtentGeometry(
                call.given, self.name, call.context, target
            )
            if outline.isEmpty():
                raise InputError(
                    "{parameter} is no rectangle. Give it as west,east,south,north.",
                    parameter=self.name,
                )
            return [Shape("", bytes(outline.asWkb()))]

        box, crs = call.read("Extent", self.name), call.read("ExtentCrs", self.name)
        edges = box.xMinimum(), box.xMaximum(), box.yMinimum(), box.yMaximum()
        return Rectangle(",".join(f"{edge:.12g}" for edge in edges) + f" [{crs.authid()}]", shapes)
