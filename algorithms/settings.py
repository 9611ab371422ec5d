"""The provider's entries in Settings ▸ Options ▸ Processing."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsSettings

from ..core.runtime.text import tr
from ..rasters.run import default_threads

_USE_NUMBA, _THREADS = "SPM_USE_NUMBA", "SPM_THREADS"


def _stored(name: str) -> str:
    return str(QgsSettings().value(f"Processing/Configuration/{name}", "")).lower()


def use_numba() -> bool:
    return _stored(_USE_NUMBA) not in ("false", "0")


def threads() -> int:
    stored = _stored(_THREADS)
    return int(stored) if stored.isdecimal() and int(stored) > 0 else default_threads()


def _processing_config() -> Any:
    """None in scripts that run without the Processing plugin."""
    try:
        from processing.core import ProcessingConfig
    except ImportError:
        return None
    return ProcessingConfig


def register(group: str, icon: Any) -> None:
    if module := _processing_config():
        config, setting = module.ProcessingConfig, module.Setting
        config.settingIcons[group] = icon
        config.addSetting(setting(group, _USE_NUMBA, tr("Use numba where it is installed"), True))
        config.addSetting(
            setting(group, _THREADS, tr("Threads (0 for automatic)"), 0, valuetype=setting.INT)
        )
        config.readSettings()


def unregister() -> None:
    if module := _processing_config():
        for name in {_USE_NUMBA, _THREADS} & set(module.ProcessingConfig.settings):
            module.ProcessingConfig.removeSetting(name)
