"""Kinds of parameter. Each knows its QGIS definition, its help and how to read its value."""

from __future__ import annotations

import inspect
import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from qgis import core as qgis

from ..core.errors import InputError
from ..core.text import tr
from ..rasters.formats import driver_for
from ..rasters.reader import Raster, Source
from ..rasters.run import Run
from .layers import Features, source_of
from .loading import load_style_beside, style_when_loaded


class Call(NamedTuple):
    algorithm: Any
    given: dict[str, Any]
    context: qgis.QgsProcessingContext
    run: Run

    def read(self, kind: str, name: str) -> Any:
        return getattr(self.algorithm, f"parameterAs{kind}")(self.given, name, self.context)

    def is_empty(self, name: str) -> bool:
        value = self.given.get(name)
        return value is None or value in ("", []) or (hasattr(value, "isNull") and value.isNull())


@dataclass(frozen=True)
class Parameter(ABC):
    name: str
    label: str
    help: str
    default: Any = None
    optional: bool = False
    advanced: bool = False

    def definition(self) -> Any:
        definition, flag = (
            self._define(self.name, tr(self.label)),
            qgis.QgsProcessingParameterDefinition.Flag,
        )
        definition.setHelp(tr(self.help))
        if self.optional:
            definition.setFlags(definition.flags() | flag.FlagOptional)
        if self.advanced:
            definition.setFlags(definition.flags() | flag.FlagAdvanced)
        return definition

    def value(self, call: Call) -> Any:
        return self.default if call.is_empty(self.name) and self.optional else self._read(call)

    def explain_refusal(self, given: object) -> str:
        """What to add to QGIS's own short message when it refuses the value."""
        return ""

    @abstractmethod
    def _define(self, name: str, label: str) -> Any: ...

    @abstractmethod
    def _read(self, call: Call) -> Any: ...

    def _unreadable(self, call: Call) -> InputError:
        return InputError(
            "{parameter}: “{value}” cannot be opened. Check that it exists and is the right kind "
            "of layer.",
            parameter=self.name,
            value=call.given.get(self.name, ""),
        )


def tuning(method: Callable[..., Any], *parameters: Parameter) -> tuple[Parameter, ...]:
    """Advanced parameters that are `method`'s arguments in lower case, with its defaults."""
    arguments = inspect.signature(method).parameters
    return tuple(
        replace(p, default=arguments[p.name.lower()].default, advanced=True) for p in parameters
    )


@dataclass(frozen=True)
class Number(Parameter):
    """A whole number if `low` is an int."""

    low: float = 0
    high: float = 2**31 - 1

    def _define(self, name: str, label: str) -> Any:
        kinds = qgis.QgsProcessingParameterNumber.Type
        kind = kinds.Integer if isinstance(self.low, int) else kinds.Double
        return qgis.QgsProcessingParameterNumber(
            name, label, kind, self.default, False, self.low, self.high
        )

    def _read(self, call: Call) -> float:
        value, whole = call.read("Double", self.name), isinstance(self.low, int)
        if not self.low <= value <= self.high or (whole and not value.is_integer()):
            raise InputError(self.explain_refusal(value))
        return int(value) if whole else value

    def explain_refusal(self, given: object) -> str:
        limits = {"parameter": self.name, "low": self.low, "high": self.high}
        if isinstance(self.low, int):
            return tr("{parameter} must be a whole number from {low} to {high}.", **limits)
        return tr("{parameter} must be a number from {low:g} to {high:g}.", **limits)


@dataclass(frozen=True)
class Switch(Parameter):
    def _define(self, name: str, label: str) -> Any:
        return qgis.QgsProcessingParameterBoolean(name, label, bool(self.default))

    def _read(self, call: Call) -> bool:
        return call.read("Boolean", self.name)


@dataclass(frozen=True)
class Choice(Parameter):
    """Models store the index, so `options` may only grow at the end."""

    options: Sequence[str] = ()

    def _define(self, name: str, label: str) -> Any:
        multiple = isinstance(self.default, list)
        default = self.default if multiple else int(self.default)
        return qgis.QgsProcessingParameterEnum(
            name, label, [*map(tr, self.options)], multiple, default
        )

    def _read(self, call: Call) -> int | list[int]:
        if call.is_empty(self.name):
            return self.default
        return call.read("Enums" if isinstance(self.default, list) else "Enum", self.name)


