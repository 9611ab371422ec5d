"""Chooses between numba kernels and their numpy twins.

numba is imported on first use and dropped on any failure, because many QGIS installations
lack it or carry one that cannot compile.
"""

from __future__ import annotations

import functools
import hashlib
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Any, TypeVar, cast

from .system import is_running

Function = TypeVar("Function", bound=Callable[..., Any])

_numpy_only: ContextVar[bool] = ContextVar("numpy_only", default=False)
_lock = threading.RLock()
_unregistered_helpers: list[Callable[..., Any]] = []
_compiled: dict[Callable[..., Any], Any] = {}
_numba: Any = None
_failure: str | None = None


@contextmanager
def numpy_only(enabled: bool = True) -> Iterator[None]:
    """Within this block, run without numba."""
    token = _numpy_only.set(enabled or _numpy_only.get())
    try:
        yield
    finally:
        _numpy_only.reset(token)


def describe() -> str:
    """The engine in use, with the reason if it is not numba."""
    if _switched_off():
        return "numpy (numba is switched off)"
    if _failure:
        return f"numpy ({_failure})"
    return f"numba {_numba.__version__}" if _numba else "numpy"


def helper(function: Function) -> Function:
    """Mark a plain function that kernels call."""
    _unregistered_helpers.append(function)
    return function


def twin_of(loops: Callable[..., Any]) -> Callable[[Function], Function]:
    """Pair a numpy function with `loops`, which numba compiles and which runs where it can."""

    def pair(vectorised: Function) -> Function:
        @functools.wraps(vectorised)
        def dispatch(*arguments: Any) -> Any:
            global _failure
            if uses_numba():
                try:
                    return (_compiled.get(loops) or _compile(loops))(*arguments)
                except MemoryError:
                    raise
                except Exception as error:
                    _failure = f"numba could not compile {loops.__name__}: {error!s:.200}"
            return vectorised(*arguments)

        return cast(Function, dispatch)

    return pair


def uses_numba() -> bool:
    if _switched_off():
        return False
    if _numba is None and _failure is None:
        with _lock:
            if _numba is None and _failure is None:
                _import_numba()
    return _failure is None


@functools.cache
def source_digest() -> str:
    """A hash of the code and weights of `core`, whatever its line endings."""
    digest = hashlib.sha256()
    root = Path(__file__).parents[1]
    for path in sorted([*root.rglob("*.py"), *root.rglob("*.npz")], key=Path.as_posix):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]


def _switched_off() -> bool:
    return _numpy_only.get() or os.environ.get("SPM_ENGINE", "").strip().lower() == "numpy"


def _cache_folder() -> Path | None:
    """A writable folder of the user's, or None."""
    try:
        default = Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache")
        base = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or default
        folder = Path(base) / "subpixel_mapping"
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return None
    return folder if os.access(folder, os.W_OK) else None


def _is_abandoned(marker: Path) -> bool:
    """A marker whose process lives belongs to a run that started beside this one."""
    try:
        process = marker.read_text()
    except OSError:
        return False
    return not (process.isdecimal() and is_running(int(process)))


def _import_numba() -> None:
    """Import numba under a marker file, so that an import that kills QGIS is not repeated."""
    global _numba, _failure
    folder = _cache_folder()
    marker = folder and folder / "numba-import-unfinished"
    if marker and _is_abandoned(marker):
        _failure = f"an earlier import of numba did not finish; delete {marker} to try again"
        return
    try:
        if marker:
            with suppress(OSError):
                marker.write_text(str(os.getpid()))
        import numba
        import numba.extending

        _numba = numba
    except Exception as error:
        _failure = f"numba is not available: {error!s:.200}"
    finally:
        if marker:
            with suppress(OSError):
                marker.unlink()


def _compile(loops: Callable[..., Any]) -> Any:
    with _lock:
        if loops in _compiled:
            return _compiled[loops]
        while _unregistered_helpers:
            _numba.extending.register_jitable(error_model="numpy")(_unregistered_helpers.pop())
        kernel = _numba.njit(nogil=True, error_model="numpy")(loops)
        folder = _cache_folder()
        if folder:
            # numba's own cache misses changes in callees, and breaks under a second package name.
            others_folder = _numba.config.CACHE_DIR
            _numba.config.CACHE_DIR = str(folder / f"{__package__}-{source_digest()}")
            try:
                with suppress(RuntimeError, OSError):
                    kernel.enable_caching()
            finally:
                _numba.config.CACHE_DIR = others_folder
        _compiled[loops] = kernel
        return kernel
