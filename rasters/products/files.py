"""The files of a product, in a folder or in an archive. Nothing is unpacked."""

from __future__ import annotations

import io
import os
import re
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import IO

from ...core.runtime.cancel import check_cancelled
from ...core.runtime.errors import InputError
from .sensors import SENSORS, Sensor

_METADATA = re.compile(
    r".*_MTL\.(txt|xml|json)|MTD_(MSIL\w\w|TL)\.xml|manifest\.safe|HLS\..*(\.cmr\.xml|_stac\.json)",
    re.IGNORECASE,
)
_RASTER = re.compile(r".*\.(tiff?|jp2)", re.IGNORECASE)
_TAR = ".tar", ".tar.gz", ".tgz"
_IN_A_FOLDER = (
    "*",
    "R??m/*",
    "IMG_DATA/*",
    "IMG_DATA/R??m/*",
    "GRANULE/*/IMG_DATA/*",
    "GRANULE/*/IMG_DATA/R??m/*",
)
_CLOUD_MASKS = "GRANULE/*/QI_DATA/MSK_CLASSI*"
_SAFE_FOLDERS = re.compile(r"R\d\dm|IMG_DATA|QI_DATA|GRANULE|L[12][AC]_T\w+")
_MOST_TEXT_BYTES = 16 << 20
_DAMAGE = (
    OSError,
    EOFError,
    ValueError,
    RuntimeError,
    zlib.error,
    zipfile.BadZipFile,
    tarfile.TarError,
)


def product_of(name: str) -> tuple[Sensor, str] | None:
    """The sensor and the product's id, if a file of this name belongs to one."""
    for sensor in SENSORS:
        if found := sensor.pattern.search(PurePosixPath(name).name):
            return sensor, found[0]
    return None


def is_band_file(path: str) -> bool:
    return bool(_RASTER.fullmatch(path) and product_of(Path(path).name))


def is_archive(path: str) -> bool:
    return path.lower().endswith((".zip", *_TAR))


def is_product(path: str) -> bool:
    """Whether it is a product's metadata file, folder or archive, and so no raster of its own."""
    if not os.path.exists(path):
        return False
    if not (is_archive(path) or os.path.isdir(path)):
        return bool(_METADATA.fullmatch(Path(path).name))
    try:
        return len(Files(path).rasters) > 1
    except InputError:
        return True


class Files:
    """`names` are relative, with forward slashes."""

    def __init__(self, path: str, verifies: bool = True) -> None:
        self._verifies = verifies
        given = Path(path).absolute()
        if not given.exists():
            raise InputError("“{name}” does not exist. Check its path.", name=path)
        self.is_archive = given.is_file() and is_archive(path)
        self.root = given if self.is_archive or given.is_dir() else _top_folder(given)
        self._is_zip = self.is_archive and path.lower().endswith(".zip")
        with self._reading():
            found = sorted(self._listed())
        self.names = [name for name in found if _stays_inside(name)]
        self.rasters = [name for name in self.names if is_band_file(name)]

    def _listed(self) -> Iterator[str]:
        if not self.is_archive:
            for pattern in (*_IN_A_FOLDER, _CLOUD_MASKS):
                files = (file for file in self.root.glob(pattern) if file.is_file())
                yield from (file.relative_to(self.root).as_posix() for file in files)
        elif self._is_zip:
            with zipfile.ZipFile(self.root) as zipped:
                yield from zipped.namelist()
        else:
            with tarfile.open(self.root) as archive:
                for member in archive:
                    check_cancelled()
                    yield from [member.name] * member.isfile()

    def gdal_path(self, name: str) -> str:
        if not self.is_archive:
            return str(self.root / name)
        return (
            f"/vsi{'zip' if self._is_zip else 'tar'}/{self.root.as_posix()}/{PurePosixPath(name)}"
        )

    def text(self, name: str) -> str:
        with self._reading(), self._opened(name) as file:
            return file.read(_MOST_TEXT_BYTES).decode("utf-8", "replace")

    def verify(self, name: str) -> None:
        """A ZIP has checksums, which GDAL does not test. Damage could pass for pixels."""
        if self._is_zip and self._verifies:
            with self._reading(), self._opened(name) as file:
                while file.read(1 << 22):
                    check_cancelled()

    @contextmanager
    def _opened(self, name: str) -> Iterator[IO[bytes]]:
        if not self.is_archive:
            with open(self.root / name, "rb") as file:
                yield file
        elif self._is_zip:
            with zipfile.ZipFile(self.root) as zipped, zipped.open(name) as member:
                yield member
        else:
            with tarfile.open(self.root) as archive:
                yield archive.extractfile(name) or io.BytesIO()

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except _DAMAGE as error:
            raise InputError(
                "“{name}” is damaged or incomplete ({cause}). Download it again.",
                name=self.root.name,
                cause=f"{error!s:.80}".splitlines()[0] if str(error) else type(error).__name__,
            ) from None


def _stays_inside(name: str) -> bool:
    """Also leaves out the hidden companions that macOS adds."""
    path = PurePosixPath(name.replace("\\", "/"))
    return not path.is_absolute() and ".." not in path.parts and not path.name.startswith("._")


def _top_folder(file: Path) -> Path:
    """Sentinel-2 keeps its bands several folders below its metadata."""
    folder = file.parent
    while _SAFE_FOLDERS.fullmatch(folder.name) or folder.parent.name == "GRANULE":
        folder = folder.parent
    return folder
