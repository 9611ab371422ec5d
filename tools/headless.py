"""Runs the algorithms in this process, in a QGIS without a window."""

from __future__ import annotations

import atexit
import functools
import os
import shutil
import sys
import tempfile
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsFeatureRequest,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
)

from subpixel_mapping.spm_provider import SpmProvider


class Log(QgsProcessingFeedback):
    """Keeps what an algorithm says."""

    def __init__(self) -> None:
        super().__init__()
        self.warnings: list[str] = []
        self.infos: list[str] = []

    def pushWarning(self, warning: str) -> None:
        self.warnings.append(warning)

    def pushInfo(self, info: str) -> None:
        self.infos.append(info)


@functools.cache
def start() -> tuple[Any, ...]:
    """Start QGIS, if need be, and register the provider. The result keeps both alive."""
    application = QgsApplication.instance()
    if application is None:
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        profile = tempfile.mkdtemp()
        atexit.register(shutil.rmtree, profile, True)
        application = QgsApplication([], True, profile)
        application.initQgis()
    sys.path.append(os.path.join(QgsApplication.pkgDataPath(), "python", "plugins"))
    provider = SpmProvider()
    QgsApplication.processingRegistry().addProvider(provider)
    return provider, application


def plain_parameters(key: str, parameters: dict[str, Any]) -> dict[str, Any]:
    """As QGIS takes them. Paths may be given as `Path`s, and choices by their start."""
    algorithm = start()[0].algorithm(key)

    def plain(name: str, value: Any) -> Any:
        if isinstance(value, list):
            return [plain(name, item) for item in value]
        options = getattr(algorithm.parameterDefinition(name), "options", None)
        if options and isinstance(value, str):
            return next(index for index, label in enumerate(options()) if label.startswith(value))
        return str(value) if isinstance(value, os.PathLike) else value

    return {name: plain(name, value) for name, value in parameters.items()}


def run(key: str, log: Log | None = None, **parameters: Any) -> dict[str, Any]:
    """Run spm:`key` as `processing.run` does."""
    return run_algorithm(start()[0].algorithm(key), plain_parameters(key, parameters), log)


def run_algorithm(algorithm: Any, given: dict[str, Any], log: Log | None = None) -> dict[str, Any]:
    """It may also be a model."""
    import processing

    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    # As in the dialog. A bare context checks nothing.
    context.setInvalidGeometryCheck(QgsFeatureRequest.InvalidGeometryCheck.GeometryAbortOnInvalid)
    try:
        return processing.run(algorithm, given, feedback=log or Log(), context=context)
    finally:
        # A layer saves statistics when it is freed, to a path that may be relative. A traceback
        # would put that off until the working folder has changed, or until QGIS has shut down.
        context.temporaryLayerStore().removeAllMapLayers()
