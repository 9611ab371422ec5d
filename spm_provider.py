"""The Processing providers."""

from __future__ import annotations

import pkgutil
import sys
from types import ModuleType

from qgis.core import QgsProcessingModelAlgorithm, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from . import __version__, algorithms
from .algorithms import settings
from .algorithms.base import ICONS, Algorithm
from .core.runtime.text import tr
from .rasters.formats import EXTENSIONS, VECTOR_EXTENSIONS, extensions


def _imported(name: str) -> ModuleType:
    """Not by importlib: QGIS unloads only the modules that passed through `__import__`."""
    return __import__(name, fromlist=["__name__"])


def algorithm_classes() -> list[type[Algorithm]]:
    """Every class under `algorithms` that declares a `key`."""
    modules = pkgutil.walk_packages(algorithms.__path__, f"{algorithms.__name__}.")
    found = {
        member.key: member
        for module in modules
        for member in vars(_imported(module.name)).values()
        if isinstance(member, type) and issubclass(member, Algorithm) and hasattr(member, "key")
    }
    # A package that was only passed through would outlive an upgrade, with its old modules.
    for name in [name for name in sys.modules if name.startswith(f"{__package__}.")]:
        _imported(name)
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

    def supportedOutputRasterLayerFormatAndExtensions(self) -> list[tuple[str, str]]:
        """QGIS 4 asks this instead."""
        return [(EXTENSIONS[extension], extension) for extension in extensions()]

    def supportedOutputVectorLayerExtensions(self) -> list[str]:
        return list(VECTOR_EXTENSIONS)

    def supportsNonFileBasedOutput(self) -> bool:
        return False


class ExamplesProvider(QgsProcessingProvider):
    """Shows the example models in the Toolbox, without touching the user's own."""

    def id(self) -> str:
        return "spmexamples"

    def name(self) -> str:
        return tr("Subpixel Mapping examples")

    def icon(self) -> QIcon:
        return QIcon(str(ICONS / "map.svg"))

    def loadAlgorithms(self) -> None:
        for path in sorted(ICONS.with_name("models").glob("*.model3")):
            model = QgsProcessingModelAlgorithm()
            if model.fromFile(str(path)):
                model.setGroup(tr("Models"))
                self.addAlgorithm(model)
