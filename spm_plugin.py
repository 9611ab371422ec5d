"""The plugin: it loads the translation and registers the providers."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsApplication, QgsProcessingProvider, QgsSettings
from qgis.PyQt.QtCore import QLocale, QTranslator

from .core.runtime.text import set_translator
from .spm_provider import ExamplesProvider, SpmProvider

TRANSLATION_CONTEXT = "SubpixelMapping"


def load_translation(language: str) -> None:
    translator = QTranslator()
    language = "zh_CN" if language.replace("-", "_").startswith("zh_Hans") else language
    if translator.load(f"spm_{language}", str(Path(__file__).parent / "i18n")):
        # As bytes, because PyQt5 takes only ASCII in a str here.
        set_translator(
            lambda text: translator.translate(TRANSLATION_CONTEXT, text.encode()) or text
        )
    else:
        set_translator(str)


class SubpixelMappingPlugin:
    def __init__(self) -> None:
        self.providers: list[QgsProcessingProvider] = []
        settings = QgsSettings()
        overridden = settings.value("locale/overrideFlag", False, type=bool)
        load_translation(
            str(settings.value("locale/userLocale", "")) if overridden else QLocale.system().name()
        )

    def initProcessing(self) -> None:
        if not self.providers:
            self.providers = [SpmProvider(), ExamplesProvider()]
            for provider in self.providers:
                QgsApplication.processingRegistry().addProvider(provider)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        while self.providers:
            QgsApplication.processingRegistry().removeProvider(self.providers.pop())
