"""Translation of what users read, without a dependency on Qt."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar

_translate: Callable[[str], str] = str
_labels: ContextVar[Mapping[str, str] | None] = ContextVar("labels", default=None)
_PARAMETER = re.compile(r"(?<![(（\w])[A-Z][A-Z_]{3,}(?!\w)", re.ASCII)


def set_translator(translate: Callable[[str], str]) -> None:
    global _translate
    _translate = translate


@contextmanager
def labelled(labels: Mapping[str, str]) -> Iterator[None]:
    """Within this block, a parameter's id in a message becomes its label and its id."""
    token = _labels.set(labels)
    try:
        yield
    finally:
        _labels.reset(token)


def tr(template: str, /, **values: object) -> str:
    """Translate, then fill in the named fields. Pass a literal, so that `make i18n` finds it."""
    text, labels = _translate(template), _labels.get() or {}

    def named(name: str) -> str:
        return f"“{labels[name]}” ({name})" if name in labels else name

    # Before the fields are filled in, so that users' own text stays as it is.
    text = _PARAMETER.sub(lambda found: named(found[0]), text)
    if "parameter" in values:
        values["parameter"] = named(str(values["parameter"]))
    return text.format(**values) if values else text
