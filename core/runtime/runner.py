"""What a method that works through a raster needs from whoever runs it."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Protocol

from ..window import Window
from .text import tr

SURVEY = 0.1
"""The share of the remaining progress bar that a pass before the main one takes."""


class Runner(Protocol):
    """A job gives its `Run`, which adds threads, a progress bar and the log."""

    def tiles(
        self, windows: Sequence[Window], read: Callable[[Window], Any], *, share: float = ...
    ) -> Iterator[tuple[Window, Any]]: ...

    def info(self, template: str, /, **values: object) -> None: ...

    def warn(self, template: str, /, **values: object) -> None: ...


class PlainRunner:
    """For arrays: one thread, no log, and Python's own warnings."""

    def tiles(
        self, windows: Sequence[Window], read: Callable[[Window], Any], *, share: float = 1.0
    ) -> Iterator[tuple[Window, Any]]:
        return ((window, read(window)) for window in windows)

    def info(self, template: str, /, **values: object) -> None:
        return None

    def warn(self, template: str, /, **values: object) -> None:
        warnings.warn(tr(template, **values), stacklevel=2)
