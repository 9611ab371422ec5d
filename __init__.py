"""Subpixel Mapping: finer land-cover maps from coarse class fractions."""

from typing import Any

__version__ = "1.2.0"


def classFactory(iface: Any = None) -> Any:
    """QGIS's entry point. QGIS is imported only here, so that `core` works without it."""
    from .spm_plugin import SubpixelMappingPlugin

    return SubpixelMappingPlugin()
