"""Parameters that are numbers, choices and text."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from qgis import core as qgis

from ...core.runtime.errors import InputError
from ...core.runtime.text import tr
from .base import Call, Parameter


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
    in_dialog: bool | None = None
    """What the dialog starts with, where scripts must keep an earlier default."""

    def _define(self, name: str, label: str) -> Any:
        definition = qgis.QgsProcessingParameterBoolean(name, label, bool(self.default))
        if self.in_dialog is not None:
            definition.setGuiDefaultValueOverride(self.in_dialog)
        return definition

    def _read(self, call: Call) -> bool:
        return call.read("Boolean", self.name)


@dataclass(frozen=True)
class Choice(Parameter):
    """Models store the index, so `options` may only grow at the end."""

    options: Sequence[str] = ()
    in_dialog: int | None = None
    """What the dialog starts with, where scripts must keep an earlier default."""

    def _define(self, name: str, label: str) -> Any:
        multiple = isinstance(self.default, list)
        default = self.default if multiple else int(self.default)
        definition = qgis.QgsProcessingParameterEnum(
            name, label, [*map(tr, self.options)], multiple, default
        )
        if self.in_dialog is not None:
            definition.setGuiDefaultValueOverride(self.in_dialog)
        return definition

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
        return qgis.QgsProcessingParameterField(name, label, self.default or None, self.layer)


@dataclass(frozen=True)
class File(Parameter):
    default: Any = ""
    extension: str = ""
    """The one that the file dialog shows first."""

    def _define(self, name: str, label: str) -> Any:
        definition = qgis.QgsProcessingParameterFile(name, label)
        if self.extension:
            kind = self.extension
            definition.setFileFilter(f"{kind.upper()} files (*.{kind});;All files (*.*)")
        return definition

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
