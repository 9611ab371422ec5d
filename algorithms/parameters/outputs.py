"""Output files and results."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from qgis import core as qgis

from ...core.runtime.errors import InputError
from ...core.runtime.text import tr
from ...rasters.formats import driver_for, vector_driver_for
from ...rasters.labelling import spare_labels
from ..loading import has_unsaved_edits, style_when_loaded
from ..stacking import Level
from .base import Call, Parameter


@dataclass(frozen=True)
class Output(Parameter):
    """Its value is a path that has been checked, or empty if the output is skipped."""

    default: Any = ""

    def _read(self, call: Call) -> str:
        path = self._path(call)
        if path:
            call.run.outputs.reserve(path)
        elif not self.optional:
            raise InputError(
                "{parameter} is empty. Choose where to save the output.", parameter=self.name
            )
        return path

    @abstractmethod
    def _path(self, call: Call) -> str: ...


@dataclass(frozen=True)
class LayerOut(Output):
    """An output that QGIS can load."""


@dataclass(frozen=True)
class RasterOut(LayerOut):
    is_overlay: bool = False
    """Its style lets the map show through."""

    def _define(self, name: str, label: str) -> Any:
        return qgis.QgsProcessingParameterRasterDestination(
            name, label, None, self.optional, not self.optional
        )

    def _path(self, call: Call) -> str:
        path = call.read("OutputLayer", self.name)
        driver_for(Path(path), 1, False)
        level = Level.MAIN if self.name == "OUTPUT" else Level.EXTRA
        style_when_loaded(call.context, path, Level.OVERLAY if self.is_overlay else level)
        return path


@dataclass(frozen=True)
class VectorOut(LayerOut):
    def _define(self, name: str, label: str) -> Any:
        return qgis.QgsProcessingParameterVectorDestination(
            name, label, qgis.QgsProcessing.SourceType.TypeVectorAnyGeometry, None, self.optional
        )

    def _path(self, call: Call) -> str:
        path = call.read("OutputLayer", self.name)
        if path.startswith("memory:"):
            path = qgis.QgsProcessingUtils.generateTempFilename(f"{self.name}.gpkg")
        vector_driver_for(Path(path))
        spare_labels(Path(path))
        if has_unsaved_edits(call.context, path):
            raise InputError(
                "“{name}” has edits that are not saved, which would be lost. Choose a new file.",
                name=Path(path).name,
            )
        style_when_loaded(call.context, path, Level.FEATURES)
        return path


@dataclass(frozen=True)
class FolderOut(Output):
    """Its files are checked as they are written."""

    by_default: bool = False

    def _define(self, name: str, label: str) -> Any:
        return qgis.QgsProcessingParameterFolderDestination(
            name, label, None, True, self.by_default
        )

    def _read(self, call: Call) -> str:
        return self._path(call)

    def _path(self, call: Call) -> str:
        return call.read("FileOutput", self.name)


@dataclass(frozen=True)
class FileOut(Output):
    extension: str = "csv"
    by_default: bool = True
    """Whether the dialog writes it unless told not to."""

    def _define(self, name: str, label: str) -> Any:
        files = f"{self.extension.upper()} files (*.{self.extension})"
        return qgis.QgsProcessingParameterFileDestination(
            name, label, files, None, self.optional, self.by_default
        )

    def _path(self, call: Call) -> str:
        path = call.read("FileOutput", self.name)
        if Path(path).suffix.lower() not in ("", ".txt", ".htm", f".{self.extension}"):
            raise InputError(
                "{parameter} is written as .{extension}. Give the file that extension.",
                parameter=self.name,
                extension=self.extension,
            )
        return path


class Result(NamedTuple):
    """A value that the Modeler can use."""

    name: str
    label: str
    is_boolean: bool = False

    def definition(self) -> Any:
        kind = (
            qgis.QgsProcessingOutputBoolean if self.is_boolean else qgis.QgsProcessingOutputNumber
        )
        return kind(self.name, tr(self.label))
