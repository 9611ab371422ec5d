"""The base of every algorithm: a declaration, and one `execute`."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from enum import Enum
from html import escape
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
)
from qgis.PyQt.QtGui import QIcon

from .. import __version__
from ..core.runtime import blas, engine
from ..core.runtime.cancel import Cancelled
from ..core.runtime.errors import InputError
from ..core.runtime.text import labelled, tr
from ..rasters.reader import Meaning, Source
from ..rasters.run import Run
from . import settings
from .loading import cosmetic, name_when_loaded, refresh_loaded
from .manual import is_command_line, page_url
from .meaning import IMAGE_MEANING, MEANING, stated_meaning
from .parameters import Call, LayerOut, Output, Parameter, Result
from .quality import QUALITY, stated_masking
from .study_area import STUDY_AREA, stated_area

Values = Mapping[str, Any]
ICONS = Path(__file__).parent.parent / "icons"
FORMAT_VERSION = "1"
_SELDOM = "SEED", "SCHEDULER", "NORMALISATION"


class Section(Enum):
    """The Toolbox groups. The member's name is the group's id and its icon's name."""

    map = "Map"
    prepare = "Prepare"
    sharpen = "Sharpen"
    allocate = "Allocate"
    rearrange = "Rearrange"
    patterns = "Spatial patterns"
    assess = "Assess"