@dataclass(frozen=True)
class Text(Parameter):
    default: Any = ""
    optional: bool = True

    def _define(self, name: str, label: str) -> Any:
        return qgis.QgsProcessingParameterString(name, label)

    def _read(self, call: Call) -> str:
        return call.read("String", self.name).strip()


@dataclass(frozen=True)
class Field(Text):
    layer: str = ""

    def _define(self, name: str, label: str) -> Any:
        return qgis.QgsProcessingParameterField(name, label, None, self.layer)


@dataclass(frozen=True)
class File(Parameter):
    default: Any = ""

    def _define(self, name: str, label: str) -> Any:
        return qgis.QgsProcessingParameterFile(name, label)

    def _read(self, call: Call) -> str:
        return call.read("File", self.name)


@dataclass(frozen=True)
class Bands(Parameter):
    """Band numbers of INPUT."""

    default: Any = ()
    optional: bool = True
    advanced: bool = True

    def _define(self, name: str, label: str) -> Any:
        return qgis.QgsProcessingParameterBand(name, label, None, "INPUT", True, True)

    def _read(self, call: Call) -> list[int]:
        given = call.given[self.name]
        return (
            parse_numbers(given, self.name)
            if isinstance(given, str)
            else call.read("Ints", self.name)
        )


def parse_numbers(text: str, parameter: str) -> list[int]:
    words = text.replace(",", " ").replace(";", " ").split()
    if not all(word.isdecimal() for word in words):
        raise InputError(
            "{parameter} is “{text}”. Give whole numbers, separated by commas.",
            parameter=parameter,
            text=text,
        )
    return [int(word) for word in words]


@dataclass(frozen=True)
class RasterIn(Parameter):
    def _define(self, name: str, label: str) -> Any:
        return qgis.QgsProcessingParameterRasterLayer(name, label)

    def _read(self, call: Call) -> Any:
        layer = call.read("RasterLayer", self.name)
        if layer is None:
            raise self._unreadable(call)
        if call.context.temporaryLayerStore().mapLayer(layer.id()):
            # Given by its path, so QGIS opened it without the style that holds its legend.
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
class RastersIn(Parameter):
    def _define(self, name: str, label: str) -> Any:
        return qgis.QgsProcessingParameterMultipleLayers(
            name, label, qgis.QgsProcessing.SourceType.TypeRaster
        )

    def _read(self, call: Call) -> Any:
        given, sources = call.given.get(self.name), []
        # One by one, because QGIS drops without a word what it cannot open, such as a whole NetCDF.
        for item in given if isinstance(given, list) else [given]:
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
class FeaturesIn(Parameter):
    optional: bool = True
    geometry: str = "Point"

    def _define(self, name: str, label: str) -> Any:
        kind = getattr(qgis.QgsProcessing.SourceType, f"TypeVector{self.geometry}")
        return qgis.QgsProcessingParameterFeatureSource(name, label, [kind])

    def _read(self, call: Call) -> Features:
        source, layer = call.read("Source", self.name), call.read("VectorLayer", self.name)
        if source is None:
            raise self._unreadable(call)
        if layer is not None:
            call.run.outputs.protect([layer.source().split("|")[0]])
        return Features(source, call.context.transformContext())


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
class RasterOut(Output):
    def _define(self, name: str, label: str) -> Any:
        return qgis.QgsProcessingParameterRasterDestination(
            name, label, None, self.optional, not self.optional
        )

    def _path(self, call: Call) -> str:
        path = call.read("OutputLayer", self.name)
        driver_for(Path(path), 1, False)
        style_when_loaded(call.context, path)
        return path


@dataclass(frozen=True)
class FileOut(Output):
    extension: str = "csv"

    def _define(self, name: str, label: str) -> Any:
        files = f"{self.extension.upper()} files (*.{self.extension})"
        return qgis.QgsProcessingParameterFileDestination(
            name, label, files, None, self.optional, True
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
