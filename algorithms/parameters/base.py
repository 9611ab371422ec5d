"""What every kind of parameter offers."""

from __future__ import annotations

import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from qgis import core as qgis

from ...core.runtime.errors import InputError
from ...core.runtime.text import tr
from ...rasters.run import Run


class Call(NamedTuple):
    algorithm: Any
    given: dict[str, Any]
    context: qgis.QgsProcessingContext
    run: Run

    def read(self, kind: str, name: str) -> Any:
        return getattr(self.algorithm, f"parameterAs{kind}")(self.given, name, self.context)

    def is_empty(self, name: str) -> bool:
        value = self.given.get(name)
        if isinstance(value, qgis.QgsProcessingOutputLayerDefinition):
            # Batch mode gives a skipped output as a definition with an empty path.
            value = value.sink.valueAsString(self.context.expressionContext())[0]
        return value is None or value in ("", []) or (hasattr(value, "isNull") and value.isNull())


@dataclass(frozen=True)
class Parameter(ABC):
    name: str
    label: str
    help: str
    default: Any = None
    optional: bool = False
    advanced: bool = False
    described: bool = False
    """It holds fractions or an image, so the algorithm offers SCALE, OFFSET and NODATA for it."""
    is_image: bool = False
    """The algorithm offers QUALITY for it."""

    def definition(self, is_hidden: bool = False) -> Any:
        definition, flag = (
            self._define(self.name, tr(self.label)),
            qgis.QgsProcessingParameterDefinition.Flag,
        )
        definition.setHelp(tr(self.help))
        if self.optional:
            definition.setFlags(definition.flags() | flag.FlagOptional)
        if self.advanced:
            definition.setFlags(definition.flags() | flag.FlagAdvanced)
        if is_hidden:
            definition.setFlags(definition.flags() | flag.FlagHidden)
        return definition

    def value(self, call: Call) -> Any:
        return self.default if call.is_empty(self.name) and self.optional else self._read(call)

    def accepts(self, given: object) -> bool:
        """Whether a value that QGIS refuses can be read all the same."""
        return False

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
