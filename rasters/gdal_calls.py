"""Calls GDAL so that it behaves the same whether or not another plugin turned on its exceptions."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from osgeo import gdal

from ..core.runtime.cancel import is_cancelled
from ..core.runtime.errors import InputError, MachineError

_GZIP_NOTES = "CPL_VSIL_GZIP_WRITE_PROPERTIES"


class GdalError(Exception):
    """GDAL failed; the argument is its own message."""


@contextmanager
def checked() -> Iterator[None]:
    """Raise `GdalError` if GDAL reports a failure on this thread within the block."""
    failures: list[str] = []

    def note(level: int, _number: int, message: str) -> None:
        if level >= gdal.CE_Failure:
            failures.append(message)

    gdal.PushErrorHandler(note)
    try:
        yield
    except RuntimeError as error:
        raise GdalError(str(error)) from error
    except (AttributeError, TypeError):
        # Without exceptions, a failed call returns None, and the next line trips over it.
        if not failures:
            raise
    finally:
        gdal.PopErrorHandler()
    if failures:
        raise GdalError(failures[0])


@contextmanager
def reading(name: str) -> Iterator[None]:
    try:
        with checked():
            yield
    except GdalError as error:
        raise InputError(
            "“{name}” cannot be read as a raster ({error}). Check that the file exists and is "
            "whole, or export the layer as a GeoTIFF.",
            name=name,
            error=error,
        ) from error


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        with checked():
            yield
    except (GdalError, OSError) as error:
        raise MachineError(
            "“{name}” cannot be written ({error}). Check that the disk has room, that you may "
            "write there and that no program has the file open.",
            name=path,
            error=error,
        ) from error


def keep_going(*_: object) -> int:
    """A progress callback that stops GDAL when the run is cancelled."""
    return int(not is_cancelled())


def open_raster(path: str) -> Any:
    """`path` may end in open options, as QGIS writes them: file.tif|option:KEY=VALUE."""
    file, *options = path.split("|option:")
    # GDAL would leave a small file beside a .tar.gz.
    before = gdal.GetThreadLocalConfigOption(_GZIP_NOTES, None)
    gdal.SetThreadLocalConfigOption(_GZIP_NOTES, "NO")
    try:
        dataset = gdal.OpenEx(file, gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR, open_options=options)
    finally:
        gdal.SetThreadLocalConfigOption(_GZIP_NOTES, before)
    if dataset is None:
        raise GdalError(gdal.GetLastErrorMsg())
    # A GeoTIFF has no category names until something makes it read its .aux.xml.
    dataset.GetMetadata()
    return dataset


def decoded(text: str | bytes) -> str:
    """GDAL passes on text that is not UTF-8 as it is. Windows-1252 is the likeliest."""
    raw = text if isinstance(text, bytes) else text.encode("utf-8", "surrogateescape")
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        return raw.decode("cp1252", "replace")
