"""The errors that reach users."""

from __future__ import annotations

import importlib
from typing import Any

from .text import tr


class InputError(ValueError):
    """Something the user can put right. The message names the cause and the remedy."""

    def __init__(self, template: str, /, **values: object) -> None:
        super().__init__(tr(template, **values))


class MachineError(InputError):
    """The disk or the cluster is at fault, so another input would fail too."""


def import_scipy(module: str) -> Any:
    """Import a part of scipy late, so that a broken scipy costs only the methods that use it."""
    try:
        return importlib.import_module(f"scipy.{module}")
    except Exception as error:
        raise InputError(
            "This method needs scipy, which did not load ({error}). Install or repair scipy in "
            "the Python that QGIS uses, or choose another method.",
            error=str(error),
        ) from error
