"""The Processing provider."""

from __future__ import annotations

import importlib
import pkgutil

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from . import __version__, algorithms
from .algorithms import settings
from .algorithms.base import ICONS, Algorithm
from .core.runtime.text import tr
from .rasters.formats import extensions


def algorithm_classes() -> list[type[Algorithm]]:
    """Every class under `algorithms` that declares a `key`."""
    modules = pkgutil.walk_packages(algorithms.__path__, f"{algorithms.__name__}.")
    found = {
        member.key: member
        for module in modules
        for member in vars(importlib.import_module(module.name)).values()
        if isinstance(member, type) and issubclass(member, Algorithm) and hasattr(member, "key")
    }
    return [found[key] for key in sorted(found)]


class SpmProvider(QgsProcessingProvider):
    def id(self) -> str:
        return "spm"

    def name(self) -> str:
        return tr("Subpixel Mapping")

    def versionInfo(self) -> str:
        return __version__

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        return str(ICONS / "map.svg")

    def load(self) -> bool:
        settings.register(self.name(), self.icon())
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        settings.unregister()

    def loadAlgorithms(self) -> None:
        for algorithm in algorithm_classes():
            self.addAlgorithm(algorithm())

    def supportedOutputRasterLayerExtensions(self) -> list[str]:
        return extensions()

    def supportsNonFileBasedOutput(self) -> bool:
        return False
