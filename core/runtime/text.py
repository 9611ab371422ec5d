"""Translation of what users read, without a dependency on Qt."""

from __future__ import annotations

from collections.abc import Callable

_translate: Callable[[str], str] = str


def set_translator(translate: Callable[[str], str]) -> None:
    global _translate
    _translate = translate


def tr(template: str, /, **values: object) -> str:
    """Translate, then fill in the named fields. Pass a literal, so that `make i18n` finds it."""
    text = _translate(template)
    return text.format(**values) if values else text