class Algorithm(QgsProcessingAlgorithm):
    key: str
    """The id after "spm:". Models store it."""
    title: str
    section: Section
    summary: str
    advice: str
    """When to use it."""
    citation = ""
    keywords = ""
    parameters: tuple[Parameter, ...] = ()
    results: tuple[Result, ...] = ()
    has_study_area = False
    hidden: tuple[str, ...] = ()
    """Parameters that hardly bear on it. Scripts and models may still give them."""
    when_cancelled = "Cancelled. Nothing was written."
    _written: Sequence[str] = ()

    def execute(self, run: Run, values: Values) -> Values | None:
        """Write the outputs, and return the values of `results`."""
        raise NotImplementedError

    def declared(self) -> tuple[Parameter, ...]:
        return self.parameters

    def offered(self) -> tuple[Parameter, ...]:
        """The declared parameters and those that many algorithms share, the common ones first."""
        declared = self.declared()
        has_image = any(p.is_image for p in declared)
        stating = (IMAGE_MEANING if has_image else MEANING) * any(p.described for p in declared)
        every = (*STUDY_AREA * self.has_study_area, *declared, *QUALITY * has_image, *stating)
        return tuple(
            sorted(
                every,
                key=lambda p: (isinstance(p, Output), p.advanced, p.advanced and p.name in _SELDOM),
            )
        )

    def shown(self) -> list[Parameter]:
        return [parameter for parameter in self.offered() if parameter.name not in self.hidden]

    def product(self, values: Values) -> str:
        """What the layer of OUTPUT is called, after its input's name."""
        return self.parameterDefinition("OUTPUT").description()

    def _name_layers(self, context: QgsProcessingContext, values: Values) -> None:
        given = values.get("INPUT")
        for output in (p for p in self.declared() if isinstance(p, LayerOut) and values[p.name]):
            label = self.product(values) if output.name == "OUTPUT" else tr(output.label)
            name = f"{given.name}: {label}" if given else label
            name_when_loaded(context, values[output.name], tr(output.label), name)

    def _labels(self) -> dict[str, str]:
        # RMSE is also a word of its own.
        return {p.name: tr(p.label) for p in self.offered() if p.name != "RMSE"}

    def _values(self, call: Call) -> Values:
        values = {parameter.name: parameter.value(call) for parameter in self.offered()}
        for name in (p.name for p in self.declared() if p.described and values[p.name]):
            given, meaning = values[name], stated_meaning(values)
            if "SCALE" in self.hidden and meaning == Meaning():
                continue
            values[name] = (
                [replace(source, meaning=meaning) for source in given]
                if isinstance(given, list)
                else replace(given, meaning=meaning)
            )
        for name in (p.name for p in self.declared() if p.is_image):
            if isinstance(values[name], Source):
                values[name] = replace(values[name], masking=stated_masking(values))
        return values

    def name(self) -> str:
        return self.key

    def displayName(self) -> str:
        return tr(self.title)

    def group(self) -> str:
        # The Toolbox sorts groups by name.
        return f"{list(Section).index(self.section) + 1}. {tr(self.section.value)}"

    def groupId(self) -> str:
        return self.section.name

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        return str(ICONS / f"{self.section.name}.svg")

    def tags(self) -> list[str]:
        tags = (
            f"{tr('subpixel,sub-pixel,super-resolution,land cover')},{tr(self.keywords)},{self.key}"
        )
        return [tag for tag in tags.split(",") if tag]

    def shortDescription(self) -> str:
        return tr(self.summary)

    def shortHelpString(self) -> str:
        sections = [(tr("When to use it"), tr(self.advice))]
        source = [(tr("Source"), self.citation)] * bool(self.citation)
        if is_command_line():
            # It prints the text as it is, and lists the parameters by itself.
            return "\n".join([tr(self.summary), *(f"{a}: {b}" for a, b in sections + source)])
        sections += [(tr(p.label), tr(p.help)) for p in self.shown()]
        paragraphs = (
            f"<b>{escape(title)}</b><br>{escape(text)}" for title, text in sections + source
        )
        return "\n".join([escape(tr(self.summary)), *paragraphs])

    def helpUrl(self) -> str:
        return page_url(self.key)

    def createInstance(self) -> Algorithm:
        return type(self)()

    def initAlgorithm(self, configuration: Any = None) -> None:
        for parameter in self.offered():
            self.addParameter(parameter.definition(parameter.name in self.hidden))
        for result in self.results:
            self.addOutput(result.definition())

    def checkParameterValues(
        self, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> tuple[bool, str]:
        acceptable, message = super().checkParameterValues(parameters, context)
        is_excused = False
        for parameter in () if acceptable else self.offered():
            given = parameters.get(parameter.name)
            if self.parameterDefinition(parameter.name).checkValueIsAcceptable(given, context):
                continue
            if not parameter.accepts(given):
                if is_excused:
                    message = tr("Incorrect value for {parameter}", parameter=parameter.name)
                with labelled(self._labels()):
                    return False, f"{message}. {parameter.explain_refusal(given)}".strip()
            is_excused = True
        return (True, "") if is_excused else (acceptable, message)

    def processAlgorithm(
        self,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback | None,
    ) -> dict[str, Any]:
        feedback = feedback or QgsProcessingFeedback()
        run = Run(
            settings.threads(),
            feedback.isCanceled,
            feedback.setProgress,
            feedback.pushInfo,
            feedback.pushWarning,
        )
        try:
            with engine.numpy_only(not settings.use_numba()), labelled(self._labels()), run:
                values = self._values(Call(self, parameters, context, run))
                run.scheduler, run.metadata = values.get("SCHEDULER", ""), self._metadata(values)
                run.study_area = stated_area(run, values)
                results = dict(self.execute(run, values) or {})
                run.info(
                    "Engine: {engine}, {threads} threads.",
                    engine=engine.describe(),
                    threads=run.threads,
                )
                if blas.detour():
                    run.info("Matrix products: numpy's BLAS, called directly.")
        except InputError as error:
            raise QgsProcessingException(str(error)) from None
        except Cancelled:
            raise QgsProcessingException(tr(self.when_cancelled)) from None
        except MemoryError:
            raise QgsProcessingException(
                tr(
                    "There is not enough memory. Close other programs, or set fewer threads in "
                    "the Processing options."
                )
            ) from None
        self._name_layers(context, values)
        self._written = [values[p.name] for p in self.declared() if isinstance(p, LayerOut)]
        # JSON, as qgis_process prints it, has no NaN.
        results = {key: None if math.isnan(value) else value for key, value in results.items()}
        return results | {
            p.name: values[p.name]
            for p in self.declared()
            if isinstance(p, Output) and values[p.name]
        }

    def postProcessAlgorithm(
        self, context: QgsProcessingContext, feedback: QgsProcessingFeedback | None
    ) -> dict[str, Any]:
        with cosmetic(feedback):
            refresh_loaded(context, self._written)
        return {}

    def _metadata(self, values: Values) -> dict[str, str]:
        """What made a raster. Layers appear by name, so that no private path is stored."""
        recorded = {}
        for parameter in self.offered():
            value = values[parameter.name]
            if (
                not isinstance(parameter, Output)
                and parameter.name != "SCHEDULER"
                and value is not None
            ):
                options = getattr(parameter, "options", None)
                recorded[parameter.name] = (
                    options[value] if options and isinstance(value, int) else _plain(value)
                )
        return {
            "SPM_ALGORITHM": f"spm:{self.key}",
            "SPM_PARAMETERS": json.dumps(recorded),
            "SPM_VERSION": __version__,
            "SPM_FORMAT": FORMAT_VERSION,
        }


def _plain(value: Any) -> Any:
    if isinstance(value, (list, tuple)) and not hasattr(value, "name"):
        return [_plain(item) for item in value]
    return Path(value).name if isinstance(value, str) else getattr(value, "name", value)
