"""Outputs are made in a hidden folder beside their place, and moved there when all are whole."""

from __future__ import annotations

import glob
import os
import shutil
import tempfile
import uuid
from collections.abc import Iterable
from pathlib import Path

from ..core.runtime.errors import InputError, MachineError
from . import formats
from .gdal_calls import writing

_UNFINISHED = ".spm-unfinished-"
_STALE_SIDECARS = (".aux.xml", ".ovr", ".ovr.aux.xml", ".aux", ".msk", ".vat.dbf", "-wal", "-shm")
_SELF_CONTAINED = (".tif", ".tiff", ".gpkg", ".nc", ".geojson", ".vrt")
_OTHER_FORMATS = "shp geojson gml kml fgb sqlite tab vrt jp2 jpg hdf h5 bip raw sli"
_DATA_SETS = {f".{extension}" for extension in (*formats.EXTENSIONS, *_OTHER_FORMATS.split())}


def _same_file(first: Path, second: Path) -> bool:
    try:
        return first.samefile(second)
    except OSError:
        # Not `resolve`, which on Windows raises for a source that is no path.
        return len({os.path.normcase(os.path.abspath(path)) for path in (first, second)}) == 1


def namesakes(path: Path) -> list[Path]:
    """Other data sets with this file's stem, which would share side files with it."""
    found = path.parent.glob(f"{glob.escape(path.stem)}.*")
    return sorted(
        file
        for file in found
        if file.stem == path.stem
        and file.suffix.lower() in _DATA_SETS
        and not _same_file(file, path)
    )


def _stale_files(path: Path) -> list[Path]:
    """An earlier output's statistics, masks, pyramids and indexes, which the new one would get."""
    own = [path.with_name(path.name + suffix) for suffix in _STALE_SIDECARS]
    own += [path.with_suffix(s) for s in (".qix", ".sbn", ".sbx") if path.suffix.lower() == ".shp"]
    return own + [path.with_suffix(suffix) for suffix in (".aux", ".rrd") if not namesakes(path)]


def _new_folder(parent: Path) -> Path:
    """Not `mkdtemp`: on Windows, files would keep its owner-only permissions when moved out."""
    folder = parent / f"{_UNFINISHED}{uuid.uuid4().hex[:8]}"
    folder.mkdir()
    return folder


def _require_released(path: Path) -> None:
    """On Windows this fails, as the final move would, while a program holds the file."""
    try:
        if path.exists():
            os.replace(path, path)
    except PermissionError as error:
        raise MachineError(
            "“{name}” cannot be replaced ({error}). If it is loaded in QGIS, remove its layer "
            "first. Otherwise close the program that has it open, or choose a new file.",
            name=path,
            error=error.strerror,
        ) from error


class Staging:
    def __init__(self) -> None:
        self._folders: dict[Path, Path] = {}
        self._scratch: list[Path] = []
        self._inputs: list[Path] = []
        self.usual_folder: Path | None = None
        """For scratch files, while there is no output."""

    def protect(self, files: Iterable[str]) -> None:
        """No output may replace these files."""
        self._inputs += map(Path, files)
        for destination in self._folders:
            self.refuse_input(destination)

    def reserve(self, destination: str) -> None:
        """Check at once that an output can go there."""
        path = Path(destination).absolute()
        self.refuse_input(path)
        if any(_same_file(path, other) for other in self._folders):
            raise InputError("Two outputs have the path “{path}”. Give each its own.", path=path)
        if path.is_dir() or not path.parent.is_dir():
            raise InputError(
                "“{path}” is not a file in an existing folder. Choose another output path.",
                path=path,
            )
        shared = [file for file in formats.side_files(path) if file.exists()]
        others = namesakes(path) if shared else []
        # Beside an earlier output, they are its own unless another format could need them.
        others = [o for o in others if o.suffix.lower() not in _SELF_CONTAINED or not path.exists()]
        if others:
            raise InputError(
                "“{file}” may belong to “{other}”, and would be replaced. Give the output a name "
                "of its own.",
                file=shared[0].name,
                other=others[0].name,
            )
        with writing(path):
            _require_released(path)
            self._folders[path] = _new_folder(path.parent)

    def stage(self, destination: str) -> Path:
        """Where to write the output. Files written beside that path move with it."""
        path = Path(destination).absolute()
        if any(folder in path.parents for folder in self._scratch):
            return path
        if path not in self._folders:
            self.reserve(destination)
        return self._folders[path] / path.name

    @property
    def scratch_folder(self) -> Path:
        beside = next((path.parent for path in self._folders), self.usual_folder)
        return beside or Path(tempfile.gettempdir())

    def scratch(self, name: str) -> str:
        """A path for an intermediate file, on the outputs' disk if there is one."""
        beside = self.scratch_folder
        with writing(beside):
            self._scratch.append(_new_folder(beside))
        return str(self._scratch[-1] / name)

    def write_text(self, destination: str, text: str) -> None:
        with writing(Path(destination)):
            self.stage(destination).write_bytes(text.encode("utf-8", "replace"))

    def commit(self) -> None:
        """Move everything into place, or, if any move fails, put back what was there."""
        moves = []
        for path, folder in self._folders.items():
            made = sorted(folder.iterdir(), key=lambda file: file.name == path.name)
            stale = _stale_files(path) if made else []
            for file in made:
                self.refuse_input(path.with_name(file.name))
            for old in dict.fromkeys(stale + [path.with_name(file.name) for file in made]):
                # The last main file is replaced in one step; all else can be put back.
                if old.is_file() and old != next(reversed(self._folders)):
                    moves.append((path, old, folder / f"{old.name}.earlier"))
            moves += [(path, file, path.with_name(file.name)) for file in made]
        done: list[tuple[Path, Path]] = []
        try:
            for path, source, target in moves:
                with writing(path):
                    os.replace(source, target)
                done.append((target, source))
        except InputError:
            for move in reversed(done):
                os.replace(*move)
            raise

    def discard(self) -> None:
        for folder in (*self._folders.values(), *self._scratch):
            shutil.rmtree(folder, ignore_errors=True)

    def refuse_input(self, path: Path) -> None:
        if any(_same_file(path, other) for other in self._inputs):
            raise InputError(
                "The output “{path}” is also an input. Choose another output path.", path=path
            )
